package station

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// lookAhead is how many of the most urgent tasks the dearer rules weigh at each step.
const lookAhead = 100

// queue has the tasks that wait for no unplaced task, by operation due date.
type queue struct {
	*state
	tasks []int
	// looked counts the tasks looked at.
	looked int
}

func (s *state) queue() *queue {
	q := &queue{state: s}
	for task, waits := range s.waits {
		if waits == 0 {
			q.tasks = append(q.tasks, task)
		}
	}
	slices.SortFunc(q.tasks, s.p.byDue)
	return q
}

func (p *Problem) byDue(a, b int) int {
	return cmp.Or(cmp.Compare(p.tasks[a].due, p.tasks[b].due), a-b)
}

// complete appends to a sequence the loads that a rule picks, until all tasks are placed.
func (q *queue) complete(seq Sequence, rule func(*queue) []int) Sequence {
	for len(q.tasks) > 0 {
		q.looked += len(q.tasks)
		load := rule(q)
		q.add(load)
		seq = append(seq, load)
		q.tasks = slices.DeleteFunc(q.tasks, func(task int) bool { return q.waits[task] != 0 })
		for _, task := range load {
			for _, d := range q.p.tasks[task].before {
				if q.waits[d.to] != 0 {
					continue
				}
				if at, found := slices.BinarySearchFunc(q.tasks, d.to, q.p.byDue); !found {
					q.tasks = slices.Insert(q.tasks, at, d.to)
				}
			}
		}
	}
	return seq
}

func (p *Problem) byRule(rule func(*queue) []int) Sequence {
	p.scratch.copy(p.empty)
	return p.scratch.queue().complete(make(Sequence, 0, len(p.tasks)), rule)
}

// canBegin is the first time at which a task has arrived and has its units.
func (s *state) canBegin(task int) int {
	first := math.MaxInt
	for k := range s.p.ways[task] {
		at, _ := s.begin(&s.p.ways[task][k])
		if first = min(first, at); first <= s.ready[task] {
			return s.ready[task]
		}
	}
	return first
}

// first returns the task with the earliest due date among those that can begin first, and when.
func (q *queue) first() (task, at int) {
	idle := math.MaxInt
	for unit, free := range q.free {
		if q.p.kind != machines || q.p.units[unit] != model.None {
			idle = min(idle, free)
		}
	}
	at = math.MaxInt
	for _, t := range q.tasks {
		if max(idle, q.ready[t]) < at {
			q.looked += len(q.p.ways[t])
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
			if q.ready[task] > by {
				continue
			}
			if left--; left < 0 || !yield(task) {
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
		at := q.earliest(p.alone[first])
		if at.setup == 0 {
			return p.alone[first]
		}
		for task := range q.arrived(at.start) {
			if own := q.earliest(p.alone[task]); own.setup == 0 && own.start <= at.start {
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
			minutes := p.ways[task][0].minutes
			index := q.harm(task, now+minutes)
			if index > most || index == most && p.tasks[task].due-minutes < p.tasks[best].due-p.ways[best][0].minutes {
				best, most = task, index
			}
		}
		return p.alone[best]
	})
}

// harm is how much a task's end raises the sum of w × (T + e^-E) over the sinks.
func (s *state) harm(task, end int) (harm float64) {
	urgency := func(lateness int) float64 {
		if lateness >= 0 {
			return float64(lateness + 1)
		}
		return math.Exp(float64(lateness))
	}
	for _, t := range s.p.tasks[task].tails {
		if end+t.minutes > s.lateness[t.to] {
			harm += s.p.goal.Sinks[t.to].Weight * (urgency(end+t.minutes) - urgency(s.lateness[t.to]))
		}
	}
	return harm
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
