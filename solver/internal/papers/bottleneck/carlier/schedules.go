package carlier

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/pq"
)

func (s *search) countWaits() {
	clear(s.waits)
	for _, delays := range s.before {
		for _, d := range delays {
			s.waits[d.Job]++
		}
	}
}

// propagate raises heads and tails along the delays.
func (s *search) propagate(head, tail []int) {
	s.countWaits()
	s.order = s.order[:0]
	for j, waits := range s.waits {
		if waits == 0 {
			s.order = append(s.order, j)
		}
	}
	for i := 0; i < len(s.order); i++ {
		j := s.order[i]
		for _, d := range s.before[j] {
			head[d.Job] = max(head[d.Job], head[j]+s.given[j].Minutes+d.Minutes)
			s.waits[d.Job]--
			if s.waits[d.Job] == 0 {
				s.order = append(s.order, d.Job)
			}
		}
	}
	for i := len(s.order) - 1; i >= 0; i-- {
		j := s.order[i]
		for _, d := range s.before[j] {
			tail[j] = max(tail[j], d.Minutes+s.given[d.Job].Minutes+tail[d.Job])
		}
	}
}

// admit moves on to the next arrival if no job is ready, and makes ready those that have arrived.
func (s *search) admit(now int, tail []int) int {
	if len(s.ready) == 0 {
		now = max(now, int(s.arriving[0].Key))
	}
	for len(s.arriving) > 0 && int(s.arriving[0].Key) <= now {
		item := s.arriving.Pop()
		item.Key = -float64(tail[item.ID])
		s.ready.Push(item)
	}
	return now
}

// preemptive is the value of Jackson's preemptive schedule: a lower bound.
func (s *search) preemptive(head, tail []int) int {
	left := s.start
	for j := range s.given {
		left[j] = s.given[j].Minutes
		s.arriving.Push(pq.Item{Key: float64(head[j]), ID: int32(j)})
	}
	now, value := math.MinInt, math.MinInt
	for len(s.arriving)+len(s.ready) > 0 {
		now = s.admit(now, tail)
		j := s.ready[0].ID
		run := left[j]
		if len(s.arriving) > 0 {
			run = min(run, int(s.arriving[0].Key)-now)
		}
		now += run
		left[j] -= run
		if left[j] == 0 {
			value = max(value, now+tail[j])
			s.ready.Pop()
		}
	}
	return value
}

// schrage runs the ready job with the longest tail whenever the machine is free. It fills order,
// and cause with the job that set each one's start, and returns the job whose tail ends last.
func (s *search) schrage(head, tail []int) (last int) {
	s.countWaits()
	s.order = s.order[:0]
	for j := range s.given {
		s.start[j], s.cause[j] = head[j], none
		if s.waits[j] == 0 {
			s.arriving.Push(pq.Item{Key: float64(head[j]), ID: int32(j)})
		}
	}
	now, value := math.MinInt, math.MinInt
	for range s.given {
		at := s.admit(now, tail)
		j := int(s.ready.Pop().ID)
		if at == now {
			s.cause[j] = s.order[len(s.order)-1]
		}
		s.order, now = append(s.order, j), at+s.given[j].Minutes
		if now+tail[j] >= value {
			last, value = j, now+tail[j]
		}
		for _, d := range s.before[j] {
			if now+d.Minutes > s.start[d.Job] {
				s.start[d.Job], s.cause[d.Job] = now+d.Minutes, j
			}
			s.waits[d.Job]--
			if s.waits[d.Job] == 0 {
				s.arriving.Push(pq.Item{Key: float64(s.start[d.Job]), ID: int32(d.Job)})
			}
		}
	}
	return last
}
