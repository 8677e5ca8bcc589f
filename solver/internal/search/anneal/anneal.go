// Package anneal takes a problem's goals in turn, and anneals for each while the earlier ones are held
// at their best. The moves are a Walker's.
package anneal

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// Walker is one thread's moves on plans of type P.
type Walker[P any] interface {
	// Start goes on from a plan.
	Start(plan P, stage *Stage)
	// Walk anneals until the thread's round is over or the goal is reached. It reports its best plan
	// if that beats the stage's.
	Walk(stage *Stage) (plan P, score objective.Score, gained bool)
	// Current is the plan that the walker is at, and what that costs by its guide.
	Current() (plan P, cost float64)
}

// Stage is what the threads work on in one round.
type Stage struct {
	Goal objective.Goal
	// Held are the goals that may not get worse than in Best.
	Held []objective.Goal
	Best objective.Score
	// Progress goes from 0 to 1 in the course of a cooling.
	Progress float64
	// First marks the first round of a cooling.
	First bool
	// Work is about how much the whole cooling takes.
	Work float64
}

// Scope limits a search.
type Scope struct {
	// Skip is the number of leading goals that are only held, and Goals the number up to which to work; 0 is all.
	Skip, Goals int
	// Cooled is the share of a cooling that is left out, so that a good plan is polished and not melted.
	Cooled float64
}

// Search is one annealing.
type Search[P any] struct {
	Runner  *runner.Runner
	Scorer  *objective.Scorer
	Walkers []Walker[P]
	// Cooling is the most work that one cooling is worth, and Coolings the most of them for one goal.
	Cooling  float64
	Coolings int
	Scope
	Plan  P
	Score objective.Score
}

// A cooling has so many rounds. In its second half, all threads go on from the one that is ahead at every
// so many of them.
const rounds, roundsApart = 32, 4

// Run improves Plan and Score.
func (s *Search[P]) Run() {
	s.Goals = cmp.Or(s.Goals, len(s.Scorer.Goals))
	for i := s.Skip; i < s.Goals; i++ {
		g := s.Scorer.Goals[i]
		from := s.Runner.Spent()
		until := from + (1-from)*s.shareOf(i)
		work := (until - from) * s.Runner.Work()
		coolings := max(1, min(s.Coolings, int(work/s.Cooling)))
		for c := range coolings {
			stage := Stage{Goal: g, Held: s.Scorer.Goals[:i], Work: min(s.Cooling, work/float64(coolings))}
			if coolings < s.Coolings {
				stage.Work = work / float64(coolings)
			}
			s.cool(&stage, from+(until-from)*float64(c+1)/float64(coolings))
		}
	}
}

// shareOf is how much of what is left goes to a goal.
func (s *Search[P]) shareOf(index int) float64 {
	open := func(g objective.Goal) bool { return !s.Scorer.Reached(&s.Score, g) }
	later := s.Scorer.Goals[index+1 : s.Goals]
	switch {
	case !slices.ContainsFunc(later, open):
		return 1
	case index >= s.Scorer.Asked:
		return 0.5
	case !slices.ContainsFunc(later[:min(len(later), max(0, s.Scorer.Asked-index-1))], open):
		return 0.93
	}
	return 0.7
}

func (s *Search[P]) cool(stage *Stage, until float64) {
	from := s.Runner.Spent()
	type result struct {
		plan   P
		score  objective.Score
		gained bool
	}
	results := make([]result, len(s.Walkers))
	heldGain := false
	for round := 0; round < rounds && !s.Scorer.Reached(&s.Score, stage.Goal) && s.Runner.Spent() < until; round++ {
		stage.Best, stage.Progress = s.Score, s.Cooled+(1-s.Cooled)*float64(round)/(rounds-1)
		stage.First = round == 0
		if stage.First || heldGain {
			s.Runner.Each(func(th *runner.Thread) { s.Walkers[th.Index].Start(s.Plan, stage) })
		} else if round >= rounds/2 && round%roundsApart == 0 {
			s.followLeader(stage)
		}
		clear(results)
		s.Runner.Round(from+(until-from)*float64(round+1)/rounds, stage.Work/rounds, func(th *runner.Thread) {
			r := &results[th.Index]
			r.plan, r.score, r.gained = s.Walkers[th.Index].Walk(stage)
		})
		for _, r := range results {
			if r.gained && s.Scorer.Better(&r.score, &s.Score) {
				s.Plan, s.Score = r.plan, r.score
				s.Runner.Budget.Improved(s.Scorer.Values(&s.Score))
			}
		}
		// A gain in a held goal leaves the other threads' plans behind.
		heldGain = slices.ContainsFunc(stage.Held, func(g objective.Goal) bool { return s.Score[g] < stage.Best[g]-objective.Tolerance })
	}
}

func (s *Search[P]) followLeader(stage *Stage) {
	if len(s.Walkers) == 1 {
		return
	}
	type position struct {
		thread int
		plan   P
		cost   float64
	}
	positions := make([]position, len(s.Walkers))
	for i, w := range s.Walkers {
		positions[i].thread = i
		positions[i].plan, positions[i].cost = w.Current()
	}
	leader := slices.MinFunc(positions, func(a, b position) int { return cmp.Compare(a.cost, b.cost) })
	s.Runner.Each(func(th *runner.Thread) {
		if th.Index != leader.thread {
			s.Walkers[th.Index].Start(leader.plan, stage)
		}
	})
}
