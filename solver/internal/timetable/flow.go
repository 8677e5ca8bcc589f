package timetable

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// readyAt is the earliest that a mode can begin to draw a quantity from a source.
func readyAt(source *booking, w *modeSpec, drawing int, quantity float64) int {
	run := timing.Run{Calendar: source.spec.Run, Start: source.start, End: source.end, Minutes: source.minutes}
	return timing.ReadyAt(run, w.Mode, w.Run, drawing, quantity)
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
		return source.spec.Run.Share(source.start, source.minutes, t) - float64(drawn)/float64(sink.drawing())
	}
	// The level turns downwards only when filling stops or drawing starts.
	most := max(between(from), between(source.end), between(min(sink.start, source.end)))
	for _, c := range [3]*timing.Calendar{source.spec.Run, sink.spec.Run, sink.spec.Hours.Setup} {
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
	if !to.overlaps || filling == 0 || drawing == 0 {
		return quantity
	}
	lag := to.MinWait + max(0, filling-drawing)
	least := quantity * min(1, max(float64(lag)/float64(filling), 1-float64(filling-lag)/float64(drawing)))
	if to.Transfer != model.Continuous {
		return max(least, min(quantity, to.TransferBatch))
	}
	return least
}
