package bound

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/pq"
)

// preemptive is the value of Jackson's preemptive schedule on one machine as fast as all units
// together: the most, over all subsets, of the earliest head, the work and the shortest tail.
func (p *pool) preemptive() int {
	jobs := slices.Clone(p.jobs)
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(a.head, b.head) })
	best, now := never, never
	var waiting pq.Queue
	runUntil := func(limit int) {
		for len(waiting) > 0 && now < limit {
			it := &jobs[waiting[0].ID]
			run := min(it.work, limit-now)
			now += run
			it.work -= run
			if it.work == 0 {
				best = max(best, p.at(now)+it.tail)
				waiting.Pop()
			}
		}
		now = limit
	}
	for i, it := range jobs {
		runUntil(p.clock(it.head))
		waiting.Push(pq.Item{Key: -float64(it.tail), ID: int32(i)})
	}
	runUntil(-never)
	return best
}

// whole returns a copy of the jobs that each take one unit without a break.
func (p *pool) whole() []job {
	return slices.DeleteFunc(slices.Clone(p.jobs), func(it job) bool { return it.preemptable })
}

// parallel is the bound of Carlier (1987): each of m units waits for one of the m earliest
// heads and is followed by one of the m shortest tails. It is taken over the jobs with the
// latest heads, and over those with the longest tails.
func (p *pool) parallel() int {
	if p.units == 1 {
		return never
	}
	jobs := p.whole()
	best := sweep(jobs, p.units)
	for i := range jobs {
		jobs[i].head, jobs[i].tail = jobs[i].tail, jobs[i].head
	}
	return max(best, sweep(jobs, p.units))
}

func sweep(jobs []job, units int) int {
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(b.head, a.head) })
	best, sum := never, 0
	var shortest pq.Queue
	for i, it := range jobs {
		sum += it.head + it.work + it.tail
		shortest.Push(pq.Item{Key: -float64(it.tail), ID: int32(i)})
		if i >= units {
			sum -= jobs[i-units].head + jobs[shortest.Pop().ID].tail
		}
		if i+1 >= units {
			best = max(best, ceilDiv(sum, units))
		}
	}
	return best
}

// rounds uses that of the k×m+1 longest jobs, k+1 share one of the m units.
func (p *pool) rounds() int {
	jobs := p.whole()
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(b.work, a.work) })
	before := make([]int, len(jobs)+1)
	best, head, tail := never, -never, -never
	for i, it := range jobs {
		before[i+1], head, tail = before[i]+it.work, min(head, it.head), min(tail, it.tail)
		best = max(best, p.open.Add(head, before[i+1]-before[i-i/p.units])+tail)
	}
	return best
}
