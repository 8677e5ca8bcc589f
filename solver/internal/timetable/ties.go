package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// strain is what a tie asks of a task that is already placed, or of the task itself.
type strain struct {
	kind strainKind
	// task must start, end or leave no sooner than time.
	task, time int
	link       int
}

type strainKind uint8

const (
	easy strainKind = iota
	startLater
	endLater
	leaveLater
	// broken means that no other time would help.
	broken
)

// tieInputs checks, or with book also books, what ties a slot to the sources of its task.
// It stops at the first strain.
func (tt *Timetable) tieInputs(t int, sink *booking, book bool) strain {
	in := tt.tasks[t].in
	for _, i := range in {
		if link := &tt.Problem.Links[i]; book && !tt.settled(link) && !link.CoProduct {
			tt.passages[i].Bin = none
		}
	}
	// Lots that are in their bins already have no choice, so they go first.
	for _, waiting := range [2]bool{true, false} {
		for _, i := range in {
			link := &tt.Problem.Links[i]
			if waiting != (tt.settled(link) || link.CoProduct) {
				continue
			}
			s := tt.tieTimes(i, sink, book)
			if s.kind == easy && waiting {
				s = tt.tieWaiting(i, sink, book)
			} else if s.kind == easy {
				s = tt.tieThroughBin(i, sink, book)
			}
			if s.kind != easy {
				s.link = i
				return s
			}
		}
	}
	return strain{}
}

// tieTimes keeps a maximum wait, and holds the source's machine under blocking.
func (tt *Timetable) tieTimes(i int, sink *booking, book bool) strain {
	link, w := &tt.Problem.Links[i], sink.way
	if link.From == none {
		return strain{}
	}
	source := &tt.at[link.From]
	if w.MaxWait != none && sink.drawStart()-source.end > w.MaxWait {
		return tt.ask(link.To, strain{endLater, link.From, sink.drawStart() - w.MaxWait, i})
	}
	head := &tt.at[source.head]
	if leave := sink.drawStart() - w.MinWait; w.Transfer == model.Blocking && leave > head.leave {
		if leave > tt.mustLeaveBy(source.head) {
			return tt.ask(link.To, strain{leaveLater, link.From, leave, i})
		}
		if book {
			tt.set(&head.leave, leave)
		}
	}
	if book && tt.fixed(link.From) {
		tt.release(source.head, none)
	}
	return strain{}
}

// ask passes a strain on, if its task can still be moved for the sake of t.
func (tt *Timetable) ask(t int, s strain) strain {
	if tt.BlockOf[s.task] != tt.BlockOf[t] {
		tt.fail(t, model.CannotFollow, s.link)
		s.kind = broken
	}
	return s
}

// mustLeaveBy is the latest that a load can stay on its machines.
func (tt *Timetable) mustLeaveBy(head int) int {
	w := tt.at[head].way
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

// tieThroughBin takes a link from a task of the same block through a bin, if it needs one.
func (tt *Timetable) tieThroughBin(i int, sink *booking, book bool) strain {
	link := &tt.Problem.Links[i]
	if !tt.needsBin(link, tt.at[link.From].way, sink.way) {
		return strain{}
	}
	p, ok := tt.chooseBin(i, sink)
	switch {
	case !ok:
		return strain{kind: broken, task: link.From}
	case p.delay != none:
		return drawLater(link.To, sink, p.delay)
	case p.push != none:
		return tt.ask(link.To, strain{startLater, link.From, p.push, i})
	}
	if book {
		tt.passages[i].Bin = p.bin
		tt.addStay(p.bin, p.stay)
		tt.addDraw(p.bin, sink)
	}
	return strain{}
}

func drawLater(t int, sink *booking, from int) strain {
	return strain{kind: startLater, task: t, time: sink.way.Hours.Setup.Add(from, sink.drawing()-sink.minutes)}
}

// tieWaiting ends the stay of a lot that has been waiting in its bin.
func (tt *Timetable) tieWaiting(i int, sink *booking, book bool) strain {
	link, bin := &tt.Problem.Links[i], tt.passages[i].Bin
	refuse := func(obstacle model.Obstacle) strain {
		tt.fail(link.To, obstacle, i)
		return strain{kind: broken, task: link.From}
	}
	if bin == none {
		if link.From != none && tt.needsBin(link, tt.at[link.From].way, sink.way) && tt.at[link.From].end > 0 {
			return refuse(model.NoRoute)
		}
		return strain{}
	}
	spec := &tt.Problem.Bins[bin]
	if !slices.Contains(spec.Feeds, sink.way.Machine) {
		return refuse(model.NoRoute)
	}
	if until := tt.conveyorBusyUntil(bin, sink); until != none {
		if tt.sharesConveyor(i) {
			return refuse(model.BinsTaken)
		}
		return drawLater(link.To, sink, until)
	}
	closed, left := tt.closedStay(i, sink, tt.carried(link, sink))
	if link.From != none && tt.fixed(link.From) {
		// Nothing was checked against this lot when it was booked.
		if tt.at[link.From].end <= 0 {
			// What is in the bin already is there, whatever its capacity.
			closed.peak = min(closed.peak, spec.Capacity)
		}
		if closed.from = max(0, closed.from); closed.peak > spec.Capacity+10*crumb || tt.takenUntil(bin, &closed) != none {
			return refuse(model.BinsTaken)
		}
	}
	if book {
		tt.bookStay(bin, closed, left, sink)
	}
	return strain{}
}

// sharesConveyor reports that a link's sink would draw at once from two bins on one conveyor.
func (tt *Timetable) sharesConveyor(i int) bool {
	return tt.drawsOtherBin(tt.Problem.Links[i].To, tt.passages[i].Bin)
}

// closedStay is the stay of a waiting lot once its sink is known, and what is left of it for good.
func (tt *Timetable) closedStay(i int, sink *booking, quantity float64) (closed stay, left float64) {
	link := &tt.Problem.Links[i]
	closed = stay{to: sink.end, material: link.Material, peak: quantity, source: link.From, sink: link.To}
	left = link.Quantity + link.Spare - quantity
	if link.From == none {
		return closed, left
	}
	source := &tt.at[link.From]
	closed.from, closed.peak = source.start, peak(source, sink, quantity)
	if !link.CoProduct {
		closed.peak, left = closed.peak+tt.surplus(i, quantity), 0
	}
	return closed, left
}

func (tt *Timetable) bookStay(bin int, closed stay, left float64, sink *booking) {
	tt.addStay(bin, closed)
	tt.addDraw(bin, sink)
	if left > 10*crumb {
		tt.addStay(bin, stay{from: closed.from, to: forever, material: closed.material, peak: left, source: none, sink: none})
	}
}

// tieCast keeps a lot of a cast directly behind the one before.
func (tt *Timetable) tieCast(t int, s *booking) strain {
	prev := tt.tasks[t].castAfter
	if prev == none || s.start == tt.at[prev].end && s.setup == 0 {
		return strain{}
	}
	return tt.ask(t, strain{endLater, prev, max(s.begin, tt.at[prev].end+1), none})
}

// tieLoad holds back a load for a task that must share it.
func (tt *Timetable) tieLoad(t int, s *slot) strain {
	mate := tt.tasks[t].loadWith
	if mate == none || s.head != t {
		return strain{}
	}
	head := tt.at[mate].head
	start := max(tt.limits[t].start, tt.notBefore[tt.tasks[t].firstMode+s.mode], tt.inputsReady(t, s), tt.limits[t].end-tt.at[head].minutes)
	if start <= tt.at[head].start {
		return strain{}
	}
	return strain{startLater, head, start, none}
}

// parkOutputs finds bins for what a task makes for no task of its block.
func (tt *Timetable) parkOutputs(t int) strain {
	for _, i := range tt.tasks[t].out {
		if !tt.parked(&tt.Problem.Links[i]) {
			continue
		}
		if push, ok := tt.park(i); !ok {
			return strain{broken, t, 0, i}
		} else if push != none {
			return strain{startLater, t, push, i}
		}
	}
	return strain{}
}
