package flow

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/flat"
)

// decoder turns an order of jobs into a plan.
type decoder struct {
	*Line
	backwards bool
	// queue holds each job below the time at which it is ready for the next stage, so that it sorts as a number.
	queue []int64
	free  []int32
	// sorted holds the free times of a stage of like machines, in order.
	sorted      []int32
	end, choice []int32
}

func newDecoder(l *Line, backwards bool) *decoder {
	if backwards {
		l = l.reversed()
	}
	s := l.shop
	return &decoder{
		Line: l, backwards: backwards, queue: make([]int64, len(l.jobs)), free: make([]int32, len(s.Free)),
		sorted: make([]int32, len(s.Free)+1), end: make([]int32, s.Ops), choice: make([]int32, s.Ops),
	}
}

// decode works out the ends. Like machines are told apart only if choices are wanted.
func (d *decoder) decode(jobs []int32, choices bool) {
	copy(d.free, d.shop.Free)
	for i, j := range jobs {
		d.queue[i] = int64(j)
	}
	for i := range d.stages {
		if i > 0 {
			sortQueue(d.queue)
		}
		if st := &d.stages[i]; st.alike && !choices {
			d.passAlike(st)
		} else {
			d.pass(st)
		}
	}
}

func (d *decoder) pass(st *stage) {
	for i, entry := range d.queue {
		job := int32(entry)
		at := st.visits[job]
		if at.op == none {
			continue
		}
		ready := max(int32(entry>>32), at.date)
		k := flat.Soonest(d.shop.Choices[at.op], d.free, ready)
		if st.alike {
			k = flat.Soonest(d.shop.Choices[at.op], d.free, 0)
		}
		c := d.shop.Choices[at.op][k]
		end := max(ready, d.free[c.Machine]) + c.Time
		d.free[c.Machine], d.end[at.op], d.choice[at.op] = end, end, k
		d.queue[i] = int64(end+at.lag)<<32 | int64(job)
	}
}

// passAlike gives each job the machine that is free first, without a branch that depends on the times.
func (d *decoder) passAlike(st *stage) {
	free := d.sorted[:len(st.machines)]
	for k, m := range st.machines {
		free[k] = d.free[m]
	}
	slices.Sort(free)
	queue, visits, ends := d.queue, st.visits, d.end
	for i, entry := range queue {
		job := int32(entry)
		at := &visits[job]
		end := max(int32(entry>>32), at.date, free[0]) + at.time
		ends[at.op] = end
		queue[i] = int64(end+at.lag)<<32 | int64(job)
		for k := 1; k < len(free); k++ {
			free[k-1], end = min(free[k], end), max(free[k], end)
		}
		free[len(free)-1] = end
	}
}

// sortQueue sorts by insertion, since jobs leave a stage nearly in the order in which they came,
// unless that proves slow.
func sortQueue(queue []int64) {
	if len(queue) < 4 {
		slices.Sort(queue)
		return
	}
	slices.Sort(queue[:3])
	// The last three stay in registers, where most entries find their place without a branch.
	a, b, c := queue[0], queue[1], queue[2]
	left := 16 * len(queue)
	for i := 3; i < len(queue) && left >= 0; i++ {
		entry := queue[i]
		c, entry = max(c, entry), min(c, entry)
		b, entry = max(b, entry), min(b, entry)
		a, entry = max(a, entry), min(a, entry)
		j := i - 3
		for ; j > 0 && queue[j-1] > entry; j-- {
			queue[j] = queue[j-1]
			left--
		}
		queue[j] = entry
		queue[i-2], queue[i-1], queue[i] = a, b, c
	}
	if left < 0 {
		slices.Sort(queue)
	}
}

// plan is the plan for an order of jobs, with time running forwards.
func (d *decoder) plan(jobs []int32) flat.Plan {
	d.decode(jobs, true)
	s, last := d.shop, slices.Max(d.end)
	p := s.NewPlan()
	copy(p.Choice, d.choice)
	for v, end := range d.end {
		p.Start[v] = end - s.Choices[v][p.Choice[v]].Time
		if d.backwards {
			p.Start[v] = last - end
		}
	}
	if d.backwards {
		return s.Timed(s.Order(p), p.Choice)
	}
	return p
}
