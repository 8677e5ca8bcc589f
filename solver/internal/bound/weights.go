package bound

import (
	"math"
	"slices"
	"sort"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// loads is the work of machines that differ in speed, hours or processing sets.
//
// Whatever price a minute of each machine is given, the tasks cost at least their cheapest
// modes, and the machines must have that much to sell: the dual of assigning tasks in fractions.
type loads struct {
	sellers []seller
	// offers lists the modes of each task.
	offers [][]offer
}

type seller struct {
	open       *timing.Calendar
	head, tail int
	price      float64
	sold       int
}

type offer struct{ seller, minutes int }

// weighedLoads is the best such bound of any group of machines that share work.
func (r *relaxation) weighedLoads() int {
	const maxEffort, maxRounds = 3_000_000, 300
	modes := 1
	for s, tasks := range r.ofStep {
		modes += len(tasks) * len(r.Steps[s].Modes)
	}
	best := never
	for _, set := range r.components(r.processingSets()) {
		if len(set.machines) > 1 && !r.alike(set) {
			best = max(best, r.loadsOf(set).bound(min(maxRounds, maxEffort/modes)))
		}
	}
	return best
}

// alike reports whether all machines do all the steps at one speed and in the same hours.
func (r *relaxation) alike(set *machineSet) bool {
	for _, s := range set.steps {
		modes := r.Steps[s].Modes
		first := &modes[0]
		if len(modes) != len(set.machines) || slices.ContainsFunc(modes, func(m model.Mode) bool {
			return m.Fixed != first.Fixed || m.PerUnit != first.PerUnit
		}) {
			return false
		}
	}
	return !slices.ContainsFunc(set.machines, func(m int) bool {
		return !slices.Equal(r.machines[m].closed, r.machines[set.machines[0]].closed)
	})
}

func (r *relaxation) loadsOf(set *machineSet) *loads {
	l := &loads{}
	for _, m := range set.machines {
		l.sellers = append(l.sellers, seller{open: timing.New(r.machines[m].closed), head: -never, tail: -never, price: 1})
	}
	for _, s := range set.steps {
		modes := r.Steps[s].Modes
		for _, i := range r.ofStep[s] {
			t := &r.tasks[i]
			if t.tail == never || !r.certain(i) {
				continue
			}
			offers := make([]offer, len(modes))
			for k := range modes {
				at, _ := slices.BinarySearch(set.machines, modes[k].Machine)
				offers[k] = offer{at, r.load(i, &modes[k])}
				l.sellers[at].head, l.sellers[at].tail = min(l.sellers[at].head, t.start), min(l.sellers[at].tail, t.tail)
			}
			l.offers = append(l.offers, offers)
		}
	}
	return l
}

// bound raises the prices of overloaded machines, by ever smaller steps.
func (l *loads) bound(rounds int) int {
	const firstStep, slowing = 0.4, 0.1
	best := never
	for round := range rounds {
		cost, sold := l.buy()
		if sold == 0 {
			break
		}
		finish := l.finish(cost)
		best = max(best, finish)
		step := firstStep / (1 + slowing*float64(round))
		for i := range l.sellers {
			s := &l.sellers[i]
			excess := float64((s.sold-s.capacity(finish))*len(l.sellers)) / float64(sold)
			s.price *= math.Exp(step * max(-1, min(1, excess)))
		}
	}
	return best
}

// buy gives each task its cheapest mode.
func (l *loads) buy() (cost float64, sold int) {
	for i := range l.sellers {
		l.sellers[i].sold = 0
	}
	for _, offers := range l.offers {
		cheapest, least := offers[0], math.Inf(1)
		for _, o := range offers {
			if c := l.sellers[o.seller].price * float64(o.minutes); c < least {
				cheapest, least = o, c
			}
		}
		l.sellers[cheapest.seller].sold += cheapest.minutes
		cost, sold = cost+least, sold+cheapest.minutes
	}
	return cost, sold
}

// finish is the first finish by which the machines' minutes are worth the cost.
func (l *loads) finish(cost float64) int {
	const noise = 1e-9
	return sort.Search(math.MaxInt32, func(t int) bool {
		worth := 0.0
		for i := range l.sellers {
			worth += l.sellers[i].price * float64(l.sellers[i].capacity(t-model.Forever))
		}
		return worth >= cost*(1-noise)
	}) - model.Forever
}

func (s *seller) capacity(finish int) int {
	if finish-s.tail <= s.head {
		return 0
	}
	return s.open.Between(s.head, finish-s.tail)
}
