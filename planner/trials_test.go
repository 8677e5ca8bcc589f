package planner_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

// TestEveryTrialIsAPlanOfTheWorkbookWithItsChanges asks all questions of a first plan, or of one that is carried on.
func TestEveryTrialIsAPlanOfTheWorkbookWithItsChanges(t *testing.T) {
	testplan.Check(t, 25, func(t *rapid.T) {
		ctx, d, o := context.Background(), dice(t), planner.Options{Iterations: 10, Threads: 1}
		plant := randomplant.New(d)
		t.Log(shown{plant})
		plan := makeValid(t, plant, o)
		if d(2) == 0 {
			o.Previous, o.Start = plan, plant.Settings.PlanStart.Add(time.Duration(d(300))*time.Minute)
			plan = makeValid(t, plant, o)
		}
		study, start := planner.NewTrials(plan, o), plan.Plant.Settings.PlanStart
		trials, err := study.Advise(ctx)
		require.NoError(t, err)

		like := plant.Orders[d(len(plant.Orders))]
		order := planner.Order{Product: like.Product, Quantity: like.Quantity, Due: start.Add(time.Duration(1+d(40)) * time.Hour)}
		quote, err := study.Promise(ctx, order)
		require.NoError(t, err)
		if quote.Trial != nil {
			assert.NotContains(t, study.Judge(quote.Trial).Effect, "Now late")
			assert.Equal(t, quote.Ready, later(start, planner.Explain(quote.Trial.Plan, "New order")[0].Ready))
		}

		weekly, err := study.Weekly(order, 2)
		require.NoError(t, err)
		name := plant.Machines[d(len(plant.Machines))].Name
		if len(plant.Bins) > 0 && d(2) == 0 {
			name = plant.Bins[d(len(plant.Bins))].Name
		}
		oneMore, err := study.OneMore(name)
		require.NoError(t, err)
		all := []*planner.Proposal{weekly, oneMore}
		for _, remedy := range trials {
			all = append(all, remedy.Proposals...)
		}
		combined, err := study.Try(ctx, all...)
		require.NoError(t, err)

		for _, trial := range append(trials, quote.Trial, quote.RushedTrial, combined, study.Unchanged()) {
			if trial != nil {
				require.Empty(t, planner.Verify(trial.Plan), trial.Action())
				assert.NotNil(t, planner.Restate(trial.Plan, planner.Apply(plant, trial.Proposals...), o.Previous), trial.Action())
				assert.Equal(t, plan.Previous, trial.Plan.Previous)
				assert.Equal(t, plan.Plant.Settings, trial.Plan.Plant.Settings)
			}
		}
	})
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
