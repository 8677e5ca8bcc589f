package bound

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/pq"
)

// preemptive is the value of Jackson's preemptive schedule on one machine as fast as all units
// together: the most, over all subsets, of the earliest head, the work and the shortest tail.
func (p *pool) preemptive() int {
	items := slices.Clone(p.items)
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.head, b.head) })
	best, now := never, never
	var waiting pq.Queue
	runUntil := func(limit int) {
		for len(waiting) > 0 && now < limit {
			it := &items[waiting[0].ID]
			run := min(it.work, limit-now)
			now += run
			if it.work -= run; it.work == 0 {
				best = max(best, p.at(now)+it.tail)
				waiting.Pop()
			}
		}
		now = limit
	}
	for i, it := range items {
		runUntil(p.clock(it.head))
		waiting.Push(pq.Item{Key: -float64(it.tail), ID: int32(i)})
	}
	runUntil(-never)
	return best
}

// whole returns a copy of the items that each take one unit without a break.
func (p *pool) whole() []item {
	return slices.DeleteFunc(slices.Clone(p.items), func(it item) bool { return it.fluid })
}

// parallel is the bound of Carlier (1987): each of m units waits for one of the m earliest
// heads and is followed by one of the m shortest tails. It is taken over the items with the
// latest heads, and over those with the longest tails.
func (p *pool) parallel() int {
	if p.units == 1 {
		return never
	}
	items := p.whole()
	best := sweep(items, p.units)
	for i := range items {
		items[i].head, items[i].tail = items[i].tail, items[i].head
	}
	return max(best, sweep(items, p.units))
}

func sweep(items []item, units int) int {
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(b.head, a.head) })
	best, sum := never, 0
	var shortest pq.Queue
	for i, it := range items {
		sum += it.head + it.work + it.tail
		shortest.Push(pq.Item{Key: -float64(it.tail), ID: int32(i)})
		if i >= units {
			sum -= items[i-units].head + items[shortest.Pop().ID].tail
		}
		if i+1 >= units {
			best = max(best, ceilDiv(sum, units))
		}
	}
	return best
}

// rounds uses that of the k×m+1 longest items, k+1 share one of the m units.
func (p *pool) rounds() int {
	items := p.whole()
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.work, a.work) })
	before := make([]int, len(items)+1)
	best, head, tail := never, -never, -never
	for i, it := range items {
		before[i+1], head, tail = before[i]+it.work, min(head, it.head), min(tail, it.tail)
		best = max(best, p.open.Add(head, before[i+1]-before[i-i/p.units])+tail)
	}
	return best
}
