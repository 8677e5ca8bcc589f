package resequence

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// batches is scratch for filling a few loads of one family afresh.
type batches struct {
	loads   []load
	members []member
}

// load is a turn in an oven, with the start that it aims at.
type load struct {
	id, machine, start, minutes int32
	// anchor follows it in the order, and is none of the members.
	anchor int32
}

type member struct {
	op, ready int32
	// load is the index of the one that it gets, and urgency what it loses by waiting for the next.
	load    int
	urgency float64
}

// rebatch changes the loads around an operation's, and then shares the work of their families out among
// them again. A load that has moved seldom suits the work that it had.
func (w *walker) rebatch(v int32) bool {
	if !w.Mode(v).Oven {
		return false
	}
	start, id := w.At(v).Start, w.At(v).Load
	switch w.thread.Below(5) {
	case 0:
		return w.refill(v, id, none)
	case 1:
		return w.refill(v, id, w.freeFor(v)+int32(w.thread.Below(int(start-w.freeFor(v))+2+int(w.scale/2))))
	case 2:
		u := w.near(v, w.Ops[v].Choices[w.anyChoice(v)].Machine)
		if u == none || int(u) >= w.Movable {
			return false
		}
		first, _ := w.LoadOf(u)
		start, id = w.aimFor(u), w.NewLoad()
		choice := w.choiceOn(v, w.Machine(u))
		return choice != none && w.Move(v, choice, id, first) && w.Mode(v).Oven && w.refill(v, id, start)
	}
	u := w.near(v, w.Ops[v].Choices[w.anyChoice(v)].Machine)
	if u == none || int(u) >= w.Movable || w.At(u).Load == id || !w.Mode(u).Oven {
		return false
	}
	if w.Place(u) < w.Place(v) {
		u, v = v, u
	}
	uStart, vStart := w.aimFor(v), w.aimFor(u)
	if w.Machine(u) == w.Machine(v) {
		vStart += w.Minutes(u) - w.Minutes(v)
	}
	return w.exchangeRuns(v, u) && w.refill(u, w.At(u).Load, uStart) && w.refill(v, w.At(v).Load, vStart)
}

// freeFor is when an operation's load could start but for its work.
func (w *walker) freeFor(v int32) int32 {
	first, _ := w.LoadOf(v)
	head := w.Order[first]
	if before := w.Step(head, 0, -1); before != head {
		return min(w.At(v).Start, w.At(before).End+w.At(head).Setup)
	}
	return 0
}

func (w *walker) aimFor(v int32) int32 {
	if w.thread.Below(2) == 0 {
		return w.freeFor(v)
	}
	return w.At(v).Start
}

// refill gives a load a start to aim at, or with none does away with it, and fills the loads of its family
// around it in turn with the most urgent work that is ready.
func (w *walker) refill(v, id, start int32) bool {
	b := &w.batches
	w.collect(v, id, start)
	if len(b.loads) == 0 {
		return false
	}
	waiting := b.members
	for i := range b.loads {
		waiting = w.fill(i, waiting)
	}
	if len(waiting) > 0 {
		return false
	}
	for _, m := range b.members {
		to := &b.loads[m.load]
		if w.At(m.op).Load == to.id {
			continue
		}
		place := int32(len(w.Order))
		if i := slices.IndexFunc(b.members, func(other member) bool { return w.At(other.op).Load == to.id }); i >= 0 {
			place = w.Place(b.members[i].op)
		} else if to.anchor != none {
			place = w.Place(to.anchor)
		}
		choice := w.choiceOn(m.op, to.machine)
		if choice == none || !w.Move(m.op, choice, to.id, place) {
			return false
		}
	}
	return len(w.Touched()) > 0
}

// collect lists a few loads of an operation's family on either side of its own, by the starts that they aim at.
func (w *walker) collect(v, id, start int32) {
	const look = 96
	b, family := &w.batches, w.Mode(v).Source.Family
	b.loads, b.members = b.loads[:0], b.members[:0]
	alike := func(u int32) bool { return int(u) < w.Movable && w.Mode(u).Oven && w.Mode(u).Source.Family == family }
	place, last := w.LoadOf(v)
	for before, i := w.thread.Below(3), place-1; before > 0 && i >= max(0, last-look); i-- {
		if u := w.Order[i]; alike(u) {
			place, _ = w.LoadOf(u)
			i, before = place, before-1
		}
	}
	after := 1 + w.reach()
	for ; int(place) < len(w.Order) && (place <= last || after > 0 && place < last+4*look); place++ {
		u := w.Order[place]
		w.Work += 3
		if !alike(u) {
			continue
		}
		_, end := w.LoadOf(u)
		l := load{id: w.At(u).Load, machine: w.Machine(u), start: w.At(u).Start, minutes: w.Minutes(u), anchor: none}
		if i := slices.IndexFunc(w.Order[end+1:], func(x int32) bool { return !alike(x) }); i >= 0 {
			l.anchor = w.Order[int(end)+1+i]
		}
		for _, x := range w.Order[place : end+1] {
			ready, _ := w.Window(x, 0)
			b.members = append(b.members, member{op: x, ready: ready})
		}
		if l.id == id {
			l.start = start
		}
		if l.start != none {
			b.loads = append(b.loads, l)
		}
		if place = end; end > last {
			after--
		}
	}
	slices.SortStableFunc(b.loads, func(x, y load) int { return cmp.Compare(x.start, y.start) })
}

// fill gives a load the most urgent of the waiting work, and returns the rest. The last load waits for what is left.
func (w *walker) fill(index int, waiting []member) []member {
	loads := w.batches.loads
	l, next := &loads[index], loads[min(index+1, len(loads)-1)]
	problem := w.Source.Problem
	for i := range waiting {
		m := &waiting[i]
		op := &w.Source.Ops[m.op]
		late := func(start int32) float64 { return float64(max(0, int(start+l.minutes)-op.Due)) }
		slack := float64(min(op.Due, model.Forever/2) - int(l.start+l.minutes))
		m.urgency = op.Weight*(late(next.start)-late(l.start)) + 1e-3*op.Weight/(1+max(0, slack)/w.scale)
	}
	slices.SortFunc(waiting, func(a, b member) int { return cmp.Or(cmp.Compare(b.urgency, a.urgency), cmp.Compare(a.op, b.op)) })
	w.Work += 40 * len(waiting)
	room, taken := problem.Machines[l.machine].BatchSize+1e-7, 0
	for i, m := range waiting {
		quantity := problem.Tasks[w.Ops[m.op].Task].Quantity
		if quantity > room || m.ready > l.start && index < len(loads)-1 {
			continue
		}
		room -= quantity
		waiting[i].load = index
		waiting[taken], waiting[i] = waiting[i], waiting[taken]
		taken++
	}
	return waiting[taken:]
}
