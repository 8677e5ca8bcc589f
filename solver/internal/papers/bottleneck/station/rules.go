package station

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// lookAhead is how many of the most urgent tasks the dearer rules weigh at each step.
const lookAhead = 100

// queue has the tasks that wait for no unbooked task, by operation due date.
type queue struct {
	*state
	tasks []int
	// looked counts the tasks looked at.
	looked int
}

func (s *state) queue() *queue {
	q := &queue{state: s}
	s.Released()
	for task := range s.p.tasks {
		if s.Available(task) {
			q.tasks = append(q.tasks, task)
		}
	}
	slices.SortFunc(q.tasks, s.p.byDue)
	return q
}

func (p *Problem) byDue(a, b int) int {
	return cmp.Or(cmp.Compare(p.tasks[a].Due, p.tasks[b].Due), a-b)
}

// complete appends to a sequence the loads that a rule picks, until all tasks are booked.
func (q *queue) complete(seq Sequence, rule func(*queue) []int) Sequence {
	for len(q.tasks) > 0 {
		q.looked += len(q.tasks)
		load := rule(q)
		q.add(load)
		seq = append(seq, load)
		q.tasks = slices.DeleteFunc(q.tasks, q.Booked)
		for _, task := range q.Released() {
			at, _ := slices.BinarySearchFunc(q.tasks, task, q.p.byDue)
			q.tasks = slices.Insert(q.tasks, at, task)
		}
	}
	return seq
}

func (p *Problem) byRule(rule func(*queue) []int) Sequence {
	p.scratch.copy(p.empty)
	return p.scratch.queue().complete(make(Sequence, 0, len(p.tasks)), rule)
}

// canBegin is the first time at which a task has arrived and has a machine and its tools.
func (s *state) canBegin(task int) int {
	first, ready, choices := math.MaxInt, s.Ready(task), s.p.tasks[task].Choices
	for k := 0; k < len(choices) && first > ready; k++ {
		first = min(first, s.FreeFor(&choices[k]))
	}
	return max(first, ready)
}

// first returns the task with the earliest due date among those that can begin first, and when.
func (q *queue) first() (task, at int) {
	idle := math.MaxInt
	for _, m := range q.p.machines {
		idle = min(idle, q.Free[m])
	}
	at = math.MaxInt
	for _, t := range q.tasks {
		if at <= idle {
			break
		}
		if q.Ready(t) < at {
			q.looked += len(q.p.tasks[t].Choices)
			if begin := q.canBegin(t); begin < at {
				task, at = t, begin
			}
		}
	}
	return task, at
}

// arrived yields the most urgent tasks that have arrived by a time.
func (q *queue) arrived(by int) iter.Seq[int] {
	return func(yield func(int) bool) {
		left := lookAhead
		for _, task := range q.tasks {
			if q.Ready(task) > by {
				continue
			}
			left--
			if left < 0 || !yield(task) {
				return
			}
		}
	}
}

func earliestDue(q *queue) []int {
	task, _ := q.first()
	return q.p.alone[task]
}

// PEDDO runs the waiting task with the earliest operation due date, on the machine that ends it
// first (section 5.4).
func (p *Problem) PEDDO() Sequence { return p.byRule(earliestDue) }

// ByFamily is PEDDO, but runs a task that needs no setup before any that it would not wait longer for.
func (p *Problem) ByFamily() Sequence {
	return p.byRule(func(q *queue) []int {
		first, _ := q.first()
		at := q.Best(first)
		if at.Setup == 0 {
			return p.alone[first]
		}
		for task := range q.arrived(at.Start) {
			if own := q.Best(task); own.Setup == 0 && own.Start <= at.Start {
				return p.alone[task]
			}
		}
		return p.alone[first]
	})
}

// TER is the tardiness-earliness rule (sections 4.3 and 4.4): of the waiting tasks it runs the
// one that, started now, already does the most harm to the sinks.
func (p *Problem) TER() Sequence {
	return p.byRule(func(q *queue) []int {
		best, now := q.first()
		most := math.Inf(-1)
		for task := range q.arrived(now) {
			if q.canBegin(task) > now {
				continue
			}
			minutes := p.tasks[task].Choices[0].Minutes
			index := q.priority(task, now+minutes)
			if index > most || index == most && p.tasks[task].Due-minutes < p.tasks[best].Due-p.tasks[best].Choices[0].Minutes {
				best, most = task, index
			}
		}
		return p.alone[best]
	})
}

// priority is how much a task's end raises the sum of w × (T + e^-E) over the sinks.
func (s *state) priority(task, end int) (index float64) {
	urgency := func(lateness int) float64 {
		if lateness >= 0 {
			return float64(lateness + 1)
		}
		return math.Exp(float64(lateness))
	}
	for _, d := range s.p.tasks[task].Deliveries {
		if end-d.Due > s.lateness[d.Order] {
			index += s.p.goal.Sinks[d.Order].Weight * (urgency(end-d.Due) - urgency(s.lateness[d.Order]))
		}
	}
	return index
}

// Ranked returns the sequences from the cheapest, with only the first of any that cost the same.
func (p *Problem) Ranked(sequences []Sequence) (ranked []Sequence) {
	var costs []float64
	for _, seq := range sequences {
		cost := p.Cost(seq)
		if at, found := slices.BinarySearch(costs, cost); !found {
			costs, ranked = slices.Insert(costs, at, cost), slices.Insert(ranked, at, seq)
		}
	}
	return ranked
}
