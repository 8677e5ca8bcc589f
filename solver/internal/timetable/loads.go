package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// joinLoad finds the first load on an oven that a task can share.
func (tt *Timetable) joinLoad(t, release, cutoff int, s *slot) bool {
	w, info := s.spec, &tt.tasks[t]
	if len(w.InLine)+len(w.mounts) > 0 || tt.Problem.Tasks[t].Cast > 0 {
		return false
	}
	queue := tt.queues[w.Machine]
	first := tt.firstGap(queue, max(release, tt.inputsReady(t, s)-s.minutes))
	if tt.inSequence {
		if info.loadWith == none {
			return false
		}
		first--
	}
	own := s.booking
	for i := max(0, first); i < len(queue); i++ {
		head := &tt.at[queue[i]]
		if head.end > cutoff {
			break
		}
		// A Fixed load that starts at minute 0 may be in the oven already.
		closed := head.begin < 0 || head.start == 0 && tt.fixed(int(queue[i]))
		if head.start < release || closed || head.end < tt.limits[t].end || !tt.hasRoom(int(queue[i]), &own) {
			continue
		}
		s.begin, s.start, s.end, s.leave = head.begin, head.start, head.end, max(head.end, tt.limits[t].leave)
		s.setup, s.minutes, s.head, s.position = head.setup, head.minutes, int(queue[i]), i
		if tt.timeLoad(&own, s) && (s.end == head.end || !tt.fedByLoad(t, s.head)) && tt.suitsLoad(t, s) {
			return true
		}
	}
	return false
}

// fedByLoad reports that a task draws on a load, which then cannot grow to take it in.
func (tt *Timetable) fedByLoad(t, head int) bool {
	return slices.ContainsFunc(tt.tasks[t].in, func(i int) bool {
		from := tt.Problem.Links[i].From
		return from != none && tt.placed(from) && tt.at[from].head == head
	})
}

// hasRoom reports that a load is of the task's kind, and not too full.
func (tt *Timetable) hasRoom(first int, own *booking) bool {
	head, w := &tt.at[first], own.spec
	if head.spec.Machine != w.Machine || head.spec.Family != w.Family ||
		head.spec.Hours.Setup != w.Hours.Setup || head.spec.Run != w.Run ||
		len(head.spec.InLine)+len(head.spec.mounts) > 0 || tt.Problem.Tasks[first].Cast > 0 {
		return false
	}
	quantity := own.quantity
	for m := first; m != none; m = tt.at[m].next {
		quantity += tt.at[m].quantity
	}
	return quantity <= w.machine.BatchSize+tolerance
}

// timeLoad gives s the length of its load with one more task in it, and reports whether the load
// can be that long. A load grows only by the time that the further quantity takes.
func (tt *Timetable) timeLoad(own *booking, s *slot) bool {
	throughput := own.quantity / own.spec.Yield
	for m := s.head; m != none; m = tt.at[m].next {
		throughput += tt.at[m].quantity / tt.at[m].spec.Yield
	}
	minutes := model.LoadMinutes(own.spec.Mode, throughput)
	perUnit := own.spec.PerUnit > 0
	for m := s.head; m != none; m = tt.at[m].next {
		minutes = max(minutes, model.LoadMinutes(tt.at[m].spec.Mode, throughput))
		perUnit = perUnit || tt.at[m].spec.PerUnit > 0
	}
	if minutes <= s.minutes {
		return true
	}
	noPause, free := own.spec.NoPause, true
	for m := s.head; m != none && perUnit; m = tt.at[m].next {
		free = free && tt.mayEndLater(m)
		noPause = noPause || tt.at[m].spec.NoPause
	}
	if !perUnit || !free || !tt.mayRunLonger(s, minutes-s.minutes) {
		return false
	}
	start, end := s.start, s.start+minutes
	if s.spec.Hours.Setup != nil {
		_, start, end = s.spec.Fit(s.start, s.setup, minutes, noPause)
	}
	s.minutes, s.end, s.leave = minutes, end, max(s.leave, end)
	return start == s.start && end <= tt.horizon
}

// mayEndLater reports that nothing but its machine has been booked on the strength of a task's end.
func (tt *Timetable) mayEndLater(t int) bool {
	info := &tt.tasks[t]
	if tt.fixed(t) || info.coupled || info.varies || len(tt.at[t].spec.uses) > 0 || tt.Problem.Tasks[t].Group > 0 {
		return false
	}
	return !slices.ContainsFunc(info.out, func(i int) bool {
		to := tt.Problem.Links[i].To
		return to != none && tt.placed(to)
	})
}

// lengthen makes the tasks of a load end with the one that joins it.
func (tt *Timetable) lengthen(head int, s *slot) {
	for m := head; m != none; m = tt.at[m].next {
		tt.set(&tt.at[m].end, s.end)
		tt.set(&tt.at[m].minutes, s.minutes)
		tt.lengthened = append(tt.lengthened, m)
	}
}

// Lengthened lists the tasks that the last Place may have made end later, by adding to their load.
func (tt *Timetable) Lengthened() []int {
	tt.lengthened = slices.DeleteFunc(tt.lengthened, func(t int) bool { return !tt.placed(t) })
	return tt.lengthened
}

// suitsLoad reports that a task can run at the times of the load in s.
func (tt *Timetable) suitsLoad(t int, s *slot) bool {
	w, queue := s.spec, tt.queues[s.spec.Machine]
	group := tt.Problem.Tasks[t].Group
	setup := model.SetupMinutes(w.machine, w.Mode, tt.familyBefore(w.Machine, s.position), false)
	if model.Cleans(w.machine, s.setup) {
		setup = max(setup, w.machine.Cleaning)
	}
	switch {
	case w.NoPause && s.end-s.start > s.minutes,
		setup != s.setup,
		tt.inputsReady(t, s) > s.drawStart(),
		tt.resourcesBusyUntil(w, s.begin, s.start, s.end) != none,
		group > 0 && tt.groupBusyUntil(group, s) > s.start,
		s.position+1 < len(queue) && tt.at[queue[s.position+1]].begin < s.leave+w.machine.Clearance,
		tt.tasks[t].varies && !tt.supplied(t, s):
		return false
	}
	return true
}
