// Package amcc is "avoid maximum current Cmax" of Pacciarelli (2002). Of all open pairs of
// alternative arcs it takes the one whose worse arc would open the longest path, selects the other
// arc, and then every arc that this implies. With due times the path ends in the maximum lateness.
package amcc

import (
	"cmp"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/papers/window"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// TieBreak chooses among pairs whose worse arcs are equally bad, by the path through the other arc.
type TieBreak string

// The tie-breaks.
const (
	// Both, the default, runs the other two and keeps the better schedule.
	Both TieBreak = "both"
	// Smallest is the paper's AMCC1, and Largest its AMCC2.
	Smallest TieBreak = "smallest"
	Largest  TieBreak = "largest"
)

const (
	// A shop within these limits is taken whole; a larger one in parts of partOps.
	wholeOps, wholePairs, partOps = 1200, 50_000, 300
	// timeShare leaves time for the timetable.
	timeShare = 0.85
)

// Solve returns a complete proposal, by a dispatching rule for what there was no time for.
func Solve(s *shop.Shop, tie TieBreak, b *budget.Budget) shop.Proposal {
	initial := window.Dispatch(s)
	size := partOps
	if len(s.Ops) <= wholeOps && pairsOf(initial) <= wholePairs {
		size = wholeOps
	}
	share := min(1, float64(size)/float64(max(1, window.Work(s, len(s.Ops), size))))
	return window.Solve(s, initial, size, b.Share(timeShare), func(part *shop.Shop, initial *builder.Builder, b *budget.Budget) shop.Proposal {
		return solvePart(part, initial, tie, int(share*restartEffort), b)
	})
}

func pairsOf(initial *builder.Builder) (pairs int) {
	for _, set := range graph.ConflictSets(initial, graph.LoadsOf(initial)) {
		pairs += len(set.Ops) * (len(set.Ops) - 1) / 2
	}
	return pairs
}

func solvePart(s *shop.Shop, initial *builder.Builder, tie TieBreak, effort int, b *budget.Budget) shop.Proposal {
	ties := []TieBreak{tie}
	if cmp.Or(tie, Both) == Both {
		ties = []TieBreak{Smallest, Largest}
	}
	a := newAlternatives(s, initial)
	best, bestValues := window.FallBack(initial), []float64(nil)
	for _, tie := range ties {
		g, ok := a.solve(tie, effort/len(ties), b)
		if !ok {
			continue
		}
		values := append(window.Values(s, g.Proposal()), float64(g.Value()))
		if bestValues == nil || model.Better(values, bestValues) {
			best, bestValues = g.Proposal(), values
		}
	}
	return best
}
