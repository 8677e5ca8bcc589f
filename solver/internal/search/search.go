// Package search improves plans of the shops that the papers study: flexible job shops with any
// precedences, hybrid flow shops and blocking job shops. It picks a search from the shop's structure.
package search

import (
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/critical"
	"github.com/rollplan/rollplan/solver/internal/search/flat"
	"github.com/rollplan/rollplan/solver/internal/search/flow"
	"github.com/rollplan/rollplan/solver/internal/search/memetic"
	"github.com/rollplan/rollplan/solver/internal/search/reinsert"
	"github.com/rollplan/rollplan/solver/internal/search/tabu"
	"github.com/rollplan/rollplan/solver/internal/search/team"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	// permutationShare is the part of the budget that a flow shop spends on the order of its jobs
	// before it moves single operations, and leadShare before it reinserts jobs.
	permutationShare = 0.9
	leadShare        = 0.4
	// Pricing an insertion for many orders takes a table of operations by orders. Up to quickTable entries
	// it beats moving single operations; beyond largestTable it is too slow even where nothing else works.
	quickTable   = 300_000
	largestTable = 2_000_000
)

// Suits reports whether Improve knows all of the shop's constraints and its first objective.
func Suits(s *shop.Shop) bool {
	objectives := s.Problem.Objectives
	if len(s.Ops) == 0 || len(objectives) == 0 || objectives[0] == model.SetupTime ||
		!s.Features.Within(shop.Splits|shop.Blocking) || flat.Horizon(s) > flat.Limit {
		return false
	}
	if s.Features&shop.Blocking == 0 {
		return true
	}
	_, chains := flat.New(s).Chains()
	return chains && (flat.IsLongestPath(objectives[0]) || table(s) <= largestTable)
}

// Improve returns a valid plan of a shop that Suits. If start is valid, the plan is no worse;
// if not, start is only a hint.
func Improve(source *shop.Shop, start shop.Proposal, b *budget.Budget) shop.Proposal {
	s := flat.New(source)
	t := team.New(s, b)
	plan := s.Adopt(start)
	if source.Features&shop.Blocking != 0 {
		reinsert.Run(t, plan)
	} else {
		t.Offer(s.Timed(s.Order(plan), plan.Choice))
		improvePlain(t)
	}
	return t.Best().Proposal()
}

func improvePlain(t *team.Team) {
	s := t.Shop
	longestPath := flat.IsLongestPath(s.Objective())
	_, chains := s.Chains()
	inserts := !longestPath && chains && table(s.Source) <= quickTable
	if line, ok := flow.Detect(s); ok && inserts {
		line.Run(t, leadShare)
	} else if ok {
		line.Run(t, permutationShare)
	}
	switch {
	case longestPath:
		memetic.Run(t, tabu.StepWork(s), tabu.New)
	case inserts:
		reinsert.Run(t, t.Best())
	default:
		memetic.Run(t, critical.StepWork(s), critical.New)
	}
}

func table(s *shop.Shop) int { return len(s.Ops) * len(s.Orders) }
