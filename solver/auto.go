package solver

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/papers/gjs"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// auto is the default method: the best of the quick methods, improved by the search.
func (r *run) auto() {
	if r.kept != nil {
		r.carryOn()
		return
	}
	r.tryRules(r.budget.Share(0.03))
	r.tryDecompositions()
	r.search.Improve(r.search.Best, r.shop, r.budget.Share(1))
}

func (r *run) tryRules(b *budget.Budget) {
	for _, rule := range dispatch.Rules() {
		if b.Spent(0) < 1 && !r.over() {
			r.search.Follow(r.table, r.shop, dispatch.Run(r.shop, rule))
		}
	}
}

// tryDecompositions gives the papers' methods a short turn. Which of them suits a plant that none
// of them models whole is quicker to try than to tell.
func (r *run) tryDecompositions() {
	const turn, opWork = 0.01, 20_000_000
	methods, ops := []string{"gjs", "shifting-bottleneck", "stages", "amcc"}, len(r.shop.Ops)
	// The others take about as long whatever the budget, so a short search does without them.
	if ops >= search.ManyTasks || r.budget.Work() < float64(opWork*ops) {
		methods = methods[:1]
	} else if schedule.Holds(r.shop) {
		methods = methods[:2]
	}
	for _, name := range methods {
		if !r.over() {
			r.search.Follow(r.table, r.shop, findMethod(name).propose(r.shop, Tuning{}, r.quiet(turn)))
		}
	}
	const lotsInSeries = 4
	series := ops >= search.ManyTasks || ops >= search.ManyOps && len(r.shop.Jobs) >= lotsInSeries*len(r.shop.Orders)
	if !series || r.shop.Features&(shop.Bins|shop.Blocking|shop.Casts) != 0 {
		return
	}
	// Annealing moves one lot at a time, and a change of rule moves hundreds. Where gjs ends
	// depends on its opening, so it gets two long turns.
	for i, share := range []float64{0.35, 0.55} {
		if !r.over() {
			b := r.quiet(share)
			b.Seed += uint64(i+1) << 32
			r.search.Follow(r.table, r.shop, gjs.Solve(r.shop, 0, b))
		}
	}
}

// quiet is a share of the budget whose values are not announced: until the timetable has
// followed a proposal, they are only hopes.
func (r *run) quiet(share float64) *budget.Budget {
	b := r.budget.Share(share)
	b.Improved = func([]float64) {}
	return b
}

// over reports that the time is up, or that no plan can be better than the best so far.
func (r *run) over() bool { return r.search.Solved() || r.budget.Spent(0) >= 1 }

// carryOn searches from an earlier plan: first round it, and then with all that is not Fixed free to move.
func (r *run) carryOn() {
	if held := shop.New(r.kept.Layout.Problem); len(held.Ops) > 0 {
		r.search.Improve(r.kept, held, r.budget.Share(0.1))
	}
	if schedule.Holds(r.shop) {
		r.tryRules(r.budget.Share(0.03))
		r.search.Improve(r.search.Best.Within(r.table), r.shop, r.budget.Share(1))
		return
	}
	from := r.search.Best
	start := r.search.Loosen(r.table, from.Solution, r.budget)
	if from.Layout == r.table.Layout {
		start = r.search.BetterOf(start, from)
	}
	// What follows closely on frozen work may fit only as it was, so hold more and more of it.
	for before := 60; start == nil && before < Forever && r.budget.Spent(0) < 1; before *= 2 {
		if held := holdKept(r.problem, before); held != nil {
			start = r.search.Loosen(r.newTable(held), from.Solution, r.budget)
		}
	}
	if start != nil {
		r.search.Improve(start, shop.New(start.Layout.Problem), r.budget.Share(1))
	}
}

// holdKept returns the problem with the Kept tasks that start before a time Fixed, or nil if
// there are none.
func holdKept(p *Problem, before int) *Problem {
	holds := func(t Task) bool { return t.Keep == Kept && t.Previous.Start < before }
	if !slices.ContainsFunc(p.Tasks, holds) {
		return nil
	}
	held := *p
	held.Tasks = slices.Clone(p.Tasks)
	for t := range held.Tasks {
		if holds(held.Tasks[t]) {
			held.Tasks[t].Keep = Fixed
		}
	}
	return &held
}
