// Package floor books operations one after another, each at the end of its machine's work.
// It honours releases, lags, setups, calendars, tools, machines in line, clearance, oven loads
// and open-shop groups. Bins, maximum waits, blocking and the gaps of a cast are left to the timetable.
package floor

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Slot is a place for an operation. Begin is the start of its setup.
type Slot struct {
	Op, Choice, Machine int
	Setup               int
	Begin, Start, End   int
}

// Floor is a schedule under construction.
type Floor struct {
	shop *shop.Shop
	// Choice is model.None until an operation is booked.
	Choice, Start, End []int
	// Free is when each machine can begin its next task, and Family what it is set up for.
	Free, Family []int
	SetupMinutes int

	ready, waitsFor []int
	// castBefore and castAfter chain the lots of a cast.
	castBefore, castAfter []int
	groupEnd              map[int]int
	tools                 tools
	released              []int
}

// New returns an empty floor.
func New(s *shop.Shop) *Floor {
	n := len(s.Ops)
	f := &Floor{
		shop: s, Choice: make([]int, n), Start: make([]int, n), End: make([]int, n),
		ready: make([]int, n), waitsFor: make([]int, n), groupEnd: map[int]int{}, tools: newTools(s),
		castBefore: slices.Repeat([]int{model.None}, n), castAfter: slices.Repeat([]int{model.None}, n),
	}
	last := map[int]int{}
	for i := range s.Ops {
		if cast := s.Ops[i].Cast; cast > 0 {
			if before, ok := last[cast]; ok {
				f.castBefore[i], f.castAfter[before] = before, i
			}
			last[cast] = i
		}
	}
	f.Reset()
	return f
}

// Reset takes back every booking.
func (f *Floor) Reset() {
	f.Free, f.Family = append(f.Free[:0], f.shop.Free...), append(f.Family[:0], f.shop.Family...)
	f.SetupMinutes, f.released = 0, f.released[:0]
	clear(f.groupEnd)
	f.tools.reset()
	for i := range f.shop.Ops {
		op := &f.shop.Ops[i]
		f.Choice[i], f.ready[i], f.waitsFor[i] = model.None, op.Release, len(op.In)
		if f.castBefore[i] != model.None {
			f.waitsFor[i]++
		}
		if f.waitsFor[i] == 0 {
			f.released = append(f.released, i)
		}
	}
}

// Released returns the operations whose last predecessor has been booked since the previous call.
// The list holds until the next booking.
func (f *Floor) Released() []int {
	released := f.released
	f.released = f.released[:0]
	return released
}

// Booked reports whether an operation has its place.
func (f *Floor) Booked(op int) bool { return f.Choice[op] != model.None }

// Ready is the earliest start that a released operation's inputs and group allow.
func (f *Floor) Ready(op int) int {
	if o := &f.shop.Ops[op]; o.Group > 0 {
		if end, ok := f.groupEnd[o.Group]; ok {
			return max(f.ready[op], end+o.Choices[0].Mode.MinWait)
		}
	}
	return f.ready[op]
}

// Allows reports whether a released operation may take a choice: a cast stays on its machine.
func (f *Floor) Allows(op, choice int) bool {
	before := f.castBefore[op]
	if before == model.None {
		return true
	}
	machine := f.shop.Ops[before].Choices[f.Choice[before]].Machine
	same := f.shop.Ops[op].ChoiceOn(machine)
	return same == choice || same == model.None
}

// Earliest is the first slot for a released operation's choice.
func (f *Floor) Earliest(op, choice int) Slot {
	c := &f.shop.Ops[op].Choices[choice]
	slot := Slot{Op: op, Choice: choice, Machine: c.Machine}
	free, ready := f.Free[c.Machine], f.Ready(op)
	for _, m := range c.Mode.InLine {
		free = max(free, f.Free[m])
	}
	free = max(free, f.tools.free(c.Mode.Needs))
	if f.shop.Features&shop.Setups != 0 {
		slot.Setup = f.shop.Setup(op, choice, f.Family[c.Machine])
	}
	if slot.Setup > 0 {
		free = max(free, f.tools.free(c.Mode.SetupNeeds))
		if f.shop.Problem.Machines[c.Machine].SetupWaste {
			free = max(free, ready)
		}
	}
	if c.Hours.Setup == nil {
		slot.Start = max(ready, free+slot.Setup)
		slot.Begin, slot.End = slot.Start-slot.Setup, slot.Start+c.Minutes
		return slot
	}
	start := max(ready, c.Hours.Setup.Add(free, slot.Setup))
	slot.Begin, slot.Start, slot.End = c.Hours.Fit(start, slot.Setup, c.Minutes, c.Mode.NoPause)
	return slot
}

// Soonest returns the slot that ends first among the given one and the operation's other choices.
func (f *Floor) Soonest(best Slot) Slot {
	choices := f.shop.Ops[best.Op].Choices
	for k := range choices {
		if c := &choices[k]; k != best.Choice && f.Free[c.Machine]+c.Minutes < best.End && f.Allows(best.Op, k) {
			if slot := f.Earliest(best.Op, k); slot.End < best.End {
				best = slot
			}
		}
	}
	return best
}

// Best returns a released operation's slot that ends first. Of several it takes the one with
// the least setup, and then the one that leaves its machine idle least.
func (f *Floor) Best(op int) Slot {
	best, ready, choices := Slot{End: math.MaxInt}, f.Ready(op), f.shop.Ops[op].Choices
	for k := range choices {
		c := &choices[k]
		if max(ready, f.Free[c.Machine])+c.Minutes > best.End || !f.Allows(op, k) {
			continue
		}
		slot := f.Earliest(op, k)
		if slot.End < best.End || slot.End == best.End &&
			(slot.Setup < best.Setup || slot.Setup == best.Setup && f.Free[c.Machine] > f.Free[best.Machine]) {
			best = slot
		}
	}
	return best
}

// Book gives an operation a slot that was worked out since the last booking.
func (f *Floor) Book(slot Slot) {
	op := &f.shop.Ops[slot.Op]
	mode, machines := op.Choices[slot.Choice].Mode, f.shop.Problem.Machines
	f.Choice[slot.Op], f.Start[slot.Op], f.End[slot.Op] = slot.Choice, slot.Start, slot.End
	f.Free[slot.Machine], f.Family[slot.Machine] = slot.End+machines[slot.Machine].Clearance, mode.Family
	for _, m := range mode.InLine {
		f.Free[m] = slot.End + machines[m].Clearance
	}
	f.SetupMinutes += slot.Setup
	f.tools.hold(mode.Needs, slot.Begin, slot.End)
	if slot.Setup > 0 {
		f.tools.hold(mode.SetupNeeds, slot.Begin, slot.Start)
	}
	if op.Group > 0 {
		f.groupEnd[op.Group] = slot.End
	}
	for _, arc := range op.Out {
		f.release(arc.To, max(slot.Start, slot.End+arc.Lag))
	}
	if next := f.castAfter[slot.Op]; next != model.None {
		f.release(next, slot.End)
	}
}

func (f *Floor) release(op, at int) {
	f.ready[op] = max(f.ready[op], at)
	if f.waitsFor[op]--; f.waitsFor[op] == 0 {
		f.released = append(f.released, op)
	}
}

// Proposal returns a copy of the bookings.
func (f *Floor) Proposal() shop.Proposal {
	return shop.Proposal{Choice: slices.Clone(f.Choice), Start: slices.Clone(f.Start)}
}

// Values measures a complete schedule by each of the problem's objectives.
func (f *Floor) Values() []float64 { return f.shop.Values(f.End, f.SetupMinutes) }
