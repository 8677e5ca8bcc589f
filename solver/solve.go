package solver

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"github.com/rollplan/rollplan/solver/internal/anneal"
	"github.com/rollplan/rollplan/solver/internal/bound"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

const defaultTimeLimit = 10 * time.Second

// Solve returns the best solution that the options' method finds. If some work fits nowhere it
// returns at once, with that work in [Solution.Unplaced]. Cancelling ctx ends the search early and
// is no error: the best solution so far is returned.
func Solve(ctx context.Context, p *Problem, o Options) (*Solution, error) {
	if err := cmp.Or(o.Check(), model.Check(p)); err != nil {
		return nil, err
	}
	b := budget.New(ctx, cmp.Or(o.TimeLimit, defaultTimeLimit), o.Iterations)
	b.Seed, b.Threads = o.Seed, cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	r := &run{problem: p, budget: b, contest: anneal.NewContest(p), bounds: anneal.Bounds{}}
	b.Improved = newHerald(o.Improved).announce
	began := time.Now()
	if unplaced := r.begin(); len(unplaced) > 0 {
		return &Solution{Unplaced: unplaced}, nil
	}
	// The last proposal has yet to be built when the search ends.
	b.Deadline = b.Deadline.Add(-time.Since(began))
	b.Improved(r.contest.Best.Solution.Values)
	r.shop = shop.New(p)
	r.findBounds()
	if o.isAuto() {
		r.auto()
		return r.finish(r.contest.Best), nil
	}
	proposal := propose(r.shop, o, b)
	best, repaired := r.follow(proposal)
	solution := r.finish(best)
	solution.Repaired, solution.Dispatched = repaired, proposal.Dispatched
	return solution, nil
}

// Retime gives each task its earliest time on the machine of its Previous place, in the order of
// the Previous starts on that machine. Fixed tasks stay where they are. If that order cannot be
// kept, [Solution.Unplaced] names a task that is in the way.
func Retime(ctx context.Context, p *Problem) (*Solution, error) {
	if err := cmp.Or(ctx.Err(), model.Check(p)); err != nil {
		return nil, err
	}
	return timetable.Retime(p), nil
}

// run is one call of Solve.
type run struct {
	problem *Problem
	budget  *budget.Budget
	contest *anneal.Contest
	// table is for the problem as it is given.
	table  *timetable.Timetable
	shop   *shop.Shop
	bounds anneal.Bounds
	// kept has all Kept tasks where they were, if there are any.
	kept *anneal.Candidate
}

// begin finds a first complete timetable, or else what fits nowhere.
func (r *run) begin() []Unplaced {
	r.table = timetable.New(timetable.NewLayout(r.problem))
	r.table.Interrupt = interrupter(r.budget)
	if held := holdKept(r.problem, Forever); held != nil {
		table := timetable.New(timetable.NewLayout(held))
		table.Interrupt = r.table.Interrupt
		r.kept, _ = r.contest.Enter(table, table.ByDueDate())
	}
	if _, unplaced := r.contest.Enter(r.table, r.table.ByDueDate()); r.contest.Best == nil {
		return unplaced
	}
	return nil
}

func (r *run) findBounds() {
	for i, objective := range r.problem.Objectives {
		if value, ok := bound.Of(r.shop, objective); ok {
			if r.bounds[objective] = value; i == 0 {
				r.budget.Bound = value
			}
		}
	}
}

// finish adds make-to-stock work, which comes last so that no order pays for it.
func (r *run) finish(best *anneal.Candidate) *Solution {
	solution := best.Solution
	for _, split := range solution.Splits {
		if split == None {
			table := timetable.New(best.Layout)
			table.Build(best.Draft)
			table.AddStock(best.Draft)
			solution = table.Solution(best.Draft)
			break
		}
	}
	if !math.IsInf(r.budget.Bound, 0) {
		solution.Bound, solution.HasBound = r.budget.Bound, true
	}
	r.budget.Improved(best.Solution.Values)
	return solution
}
