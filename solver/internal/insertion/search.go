package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// search takes the goals in turn, and anneals for each while the earlier ones are held at their best.
type search struct {
	*runner.Runner
	best    *Plan
	score   Score
	walkers []*walker
	// goal is the index of the goal in hand.
	goal int
	// heat is the share of the full temperature that coolings start from.
	heat     float64
	onlyPins bool
	// holdsSteady makes any change within Steady dear.
	holdsSteady bool
}

// Improve searches from a plan, and leaves the best that it finds in it. A heat below 1 polishes a plan and does not melt it.
func (p *Plan) Improve(b *budget.Budget, heat float64) {
	(&search{Runner: runner.New(b), best: p, score: p.Score(), heat: heat}).run(b)
}

// ImproveBeyondSteady is Improve, but all but leaves the work within Steady alone.
func (p *Plan) ImproveBeyondSteady(b *budget.Budget) {
	(&search{Runner: runner.New(b), best: p, score: p.Score(), heat: 1, holdsSteady: true}).run(b)
}

// KeepPins searches only until every pin is kept.
func (p *Plan) KeepPins(b *budget.Budget) {
	(&search{Runner: runner.New(b), best: p, score: p.Score(), heat: 1, onlyPins: true}).run(b)
}

func (s *search) run(b *budget.Budget) {
	p := s.best
	if b.Spent(0) >= 1 || len(s.open(p.Firm)) == 0 {
		return
	}
	related := newRelations(p.Plant)
	for _, th := range s.Threads {
		w := &walker{Plan: p.Twin(), best: p.Twin(), relations: related, Thread: th, mix: newMix(p)}
		w.Patience, w.LookBack = searchPatience, searchLookBack
		s.walkers = append(s.walkers, w)
	}
	for s.goal = p.Firm; s.goal < len(p.Goals) && s.Spent() < 1; s.goal++ {
		if !s.reached(&s.score) {
			s.work(s.Spent() + (1-s.Spent())*s.share())
		}
	}
}

// Solved reports that no plan can be better.
func (p *Plan) Solved() bool {
	s := search{best: p, score: p.Score()}
	return len(s.open(p.Firm)) == 0
}

// open lists the goals from an index on that the best plan has not reached.
func (s *search) open(from int) (goals []int) {
	in := s.goal
	for s.goal = from; s.goal < len(s.best.Goals); s.goal++ {
		if !s.reached(&s.score) {
			goals = append(goals, s.goal)
		}
	}
	s.goal = in
	return goals
}

// reached reports that the goal in hand is at its bound. The first objective's turn is also that of all that comes before it.
func (s *search) reached(score *Score) bool {
	if s.onlyPins {
		return s.best.Reached(score, objective.PinsMissed)
	}
	goals := s.best.Goals[s.goal : s.goal+1]
	if s.goal == s.best.Firm {
		goals = s.best.Goals[:s.goal+1]
	}
	return !slices.ContainsFunc(goals, func(g objective.Goal) bool { return !s.best.Reached(score, g) })
}

// share is how much of what is left goes to the goal in hand.
func (s *search) share() float64 {
	asked := func(index int) bool {
		g := s.best.Goals[index]
		return g == unsteady || g == atRisk || slices.ContainsFunc(s.best.Objectives, func(o model.Objective) bool { return objective.GoalOf(o) == g })
	}
	switch later := s.open(s.goal + 1); {
	case len(later) == 0:
		return 1
	case s.best.Mends():
		return mendingShare
	case !asked(s.goal) && s.goal > s.best.Firm:
		return 0.5
	case !slices.ContainsFunc(later, asked):
		return 0.9
	}
	return 0.75
}

// work anneals for the goal in hand until a share of the budget is gone. A small plan gets several coolings, and
// no more once some in a row have gained nothing.
func (s *search) work(until float64) {
	nodes := float64(len(s.best.list) - s.best.opening + 4)
	worth := coolingWork * nodes * nodes
	sweeps, patience := s.maySweep(), mostFruitless
	if s.goal == s.best.Firm {
		patience = max(patience, int(leastFruitlessWork/worth))
	}
	for fruitless := 0; s.Spent() < until && !s.reached(&s.score) && fruitless < patience; {
		before := s.score
		left := (until - s.Spent()) * s.Work()
		end := until
		if left > 1.5*worth {
			end = s.Spent() + worth/s.Work()
		}
		if sweeps {
			sweeps = s.sweep(s.Spent() + (end-s.Spent())*sweepShare)
			if sweeps {
				s.cool(end, polishingHeat*s.heat)
			}
		}
		s.cool(end, s.heat)
		if fruitless++; s.best.Better(&s.score, &before) {
			fruitless = 0
		}
	}
}

// start has every walker go on from the best plan.
func (s *search) start() {
	s.Each(func(th *runner.Thread) {
		w := s.walkers[th.Index]
		w.CopyFrom(s.best)
		if w.aim(s.goal, &s.score); s.holdsSteady {
			w.guide.prices[unsteady] = dearHeld * w.scale
		}
		w.bestScore, w.gained = s.score, false
		w.Yielding = s.score[spoiled] > objective.Tolerance || slices.ContainsFunc(w.slid, func(start int) bool { return start > 0 })
		w.splitShare = splitSeldom
		if g := w.Goals[s.goal]; g.OverOrders() {
			w.splitShare = splitOften
			w.dropHolds(g)
		}
		w.offered, w.sweeping = w.urgency, false
		w.first = w.firstFree()
	})
}

// firstFree is the first position that moves may change.
func (p *Plan) firstFree() int {
	if p.Yielding {
		return p.opening
	}
	return p.frozenEnd()
}

// dropHolds lets all work start as early as it can, unless that costs something.
func (w *walker) dropHolds(goal objective.Goal) {
	if goal == objective.Earliness || w.book(noLimit) != fits {
		return
	}
	cost := w.tallies[len(w.list)]
	for _, id := range w.list[w.frozenEnd():] {
		if w.Slots.Items[id].Hold > 0 && w.Node(id).Kind == pegging.Task {
			slot, _ := w.Slots.Edit(id)
			slot.Hold = 0
			w.touch(w.place[id])
		}
	}
	w.Greedy = false
	if w.book(noLimit) == fits && w.compare(&w.tallies[len(w.list)].Score, &cost.Score, slices.Index(w.Goals, goal)+1) <= 0 {
		w.commit()
	} else {
		w.rollback()
	}
}

// cool anneals the whole plan. In its second half, all threads go on now and then from the one that is ahead.
func (s *search) cool(until, heat float64) {
	if s.Spent() >= until || s.reached(&s.score) {
		return
	}
	s.start()
	// Each round books the whole list once more.
	const fewestRounds, mostRounds, roundWork = 24, 72, 50 * rebookWork
	from := s.Spent()
	rounds := max(fewestRounds, min(mostRounds, int((until-from)*s.Work())/(roundWork*(1+len(s.best.list)))))
	first, last := heat*hot*s.best.scale, min(heat*hot, cold)*s.best.scale
	for round := 0; round < rounds && !s.reached(&s.score); round++ {
		if round >= rounds/2 && round%(rounds/6) == 0 {
			s.followLeader()
		}
		if round == rounds-1 {
			last /= 10
		}
		s.stressLateOrders(round == rounds-1)
		s.Round(from+(until-from)*float64(round+1)/float64(rounds), s.Work(), func(th *runner.Thread) {
			w := s.walkers[th.Index]
			w.first = w.firstFree()
			w.open()
			w.noteGain()
			w.anneal(first, last, from, until, s.reached)
		})
		s.collect()
	}
}

// stressLateOrders makes each order that is still late count for more, where few are (the breakout method of Morris, 1993).
// Saving one often means making others late for a while. The last round goes by the true weights.
func (s *search) stressLateOrders(last bool) {
	const few = 3
	p := s.best
	if p.Goals[s.goal] != objective.LateOrders || s.score[objective.LateOrders] > max(few, fewLate*float64(len(p.Orders)))*p.weight {
		return
	}
	stress, before := make([]float64, len(p.Orders)), s.walkers[0].guide.stress
	for order := 0; order < len(stress) && !last; order++ {
		if before != nil {
			stress[order] = before[order] * stressKept
		}
		for _, w := range s.walkers {
			if w.isLate(order) {
				stress[order] += stressStep / float64(len(s.walkers))
			}
		}
	}
	for _, w := range s.walkers {
		w.guide.stress = stress
		w.undoTo(0)
	}
}

func (p *Plan) isLate(order int) bool {
	return slices.ContainsFunc(p.LinesOf[order], func(line int) bool { return p.Node(line).Complete && p.Slots.Items[line].End > p.Lines[line].Due })
}

// collect takes the best of what the walkers have found.
func (s *search) collect() {
	for _, w := range s.walkers {
		if w.gained && s.best.Better(&w.bestScore, &s.score) {
			s.best.CopyFrom(w.best)
			s.score = w.bestScore
			s.Budget.Improved(s.best.Values(&s.score))
		}
	}
	for _, w := range s.walkers {
		w.bestScore, w.gained = s.score, false
	}
}

func (s *search) followLeader() {
	leader := slices.MinFunc(s.walkers, func(a, b *walker) int {
		switch {
		case a.current < b.current:
			return -1
		case a.current > b.current:
			return 1
		}
		return 0
	})
	s.Each(func(th *runner.Thread) {
		if w := s.walkers[th.Index]; w != leader {
			w.CopyFrom(leader.Plan)
			w.current = leader.current
		}
	})
}
