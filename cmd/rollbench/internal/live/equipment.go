package live

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// Upset is something that goes wrong with the equipment.
type Upset struct {
	Name string
	// strike tells the workbook that it has met a running task, and reports whether it can.
	strike func(f *floor, w *work, t *planner.TaskReport, dice *rand.Rand) bool
}

// Upsets each fall due on one day of every week, and happen on the first morning that has the work for them.
var Upsets = [upsetKinds]Upset{
	{"A longer run in a vessel", (*floor).lengthen},
	{"A dumped batch", (*floor).dump},
	{"Another machine than planned", (*floor).divert},
	{"A blocked cavity", (*floor).blockCavity},
	{"A mounted tool in repair", (*floor).repair},
}

const (
	upsetKinds = 5
	// An upset lasts from one to upsetDays days.
	upsetDays = 3
	// cavitiesLeft is the share of its rate that a tool with a blocked cavity keeps.
	cavitiesLeft = 0.75
)

// equipment is what has gone wrong so far.
type equipment struct {
	due      [upsetKinds]bool
	happened [upsetKinds]int
	// longer has when the longer runs are to end, by task, and slower until when rows of Recipes are slower.
	longer map[string]time.Time
	slower map[int]time.Time
}

func (f *floor) upsetEquipment(day int, w *work) {
	const week = 7
	e := &f.equipment
	if day == 1 {
		e.longer, e.slower = map[string]time.Time{}, map[int]time.Time{}
	}
	for row, until := range e.slower {
		if !until.After(w.now) {
			f.plant.Recipes[row] = f.book.Recipes[row]
			delete(e.slower, row)
		}
	}
	var running []*planner.TaskReport
	for i := range w.Tasks {
		if t := &w.Tasks[i]; w.begun(t) && !w.done(t) {
			running = append(running, t)
			if end := e.longer[t.ID]; end.After(w.now) {
				w.rows[t.ID].End = end
			}
		}
	}
	for kind, upset := range Upsets {
		e.due[kind] = e.due[kind] || f.dice(upset.Name, "week", (day-1)/week).IntN(week) == (day-1)%week
		dice := f.dice(upset.Name, day)
		dice.Shuffle(len(running), func(i, k int) { running[i], running[k] = running[k], running[i] })
		for i := 0; e.due[kind] && i < len(running); i++ {
			if upset.strike(f, w, running[i], dice) {
				e.due[kind], running = false, slices.Delete(running, i, i+1)
				e.happened[kind]++
			}
		}
	}
}

func someDaysAfter(t time.Time, dice *rand.Rand) time.Time {
	return t.AddDate(0, 0, 1+dice.IntN(upsetDays))
}

// lengthen gives a later expected end to a run in a vessel that was to end within days.
func (f *floor) lengthen(w *work, t *planner.TaskReport, dice *rand.Rand) bool {
	if !w.machine(t.Machine).Vessel || t.End.Before(w.now) || t.End.After(w.now.AddDate(0, 0, upsetDays)) {
		return false
	}
	end := someDaysAfter(t.End, dice)
	f.equipment.longer[t.ID], w.rows[t.ID].End = end, end
	return true
}

// dump scraps all that is in a vessel, a kettle or an oven.
func (f *floor) dump(w *work, t *planner.TaskReport, _ *rand.Rand) bool {
	m := w.machine(t.Machine)
	if !m.Vessel && m.BatchSize == 0 && m.MinLot == 0 || slices.ContainsFunc(w.takers[t.ID], w.begun) {
		return false
	}
	row := w.rows[t.ID]
	row.Status, row.End, row.Made, row.Scrapped = planner.ReportedDone, w.now, new(0.0), new(t.Quantity+t.Scrapped)
	return true
}

// divert reports a task that has started since yesterday on another machine, which could take it and was free.
func (f *floor) divert(w *work, t *planner.TaskReport, dice *rand.Rand) bool {
	planned := w.machine(t.Machine)
	piped := len(t.FromBins)+len(t.ToBins)+len(planned.Feeds) > 0 || slices.ContainsFunc(w.feeders[t.ID], func(feeder *planner.TaskReport) bool {
		return len(w.machine(feeder.Machine).Feeds) > 0
	})
	if t.Status == planner.Running || len(t.Machines) > 1 || t.Load > 0 || piped {
		return false
	}
	since := w.taken(t).From
	for _, i := range dice.Perm(len(w.Machines)) {
		m := w.machine(w.Machines[i].Name)
		fits := func(least, most float64) bool { return t.Quantity >= least && (most == 0 || t.Quantity <= most) }
		allowed := slices.ContainsFunc(f.plant.Recipes, func(r planner.Recipe) bool { return runs(&r, t, m) && len(r.InLine) == 0 && fits(r.MinLot, r.MaxLot) })
		if m != planned && allowed && fits(m.MinLot, m.MaxLot) && w.free(&w.Machines[i], since) {
			w.rows[t.ID].Machine = m.Name
			return true
		}
	}
	return false
}

// taken is when a task has really had its machine. From is zero if it has not yet, and To if it still has.
// A vessel is taken while it is filled and drawn from.
func (w *work) taken(t *planner.TaskReport) planner.Span {
	span := w.ran(t)
	if w.begun(t) {
		span.From = span.From.Add(t.Begin().Sub(t.Start))
	}
	if !w.machine(t.Machine).Vessel && !t.Leaves.After(t.End) {
		return span
	}
	for _, feeder := range w.feeders[t.ID] {
		if from := w.ran(feeder).From; !from.IsZero() && w.machine(t.Machine).Vessel && (span.From.IsZero() || from.Before(span.From)) {
			span.From = from
		}
	}
	for _, taker := range w.takers[t.ID] {
		if to := w.ran(taker).To; !span.To.IsZero() && (to.IsZero() || to.After(span.To)) {
			span.To = to
		}
	}
	return span
}

// free reports that nothing has been on a machine since a time, and that it has not been down.
func (w *work) free(m *planner.MachineReport, since time.Time) bool {
	cleared := since.Add(-time.Duration(w.machine(m.Name).Clearance) * time.Minute)
	return !slices.ContainsFunc(m.Tasks, func(i int) bool {
		span := w.taken(&w.Tasks[i])
		return !span.From.IsZero() && (span.To.IsZero() || span.To.After(cleared))
	}) && !slices.ContainsFunc(m.Closed, func(c planner.Closure) bool { return c.Downtime && c.To.After(since) && c.From.Before(w.now) })
}

// mountedTool returns the name of one that a task uses, or a blank.
func (f *floor) mountedTool(t *planner.TaskReport) string {
	for _, r := range f.plant.Resources {
		if r.Mounted && slices.ContainsFunc(t.Tools, func(tool string) bool { return same(tool, r.Name) }) {
			return r.Name
		}
	}
	return ""
}

// blockCavity slows the rows of Recipes that a task's tool works for.
func (f *floor) blockCavity(w *work, t *planner.TaskReport, dice *rand.Rand) (blocked bool) {
	tool, until := f.mountedTool(t), someDaysAfter(w.now, dice)
	for i := 0; tool != "" && i < len(f.plant.Recipes); i++ {
		r := &f.plant.Recipes[i]
		uses := runs(r, t, w.machine(t.Machine)) || slices.ContainsFunc(r.Needs, func(need string) bool { return same(need, tool) })
		if _, slower := f.equipment.slower[i]; slower || !uses || r.Rate == 0 && r.PerUnit == nil {
			continue
		}
		if r.Rate *= cavitiesLeft; r.PerUnit != nil {
			r.PerUnit = new(*r.PerUnit / cavitiesLeft)
		}
		f.equipment.slower[i], blocked = until, true
	}
	return blocked
}

// repair takes a task's tool away.
func (f *floor) repair(w *work, t *planner.TaskReport, dice *rand.Rand) bool {
	tool := f.mountedTool(t)
	if tool != "" {
		f.plant.Downtime = append(f.plant.Downtime, planner.Downtime{Machines: []string{tool}, From: w.now, To: someDaysAfter(w.now, dice), Reason: "repair"})
	}
	return tool != ""
}
