package search

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

const (
	// ManyOps is the size from which single moves on the timetable gain little.
	ManyOps = 1000
	// ManyTasks is the size from which building a timetable once more is worth avoiding.
	ManyTasks = 5000
)

// Loosen returns a timetable like a solution from which a search can move freely: without its
// holds or its choices of machine, where that costs nothing. It returns nil if it finds none.
func (s *Search) Loosen(table *timetable.Timetable, like *model.Solution, b *budget.Budget) *Candidate {
	var best *Candidate
	leads := []float64{0}
	if tasks := len(table.Problem.Tasks); len(table.Blocks) < tasks && tasks < ManyTasks {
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
			if best == nil || b.Spent(0) < 1 {
				c, _ := s.Enter(table, d)
				best = s.BetterOf(best, c)
			}
		}
	}
	return best
}

// Follow turns a proposal for a shop into a valid timetable, and reports whether it had to change it.
// It returns nil if some of the work then fits nowhere.
func (s *Search) Follow(table *timetable.Timetable, source *shop.Shop, proposal shop.Proposal) (best *Candidate, repaired bool) {
	wanted := slices.Repeat([]model.Placement{{Mode: model.None}}, len(table.Problem.Tasks))
	for i, op := range source.Ops {
		wanted[op.Task] = model.Placement{Mode: proposal.Choice[i], Start: proposal.Start[i]}
	}
	held, _ := s.Enter(table, table.Follow(nil, wanted, 0))
	moved := func(op shop.Op) bool {
		got, want := held.Solution.Tasks[op.Task], wanted[op.Task]
		return got.Start != want.Start || got.Mode != want.Mode
	}
	if held != nil && !slices.ContainsFunc(source.Ops, moved) {
		return held, false
	}
	// The proposed times mean nothing once one of them has moved; the order still does.
	d := table.Follow(nil, wanted, 0)
	d.DropHolds()
	free, _ := s.Enter(table, d)
	return s.BetterOf(free, held), true
}
