package timing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
)

func TestCalendarAgreesWithCountingMinutes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		var spans []model.Span
		for range random.IntN(120) {
			from := random.IntN(1200) - 50
			spans = append(spans, model.Span{From: from, To: from + random.IntN(12)})
		}
		open := func(minute int) bool {
			return !slices.ContainsFunc(spans, func(s model.Span) bool { return s.From <= minute && minute < s.To })
		}
		c := New(spans)
		for range 40 {
			from, minutes := random.IntN(1300)-80, 1+random.IntN(30)
			start := from
			for !open(start) {
				start++
			}
			end := start
			for worked := 0; worked < minutes; end++ {
				if open(end) {
					worked++
				}
			}
			require.Equal(t, start, c.Open(from))
			require.Equal(t, end, c.Add(from, minutes))
			require.Equal(t, start, c.Sub(end, minutes))
			require.Equal(t, minutes, c.Between(from, end))
		}
	}
}

func TestFit(t *testing.T) {
	night, service := model.Span{From: 100, To: 200}, model.Span{From: 300, To: 320}
	c := New([]model.Span{night, service})
	h := Hours{Run: c, Setup: c, Stops: []model.Span{service}}
	for name, test := range map[string]struct {
		start, setup, minutes int
		noPause               bool
		want                  [3]int
	}{
		"a run pauses for the night":       {90, 0, 20, false, [3]int{90, 90, 210}},
		"or waits if it may not":           {90, 0, 20, true, [3]int{200, 200, 220}},
		"its setup is done the day before": {100, 10, 20, false, [3]int{90, 200, 220}},
		"no setup spans a stop":            {325, 10, 20, false, [3]int{320, 330, 350}},
		"no run spans a stop":              {290, 10, 20, false, [3]int{320, 330, 350}},
	} {
		begin, start, end := h.Fit(test.start, test.setup, test.minutes, test.noPause)
		assert.Equal(t, test.want, [3]int{begin, start, end}, name)
	}
}
