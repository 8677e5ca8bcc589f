package jobs

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// keepMaxEarly holds back the last lot of each line that must not be ready too soon. The others are
// free, or a long line could not be made in the time that is left.
func (w *Work) keepMaxEarly() {
	lots := make([][]*task, len(w.Lines))
	for _, l := range w.links {
		if l.line != none && l.from != nil {
			lots[l.line] = append(lots[l.line], l.from)
		}
	}
	for line, tasks := range lots {
		soonest := w.soonestReady(&w.Lines[line])
		met := func(t *task) bool { return t.Keep == solver.Fixed && t.Previous.End >= soonest }
		if soonest <= 0 || slices.ContainsFunc(tasks, met) {
			continue
		}
		for _, t := range lastLots(tasks) {
			if t.MinEnd = max(t.MinEnd, soonest); t.Previous.End < soonest {
				loosen(t)
			}
		}
	}
}

func (w *Work) soonestReady(l *index.Line) int {
	limit := cmp.Or(w.product(l.Makes).MaxEarly, w.Plant.Typed.Settings.MaxEarly)
	if limit == nil || l.Latest == solver.Forever {
		return 0
	}
	return l.Latest - *limit
}

// lastLots returns the last new task of each split or, if there are none, the carried one that ended last.
func lastLots(tasks []*task) []*task {
	var last []*task
	var carried *task
	for _, t := range tasks {
		switch {
		case t.Keep == solver.Fixed:
		case t.job.carried:
			if carried == nil || t.Previous.End >= carried.Previous.End {
				carried = t
			}
		default:
			last = append(slices.DeleteFunc(last, func(other *task) bool { return other.Split == t.Split }), t)
		}
	}
	if last == nil && carried != nil {
		return []*task{carried}
	}
	return last
}
