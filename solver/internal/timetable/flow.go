package timetable

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/calendar"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// overlaps reports that a mode can draw input before its source has ended.
func overlaps(w *modeSpec) bool {
	return w.Transfer == model.Continuous || w.Transfer == model.Batch && w.TransferBatch > 0
}

// readyAt is the earliest that a mode can begin to draw a quantity from a source, evenly over
// so many working minutes, and never get ahead of what has been released.
func readyAt(source *booking, w *modeSpec, drawing int, quantity float64) int {
	switch {
	case !overlaps(w) || source.minutes == 0 || drawing == 0 || quantity <= 0:
		return source.end + w.MinWait
	case w.Transfer == model.Continuous && source.spec.Run == nil && w.Run == nil:
		return max(source.start, source.end-drawing) + w.MinWait
	}
	// Both curves are straight between the times at which either calendar opens or closes,
	// so it is enough to keep behind at those.
	f := follower{source: source, spec: w, drawing: float64(drawing), clock: -forever}
	if w.Transfer != model.Continuous {
		f.portion = min(1, w.TransferBatch/quantity)
	}
	f.keepBehind(source.start)
	f.keepBehind(source.end)
	for _, s := range source.spec.Run.Closed(source.start) {
		if s.From >= source.end {
			break
		}
		f.keepBehind(s.To)
	}
	for _, s := range w.Run.Closed(source.start + w.MinWait) {
		if s.From >= source.end+w.MinWait {
			break
		}
		f.keepBehind(max(source.start, s.From-w.MinWait))
	}
	return max(w.Run.First(f.clock), source.start+w.MinWait)
}

// follower finds the earliest reading of the sink's working clock at which it may start to draw.
type follower struct {
	source  *booking
	spec    *modeSpec
	drawing float64
	// portion is the share of the lot in one transfer batch; 0 for continuous flow.
	portion float64
	clock   int
}

func (f *follower) keepBehind(t int) {
	made := share(f.source.spec.Run, f.source.start, f.source.minutes, t)
	if f.portion == 0 {
		f.require(float64(t), made)
		return
	}
	last := math.Ceil(1/f.portion - 1e-9)
	near := math.Floor(made / f.portion)
	for k := max(1, near-1); k <= min(last, near+1); k++ {
		// Until portion k is released, only those before it may have been drawn.
		worked := min(1, k*f.portion) * float64(f.source.minutes)
		whole := math.Ceil(worked - 1e-9)
		released := float64(f.source.spec.Run.Add(f.source.start, int(whole))) - (whole - worked)
		f.require(released, (k-1)*f.portion)
	}
}

// require makes sure that at most that share is drawn by Min wait after t.
func (f *follower) require(t, drawn float64) {
	minute := math.Floor(t)
	at := int(minute) + f.spec.MinWait
	clock := float64(f.spec.Run.Clock(at))
	if t > minute {
		clock += (t - minute) * float64(f.spec.Run.Between(at, at+1))
	}
	f.clock = max(f.clock, int(math.Ceil(clock-f.drawing*drawn-1e-9)))
}

// share is the part of so many working minutes from start that has passed by t.
func share(c *calendar.Calendar, start, minutes, t int) float64 {
	if t <= start {
		return 0
	}
	return min(1, float64(c.Between(start, t))/float64(minutes))
}

// peak is the most of a quantity that lies between a source and its sink at any time.
func peak(source, sink *booking, quantity float64) float64 {
	from := sink.drawStart()
	if from >= source.end || source.minutes == 0 || sink.drawing() == 0 {
		return quantity
	}
	between := func(t int) float64 {
		drawn := 0
		if t > sink.start {
			drawn = sink.drawing() - sink.minutes + min(sink.minutes, sink.spec.Run.Between(sink.start, t))
		} else if t > from {
			drawn = sink.spec.Hours.Setup.Between(from, t)
		}
		return share(source.spec.Run, source.start, source.minutes, t) - float64(drawn)/float64(sink.drawing())
	}
	// The level turns downwards only when filling stops or drawing starts.
	most := max(between(from), between(source.end), between(min(sink.start, source.end)))
	for _, c := range [3]*calendar.Calendar{source.spec.Run, sink.spec.Run, sink.spec.Hours.Setup} {
		for _, s := range c.Closed(from) {
			if s.From >= source.end {
				break
			}
			most = max(most, between(s.From), between(min(s.To, source.end)))
		}
	}
	return quantity * most
}

// leastPeak is the peak when drawing follows filling as closely as it may and neither pauses.
func leastPeak(quantity float64, filling, drawing int, to *modeSpec) float64 {
	if !overlaps(to) || filling == 0 || drawing == 0 {
		return quantity
	}
	lag := to.MinWait + max(0, filling-drawing)
	least := quantity * min(1, max(float64(lag)/float64(filling), 1-float64(filling-lag)/float64(drawing)))
	if to.Transfer != model.Continuous {
		return max(least, min(quantity, to.TransferBatch))
	}
	return least
}
