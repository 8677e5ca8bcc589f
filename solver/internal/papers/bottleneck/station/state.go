package station

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// state is the station with some loads booked.
type state struct {
	*builder.Builder
	p *Problem
	// By sink: its lateness, and the task that set it.
	lateness, critical []int
	// ends is the sum of the tasks' ends.
	ends int
}

func (s *state) copy(from *state) {
	s.Copy(from.Builder)
	s.lateness, s.critical = append(s.lateness[:0], from.lateness...), append(s.critical[:0], from.critical...)
	s.ends = from.ends
}

func (s *state) clone() *state {
	c := &state{Builder: &builder.Builder{}, p: s.p}
	c.copy(s)
	return c
}

// run times a sequence from the start and returns its cost; +Inf if it is impossible.
func (s *state) run(seq Sequence) float64 {
	s.copy(s.p.empty)
	for _, load := range seq {
		if !s.add(load) {
			return math.Inf(1)
		}
	}
	return s.cost()
}

// cost breaks the goal's ties by the setups, and then by how soon the tasks end.
func (s *state) cost() float64 {
	const tieSetup, tieEnds = 1e-4, 1e-7
	return s.p.goal.Cost(s.lateness, s.SetupMinutes) + tieSetup*float64(s.SetupMinutes) + tieEnds*float64(s.ends)/float64(len(s.End))
}

// add books a load where it ends first. It reports false if the load cannot come next.
func (s *state) add(load []int) bool {
	for _, task := range load {
		if !s.Available(task) {
			return false
		}
	}
	if len(load) == 1 {
		s.Book(s.Best(load[0]))
	} else if !s.addToOven(load) {
		return false
	}
	for _, task := range load {
		s.ends += s.End[task]
		for _, d := range s.p.tasks[task].Deliveries {
			if lateness := s.End[task] - d.Due; lateness > s.lateness[d.Order] {
				s.lateness[d.Order], s.critical[d.Order] = lateness, task
			}
		}
	}
	return true
}

func (s *state) addToOven(load []int) bool {
	oven, end := model.None, math.MaxInt
	for _, c := range s.p.tasks[load[0]].Choices {
		if l := s.loadOn(c.Machine, load); l != nil && l.End < end {
			oven, end = c.Machine, l.End
		}
	}
	if oven != model.None {
		s.loadOn(oven, load).Book()
	}
	return oven != model.None
}

// loadOn puts tasks in one of their ovens when the last has arrived. It returns nil if they do not fit.
func (s *state) loadOn(oven int, load []int) *builder.Load {
	choice, ready := s.p.tasks[load[0]].ChoiceOn(oven), 0
	if choice == model.None {
		return nil
	}
	for _, task := range load {
		ready = max(ready, s.Ready(task))
	}
	l := s.NewLoad(s.EarliestFrom(load[0], choice, ready))
	for _, task := range load[1:] {
		if !l.Add(task, s.p.tasks[task].ChoiceOn(oven)) {
			return nil
		}
	}
	return l
}
