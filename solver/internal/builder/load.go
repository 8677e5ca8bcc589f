package builder

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Load gathers operations that run together in an oven.
type Load struct {
	built   *Builder
	members []Slot
	room    float64
	minutes int
	noPause bool
	// tools counts the units taken of each resource.
	tools map[int]int
}

// IsOven reports whether a machine runs loads.
func (b *Builder) IsOven(machine int) bool { return b.shop.Problem.Machines[machine].BatchSize > 0 }

// NewLoad opens a load with the operation of a slot on an oven.
func (b *Builder) NewLoad(first Slot) Load {
	c := &b.shop.Ops[first.Op].Choices[first.Choice]
	l := Load{
		built: b, members: []Slot{first}, minutes: c.Minutes, noPause: c.Mode.NoPause, tools: map[int]int{},
		room: b.shop.Problem.Machines[first.Machine].BatchSize - b.quantity(first.Op),
	}
	for _, r := range toolsOf(c.Mode, first.Setup) {
		l.tools[r]++
	}
	return l
}

func (b *Builder) quantity(op int) float64 { return b.shop.Problem.Tasks[b.shop.Ops[op].Task].Quantity }

// Add puts a released operation in the load if it is of the load's family, has arrived and fits
// without putting the load off.
func (l *Load) Add(op, choice int) bool {
	const noise = 1e-9
	b, first := l.built, l.members[0]
	c, leader := &b.shop.Ops[op].Choices[choice], &b.shop.Ops[first.Op].Choices[first.Choice]
	if c.Mode.Family != leader.Mode.Family || c.Hours.Run != leader.Hours.Run ||
		b.quantity(op) > l.room+noise || b.Ready(op) > first.Start || l.hasLotOf(op) {
		return false
	}
	needs, minutes, noPause := toolsOf(c.Mode, first.Setup), max(l.minutes, c.Minutes), l.noPause || c.Mode.NoPause
	_, start, end := c.Hours.Fit(first.Start, first.Setup, minutes, noPause)
	if start != first.Start || slices.ContainsFunc(needs, l.lacks) {
		return false
	}
	for _, r := range needs {
		l.tools[r]++
	}
	l.members = append(l.members, Slot{Op: op, Choice: choice})
	l.members[0].End, l.minutes, l.noPause, l.room = end, minutes, noPause, l.room-b.quantity(op)
	return true
}

func toolsOf(mode *model.Mode, setup int) []int {
	if setup == 0 {
		return mode.Needs
	}
	return slices.Concat(mode.Needs, mode.SetupNeeds)
}

// lacks reports whether the load has taken every unit of a resource that is free when it begins.
func (l *Load) lacks(resource int) bool {
	units, taken := l.built.tools.units[resource], l.tools[resource]
	return taken >= len(units) || units[taken] > l.members[0].Begin
}

// hasLotOf reports whether the operation, or another of its group, is in the load.
func (l *Load) hasLotOf(op int) bool {
	ops := l.built.shop.Ops
	return op == l.members[0].Op ||
		ops[op].Group > 0 && slices.ContainsFunc(l.members, func(m Slot) bool { return ops[m.Op].Group == ops[op].Group })
}

// Book runs the load for as long as its longest operation takes. It counts one setup.
func (l *Load) Book() {
	slot := l.members[0]
	for _, m := range l.members {
		slot.Op, slot.Choice = m.Op, m.Choice
		l.built.Book(slot)
	}
	l.built.SetupMinutes -= slot.Setup * (len(l.members) - 1)
}
