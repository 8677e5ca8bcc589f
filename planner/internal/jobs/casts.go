package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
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

// formCasts deals each order's lots into the fewest sequences. Carried lots keep theirs if they can.
func (w *Work) formCasts() {
	var keys []index.CastKey
	lots := map[index.CastKey][]*task{}
	for _, t := range w.tasks {
		if !w.isCast(t) {
			continue
		}
		key := w.Plant.CastOf(w.orderOf(w.lineOf(t)), t.product, w.stepOf(t), &w.stepOf(t).Modes[t.modes[0]])
		if lots[key] == nil {
			keys = append(keys, key)
		}
		lots[key] = append(lots[key], t)
	}
	casts := 0
	for _, key := range keys {
		open := lots[key]
		if w.keepsSequences(open) {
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
		sequences := w.fewestSequences(open)
		for i, t := range open {
			t.Cast = casts + 1 + i*sequences/len(open)
			loosen(t)
		}
		casts += sequences
		w.checkSequences(lots[key])
	}
}

func (w *Work) fewestSequences(lots []*task) int {
	if len(lots) == 0 {
		return 0
	}
	return (len(lots)-1)/w.castLimit(lots[0]) + 1
}

// checkSequences has an order's lots cut afresh if they are in too many sequences for the sake of
// one that is fixed only by what follows it. Work that has started or is in the frozen hours excuses that.
func (w *Work) checkSequences(lots []*task) {
	sequences := map[int]bool{}
	for _, t := range lots {
		if t.Keep == solver.Fixed && (t.was.Status != model.Frozen || statusAt(w.Plant.Typed.Settings, t.was.Begin()) == model.Frozen) {
			return
		}
		sequences[t.Cast] = true
	}
	if lots[0].job.line != none && len(sequences) > w.fewestSequences(lots) {
		w.misfit(lots[0], "It has to run back to back with the other lots of its order.")
	}
}

// keepsSequences reports that the carried lots of a cast stay in their sequences: some are fixed, or
// no new lot joins them and they are as few as can be.
func (w *Work) keepsSequences(lots []*task) bool {
	if slices.ContainsFunc(lots, func(t *task) bool { return t.Keep == solver.Fixed }) {
		return true
	}
	sequences := 0
	for _, t := range lots {
		if t.origin == none {
			return false
		}
		if w.state.Tasks[t.origin].After == none {
			sequences++
		}
	}
	return lots[0].job.line == none || w.state.Edited || sequences <= w.fewestSequences(lots)
}
