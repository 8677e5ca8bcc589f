package planner_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
)

func (w works) planCancelled(t *testing.T) *planner.Plan {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan, err := planner.Make(ctx, w.Plant, fewIterations)
	require.NoError(t, err)
	return plan
}

func TestACancelledRunBreaksOffLotsThatMultiply(t *testing.T) {
	wasteful := func(w works) {
		w.Machines[0].Setup, w.Machines[0].SetupWaste = 9, true
		for range 4 {
			w.step("P", 1, "A")
		}
	}
	for name, build := range map[string]func(w works){
		"for setup waste": func(w works) {
			w.product(planner.Product{Name: "P", MaxLot: 2})
			wasteful(w)
		},
		"for setup waste in shared lots": func(w works) {
			w.product(planner.Product{Name: "P", MaxLot: 2, CombineOrders: new(true)})
			wasteful(w)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorks("A", "B")
			build(w)
			w.order("1", "P", 8)
			w.step("Q", 1, "B")
			w.order("2", "Q", 1)
			require.Empty(t, w.plan(t).Unplanned, "with time to spare")

			plan := w.planCancelled(t)
			require.Len(t, plan.Unplanned, 1)
			assert.Equal(t, "1", plan.Unplanned[0].Order)
			assert.True(t, plan.Unplanned[0].Untried)
			assert.Contains(t, plan.Unplanned[0].Reason, "The time was up")
			assert.Equal(t, []float64{1}, lotsOf(plan, "Q", 1))
		})
	}
}

func TestACancelledRunMakesAllTheLotsThatAQuantityCallsFor(t *testing.T) {
	w := newWorks("A", "B")
	w.Machines[1].Setup, w.Machines[1].SetupWaste = 1, true
	w.product(planner.Product{Name: "P", MaxLot: 10})
	w.step("P", 1, "A")
	w.step("P", 1, "B")
	w.order("1", "P", 10_000)
	plan := w.planCancelled(t)
	assert.Empty(t, plan.Unplanned)
	assert.GreaterOrEqual(t, len(plan.Tasks), 2000)
}
