// Package search improves plans of the shops that the papers study: flexible job shops with any
// precedences, hybrid flow shops and blocking job shops. It picks a search from the shop's structure.
package search

import (
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/blocking"
	"github.com/rollplan/rollplan/solver/internal/search/critical"
	"github.com/rollplan/rollplan/solver/internal/search/flat"
	"github.com/rollplan/rollplan/solver/internal/search/flow"
	"github.com/rollplan/rollplan/solver/internal/search/memetic"
	"github.com/rollplan/rollplan/solver/internal/search/tabu"
	"github.com/rollplan/rollplan/solver/internal/search/team"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// permutationShare is the part of the budget that a flow shop spends on the order of its jobs.
const permutationShare = 0.6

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
	return chains && flat.IsLongestPath(objectives[0])
}

// Improve returns a valid plan of a shop that Suits. If start is valid, the plan is no worse;
// if not, start is only a hint.
func Improve(source *shop.Shop, start shop.Proposal, b *budget.Budget) shop.Proposal {
	s := flat.New(source)
	t := team.New(s, b)
	plan := s.Adopt(start)
	if source.Features&shop.Blocking != 0 {
		blocking.Run(t, plan)
		return t.Best().Proposal()
	}
	t.Offer(s.Timed(s.Order(plan), plan.Choice))
	if line, ok := flow.Detect(s); ok {
		line.Run(t, permutationShare)
	}
	if flat.IsLongestPath(s.Objective()) {
		memetic.Run(t, tabu.StepWork(s), tabu.New)
	} else {
		memetic.Run(t, critical.StepWork(s), critical.New)
	}
	return t.Best().Proposal()
}
