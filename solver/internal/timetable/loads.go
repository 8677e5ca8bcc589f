package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// joinLoad finds the first load on an oven that a task can share as it stands.
func (tt *Timetable) joinLoad(t, floor, cutoff int, s *slot) bool {
	w, info := s.way, &tt.tasks[t]
	if len(w.InLine) > 0 || tt.Problem.Tasks[t].Cast > 0 {
		return false
	}
	queue := tt.queues[w.Machine]
	first := tt.firstGap(queue, max(floor, tt.inputsReady(t, s)-s.minutes))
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
		if head.start < floor || closed || head.end < tt.limits[t].end || !tt.hasRoom(int(queue[i]), &own) {
			continue
		}
		s.begin, s.start, s.end, s.leave = head.begin, head.start, head.end, max(head.end, tt.limits[t].leave)
		s.setup, s.minutes, s.head, s.position = head.setup, head.minutes, int(queue[i]), i
		if tt.suitsLoad(t, s) {
			return true
		}
	}
	return false
}

// hasRoom reports that a load is of the task's kind, long enough for it, and not too full.
func (tt *Timetable) hasRoom(first int, own *booking) bool {
	head, w := &tt.at[first], own.way
	if head.way.Machine != w.Machine || head.way.Family != w.Family || head.minutes < own.minutes ||
		head.way.Hours.Setup != w.Hours.Setup || head.way.Run != w.Run ||
		len(head.way.InLine) > 0 || tt.Problem.Tasks[first].Cast > 0 {
		return false
	}
	quantity := own.quantity
	for m := first; m != none; m = tt.at[m].next {
		quantity += tt.at[m].quantity
	}
	return quantity <= w.machine.BatchSize+crumb
}

// suitsLoad reports that a task can run at the times of the load in s.
func (tt *Timetable) suitsLoad(t int, s *slot) bool {
	w, queue := s.way, tt.queues[s.way.Machine]
	group := tt.Problem.Tasks[t].Group
	switch {
	case w.NoPause && s.end-s.start > s.minutes,
		model.SetupMinutes(w.machine, w.Mode, tt.familyBefore(w.Machine, s.position), false) != s.setup,
		tt.inputsReady(t, s) > s.drawStart(),
		tt.resourcesBusyUntil(w, s.begin, s.start, s.end) != none,
		group > 0 && tt.groupBusyUntil(group, s) > s.start,
		s.position+1 < len(queue) && tt.at[queue[s.position+1]].begin < s.leave+w.machine.Clearance,
		tt.tasks[t].varies && !tt.supplied(t, s):
		return false
	}
	return true
}
