package timetable

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

func randomRun(random *rand.Rand, mode model.Mode) *booking {
	var closed []model.Span
	for range random.IntN(5) {
		from := random.IntN(200)
		closed = append(closed, model.Span{From: from, To: from + random.IntN(30)})
	}
	c := timing.New(closed)
	b := &booking{spec: &modeSpec{Mode: &mode, Hours: timing.Hours{Run: c, Setup: c}}, minutes: 1 + random.IntN(60)}
	b.moveTo(random.IntN(50))
	return b
}

func (b *booking) moveTo(start int) {
	b.start = b.spec.Run.Open(start)
	b.begin, b.end = b.start, b.spec.Run.Add(b.start, b.minutes)
}

// done is the share of a run that is done at any moment, also within a minute.
func (b *booking) done(at float64) float64 {
	minute := math.Floor(at)
	before := b.spec.Run.Share(b.start, b.minutes, int(minute))
	return before + (at-minute)*(b.spec.Run.Share(b.start, b.minutes, int(minute)+1)-before)
}

// staysBehind looks at every sixtieth of a minute, and so at the release of each portion.
func staysBehind(source, sink *booking, quantity float64) bool {
	for tick := sink.start * 60; tick <= sink.end*60; tick++ {
		at := float64(tick) / 60
		released := source.done(at - float64(sink.spec.MinWait))
		if portion := sink.spec.TransferBatch / quantity; portion > 0 {
			// What is drawn by now must have been released a moment ago.
			if released = source.done(at - float64(sink.spec.MinWait) - 1e-4); released < 1-1e-12 {
				released = math.Floor(released/portion+1e-12) * portion
			}
		}
		if sink.done(at) > released+1e-9 {
			return false
		}
	}
	return true
}

func TestReadyAtIsTheFirstMinuteThatStaysBehind(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		mode := model.Mode{Transfer: model.Continuous, MinWait: random.IntN(3) * 7}
		quantity := []float64{3, 4, 5, 6, 10, 12}[random.IntN(6)]
		if random.IntN(2) == 0 {
			mode.Transfer, mode.TransferBatch = model.Batch, float64(1+random.IntN(5))
		}
		source, sink := randomRun(random, model.Mode{}), randomRun(random, mode)
		sink.moveTo(readyAt(source, sink.spec, sink.minutes, quantity))
		require.True(t, staysBehind(source, sink, quantity))

		most := 0.0
		for at := source.start; at <= sink.end; at++ {
			most = max(most, source.done(float64(at))-sink.done(float64(at)))
		}
		require.InDelta(t, quantity*most, peak(source, sink, quantity), 1e-9)

		sink.moveTo(sink.spec.Run.Sub(sink.start, 1))
		require.False(t, staysBehind(source, sink, quantity))
	}
}
