package model

import (
	"errors"
	"fmt"
	"slices"
)

// Check reports the first way in which a problem contradicts itself.
func Check(p *Problem) error {
	for _, objective := range p.Objectives {
		if !slices.Contains(Objectives(), objective) {
			return fmt.Errorf("unknown objective %q", objective)
		}
	}
	for _, part := range []struct {
		name string
		bad  int
	}{
		{"bin", slices.IndexFunc(p.Bins, func(b Bin) bool { return !within(p.Machines, b.FilledBy...) || !within(p.Machines, b.Feeds...) })},
		{"step", slices.IndexFunc(p.Steps, func(s Step) bool { return slices.ContainsFunc(s.Modes, func(m Mode) bool { return badMode(p, &m) }) })},
		{"line", slices.IndexFunc(p.Lines, func(l Line) bool { return !l.ToStock && !within(p.Orders, l.Order) })},
		{"task", slices.IndexFunc(p.Tasks, func(t Task) bool { return badTask(p, &t) })},
		{"link", slices.IndexFunc(p.Links, func(l Link) bool { return badLink(p, &l) })},
	} {
		if part.bad >= 0 {
			return fmt.Errorf("%s %d has an index or a number out of range", part.name, part.bad)
		}
	}
	if p.Start != nil && len(p.Start) != len(p.Tasks) {
		return errors.New("the start does not have one place for each task")
	}
	if _, acyclic := Topological(p); !acyclic {
		return errors.New("the links form a cycle")
	}
	return nil
}

func within[T any](list []T, indices ...int) bool {
	return !slices.ContainsFunc(indices, func(i int) bool { return i < 0 || i >= len(list) })
}

func badMode(p *Problem, m *Mode) bool {
	sound := m.Yield > 0 && m.Yield <= 1 && m.Fixed >= 0 && m.PerUnit >= 0 && m.Setup >= 0 && m.MinWait >= 0 && m.MaxWait >= None
	return !sound || !within(p.Machines, m.Machine) || !within(p.Machines, m.InLine...) ||
		!within(p.Resources, m.Needs...) || !within(p.Resources, m.SetupNeeds...) ||
		!within(p.Resources, m.HoursOf...) || !within(p.Resources, m.SetupHoursOf...)
}

func badTask(p *Problem, t *Task) bool {
	if !within(p.Lines, t.Line) || !within(p.Steps, t.Step) || !(t.Quantity >= 0) {
		return true
	}
	modes := p.Steps[t.Step].Modes
	return len(modes) == 0 || t.Split < 0 || t.Split >= max(1, p.Lines[t.Line].Splits) || t.Keep >= Kept && !within(modes, t.Previous.Mode)
}

func badLink(p *Problem, l *Link) bool {
	if l.Holds && !l.After || l.After && (l.From == None || l.To == None || l.Quantity != 0) {
		return true
	}
	return l.Perishes && l.Life < 0 || l.From != None && !within(p.Tasks, l.From) || l.To != None && !within(p.Tasks, l.To) ||
		l.Line != None && !within(p.Lines, l.Line) || len(p.Bins) > 0 && l.Previous.Bin != None && !within(p.Bins, l.Previous.Bin)
}
