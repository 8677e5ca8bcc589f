package replay

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// floor says when the machines, people and bins are free for a task that nobody has reported.
type floor struct {
	*day
	// onMachine and withResource list the tasks that have begun, and inBin the parcels that each bin was to hold.
	onMachine    [][]*task
	withResource map[string][]*task
	inBin        [][]*parcel
	// from has, for each task, the first time at which it or a later one was to begin.
	from map[*task]int
}

func newFloor(d *day) *floor {
	f := &floor{
		day: d, onMachine: make([][]*task, len(d.plant.Machines)), withResource: map[string][]*task{},
		inBin: make([][]*parcel, len(d.plant.Bins)), from: map[*task]int{},
	}
	from := 0
	for _, t := range slices.Backward(d.tasks) {
		if t.planned.Begin < 0 {
			from = min(from, t.planned.Begin)
			f.from[t] = from
		}
	}
	for _, p := range d.parcels {
		if p.bin != none && (p.maker == nil || p.maker.planned.Begin < 0 || p.maker.report.begun()) {
			f.inBin[p.bin] = append(f.inBin[p.bin], p)
		}
	}
	return f
}

// take enters a task that has begun.
func (f *floor) take(t *task) {
	if t.stage == open || t.Mode == nil {
		return
	}
	for _, m := range t.Mode.Machines() {
		if !f.plant.Unlimited(m) {
			f.onMachine[m] = append(f.onMachine[m], t)
		}
	}
	for _, a := range t.Resources {
		if key := model.Key(a.Resource); !slices.Contains(f.withResource[key], t) {
			f.withResource[key] = append(f.withResource[key], t)
		}
	}
}

// forget drops from a task's machines, people and bins what can be in the way of no task any more,
// so that a long day costs no more for each task than a short one.
func (f *floor) forget(t *task) {
	over := func(other *task, rest int) bool {
		return other.played && other.stage == done && other.end+rest < f.from[t]
	}
	for _, m := range t.Mode.Machines() {
		clearance := f.plant.Machines[m].Clearance
		f.onMachine[m] = slices.DeleteFunc(f.onMachine[m], func(other *task) bool {
			return over(other, clearance) && !slices.ContainsFunc(other.out, func(p *parcel) bool { return p.blocks() && !over(p.taker, clearance) })
		})
	}
	for _, a := range t.Resources {
		key := model.Key(a.Resource)
		f.withResource[key] = slices.DeleteFunc(f.withResource[key], func(other *task) bool { return over(other, 0) && other.Mode.Row.HoldUntil == nil })
	}
	for _, own := range t.out {
		if own.bin != none {
			f.inBin[own.bin] = slices.DeleteFunc(f.inBin[own.bin], func(p *parcel) bool {
				return p.taker != nil && over(p.taker, f.plant.Bins[own.bin].Cleaning) && p.left() <= noise
			})
		}
	}
}

// wait is a time before which something cannot be, and why.
type wait struct {
	until int
	why   string
}

func (w *wait) atLeast(until int, why func() string) {
	if until > w.until {
		w.until, w.why = until, why()
	}
}

// earliestStart is when a task's run can have started, or forever, and why that is not as planned.
func (f *floor) earliestStart(t *task) (start int, why string) {
	if t.Mode == nil {
		return t.planned.Start, ""
	}
	f.forget(t)
	setup := t.planned.Start - t.planned.Begin
	w := wait{until: t.planned.Start}
	if t.planned.Start < 0 {
		f.waitForInput(t, &w)
	}
	for before := -forever; before < w.until && w.until < forever; {
		before = w.until
		begin := wait{until: w.until - setup}
		f.waitForMachines(t, &begin)
		f.waitForResources(t, &begin)
		w.atLeast(min(forever, begin.until+setup), func() string { return begin.why })
		f.waitForBins(t, &w)
		f.waitForHours(t, &w)
	}
	for _, p := range t.in {
		if p.maker != nil && w.until < forever && w.until > t.planned.Start && w.until > p.maker.end+f.keeps(p, t) {
			return forever, w.why
		}
	}
	return w.until, w.why
}

// keeps is how long after it is made a task may still draw a parcel.
func (d *day) keeps(p *parcel, t *task) int {
	life := cmp.Or(d.plant.Products[p.product].ShelfLife, forever)
	if p.product == t.Makes {
		life = forever
	}
	if t.Mode.MaxWait != none {
		life = min(life, t.Mode.MaxWait)
	}
	return life
}

func (f *floor) waitForInput(t *task, w *wait) {
	for _, p := range t.in {
		switch source := p.maker; {
		case p.fromStore():
			w.atLeast(f.storedFrom(p, w.until), func() string {
				return fmt.Sprintf("There was not enough %s for task %s on %s.", f.plant.Products[p.product].Name, t.ID, f.when(t.planned.Start))
			})
		case source == nil || source.stage == open:
		case t.overlaps():
			w.atLeast(t.planned.Start+source.start-source.planned.Start, source.why)
		case source.end > source.planned.End:
			w.atLeast(source.end+t.Mode.MinWait, source.why)
		}
	}
}

// why says what has made a task late.
func (t *task) why() string {
	if t.cause != "" {
		return t.cause
	}
	return fmt.Sprintf("Task %s has taken longer than was planned.", t.ID)
}

// leaves is when a task's lot has left its machine.
func (t *task) leaves() int {
	leave := t.end
	for _, p := range t.out {
		taker := p.taker
		switch {
		case !p.blocks() || t.played && p.have <= noise:
		case !taker.played && !taker.report.begun():
			leave = max(leave, p.takenAt(taker.planned.Start, taker.planned.End))
		case taker.stage == open && (taker.cause != "" || taker.planned.Start < 0):
			return forever
		default:
			leave = max(leave, p.takenAt(taker.start, taker.end))
		}
	}
	return leave
}

func (f *floor) waitForMachines(t *task, begin *wait) {
	for _, m := range append(t.Mode.Machines(), t.vesselsFilled()...) {
		machine := &f.plant.Machines[m]
		for _, other := range f.onMachine[m] {
			if other.stage == open || t.feeds(other) && machine.Vessel || machine.BatchSize > 0 && sameLoad(t, other) || f.goesBefore(t, other, begin.until) {
				continue
			}
			if leave := other.leaves(); leave > other.plannedLeave() || other.Machine != other.plannedMachine() || other.planned.Start > t.planned.Start {
				begin.atLeast(min(forever, leave+machine.Clearance), func() string {
					return fmt.Sprintf("%s was still busy with task %s.", f.plant.Typed.Machines[m].Name, other.ID)
				})
			}
		}
	}
}

func (t *task) plannedMachine() string {
	if t.before == nil {
		return ""
	}
	return t.before.Machine
}

// plannedLeave is when a task's lot was to have left its machine.
func (t *task) plannedLeave() int {
	leave := t.planned.End
	for _, p := range t.out {
		if p.blocks() {
			leave = max(leave, p.takenAt(p.taker.planned.Start, p.taker.planned.End))
		}
	}
	return leave
}

// goesBefore reports that a task which begins at a time has had its turn before a reported one: it was to be over by now, and first.
func (f *floor) goesBefore(t, reported *task, begin int) bool {
	if reported.report == nil {
		return false
	}
	first := reported.before != nil && reported.planned.Start >= t.planned.End && reported.Machine == reported.plannedMachine()
	return begin < reported.start && (t.planned.End <= reported.start || first && reported.start < 0) || first && t.planned.End <= 0 && reported.start >= 0
}

// makeWay ends a task when a reported one began on its machine.
func (f *floor) makeWay(t *task) {
	if t.Mode == nil {
		return
	}
	for _, m := range t.Mode.Machines() {
		for _, other := range f.onMachine[m] {
			if other.report == nil || other.start < t.start || other.start >= t.end || sameLoad(t, other) {
				continue
			}
			cause := fmt.Sprintf("Task %s has started on %s.", other.ID, f.plant.Typed.Machines[m].Name)
			if t.planned.End <= 0 || other.before != nil && other.Machine == other.plannedMachine() && !other.report.start.IsZero() {
				t.end, t.stage, t.cause = max(t.start, other.begin), done, cause
			} else {
				f.stopAt(t, other.start, cause)
			}
		}
	}
	// What was running when a reported task took its machine has stopped by now.
	for _, other := range f.onMachine[t.Mode.Machine] {
		if t.stage == running && other.stage == running && other.report != nil && !sameLoad(t, other) {
			f.stopAt(t, 0, fmt.Sprintf("Task %s is running on %s.", other.ID, t.Machine))
		}
	}
}

// holds is how long a task keeps a person or a tool, which for a fixture is until its lot has had some further steps.
// It is late if it was to have let go by a time: to run on tomorrow holds up nothing that began yesterday.
func (t *task) holds(a *model.Assignment, at int) (until int, late bool) {
	if a.Setup {
		return t.start, t.start > t.planned.Start
	}
	until, late = t.end, t.end > t.planned.End && t.planned.End <= at || t.start < t.planned.Start
	if t.Mode.Row.HoldUntil == nil {
		return until, late
	}
	for lot := []*task{t}; len(lot) > 0; lot = lot[1:] {
		for _, p := range lot[0].out {
			next := p.taker
			switch {
			case next == nil || next.Makes != t.Makes || next.Step > *t.Mode.Row.HoldUntil || lot[0].played && p.have <= noise:
			case next.played && next.stage == open && (next.cause != "" || next.planned.Start < 0):
				return forever, true
			default:
				until, late, lot = max(until, next.end), late || next.end > next.planned.End, append(lot, next)
			}
		}
	}
	return until, late
}

// waitForResources counts only where some task has kept a person or a tool for longer than planned.
func (f *floor) waitForResources(t *task, begin *wait) {
	for _, a := range t.Resources {
		_, row := f.plant.GroupOf(&a)
		if row == none || !a.From.IsZero() {
			continue
		}
		inUse, soonest := cmp.Or(a.Count, 1), forever
		var holder *task
		for _, other := range f.withResource[model.Key(a.Resource)] {
			for _, b := range other.Resources {
				if _, same := f.plant.GroupOf(&b); same != row || other.stage == open || !b.To.IsZero() || f.goesBefore(t, other, begin.until) {
					continue
				}
				if until, late := other.holds(&b, begin.until); until > begin.until {
					inUse, soonest = inUse+cmp.Or(b.Count, 1), min(soonest, until)
					if late {
						holder = other
					}
				}
			}
		}
		if holder != nil && inUse > float64(index.Or(f.plant.Typed.Resources[row].Count, 1))+1e-3 {
			begin.atLeast(soonest, func() string { return fmt.Sprintf("%s was still busy with task %s.", a.Resource, holder.ID) })
		}
	}
}

// material is the solver's number for what a parcel is.
func (d *day) material(p *parcel) int {
	product := &d.plant.Products[p.product]
	if p.maker == nil || p.product != p.maker.Makes {
		return product.Material
	}
	steps, _ := d.steps(p.maker)
	return Material(product, steps)
}

// waitForHours moves a start into working time. Work that a breakdown has kept from starting is not caught up unasked.
func (f *floor) waitForHours(t *task, w *wait) {
	if w.until >= forever {
		return
	}
	setup := t.planned.Start - t.planned.Begin
	if stop := f.hours.Stop(t.Mode, solver.Span{From: max(f.since, w.until-setup), To: w.until + 1}); stop != nil && stop.From < 0 {
		why := func() string { return f.whyDown(t, stop) }
		if stop.To > w.until && (t.minutes > 0 || stop.From < w.until) {
			w.atLeast(forever, why)
			return
		}
		w.atLeast(min(stop.To, w.until)+setup, why)
	}
	if t.minutes > 0 {
		w.atLeast(f.after(t, w.until, 1)-1, func() string { return cmp.Or(w.why, fmt.Sprintf("%s was closed on %s.", t.Machine, f.when(w.until))) })
	}
}
