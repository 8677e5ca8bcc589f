package resequence

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

func TestEveryMoveEndsWhenCausesFormARing(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	b.Job(model.Forever, 1, shoptest.On(10, 0), shoptest.On(10, 1))
	shop := schedule.New(b.Shop())
	s := schedule.NewSchedule(shop)
	require.True(t, s.Load(schedule.Plan{Ops: make([]schedule.State, 2)}))
	x := newIndex(&Scorer{Scorer: objective.NewScorer(b.Problem), Shop: shop}, s)
	w := newWalker(s, x, runner.New(budget.New(t.Context(), 0, 1)).Threads[0])
	stage := &anneal.Stage{Goal: objective.Makespan}
	w.Start(s.Plan(), stage)
	for _, propose := range w.moves(stage) {
		w.At(0).Cause, w.At(1).Cause = 1, 0
		w.findSlack()
		propose(w, 1)
		w.Undo()
		assert.Equal(t, []int32{0, 1}, w.Order)
	}
}
