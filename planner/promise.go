package planner

import (
	"cmp"
	"context"
	"time"

	"github.com/rollplan/rollplan/planner/internal/whatif"
	"github.com/rollplan/rollplan/solver"
)

// Quote is the answer of [Promise].
type Quote = whatif.Quote

// Delay is an order line that pays for a rushed order.
type Delay = whatif.Delay

// promiseTime is what the trials of a promise take shares of. The customer may be on the telephone.
const promiseTime = time.Second

// One thread of the default method does about iterationsPerSecond on a plant of up to smallPlant
// open order lines. Beyond that, an iteration takes longer in proportion.
const (
	iterationsPerSecond = 10000
	smallPlant          = 100
)

// Promise finds the earliest time at which a new order can be ready without making another order
// late, or later than it already is, and without touching the frozen work of o.Previous. If the
// order has a Due that this misses, it also finds which orders would pay for meeting it.
//
// The order's Name is ignored. The same input and options give the same answer, since each search
// is bounded by its work and not by the clock. A yes takes about a second, unless the input has made orders
// late. A no comes only after a search as long as [Make]'s. If ctx ends, the quote is marked Stopped.
// A bad plant or order gives an [*InputError].
func Promise(ctx context.Context, plant *Plant, order Order, o Options) (*Quote, error) {
	order.Name = ""
	settings := o.settle(plant.Settings)
	o.TimeLimit, o.Baseline, o.Improved = settings.TimeLimit, false, nil
	brief, planShare := promising(o, plant.Orders, settings.PlanStart)
	base, err := Make(ctx, plant, brief.share(whatif.BaseShare(o.Previous)))
	if err != nil {
		return nil, err
	}
	// An order that is late only for want of search must not be left late, or made later, by the promise.
	if whatif.NeedsSearch(base, o.Previous) {
		if err := checkEnquiry(base, order); err != nil {
			return nil, err
		}
		// With no other objective, the search ends as soon as nothing is late.
		mend, objectives := brief.share(planShare), base.Plant.Settings.Objectives
		mend.Objectives = []Objective{solver.LateOrders, solver.WeightedTardiness}
		if base, err = Make(ctx, plant, mend); err != nil {
			return nil, err
		}
		base.Plant.Settings.Objectives = objectives
	}
	base.Plant.Settings.TimeLimit = o.TimeLimit
	return NewTrials(base, o).Promise(ctx, order)
}

// Promise is [Promise] with this very plan as the one whose orders may not suffer. An order with no Name is given one.
func (t *Trials) Promise(ctx context.Context, order Order) (*Quote, error) {
	if err := checkEnquiry(t.Plan, order); err != nil {
		return nil, err
	}
	brief, planShare := promising(t.options, t.Plan.Plant.Orders, t.Plan.Plant.Settings.PlanStart)
	quote, err := t.Study.Promise(replanner(ctx, brief), order, planShare)
	if ctx.Err() != nil && quote != nil {
		quote.Stopped, err = true, nil
	}
	if err != nil {
		return nil, err
	}
	return quote, nil
}

// checkEnquiry finds what is wrong with a new order before time is spent on a search.
func checkEnquiry(plan *Plan, order Order) error {
	plant := Apply(plan.Plant)
	order.Name = cmp.Or(order.Name, "New order")
	plant.Orders = append(plant.Orders, order)
	return check(plant)
}

// promising returns the options that the trials of a promise take shares of, and the share that is as long as [Make]'s search.
func promising(o Options, orders []Order, start time.Time) (brief Options, planShare float64) {
	brief = o
	brief.TimeLimit = min(o.TimeLimit, promiseTime)
	if o.Iterations > 0 {
		return brief, 1
	}
	// Shipped orders may stay on the sheet, and cost the search nothing.
	open := 0
	for _, order := range orders {
		if order.Due.IsZero() || order.Due.After(start) {
			open++
		}
	}
	brief.Iterations = max(1, int(iterationsPerSecond*brief.TimeLimit.Seconds())*smallPlant/max(smallPlant, open))
	return brief, o.TimeLimit.Seconds() / brief.TimeLimit.Seconds()
}
