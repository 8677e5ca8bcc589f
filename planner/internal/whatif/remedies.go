package whatif

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

const (
	// ofEachKind is how many of the likeliest remedies of a kind are tried.
	ofEachKind = 2
	dayFormat  = "Mon 2 Jan"
	timeFormat = "Mon 2 Jan 15:04"
)

// trouble is a plan with late orders.
type trouble struct {
	Base
	report   *report.Report
	timeline *timeline.Timeline
	// until is when the last late order is ready: nothing after it can help.
	until time.Time
}

func remediesFor(base Base) []*Proposal {
	t := trouble{Base: base, report: report.Analyse(base.Plan), timeline: timeline.New(base.Plan)}
	for _, o := range t.report.Orders {
		if o.Late && o.Ready.After(t.until) {
			t.until = o.Ready
		}
	}
	if !t.until.After(base.start()) {
		return nil
	}
	return slices.Concat(t.overtime(), t.oneMore(), t.training(), t.earlierDeliveries(), t.maintenance(), t.laterDates())
}

// likeliest returns the indices below n with the highest scores above zero.
func likeliest(n int, score func(int) float64) []int {
	scores := make([]float64, n)
	var found []int
	for i := range n {
		if scores[i] = score(i); scores[i] > 0 {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return found[:min(len(found), ofEachKind)]
}

// minutes is the time that spans take before the last late order is ready.
func (t trouble) minutes(spans []report.Span) float64 {
	total := 0.0
	for _, s := range spans {
		if s.From.Before(t.until) && s.To.After(t.start()) {
			total += s.To.Sub(s.From).Minutes()
		}
	}
	return total
}

// busy is how much a machine is in demand, and 0 if no late order uses it.
func (t trouble) busy(m report.Machine) float64 {
	if !slices.ContainsFunc(m.Tasks, func(task int) bool { return t.report.Tasks[task].Late }) {
		return 0
	}
	return m.Use.Busy()
}

// lateTasks returns the work for late lines that has not begun.
func (t trouble) lateTasks() []*timeline.Task {
	return slices.DeleteFunc(slices.Clone(t.timeline.Tasks), func(task *timeline.Task) bool {
		return task.Fact || !slices.ContainsFunc(task.Lines, (*timeline.Line).Late)
	})
}

// maintenance puts off, by whole days, the stops that cost the late orders most. One that has begun
// is a breakdown, and one that work pauses for is a holiday: neither can be moved.
func (t trouble) maintenance() []*Proposal {
	rows, names := t.Plan.Plant.Downtime, index.New(t.Plan.Plant)
	busy := map[int]float64{}
	for _, m := range t.report.Machines {
		busy[names.MachineNames.Find(m.Name)] = t.busy(m)
	}
	var remedies []*Proposal
	for _, i := range likeliest(len(rows), func(i int) float64 {
		cost := 0.0
		if d := rows[i]; !d.Pause && d.From.After(t.start()) {
			for _, m := range names.Expand(d.Machines...) {
				cost += busy[m] * t.minutes([]report.Span{{From: d.From, To: d.To}})
			}
		}
		return cost
	}) {
		was, d := rows[i], rows[i]
		d.From = was.From.AddDate(0, 0, wholeDays(t.until.Sub(was.From)))
		// It keeps its length, even if the clocks change.
		d.To = d.From.Add(was.To.Sub(was.From))
		what := "the stop of " + say.All(was.Machines)
		if was.Reason != "" {
			what += " (" + was.Reason + ")"
		}
		remedies = append(remedies, &Proposal{
			Action: fmt.Sprintf("Move %s from %s to %s.", what, was.From.Format(timeFormat), d.From.Format(timeFormat)),
			apply:  func(plant *model.Plant) { plant.Downtime[i] = d },
		})
	}
	return remedies
}

func wholeDays(d time.Duration) int { return max(1, int(math.Ceil(d.Hours()/24))) }

// laterDates lets an order wait until the late ones are done: one of those that take the most time
// on the machines that the late orders need.
func (t trouble) laterDates() []*Proposal {
	load := map[string]float64{}
	for _, m := range t.report.Machines {
		busy := t.busy(m)
		for _, i := range m.Tasks {
			if task := t.report.Tasks[i]; task.Status != model.Done && task.Status != model.Running {
				load[model.Key(task.Order)] += busy * t.minutes(task.Run)
			}
		}
	}
	rows := t.Plan.Plant.Orders
	for _, o := range rows {
		if o.Deadline {
			delete(load, model.Key(o.Name))
		}
	}
	var remedies []*Proposal
	for _, i := range likeliest(len(rows), func(i int) float64 {
		key := model.Key(rows[i].Name)
		if rows[i].Due.IsZero() || !rows[i].Due.Before(t.until) {
			return 0
		}
		// Only the first line of an order stands for it.
		defer delete(load, key)
		return load[key]
	}) {
		was := rows[i]
		due := was.Due.AddDate(0, 0, wholeDays(t.until.Sub(was.Due)))
		remedies = append(remedies, &Proposal{
			Action: fmt.Sprintf("Agree a later date for order %s: %s instead of %s.", was.Name, dueText(due), dueText(was.Due)),
			apply: func(plant *model.Plant) {
				for line := range plant.Orders {
					if o := &plant.Orders[line]; model.Key(o.Name) == model.Key(was.Name) && !o.Due.IsZero() && o.Due.Before(due) {
						o.Due = due
					}
				}
			},
		})
	}
	return remedies
}

// dueText gives a midnight as the day that it ends, which is how it was typed.
func dueText(due time.Time) string {
	if due.Hour() == 0 && due.Minute() == 0 {
		return due.AddDate(0, 0, -1).Format(dayFormat)
	}
	return due.Format(timeFormat)
}
