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
	first.guide = guide{goal: setupTime}
	first.restart(s.draft)
	s.best = first.tallies[len(s.draft.Sequence)].score
	s.floor = score{maxLateness: math.Inf(-1), maxWeightedLateness: math.Inf(-1)}
	for objective, bound := range bounds {
		s.floor[goalOf[objective]] = bound
	}
	left := 1.0
	for i := range s.goals {
		share := firstShare
		if i == len(s.goals)-1 {
			share = 1
		}
		part := b.Share(share)
		if b.Iterations > 0 {
			part = b.Share(share * left)
		}
		left -= share * left * s.pursue(i, part)
	}
	return s.draft
}

// firstShare is how much of what is left goes to a goal when others follow.
const firstShare = 0.75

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

var (
	rounds   = int(knob("rounds", 8))
	hotRate  = knob("hot", 0.07)
	coldRate = knob("cold", 0.005)
)

// pursue works on one goal, and returns the share of the budget that it used.
func (s *search) pursue(index int, b *budget.Budget) float64 {
	g := s.goals[index]
	size := len(s.problem.Tasks)
	// A small problem has been searched through long before the time is up.
	enough := 20_000 + 1000*size*size
	chains := make([]chain, len(s.walkers))
	for i, w := range s.walkers {
		w.held, w.best, w.bestDraft = s.goals[:index], s.best, s.draft
		w.guide = guide{goal: g, best: s.best[g], scale: s.scale, blur: 1}
		chains[i] = chain{walker: w, search: s, budget: b, enough: enough, temperature: s.scale / 50}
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

var sharpen = knob("sharpen", 0.5)
var merge = knob("merge", 0.5)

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
		w.guide.blur *= sharpen
		w.retarget(true)
	})
	if float64(round) > merge*float64(rounds) {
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

// chain is a walker's course through one goal. Its temperature is steered so that a falling share
// of the worse moves is taken, which needs no knowledge of the guide's units.
type chain struct {
	*walker
	search      *search
	budget      *budget.Budget
	enough      int
	iterations  int
	position    int
	temperature float64
}

func (c *chain) progress() float64 {
	return max(c.budget.Spent(c.iterations), float64(c.iterations)/float64(c.enough))
}

func (c *chain) run(until float64, solved <-chan struct{}) {
	for progress := c.progress(); progress < until && !c.search.reached(&c.best, c.guide.goal); progress = c.progress() {
		select {
		case <-solved:
			return
		default:
		}
		rate := hotRate * math.Pow(coldRate/hotRate, progress)
		const tasksBetweenLooks = 500
		for look, tries := c.work+tasksBetweenLooks, 0; c.work < look && tries < 32; tries++ {
			c.step(rate)
		}
	}
}

func (c *chain) step(rate float64) {
	c.iterations++
	// Sweeping forwards lets one move reuse the blocks that were placed for the last.
	count := len(c.draft.Sequence)
	if c.position += c.random.IntN(2 + count/100); c.position >= count {
		c.position = 0
	}
	if !c.propose(c.position) {
		return
	}
	const gain = 0.02
	switch c.try(c.temperature * c.random.ExpFloat64()) {
	case refused:
		c.temperature = min(c.temperature*(1+gain*rate/(1-rate)), 1e6*c.guide.scale)
		return
	case conceded:
		c.temperature *= 1 - gain
	case gained:
	default:
		return
	}
	if now := &c.tallies[len(c.draft.Sequence)].score; c.better(now, &c.best) {
		c.best, c.bestDraft = *now, c.draft.Clone()
		c.search.report(&c.best)
		c.retarget(false)
	}
}

// retarget aims the guide at the best value. A draft that a better one has left behind on an
// earlier goal is given up.
func (w *walker) retarget(changed bool) {
	g := w.guide.goal
	changed = changed || w.guide.best != w.best[g] && (g == makespan || g == maxLateness || g == maxWeightedLateness)
	w.guide.best = w.best[g]
	if w.breaksHeld(&w.tallies[len(w.draft.Sequence)].score) || changed && !w.reprice() {
		w.restart(w.bestDraft)
	}
}

func (w *walker) current() float64 { return w.cost(&w.tallies[len(w.draft.Sequence)]) }
