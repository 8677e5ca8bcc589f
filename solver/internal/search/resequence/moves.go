package resequence

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
)

// moves lists the kinds of move that can do anything in this shop.
func (w *walker) moves(stage *anneal.Stage) []proposal {
	kinds := []proposal{(*walker).swap}
	if !w.allOvens {
		kinds = append(kinds, (*walker).advance, (*walker).overtake, (*walker).postpone, (*walker).insert, (*walker).fillIdle)
	}
	if w.staffed {
		kinds = append(kinds, (*walker).restaff)
	}
	if len(w.lots) < w.Movable {
		kinds = append(kinds, (*walker).shiftLot, (*walker).swapLots)
	}
	if w.setups || w.HasOvens {
		kinds = append(kinds, (*walker).joinFamily, (*walker).moveRun, (*walker).swapRuns)
	}
	if w.HasOvens {
		kinds = append(kinds, (*walker).rebatch, (*walker).tradeLoads)
	}
	if waitsHelp(stage.Goal) || slices.ContainsFunc(stage.Held, waitsHelp) {
		kinds = append(kinds, (*walker).changeHold)
	}
	return kinds
}

// shift moves an operation to a place, in its present choice and a load of its own.
func (w *walker) shift(v, place int32) bool { return w.Move(v, w.At(v).Choice, w.NewLoad(), place) }

// reach is a number of turns from 1 on: mostly few, but each doubling keeps a fair chance.
func (w *walker) reach() int {
	most := 1
	for most < 256 && w.thread.Below(100) < 45 {
		most *= 2
	}
	return most - w.thread.Below((most+1)/2)
}

// queue picks one of an operation's sequences: mostly the one in which it waits.
func (w *walker) queue(v int32) int32 {
	slots := w.Slots(v)
	if slots == 1 {
		return 0
	}
	if cause := w.At(v).Cause; cause != none && w.thread.Below(4) > 0 {
		for i := range slots {
			if w.Step(v, i, -1) == cause {
				return i
			}
		}
	}
	return int32(w.thread.Below(int(slots)))
}

// advance puts an operation ahead of some that it follows.
func (w *walker) advance(v int32) bool {
	u := w.Step(v, w.queue(v), -w.reach())
	return u != v && w.shift(v, w.Place(u))
}

// overtake puts an operation ahead of the one that it waits for, or that one behind it. If that is its own
// input, the input overtakes instead.
func (w *walker) overtake(v int32) bool {
	u := w.At(v).Cause
	// A cause in a pool may be out of date, and lead round in a ring unless each comes earlier in the order.
	for u != none && int(u) < w.Movable && w.Place(u) < w.Place(v) && w.lotOf[u] == w.lotOf[v] && w.Source.Ops[v].Group == 0 {
		v, u = u, w.At(u).Cause
	}
	if u == none || w.Place(u) == none || w.Place(u) > w.Place(v) {
		return false
	}
	if w.thread.Below(2) == 0 {
		return w.shift(v, w.Place(u))
	}
	_, last := w.LoadOf(v)
	return w.shift(u, last+1)
}

// postpone puts an operation behind some that follow it.
func (w *walker) postpone(v int32) bool {
	u := w.Step(v, int32(w.thread.Below(int(w.Slots(v)))), w.reach())
	_, last := w.LoadOf(u)
	return u != v && w.shift(v, last+1)
}

// insert puts an operation in the best of some gaps, on any of its machines, by the estimate of heads and
// tails (after Mastrolilli and Gambardella).
func (w *walker) insert(v int32) bool {
	ready, latestEnd := w.Window(v, w.limits[v])
	at := w.At(v)
	from := ready
	if until := min(max(latestEnd, at.End), w.At(w.Order[len(w.Order)-1]).End); until > ready && w.thread.Below(3) > 0 {
		from += int32(w.thread.Below(int(until - ready)))
	}
	best, bestCost := schedule.Gap{Place: none}, 0.0
	for range min(len(w.Ops[v].Choices), choicesTried) {
		w.ScanGaps(&w.scan, v, w.anyChoice(v), from, ready, latestEnd)
		for range gapsTried {
			gap, ok := w.scan.Next()
			if !ok {
				break
			}
			cost := float64(max(0, gap.Overrun)) + addedShare*float64(gap.Added) + gapNoise*w.scale*w.thread.Float()
			if best.Place == none || cost < bestCost {
				best, bestCost = gap, cost
			}
		}
	}
	if best.Place == none || best.Choice != at.Choice && best.Overrun > w.tolerance() {
		return false
	}
	return w.Move(v, best.Choice, w.NewLoad(), best.Place)
}

// near picks an operation on a machine that runs at about the time of another, or none.
func (w *walker) near(v, machine int32) int32 {
	before, after := w.Around(machine, w.Place(v))
	if before == none && after == none {
		return none
	}
	turns := w.reach() - 1
	if after == none || before != none && w.thread.Below(2) == 0 {
		return w.stepOn(before, machine, -turns)
	}
	return w.stepOn(after, machine, turns)
}

func (w *walker) stepOn(v, machine int32, turns int) int32 {
	if w.Machine(v) != machine {
		return none
	}
	return w.Step(v, 0, turns)
}

// swap exchanges the machines and places of two operations.
func (w *walker) swap(v int32) bool {
	if w.Slots(v) > 1 && w.thread.Below(2) == 0 {
		u := w.Step(v, w.queue(v), w.reach()*(2*w.thread.Below(2)-1))
		return u != v && int(u) < w.Movable && w.exchange(v, w.At(v).Choice, u, w.At(u).Choice)
	}
	choice := w.anyChoice(v)
	u := w.near(v, w.Ops[v].Choices[choice].Machine)
	if u == none || u == v {
		return false
	}
	other := w.choiceOn(u, w.Machine(v))
	if other == none || w.Machine(u) != w.Machine(v) && w.Slots(u) == 1 && !w.HasOvens && w.thread.Below(4) == 0 {
		// The other operation makes way, to wherever suits it.
		return int(u) < w.Movable && w.Move(v, choice, w.NewLoad(), w.Place(u)) && w.Retime(schedule.AnyDelay) && w.insert(u)
	}
	return w.exchange(v, choice, u, other)
}

// exchange puts each of two operations in the other's place and, if it can share that, its load.
func (w *walker) exchange(v, vChoice, u, uChoice int32) bool {
	if w.Place(v) > w.Place(u) {
		v, vChoice, u, uChoice = u, uChoice, v, vChoice
	}
	vLoad, uLoad := w.loadFor(v, vChoice, u), w.loadFor(u, uChoice, v)
	next := w.Place(u) + 1
	anchor := int32(none)
	if int(next) < len(w.Order) {
		anchor = w.Order[next]
	}
	if !w.Move(u, uChoice, uLoad, w.Place(v)) {
		return false
	}
	if anchor == none {
		return w.Move(v, vChoice, vLoad, int32(len(w.Order)))
	}
	return w.Move(v, vChoice, vLoad, w.Place(anchor))
}

func (w *walker) loadFor(v, choice, other int32) int32 {
	if schedule.Shareable(w.Ops[v].Choices[choice].Mode, w.Mode(other)) {
		return w.At(other).Load
	}
	return w.NewLoad()
}

// fillIdle finds idle time before an operation, and puts a later one there that could start in it.
func (w *walker) fillIdle(v int32) bool {
	const look = 24
	index := int32(w.thread.Below(int(w.Slots(v))))
	for range look {
		u := w.Step(v, index, -1)
		if u == v || w.At(u).End < w.At(v).Begin {
			break
		}
		sequence := w.SequenceOf(v, index)
		v, index = u, w.indexIn(u, sequence)
	}
	sequence, begin := w.SequenceOf(v, index), w.At(v).Begin
	u, skip := v, w.reach()-1
	for range look {
		next := w.Step(u, w.indexIn(u, sequence), 1)
		if next == u {
			break
		}
		u = next
		w.Work += 15
		if int(u) >= w.Movable {
			continue
		}
		if ready, _ := w.Window(u, 0); ready < begin {
			if skip--; skip < 0 {
				return w.shift(u, w.Place(v))
			}
		}
	}
	return false
}

func (w *walker) indexIn(v, sequence int32) int32 {
	index := int32(0)
	for w.SequenceOf(v, index) != sequence {
		index++
	}
	return index
}
