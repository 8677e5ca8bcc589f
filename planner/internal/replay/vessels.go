package replay

import "slices"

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
