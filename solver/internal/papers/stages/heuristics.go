package stages

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/pq"
)

// list solves the sub-problem by a heuristic of section 6.1.
func (sub *subproblem) list(h Heuristic, b *budget.Budget) sequencing {
	options := sub.options
	if h == NestedJackson {
		options = sub.fixInnerSets(b)
	}
	l := sub.newLister(options, h != EDD)
	l.followsPaths = len(sub.paths) > 0
	for j, op := range sub.ops {
		if sub.paths[op] == nil {
			l.enqueue(j)
		}
	}
	return l.run()
}

// fixInnerSets runs Jackson's heuristic within each processing set, from the smallest, and ties
// the jobs to the machines that it gives them (section 6.1.4). The run over all jobs is the caller's.
func (sub *subproblem) fixInnerSets(b *budget.Budget) [][]option {
	options := slices.Clone(sub.options)
	for i, set := range sub.sets {
		if len(set.machines) == 1 || len(set.machines) == len(sub.machines) || b.Spent(0) >= lastShare {
			continue
		}
		l := sub.newLister(options, true)
		for _, inner := range sub.sets[:i+1] {
			if inner.within(set.machines) {
				for _, j := range inner.jobs {
					l.enqueue(j)
				}
			}
		}
		for m, runs := range l.run().runs {
			for _, r := range runs {
				j, _ := slices.BinarySearch(sub.ops, r.Op)
				options[j] = []option{{m, r.Choice}}
			}
		}
	}
	return options
}

// lister gives the machine that comes free first the job that is due first.
type lister struct {
	*subproblem
	options [][]option
	// jackson chooses only among the jobs that have arrived by then.
	jackson, followsPaths bool
	queues                []queue
	placed                []bool
	result                sequencing
}

// queue is a machine and its jobs. Items are tagged with their choice.
type queue struct {
	free, family      int
	arriving, waiting pq.Queue
}

type slot struct {
	option
	setup, start, end int
}

func (sub *subproblem) newLister(options [][]option, jackson bool) *lister {
	l := &lister{
		subproblem: sub, options: options, jackson: jackson, queues: make([]queue, len(sub.machines)),
		placed: make([]bool, len(sub.ops)), result: sequencing{runs: make([][]graph.Run, len(sub.machines))},
	}
	for m, machine := range sub.machines {
		l.queues[m].free, l.queues[m].family = sub.graph.Shop.Free[machine], sub.graph.Shop.Family[machine]
	}
	return l
}

func (l *lister) enqueue(j int) {
	for _, o := range l.options[j] {
		if q := &l.queues[o.machine]; l.jackson {
			q.arriving.Push(pq.Item{Key: float64(l.release[j]), ID: int32(j), Tag: int32(o.choice)})
		} else {
			q.waiting.Push(pq.Item{Key: float64(l.due[j]), ID: int32(j), Tag: int32(o.choice)})
		}
	}
}

func (l *lister) run() sequencing {
	for {
		m, now := 0, math.MaxInt
		for i := range l.queues {
			if q := &l.queues[i]; q.free < now {
				if at := l.nextDecision(q); at < now {
					m, now = i, at
				}
			}
		}
		if now == math.MaxInt {
			return l.result
		}
		l.admit(&l.queues[m], now)
		first := l.queues[m].waiting.Pop()
		l.place(int(first.ID), option{m, int(first.Tag)})
	}
}

// nextDecision is when the machine is free and has a job.
func (l *lister) nextDecision(q *queue) int {
	switch {
	case l.hasJob(&q.waiting):
		return q.free
	case l.hasJob(&q.arriving):
		return max(q.free, int(q.arriving[0].Key))
	}
	return math.MaxInt
}

// hasJob drops the jobs that other machines have taken from the front of a queue.
func (l *lister) hasJob(q *pq.Queue) bool {
	for len(*q) > 0 && l.placed[(*q)[0].ID] {
		q.Pop()
	}
	return len(*q) > 0
}

func (l *lister) admit(q *queue, now int) {
	for l.hasJob(&q.arriving) && int(q.arriving[0].Key) <= now {
		item := q.arriving.Pop()
		item.Key = float64(l.due[item.ID])
		q.waiting.Push(item)
	}
}

func (l *lister) slot(j int, o option) slot {
	s, q := l.graph.Shop, &l.queues[o.machine]
	c := &s.Ops[l.ops[j]].Choices[o.choice]
	at := slot{option: o, setup: s.Setup(l.ops[j], o.choice, q.family)}
	_, at.start, at.end = c.Hours.Earliest(q.free, l.release[j], at.setup, c.Minutes, c.Mode.NoPause)
	return at
}

// place books a job. Another machine takes it if it ends sooner there, which among the identical
// machines of the thesis never happens.
func (l *lister) place(j int, o option) {
	s, best := l.graph.Shop, l.slot(j, o)
	for _, other := range l.options[j] {
		if max(l.release[j], l.queues[other.machine].free)+s.Ops[l.ops[j]].Choices[other.choice].Minutes < best.end {
			if at := l.slot(j, other); at.end < best.end {
				best = at
			}
		}
	}
	machine, q := &s.Problem.Machines[l.machines[best.machine]], &l.queues[best.machine]
	l.placed[j] = true
	load := []pq.Item{{ID: int32(j), Tag: int32(best.choice)}}
	if machine.BatchSize > 0 {
		load = l.fill(load, &best, machine.BatchSize)
	}
	q.free, q.family = best.end+machine.Clearance, s.Ops[l.ops[j]].Choices[best.choice].Mode.Family
	l.result.setup += best.setup
	for i, item := range load {
		op := l.ops[item.ID]
		l.result.runs[best.machine] = append(l.result.runs[best.machine], graph.Run{Op: op, Choice: int(item.Tag), Joins: i > 0})
		if l.followsPaths {
			l.pass(op, best.start, best.end, l.enqueue)
		}
	}
}

// fill adds to an oven's load the jobs of its family that have arrived and fit, by due time.
func (l *lister) fill(load []pq.Item, at *slot, room float64) []pq.Item {
	const maxMisfits, noise = 50, 1e-9
	s, q := l.graph.Shop, &l.queues[at.machine]
	leader := &s.Ops[l.ops[load[0].ID]]
	mode, minutes := leader.Choices[at.choice].Mode, leader.Choices[at.choice].Minutes
	room -= s.Problem.Tasks[leader.Task].Quantity
	l.admit(q, at.start)
	var misfits []pq.Item
	for len(misfits) < maxMisfits && room > noise && l.hasJob(&q.waiting) {
		item := q.waiting.Pop()
		op := &s.Ops[l.ops[item.ID]]
		c, quantity := &op.Choices[item.Tag], s.Problem.Tasks[op.Task].Quantity
		_, start, end := c.Hours.Fit(max(at.start, l.release[item.ID]), at.setup, max(minutes, c.Minutes), mode.NoPause)
		if c.Mode.Family != mode.Family || c.Mode.NoPause != mode.NoPause || quantity > room+noise || start > at.start {
			misfits = append(misfits, item)
			continue
		}
		load, room, l.placed[item.ID] = append(load, item), room-quantity, true
		at.end, minutes = end, max(minutes, c.Minutes)
	}
	for _, item := range misfits {
		q.waiting.Push(item)
	}
	return load
}
