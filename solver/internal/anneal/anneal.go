// Package anneal improves a timetable by simulated annealing over its draft: the order in which
// blocks are placed, their machines, and the way that lines are cut into lots.
//
// It takes the goals in turn, and holds the earlier ones at their best while it works on the next.
package anneal

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// Bounds has, for some objectives, a value that cannot be beaten.
type Bounds map[model.Objective]float64

// Improve returns the best draft that it finds from a candidate.
func Improve(start *Candidate, bounds Bounds, b *budget.Budget) *timetable.Draft {
	l := start.Layout
	if len(start.Draft.Sequence) == 0 {
		return start.Draft
	}
	s := &search{judge: newJudge(l.Problem), draft: start.Draft, budget: b, scale: typicalMinutes(l, start.Draft)}
	for thread := range b.Threads {
		s.walkers = append(s.walkers, newWalker(s.judge, l, b.Rand(thread)))
	}
	first := s.walkers[0]
	first.guide = guide{goal: setupTime, weight: 1}
	first.restart(s.draft)
	s.best = first.tallies[len(s.draft.Sequence)].score
	s.floor = score{maxLateness: math.Inf(-1), maxWeightedLateness: math.Inf(-1)}
	for _, t := range l.Problem.Tasks {
		if t.Split == 0 && t.Keep != model.Fixed && !l.Problem.Lines[t.Line].ToStock {
			s.floor[taskCount]++
		}
	}
	for objective, bound := range bounds {
		s.floor[goalOf[objective]] = bound
	}
	left := 1.0
	for i := range s.goals {
		share := s.shareOf(i)
		part := b.Share(share)
		if b.Iterations > 0 {
			part = b.Share(share * left)
		}
		left -= share * left * s.pursue(i, part)
	}
	return s.draft
}

// shareOf is how much of what is left goes to a goal.
func (s *search) shareOf(index int) float64 {
	switch {
	case index == len(s.goals)-1:
		return 1
	case index == s.asked-1:
		return 0.93
	case index >= s.asked:
		return 0.5
	}
	return 0.75
}

type search struct {
	*judge
	budget  *budget.Budget
	walkers []*walker
	scale   float64
	floor   score
	best    score
	draft   *timetable.Draft

	reporting sync.Mutex
	reported  *score
}

func typicalMinutes(l *timetable.Layout, d *timetable.Draft) float64 {
	total := 0
	for _, b := range d.Sequence {
		total += l.Blocks[b].Minutes
	}
	return max(1, float64(total)/float64(len(d.Sequence)))
}

func typicalWeight(p *model.Problem) float64 {
	total := 0.0
	for _, o := range p.Orders {
		total += o.Weight
	}
	if total <= 0 {
		return 1
	}
	return total / float64(len(p.Orders))
}

// rounds is how often the threads meet while they work on a goal.
const rounds = 8

// pursue works on one goal, and returns the share of the budget that it used.
func (s *search) pursue(index int, b *budget.Budget) float64 {
	g := s.goals[index]
	size := len(s.problem.Tasks)
	// A small problem has been searched through long before the time is up.
	enough := 20_000 + 1000*size*size
	chains := make([]chain, len(s.walkers))
	for i, w := range s.walkers {
		w.held, w.best, w.bestDraft = s.goals[:index], s.best, s.draft
		w.guide = guide{goal: g, best: s.best[g], scale: s.scale, weight: typicalWeight(s.problem), blur: 1}
		chains[i] = chain{walker: w, search: s, budget: b, enough: enough}
	}
	solved := make(chan struct{})
	solve := sync.OnceFunc(func() { close(solved) })
	for round := 1; round <= rounds && !s.reached(&s.best, g) && chains[0].progress() < 1; round++ {
		s.prepare(round)
		s.together(func(i int, w *walker) {
			chains[i].run(float64(round)/float64(rounds), solved)
			// By iterations, no thread may depend on how fast another is.
			if b.Iterations == 0 && s.reached(&w.best, g) {
				solve()
			}
		})
		for _, w := range s.walkers {
			if s.better(&w.best, &s.best) {
				s.best, s.draft = w.best, w.bestDraft
			}
		}
	}
	return min(1, b.Spent(chains[0].iterations))
}

func (s *search) reached(best *score, g goal) bool { return best[g] <= s.floor[g]+noise }

func (s *search) together(work func(thread int, w *walker)) {
	var wg sync.WaitGroup
	for i, w := range s.walkers {
		wg.Go(func() { work(i, w) })
	}
	wg.Wait()
}

// prepare shares the best timetable and sharpens the guide. Late in the search, all threads go on
// from the one that is ahead.
func (s *search) prepare(round int) {
	if round == 1 {
		s.together(func(_ int, w *walker) { w.restart(s.draft) })
		return
	}
	s.together(func(_ int, w *walker) {
		w.best, w.bestDraft = s.best, s.draft
		w.guide.blur /= 2
		w.retarget(true)
	})
	if round > rounds/2 {
		ahead := slices.MinFunc(s.walkers, func(a, b *walker) int { return cmp.Compare(a.current(), b.current()) })
		s.together(func(_ int, w *walker) {
			if w != ahead {
				w.restart(ahead.draft)
			}
		})
	}
}

func (s *search) report(best *score) {
	s.reporting.Lock()
	defer s.reporting.Unlock()
	if s.reported == nil || s.better(best, s.reported) {
		s.reported = new(*best)
		s.budget.Improved(s.values(best))
	}
}
