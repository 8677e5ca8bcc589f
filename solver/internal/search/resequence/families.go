package resequence

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/schedule"
)

// relative picks an operation that runs in the family of one of v's choices, and leans to those that start
// at about the same time. It returns none if it finds no other.
func (w *walker) relative(v int32) (u, choice int32) {
	const looks = 6
	choice = w.anyChoice(v)
	c := w.Ops[v].Choices[choice]
	if int(c.Mode.Family) >= len(w.relatives[c.Machine]) {
		return none, none
	}
	list := w.relatives[c.Machine][c.Mode.Family]
	if len(list) < 2 {
		return none, none
	}
	u, nearest := int32(none), int32(0)
	for range 1 + w.thread.Below(looks) {
		other := list[w.thread.Below(len(list))]
		apart := w.At(other).Start - w.At(v).Start
		apart = max(apart, -apart)
		if other != v && w.At(other).Load != w.At(v).Load && (u == none || apart < nearest) {
			u, nearest = other, apart
		}
	}
	if u != none && w.Machine(u) != c.Machine {
		choice = w.choiceOn(v, w.Machine(u))
	}
	if u == none || choice == none || w.Ops[v].Choices[choice].Mode.Family != w.Mode(u).Family {
		return none, none
	}
	return u, choice
}

// joinFamily puts an operation next to one of its family, or in its load. If that is full, one of the load makes way.
func (w *walker) joinFamily(v int32) bool {
	u, choice := w.relative(v)
	if u == none {
		return false
	}
	first, last := w.LoadOf(u)
	if !schedule.Shareable(w.Ops[v].Choices[choice].Mode, w.Mode(u)) {
		return w.Move(v, choice, w.NewLoad(), first+int32(w.thread.Below(2))*(last+1-first))
	}
	if w.Room(u, v) >= 1-1e-9 {
		return w.Move(v, choice, w.At(u).Load, first)
	}
	if !w.Move(v, choice, w.At(u).Load, first) {
		return false
	}
	next, nextChoice := w.relative(u)
	if next != none && w.At(next).Load != w.At(v).Load && w.Room(next, u) >= 1-1e-9 {
		return w.Move(u, nextChoice, w.loadFor(u, nextChoice, next), w.Place(next))
	}
	_, last = w.LoadOf(w.Step(u, 0, w.reach()-1))
	return w.shift(u, last+1)
}

// tradeLoads exchanges two operations of one family between their loads.
func (w *walker) tradeLoads(v int32) bool {
	u, choice := w.relative(v)
	if u == none {
		return false
	}
	other := w.choiceOn(u, w.Machine(v))
	return other != none && w.exchange(v, choice, u, other)
}

// runOf appends an operation's load or, on other machines, its neighbours of the same family or a few of any.
func (w *walker) runOf(run []int32, v int32) []int32 {
	const most = 32
	if w.Mode(v).Oven {
		first, last := w.LoadOf(v)
		return append(run, w.Order[first:last+1]...)
	}
	from, mode := len(run), w.Mode(v)
	alike := func(u int32) bool { return w.Machine(u) == w.Machine(v) && w.Mode(u).Family == mode.Family }
	for i := 0; i < most && w.Step(v, 0, -1) != v && alike(w.Step(v, 0, -1)); i++ {
		v = w.Step(v, 0, -1)
	}
	others := w.reach() - 1
	for run = append(run, v); len(run)-from < most; run = append(run, v) {
		next := w.Step(v, 0, 1)
		if next == v || w.Machine(next) != w.Machine(v) {
			break
		}
		if !alike(next) {
			if others--; others < 0 {
				break
			}
		}
		v = next
	}
	return run
}

// putRun puts operations on a machine in their order, before another or else at the end.
func (w *walker) putRun(run []int32, machine, before int32) bool {
	load, was := int32(0), int32(none)
	for _, v := range run {
		choice, place := w.choiceOn(v, machine), int32(len(w.Order))
		if before != none {
			place = w.Place(before)
		}
		if choice == none || v == before {
			return false
		}
		if w.At(v).Load != was {
			load, was = w.NewLoad(), w.At(v).Load
		}
		if !w.Move(v, choice, load, place) {
			return false
		}
	}
	return true
}

// after is the operation that follows another's load in the order, or none.
func (w *walker) after(v int32) int32 {
	if _, last := w.LoadOf(v); int(last)+1 < len(w.Order) {
		return w.Order[last+1]
	}
	return none
}

// moveRun moves a load, or a run of operations, to another place on any of its machines.
func (w *walker) moveRun(v int32) bool {
	w.run = w.runOf(w.run[:0], v)
	u := int32(none)
	if !w.Mode(v).Oven && w.thread.Below(2) == 0 {
		u, _ = w.relative(v)
	}
	machine := w.Ops[v].Choices[w.anyChoice(v)].Machine
	if u == none {
		u = w.near(v, machine)
	}
	if u == none {
		return machine != w.Machine(v) && w.putRun(w.run, machine, w.after(w.run[len(w.run)-1]))
	}
	if slices.Contains(w.run, u) {
		return false
	}
	if w.thread.Below(2) == 0 {
		return w.putRun(w.run, w.Machine(u), w.after(u))
	}
	first, _ := w.LoadOf(u)
	return w.putRun(w.run, w.Machine(u), w.Order[first])
}

// swapRuns exchanges two loads, or two runs of operations.
func (w *walker) swapRuns(v int32) bool {
	u := w.near(v, w.Ops[v].Choices[w.anyChoice(v)].Machine)
	if u == none {
		return false
	}
	if w.Place(u) < w.Place(v) {
		u, v = v, u
	}
	return w.exchangeRuns(v, u)
}

// exchangeRuns exchanges the runs of an earlier operation and a later one.
func (w *walker) exchangeRuns(v, u int32) bool {
	w.run = w.runOf(w.run[:0], v)
	count := len(w.run)
	w.run = w.runOf(w.run, u)
	early, late := w.run[:count], w.run[count:]
	if slices.Contains(early, late[0]) || slices.Contains(late, early[0]) {
		return false
	}
	earlyMachine, lateMachine, anchor := w.Machine(v), w.Machine(u), w.after(late[len(late)-1])
	return w.putRun(late, earlyMachine, early[0]) && w.putRun(early, lateMachine, anchor)
}
