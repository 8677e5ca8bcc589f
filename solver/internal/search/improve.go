package search

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/redraft"
	"github.com/rollplan/rollplan/solver/internal/search/resequence"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// Improve searches from a candidate, among the solutions of its layout's problem. The shop is that problem's.
func (s *Search) Improve(start *Candidate, plain *shop.Shop, b *budget.Budget) {
	if !schedule.Holds(plain) {
		start = s.improveBlocking(start, plain, b)
		s.redraft(start, anneal.Scope{}, b.Share(1))
		return
	}
	// Setting up the schedules of a very large shop can take longer than is left.
	const leastOpWork = 40_000
	if len(plain.Ops) >= ManyTasks && b.Work() < leastOpWork*float64(len(plain.Ops)) {
		return
	}
	if hasShortWaits(plain) && !isLine(plain) {
		const trial = 0.05
		inSchedule, _ := s.resequence(start, plain, b.Share(trial))
		inBlocks := s.redraft(start, anneal.Scope{}, b.Share(trial))
		start = s.BetterOf(inSchedule, inBlocks)
		if start != inSchedule {
			s.redraft(start, anneal.Scope{}, b.Share(1))
			return
		}
	}
	if plain.Features&shop.Splits != 0 {
		start = s.chooseSplits(start, plain, b)
	}
	share, rest := 1.0, 1.0
	if plain.Features&shop.Splits != 0 && !s.Scorer.Reached(&start.Score, objective.TaskCount) {
		share = 0.9
	}
	if b.Iterations > 0 {
		rest = 0.1
	}
	best, ok := s.resequence(start, plain, b.Share(share))
	if !ok {
		s.redraft(start, anneal.Scope{}, b.Share(1))
	} else if plain.Features&shop.Splits != 0 {
		s.redraft(best, anneal.Scope{Cooled: polished}, b.Share(rest))
	}
}

// hasShortWaits reports that many operations may wait for less than their own length. One of those can
// seldom move alone, so the timetable's blocks may do better than a schedule.
func hasShortWaits(s *shop.Shop) bool {
	const oneIn = 5
	short := 0
	for _, op := range s.Ops {
		if slices.ContainsFunc(op.In, func(a shop.Arc) bool { return a.MaxWait != model.None && a.MaxWait < op.Choices[0].Minutes }) {
			short++
		}
	}
	return short*oneIn > len(s.Ops)
}

// polished is the share of a cooling that a good plan skips.
const polished = 0.6

// chooseSplits lets the timetable find other lots, and goes on with them if they prove the better in a schedule.
func (s *Search) chooseSplits(start *Candidate, plain *shop.Shop, b *budget.Budget) *Candidate {
	const trial = 0.12
	whole, _ := s.resequence(start, plain, b.Share(trial))
	open := s.Scorer.Open(&whole.Score)
	if len(open) == 0 || !open[0].OverOrders() && open[0] != objective.Surplus {
		return whole
	}
	if len(plain.Ops) >= ManyOps && !open[0].CountsLateness() {
		return whole
	}
	cut := s.redraft(start, anneal.Scope{}, b.Share(2*trial))
	if !slices.Equal(cut.Solution.Splits, whole.Solution.Splits) {
		cut, _ = s.resequence(cut, plain, b.Share(trial))
	}
	return s.BetterOf(whole, cut)
}

// redraft anneals on the timetable, and returns the best that it finds from a candidate.
func (s *Search) redraft(from *Candidate, scope anneal.Scope, b *budget.Budget) *Candidate {
	if b.Spent(0) >= 1 || s.Solved() {
		return from
	}
	table := timetable.New(from.Layout)
	start := s.Loosen(table, from.Solution, b)
	if from.Draft != nil {
		start = s.BetterOf(start, from)
	}
	if start == nil {
		return from
	}
	d := redraft.Improve(runner.New(b), s.scorerOf(from.Layout.Problem), from.Layout, start.Draft, scope)
	end, _ := s.Enter(table, d)
	return s.BetterOf(from, end)
}

// resequence searches a schedule of a candidate's lots. It reports false if no schedule can time the candidate.
func (s *Search) resequence(start *Candidate, plain *shop.Shop, b *budget.Budget) (*Candidate, bool) {
	if b.Spent(0) >= 1 || s.Solved() {
		return start, true
	}
	source := plain
	if slices.ContainsFunc(start.Solution.Splits, func(split int) bool { return split > 0 }) {
		source = shop.OfSplits(plain.Problem, start.Solution.Splits)
	}
	if !schedule.Holds(source) {
		return start, false
	}
	q := &sequencing{Search: s, best: start, scorer: &resequence.Scorer{
		Scorer: s.scorerOf(source.Problem), Shop: schedule.New(source), Rest: start.Solution.Tasks, RestSetup: start.fixedSetup,
	}}
	ok := q.run(b)
	return q.best, ok
}
