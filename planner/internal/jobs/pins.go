package jobs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// pinning has the rows of Pins that fix a task's machine and its start.
type pinning struct {
	machine, start *model.Pin
}

func (t *task) startPinned() bool { return t.pin != nil && t.pin.start != nil }

// keepPromises holds frozen work that has lost its place as close to it as can be, by pinning it
// there. The planner's own pins come first: beside those it only keeps from starting early.
func (w *Work) keepPromises() {
	pinned := slices.ContainsFunc(w.Plant.Typed.Pins, func(pin model.Pin) bool { return !pin.Start.Before(w.Clock.Start) })
	for _, j := range w.jobs {
		for _, d := range j.splits {
			for _, t := range d.tasks {
				if t.promised && !t.startPinned() {
					t.Release, t.Pinned = max(0, w.Clock.Minute(t.was.Start)), !pinned
				}
			}
		}
	}
}

func pinSource(pin *model.Pin) model.Source {
	source := pin.Source
	source.Sheet = cmp.Or(source.Sheet, "Pins")
	return source
}

func pinRow(pin *model.Pin) string {
	if pin.Source.Row == 0 {
		return "another pin"
	}
	return fmt.Sprint("the pin on row ", pin.Source.Row)
}

func (w *Work) pinError(pin *model.Pin, column, format string, args ...any) {
	w.errors = append(w.errors, pinSource(pin).Problem(model.Error, column, fmt.Sprintf(format, args...)))
}

// pinStale reports a pin that has been overtaken. That is an error in a fresh plan, but is to be
// expected from one day to the next.
func (w *Work) pinStale(pin *model.Pin, column, message string) {
	if w.state.Rolled || w.state.Edited {
		w.notes = append(w.notes, pinSource(pin).Problem(model.Warning, column, message+" The pin is ignored."))
	} else {
		w.pinError(pin, column, "%s", message)
	}
}

func (w *Work) pinProblem(t *task, text string) model.Problem {
	pin, column := t.pin.start, "Start"
	if pin == nil {
		pin, column = t.pin.machine, "Machine"
	}
	return pinSource(pin).Problem(model.Error, column, fmt.Sprintf("The pin on task %s (%s) %s", t.id, w.describe(t), text))
}

// applyPins restricts the pinned tasks. A pinned line keeps one split: the first with the tasks named.
func (w *Work) applyPins() {
	pins := w.Plant.Typed.Pins
	if len(pins) == 0 {
		return
	}
	named := map[string]bool{}
	for _, pin := range pins {
		named["task "+model.Key(pin.Task)], named["order "+model.Key(pin.Order)] = true, true
	}
	byID, byOrder := map[string][]*task{}, map[string][]*task{}
	var ids, orders []string
	for _, j := range w.jobs {
		order := ""
		if j.line != none {
			order, orders = model.Key(w.Lines[j.line].Name), append(orders, w.Lines[j.line].Name)
		}
		w.keepPinnedSplit(j, named, order)
		for _, t := range j.splits[0].tasks {
			byID[model.Key(t.id)], byOrder[order], ids = []*task{t}, append(byOrder[order], t), append(ids, t.id)
			for _, other := range w.ordersOf(t) {
				if model.Key(other) != order {
					byOrder[model.Key(other)] = append(byOrder[model.Key(other)], t)
				}
			}
		}
	}
	for i := range pins {
		pin := &pins[i]
		name, column, tasks, known := pin.Task, "Task", byID[model.Key(pin.Task)], ids
		if pin.Task == "" {
			name, column, tasks, known = pin.Order, "Order", w.pinnedStep(pin, byOrder[model.Key(pin.Order)]), orders
		}
		if len(tasks) > 0 {
			w.applyPin(pin, tasks)
		} else if len(byOrder[model.Key(pin.Order)]) == 0 || pin.Task != "" {
			w.pinStale(pin, column, fmt.Sprintf("The plan has no work for %q.%s", name, say.Hint(name, known)))
		}
	}
}

func (w *Work) keepPinnedSplit(j *job, named map[string]bool, order string) {
	best, most := 0, 0
	for split, d := range j.splits {
		n := 0
		for _, t := range d.tasks {
			if named["task "+model.Key(t.id)] {
				n++
			}
		}
		if n > most {
			best, most = split, n
		}
	}
	if most == 0 && !named["order "+order] {
		return
	}
	kept := j.splits[best]
	for _, l := range j.splits[0].links {
		if best > 0 && l.from == nil && l.to == nil {
			kept.links = append(kept.links, l)
		}
	}
	j.splits = []*draft{kept}
}

func (w *Work) pinnedStep(pin *model.Pin, tasks []*task) []*task {
	found := index.PinnedWork(w.Demand, pin, tasks, func(t *task) (int, int, int) { return t.job.line, t.product, t.step })
	if len(found) == 0 && len(tasks) > 0 {
		w.pinStale(pin, "Step", fmt.Sprintf("Order %s has no task for that Product and Step.", pin.Order))
	}
	return found
}

// applyPin fixes the machine of all the tasks, and the start of the first.
func (w *Work) applyPin(pin *model.Pin, tasks []*task) {
	for i, t := range tasks {
		if t.was != nil && t.Keep == solver.Fixed {
			continue
		}
		if t.pin == nil {
			t.pin = &pinning{}
		}
		if pin.Machine != "" && !w.state.Edited && !w.pinMachine(pin, t) {
			return
		}
		if i == 0 && !pin.Start.IsZero() {
			w.pinStart(pin, t)
		}
		if *t.pin == (pinning{}) {
			t.pin = nil
		}
	}
}

func (w *Work) pinMachine(pin *model.Pin, t *task) bool {
	machines, step := w.Plant.Expand(pin.Machine), w.stepOf(t)
	modes := slices.DeleteFunc(slices.Clone(t.modes), func(k int) bool { return !slices.Contains(machines, step.Modes[k].Machine) })
	switch {
	case len(modes) > 0:
		w.restrict(t, modes)
		t.pin.machine = pin
		return true
	case t.pin.machine != nil:
		w.pinError(pin, "Machine", "This pin puts task %s on %s, but %s puts it on %s. Remove one of them.", t.id, pin.Machine, pinRow(t.pin.machine), t.pin.machine.Machine)
	case slices.ContainsFunc(machines, func(m int) bool { return step.ModeOn(m) != none }):
		w.pinError(pin, "Machine", "%s cannot run task %s, a lot of %s. Choose %s.", pin.Machine, t.id, w.product(t.product).Amount(t.Quantity), w.machineNames(t, false))
	default:
		w.pinError(pin, "Machine", "%s cannot run %s. Choose %s.", pin.Machine, w.describe(t), w.machineNames(t, false))
	}
	return false
}

// restrict narrows the modes of a task. If that lowers its best yield, what was an allowance is
// now certain, and moves into the quantities of its inputs and of the tasks that make them.
func (w *Work) restrict(t *task, modes []int) {
	before := t.Quantity / w.bestYield(t)
	t.modes = modes
	w.drawMore(t, t.Quantity/w.bestYield(t)-before)
}

func (w *Work) drawMore(t *task, more float64) {
	if more <= noise {
		return
	}
	for _, l := range t.job.splits[0].links {
		if l.to != t {
			continue
		}
		held := l.Spare > 0
		l.Quantity, l.extra, l.Spare = l.Quantity+l.Each*more, max(0, l.extra-l.Each*more), max(0, l.Spare-l.Each*more)
		if source := l.from; source != nil && l.supply == nil && !l.CoProduct && source.Keep != solver.Fixed {
			if held {
				l.holdToExtra()
			}
			sent := 0.0
			for _, out := range source.out {
				if !out.CoProduct {
					sent += out.Quantity
				}
			}
			grown := max(0, w.product(source.product).RoundUp(sent)-source.Quantity)
			source.Quantity += grown
			w.drawMore(source, grown/w.bestYield(source))
		}
	}
}

func (w *Work) bestYield(t *task) float64 {
	best := 0.0
	for _, k := range t.modes {
		best = max(best, w.stepOf(t).Modes[k].Yield)
	}
	return best
}

func (w *Work) pinStart(pin *model.Pin, t *task) {
	start, when := w.Clock.Minute(pin.Start), say.Time(pin.Start)
	switch {
	case start < 0:
		w.pinStale(pin, "Start", fmt.Sprintf("Task %s is pinned to %s, before Plan start at %s.", t.id, when, say.Time(w.Clock.Start)))
	case t.pin.start != nil && start != t.Release:
		w.pinError(pin, "Start", "This pin starts task %s on %s, but %s starts it on %s. Remove one of them.", t.id, when, pinRow(t.pin.start), say.Time(t.pin.start.Start))
	case t.job.line != none && start < w.Lines[t.job.line].Earliest:
		w.pinError(pin, "Start", "Task %s is pinned to %s, before its order's Release on %s. Correct one of them.", t.id, when, say.Time(w.Lines[t.job.line].Release))
	default:
		t.Release, t.Pinned, t.pin.start = start, true, pin
	}
}

// separatePinned takes a line out of a new shared lot that is pinned before the Release of one of
// its lines. It reports whether there was one.
func (w *Work) separatePinned() bool {
	for _, j := range w.jobs {
		if j.campaign == nil || !slices.ContainsFunc(j.splits[0].tasks, func(t *task) bool { return t.Pinned && t.Release < j.campaign.release }) {
			continue
		}
		if how := &w.tried[w.firstSharing(j.campaign)].cut; !how.alone {
			how.alone = true
			return true
		}
	}
	return false
}
