package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// earliest finds the first slot for a task in a mode that ends by cutoff. The bins that it takes are then in tt.candidate.
func (tt *Timetable) earliest(id, k, cutoff int, s *Booking) bool {
	node, wish := tt.Node(id), &tt.Slots.Items[id]
	m := &tt.modes[node.Step][k]
	tt.Placings++
	if !tt.reaches(id, m) {
		return false
	}
	s.Slot = Slot{Mode: k, Hold: wish.Hold, InTurn: wish.InTurn, minutes: model.RunMinutes(m.Mode.Mode, node.Quantity), head: id}
	s.mode = m
	if m.machine.BatchSize > 0 {
		// Room in a load that runs anyway is free, so a new one must be clearly sooner.
		if joined := *s; tt.joinLoad(id, cutoff, &joined) {
			bins := slices.Clone(tt.candidate)
			if !tt.findGap(id, joined.Start, s) {
				*s, tt.candidate = joined, bins
			}
			return true
		}
	}
	return tt.goesOnWithSetup(id, s) || tt.goesOnWithCast(id, s) || tt.findGap(id, cutoff, s)
}

// goesOnWithSetup keeps the times of a frozen task whose setup has begun.
func (tt *Timetable) goesOnWithSetup(id int, s *Booking) bool {
	node := tt.Node(id)
	if !node.Firm || !tt.Frozen(node) {
		return false
	}
	was, m := tt.Tasks[node.Given].Previous, s.mode
	if was.Begin >= 0 || was.Mode != s.Mode || tt.openings[m.Machine] > 0 || tt.request.release > was.Start || tt.mountingAt(m, was.Start).disturbs {
		return false
	}
	s.position, s.nextSetup, s.setup = 0, none, m.Hours.Setup.Between(was.Begin, was.Start)
	earliest, latest := tt.inputsReady(id, s)
	if planned := s.setup; (!m.cleaned || tt.clean(id, s) && s.setup == planned) && tt.align(id, was.Start, was.End, latest, s) && s.Start == was.Start && earliest <= s.drawStart() && tt.fitsBefore(s) {
		return true
	}
	s.setup = 0
	return false
}

// goesOnWithCast puts a lot directly behind one that is settled, if it can be there in time.
func (tt *Timetable) goesOnWithCast(id int, s *Booking) bool {
	r := &tt.request
	if r.cast == none || !r.mayBreak || tt.at[r.cast].Machine() != s.mode.Machine {
		return false
	}
	release, end := r.release, tt.at[r.cast].End
	r.mayBreak, r.release = false, max(release, end)
	found := tt.findGap(id, s.mode.Run.Add(end, s.minutes), s) && s.Start == end
	r.mayBreak, r.release, s.setup = true, release, 0
	return found
}

func (tt *Timetable) findGap(id, cutoff int, s *Booking) bool {
	m, r := s.mode, &tt.request
	s.setup = 0
	ready, latest := tt.inputsReady(id, s)
	soonest := max(r.release, ready)
	if r.end > 0 {
		soonest = max(soonest, m.StartToEndBy(r.end, s.minutes))
	}
	if m.machine.Unlimited {
		s.position, s.nextSetup = 0, none
		return tt.fitMounted(id, 0, soonest, cutoff, latest, s)
	}
	queue, clearance := tt.queues[m.Machine], m.machine.Clearance
	for i := tt.firstGap(queue, soonest+s.minutes, s.InTurn); i <= len(queue); i++ {
		free, until := tt.openings[m.Machine], cutoff
		if i > 0 {
			free = tt.at[queue[i-1]].leave + clearance
		}
		end := max(free, soonest) + s.minutes
		if end > cutoff {
			if free >= forever {
				tt.failBlocked(m.Machine)
			}
			break
		}
		if i < len(queue) {
			room := tt.at[queue[i]].Start - clearance
			if max(end, r.leave) > room {
				continue
			}
			until = min(until, room)
		}
		s.position, s.nextSetup = i, none
		tt.Placings++
		if tt.fitMounted(id, free, soonest, until, latest, s) {
			return true
		}
	}
	return false
}

// firstGap is the position of the first task in a queue that starts at or after a time, as far back as a task may look.
func (tt *Timetable) firstGap(queue []int32, at int, inTurn bool) int {
	first := len(queue)
	if first == 0 || tt.at[queue[first-1]].Start < at {
		return first
	}
	for passed := 0; first > 0; first-- {
		b := &tt.at[queue[first-1]]
		if b.Start < tt.request.was {
			passed++
		}
		if b.Start < at || inTurn && b.InTurn || passed > tt.LookBack || len(queue)-first >= mostGaps {
			break
		}
	}
	return first
}

// mostGaps keeps the time to fill a timetable linear in its size.
const mostGaps = 192

// fitGap sets up and times a slot at its position, on a machine that is free from then.
func (tt *Timetable) fitGap(id, free, soonest, until, latest int, s *Booking) bool {
	m := s.mode
	family := tt.familyBefore(m.Machine, s.position)
	s.setup = m.setupAfter(family, s.forced)
	if s.setup >= model.Never {
		tt.fail(model.Forbidden, none)
		tt.Obstacle.Family = family
		return false
	}
	if m.cleaned && !tt.clean(id, s) {
		return false
	}
	start := max(soonest, m.Hours.Setup.Add(free, s.setup))
	if m.Wastes && s.setup > 0 {
		if tt.limit(id).scarce && model.Exceeds(m.WasteOf(s.setup), tt.Node(id).Waste) {
			return tt.fail(model.ShortOfInput, none)
		}
		ready, _ := tt.inputsReady(id, s)
		start = max(start, m.Hours.Setup.Add(max(0, ready), s.setup))
	}
	if m.Transfer == model.Blocking && tt.blocksItself(id, s) {
		return tt.fail(model.CannotFollow, none)
	}
	return tt.align(id, start, until, latest, s) && tt.fitsBefore(s)
}

// familyBefore is what a machine is set up for at a position. Running in line does not change it.
func (tt *Timetable) familyBefore(machine, position int) int {
	queue := tt.queues[machine]
	for i := position - 1; i >= 0; i-- {
		if m := tt.at[queue[i]].mode; m.Machine == machine {
			return m.Family
		}
	}
	return tt.families[machine]
}

// align moves a slot to the first time from start at which all else allows it. It reports whether it then
// ends by until, and begins to draw by latest.
func (tt *Timetable) align(id, start, until, latest int, s *Booking) bool {
	m := s.mode
	for start+s.minutes <= until {
		if m.Hours.Setup == nil && len(m.Stops) == 0 {
			s.Begin, s.Start, s.End = start-s.setup, start, start+s.minutes
		} else {
			s.Begin, s.Start, s.End = m.Fit(start, s.setup, s.minutes, m.NoPause)
		}
		if s.drawStart() > latest {
			return tt.failExpired(id, s)
		}
		if s.End > until {
			return false
		}
		s.leave = max(s.End, tt.request.leave)
		if start = tt.obstructedUntil(id, s); start == s.Start {
			return true
		}
	}
	return false
}

// obstructedUntil is a slot's own start if it can run as it is, and otherwise the next start that is worth trying.
func (tt *Timetable) obstructedUntil(id int, s *Booking) int {
	m, r := s.mode, &tt.request
	tt.candidate = tt.candidate[:0]
	begin := none
	if len(m.uses) > 0 {
		end := s.End
		if r.keeps {
			end = forever
		}
		begin = tt.resourcesBusyUntil(m, s.Begin, s.Start, end)
	}
	if len(m.InLine) > 0 {
		begin = max(begin, tt.lineBusyUntil(s))
	}
	if begin != none {
		return tt.startAfter(begin, s)
	}
	if r.binned || r.perishes {
		if draw := tt.drawsBusyUntil(id, s); draw != none && m.Wastes {
			return tt.startAfter(draw, s)
		} else if draw != none {
			return max(s.Start+1, draw)
		}
	}
	if s.minutes == 0 && s.head == id && tt.sharesInstant(id, s) {
		return s.Start + 1
	}
	if m.machine.Vessel {
		if start := tt.vesselFreeFrom(id, s); start != s.Start {
			return start
		}
	}
	if len(tt.parcels) > 0 {
		return tt.binsFreeFrom(id, s)
	}
	return s.Start
}

// startAfter is the start of a slot whose setup begins at a time.
func (tt *Timetable) startAfter(begin int, s *Booking) int {
	if begin >= forever {
		return forever
	}
	return max(s.Start+1, s.mode.Hours.Setup.Add(begin, s.setup))
}

// sharesInstant reports that a task of no length would share its instant with another such, where
// a reader of the plan could not tell which comes first and it would matter.
func (tt *Timetable) sharesInstant(id int, s *Booking) bool {
	m, queue := s.mode, tt.queues[s.mode.Machine]
	for i := max(0, s.position-1); i <= s.position && i < len(queue); i++ {
		other := &tt.at[queue[i]]
		if other.Start != s.Start || other.End != s.End || tt.Node(id).CastAfter == int(queue[i]) && m.machine.BatchSize == 0 {
			continue
		}
		differs := other.mode.Family != m.Family || other.mode.Machine != m.Machine || other.mode.Mode.Mode.Setup != m.Mode.Mode.Setup ||
			other.setup+s.setup > 0 || s.forced || other.forced
		if m.machine.BatchSize > 0 || differs && tt.hasSetups[m.Machine] || m.BackToBack+other.mode.BackToBack > 0 {
			return true
		}
	}
	return false
}

// linePosition is where a task that begins then goes in the queue of a machine in line.
func (tt *Timetable) linePosition(machine, begin int) int {
	queue, clearance := tt.queues[machine], tt.Machines[machine].Clearance
	i := len(queue)
	for i > 0 && tt.at[queue[i-1]].leave+clearance > begin {
		i--
	}
	return i
}

// lineBusyUntil is the earliest begin that the machines in line would allow, or none if a slot suits them.
func (tt *Timetable) lineBusyUntil(s *Booking) int {
	until, begin := none, max(0, s.Begin)
	for _, machine := range s.mode.line {
		if machine == s.mode.Machine {
			continue
		}
		if tt.openings[machine] > begin {
			until = max(until, tt.openings[machine])
		}
		queue, clearance := tt.queues[machine], tt.Machines[machine].Clearance
		if i := tt.linePosition(machine, begin); i < len(queue) && tt.at[queue[i]].Begin < s.leave+clearance {
			until = max(until, tt.at[queue[i]].leave+clearance)
		}
	}
	return until
}
