package solver

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"github.com/rollplan/rollplan/solver/internal/bound"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/insertion"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const defaultTimeLimit = 10 * time.Second

// Solve returns the best solution that the options' method finds. Lines that cannot be made are listed in it.
// Cancelling ctx ends the search early and is no error: the best solution so far is returned.
func Solve(ctx context.Context, p *Problem, o Options) (*Solution, error) {
	r, err := newRun(ctx, p, o)
	if err != nil {
		return nil, err
	}
	began := time.Now()

	r.best = r.begin(insertion.NewPlan(r.plant), insertion.AsTheyWere)
	// The last proposal has yet to be booked when the search ends.
	r.budget.Deadline = r.budget.Deadline.Add(-time.Since(began))
	r.announce()
	var repaired, dispatched bool
	switch {
	case o.NoSearch:
	case o.isAuto():
		r.auto()
	default:
		repaired, dispatched = r.named(o)
	}
	solution := r.best.Solution()
	solution.Repaired, solution.Dispatched = repaired, dispatched
	if len(p.Objectives) > 0 && !o.NoBound && (!o.isAuto() || r.affords(r.budget)) {
		solution.Bound, solution.HasBound = bound.Of(shop.New(r.best.FixedLots(true).Problem), p.Objectives[0])
	}
	return solution, nil
}

// run is one call of Solve.
type run struct {
	plant  *pegging.Plant
	budget *budget.Budget
	best   *insertion.Plan
	// spare is a plan to try things on.
	spare *insertion.Plan
}

func newRun(ctx context.Context, p *Problem, o Options) (*run, error) {
	if err := cmp.Or(o.Check(), model.Check(p)); err != nil {
		return nil, err
	}
	b := budget.New(ctx, cmp.Or(o.TimeLimit, defaultTimeLimit), o.Iterations)
	b.Seed, b.Threads = o.Seed, cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	b.Improved = newProgress(o.Improved).announce
	return &run{plant: pegging.NewPlant(p), budget: b}, nil
}

// begin takes over the problem's tasks, and inserts the lines that they leave short.
func (r *run) begin(plan *insertion.Plan, outset insertion.Outset) *insertion.Plan {
	plan.Begin(outset)
	plan.InsertAll(func() bool { return r.budget.Spent(0) >= 0.5 })
	return plan
}

func (r *run) putOrdersFirst() {
	if r.best.MakesToStock() && r.best.CostsOrders() {
		r.offer(r.best.OrdersFirst(func() bool { return r.budget.Spent(0) >= 0.5 }))
	}
}

func (r *run) announce() {
	score := r.best.Score()
	r.budget.Improved(r.best.Values(&score))
}

// offer makes a plan the best if it is better.
func (r *run) offer(plan *insertion.Plan) {
	if score, best := plan.Score(), r.best.Score(); r.best.Better(&score, &best) {
		r.best.CopyFrom(plan)
		r.announce()
	}
}

// named lets a method choose the machines and sequences of the first lots, and books what it proposes.
func (r *run) named(o Options) (repaired, dispatched bool) {
	r.putOrdersFirst()
	r.best.KeepPins(r.budget.Share(0.2))
	first, lots := r.best.Twin(), r.best.FixedLots(false)
	s := shop.New(lots.Problem)
	proposal := propose(s, o, r.budget)
	_, faithful := r.best.Follow(lots, s.Placements(proposal, lots.Placements))
	if was, is := first.Score(), r.best.Score(); r.best.KeepsMore(&was, &is) {
		r.best, faithful = first, false
	}
	r.announce()
	return !faithful, proposal.Dispatched
}

// Retime gives each task its earliest time on the machine that it sets out from, in the order of the starts there.
// If that order cannot be kept, the solution is Repaired. A search of o.Iterations then keeps each Edited task between its
// neighbours while as few others as may be give way. What cannot be kept even so shows in the solution's places and unplanned lines.
func Retime(ctx context.Context, p *Problem, o Options) (*Solution, error) {
	r, err := newRun(ctx, p, o)
	if err != nil {
		return nil, err
	}
	r.best = insertion.NewPlan(r.plant)
	r.best.Begin(insertion.Earliest)
	repaired := !r.best.KeepsTurns()
	if repaired && o.Iterations > 0 {
		r.best.MakeRoom(r.budget)
	}
	solution := r.best.Solution()
	solution.Repaired = repaired
	return solution, ctx.Err()
}
