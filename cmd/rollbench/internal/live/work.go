package live

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// work is the plan in force, with how far the floor has got with it by now.
type work struct {
	*planner.Report
	plan  *planner.Plan
	now   time.Time
	tasks map[string]*planner.TaskReport
	// rows are those of Progress, and may be changed.
	rows map[string]*planner.Progress
	// feeders and takers have the tasks that each task draws from, and gives to.
	feeders, takers map[string][]*planner.TaskReport
}

func newWork(plan *planner.Plan, report *planner.Report, rows []planner.Progress, now time.Time) *work {
	w := &work{
		Report: report, plan: plan, now: now, tasks: map[string]*planner.TaskReport{}, rows: map[string]*planner.Progress{},
		feeders: map[string][]*planner.TaskReport{}, takers: map[string][]*planner.TaskReport{},
	}
	for i, t := range report.Tasks {
		w.tasks[t.ID] = &report.Tasks[i]
	}
	for i, row := range rows {
		w.rows[row.Task] = &rows[i]
	}
	for _, flow := range plan.Flows {
		if from, to := w.tasks[flow.From], w.tasks[flow.To]; from != nil && to != nil {
			w.feeders[to.ID], w.takers[from.ID] = append(w.feeders[to.ID], from), append(w.takers[from.ID], to)
		}
	}
	return w
}

// ran is when a task's run really started and ended. Each is zero if that is still to come.
func (w *work) ran(t *planner.TaskReport) planner.Span {
	switch row := w.rows[t.ID]; {
	case t.Status == planner.Done:
		return planner.Span{From: t.Start, To: t.End}
	case row == nil:
		return planner.Span{}
	case row.Status == planner.ReportedDone:
		return planner.Span{From: row.Start, To: row.End}
	default:
		return planner.Span{From: row.Start}
	}
}

func (w *work) begun(t *planner.TaskReport) bool { return !w.ran(t).From.IsZero() }

func (w *work) done(t *planner.TaskReport) bool { return !w.ran(t).To.IsZero() }

// made is the good quantity of a task so far. A run that takes a fixed time has made nothing until it ends.
func (w *work) made(t *planner.TaskReport) float64 {
	switch row := w.rows[t.ID]; {
	case t.Status == planner.Done:
		return t.Quantity
	case !w.begun(t) || !w.done(t) && !w.byTheUnit(t):
		return 0
	case row.Made != nil:
		return *row.Made
	case row.Scrapped != nil:
		return t.Quantity - *row.Scrapped
	}
	return t.Quantity
}

func (w *work) byTheUnit(t *planner.TaskReport) bool {
	m := w.machine(t.Machine)
	return slices.ContainsFunc(w.plan.Plant.Recipes, func(r planner.Recipe) bool {
		return runs(&r, t, m) && (r.Rate > 0 || r.TotalRun != nil || r.PerUnit != nil && *r.PerUnit > 0 || r.PerUnit == nil && m.Rate > 0)
	})
}

// machine returns a blank row for a name that is no machine's, such as that of a bin that blends.
func (w *work) machine(name string) *planner.Machine {
	for i, m := range w.plan.Plant.Machines {
		if same(m.Name, name) {
			return &w.plan.Plant.Machines[i]
		}
	}
	return &planner.Machine{}
}

// runs reports that a row of Recipes lets a task run on a machine.
func runs(r *planner.Recipe, t *planner.TaskReport, m *planner.Machine) bool {
	return r.Step == t.Step && same(r.Product, t.Product) && (r.Order == "" || same(r.Order, t.Order)) && names(r.Machines, m)
}

// names reports that a list has a machine or its stage.
func names(list []string, m *planner.Machine) bool {
	return slices.ContainsFunc(list, func(name string) bool { return same(name, m.Name) || same(name, m.Stage) })
}

func same(a, b string) bool { return planner.Key(a) == planner.Key(b) }
