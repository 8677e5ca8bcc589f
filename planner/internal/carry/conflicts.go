package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Ease makes room for work that the solver could not place, by giving up as little of the earlier
// plan as may help: first places, and only then lots. It reports false if that plan is not to blame.
func (r *Roll) Ease(conflicts []opening.Conflict) (eased bool) {
	for _, c := range conflicts {
		if c.Obstacle != solver.ShortOfInput && c.Obstacle != solver.LoadTooLarge {
			eased = c.Carried && r.breakCast(r.task(c.Task)) || r.easeSources(c, causeOfConflict(c)) || eased
		}
		if c.Carried && c.Obstacle == solver.Expired {
			eased = r.bringForward(c) || eased
		}
	}
	if !eased {
		return r.GiveUp(conflicts)
	}
	r.releaseInvalid()
	return true
}

// GiveUp drops the carried tasks among some conflicts, and stops the running ones whose lots have
// nowhere to go. It reports whether there were any.
func (r *Roll) GiveUp(conflicts []opening.Conflict) (some bool) {
	for _, c := range conflicts {
		switch {
		case c.Carried && c.Obstacle == solver.Expired:
			r.offerPerishing(r.task(c.Task), c)
		case c.Carried:
			r.drop(r.task(c.Task), causeOfConflict(c))
		case c.Obstacle == solver.ShortOfInput || !r.stopSources(c, causeOfConflict(c)):
			continue
		}
		some = true
	}
	if some {
		r.releaseInvalid()
	}
	return some
}

func causeOfConflict(c opening.Conflict) string {
	return fmt.Sprintf("Task %s cannot go on as planned. %s", c.Task, c.Reason)
}

// bringForward lets a task whose input would perish start before its frozen time, and so may the
// released work on its machines. It reports whether any was held to that time.
func (r *Roll) bringForward(c opening.Conflict) (some bool) {
	for _, t := range r.tasks {
		rival := t.mode != nil && slices.Contains(c.Machines, t.mode.Machine)
		if rival && t.state == released && t.wasFrozen() && !t.pinned {
			t.pinned, some = true, true
		}
	}
	return some
}

// breakCast lets a sequence start anew where fixed lots end.
func (r *Roll) breakCast(t *task) bool {
	if t.cast == nil {
		return false
	}
	for _, lot := range t.cast.lots {
		if lot.after != nil && lot.after.fixed() && !lot.fixed() && lot.state != dropped {
			r.release(lot, fmt.Sprintf("Task %s can no longer follow task %s without a gap.", lot.row.ID, lot.after.row.ID))
			lot.after.next, lot.after = nil, nil
			return true
		}
	}
	return false
}

// easeSources releases the frozen tasks that feed a conflict. Where those have started, it releases the
// frozen tasks that could keep their lots from moving on.
func (r *Roll) easeSources(conflict opening.Conflict, cause string) (eased bool) {
	if holder := r.task(conflict.From); holder != nil && holder.fixed() && holder.loadsFixture() {
		conflict.Sources = append(slices.Clip(conflict.Sources), conflict.From)
	}
	for _, id := range conflict.Sources {
		if source := r.task(id); source.state == frozen {
			r.release(source, cause)
			eased = true
		}
	}
	for _, id := range conflict.Sources {
		if source := r.task(id); !eased && source.started() && !source.eased && r.previous != nil && r.upset(source) {
			source.eased, eased = true, r.releaseRivals(source, conflict.Machines)
		}
	}
	return eased
}

func (r *Roll) releaseRivals(source *task, machines []int) (some bool) {
	cause := fmt.Sprintf("The lot of task %s is delayed, and has to move on first.", source.row.ID)
	inBin := func(f *flow) bool {
		return !f.gone && f.bin != none && slices.ContainsFunc(source.out, func(own *flow) bool { return !own.gone && own.bin == f.bin })
	}
	for _, t := range r.tasks {
		if t.state != frozen || t.mode == nil {
			continue
		}
		if slices.ContainsFunc(t.out, inBin) || source.holdsFixtureOf(t) || shareMachine(t, source) || slices.ContainsFunc(t.mode.Machines(), func(m int) bool { return slices.Contains(machines, m) }) {
			r.release(t, cause)
			some = true
		}
	}
	return some
}

// stopSources stops the running tasks whose lots have nowhere to go.
func (r *Roll) stopSources(conflict opening.Conflict, cause string) (some bool) {
	for _, id := range conflict.Sources {
		if source := r.task(id); source.state == running && r.upset(source) && conflict.Obstacle != solver.NoTime {
			r.stop(source, 0, cause)
			some = true
		}
	}
	return some
}

// upset reports that a task, or the way of its lot, is not as the earlier plan had it.
func (r *Roll) upset(t *task) bool {
	return r.holdOf(t).delay != "" || t.cause != "" || slices.ContainsFunc(t.out, func(f *flow) bool { return f.cause != "" || f.to != nil && f.to.cause != "" })
}

// offerPerishing drops a task that cannot start before its input is too old, and offers that input
// to the other orders. Only what none of them can use in time becomes scrap.
func (r *Roll) offerPerishing(t *task, c opening.Conflict) {
	known, cause := len(r.flows), causeOfConflict(c)
	r.drop(t, cause)
	perishing := map[int]float64{}
	for f := range live(r.flows[known:]) {
		life := r.keeps(f)
		if !f.from.started() || life == none {
			continue
		}
		f.owner, f.perishing = none, true
		if t.root != cause {
			f.cause = t.root + " " + c.Reason
		}
		if f.from.end+life >= 0 && r.finished(f) {
			perishing[f.product] += f.quantity
		}
	}
	r.useFirst(perishing, "There is %s that would otherwise be thrown away, and is used first if it can be.")
}

// Vacate drops the frozen tasks that would fill one of the bins with what no order waits for,
// rather than leave an order unplanned. It reports whether there were any.
func (r *Roll) Vacate(bins []int) (some bool) {
	for f := range live(r.flows) {
		if t := f.from; f.free() && t.state == frozen && !t.needed() && slices.Contains(bins, f.bin) {
			r.drop(t, fmt.Sprintf("Its output would stay in bin %s, which an order needs.", r.plant.BinName(f.bin)))
			some = true
		}
	}
	if some {
		r.releaseInvalid()
	}
	return some
}

// Reject drops the carried tasks that a finished plan's faults name, so that their lots are cut
// afresh. It reports whether there were any.
func (r *Roll) Reject(faults []model.Fault) (some bool) {
	for _, fault := range faults {
		for _, id := range fault.Tasks {
			if t := r.task(id); t != nil && !t.started() && t.state != dropped {
				r.drop(t, fault.Message)
				some = true
				break
			}
		}
	}
	if some {
		r.releaseInvalid()
	}
	return some
}

// RejectAll drops all work that has not started. It reports whether there was any.
func (r *Roll) RejectAll(cause string) (some bool) {
	for _, t := range r.tasks {
		if !t.started() && t.state != dropped {
			r.drop(t, cause)
			some = true
		}
	}
	if some {
		r.releaseInvalid()
	}
	return some
}
