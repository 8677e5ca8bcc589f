package redraft

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
)

// orderCost is what an order's outcome costs by the guide, with its extra weight.
func (w *walker) orderCost(order int, o *model.Outcome) float64 {
	return (1 + w.extraWeights[order]) * w.guide.Order(o)
}

// raiseWeights makes the orders that are just late count for more in the next round, as in Morris's breakout
// method. Such an order can seldom be saved without making another late for a while.
func (w *walker) raiseWeights() {
	// An order that is late by more than nearMiss typical blocks has been left to make room for the others.
	const rise, nearMiss = 1.5, 1.5
	if !w.reach(len(w.draft.Sequence)) {
		w.restart(w.last)
	}
	counting := w.stage.Goal == objective.LateOrders && !w.stage.First && w.stage.Progress < quench
	changed := false
	for i, o := range w.outcomes {
		was := w.extraWeights[i]
		if !counting || float64(o.Lateness) > nearMiss*w.guide.Scale {
			w.extraWeights[i] = 0
		} else if o.Lateness > 0 {
			w.extraWeights[i] += rise
		}
		changed = changed || w.extraWeights[i] != was
	}
	if changed && !w.reprice() {
		w.restart(w.last)
	}
}
