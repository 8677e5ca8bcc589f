package jobshop

import "github.com/rollplan/rollplan/solver/internal/search/runner"

// A round takes roundWork, and opWork more for each operation to outweigh the pooling of plans.
const roundWork, opWork = 20_000_000, 4000

// Search keeps the best plan that the threads of a runner find.
type Search struct {
	*runner.Runner
	Shop *Shop
	// found hears of each better plan, and reports whether it is as good as a plan can be.
	found  func(Plan) bool
	scorer Scorer
	best   Plan
	score  Score
	solved bool
}

// NewSearch returns a search that has no plan yet.
func NewSearch(r *runner.Runner, s *Shop, found func(Plan) (solved bool)) *Search {
	return &Search{Runner: r, Shop: s, found: found, scorer: NewScorer(s)}
}

// Offer keeps and reports a valid plan if it is the best so far. Call it between rounds.
func (s *Search) Offer(p Plan) {
	ends := make([]int32, s.Shop.Ops)
	for _, v := range s.Shop.Ends {
		ends[v] = s.Shop.End(p, v)
	}
	if score := s.scorer.Score(ends); s.best.Choice == nil || score.Beats(s.score) {
		s.best, s.score = p, score
		s.solved = s.found(p)
	}
}

// Best is the best plan so far.
func (s *Search) Best() Plan { return s.best }

// Round is the runner's, for as long as the shop is not solved.
func (s *Search) Round(until float64, work func(*runner.Thread)) bool {
	return !s.solved && s.Runner.Round(until, float64(roundWork+opWork*s.Shop.Ops), work)
}
