package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// fitsBefore reports whether the tasks after s can stay where they are. The run of the next one
// stays, but it now changes over from another family.
func (tt *Timetable) fitsBefore(s *slot) bool {
	machine, clearance := s.spec.Machine, s.spec.machine.Clearance
	queue := tt.queues[machine]
	free := s.leave + clearance
	for i := s.position; i < len(queue); i++ {
		n := int(queue[i])
		next := &tt.at[n]
		if next.spec.Machine == machine {
			return tt.tasks[n].castAfter == none && tt.changesOver(i, free, s)
		}
		if next.begin < free {
			return false
		}
		free = next.leave + clearance
	}
	return true
}

// changesOver reports whether the task at a position can be set up after s, on a machine that is free from then.
func (tt *Timetable) changesOver(position, free int, s *slot) bool {
	n := int(tt.queues[s.spec.Machine][position])
	next := &tt.at[n]
	w := next.spec
	plain := model.SetupMinutes(w.machine, w.Mode, s.spec.Family, next.forced)
	if plain >= model.Never {
		return false
	}
	setup := tt.keepCleaning(position, plain, s)
	for m := next.next; m != none; m = tt.at[m].next {
		if setup != next.setup || model.SetupMinutes(w.machine, tt.at[m].spec.Mode, s.spec.Family, tt.tasks[m].opensCast) != plain {
			return false
		}
	}
	if setup == next.setup {
		return next.begin >= free
	}
	// Another amount of waste would change every task upstream.
	if w.wastes || tt.fixed(n) {
		return false
	}
	begin := w.Hours.Setup.Sub(next.start, setup)
	if begin < free {
		return false
	}
	if begin < next.begin {
		fits, _, _ := w.Fit(next.start, setup, next.minutes, false)
		if fits != begin || len(w.InLine) > 0 || tt.resourcesBusyUntil(w, begin, next.begin, next.begin) != none {
			return false
		}
	}
	s.follower, s.followerSetup = n, setup
	return true
}

// occupy books a slot's machines and resources.
func (tt *Timetable) occupy(t int, s *slot) {
	b := &tt.at[t]
	tt.set(&b.mode, s.mode)
	*b = s.booking
	b.keptUntil = b.end
	tt.mount(t)
	tt.set(&tt.latest, max(tt.latest, s.leave))
	tt.holdResources(b)
	if s.head != t {
		head := &tt.at[s.head]
		if s.end > head.end {
			tt.lengthen(s.head, s)
		}
		b.next = head.next
		tt.set(&head.next, t)
		tt.set(&head.leave, max(head.leave, s.leave))
		return
	}
	tt.enqueue(s.spec.Machine, s.position, t)
	for _, m := range s.spec.InLine {
		tt.enqueue(m, tt.linePosition(m, s.begin), t)
	}
	tt.set(&tt.setup, tt.setup+s.setup)
	if s.follower != none {
		tt.changeSetup(&tt.at[s.follower], s.followerSetup)
	}
}

func (tt *Timetable) changeSetup(b *booking, setup int) {
	begin := b.spec.Hours.Setup.Sub(b.start, setup)
	for _, u := range b.spec.uses {
		tt.hold(u.resource, begin, b.begin, u.setup)
		tt.hold(u.resource, b.begin, begin, -u.setup)
	}
	tt.set(&tt.setup, tt.setup+setup-b.setup)
	tt.set(&b.setup, setup)
	tt.set(&b.begin, begin)
}
