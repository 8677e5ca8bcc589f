package solver

import (
	"github.com/rollplan/rollplan/solver/internal/anneal"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/search"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// auto is the default method.
func (r *run) auto() {
	b := r.budget
	if r.kept != nil {
		r.carryOn()
		return
	}
	starts := b.Share(0.05)
	for _, rule := range dispatch.Rules() {
		if starts.Spent(0) < 1 && !r.proven() {
			r.follow(dispatch.Run(r.shop, rule))
		}
	}
	if search.Suits(r.shop) {
		// The graph searches are much the stronger where they apply, but they keep to the plain
		// lots and to the first objective.
		share := 0.7
		alone := len(r.problem.Objectives) == 1 && r.shop.Features&shop.Splits == 0
		if alone {
			share = 1
		}
		if r.follow(search.Improve(r.shop, r.proposalOf(r.contest.Best), b.Share(share))); alone {
			return
		}
	}
	r.anneal(r.betterOf(r.loosen(r.table, r.contest.Best.Solution), r.contest.Best), b.Share(1))
}

// proven reports that no plan can be better than the best so far.
func (r *run) proven() bool {
	if r.shop.Features&(shop.Carried|shop.Deadlines) != 0 {
		return false
	}
	for i, objective := range r.problem.Objectives {
		if bound, ok := r.bounds[objective]; !ok || r.contest.Best.Solution.Values[i] > bound+1e-6 {
			return false
		}
	}
	return true
}

// proposalOf returns a timetable of the plain lots as the graph methods see it.
func (r *run) proposalOf(c *anneal.Candidate) shop.Proposal {
	var p shop.Proposal
	for _, op := range r.shop.Ops {
		at := c.Solution.Tasks[op.Task]
		p.Choice, p.Start = append(p.Choice, at.Mode), append(p.Start, at.Start)
	}
	return p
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
