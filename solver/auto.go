package solver

import (
	"github.com/rollplan/rollplan/solver/internal/anneal"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// auto is the default method.
func (r *run) auto() {
	b := r.budget
	if r.kept != nil {
		r.carryOn()
		return
	}
	starts := b.Share(0.1)
	for _, rule := range dispatch.Rules() {
		if starts.Spent(0) < 1 {
			r.follow(dispatch.Run(r.shop, rule))
		}
	}
	r.anneal(r.betterOf(r.loosen(r.table, r.contest.Best.Solution), r.contest.Best), b)
}

// carryOn searches from an earlier plan: first round it, and then with all that is not Fixed
// free to move.
func (r *run) carryOn() {
	r.anneal(r.kept, r.budget.Share(0.1))
	from := r.contest.Best
	start := r.loosen(r.table, from.Solution)
	if from.Layout == r.table.Layout {
		start = r.betterOf(start, from)
	}
	// What follows closely on frozen work may fit only as it was, so hold more and more of it.
	for before := 60; start == nil && before < Forever; before *= 2 {
		if held := holdKept(r.problem, before); held != nil {
			start = r.loosen(timetable.New(timetable.NewLayout(held)), from.Solution)
		}
	}
	if start != nil {
		r.anneal(start, r.budget)
	}
}

func (r *run) anneal(start *anneal.Candidate, b *budget.Budget) {
	if b.Spent(0) < 1 {
		r.contest.Enter(timetable.New(start.Layout), anneal.Improve(start, r.bounds, b))
	}
}
