package timetable

import (
	"github.com/rollplan/rollplan/solver/internal/model"
)

// violation is what a coupling asks of a task that is already placed, or of the task itself.
type violation struct {
	kind violationKind
	// task must start, end or leave no sooner than time.
	task, time int
	link       int
}

type violationKind uint8

const (
	satisfied violationKind = iota
	startLater
	endLater
	leaveLater
	// keepBinLonger asks for a bin that is free for the task's lot until the time.
	keepBinLonger
	// infeasible means that no other time would help.
	infeasible
)

// checkInputs checks, or with book also books, what couples a slot to the sources of its task.
// It stops at the first violation.
func (tt *Timetable) checkInputs(t int, sink *booking, book bool) violation {
	in := tt.tasks[t].in
	for _, i := range in {
		if link := &tt.Problem.Links[i]; book && !tt.given(link) && !link.CoProduct {
			tt.passages[i].Bin = none
		}
	}
	// Lots that are in their bins already have no choice, so they go first.
	for _, waiting := range [2]bool{true, false} {
		for _, i := range in {
			link := &tt.Problem.Links[i]
			if waiting != (tt.given(link) || link.CoProduct) {
				continue
			}
			if s := tt.checkLink(i, sink, waiting, book); s.kind != satisfied {
				s.link = i
				return s
			}
		}
	}
	return violation{}
}

func (tt *Timetable) checkLink(i int, sink *booking, waiting, book bool) violation {
	link := &tt.Problem.Links[i]
	switch {
	case link.Holds:
		return tt.checkFixture(i, sink, book)
	case link.After:
		return violation{}
	case link.From != none && !model.Feeds(tt.Problem, link, tt.at[link.From].spec.Mode, sink.spec.Mode):
		tt.fail(link.To, model.NotFed, i)
		return violation{kind: infeasible, task: link.From}
	}
	if s := tt.checkWaits(i, sink, book); s.kind != satisfied {
		return s
	}
	if waiting {
		return tt.checkStored(i, sink, book)
	}
	return tt.checkBin(i, sink, book)
}

// checkWaits keeps a maximum wait, and holds the source's machine under blocking.
func (tt *Timetable) checkWaits(i int, sink *booking, book bool) violation {
	link, w := &tt.Problem.Links[i], sink.spec
	wait := model.MaxWait(link, w.Mode)
	if wait != none && sink.drawStart() > tt.madeAt(link)+wait {
		if tt.given(link) {
			tt.obstacle = model.Unplaced{Task: link.To, Obstacle: model.Expired, Link: i, Earliest: sink.drawStart()}
			return violation{kind: infeasible, task: none}
		}
		return tt.demand(link.To, violation{endLater, link.From, sink.drawStart() - wait, i})
	}
	if link.From == none {
		return violation{}
	}
	source := &tt.at[link.From]
	head := &tt.at[source.head]
	if leave := sink.drawStart() - w.MinWait; w.Transfer == model.Blocking && leave > head.leave {
		if leave > tt.mustLeaveBy(source.head) {
			return tt.demand(link.To, violation{leaveLater, link.From, leave, i})
		}
		if book {
			tt.set(&head.leave, leave)
		}
	}
	if book && tt.fixed(link.From) {
		tt.release(source.head, none)
	}
	return violation{}
}

// madeAt is the time from which a link's wait counts.
func (tt *Timetable) madeAt(link *model.Link) int {
	if link.From == none {
		return 0
	}
	return tt.at[link.From].end
}

// demand passes a violation on, if its task can still be moved for the sake of t.
func (tt *Timetable) demand(t int, s violation) violation {
	if tt.BlockOf[s.task] != tt.BlockOf[t] {
		tt.fail(t, model.CannotFollow, s.link)
		s.kind = infeasible
	}
	return s
}

// mustLeaveBy is the latest that a load can stay on its machines.
func (tt *Timetable) mustLeaveBy(head int) int {
	w := tt.at[head].spec
	by := tt.roomAfter(w.Machine, head)
	for _, m := range w.InLine {
		by = min(by, tt.roomAfter(m, head))
	}
	return by
}

func (tt *Timetable) roomAfter(machine, t int) int {
	queue := tt.queues[machine]
	for i := len(queue) - 2; i >= 0 && int(queue[i+1]) != t; i-- {
		if int(queue[i]) == t {
			return tt.at[queue[i+1]].begin - tt.Problem.Machines[machine].Clearance
		}
	}
	return forever
}

// checkCast keeps a lot of a cast directly behind the one before.
func (tt *Timetable) checkCast(t int, s *booking) violation {
	prev := tt.tasks[t].castAfter
	if prev == none || s.start == tt.at[prev].end && s.setup == 0 {
		return violation{}
	}
	return tt.demand(t, violation{endLater, prev, max(s.begin, tt.at[prev].end+1), none})
}

// checkLoad holds back a load for a task that must share it.
func (tt *Timetable) checkLoad(t int, s *slot) violation {
	mate := tt.tasks[t].loadWith
	if mate == none || s.head != t {
		return violation{}
	}
	head := tt.at[mate].head
	start := max(tt.limits[t].start, tt.notBefore[tt.tasks[t].firstMode+s.mode], tt.inputsReady(t, s), tt.limits[t].end-tt.at[head].minutes)
	if start <= tt.at[head].start {
		return violation{}
	}
	return violation{startLater, head, start, none}
}
