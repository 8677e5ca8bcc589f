package solver

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/rollplan/rollplan/solver/internal/bound"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search"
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
	r := &run{problem: p, budget: b, search: search.New(p), interrupt: interrupter(b)}
	b.Improved = newProgress(o.Improved).announce
	began := time.Now()
	if unplaced := r.begin(); len(unplaced) > 0 {
		return &Solution{Unplaced: unplaced}, nil
	}
	// The last proposal has yet to be built when the search ends.
	b.Deadline = b.Deadline.Add(-time.Since(began))
	b.Improved(r.search.Best.Solution.Values)
	r.shop = shop.New(p)
	r.findBounds()
	if o.isAuto() {
		r.auto()
		if ctx.Err() == nil {
			r.search.DelayPerishable(r.shop)
		}
		return r.finish(r.search.Best), nil
	}
	proposal := propose(r.shop, o, b)
	best, repaired := r.search.Follow(r.table, r.shop, proposal)
	solution := r.finish(cmp.Or(best, r.search.Best))
	solution.Repaired, solution.Dispatched = repaired, proposal.Dispatched
	return solution, nil
}

// Retime gives each task its earliest time on the machine of its Previous place, in the order of
// the Previous starts on that machine. Fixed tasks stay where they are. If that order cannot be
// kept, each Edited task stays between its neighbours while others change their turns, and the solution
// is Repaired. If that fails too, [Solution.Unplaced] names a task that is in the way.
func Retime(ctx context.Context, p *Problem) (*Solution, error) {
	if err := cmp.Or(ctx.Err(), model.Check(p)); err != nil {
		return nil, err
	}
	return timetable.Retime(p), nil
}

// run is one call of Solve.
type run struct {
	problem   *Problem
	budget    *budget.Budget
	interrupt func() bool
	search    *search.Search
	// table is for the problem as it is given.
	table *timetable.Timetable
	shop  *shop.Shop
	// kept has all Kept tasks where they were, if there are any.
	kept *search.Candidate
}

// begin finds a first complete timetable, or else what fits nowhere.
func (r *run) begin() []Unplaced {
	r.table = r.newTable(r.problem)
	var besideKept []Unplaced
	if held := holdKept(r.problem, Forever); held != nil {
		table := r.newTable(held)
		r.kept, besideKept = r.search.Enter(table, table.ByDueDate())
	}
	_, unplaced := r.search.Enter(r.table, r.table.ByDueDate())
	switch {
	case r.search.Best != nil:
		return nil
	case len(besideKept) > 0 && !slices.ContainsFunc(unplaced, func(u Unplaced) bool { return r.problem.Tasks[u.Task].Keep != Kept }):
		// Kept tasks have places that work, so the others are to blame.
		return besideKept
	}
	return unplaced
}

func (r *run) newTable(p *Problem) *timetable.Timetable {
	layout := timetable.NewLayout(p)
	layout.Interrupt = r.interrupt
	return timetable.New(layout)
}

func (r *run) findBounds() {
	for i, o := range r.problem.Objectives {
		value, ok := bound.Of(r.shop, o)
		if !ok {
			continue
		}
		r.search.Scorer.Bounds[objective.GoalOf(o)] = value
		if i == 0 {
			r.budget.Bound = value
		}
	}
}

// finish adds make-to-stock work, which comes last so that no order pays for it.
func (r *run) finish(best *search.Candidate) *Solution {
	solution := best.Solution
	if slices.Contains(solution.Splits, None) {
		solution = r.withStock(best)
	}
	if !math.IsInf(r.budget.Bound, 0) {
		solution.Bound, solution.HasBound = r.budget.Bound, true
	}
	r.budget.Improved(best.Solution.Values)
	return solution
}

func (r *run) withStock(best *search.Candidate) *Solution {
	table, draft := timetable.New(best.Layout), best.Draft
	// An interrupt can keep a draft from being built again.
	if draft == nil || len(table.Build(draft)) > 0 {
		table = r.newTable(holdSolution(r.problem, best.Solution))
		draft = table.NewDraft()
		draft.Sequence, draft.Splits = nil, slices.Clone(best.Solution.Splits)
		table.Build(draft)
	}
	table.AddStock(draft)
	solution := table.Solution(draft)
	solution.Values = best.Solution.Values
	return solution
}

// holdSolution returns the problem with every task of a solution Fixed.
func holdSolution(p *Problem, s *Solution) *Problem {
	held := *p
	held.Tasks, held.Links = slices.Clone(p.Tasks), slices.Clone(p.Links)
	for t, at := range s.Tasks {
		if at.Mode != None {
			held.Tasks[t].Keep, held.Tasks[t].Previous = Fixed, at
		}
	}
	for i := range held.Links {
		held.Links[i].Previous = s.Links[i]
	}
	return &held
}
