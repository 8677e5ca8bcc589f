package search

import (
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/flow"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/memetic"
	"github.com/rollplan/rollplan/solver/internal/search/reinsert"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/search/tabu"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

const (
	// relaxable are the rules that a job shop can do without, or take as they usually are.
	relaxable = shop.Setups | shop.Calendars | shop.Resources | shop.MaxWaits | shop.Clearance | shop.ModeWaits |
		shop.Carried | shop.Splits | shop.Deadlines
	// permutationShare is the part of the budget that a flow shop spends on the order of its jobs
	// before it moves single operations, and leadShare before it reinserts jobs.
	permutationShare = 0.9
	leadShare        = 0.4
	// Pricing an insertion for many orders takes a table of operations by orders. Up to quickTable entries
	// it beats moving single operations; beyond largestTable it is too slow even where nothing else works.
	quickTable   = 300_000
	largestTable = 2_000_000
)

// relaxes reports whether a job shop can stand for a shop and the first of some objectives.
func relaxes(s *shop.Shop, objectives []model.Objective) bool {
	return len(s.Ops) > 0 && len(objectives) > 0 && jobshop.Follows(objectives[0]) && jobshop.Horizon(s) <= jobshop.Limit
}

// jobShopSuits reports whether improveJobShop has moves for a shop.
func jobShopSuits(s *jobshop.Shop) bool {
	blocking, longestPath := s.Source.Features&shop.Blocking != 0, jobshop.IsLongestPath(s.Objective())
	if longestPath && !blocking {
		return true
	}
	_, chains := s.Chains()
	table := s.Ops * len(s.Source.Orders)
	return chains && (longestPath || table <= quickTable || blocking && table <= largestTable)
}

// improveJobShop picks moves from the shop's structure. The start is only a hint unless it is valid.
func improveJobShop(search *jobshop.Search, start shop.Proposal) {
	s := search.Shop
	plan := s.Adopt(start)
	if s.Source.Features&shop.Blocking != 0 {
		reinsert.Run(search, plan)
		return
	}
	search.Offer(s.Timed(s.Order(plan), plan.Choice))
	line, isFlow := flow.Detect(s)
	if !jobshop.IsLongestPath(s.Objective()) {
		if isFlow {
			line.Run(search, leadShare)
		}
		reinsert.Run(search, search.Best())
		return
	}
	if isFlow {
		line.Run(search, permutationShare)
	}
	memetic.Run(search, tabu.StepWork(s), tabu.New)
}

// improveBlocking reinserts the jobs of a shop that has blocking, which no schedule holds, and has the
// timetable follow the result.
func (s *Search) improveBlocking(start *Candidate, plain *shop.Shop, b *budget.Budget) *Candidate {
	const ignorable = shop.Calendars | shop.Resources | shop.MaxWaits | shop.Carried | shop.Splits
	objectives := plain.Problem.Objectives
	if !plain.Features.Within(shop.Blocking|ignorable) || !relaxes(plain, objectives) || s.Solved() {
		return start
	}
	relaxed, table := jobshop.New(plain, objectives), timetable.New(start.Layout)
	if !jobShopSuits(relaxed) {
		return start
	}
	share := 0.7
	if len(s.Scorer.Goals) == 1 && plain.Features == shop.Blocking {
		share = 1
	}
	for _, share := range []float64{0.03, share} {
		search := jobshop.NewSearch(runner.New(b.Share(share)), relaxed, func(jobshop.Plan) bool { return false })
		improveJobShop(search, proposalOf(plain, start.Solution))
		found, repaired := s.Follow(table, plain, relaxed.Proposal(search.Best()))
		start = s.BetterOf(start, found)
		b.Improved(s.Best.Solution.Values)
		if repaired && start != found || s.Solved() {
			break
		}
	}
	return start
}
