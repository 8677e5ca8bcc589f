package solver

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/anneal"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// follow turns a method's proposal into a valid timetable, and reports whether it had to change it.
func (r *run) follow(proposal shop.Proposal) (best *anneal.Candidate, repaired bool) {
	wanted := make([]Placement, len(r.problem.Tasks))
	for t := range wanted {
		wanted[t].Mode = None
	}
	for i, op := range r.shop.Ops {
		wanted[op.Task] = Placement{Mode: proposal.Choice[i], Start: proposal.Start[i]}
	}
	asProposed := func(c *anneal.Candidate) bool {
		return !slices.ContainsFunc(r.shop.Ops, func(op shop.Op) bool {
			got, want := c.Solution.Tasks[op.Task], wanted[op.Task]
			return got.Start != want.Start || got.Mode != want.Mode
		})
	}
	held := r.enter(r.table, r.table.Follow(nil, wanted, 0))
	if held != nil && asProposed(held) {
		return held, false
	}
	// The proposed times mean nothing once one of them has moved; the order still does.
	d := r.table.Follow(nil, wanted, 0)
	d.DropHolds()
	free := r.enter(r.table, d)
	if best = r.betterOf(free, held); best == nil {
		best = r.contest.Best
	}
	return best, true
}

// enter builds a draft, and returns nil if some of it fits nowhere.
func (r *run) enter(table *timetable.Timetable, d *timetable.Draft) *anneal.Candidate {
	c, _ := r.contest.Enter(table, d)
	return c
}

func (r *run) betterOf(a, b *anneal.Candidate) *anneal.Candidate {
	if a == nil || b != nil && r.contest.Better(b, a) {
		return b
	}
	return a
}

// loosen returns a timetable like the given one from which a search can move freely: without its
// holds or its choices of machine, where that costs nothing.
func (r *run) loosen(table *timetable.Timetable, like *Solution) *anneal.Candidate {
	var best *anneal.Candidate
	leads := []float64{0}
	if len(table.Blocks) < len(table.Problem.Tasks) && len(table.Problem.Tasks) < manyTasks {
		leads = []float64{0.5, 0, 1}
	}
	for _, loosened := range []int{2, 1, 0} {
		for _, lead := range leads {
			d := table.Follow(like.Splits, like.Tasks, lead)
			if loosened > 0 {
				d.DropHolds()
			}
			if loosened > 1 {
				d.DropModes()
			}
			if best == nil || r.budget.Spent(0) < 1 {
				best = r.betterOf(best, r.enter(table, d))
			}
		}
	}
	return best
}

// manyTasks is the size from which building a timetable once more is worth avoiding.
const manyTasks = 5000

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
