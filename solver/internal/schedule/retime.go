package schedule

import (
	"math/bits"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// AnyDelay as a tolerance times a move to its end, however bad it is.
const AnyDelay = Forever

// Retime gives every operation that the trial affects its earliest time. It reports false, and must
// be followed by Undo, if a rule cannot be kept. It also gives up as soon as an operation behind the
// move passes its latest start by more than a tolerance, in working minutes.
func (s *Schedule) Retime(tolerance int32) bool { return s.retime(tolerance, delaysInMove) }

func (s *Schedule) retime(tolerance int32, delays uint8) bool {
	t := &s.trial
	for _, v := range t.stale {
		s.markDirty(v)
	}
	t.stale = t.stale[:0]
	for t.first < len(t.dirty) {
		word := t.dirty[t.first]
		if word == 0 {
			t.first++
			continue
		}
		t.dirty[t.first] = word & (word - 1)
		v := s.Order[t.first<<6+bits.TrailingZeros64(word)]
		if !s.timeLoad(v, delays) || s.tooLate(&s.nodes[v], tolerance) {
			return false
		}
	}
	return true
}

func (s *Schedule) tooLate(n *node, tolerance int32) bool {
	latest := max(n.latestStart, n.kept.Start)
	if n.Start <= latest+tolerance || n.moved {
		return false
	}
	if n.place <= s.trial.last {
		// What has been moved may be out of this operation's way now.
		tolerance += s.trial.minutes
	}
	return n.mode.Hours.Run.Between(int(latest), int(n.Start)) > int(tolerance)
}

func (s *Schedule) markDirty(v int32) {
	place := s.nodes[v].place
	s.trial.dirty[place>>6] |= 1 << (place & 63)
	s.trial.first = min(s.trial.first, int(place>>6))
}

// request is what the operations of a load ask of its time.
type request struct {
	// free is the earliest begin of the setup. The run starts no sooner than ready for its inputs,
	// and than earliest for anything else.
	free, ready, earliest, minEnd int32
	setup, minutes                int32
	// freeCause and readyCause are the operations behind free and ready, or None.
	freeCause, readyCause int32
	noPause               bool
	// waits reports that some input may not wait for ever.
	waits bool
	// toolMayMove reports that a Movable operation decides where a mounted tool comes from.
	toolMayMove bool
	// unfed reports that the machine of some input does not feed this one.
	unfed bool
	// wear is the machine's after the run.
	wear wear
}

// timeLoad times an operation, with those that share its load.
func (s *Schedule) timeLoad(v int32, delays uint8) bool {
	first, last := s.LoadOf(v)
	load := s.Order[first : last+1]
	head := &s.nodes[load[0]]
	before := &s.slots[s.slots[head.firstSlot].prev]
	r := request{setup: head.mode.SetupAfter(before.passed.family), minutes: head.minutes, freeCause: None, readyCause: None}
	if head.mode.Oven && !s.fillOven(load, before.passed.family, &r) {
		return false
	}
	if head.mode.mounts {
		s.remount(head, before.passed.family, &r)
	}
	if head.mode.cleaned && !s.clean(load[0], before.passed.wear, &r) {
		return false
	}
	for _, w := range load {
		// The first of a load has asked for the machine.
		if w == load[0] || s.nodes[w].slots > 1 {
			s.askSequences(w, first, &r)
		}
		s.askInputs(w, &r)
	}
	at, ok := s.fit(load[0], &r)
	if !ok || r.unfed {
		return false
	}
	for _, w := range load {
		s.touch(w)
		if s.Ops[w].keeps != nil && !s.passBackEnd(w, at.End, delays) {
			return false
		}
		s.book(w, at, &r)
		at.Setup = 0
	}
	for i := first + 1; i <= last; i++ {
		s.trial.dirty[i>>6] &^= 1 << (i & 63)
	}
	if r.waits {
		for _, w := range load {
			if !s.keepMaxWaits(w, &r, delays) {
				return false
			}
		}
	}
	return true
}

// askSequences waits for an operation's machines and resources, beside those of its load from a place on.
func (s *Schedule) askSequences(v, loadStart int32, r *request) {
	n := &s.nodes[v]
	// A Fixed operation keeps its setup, even where its sequence would ask for none.
	setsUp := r.setup > 0 || int(v) >= s.Movable && n.Begin < n.Start
	for i := range n.slots {
		at := &s.slots[n.firstSlot+i]
		if at.span == setupOnly && !setsUp {
			continue
		}
		before, units := &s.slots[at.prev], at.units
		for before.op != None && s.nodes[before.op].place >= loadStart {
			if i > 0 && (before.span != setupOnly || setsUp) {
				units += before.units
			}
			before = &s.slots[before.prev]
		}
		wanted := before.passed.unit
		if units > s.Sequences[at.sequence].Units {
			wanted.free = Forever
		} else if before.firstUnit != None {
			wanted = s.units[before.firstUnit+units-1]
		}
		if at.span == runOnly {
			if wanted.free+n.mode.minWait > r.ready {
				r.ready, r.readyCause = wanted.free+n.mode.minWait, before.op
			}
		} else if wanted.free > r.free {
			r.free, r.freeCause = wanted.free, s.slots[wanted.holder].op
		}
	}
}

func (s *Schedule) askInputs(v int32, r *request) {
	op, n := &s.Ops[v], &s.nodes[v]
	r.earliest, r.minEnd = max(r.earliest, op.Release, n.Hold), max(r.minEnd, op.MinEnd, n.minEnd)
	r.noPause = r.noPause || n.mode.Source.NoPause
	r.waits = r.waits || n.mode.maxWait != None
	for _, in := range op.In {
		r.waits = r.waits || in.Link != nil && in.Link.Perishes
		if in.Op == None {
			continue
		}
		if in.Link != nil && !model.Feeds(s.Source.Problem, in.Link, s.nodes[in.Op].mode.Source, n.mode.Source) {
			r.unfed = true
		}
		if ready := s.readyAt(in, n.mode, r.minutes); ready > r.ready {
			r.ready, r.readyCause = ready, in.Op
		}
	}
}

// readyAt is the earliest that a run of so many minutes can start for one of its inputs.
func (s *Schedule) readyAt(in Input, mode *Mode, minutes int32) int32 {
	source := &s.nodes[in.Op]
	if in.Link != nil && in.Link.After {
		return source.End
	}
	if !mode.overlaps {
		return source.End + mode.minWait
	}
	hours := source.mode.Hours.Run
	run := timing.Run{Calendar: hours, Start: int(source.Start), End: int(source.End)}
	run.Minutes = hours.Between(run.Start, run.End)
	s.Work += 40
	return clamp(timing.ReadyAt(run, mode.Source, mode.Hours.Run, int(minutes), in.Link.Quantity))
}

// fit finds the times for a request, or reports that there are none.
func (s *Schedule) fit(v int32, r *request) (at State, ok bool) {
	n := &s.nodes[v]
	if fixed := s.Ops[v].Fixed; fixed != nil {
		return s.fitFixed(v, r)
	}
	hours := n.mode.Hours
	if r.minEnd > 0 {
		r.earliest = max(r.earliest, clamp(hours.StartToEndBy(int(r.minEnd), int(r.minutes))))
	}
	ready := max(r.ready, r.earliest)
	if r.minutes == 0 {
		ready = max(ready, s.afterTwin(n))
	}
	begin, start, end := hours.Earliest(int(r.free), int(ready), int(r.setup), int(r.minutes), r.noPause)
	at = State{Begin: int32(begin), Start: int32(start), End: int32(end), Setup: r.setup, Cause: None}
	if r.free+r.setup >= ready || hours.Setup != nil && hours.Setup.Add(int(r.free), int(r.setup)) >= int(ready) {
		at.Cause = r.freeCause
	} else if r.ready >= r.earliest {
		at.Cause = r.readyCause
	}
	return at, end < int(s.horizon) && r.setup < model.Never
}

// fitFixed leaves a Fixed operation where it is, if the work before it is out of its way and asks for the
// same setup. What it follows among Fixed work is a fact.
func (s *Schedule) fitFixed(v int32, r *request) (at State, ok bool) {
	n := &s.nodes[v]
	at = State{Begin: n.Begin, Start: n.Start, End: n.End, Cause: None}
	at.Setup = clamp(n.mode.Hours.Setup.Between(int(n.Begin), int(n.Start)))
	movable := func(w int32) bool { return w != None && int(w) < s.Movable }
	before := s.slots[s.slots[n.firstSlot].prev].op
	if (movable(before) || r.toolMayMove) && (r.setup != at.Setup || n.Start == n.End && s.afterTwin(n) > n.Start) {
		return at, false
	}
	r.setup = at.Setup
	return at, (r.free <= n.Begin || !movable(r.freeCause) && !s.crowdedByMovable(n)) && (r.ready <= n.Start || !movable(r.readyCause))
}

// crowdedByMovable reports that a Fixed operation lacks a machine or a unit that Movable work has a part in holding.
func (s *Schedule) crowdedByMovable(n *node) bool {
	for i := range n.slots {
		at := &s.slots[n.firstSlot+i]
		before := &s.slots[at.prev]
		units := []unit{before.passed.unit}
		if before.firstUnit != None {
			units = s.pool(before)
		}
		lacks := at.span != runOnly && (at.span != setupOnly || n.Begin < n.Start) && units[min(int(at.units), len(units))-1].free > n.Begin
		for _, u := range units {
			if w := s.slots[u.holder].op; lacks && u.free > n.Begin && w != None && (int(w) < s.Movable || s.Ops[w].keptFor != nil) {
				return true
			}
		}
	}
	return false
}

// afterTwin parts two runs of no length where their order matters, since a reader of the plan could not tell it.
func (s *Schedule) afterTwin(n *node) int32 {
	before := s.slots[s.slots[n.firstSlot].prev].op
	if before == None || s.nodes[before].Start != s.nodes[before].End || !n.mode.Oven && !n.mode.HasSetups {
		return 0
	}
	return s.nodes[before].End + 1
}

// book gives an operation its times, and marks what waits for anything that they change.
func (s *Schedule) book(v int32, at State, r *request) {
	n := &s.nodes[v]
	if n.End != at.End || n.Start != at.Start {
		for _, w := range s.Ops[v].Out {
			s.markDirty(w)
		}
	}
	n.Begin, n.Start, n.End, n.Setup, n.Cause = at.Begin, at.Start, at.End, at.Setup, at.Cause
	keeps := s.Ops[v].keptFor != nil
	for id := n.firstSlot; id < n.firstSlot+n.slots; id++ {
		own := &s.slots[id]
		before := &s.slots[own.prev]
		held := own.span != setupOnly || r.setup > 0
		until := own.until(at.Start, at.End)
		if keeps && s.isFixture(&own.use) {
			until = s.keptUntil(v, until)
		}
		passed := before.passed
		if held {
			passed.unit, passed.after = unit{until, id}, before.passed.holder
			passed.free = max(passed.free, before.passed.free)
		}
		if id == n.firstSlot {
			passed.family, passed.wear = n.mode.Family, r.wear
		} else if own.mounted {
			passed.family = n.mode.machine
		}
		changed := passed.free != own.passed.free || passed.family != own.passed.family || passed.wear != own.passed.wear || at.Start == at.End
		own.passed = passed
		if own.firstUnit != None {
			changed = s.takeUnits(id, at.Begin, until, held)
		}
		if !changed {
			continue
		}
		if next := s.slots[own.next].op; next == None {
			s.noteEnd(own.sequence)
		} else if next != v {
			s.markDirty(next)
		}
	}
	s.Work += 12 + 10*int(n.slots) + 2*int(n.mode.poolUnits)
}

// takeUnits takes the units of a pool that came free last before the setup, which leaves the others to
// work that can begin sooner. It reports whether the pool is left otherwise than it was.
func (s *Schedule) takeUnits(id, begin, until int32, held bool) (changed bool) {
	own := &s.slots[id]
	from, to := s.pool(&s.slots[own.prev]), s.pool(own)
	count := min(int(own.units), len(from))
	if !held {
		count = 0
	}
	taken := count
	for taken < len(from) && from[taken].free <= begin {
		taken++
	}
	mine := unit{until, id}
	own.passed.after = own.sequence
	if count > 0 {
		own.passed.after = from[taken-1].holder
	}
	source, left := 0, count
	for i := range to {
		if source == taken-count {
			source = taken
		}
		next := mine
		if source < len(from) && (left == 0 || from[source].free < mine.free) {
			next = from[source]
			source++
		} else {
			left--
		}
		changed = changed || to[i].free != next.free
		to[i] = next
	}
	return changed
}
