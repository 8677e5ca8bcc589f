package schedule

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Mode is a step on one machine, with all that timing it needs at hand.
type Mode struct {
	// Family is numbered from 0 on each machine, where 0 is none.
	Family           int32
	minWait, maxWait int32
	machine          int32
	// Oven marks a machine that runs loads, and HasSetups one on which a change of family can cost time.
	Oven, HasSetups bool
	overlaps        bool
	// cleaned marks a machine that has limits on its wear, and mounts a mode with a mounted tool.
	cleaned, mounts bool
	// setups has the setup after each family. If it is nil, any change of family takes setup.
	setups []int32
	setup  int32
	// remount is the setup within its family when a mounted tool comes from another machine.
	remount int32
	// uses starts with the machine. poolUnits counts the units of the pools among them.
	uses      []use
	poolUnits int32
	Hours     *timing.Hours
	Source    *model.Mode
}

// use is how an operation stands in a sequence.
type use struct {
	sequence, units int32
	// clearance is the idle time that follows.
	clearance int32
	span      span
	mounted   bool
}

// span is the part of an operation for which it takes a sequence.
type span uint8

const (
	setupAndRun span = iota
	setupOnly
	runOnly
)

func (u *use) until(start, end int32) int32 {
	if u.span == setupOnly {
		return start
	}
	return end + u.clearance
}

// SetupAfter is the mode's setup after a family of its machine.
func (m *Mode) SetupAfter(family int32) int32 {
	switch {
	case m.setups != nil:
		return m.setups[family]
	case family == m.Family:
		return 0
	}
	return m.setup
}

// Takes reports whether the mode stands in a sequence.
func (m *Mode) Takes(sequence int32) bool {
	return slices.ContainsFunc(m.uses, func(u use) bool { return u.sequence == sequence })
}

func (s *Shop) describeModes() [][]Mode {
	p := s.Source.Problem
	families := make([]familyNumbers, len(p.Machines))
	for m := range p.Machines {
		machine := &p.Machines[m]
		families[m] = familyNumbers{numbers: map[int]int32{}, rows: map[[2]int][]int32{}}
		families[m].of(None)
		s.Sequences = append(s.Sequences, Sequence{
			Units: 1, Calendar: timing.New(machine.Closed), opening: []int32{0}, family: families[m].of(machine.Family),
			wear: wearOf(machine.Wear),
		})
	}
	for _, r := range p.Resources {
		units := max(1, min(r.Count, 1+len(p.Tasks)*mostNeeded(p)))
		s.Sequences = append(s.Sequences, Sequence{Units: int32(units), opening: make([]int32, units), family: int32(r.On)})
	}
	hasSetups := make([]bool, len(p.Machines))
	for i := range p.Steps {
		for _, m := range p.Steps[i].Modes {
			families[m.Machine].of(m.Family)
			hasSetups[m.Machine] = hasSetups[m.Machine] || model.HasSetups(&p.Machines[m.Machine], &m)
		}
	}
	modes := make([][]Mode, len(p.Steps))
	for i := range p.Steps {
		modes[i] = make([]Mode, len(p.Steps[i].Modes))
		for k := range modes[i] {
			m := &p.Steps[i].Modes[k]
			machine := &p.Machines[m.Machine]
			modes[i][k] = Mode{
				Family: families[m.Machine].of(m.Family), minWait: clamp(m.MinWait), maxWait: clamp(m.MaxWait),
				machine: int32(m.Machine), Oven: machine.BatchSize > 0, HasSetups: hasSetups[m.Machine], overlaps: timing.Overlaps(m),
				setups: families[m.Machine].setups(machine, m), setup: clamp(m.Setup), Hours: &s.Source.Hours[i][k], Source: m,
				cleaned: model.IsCleaned(machine), remount: clamp(model.SetupMinutes(machine, m, m.Family, true)),
			}
			s.addUses(&modes[i][k])
			s.HasOvens = s.HasOvens || machine.BatchSize > 0
		}
	}
	return modes
}

func mostNeeded(p *model.Problem) int {
	most := 0
	for i := range p.Steps {
		for k := range p.Steps[i].Modes {
			most = max(most, len(p.Steps[i].Modes[k].Needs)+len(p.Steps[i].Modes[k].SetupNeeds))
		}
	}
	return most
}

func (s *Shop) addUses(m *Mode) {
	p := s.Source.Problem
	for _, machine := range append([]int{m.Source.Machine}, m.Source.InLine...) {
		m.uses = append(m.uses, use{sequence: int32(machine), units: 1, clearance: clamp(p.Machines[machine].Clearance)})
	}
	for i, r := range slices.Concat(m.Source.Needs, m.Source.SetupNeeds) {
		if !s.Source.Scarce[r] {
			continue
		}
		u := use{sequence: int32(len(p.Machines) + r)}
		if i >= len(m.Source.Needs) {
			u.span = setupOnly
		} else if p.Resources[r].Mounted {
			u.mounted, m.mounts = true, true
		}
		at := slices.IndexFunc(m.uses, func(other use) bool { return other.sequence == u.sequence && other.span == u.span })
		if at < 0 {
			at, m.uses = len(m.uses), append(m.uses, u)
			if units := s.Sequences[u.sequence].Units; units > 1 {
				m.poolUnits += units
			}
		}
		m.uses[at].units++
	}
}

// familyNumbers numbers the families of one machine, so that a setup is one look-up in a row.
type familyNumbers struct {
	numbers  map[int]int32
	families []int
	rows     map[[2]int][]int32
}

func (f *familyNumbers) of(family int) int32 {
	number, ok := f.numbers[family]
	if !ok {
		number = int32(len(f.families))
		f.numbers[family], f.families = number, append(f.families, family)
	}
	return number
}

func (f *familyNumbers) setups(machine *model.Machine, m *model.Mode) []int32 {
	if len(machine.Changeovers) == 0 {
		return nil
	}
	key := [2]int{m.Family, m.Setup}
	if f.rows[key] == nil {
		row := make([]int32, len(f.families))
		for i, family := range f.families {
			row[i] = clamp(model.SetupMinutes(machine, m, family, false))
		}
		f.rows[key] = row
	}
	return f.rows[key]
}
