package replay

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
)

func (t *task) inVessel() bool { return t != nil && t.Mode != nil && t.Mode.Vessel }

// inVessel reports that a parcel is drawn from the vessel that it was made in.
func (p *parcel) inVessel() bool {
	return p.maker.inVessel() && p.bin == none && p.product == p.maker.Makes
}

// takenAt is when a parcel that blocks its machine has left it, if its taker runs between two times.
func (p *parcel) takenAt(start, end int) int {
	switch {
	case !p.inVessel():
		return start - p.taker.Mode.MinWait
	case p.taker.inVessel():
		return start
	}
	return end
}

// vesselsFilled lists the vessels that a task's run fills.
func (t *task) vesselsFilled() []int {
	var vessels []int
	for _, p := range t.out {
		if p.taker.inVessel() && p.bin == none && !t.inVessel() && (p.product == p.taker.Makes || p.taker.Position == 0) {
			vessels = append(vessels, p.taker.Mode.Machine)
		}
	}
	return vessels
}

func (t *task) feeds(other *task) bool {
	return slices.ContainsFunc(t.out, func(p *parcel) bool { return p.taker == other })
}

// isFilled reports that a run which fills a task's vessel has begun, so that the task can go to no other.
func (t *task) isFilled() bool {
	return t.inVessel() && slices.ContainsFunc(t.in, func(p *parcel) bool {
		return p.maker != nil && p.maker.stage != open && p.left() > noise && slices.Contains(p.maker.vesselsFilled(), t.Mode.Machine)
	})
}

// isRefilled reports that another task is running in a task's vessel, so that its lot cannot be there any more.
func (d *day) isRefilled(t *task) bool {
	return d.overtaken(t) && slices.ContainsFunc(d.tasks, func(other *task) bool {
		return other != t && other.stage == running && other.Mode != nil && other.Mode.Machine == t.Mode.Machine
	})
}

// tasksOfBatch returns the work that a row means by a batch's name: that of its Step, or else of the step that its
// Machine can run, or else of the step that the batch has reached.
func (d *day) tasksOfBatch(row *model.Progress) []*task {
	tasks := slices.DeleteFunc(slices.Clone(d.tasks), func(t *task) bool {
		return t.Batch == "" || model.Key(t.Batch) != model.Key(row.Task) || row.Step != nil && t.Step != *row.Step
	})
	if len(tasks) == 0 {
		return nil
	}
	reached := slices.MinFunc(tasks, func(a, b *task) int { return cmp.Compare(a.Step, b.Step) })
	for _, t := range tasks {
		if t.due() != open && t.Step > reached.Step {
			reached = t
		}
	}
	if there := slices.IndexFunc(tasks, func(t *task) bool { return d.mayRun(t, row.Machine) }); there >= 0 && !d.mayRun(reached, row.Machine) {
		reached = tasks[there]
	}
	return slices.DeleteFunc(tasks, func(t *task) bool { return t.Step != reached.Step })
}

// readContents takes a quantity for a vessel whose time is not up as what it holds. That does not end its run, and
// what is missing is lost.
func readContents(r *report, t *task) {
	if t.inVessel() && !t.divisible() && r.made > noise && (r.status == model.ReportedRunning || r.status == "" && t.due() == running) {
		r.status, r.scrapped = model.ReportedRunning, max(r.scrapped, t.Scrapped+t.Quantity-r.made)
	}
}

// isFilling reports that a vessel was to be partly filled by now, with its own run still to come.
func (t *task) isFilling() bool {
	return t.inVessel() && t.due() == open && slices.ContainsFunc(t.in, func(p *parcel) bool {
		return p.maker != nil && p.maker.due() != open && len(p.maker.vesselsFilled()) > 0
	})
}

// taskFor returns the task that a reported machine is meant for. A vessel on the row of a run that fills one is where the lot has gone.
func (d *day) taskFor(t *task, machine int) *task {
	if !d.plant.Machines[machine].Vessel {
		return t
	}
	for _, p := range t.out {
		filled := p.taker
		if !filled.inVessel() || !slices.Contains(t.vesselsFilled(), filled.Mode.Machine) {
			continue
		}
		if filled.report == nil && filled.due() != open {
			filled.report = &report{source: t.report.source, sheet: t.report.sheet, status: model.ReportedRunning, made: -1, scrapped: filled.Scrapped}
			if filled.due() == done {
				filled.report.status = model.ReportedDone
			}
		}
		return filled
	}
	return t
}
