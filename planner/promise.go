package planner

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/validate"
	"github.com/rollplan/rollplan/planner/internal/whatif"
)

// Quote is the answer of [Promise].
type Quote = whatif.Quote

// Delay is an order line that pays for a rushed order.
type Delay = whatif.Delay

// promiseTime lets a planner answer while the customer is on the telephone.
const promiseTime = 1400 * time.Millisecond

// Promise finds the earliest time at which a new order can be ready without making another order
// late, or later than it already is, and without touching the frozen work of o.Previous. If the
// order has a Due that this misses, it also finds which orders would pay for meeting it.
//
// The order's Name is ignored. o.TimeLimit covers all searches together, and is 1.4 s by default
// whatever the plant's setting. A bad plant or order gives an [*InputError].
func Promise(ctx context.Context, plant *Plant, order Order, o Options) (*Quote, error) {
	order.Name = whatif.FreeName(plant, o.Previous)
	with := *plant
	with.Orders = append(slices.Clip(plant.Orders), order)
	if problems := Validate(&with); validate.HasErrors(problems) {
		return nil, &InputError{Problems: problems}
	}
	o.TimeLimit, o.Baseline, o.Improved = cmp.Or(o.TimeLimit, promiseTime), false, nil
	first := o
	first.TimeLimit = part(o.TimeLimit, whatif.BaseShare)
	base, err := Make(ctx, plant, first)
	if err != nil {
		return nil, err
	}
	// Only the default method keeps deadlines and starts from an earlier plan.
	o.Method, o.Rule = "auto", nil
	return whatif.Promise(whatif.Base{Plan: base, Previous: o.Previous}, order, replanner(ctx, o))
}

// replanner plans the trials of a question. Their start and objectives are in their plants' settings.
func replanner(ctx context.Context, o Options) whatif.Replan {
	return func(plant *Plant, from *Plan, share float64) (*Plan, error) {
		trial := o
		trial.Start, trial.Objectives, trial.Baseline, trial.Improved = time.Time{}, nil, false, nil
		trial.Previous, trial.PreviousName, trial.TimeLimit = from, "the base plan", part(o.TimeLimit, share)
		return Make(ctx, plant, trial)
	}
}

// part is never zero, which would mean the default.
func part(limit time.Duration, share float64) time.Duration {
	return max(time.Millisecond, time.Duration(float64(limit)*share))
}
