// Package sheets draws the sheets that people read. It shows the figures of a [planner.Report] in
// plain words, hours and dates, and works out none of its own.
package sheets

import (
	"cmp"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// The names of the sheets.
const (
	Summary     = "Summary"
	Changes     = "Changes"
	Gantt       = "Gantt"
	GanttByDay  = "Gantt by day"
	WorkLists   = "Work lists"
	OrderStatus = "Order status"
	BinPlan     = "Bin plan"
	KPIs        = "KPIs"
	Notes       = "Notes"
	Problems    = "Problems"
	Comparison  = "Comparison"
)

// view is a plan with all that is shown about it.
type view struct {
	*planner.Report
	plan    *planner.Plan
	version string
	// tints numbers the orders, so that each has one colour on every chart.
	tints map[string]int
}

var planSheets = []struct {
	name string
	draw func(*view, *style.Sheet)
}{
	{Summary, (*view).summary},
	{Changes, (*view).changes},
	{Gantt, (*view).gantt},
	{GanttByDay, (*view).ganttByDay},
	{WorkLists, (*view).workLists},
	{OrderStatus, (*view).orderStatus},
	{BinPlan, (*view).binPlan},
	{KPIs, (*view).kpis},
	{Notes, (*view).notes},
}

// PlanNames lists the sheets that [WritePlan] may write, in order.
func PlanNames() []string {
	var names []string
	for _, sheet := range planSheets {
		names = append(names, sheet.name)
	}
	return names
}

// WritePlan adds a plan's sheets to a book. Only a plan that follows another has Changes.
func WritePlan(b *style.Book, plan *planner.Plan, report *planner.Report, version string) error {
	v := &view{Report: report, plan: plan, version: version, tints: map[string]int{}}
	for _, t := range report.Tasks {
		if key := planner.Key(t.Order); v.tints[key] == 0 {
			v.tints[key] = len(v.tints) + 1
		}
	}
	b.Footer = "Plan from " + words.Time(v.Start) + ", " + v.plant()
	for _, sheet := range planSheets {
		if sheet.name == Changes && !v.follows() {
			continue
		}
		s := b.Sheet(sheet.name)
		sheet.draw(v, s)
		if err := s.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func (v *view) plant() string { return cmp.Or(v.plan.Plant.Settings.Plant, "The plant") }

func (v *view) follows() bool { return v.plan.Previous != "" || len(v.plan.Changes) > 0 }

// shows reports whether work from one time to another falls within the horizon.
func (v *view) shows(from, to time.Time) bool {
	return from.Before(v.HorizonEnd) && (to.After(v.Start) || !from.Before(v.Start))
}

// listed reports whether a task belongs on the Gantt and the work lists.
func (v *view) listed(t *planner.TaskReport) bool {
	return t.Status != planner.Done && v.shows(t.Begin(), later(t.End, t.Leaves))
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// list draws a sheet that is one filtered table under a title and a remark, all kept in view.
func list(s *style.Sheet, title, remark string, t style.Table, ifEmpty string) {
	t.Filtered = true
	last := s.Fit(t)
	s.Put(s.AddRow(0), 1, style.Text(title), style.Title)
	s.Paragraph(last, remark, style.Remark)
	s.HeadRows = s.Table(t).Top
	if len(t.Rows) == 0 {
		s.Paragraph(last, ifEmpty, style.Look{})
	}
}

// heading starts a section of a sheet.
func heading(s *style.Sheet, text string) {
	const gap = 8
	s.AddRow(gap)
	s.Put(s.AddRow(0), 1, style.Text(text), style.Heading)
}
