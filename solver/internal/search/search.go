// Package search improves a solution with the moves that suit its problem. All moves run on one runner,
// and one scorer says which solution is best.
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

// Search keeps the best of the solutions that it finds or is shown.
type Search struct {
	Scorer *objective.Scorer
	// Best is nil until there is a complete solution.
	Best *Candidate
}

// Candidate is a complete solution, without make-to-stock work.
type Candidate struct {
	// Layout's problem may hold more tasks Fixed than the search's.
	Layout   *timetable.Layout
	Solution *model.Solution
	Score    objective.Score
	// Draft is nil unless the timetable built it.
	Draft *timetable.Draft
	// fixedSetup is the setup minutes of the layout's Fixed tasks.
	fixedSetup int
}

// Within returns the candidate as a solution of a timetable's problem, which holds no more tasks Fixed than its own.
func (c *Candidate) Within(tt *timetable.Timetable) *Candidate {
	if c.Layout == tt.Layout {
		return c
	}
	tt.Undo(0)
	return &Candidate{Layout: tt.Layout, Solution: c.Solution, Score: c.Score, fixedSetup: tt.Setup()}
}

// New returns a search of a problem that has no solution yet.
func New(p *model.Problem) *Search { return &Search{Scorer: objective.NewScorer(p)} }

// Enter builds a draft, which it may change and keep. It returns the candidate, or else what fits nowhere.
func (s *Search) Enter(tt *timetable.Timetable, d *timetable.Draft) (*Candidate, []model.Unplaced) {
	tt.Undo(0)
	c := &Candidate{Layout: tt.Layout, Draft: d, fixedSetup: tt.Setup()}
	if unplaced := tt.Build(d); len(unplaced) > 0 {
		return nil, unplaced
	}
	c.Solution = tt.Solution(d)
	return s.admit(c, tt.Setup()), nil
}

func (s *Search) admit(c *Candidate, setup int) *Candidate {
	c.Score = s.Scorer.Measure(c.Solution.Tasks, setup)
	c.Solution.Values = s.Scorer.Values(&c.Score)
	s.Best = s.BetterOf(s.Best, c)
	return c
}

// BetterOf returns the first unless the second beats it. Either may be nil.
func (s *Search) BetterOf(a, b *Candidate) *Candidate {
	if a == nil || b != nil && s.Scorer.Better(&b.Score, &a.Score) {
		return b
	}
	return a
}

// Solved reports that no solution can be better than the best.
func (s *Search) Solved() bool { return len(s.Scorer.Open(&s.Best.Score)) == 0 }

// scorerOf scores a problem that may hold more tasks Fixed than the search's.
func (s *Search) scorerOf(p *model.Problem) *objective.Scorer {
	if p == s.Scorer.Problem {
		return s.Scorer
	}
	scorer := objective.NewScorer(p)
	for _, o := range p.Objectives {
		if g := objective.GoalOf(o); g != objective.Surplus {
			scorer.Bounds[g] = s.Scorer.Bounds[g]
		}
	}
	return scorer
}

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

// ManyOps is the size from which single moves on the timetable gain little, and ManyTasks that from which
// building a timetable once more is worth avoiding.
const ManyOps, ManyTasks = 1000, 5000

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
