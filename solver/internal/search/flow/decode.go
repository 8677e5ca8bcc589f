package flow

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

// decoder times some jobs stage by stage, given the order in which they enter.
type decoder struct {
	*Line
	backwards bool
	// wantsEnds asks for the ends on like machines too.
	wantsEnds bool
	// queue holds each job below the time at which it is ready for the next stage, so that it sorts as a number.
	queue  []int64
	sorted []int32
	// entries holds the queue's entries by job.
	entries     []int64
	end, choice []int32
}

// few is the most like machines whose times are kept in registers.
const few = 6

func newDecoder(l *Line, backwards bool) *decoder {
	if backwards {
		l = l.reversed()
	}
	s := l.shop
	return &decoder{
		Line: l, backwards: backwards, queue: make([]int64, len(l.jobs)), entries: make([]int64, len(l.jobs)),
		sorted: make([]int32, len(s.Free)+few),
		end:    make([]int32, s.Ops), choice: make([]int32, s.Ops),
	}
}

func (d *decoder) enter(jobs []int32) {
	d.queue = d.queue[:len(jobs)]
	for i, j := range jobs {
		d.queue[i] = int64(j)
	}
	if d.backwards {
		slices.Reverse(d.queue)
	}
}

// pass takes the jobs through the next stage, in their turns or else as they arrive, and writes when its
// machines are done. Like machines are not told apart: their times are in order.
func (d *decoder) pass(index int, turns, free []int32) {
	if len(turns) > 0 {
		d.arrange(turns[index*len(d.jobs):])
	} else if index > 0 {
		sortQueue(d.queue)
	}
	st := &d.stages[index]
	for _, m := range st.machines {
		free[m] = d.shop.Free[m]
		if d.backwards {
			free[m] = 0
		}
	}
	if !st.alike {
		d.passUnlike(st, free)
		return
	}
	sorted := d.sorted[:len(st.machines)]
	for k, m := range st.machines {
		sorted[k] = free[m]
	}
	slices.Sort(sorted)
	if len(sorted) <= few {
		for k := len(sorted); k < few; k++ {
			d.sorted[k] = math.MaxInt32
		}
		passFew(d.queue, st.visits, (*[few]int32)(d.sorted))
	} else {
		passMany(d.queue, st.visits, sorted)
	}
	for k, m := range st.machines {
		free[m] = sorted[k]
	}
	if d.wantsEnds {
		for _, entry := range d.queue {
			at := &st.visits[int32(entry)]
			d.end[at.op] = int32(entry>>32) - at.lag
		}
	}
}

// arrange puts the queue in a given order.
func (d *decoder) arrange(turns []int32) {
	queue, entries := d.queue, d.entries
	for _, entry := range queue {
		entries[uint32(entry)] = entry
	}
	for i, job := range turns[:len(queue)] {
		queue[i] = entries[job]
	}
}

func (d *decoder) passUnlike(st *stage, free []int32) {
	for i, entry := range d.queue {
		job := int32(entry)
		at := st.visits[job]
		if at.op == none {
			continue
		}
		ready := max(int32(entry>>32), at.date)
		k := jobshop.Soonest(d.shop.Choices[at.op], free, ready)
		c := d.shop.Choices[at.op][k]
		end := max(ready, free[c.Machine]) + c.Time
		free[c.Machine], d.end[at.op], d.choice[at.op] = end, end, k
		d.queue[i] = int64(end+at.lag)<<32 | int64(job)
	}
}

// passMany gives each job the machine that is free first, without a branch that depends on the times.
func passMany(queue []int64, visits []visit, free []int32) {
	for i, entry := range queue {
		at := &visits[uint32(entry)]
		end := max(int32(entry>>32), at.date, free[0]) + at.time
		queue[i] = int64(end+at.lag)<<32 | int64(uint32(entry))
		for k := 1; k < len(free); k++ {
			free[k-1], end = min(free[k], end), max(free[k], end)
		}
		free[len(free)-1] = end
	}
}

// passFew is passMany unrolled. Machines that do not exist are never free.
func passFew(queue []int64, visits []visit, free *[few]int32) {
	a, b, c, d, e, f := free[0], free[1], free[2], free[3], free[4], free[5]
	for i, entry := range queue {
		at := &visits[uint32(entry)]
		end := max(int32(entry>>32), at.date, a) + at.time
		queue[i] = int64(end+at.lag)<<32 | int64(uint32(entry))
		a = min(b, end)
		b = min(c, max(b, end))
		c = min(d, max(c, end))
		d = min(e, max(d, end))
		e = min(f, max(e, end))
		f = max(f, end)
	}
	*free = [few]int32{a, b, c, d, e, f}
}

// sortQueue sorts by insertion, since jobs leave a stage nearly in the order in which they came,
// unless that proves slow.
func sortQueue(queue []int64) {
	if len(queue) < 4 {
		slices.Sort(queue)
		return
	}
	// The last three stay in registers, where most entries find their place without a branch.
	a, b, c := queue[0], queue[1], queue[2]
	a, b = min(a, b), max(a, b)
	b, c = min(b, c), max(b, c)
	a, b = min(a, b), max(a, b)
	left := 16 * len(queue)
	i := 3
	for ; i < len(queue) && left >= 0; i++ {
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
	}
	queue[i-3], queue[i-2], queue[i-1] = a, b, c
	if left < 0 {
		slices.Sort(queue)
	}
}
