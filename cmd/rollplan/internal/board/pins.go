package board

import (
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// pinEntries returns the rows of Pins that hold some tasks where they are, and says which no row can hold yet.
func (v *version) pinEntries(placed []string) (entries []entry, unpinned string) {
	pinned, forStock := *v.input.Plant, []string{}
	pinned.Pins = slices.Clone(pinned.Pins)
	for _, t := range v.plan.Tasks {
		if !slices.Contains(placed, t.ID) {
			continue
		}
		if pin, ok := v.pinFor(t); ok {
			pinned.Pins = append(pinned.Pins, pin)
		} else {
			forStock = append(forStock, t.ID)
		}
	}
	if len(forStock) > 0 {
		unpinned = "Work for stock can be pinned once it has been issued: " + words.Some(forStock, mostNames) + "."
	}
	return newEntries(v.input.Layout.Entries(v.input.Plant, &pinned)), unpinned
}

// pinFor names a task so that the next search finds it. An id lasts only once it has been issued.
func (v *version) pinFor(t planner.Task) (pin planner.Pin, ok bool) {
	pin = planner.Pin{Machine: t.Machine, Start: t.Start}
	if inForce := v.input.Options.Previous; inForce != nil && slices.ContainsFunc(inForce.Tasks, func(told planner.Task) bool { return told.ID == t.ID }) {
		pin.Task = t.ID
		return pin, true
	}
	if t.Order == "" {
		return pin, false
	}
	pin.Product, pin.Step = t.Product, &t.Step
	// A pin on an order binds all its lots of the step, so it takes an order of which this is the only one.
	for _, order := range append([]string{t.Order}, t.Orders...) {
		if !slices.ContainsFunc(v.plan.Tasks, func(other planner.Task) bool {
			return other.ID != t.ID && other.Product == t.Product && other.Step == t.Step && (other.Order == order || slices.Contains(other.Orders, order))
		}) {
			pin.Order = order
			return pin, true
		}
	}
	pin.Task = t.ID
	return pin, true
}
