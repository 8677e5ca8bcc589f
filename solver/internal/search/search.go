// Package search improves a solution with the moves that suit its problem. All moves run on one runner,
// and one scorer says which solution is best.
package search

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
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
