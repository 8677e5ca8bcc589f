package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// room is one way to make room for a drop. In each, the other tasks start no sooner than they did unless they close up.
type room struct {
	// mode is that of the dropped task, or none for the one that it sets out in.
	mode    int
	along   along
	first   first
	closing closing
	relief  relief
	// gaps lets a task stay where it is though the one before it is pushed past it.
	gaps bool
	// pinsFirst has the other work find its place round the pinned tasks.
	pinsFirst bool
}

// along says what becomes of the work that is tied to the dropped tasks.
type along uint8

const (
	// stays moves only what must move for its input.
	stays along = iota
	// shifts moves it by as much as they move.
	shifts
	// leads books it together with them.
	leads
)

// first says which of the other tasks are booked before the dropped ones.
type first uint8

const (
	// started are those that start before them, ended those that also end before them.
	started first = iota
	ended
	// startedLots adds to started the work that is tied to it.
	startedLots
)

// closing says which tasks may start sooner than they did.
type closing uint8

const (
	// behind are those that ran on behind the dropped tasks, and behindLots adds the work that is tied to those.
	behind closing = iota
	behindLots
	nothing
	everything
)

// relief says what a task that would be pushed may take in place of what it had.
type relief uint8

const (
	noRelief relief = iota
	otherPeople
	otherMachine
)

// rooms lists the ways that can differ in this plan, the plainest first.
func (d *dropping) rooms() []room {
	hasTies := false
	for _, id := range d.order {
		d.ties(id, func(int) { hasTies = true })
	}
	leavesTime := len(d.behind()) > 0
	rooms := []room{{mode: none}}
	// vary adds each room so far once more for each change.
	vary := func(applies bool, changes ...func(*room)) {
		plain := rooms
		for i := 0; applies && i < len(changes); i++ {
			for _, r := range plain {
				changes[i](&r)
				rooms = append(rooms, r)
			}
		}
	}
	closings := []func(*room){func(r *room) { r.closing = nothing }}
	firsts := []func(*room){func(r *room) { r.first = ended }}
	if hasTies {
		closings = slices.Insert(closings, 0, func(r *room) { r.closing = behindLots })
		firsts = append(firsts, func(r *room) { r.first = startedLots })
	}
	vary(leavesTime, closings...)
	vary(hasTies, func(r *room) { r.along = shifts }, func(r *room) { r.along = leads })
	vary(true, firsts...)
	vary(len(d.Resources) > 0, func(r *room) { r.relief = otherPeople })
	vary(true, func(r *room) { r.gaps = true })
	return rooms
}

// detours lists the ways that are left when none of the rooms lands a drop: round the pinned tasks, and onto other machines.
func detours(rooms []room, miss Miss) (detours []room) {
	for _, r := range rooms {
		if round := r; miss == MovesPinned && r.gaps {
			round.pinsFirst = true
			detours = append(detours, round)
		}
		if miss != Landed && r.gaps && r.relief == noRelief {
			r.relief = otherMachine
			detours = append(detours, r)
		}
	}
	return detours
}

// behind lists the tasks that the dropped ones leave time for: those that they pass, or that followed on the machine that they leave.
func (d *dropping) behind() (tasks []int) {
	was := d.was[d.dropped[0]]
	for _, id := range d.order {
		other := d.was[id]
		if d.wasOn(id, d.from) && other.Start > was.Start && (d.from != d.to && !d.told[id] || d.from == d.to && other.Start < d.at) {
			tasks = append(tasks, id)
		}
	}
	return tasks
}

// set marks nodes.
type set []bool

func (d *dropping) setOf(nodes ...int) set {
	s := make(set, len(d.was))
	for _, id := range nodes {
		s[id] = true
	}
	return s
}

// ties calls visit for each task that another is tied to: by material that cannot simply wait, or in a cast.
func (d *dropping) ties(id int, visit func(source int)) {
	node := d.Node(id)
	for _, l := range node.In {
		if link := d.Link(l); d.Tied(link) {
			visit(link.From)
		}
	}
	if node.CastAfter != none {
		visit(node.CastAfter)
	}
}

// addSources and addTakers close a set over a relation, such as ties or Before.
func (d *dropping) addSources(s set, sources func(int, func(int))) set {
	for _, id := range slices.Backward(d.list) {
		if s[id] {
			sources(id, func(source int) { s[source] = true })
		}
	}
	return s
}

func (d *dropping) addTakers(s set, sources func(int, func(int))) set {
	for _, id := range d.list {
		sources(id, func(source int) { s[id] = s[id] || s[source] })
	}
	return s
}

// lotsOf is some tasks with all that is tied to them.
func (d *dropping) lotsOf(tasks ...int) set {
	return d.addTakers(d.addSources(d.setOf(tasks...), d.ties), d.ties)
}

// wishedStarts returns about when each task is to start: the dropped ones in their place, those that feed them in time
// for that, and those that they feed behind them.
func (d *dropping) wishedStarts(a along) []int {
	starts := make([]int, len(d.was))
	goes, by := d.setOf(d.dropped...), d.at-d.was[d.dropped[0]].Start
	if a != stays {
		goes = d.lotsOf(d.dropped...)
	}
	for _, id := range d.order {
		if starts[id] = d.was[id].Start; goes[id] && d.isFree(id) {
			starts[id] += by
		}
	}
	// lag is the least time from the start of a task to that of one which it feeds.
	lag := func(source, id int) int { return min(d.was[source].End, d.was[id].Start) - d.was[source].Start }
	feeds, follows := d.addSources(d.setOf(d.dropped...), d.Before), d.addTakers(slices.Clone(goes), d.Before)
	for _, id := range slices.Backward(d.order) {
		d.Before(id, func(source int) {
			if feeds[id] && d.isFree(source) {
				starts[source] = min(starts[source], starts[id]-lag(source, id))
			}
		})
	}
	for _, id := range d.order {
		d.Before(id, func(source int) {
			if follows[id] && !feeds[id] && d.isFree(id) && d.Node(source).Kind == pegging.Task {
				starts[id] = max(starts[id], starts[source]+lag(source, id))
			}
		})
	}
	return starts
}

// isFree reports a task that has not begun and is not pinned to a time.
func (d *dropping) isFree(id int) bool {
	node := d.Node(id)
	return node.Kind == pegging.Task && d.Keep(node) < model.Frozen && node.Start == none
}

// The parts of the list.
const (
	pinnedPart = iota
	earlyPart
	droppedPart
	latePart
)

// parts divides the tasks into those that are booked before the dropped ones, with them, and after them.
func (d *dropping) parts(r room, starts, turns []int) []int {
	early, leading := d.setOf(), d.setOf(d.dropped...)
	late := d.addTakers(d.setOf(d.dropped...), d.Before)
	for _, id := range d.order {
		early[id] = turns[id] < d.at
		if d.wasOn(id, d.to) && starts[id] == d.was[id].Start && !d.Machines[d.to].Unlimited {
			early[id] = d.before != none && d.was[id].Start <= d.was[d.before].Start
			late[id] = late[id] || !early[id]
		}
	}
	late = d.addTakers(late, d.Before)
	if r.first == startedLots {
		early = d.addTakers(early, d.ties)
	}
	if r.along == leads {
		leading = d.lotsOf(d.dropped...)
	}
	pinned := d.setOf()
	if r.pinsFirst {
		follows := d.addTakers(d.setOf(d.dropped...), d.Before)
		for _, id := range d.order {
			pinned[id] = d.Node(id).Start != none && !follows[id]
		}
		pinned = d.addSources(pinned, d.Before)
	}
	feeds := d.addSources(d.setOf(d.dropped...), d.Before)
	parts := make([]int, len(d.was))
	for _, id := range d.order {
		switch {
		case pinned[id]:
			parts[id] = pinnedPart
		case slices.Contains(d.dropped, id), leading[id] && !feeds[id] && id != d.before && id != d.after:
			parts[id] = droppedPart
		case early[id] && !late[id], feeds[id]:
			parts[id] = earlyPart
		default:
			parts[id] = latePart
		}
	}
	return parts
}

// closers marks the tasks that may start sooner than they did.
func (d *dropping) closers(c closing) set {
	switch c {
	case behind:
		return d.setOf(d.behind()...)
	case behindLots:
		return d.lotsOf(d.behind()...)
	case everything:
		all := d.lotsOf(d.behind()...)
		for _, id := range d.order {
			all[id] = all[id] || !d.told[id]
		}
		return all
	}
	return d.setOf()
}

// relistFor asks for each task's place, and lists them anew. It reports false if they then form a cycle.
func (d *dropping) relistFor(r room) bool {
	starts := d.wishedStarts(r.along)
	turns := slices.Clone(starts)
	for _, id := range d.order {
		if was := d.was[id]; r.first == ended && starts[id] == was.Start {
			turns[id] = max(was.Start, was.End-1)
		}
	}
	parts, closers := d.parts(r, starts, turns), d.closers(r.closing)
	for _, id := range d.order {
		if d.Keep(d.Node(id)) >= model.Frozen {
			continue
		}
		slot, _ := d.Slots.Edit(id)
		by := starts[id] - slot.Start
		slot.Begin, slot.Start, slot.End = slot.Begin+by, slot.Start+by, slot.End+by
		slot.InTurn = parts[id] != pinnedPart && (!r.gaps || id == d.before || id == d.after || closers[id] || by < 0)
		switch {
		case slices.Contains(d.dropped, id):
			slot.Hold, slot.InTurn = d.hold, true
			if r.mode != none {
				slot.Mode = r.mode
			}
		case (by < 0 || closers[id]) && parts[id] != pinnedPart:
			slot.Hold = 0
		}
	}
	const partSize = 1 << 52
	key := func(id int) int {
		if id >= len(d.was) {
			return latePart * partSize
		}
		at := d.was[id]
		at.Mode, at.Start, at.End = d.Slots.Items[id].Mode, turns[id], turns[id]+at.End-at.Start
		return parts[id]*partSize + d.turn(id, at)
	}
	return d.reorder(key)
}

// arrange opens a trial with the drop in it, and reports whether all tasks have found a place.
func (d *dropping) arrange(r room) bool {
	if !d.relistFor(r) {
		return false
	}
	settled := d.setOf(d.dropped...)
	for _, id := range d.dropped {
		d.keepOn(id, d.to)
	}
	if d.before != none && d.isFree(d.before) {
		d.keepOn(d.before, d.modeIn(d.before, d.was[d.before].Mode).Machine)
	}
	for r.relief != noRelief && d.booked < len(d.list) {
		if d.bookBut(len(d.list)-d.booked-1, noLimit) != fits {
			return false
		}
		// A task that has been pushed is booked once more, in the mode that ends first.
		if id := d.list[d.booked-1]; id < len(settled) && !settled[id] && d.isFree(id) && d.At(id).Start > d.was[id].Start {
			if settled[id] = true; r.relief == otherPeople {
				d.keepOn(id, d.At(id).Machine())
			}
			d.Free(id)
			d.touch(d.place[id])
		}
	}
	return d.book(noLimit) == fits
}

func (d *dropping) keepOn(id, machine int) {
	node, _ := d.Nodes.Edit(id)
	node.Machines = []int{machine}
}
