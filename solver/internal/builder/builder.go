// Package builder books operations one after another, each at the end of its machine's work.
// It honours releases, lags, setups, calendars, tools, machines in line, clearance, oven loads
// and open-shop groups. Bins, maximum waits, blocking and the gaps of a cast are left to the timetable.
package builder

import (
	"maps"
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

// Builder is a schedule under construction.
type Builder struct {
	Shop *shop.Shop
	// Order has the operations in the order of their booking.
	Order []int
	// Choice is model.None until an operation is booked.
	Choice, Start, End []int
	// Free is when each machine can begin its next task, and Family what it is set up for.
	Free, Family []int
	SetupMinutes int

	ready, waitsFor []int
	// castBefore and castAfter chain the lots of a cast.
	castBefore, castAfter []int
	groupEnd              map[int]int
	tools, openingTools   tools
	load                  Load
	released              []int
}

// New returns an empty builder.
func New(s *shop.Shop) *Builder {
	n := len(s.Ops)
	b := &Builder{
		Shop: s, Choice: make([]int, n), Start: make([]int, n), End: make([]int, n), Order: make([]int, 0, n),
		ready: make([]int, n), waitsFor: make([]int, n),
		castBefore: s.PreviousInCast(), castAfter: slices.Repeat([]int{model.None}, n), openingTools: newTools(s),
	}
	for op, before := range b.castBefore {
		if before != model.None {
			b.castAfter[before] = op
		}
	}
	if s.Features&shop.AnyOrder != 0 {
		b.groupEnd = map[int]int{}
	}
	b.Reset()
	return b
}

// Reset takes back every booking.
func (b *Builder) Reset() {
	b.Free, b.Family = append(b.Free[:0], b.Shop.Free...), append(b.Family[:0], b.Shop.Family...)
	b.SetupMinutes, b.released, b.Order = 0, b.released[:0], b.Order[:0]
	clear(b.groupEnd)
	b.tools.copy(b.openingTools)
	for i := range b.Shop.Ops {
		op := &b.Shop.Ops[i]
		b.Choice[i], b.ready[i], b.waitsFor[i] = model.None, op.Release, len(op.In)
		if b.castBefore[i] != model.None {
			b.waitsFor[i]++
		}
		if b.waitsFor[i] == 0 {
			b.released = append(b.released, i)
		}
	}
}

// Copy makes the builder, which may be the zero value, a copy of another. Released starts afresh.
func (b *Builder) Copy(from *Builder) {
	b.Shop, b.castBefore, b.castAfter, b.openingTools = from.Shop, from.castBefore, from.castAfter, from.openingTools
	b.Order, b.Choice = append(b.Order[:0], from.Order...), append(b.Choice[:0], from.Choice...)
	b.Start, b.End = append(b.Start[:0], from.Start...), append(b.End[:0], from.End...)
	b.Free, b.Family = append(b.Free[:0], from.Free...), append(b.Family[:0], from.Family...)
	b.ready, b.waitsFor = append(b.ready[:0], from.ready...), append(b.waitsFor[:0], from.waitsFor...)
	b.SetupMinutes, b.released, b.groupEnd = from.SetupMinutes, b.released[:0], maps.Clone(from.groupEnd)
	b.tools.copy(from.tools)
}

// Released returns the operations whose last predecessor has been booked since the previous call.
// The list holds until the next booking.
func (b *Builder) Released() []int {
	released := b.released
	b.released = b.released[:0]
	return released
}

// Booked reports whether an operation has its place.
func (b *Builder) Booked(op int) bool { return b.Choice[op] != model.None }

// Available reports whether an operation is released and not yet booked.
func (b *Builder) Available(op int) bool { return b.waitsFor[op] == 0 && !b.Booked(op) }

// Chosen is the choice of a booked operation.
func (b *Builder) Chosen(op int) *shop.Choice { return &b.Shop.Ops[op].Choices[b.Choice[op]] }

// Ready is the earliest start that a released operation's inputs and group allow.
func (b *Builder) Ready(op int) int {
	if o := &b.Shop.Ops[op]; o.Group > 0 {
		if end, ok := b.groupEnd[o.Group]; ok {
			return max(b.ready[op], end+o.Choices[0].Mode.MinWait)
		}
	}
	return b.ready[op]
}

// Allows reports whether a released operation may take a choice: a cast stays on its machine.
func (b *Builder) Allows(op, choice int) bool {
	before := b.castBefore[op]
	if before == model.None {
		return true
	}
	same := b.Shop.Ops[op].ChoiceOn(b.Chosen(before).Machine)
	return same == choice || same == model.None
}

// FreeFor is when the machines and the tools of a choice are free.
func (b *Builder) FreeFor(c *shop.Choice) int {
	free := max(b.Free[c.Machine], b.tools.free(c.Mode.Needs))
	for _, m := range c.Mode.InLine {
		free = max(free, b.Free[m])
	}
	return free
}

// Earliest is the first slot for a released operation's choice.
func (b *Builder) Earliest(op, choice int) Slot { return b.EarliestFrom(op, choice, b.Ready(op)) }

// EarliestFrom is Earliest for an operation that waits until ready, as for the rest of a load.
func (b *Builder) EarliestFrom(op, choice, ready int) Slot {
	c := &b.Shop.Ops[op].Choices[choice]
	slot, free := Slot{Op: op, Choice: choice, Machine: c.Machine}, b.FreeFor(c)
	if b.Shop.Features&shop.Setups != 0 {
		slot.Setup = b.Shop.Setup(op, choice, b.Family[c.Machine])
	}
	if slot.Setup > 0 {
		free = max(free, b.tools.free(c.Mode.SetupNeeds))
		if b.Shop.Problem.Machines[c.Machine].SetupWaste {
			free = max(free, ready)
		}
	}
	slot.Begin, slot.Start, slot.End = c.Hours.Earliest(free, ready, slot.Setup, c.Minutes, c.Mode.NoPause)
	return slot
}

// Soonest returns the slot that ends first among the given one and the operation's other choices.
func (b *Builder) Soonest(best Slot) Slot {
	choices := b.Shop.Ops[best.Op].Choices
	for k := range choices {
		if c := &choices[k]; k != best.Choice && b.Free[c.Machine]+c.Minutes < best.End && b.Allows(best.Op, k) {
			if slot := b.Earliest(best.Op, k); slot.End < best.End {
				best = slot
			}
		}
	}
	return best
}

// Best returns a released operation's slot that ends first. Of several it takes the one with
// the least setup, and then the one that leaves its machine idle least.
func (b *Builder) Best(op int) Slot {
	best, ready, choices := Slot{End: math.MaxInt}, b.Ready(op), b.Shop.Ops[op].Choices
	for k := range choices {
		c := &choices[k]
		if max(ready, b.Free[c.Machine])+c.Minutes > best.End || !b.Allows(op, k) {
			continue
		}
		slot := b.EarliestFrom(op, k, ready)
		if slot.End < best.End || slot.End == best.End &&
			(slot.Setup < best.Setup || slot.Setup == best.Setup && b.Free[c.Machine] > b.Free[best.Machine]) {
			best = slot
		}
	}
	return best
}

// Book gives an operation a slot that was worked out since the last booking.
func (b *Builder) Book(slot Slot) {
	op := &b.Shop.Ops[slot.Op]
	mode, machines := op.Choices[slot.Choice].Mode, b.Shop.Problem.Machines
	b.Choice[slot.Op], b.Start[slot.Op], b.End[slot.Op] = slot.Choice, slot.Start, slot.End
	b.Free[slot.Machine] = max(b.Free[slot.Machine], slot.End+machines[slot.Machine].Clearance)
	for _, m := range mode.InLine {
		b.Free[m] = max(b.Free[m], slot.End+machines[m].Clearance)
	}
	b.Family[slot.Machine], b.Order = mode.Family, append(b.Order, slot.Op)
	b.SetupMinutes += slot.Setup
	b.tools.hold(mode.Needs, slot.Begin, slot.End)
	if slot.Setup > 0 {
		b.tools.hold(mode.SetupNeeds, slot.Begin, slot.Start)
	}
	if op.Group > 0 {
		b.groupEnd[op.Group] = slot.End
	}
	for _, arc := range op.Out {
		b.release(arc.To, max(slot.Start, slot.End+arc.Lag))
	}
	if next := b.castAfter[slot.Op]; next != model.None {
		b.release(next, slot.End)
	}
}

// release tells an operation that one of its predecessors is booked. A dummy passes that on.
func (b *Builder) release(op, at int) {
	b.ready[op] = max(b.ready[op], at)
	b.waitsFor[op]--
	switch {
	case b.waitsFor[op] > 0:
	case len(b.Shop.Ops[op].Choices) > 0:
		b.released = append(b.released, op)
	default:
		for _, arc := range b.Shop.Ops[op].Out {
			b.release(arc.To, b.ready[op]+arc.Lag)
		}
	}
}

// Proposal returns a copy of the bookings.
func (b *Builder) Proposal() shop.Proposal {
	return shop.Proposal{Choice: slices.Clone(b.Choice), Start: slices.Clone(b.Start)}
}

// Values measures a complete schedule by each of the problem's objectives.
func (b *Builder) Values() []float64 { return b.Shop.Values(b.End, b.SetupMinutes) }
