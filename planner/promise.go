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

// iterationsPerSecond is about what one thread of the default method does on the example plants.
const iterationsPerSecond = 10000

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
	o.TimeLimit, o.Baseline, o.Improved = o.settle(plant.Settings).TimeLimit, false, nil
	brief, planShare := promising(o)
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
	brief, planShare := promising(t.options)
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
func promising(o Options) (brief Options, planShare float64) {
	brief = o
	brief.TimeLimit = min(o.TimeLimit, promiseTime)
	if o.Iterations > 0 {
		return brief, 1
	}
	brief.Iterations = int(iterationsPerSecond * brief.TimeLimit.Seconds())
	return brief, o.TimeLimit.Seconds() / brief.TimeLimit.Seconds()
}
