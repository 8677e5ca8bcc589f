// Package carlier sequences one machine with heads, tails and delayed precedences so that the
// last tail ends soonest. It is the branch and bound of Carlier (1982). Where a delay spoils his
// branching it branches on one pair of jobs instead, as Balas, Lenstra and Vazacopoulos (1995) do.
package carlier

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/pq"
)

// Job runs for Minutes, no sooner than Head, and is followed by Tail.
type Job struct {
	Head, Minutes, Tail int
	// Before lists the jobs that wait for it. They form no cycle.
	Before []Delay
}

// Delay makes a job start at least so many minutes, 0 or more, after another ends.
type Delay struct{ Job, Minutes int }

const none = -1

type search struct {
	given []Job
	// before has the given delays and those of the branches.
	before [][]Delay
	goOn   func() bool
	best   []int
	value  int

	// The rest is scratch.
	order, start, waits, cause []int
	arriving, ready            pq.Queue
}

// Solve returns an order of the jobs and its value. It is the best order unless goOn, which is
// asked before each branching, has ended the search.
func Solve(jobs []Job, goOn func() bool) (order []int, value int) {
	n := len(jobs)
	s := &search{
		given: jobs, before: make([][]Delay, n), goOn: goOn, value: math.MaxInt,
		start: make([]int, n), waits: make([]int, n), cause: make([]int, n),
	}
	head, tail := make([]int, n), make([]int, n)
	for j, job := range jobs {
		head[j], tail[j], s.before[j] = job.Head, job.Tail, slices.Clip(job.Before)
	}
	if n > 0 {
		s.explore(head, tail)
	}
	return s.best, s.value
}

// explore searches the orders that keep to the given heads and tails. It changes them.
func (s *search) explore(head, tail []int) {
	s.propagate(head, tail)
	bound := s.preemptive(head, tail)
	if s.best != nil && bound >= s.value {
		return
	}
	last := s.schrage(head, tail)
	s.keep()
	if bound >= s.value || !s.goOn() {
		return
	}
	if job, after, before, ok := s.interference(last, head, tail); ok {
		later := slices.Clone(head)
		later[job] = after
		s.explore(later, slices.Clone(tail))
		tail[job] = before
		if bound < s.value {
			s.explore(head, tail)
		}
		return
	}
	first, second := s.disjunctivePair(last, tail)
	for side := 0; side < 2 && first != none && bound < s.value; side++ {
		first, second = second, first
		s.before[first] = append(s.before[first], Delay{Job: second})
		s.explore(slices.Clone(head), slices.Clone(tail))
		s.before[first] = s.before[first][:len(s.before[first])-1]
	}
}

// interference finds the job that holds up the end of the critical block. If it must run after
// or before all the rest of that block, it returns the head and the tail that this gives it.
func (s *search) interference(last int, head, tail []int) (job, after, before int, ok bool) {
	earliest, work := math.MaxInt, 0
	for job = last; tail[job] >= tail[last]; job = s.cause[job] {
		earliest, work = min(earliest, head[job]), work+s.given[job].Minutes
		if s.cause[job] == none {
			return 0, 0, 0, false
		}
	}
	after, before = earliest+work, work+tail[last]
	return job, after, before, after > head[job] && after+s.given[job].Minutes+tail[last] >= s.value
}

// disjunctivePair returns two neighbours on the critical path whose order no delay fixes, those whose
// tails most favour a swap; or none, and then the path is in every order.
func (s *search) disjunctivePair(last int, tail []int) (first, second int) {
	first, second = none, none
	for job := last; s.cause[job] != none; job = s.cause[job] {
		cause := s.cause[job]
		fixed := slices.ContainsFunc(s.before[cause], func(d Delay) bool { return d.Job == job })
		if !fixed && (first == none || tail[job]-tail[cause] > tail[second]-tail[first]) {
			first, second = cause, job
		}
	}
	return first, second
}

// keep measures the latest order by the given heads and tails.
func (s *search) keep() {
	for j := range s.given {
		s.start[j] = s.given[j].Head
	}
	now, value := math.MinInt, math.MinInt
	for _, j := range s.order {
		now = max(now, s.start[j]) + s.given[j].Minutes
		value = max(value, now+s.given[j].Tail)
		for _, d := range s.given[j].Before {
			s.start[d.Job] = max(s.start[d.Job], now+d.Minutes)
		}
	}
	if value < s.value {
		s.best, s.value = append(s.best[:0], s.order...), value
	}
}
