package redraft

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

func TestOnlyAnOrderThatIsJustLateGainsWeight(t *testing.T) {
	const onTime, justLate, farLate = 0, 1, 2
	b := shoptest.New(3, model.LateOrders)
	b.Job(60, 1, shoptest.On(60, onTime))
	b.Job(50, 1, shoptest.On(60, justLate))
	b.Job(50, 1, shoptest.On(600, farLate))
	l := timetable.NewLayout(b.Problem)
	w := newWalker(objective.NewScorer(b.Problem), l, runner.New(budget.New(t.Context(), 0, 1)).Threads[0])
	w.guide = objective.Guide{Scale: 60, Weight: 1, LateSlope: 1}
	w.Start(l.ByDueDate(), &anneal.Stage{Goal: objective.LateOrders})
	cost := func() float64 {
		_, cost := w.Current()
		return cost
	}
	plain := cost()

	for _, ending := range []anneal.Stage{
		{Goal: objective.LateOrders, Progress: 1}, {Goal: objective.LateOrders, First: true}, {Goal: objective.SetupTime},
	} {
		w.stage = anneal.Stage{Goal: objective.LateOrders}
		for range 2 {
			before := cost()
			w.raiseWeights()
			assert.Greater(t, cost(), before)
			assert.Zero(t, w.extraWeights[onTime]+w.extraWeights[farLate])
		}
		w.stage = ending
		w.raiseWeights()
		assert.InDelta(t, plain, cost(), 1e-9)
	}
}
