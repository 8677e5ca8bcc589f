// Package listing anneals a list of the operations, in which each takes the first gap that all its machines,
// tools and people have (the serial schedule generation of project scheduling). Where operations need several
// at once, that mends what a move upsets. For a makespan, passes go forwards and backwards in turn, each
// packing what the last left loose (Valls, Ballestín and Quintanilla).
package listing

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// These were measured on open shops, and on job shops that are short of operators or tools.
const (
	// enough is the most work of one cooling, for the square of the operations.
	enough = 300_000
	// Temperatures are in units of the cost.
	hot, cold = 0.1, 0.015
	// longestDelay, in the same units, is the most that dispatch lets a resource wait.
	longestDelay = 0.4
	// A move makes up to mostShifts. What counts as long is the longest of up to mostDraws operations.
	mostShifts, mostDraws = 2, 6
)

// walker is one thread's search. Its plans are in the direction of the pass that made them.
type walker struct {
	shop  *jobshop.Shop
	exact *schedule.Shop
	cost  *jobshop.Cost
	// needs has what each choice of each operation takes, the machine last.
	needs      [][][]schedule.Need
	profiles   []profile
	reversible bool

	now, next, best jobshop.Plan
	backwards       bool
	// length is the makespan of now, guide its cost and value the objective of best.
	length       int32
	guide, value float64
	gained       bool
	// lists has the operations of now by start and, if it is reversible, by end from the last.
	lists             [2][]int32
	list, short, ends []int32
	// free and starts are scratch for dispatch.
	free, starts []int32
	work         int
}

// Run improves a search's best plan, and keeps to the resources that the relaxed shop leaves out.
func Run(search *jobshop.Search, exact *schedule.Shop, start jobshop.Plan) {
	s := search.Shop
	needs := exact.Needs()
	walkers := make([]*walker, len(search.Threads))
	search.Each(func(th *runner.Thread) { walkers[th.Index] = newWalker(s, exact, needs, start) })
	coolings := max(1, float64(int(search.Work()/(enough*float64(s.Ops*s.Ops)))))
	for going := true; going; {
		for _, w := range walkers {
			if w.gained {
				search.Offer(w.best)
				w.gained = false
			}
		}
		going = search.Round(1, func(th *runner.Thread) {
			share := th.Spent() * coolings
			walkers[th.Index].walk(th, share-float64(int(share)))
		})
	}
}

func newWalker(s *jobshop.Shop, exact *schedule.Shop, needs [][][]schedule.Need, start jobshop.Plan) *walker {
	w := &walker{
		shop: s, exact: exact, cost: jobshop.NewCost(s, s.Objective()), needs: needs, profiles: make([]profile, len(exact.Sequences)),
		now: s.NewPlan(), next: s.NewPlan(), ends: make([]int32, s.Ops), list: s.Order(start), value: jobshop.Limit * jobshop.Limit,
	}
	w.free, w.starts = make([]int32, len(exact.Sequences)), make([]int32, s.Ops)
	w.reversible = s.Objective() == model.Makespan && slices.Max(s.Release) == 0 && len(exact.Ops) == exact.Movable
	copy(w.now.Choice, start.Choice)
	w.keep(w.pass(false, 3*jobshop.Limit), false)
	return w
}

func (w *walker) walk(th *runner.Thread, share float64) {
	temperature := w.cost.Unit * runner.Cooled(hot, cold, share)
	for going := true; going; going = th.Tick(w.work) {
		w.work = 100
		turn := w.reversible && th.Below(2) == 0
		w.list = append(w.list[:0], w.lists[0]...)
		if turn {
			copy(w.list, w.lists[1])
		}
		backwards, allowed := w.backwards != turn, th.Allowance(temperature)
		long := w.list
		if th.Below(2) == 0 {
			long = w.postponeShort(th, backwards)
		}
		for range 1 + th.Below(mostShifts) {
			w.shift(th, long, backwards)
		}
		if len(w.list) <= mostDispatched && th.Below(2) == 0 {
			w.dispatch(int32(longestDelay*w.cost.Unit*th.Float()*th.Float()), backwards)
		}
		limit := int32(3 * jobshop.Limit)
		if w.shop.Objective() == model.Makespan {
			limit = w.length + int32(allowed)
		}
		length := w.pass(backwards, limit)
		if length <= limit && (w.reversible || w.guideOf() <= w.guide+allowed) {
			w.keep(length, backwards)
		}
	}
}

func (w *walker) guideOf() float64 {
	_, guide := w.cost.Of(w.ends)
	return guide
}

func (w *walker) arcs(v int32, backwards bool) []jobshop.Arc {
	if backwards {
		return w.shop.Out[v]
	}
	return w.shop.In[v]
}

// postponeShort sends the operations that are shorter than some one, and that nothing follows, to the end of
// the list. They fill the gaps that the long ones leave, which it returns.
func (w *walker) postponeShort(th *runner.Thread, backwards bool) (long []int32) {
	time := func(v int32) int32 { return w.shop.Choices[v][w.now.Choice[v]].Time }
	least := int32(0)
	for range 1 + th.Below(mostDraws) {
		least = max(least, time(w.list[th.Below(len(w.list))]))
	}
	long, w.short = w.list[:0], w.short[:0]
	for _, v := range w.list {
		if time(v) < least && len(w.arcs(v, !backwards)) == 0 {
			w.short = append(w.short, v)
		} else {
			long = append(long, v)
		}
	}
	if th.Below(2) == 0 {
		w.short = sorted(w.short[:0], w.short, func(v int32) int32 { return -time(v) })
	}
	copy(w.list[len(long):], w.short)
	return long
}

// shift moves an operation in a list, as far as those that it follows or leads allow.
func (w *walker) shift(th *runner.Thread, list []int32, backwards bool) {
	at, step := th.Below(len(list)), 2*th.Below(2)-1
	v := list[at]
	bounds := w.arcs(v, backwards == (step < 0))
	for far := th.Below(1 + len(list)>>th.Below(3)); far >= 0 && at+step >= 0 && at+step < len(list); far-- {
		if other := list[at+step]; slices.ContainsFunc(bounds, func(a jobshop.Arc) bool { return a.Op == other }) {
			break
		}
		list[at], at = list[at+step], at+step
	}
	list[at] = v
}

// pass schedules the list into next, and returns its makespan. It gives up once that passes a limit.
func (w *walker) pass(backwards bool, limit int32) (length int32) {
	for q := range w.profiles {
		w.profiles[q] = w.open(w.profiles[q][:0], &w.exact.Sequences[q])
	}
	for _, v := range w.list {
		ready := w.shop.Release[v]
		for _, a := range w.arcs(v, backwards) {
			ready = max(ready, w.ends[a.Op]+a.Lag)
		}
		choice, start := w.choose(v, ready)
		end := start + w.shop.Choices[v][choice].Time
		w.next.Choice[v], w.next.Start[v], w.ends[v], length = choice, start, end, max(length, end)
		if length > limit {
			break
		}
		for _, n := range w.needs[v][choice] {
			if until := start + w.minutes(v, choice, n); until > start {
				w.profiles[n.Sequence] = w.profiles[n.Sequence].take(start, until, n.Units)
			}
		}
	}
	return length
}

func (w *walker) open(p profile, q *schedule.Sequence) profile {
	p = append(p, level{})
	for _, free := range q.Opening() {
		if from := int32(w.shop.Clock.Clock(int(free))); from > p[len(p)-1].from {
			p = append(p, level{from, p[len(p)-1].free})
		}
		p[len(p)-1].free++
	}
	return p
}

func (w *walker) minutes(v, choice int32, n schedule.Need) int32 {
	time := w.shop.Choices[v][choice].Time
	if n.SetupOnly {
		return time - w.exact.Ops[v].Choices[choice].Minutes
	}
	return time
}

// choose finds the choice that ends first, and keeps the present one among equals.
func (w *walker) choose(v, ready int32) (choice, start int32) {
	const looks = 8
	choices := w.shop.Choices[v]
	k, best := w.now.Choice[v], int32(1<<31-1)
	for tried := 0; tried < len(choices); tried++ {
		if ready+choices[k].Time < best {
			at, waited := w.earliest(v, k, ready)
			if at+choices[k].Time < best {
				choice, start, best = k, at, at+choices[k].Time
			}
			// Of many machines, one that was free will do.
			if !waited && len(choices) > looks {
				break
			}
		}
		if k++; int(k) == len(choices) {
			k = 0
		}
	}
	return choice, start
}

// earliest also reports whether the operation has to wait for its machine.
func (w *walker) earliest(v, choice, start int32) (_ int32, waited bool) {
	needs := w.needs[v][choice]
	for i, agreed := 0, 0; agreed < len(needs); agreed++ {
		n := needs[i]
		w.work += 25 + len(w.profiles[n.Sequence])
		if at := w.profiles[n.Sequence].earliest(start, w.minutes(v, choice, n), n.Units); at > start {
			start, agreed, waited = at, 0, waited || i == len(needs)-1
		}
		if i++; i == len(needs) {
			i = 0
		}
	}
	return start, waited
}

// keep makes the last pass the present plan.
func (w *walker) keep(length int32, backwards bool) {
	w.now, w.next, w.length, w.backwards = w.next, w.now, length, backwards
	w.lists[0] = sorted(w.lists[0], w.list, func(v int32) int32 { return w.now.Start[v] + w.shop.Setup[v] })
	w.work += 40 * len(w.list)
	value := float64(length)
	if w.reversible {
		slices.Reverse(w.list)
		w.lists[1] = sorted(w.lists[1], w.list, func(v int32) int32 { return -w.ends[v] })
	} else {
		value, w.guide = w.cost.Of(w.ends)
	}
	if value >= w.value {
		return
	}
	w.value, w.gained = value, true
	w.best = jobshop.Plan{Choice: slices.Clone(w.now.Choice), Start: slices.Clone(w.now.Start)}
	for v := 0; backwards && v < len(w.ends); v++ {
		w.best.Start[v] = length - w.ends[v]
	}
}

// sorted copies a list that is nearly in the order of a key, and puts it in that order.
func sorted(to, list []int32, key func(int32) int32) []int32 {
	to = append(to[:0], list...)
	for i, v := range to {
		k := key(v)
		for ; i > 0 && key(to[i-1]) > k; i-- {
			to[i] = to[i-1]
		}
		to[i] = v
	}
	return to
}
