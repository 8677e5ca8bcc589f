// Package memetic breeds plans by path relinking and improves each with a local search (Peng, Lü and Cheng).
// Survivors must keep a distance that shrinks to nothing as the budget runs out (Constantino and Segura),
// so the search explores first and converges on time.
package memetic

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

const (
	// generations is about how many walks the budget holds for each member.
	generations = 15
	// breadth scales the population with the root of the steps for each operation.
	breadth = 0.1
	largest = 30
	// spacing is the distance that survivors keep at first, as a share of that between the founders.
	spacing = 0.4
)

// Walker is a local search that can pause between rounds.
type Walker interface {
	Begin(from Seed)
	// Walk goes on until the round is over, or until the walk is, which it reports.
	Walk() bool
	// Best is the best plan of this walk, and its cost.
	Best() (jobshop.Plan, float64)
}

// Seed is where a walk starts, and about how much work it should take.
type Seed struct {
	// Order is topological.
	Order, Choice []int32
	Work          float64
	// Random marks an seed that holds nothing worth keeping.
	Random bool
}

type search struct {
	shop    *jobshop.Shop
	members []*member
	size    int
	// work is that of one walk, and distance the mean between the founders.
	work, distance float64
	start          jobshop.Plan
	threads        int
}

type worker struct {
	walker  Walker
	walking bool
	walks   int
	born    []*member
	latest  jobshop.Plan
}

// Run improves the best plan for the rest of the budget.
// One step of the walkers takes about stepWork.
func Run(t *jobshop.Search, stepWork float64, newWalker func(*jobshop.Shop, *runner.Thread) Walker) {
	work := t.Work() * (1 - t.Spent()) * float64(len(t.Threads))
	s := &search{shop: t.Shop, start: t.Best(), threads: len(t.Threads)}
	s.size = int(max(1, min(largest, breadth*math.Sqrt(max(0, work)/stepWork/float64(t.Shop.Ops)))))
	s.work = work / float64(max(s.size, s.threads)*generations)
	workers, from := make([]worker, len(t.Threads)), t.Spent()
	for t.Round(1, func(th *runner.Thread) {
		w := &workers[th.Index]
		if w.walker == nil {
			w.walker = newWalker(t.Shop, th)
		}
		s.breed(w, th)
	}) {
		var born []*member
		for i := range workers {
			w := &workers[i]
			for _, m := range w.born {
				t.Offer(m.plan)
			}
			t.Offer(w.latest)
			born, w.born = append(born, w.born...), nil
		}
		s.admit(born, (1-t.Spent())/(1-from))
	}
}

func (s *search) breed(w *worker, th *runner.Thread) {
	for going := true; going; {
		if !w.walking {
			w.walker.Begin(s.seed(w, th))
			w.walks++
		}
		w.walking = !w.walker.Walk()
		plan, cost := w.walker.Best()
		w.latest = plan
		if w.walking {
			return
		}
		w.born = append(w.born, newMember(s.shop, plan, cost))
		going = th.Tick(5000 + 200*s.shop.Ops)
	}
}

func (s *search) seed(w *worker, th *runner.Thread) Seed {
	switch {
	case w.walks == 0 && (th.Index == 0 || s.size <= 2):
		return Seed{Order: s.shop.Order(s.start), Choice: s.start.Choice, Work: s.work}
	case s.size <= 2:
		// The budget is too short for a population: every thread goes on from the best plan.
		best := w.latest
		if len(s.members) > 0 && len(w.born) == 0 {
			best = s.members[0].plan
		}
		return Seed{Order: s.shop.Order(best), Choice: best.Choice, Work: s.work}
	case len(s.members) < 2 || w.walks*s.threads < s.size:
		return s.random(th)
	}
	a := th.Below(len(s.members))
	b := (a + 1 + th.Below(len(s.members)-1)) % len(s.members)
	if distance(s.members[a], s.members[b]) < 4 {
		return s.random(th)
	}
	return s.relink(s.members[a], s.members[b], th)
}
