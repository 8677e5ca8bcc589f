package builder

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Load gathers operations that run together in an oven. It holds until the builder's next NewLoad.
type Load struct {
	// Slot is that of the first operation, and ends with the longest.
	Slot
	built   *Builder
	room    float64
	minutes int
	noPause bool
	// members has the choices of the others, and tools a resource for each unit taken.
	members []Slot
	tools   []int
}

// IsOven reports whether a machine runs loads.
func (b *Builder) IsOven(machine int) bool { return b.Shop.Problem.Machines[machine].BatchSize > 0 }

// NewLoad opens a load with the operation of a slot. Only in an oven can others join it.
func (b *Builder) NewLoad(first Slot) *Load {
	c, l := &b.Shop.Ops[first.Op].Choices[first.Choice], &b.load
	l.Slot, l.built, l.minutes, l.noPause = first, b, c.Minutes, c.Mode.NoPause
	l.room = b.Shop.Problem.Machines[first.Machine].BatchSize - b.quantity(first.Op)
	l.members, l.tools = l.members[:0], append(l.tools[:0], toolsOf(c.Mode, first.Setup)...)
	return l
}

func (b *Builder) quantity(op int) float64 { return b.Shop.Problem.Tasks[b.Shop.Ops[op].Task].Quantity }

// Add puts a released operation in the load if it is of the load's family, has arrived and fits
// without putting the load off. Its choice is the one on the load's machine, or model.None.
func (l *Load) Add(op, choice int) bool {
	const tolerance = 1e-9
	b := l.built
	if choice == model.None || !b.IsOven(l.Machine) || b.quantity(op) > l.room+tolerance || b.Ready(op) > l.Start || l.hasLotOf(op) {
		return false
	}
	c, leader := &b.Shop.Ops[op].Choices[choice], &b.Shop.Ops[l.Op].Choices[l.Choice]
	if c.Mode.Family != leader.Mode.Family || c.Hours.Run != leader.Hours.Run {
		return false
	}
	needs, minutes, noPause := toolsOf(c.Mode, l.Setup), max(l.minutes, c.Minutes), l.noPause || c.Mode.NoPause
	_, start, end := c.Hours.Fit(l.Start, l.Setup, minutes, noPause)
	if start != l.Start || slices.ContainsFunc(needs, l.lacks) {
		return false
	}
	l.members, l.tools = append(l.members, Slot{Op: op, Choice: choice}), append(l.tools, needs...)
	l.End, l.minutes, l.noPause, l.room = end, minutes, noPause, l.room-b.quantity(op)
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
	units := l.built.tools[resource]
	for _, r := range l.tools {
		if r == resource && len(units) > 0 {
			units = units[1:]
		}
	}
	return len(units) == 0 || units[0] > l.Begin
}

// hasLotOf reports whether the operation, or another of its group, is in the load.
func (l *Load) hasLotOf(op int) bool {
	ops := l.built.Shop.Ops
	inGroup := func(m Slot) bool { return ops[m.Op].Group == ops[op].Group }
	return op == l.Op || ops[op].Group > 0 && (inGroup(l.Slot) || slices.ContainsFunc(l.members, inGroup))
}

// Book runs the load for as long as its longest operation takes. It counts one setup.
func (l *Load) Book() {
	slot := l.Slot
	l.built.Book(slot)
	for _, m := range l.members {
		slot.Op, slot.Choice = m.Op, m.Choice
		l.built.Book(slot)
		l.built.SetupMinutes -= slot.Setup
	}
}
