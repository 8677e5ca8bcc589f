package schedule

import "slices"

// Schedule is one thread's plan. All sequences follow one order of the operations, in which each comes
// after those that feed it, so no move can deadlock. A move is on trial until Keep or Undo.
type Schedule struct {
	*Shop
	// Order lists the operations that are not Past. It stays close to the order of their starts.
	Order []int32
	// Work counts the effort so far, in about nanoseconds.
	Work int

	nodes []node
	// slots starts with the opening of each sequence, which closes its ring.
	slots []slot
	// units has, for each slot in a pool, the units after it in the order in which they come free.
	units, keptUnits []unit
	// cursors has a slot of each sequence from which to look for a place.
	cursors []int32
	loads   int32
	trial   trial
}

// State is an operation's choices and times.
type State struct {
	// Begin is the start of the setup, which is counted on the first operation of a load.
	Begin, Start, End, Setup int32
	Choice                   int32
	// Hold is a chosen time before which the run does not start.
	Hold int32
	// Load is shared by neighbours in the order that go into an oven together.
	Load int32
	// Cause is the operation that it waits for, or None.
	Cause int32
	// minEnd keeps the Max wait of the operations that it feeds.
	minEnd int32
}

type node struct {
	State
	mode             *Mode
	minutes, place   int32
	firstSlot, slots int32
	// latestStart and latestEnd are as of the last FindSlack.
	latestStart, latestEnd int32
	// These last for one trial.
	touched, moved, freed bool
	delays                uint8
	kept                  State
}

// slot is an operation's place in one sequence.
type slot struct {
	use
	op, prev, next int32
	// firstUnit is None unless the sequence is a pool.
	firstUnit int32
	passed    handover
	kept      handover
}

// handover is what a slot leaves to the next.
type handover struct {
	unit
	// family is what a machine is set up for, or the machine that a mounted tool is on.
	family int32
	wear   wear
	// after is the slot that last held the unit which this one took.
	after int32
}

// unit says when a machine, a tool or one of a pool comes free, and which slot holds it until then.
type unit struct {
	free, holder int32
}

// NewSchedule returns a schedule to Load.
func NewSchedule(shop *Shop) *Schedule {
	s := &Schedule{
		Shop: shop, nodes: make([]node, len(shop.Ops)), slots: make([]slot, shop.slots),
		units: make([]unit, shop.units), keptUnits: make([]unit, shop.units), cursors: make([]int32, len(shop.Sequences)),
	}
	s.trial.dirty = make([]uint64, len(shop.Ops)/64+1)
	s.trial.near = make([]uint64, len(s.trial.dirty))
	s.trial.ended = make([]bool, len(shop.Sequences))
	return s
}

// empty leaves each sequence with its opening alone.
func (s *Schedule) empty() {
	for q := range int32(len(s.Sequences)) {
		sequence := &s.Sequences[q]
		opening := slot{use: use{sequence: q}, op: None, prev: q, next: q, firstUnit: None}
		opening.passed = handover{unit: unit{sequence.opening[0], q}, family: sequence.family, wear: sequence.wear}
		if sequence.Units > 1 {
			opening.firstUnit = sequence.firstUnit
			for i, free := range sequence.opening {
				s.units[int(sequence.firstUnit)+i] = unit{free, q}
			}
		}
		s.slots[q], s.cursors[q] = opening, q
	}
}

// At is an operation's state, and Was its state before the trial.
func (s *Schedule) At(v int32) *State { return &s.nodes[v].State }

// Was is an operation's state before the trial.
func (s *Schedule) Was(v int32) *State { return &s.nodes[v].kept }

// Place is an operation's index in the order, or None if it is Past.
func (s *Schedule) Place(v int32) int32 { return s.nodes[v].place }

// Mode is the mode that an operation has now.
func (s *Schedule) Mode(v int32) *Mode { return s.nodes[v].mode }

// Minutes is the length of an operation's run in its present choice.
func (s *Schedule) Minutes(v int32) int32 { return s.nodes[v].minutes }

// Busy is the working minutes for which an operation takes its machine. A load counts on its first.
func (s *Schedule) Busy(v int32) int32 {
	n := &s.nodes[v]
	switch {
	case !n.mode.Oven:
		return n.Setup + n.minutes
	case s.joins(n.place):
		return 0
	}
	return n.Setup + int32(n.mode.Hours.Run.Between(int(n.Start), int(n.End)))
}

// Machine is the machine that an operation is on now.
func (s *Schedule) Machine(v int32) int32 { return s.nodes[v].mode.machine }

// Slots counts the sequences that an operation stands in. The first is its machine's.
func (s *Schedule) Slots(v int32) int32 { return s.nodes[v].slots }

// SequenceOf is one of the sequences that an operation stands in.
func (s *Schedule) SequenceOf(v, index int32) int32 {
	return s.slots[s.nodes[v].firstSlot+index].sequence
}

// Step returns the operation so many turns after v in one of its sequences, or before it if that is
// negative. It stops at the ends, so the result may be v.
func (s *Schedule) Step(v, index int32, turns int) int32 {
	at := &s.slots[s.nodes[v].firstSlot+index]
	for ; turns > 0 && s.slots[at.next].op != None; turns-- {
		at = &s.slots[at.next]
	}
	for ; turns < 0 && s.slots[at.prev].op != None; turns++ {
		at = &s.slots[at.prev]
	}
	return at.op
}

// Around returns the operations of a sequence before a place and from it on. Either may be None.
func (s *Schedule) Around(sequence, place int32) (before, after int32) {
	at := &s.slots[s.slotBefore(sequence, place)]
	return at.op, s.slots[at.next].op
}

func (s *Schedule) slotBefore(sequence, place int32) int32 {
	at, steps := s.cursors[sequence], 0
	for ; at != sequence && s.nodes[s.slots[at].op].place >= place; steps++ {
		at = s.slots[at].prev
	}
	for next := s.slots[at].next; next != sequence && s.nodes[s.slots[next].op].place < place; steps++ {
		at, next = next, s.slots[next].next
	}
	s.cursors[sequence] = at
	s.Work += 10 + 3*steps
	return at
}

// PlaceAt is about the first place in the order whose operation starts at or after a time.
func (s *Schedule) PlaceAt(time int32) int32 {
	low, high := 0, len(s.Order)
	for low < high {
		middle := (low + high) >> 1
		if s.nodes[s.Order[middle]].kept.Start >= time {
			high = middle
		} else {
			low = middle + 1
		}
	}
	s.Work += 40
	return int32(low)
}

// Ends calls visit for each unit of a sequence, with the time at which it has done its work and the
// operation that holds it last, or None.
func (s *Schedule) Ends(sequence int32, visit func(free, op int32)) {
	last := &s.slots[s.slots[sequence].prev]
	if last.firstUnit == None {
		visit(last.passed.free, s.slots[last.passed.holder].op)
		return
	}
	for _, u := range s.pool(last) {
		visit(u.free, s.slots[u.holder].op)
	}
}

func (s *Schedule) pool(at *slot) []unit {
	return s.units[at.firstUnit:][:s.Sequences[at.sequence].Units]
}

// link gives an operation a choice, and puts it in that mode's sequences at its place.
func (s *Schedule) link(v, choice int32) {
	op, n := &s.Ops[v], &s.nodes[v]
	c := &op.Choices[choice]
	n.Choice, n.mode, n.minutes, n.slots = choice, c.Mode, c.Minutes, 0
	units := op.firstUnit
	for i := range c.Mode.uses {
		at := s.linkSlot(v, &c.Mode.uses[i])
		if size := s.Sequences[at.sequence].Units; size > 1 {
			at.firstUnit, units = units, units+size
		}
	}
	if op.group != None {
		s.linkSlot(v, &use{sequence: op.group, units: 1, span: runOnly})
	}
}

func (s *Schedule) linkSlot(v int32, u *use) *slot {
	n := &s.nodes[v]
	id, prev := n.firstSlot+n.slots, s.slotBefore(u.sequence, n.place+1)
	at := &s.slots[id]
	at.use, at.op, at.prev, at.next, at.firstUnit = *u, v, prev, s.slots[prev].next, None
	s.slots[prev].next, s.slots[at.next].prev = id, id
	n.slots++
	return at
}

func (s *Schedule) unlink(v int32) {
	n := &s.nodes[v]
	for _, at := range slices.Backward(s.slots[n.firstSlot:][:n.slots]) {
		s.slots[at.prev].next, s.slots[at.next].prev = at.next, at.prev
		s.cursors[at.sequence] = at.prev
	}
}
