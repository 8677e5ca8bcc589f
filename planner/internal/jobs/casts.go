package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

func (w *Work) isCast(t *task) bool { return w.castLimit(t) > 0 }

// castLimit is the most lots in one of a task's sequences, or 0 if it does not run back to back.
func (w *Work) castLimit(t *task) int {
	if t.step == none {
		return 0
	}
	return w.stepOf(t).Modes[t.modes[0]].Row.BackToBack
}

// formCasts deals each order's lots into the fewest sequences. Carried lots keep theirs, unless
// new ones join them before any is fixed.
func (w *Work) formCasts() {
	var keys []index.CastKey
	lots := map[index.CastKey][]*task{}
	for _, t := range w.tasks {
		if !w.isCast(t) {
			continue
		}
		order := ""
		if t.job.line != none {
			order = w.Lines[t.job.line].Name
		}
		key := w.Plant.CastOf(order, t.product, w.stepOf(t), &w.stepOf(t).Modes[t.modes[0]])
		if lots[key] == nil {
			keys = append(keys, key)
		}
		lots[key] = append(lots[key], t)
	}
	casts := 0
	for _, key := range keys {
		open := lots[key]
		if open[len(open)-1].origin != none || slices.ContainsFunc(open, func(t *task) bool { return t.Keep == solver.Fixed }) {
			for ; len(open) > 0 && open[0].origin != none; open = open[1:] {
				// The carried tasks come first in the problem, in their own order.
				if after := w.state.Tasks[open[0].origin].After; after != none {
					open[0].Cast = w.tasks[after].Cast
				}
				if open[0].Cast == 0 {
					casts++
					open[0].Cast = casts
				}
			}
		}
		if len(open) == 0 {
			continue
		}
		sequences := (len(open)-1)/w.castLimit(open[0]) + 1
		for i, t := range open {
			t.Cast = casts + 1 + i*sequences/len(open)
			loosen(t)
		}
		casts += sequences
	}
}

// loosen withdraws the word that a task, and all that it feeds, can stay where it was.
func loosen(t *task) {
	if t == nil || t.Keep != solver.Kept {
		return
	}
	t.Keep = solver.Near
	for _, l := range t.out {
		loosen(l.to)
	}
}
