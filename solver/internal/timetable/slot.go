package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// lookBack is how many of a machine's last bookings are searched for a gap. It keeps the time
// to fill a timetable linear in its size.
const lookBack = 192

// slot is a place where a task could go.
type slot struct {
	booking
	// position is its place in the machine's queue, unless it joins the load of head.
	position int
	// follower is the next task on the machine if its setup would change, or none.
	follower, followerSetup int
	// wear is that of a cleaned machine by its next cleaning.
	wear model.Wear
}

// earliest finds the first slot for a task in a mode that ends by cutoff.
func (tt *Timetable) earliest(t, mode, cutoff int, s *slot) bool {
	info, lim := &tt.tasks[t], &tt.limits[t]
	w := &info.modes[mode]
	if w.machine.BatchSize > 0 && lim.quantity > w.machine.BatchSize+tolerance {
		return tt.fail(t, model.LoadTooLarge, none)
	}
	minutes := model.RunMinutes(w.Mode, lim.quantity)
	release := max(lim.start, tt.notBefore[info.firstMode+mode], tt.turnComes(t))
	if release >= forever {
		return false
	}
	if info.castAfter != none {
		release = max(release, tt.at[info.castAfter].end)
	}
	s.booking = booking{mode: mode, spec: w, minutes: minutes, head: t, next: none, quantity: lim.quantity}
	var joined slot
	if w.machine.BatchSize > 0 {
		if joined = *s; tt.joinLoad(t, release, cutoff, &joined) {
			// Room in a load that runs anyway is free, so a new one must be clearly sooner.
			cutoff = joined.start
			if info.loadWith != none || !tt.findGap(t, release, cutoff, s) {
				*s = joined
			}
			return true
		}
	}
	return tt.findGap(t, release, cutoff, s)
}

func (tt *Timetable) findGap(t, release, cutoff int, s *slot) bool {
	w, lim := s.spec, &tt.limits[t]
	release = max(release, w.StartToEndBy(lim.end, s.minutes))
	soonest := max(release, tt.inputsReady(t, s))
	queue, clearance := tt.queues[w.Machine], w.machine.Clearance
	cutoff = min(cutoff, tt.horizon)
	for i := tt.firstGap(queue, soonest+s.minutes); i <= len(queue); i++ {
		free, until := 0, cutoff
		if i > 0 {
			free = max(0, tt.at[queue[i-1]].leave+clearance)
		}
		end := max(free, soonest) + s.minutes
		if end > cutoff {
			break
		}
		if i < len(queue) {
			room := tt.at[queue[i]].start - clearance
			if max(end, lim.leave) > room {
				continue
			}
			until = min(until, room)
		}
		s.position, s.follower = i, none
		if tt.fitMounted(t, free, soonest, until, s) {
			return true
		}
		s.setup = 0
	}
	return false
}

// fitMounted tries a machine's gap before each of the next tasks that use the mode's mounted tools.
func (tt *Timetable) fitMounted(t, free, soonest, until int, s *slot) bool {
	if len(s.spec.mounts) == 0 {
		s.forced = tt.tasks[t].opensCast
		return tt.fitGap(t, free, soonest, until, s)
	}
	for from := max(free, soonest); from <= until; {
		tools := tt.mountingAt(s.spec, from)
		s.forced = tt.tasks[t].opensCast || tools.moves
		if !tools.disturbs && tt.fitGap(t, free, from, min(until, tools.until), s) && s.start < tools.until {
			return true
		}
		from, s.follower = tools.until+1, none
	}
	return false
}

// fitGap sets up and times a slot at its position, on a machine that is free from then.
func (tt *Timetable) fitGap(t, free, soonest, until int, s *slot) bool {
	w := s.spec
	family := tt.familyBefore(w.Machine, s.position)
	s.setup = model.SetupMinutes(w.machine, w.Mode, family, s.forced)
	if s.setup >= model.Never {
		tt.obstacle = model.Unplaced{Task: t, Obstacle: model.Forbidden, Link: none, Family: family}
		return false
	}
	if w.cleaned && !tt.clean(t, s) {
		return false
	}
	start := max(soonest, w.Hours.Setup.Add(free, s.setup))
	if w.wastes && s.setup > 0 {
		start = max(start, w.Hours.Setup.Add(tt.inputsReady(t, s), s.setup))
	}
	if tt.tasks[t].varies && !tt.supplied(t, s) {
		return false
	}
	return tt.align(t, start, until, s) && (s.position == len(tt.queues[w.Machine]) || tt.fitsBefore(s))
}

// inputsReady is the earliest that a task can begin to draw, given the lengths in s.
func (tt *Timetable) inputsReady(t int, s *slot) int {
	ready := 0
	for _, i := range tt.tasks[t].in {
		link := &tt.Problem.Links[i]
		switch {
		case link.From == none:
			ready = max(ready, link.Arrives)
		case link.After:
			ready = max(ready, tt.at[link.From].end)
		case s.spec.overlaps:
			ready = max(ready, readyAt(&tt.at[link.From], s.spec, s.drawing(), tt.carried(link, &s.booking)))
		default:
			ready = max(ready, tt.at[link.From].end+s.spec.MinWait)
		}
	}
	return ready
}

// firstGap is the position of the first task in a queue that starts at or after t.
func (tt *Timetable) firstGap(queue []int32, t int) int {
	hi := len(queue)
	if tt.inSequence && (hi == 0 || !tt.fixed(int(queue[hi-1]))) || hi == 0 || tt.at[queue[hi-1]].start < t {
		return hi
	}
	lo := max(0, hi-lookBack)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); tt.at[queue[mid]].start >= t {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	// In sequence, only Fixed tasks may be passed.
	for i := lo; tt.inSequence && i < len(queue); i++ {
		if !tt.fixed(int(queue[i])) {
			lo = i + 1
		}
	}
	return lo
}

// familyBefore is what a machine is set up for at a position. Running in line does not change it.
func (tt *Timetable) familyBefore(machine, position int) int {
	queue := tt.queues[machine]
	for i := position - 1; i >= 0; i-- {
		if w := tt.at[queue[i]].spec; w.Machine == machine {
			return w.Family
		}
	}
	return tt.Problem.Machines[machine].Family
}

// align moves s to the first time from start at which hours, resources, machines in line and
// the lot's other steps allow it, and reports whether it then ends by until.
func (tt *Timetable) align(t, start, until int, s *slot) bool {
	w, group := s.spec, tt.Problem.Tasks[t].Group
	for start+s.minutes <= until {
		if w.Hours.Setup == nil {
			s.begin, s.start, s.end = start-s.setup, start, start+s.minutes
		} else {
			s.begin, s.start, s.end = w.Fit(start, s.setup, s.minutes, w.NoPause)
		}
		s.leave = max(s.end, tt.limits[t].leave)
		start = s.start
		if w.busy {
			if begin := max(tt.resourcesBusyUntil(w, s.begin, s.start, s.end), tt.lineBusyUntil(s)); begin != none {
				start = max(start+1, w.Hours.Setup.Add(begin, s.setup))
			}
		}
		if group > 0 {
			start = max(start, tt.groupBusyUntil(group, s))
		}
		if s.minutes == 0 && start == s.start && tt.sharesInstant(s) {
			start++
		}
		if start == s.start {
			return s.end <= until
		}
	}
	return false
}

// sharesInstant reports that a task of no length would share its instant with another such, where
// a reader of the plan could not tell which comes first and it would matter.
func (tt *Timetable) sharesInstant(s *slot) bool {
	w, queue := s.spec, tt.queues[s.spec.Machine]
	for i := max(0, s.position-1); i <= s.position && i < len(queue); i++ {
		other := &tt.at[queue[i]]
		if other.start != s.start || other.end != s.end {
			continue
		}
		differs := other.spec.Family != w.Family || other.spec.Machine != w.Machine || other.spec.Mode.Setup != w.Mode.Setup ||
			other.setup+s.setup > 0 || s.forced || other.forced && tt.tasks[s.head].castAfter == none
		if w.machine.BatchSize > 0 || differs && tt.hasSetups[w.Machine] {
			return true
		}
	}
	return false
}

// linePosition is where a task that begins then goes in the queue of a machine in line.
func (tt *Timetable) linePosition(machine, begin int) int {
	queue, clearance := tt.queues[machine], tt.Problem.Machines[machine].Clearance
	i := len(queue)
	for i > 0 && tt.at[queue[i-1]].leave+clearance > begin {
		i--
	}
	return i
}

// lineBusyUntil is the earliest begin that the machines in line would allow, or none if s suits them.
func (tt *Timetable) lineBusyUntil(s *slot) int {
	until := none
	for _, m := range s.spec.InLine {
		queue, clearance := tt.queues[m], tt.Problem.Machines[m].Clearance
		i := tt.linePosition(m, s.begin)
		if i == len(queue) {
			continue
		}
		next := &tt.at[queue[i]]
		if next.begin < s.leave+clearance || tt.inSequence && !tt.fixed(int(queue[i])) {
			until = max(until, next.leave+clearance)
		}
	}
	return until
}

// groupBusyUntil is the earliest start from that of s that keeps clear of the lot's other steps.
func (tt *Timetable) groupBusyUntil(group int, s *slot) int {
	start := s.start
	for _, t := range tt.groups[group] {
		if other := &tt.at[t]; other.mode != none && s.end+other.spec.MinWait > other.start {
			start = max(start, other.end+s.spec.MinWait)
		}
	}
	return start
}
