package schedule

import "github.com/rollplan/rollplan/solver/internal/shop"

// trial is what a move has changed so far.
type trial struct {
	shifts []shift
	// touched lists the operations whose state may differ from the kept one.
	touched []int32
	// stale lists the operations to time again; while timing, dirty marks their places from word first on.
	stale []int32
	dirty []uint64
	first int
	// near is scratch for the places of the stale operations.
	near []uint64
	// endedList has the sequences whose last unit may come free at another time, and ended marks them.
	endedList []int32
	ended     []bool
	// last is the last place that the move has rearranged, and minutes the longest that it has moved.
	last, minutes int32
}

// shift is how to take back one change of place.
type shift struct {
	op, place, choice int32
}

// Touched lists the operations that the trial may have changed.
func (s *Schedule) Touched() []int32 { return s.trial.touched }

// Ended lists the sequences whose Ends the trial may have changed.
func (s *Schedule) Ended() []int32 { return s.trial.endedList }

// NewLoad returns a load that no operation is in.
func (s *Schedule) NewLoad() int32 {
	s.loads++
	return s.loads
}

// LoadOf returns the first and last places of the load that an operation is in.
func (s *Schedule) LoadOf(v int32) (first, last int32) {
	first, last = s.nodes[v].place, s.nodes[v].place
	if !s.nodes[v].mode.Oven {
		return first, last
	}
	for s.joins(first) {
		first--
	}
	for s.joins(last + 1) {
		last++
	}
	return first, last
}

// joins reports whether the operation at a place shares a load with the one before.
func (s *Schedule) joins(place int32) bool {
	if place <= 0 || int(place) >= len(s.Order) {
		return false
	}
	a, b := &s.nodes[s.Order[place-1]], &s.nodes[s.Order[place]]
	return b.mode.Oven && a.Load == b.Load && a.mode.machine == b.mode.machine
}

// SetHold keeps an operation from starting before a time.
func (s *Schedule) SetHold(v, time int32) {
	s.touch(v)
	s.nodes[v].Hold = time
	s.trial.stale = append(s.trial.stale, v)
}

// Move puts an operation in a load and a choice, before what is now at a place in the order. Those that
// feed it, or that it feeds, go along as far as they must. It reports false if one of them cannot.
// If it changes lines, so do they.
func (s *Schedule) Move(v, choice, load, place int32) bool {
	changes := s.Source.Features&shop.Feeds != 0 && choice != s.nodes[v].Choice
	return s.move(v, choice, load, place) && (!changes || s.bringAlong(v, None, 0))
}

func (s *Schedule) move(v, choice, load, place int32) bool {
	n := &s.nodes[v]
	if s.Ops[v].Fixed != nil {
		return false
	}
	if s.HasOvens {
		for s.joins(place) && s.nodes[s.Order[place]].Load != load {
			place--
		}
	}
	var ok bool
	if place <= n.place {
		place, ok = s.pullInputs(v, place)
	} else {
		place, ok = s.pushOutputs(v, place)
		place--
	}
	if !ok {
		return false
	}
	s.touch(v)
	s.trial.shifts = append(s.trial.shifts, shift{v, n.place, n.Choice})
	s.trial.last = max(s.trial.last, n.place, place)
	s.trial.minutes, n.moved = max(s.trial.minutes, n.minutes+n.Setup), true
	s.staleAround(v)
	s.relocate(v, choice, place)
	n.Load, n.Hold = load, 0
	s.staleAround(v)
	return true
}

// pullInputs moves what feeds an operation to before a place, and returns where that place is then.
func (s *Schedule) pullInputs(v, place int32) (int32, bool) {
	anchor := s.Order[place]
	for _, in := range s.Ops[v].In {
		if in.Op == None || s.nodes[in.Op].place < place {
			continue
		}
		if in.Op == anchor || !s.Move(in.Op, s.nodes[in.Op].Choice, s.NewLoad(), place) {
			return 0, false
		}
		place = s.nodes[anchor].place
	}
	return place, true
}

// pushOutputs is the mirror of pullInputs.
func (s *Schedule) pushOutputs(v, place int32) (int32, bool) {
	anchor := s.Order[place-1]
	for _, w := range s.Ops[v].Out {
		if s.nodes[w].place >= place {
			continue
		}
		_, last := s.LoadOf(anchor)
		if w == anchor || !s.Move(w, s.nodes[w].Choice, s.NewLoad(), last+1) {
			return 0, false
		}
		if s.nodes[w].place < s.nodes[anchor].place {
			return 0, false
		}
		place = s.nodes[anchor].place + 1
	}
	return place, true
}

func (s *Schedule) relocate(v, choice, place int32) {
	s.unlink(v)
	from, step := s.nodes[v].place, int32(1)
	if place < from {
		step = -1
	}
	order, nodes := s.Order, s.nodes
	for i := from; i != place; i += step {
		order[i] = order[i+step]
		nodes[order[i]].place = i
	}
	order[place], nodes[v].place = v, place
	s.Work += 30 + int((place-from)*step)
	s.link(v, choice)
}

// staleAround notes an operation and all that follow it directly, or might share its load.
func (s *Schedule) staleAround(v int32) {
	n, t := &s.nodes[v], &s.trial
	t.stale = append(append(t.stale, v), s.Ops[v].Out...)
	for i := range n.slots {
		at := &s.slots[n.firstSlot+i]
		if next := s.slots[at.next].op; next != None {
			t.stale = append(t.stale, next)
		} else {
			s.noteEnd(at.sequence)
		}
	}
	if s.HasOvens {
		for _, w := range s.Order[max(0, n.place-1):min(len(s.Order), int(n.place)+2)] {
			if s.nodes[w].mode.Oven {
				t.stale = append(t.stale, w)
			}
		}
	}
}

func (s *Schedule) noteEnd(sequence int32) {
	if t := &s.trial; !t.ended[sequence] {
		t.ended[sequence], t.endedList = true, append(t.endedList, sequence)
	}
}

func (s *Schedule) touch(v int32) {
	if n := &s.nodes[v]; !n.touched {
		n.touched, s.trial.touched = true, append(s.trial.touched, v)
	}
}

// Keep ends the trial and keeps its moves, which have been timed.
func (s *Schedule) Keep() {
	for _, v := range s.trial.touched {
		n := &s.nodes[v]
		n.kept = n.State
		for i := range n.slots {
			at := &s.slots[n.firstSlot+i]
			at.kept = at.passed
		}
		if size := n.mode.poolUnits; size > 0 {
			first := s.Ops[v].firstUnit
			copy(s.keptUnits[first:first+size], s.units[first:])
		}
	}
	s.endTrial()
}

// Undo ends the trial and takes back its moves.
func (s *Schedule) Undo() {
	for i := len(s.trial.shifts) - 1; i >= 0; i-- {
		was := s.trial.shifts[i]
		s.relocate(was.op, was.choice, was.place)
	}
	for _, v := range s.trial.touched {
		n := &s.nodes[v]
		n.State = n.kept
		for i := range n.slots {
			at := &s.slots[n.firstSlot+i]
			at.passed = at.kept
		}
		if size := n.mode.poolUnits; size > 0 {
			first := s.Ops[v].firstUnit
			copy(s.units[first:first+size], s.keptUnits[first:])
		}
	}
	s.endTrial()
}

func (s *Schedule) endTrial() {
	t := &s.trial
	for _, v := range t.touched {
		n := &s.nodes[v]
		n.touched, n.moved, n.freed, n.delays = false, false, false, 0
	}
	for _, sequence := range t.endedList {
		t.ended[sequence] = false
	}
	s.Work += 8 * len(t.touched)
	t.shifts, t.touched, t.stale, t.endedList = t.shifts[:0], t.touched[:0], t.stale[:0], t.endedList[:0]
	clear(t.dirty[t.first:])
	t.first, t.last, t.minutes = len(t.dirty), 0, 0
}
