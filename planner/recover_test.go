package planner

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

// rolledBakery returns a run that has carried on from a plan in which all work is frozen.
func rolledBakery(t *testing.T) *run {
	t.Helper()
	plant := &Plant{
		Settings: Settings{PlanStart: testplan.Start, FrozenHours: new(24.0)},
		Machines: []Machine{{Name: "Oven"}},
		Products: []Product{{Name: "Rusk", StockTarget: 5}},
	}
	for i, name := range []string{"Bread", "Cake", "Pie", "Rusk"} {
		plant.Recipes = append(plant.Recipes, Recipe{Product: name, Step: 1, Machines: []string{"Oven"}, Fixed: new(60.0)})
		if name != "Rusk" {
			plant.Orders = append(plant.Orders, Order{Name: name[:1], Product: name, Quantity: 10, Due: testplan.At(60 * (i + 1))})
		}
	}
	o := Options{Iterations: 20, Threads: 1}
	previous, err := Make(t.Context(), plant, o)
	require.NoError(t, err)
	o.Previous, o.Start = previous, testplan.At(10)
	r, plan, err := makeOnce(t.Context(), plant, o)
	require.NoError(t, err)
	require.Empty(t, plan.Changes)
	return r
}

// refuse has a run recover from a fault, and returns the plan that it makes next.
func refuse(t *testing.T, r *run, f Fault) (*Plan, error) {
	t.Helper()
	work, err := r.maker.Build(r.roll.State(), jobs.Choices{})
	require.NoError(t, err)
	if err := r.recover(work, nil, []Fault{f}); err != nil {
		return nil, err
	}
	plan, err := r.plan(t.Context())
	require.NoError(t, err)
	return plan, nil
}

func TestALastingFaultCostsALittleMoreEachTime(t *testing.T) {
	r := rolledBakery(t)
	f := Fault{Rule: "setup", Tasks: []string{"P-A1"}, Orders: []string{"P", "C"}, Message: "The oven is cold."}
	type loss struct {
		carried, unplanned []string
		forStock           bool
	}
	for step, want := range []loss{
		{carried: []string{"B-A1", "C-A1", "Stock-A1"}, forStock: true},
		{carried: []string{"B-A1", "C-A1", "Stock-A1"}, forStock: true},
		{carried: []string{"B-A1"}, forStock: true},
		{carried: []string{"B-A1"}},
		{carried: []string{"B-A1"}, unplanned: []string{"P"}},
		{carried: []string{"B-A1"}, unplanned: []string{"C", "P"}},
	} {
		plan, err := refuse(t, r, f)
		require.NoError(t, err)
		var got loss
		for _, task := range r.roll.State().Tasks {
			got.carried = append(got.carried, task.ID)
		}
		for _, task := range plan.Tasks {
			got.forStock = got.forStock || task.Order == ""
		}
		for _, u := range plan.Unplanned {
			got.unplanned = append(got.unplanned, u.Order)
			assert.Contains(t, u.Reason, f.Message)
		}
		for _, c := range plan.Changes {
			if c.Before != nil {
				assert.Contains(t, c.Cause, f.Message)
			}
		}
		assert.Equal(t, want, got, "step %d", step)
	}
	_, err := refuse(t, r, f)
	require.ErrorContains(t, err, "internal error")
	assert.ErrorContains(t, err, f.Message)
}

func TestAFaultThatNamesNothingEndsWithTheWorkThatHasStarted(t *testing.T) {
	r := rolledBakery(t)
	const mostSteps = 10
	var last *Plan
	for range mostSteps {
		plan, err := refuse(t, r, Fault{Rule: "solve", Message: "Planning failed."})
		if err != nil {
			require.ErrorContains(t, err, "internal error")
			require.NotNil(t, last)
			require.Len(t, last.Tasks, 1)
			assert.Equal(t, Running, last.Tasks[0].Status)
			assert.Len(t, last.Unplanned, 2)
			return
		}
		last = plan
	}
	t.Fatal("Recovery does not end.")
}

func TestRecoveryEndsWhereTheSearchHasBuiltTheLots(t *testing.T) {
	r := rolledBakery(t)
	const mostSteps = 10
	for range mostSteps {
		work, err := r.maker.Clone().Build(r.roll.State(), jobs.Choices{})
		require.NoError(t, err)
		if err := r.recover(work, nil, []Fault{{Rule: "setup", Orders: []string{"P"}, Message: "The oven is cold."}}); err != nil {
			require.ErrorContains(t, err, "internal error")
			return
		}
	}
	t.Fatal("Recovery does not end.")
}
