// Package amcc is "avoid maximum current Cmax" of Pacciarelli (2002). Of all open pairs of
// alternative arcs it takes the one whose worse arc would open the longest path, selects the other
// arc, and then every arc that this implies. With due times the path ends in the maximum lateness.
package amcc

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/window"
)

// TieBreak chooses among pairs whose worse arcs are equally bad, by the path through the other arc.
type TieBreak string

// The tie-breaks.
const (
	// Both runs the other two and keeps the better schedule.
	Both TieBreak = "both"
	// Smallest is the paper's AMCC1, and Largest its AMCC2.
	Smallest TieBreak = "smallest"
	Largest  TieBreak = "largest"
)

// TieBreaks lists them, the default first.
func TieBreaks() []TieBreak { return []TieBreak{Both, Smallest, Largest} }

// Options tune the method. The zero value is the default.
type Options struct {
	TieBreak TieBreak
}

// Check reports an unknown value.
func (o Options) Check() error {
	if o.TieBreak != "" && !slices.Contains(TieBreaks(), o.TieBreak) {
		return fmt.Errorf("unknown tie-break %q: use one of %v", o.TieBreak, TieBreaks())
	}
	return nil
}

const (
	// A shop within these limits is taken whole; a larger one in parts of partOps.
	wholeOps, wholePairs, partOps = 1200, 50_000, 300
	// timeShare leaves time for the timetable.
	timeShare = 0.85
)

// Solve returns a complete proposal, by a dispatching rule for what there was no time for.
func Solve(s *shop.Shop, o Options, b *budget.Budget) shop.Proposal {
	draft := window.Draft(s)
	size := partOps
	if len(s.Ops) <= wholeOps && pairsOf(s, draft) <= wholePairs {
		size = wholeOps
	}
	share := min(1, float64(size)/float64(max(1, window.Work(s, len(s.Ops), size))))
	return window.Solve(s, draft, size, b.Share(timeShare), func(part *shop.Shop, draft *builder.Builder, b *budget.Budget) shop.Proposal {
		return solvePart(part, draft, o, int(share*restartEffort), b)
	})
}

func pairsOf(s *shop.Shop, draft *builder.Builder) (pairs int) {
	for _, set := range conflictSets(s, draft.Choice, nil) {
		pairs += len(set.ops) * (len(set.ops) - 1) / 2
	}
	return pairs
}

func solvePart(s *shop.Shop, draft *builder.Builder, o Options, effort int, b *budget.Budget) shop.Proposal {
	ties := []TieBreak{o.TieBreak}
	if cmp.Or(o.TieBreak, Both) == Both {
		ties = []TieBreak{Smallest, Largest}
	}
	a := newAlternatives(s, draft)
	best, bestValues := window.FallBack(draft), []float64(nil)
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
