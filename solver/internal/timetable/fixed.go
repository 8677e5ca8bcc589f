package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// bookFixed books what is there before any search: opening stock and Fixed tasks.
func (tt *Timetable) bookFixed() {
	p := tt.Problem
	var fixed []int
	for t := range p.Tasks {
		if tt.fixed(t) {
			fixed = append(fixed, t)
		}
	}
	slices.SortStableFunc(fixed, tt.comparePrevious)
	for _, t := range fixed {
		tt.bookAsItStands(t)
	}
	for _, t := range fixed {
		if tt.at[t].head == t {
			tt.release(t, none)
		}
		tt.keepFixtures(&tt.at[t], tt.fixturesNeededUntil(t))
	}
	for bin, spec := range p.Bins {
		if spec.Leftover > tolerance {
			tt.enter(bin, stockEntry(spec.Material, 0, spec.Leftover))
		}
		if spec.Cleaning > 0 && spec.Last != none {
			tt.enter(bin, inventory.Entry{Material: spec.Last, From: spec.Emptied - 1, To: spec.Emptied, Source: none, Sink: none})
		}
	}
	for i := range p.Links {
		tt.passages[i].Bin = none
		if link := &p.Links[i]; tt.given(link) && len(p.Bins) > 0 && link.Previous.Bin != none {
			tt.passages[i].Bin = link.Previous.Bin
			tt.bookGiven(i)
		}
	}
}

func (l *Layout) comparePrevious(i, j int) int {
	a, b := &l.Problem.Tasks[i].Previous, &l.Problem.Tasks[j].Previous
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Begin, b.Begin))
}

func (tt *Timetable) bookAsItStands(t int) {
	task := &tt.Problem.Tasks[t]
	at := task.Previous
	w := &tt.tasks[t].modes[at.Mode]
	b := &tt.at[t]
	*b = booking{
		begin: at.Begin, start: at.Start, end: at.End, leave: at.End, mode: at.Mode, spec: w,
		setup: w.Hours.Setup.Between(at.Begin, at.Start), minutes: w.Run.Between(at.Start, at.End),
		head: t, next: none, quantity: cmp.Or(at.Quantity, task.Quantity),
		keptUntil: at.End, forced: tt.tasks[t].opensCast || tt.mountingAt(w, at.Start).moves,
	}
	if !model.Ended(task) {
		tt.mount(t)
	}
	tt.latest = max(tt.latest, b.end)
	tt.holdResources(b)
	if queue := tt.queues[w.Machine]; w.machine.BatchSize > 0 && len(queue) > 0 {
		last := int(queue[len(queue)-1])
		if head := &tt.at[last]; head.start == b.start && head.end == b.end {
			b.head, b.next, head.next = last, head.next, t
			return
		}
	}
	tt.setup += b.setup
	tt.queues[w.Machine] = append(tt.queues[w.Machine], int32(t))
	for _, m := range w.InLine {
		tt.queues[m] = append(tt.queues[m], int32(t))
	}
}

// release works out when a Fixed load leaves its machines. While a lot of it may still be
// waiting for a blocking step that is not placed, it stays as long as it can; but not for the
// step that is about to be placed, which may want the same machine.
func (tt *Timetable) release(head, placing int) {
	leave := tt.at[head].end
	for t := head; t != none; t = tt.at[t].next {
		for _, i := range tt.tasks[t].out {
			to := tt.Problem.Links[i].To
			switch {
			case to == none || to == placing || tt.Problem.Links[i].After:
			case !tt.placed(to):
				if tt.fixed(t) && slices.ContainsFunc(tt.tasks[to].modes, func(w modeSpec) bool { return w.Transfer == model.Blocking }) {
					leave = max(leave, tt.mustLeaveBy(head))
				}
			case tt.at[to].spec.Transfer == model.Blocking:
				leave = max(leave, tt.at[to].drawStart()-tt.at[to].spec.MinWait)
			}
		}
	}
	tt.set(&tt.at[head].leave, max(leave, tt.overlappedUntil(head)))
}

// releaseSources lets the Fixed lots that wait for a task leave their machines.
func (tt *Timetable) releaseSources(t int) {
	for _, i := range tt.tasks[t].in {
		if from := tt.Problem.Links[i].From; from != none && tt.fixed(from) {
			tt.release(tt.at[from].head, t)
		}
	}
}

// overlappedUntil is the end of the Fixed tasks before this one on its machines. Reported times
// may overlap, and a machine is free only after both.
func (tt *Timetable) overlappedUntil(t int) int {
	until, w := -forever, tt.at[t].spec
	if tt.at[t].start > 0 {
		return until
	}
	for _, m := range append([]int{w.Machine}, w.InLine...) {
		if i := slices.Index(tt.queues[m], int32(t)); i > 0 {
			until = max(until, tt.at[tt.queues[m][i-1]].leave)
		}
	}
	return until
}

// bookGiven puts stock, or the output of a Fixed task, into its bin.
func (tt *Timetable) bookGiven(i int) {
	link, bin := &tt.Problem.Links[i], tt.passages[i].Bin
	e := storedEntry(link, 0, link.Quantity+link.Spare)
	if link.From != none {
		e.From = tt.at[link.From].start
	}
	switch {
	case link.To != none && tt.fixed(link.To):
		sink, quantity := &tt.at[link.To], cmp.Or(link.Previous.Quantity, link.Quantity)
		p := tt.storedPassage(i, sink, quantity)
		tt.bookStored(i, &p, sink, quantity)
		if link.Previous.Route > 0 {
			tt.bookOnward(i, bin, link.Previous.Route, sink, quantity)
		}
		return
	case link.Line != none && link.From == none:
		// It leaves at once, and the bin is then cleaned.
		e.Kind, e.From, e.To = inventory.Drawn, -1, 0
	case link.Line != none:
		e.Kind, e.To = inventory.Drawn, tt.at[link.From].end
	case link.Removed:
		e.Kind, e.To = inventory.Scrap, max(0, tt.at[link.From].end)
	case link.To == none && link.From != none:
		if !tt.stored(link) && tt.clears(&tt.Problem.Links[tt.firstDraw(link.From)], bin) {
			return
		}
		e.Quantity = max(e.Quantity, link.Previous.Quantity)
	}
	e.Quantity = min(e.Quantity, tt.Problem.Bins[bin].Capacity)
	if e.Quantity > tolerance {
		tt.enter(bin, e)
	}
}

// clears reports that a Fixed task's surplus in a bin is sure to go out with a draw. Work for
// stock may find no room, and then clears nothing.
func (l *Layout) clears(draw *model.Link, bin int) bool {
	return draw.Previous.Bin == bin && !l.toStock(draw.To)
}
