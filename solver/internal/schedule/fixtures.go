package schedule

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// addFixtures tells each operation those until whose ends it keeps its Needs.
func (s *Shop) addFixtures(opOf []int32) {
	standIns := map[int32]int32{}
	for _, link := range s.Source.Problem.Links {
		if !link.Holds || opOf[link.From] == None || opOf[link.To] == None {
			continue
		}
		from, to := opOf[link.From], opOf[link.To]
		if s.Ops[from].Past {
			if _, known := standIns[from]; !known {
				standIns[from] = s.addStandIn(s.Ops[from])
			}
			from = standIns[from]
		}
		s.Ops[from].keptFor, s.Ops[to].keeps = append(s.Ops[from].keptFor, to), append(s.Ops[to].keeps, from)
	}
}

// addStandIn adds an operation of no length, on a machine of its own, that takes over the Needs of a
// Past one. That stands in no sequence, and so could not keep them.
func (s *Shop) addStandIn(past Op) int32 {
	machine := int32(len(s.Sequences))
	s.Sequences = append(s.Sequences, Sequence{Units: 1, opening: []int32{0}})
	mode := &Mode{machine: machine, maxWait: None, Hours: &timing.Hours{}, Source: &model.Mode{}, uses: []use{{sequence: machine, units: 1}}}
	for _, u := range past.Choices[0].Mode.uses {
		if !s.isFixture(&u) {
			continue
		}
		u.mounted = false
		mode.uses = append(mode.uses, u)
		if units := s.Sequences[u.sequence].Units; units > 1 {
			mode.poolUnits += units
		}
	}
	end := max(0, past.Fixed.End)
	s.Ops = append(s.Ops, Op{
		Task: past.Task, Choices: []Choice{{Machine: machine, Mode: mode}}, Fixed: &model.Placement{Begin: end, Start: end, End: end}, group: None,
	})
	return int32(len(s.Ops) - 1)
}

// isFixture reports a use that Link.Holds makes last: one of the Needs.
func (s *Shop) isFixture(u *use) bool {
	return u.span == setupAndRun && int(u.sequence) >= len(s.Source.Problem.Machines)
}

// keptUntil is when an operation that ends at a time lets go of its Needs.
func (s *Schedule) keptUntil(v, end int32) int32 {
	for _, w := range s.Ops[v].keptFor {
		end = max(end, s.nodes[w].End)
	}
	return end
}

// passBackEnd has the operations timed again whose Needs stay until one ends. It reports false if that
// has delayed it too often: what waits for those Needs then stands in its way.
func (s *Schedule) passBackEnd(v, end int32, delays uint8) bool {
	n := &s.nodes[v]
	if end == n.End {
		return true
	}
	for _, holder := range s.Ops[v].keeps {
		s.markDirty(holder)
	}
	if end > n.End {
		n.delays++
	}
	return n.delays <= delays
}
