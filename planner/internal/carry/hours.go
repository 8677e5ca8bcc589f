package carry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// replayHours holds the work since the earlier plan against the downtime and the shifts that there
// really were. A stop cuts a task short. A pause delays it, and with it the tasks that follow.
func (r *Roll) replayHours() {
	delays := map[*task]int{}
	lastDelayed := map[int]*task{}
	for _, t := range r.byStart() {
		if !t.started() || t.past() || t.mode == nil {
			continue
		}
		past := solver.Span{From: max(t.start, r.since()), To: min(t.end, 0)}
		var stop *solver.Span
		if past.From < past.To {
			stop = r.hours.Stop(t.mode, past)
		}
		switch {
		case t.report != nil:
			if stop != nil && t.state == done {
				r.noteDoneWhileDown(t, *stop)
			}
		case stop != nil:
			r.stop(t, max(past.From, stop.From), r.downtime(t, *stop))
		default:
			r.delay(t, past, delays, lastDelayed)
		}
	}
}

// delay moves a task behind the delayed ones that it waits for, and gives it the minutes that it has lost.
func (r *Roll) delay(t *task, past solver.Span, delays map[*task]int, lastDelayed map[int]*task) {
	start, cause := r.afterSetup(t, past.From)
	follow := func(other *task, at int) {
		if at > start && t.assumed() {
			start, cause = at, other.root
		}
	}
	for _, m := range t.mode.Machines() {
		if other := lastDelayed[m]; other != nil && other.before.Start.Equal(t.before.Start) {
			follow(other, other.start)
		} else if other != nil {
			follow(other, other.end+t.start-t.begin)
		}
	}
	for _, other := range slices.SortedFunc(maps.Keys(delays), func(a, b *task) int { return cmp.Compare(a.row.ID, b.row.ID) }) {
		if r.plant.SharedOne(&other.row, &t.row) != "" {
			follow(other, other.end+t.start-t.begin)
		}
	}
	for f := range live(t.in) {
		if delay := delays[f.from]; delay > 0 && t.overlaps() {
			follow(f.from, t.start+delay)
		} else if delay > 0 {
			follow(f.from, f.from.end+t.mode.MinWait)
		}
	}
	if cause == "" && working(r.hours, t.mode, past.From, past.To) >= r.planned(t, past.From, past.To) {
		return
	}
	cause = cmp.Or(cause, fmt.Sprintf("%s for some of the time that task %s was to run.", t.closure(), t.row.ID))
	minutes, whole := r.planned(t, past.From, t.end), r.planned(t, t.start, t.end)
	end := r.hours.Add(t.mode, start, minutes)
	if minutes > 0 {
		start = r.hours.Add(t.mode, start, 1) - 1
	}
	stopped := start < 0 && r.hours.Stop(t.mode, solver.Span{From: start, To: min(end, 0)}) != nil
	switch {
	case t.assumed() && (start >= 0 || stopped):
		r.unstart(t, cause, cause)
		return
	case stopped:
		r.stop(t, past.From, cause)
		return
	case t.assumed():
		t.moveTo(start, t.end)
	}
	t.setCause(cause, cause)
	delays[t], t.end = end-t.end, end
	if end > 0 {
		t.state, t.share = running, 1-float64(working(r.hours, t.mode, 0, end))/float64(max(1, whole))
	}
	for _, m := range t.mode.Machines() {
		if !r.plant.Unlimited(m) {
			lastDelayed[m] = t
		}
	}
}

// afterSetup returns when a task can have started, with a cause if its setup has lost time.
func (r *Roll) afterSetup(t *task, start int) (int, string) {
	from := max(t.begin, r.since())
	if !t.assumed() || from >= t.start || working(r.hours, t.mode, from, t.start) >= r.planned(t, from, t.start) {
		return start, ""
	}
	minutes := r.planned(t, from, t.start)
	if stop := r.hours.Stop(t.mode, solver.Span{From: from, To: t.start}); stop != nil {
		from, minutes = stop.To, r.planned(t, t.begin, t.start)
	}
	return max(start, r.hours.Add(t.mode, from, minutes)), fmt.Sprintf("%s while task %s was to be set up.", t.closure(), t.row.ID)
}

// closure words what can have kept a task from working.
func (t *task) closure() string {
	if len(t.row.Resources) == 0 {
		return t.row.Machine + " was closed"
	}
	return fmt.Sprintf("%s was closed, or %s away,", t.row.Machine, t.row.Resources[0].Resource)
}

// noteDoneWhileDown names the two rows where Progress and Downtime disagree. Progress is believed.
func (r *Roll) noteDoneWhileDown(t *task, stop solver.Span) {
	if t.report.made >= 0 && t.report.made < t.before.Quantity-tolerance {
		return
	}
	where := "Downtime"
	d, absent := r.downtimeRow(t, stop)
	if d != nil {
		where = rowName(d.Source, "Downtime")
	}
	r.progressProblem(t.report.row, model.Warning, "Status", "By this row task %s is done, but %s has %s down from %s to %s, while it was to run. It is taken as done. Give its real times, or correct one of the two rows.",
		t.row.ID, where, cmp.Or(absent, t.row.Machine), r.when(stop.From), r.when(stop.To))
}

// rowName words a row for a message that is placed on another.
func rowName(source model.Source, sheet string) string {
	if source.Row == 0 {
		return "another row of " + sheet
	}
	return fmt.Sprintf("row %d of %s", source.Row, cmp.Or(source.Sheet, sheet))
}

// interrupt holds running work against the new shifts and downtime: a pause delays it, and a
// stop cuts it short.
func (r *Roll) interrupt() {
	for _, t := range r.tasks {
		if t.state != running {
			continue
		}
		if r.plant.MachineNames.Find(t.row.Machine) == none {
			r.stop(t, 0, fmt.Sprintf("%s is no longer on Machines.", t.row.Machine))
			continue
		}
		if t.mode == nil {
			continue
		}
		if t.report == nil && t.cause == "" {
			r.pause(t)
		}
		if stop := r.hours.Stop(t.mode, solver.Span{To: t.end}); stop != nil {
			r.stop(t, max(0, stop.From), r.downtime(t, *stop))
		} else if open := r.hours.Working(t.mode, solver.Span{To: t.end}); t.mode.NoPause && t.cause != "" && t.report == nil && len(open) > 0 && open[0] != (solver.Span{To: t.end}) {
			r.stop(t, 0, fmt.Sprintf("Task %s cannot pause, and %s now closes before it ends.", t.row.ID, t.row.Machine))
		}
	}
	r.passOnDelays()
}

func (r *Roll) pause(t *task) {
	left := r.planned(t, 0, t.end)
	if left == working(r.hours, t.mode, 0, t.end) {
		return
	}
	t.end = r.hours.Add(t.mode, 0, max(1, left))
	if r.hours.Stop(t.mode, solver.Span{To: t.end}) == nil {
		cause := fmt.Sprintf("The working hours have changed, so task %s now ends on %s.", t.row.ID, r.when(t.end))
		t.setCause(cause, cause)
	}
}

// downtimeRow returns the row behind a stop of a task, or nil, and the person or tool that it names, if any.
func (r *Roll) downtimeRow(t *task, stop solver.Span) (row *model.Downtime, absent string) {
	for i := range r.plant.Typed.Downtime {
		d := &r.plant.Typed.Downtime[i]
		if r.clock.Minute(d.From) != stop.From {
			continue
		}
		if slices.ContainsFunc(r.plant.Expand(d.Machines...), func(m int) bool { return slices.Contains(t.mode.Machines(), m) }) {
			return d, ""
		}
		for _, name := range d.Machines {
			if slices.ContainsFunc(t.row.Resources, func(a model.Assignment) bool { return model.Key(a.Resource) == model.Key(name) }) {
				return d, name
			}
		}
	}
	return nil, ""
}

func (r *Roll) downtime(t *task, stop solver.Span) string {
	d, absent := r.downtimeRow(t, stop)
	cause, reason := "downtime", ""
	if absent != "" {
		cause = "the absence of " + absent
	}
	if d != nil && d.Reason != "" {
		reason = " (" + d.Reason + ")"
	}
	return fmt.Sprintf("Task %s on %s is stopped by %s from %s to %s%s.", t.row.ID, t.row.Machine, cause, r.when(stop.From), r.when(stop.To), reason)
}
