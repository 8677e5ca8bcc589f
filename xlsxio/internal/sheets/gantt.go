package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/gantt"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

func (v *view) gantt(s *style.Sheet) { v.machineChart().Continuous(s) }

// ganttByDay leaves out what lies beyond the frozen and steady parts, which is not worth a page a day.
func (v *view) ganttByDay(s *style.Sheet) {
	c := v.machineChart()
	if end := slices.MaxFunc([]time.Time{v.Start.AddDate(0, 0, 1), v.FrozenEnd, v.SteadyEnd}, time.Time.Compare); end.Before(c.To) {
		c.To = end
	}
	c.Daily(s)
}

// chart starts a chart of the horizon.
func (v *view) chart(title, remark string, headers ...string) *gantt.Chart {
	return &gantt.Chart{
		Title: title, Remark: remark, Headers: headers, Closed: v.closed,
		Span: planner.Span{From: v.Start, To: v.HorizonEnd}, WorkEnd: v.End, FrozenEnd: v.FrozenEnd,
	}
}

func (v *view) machineChart() *gantt.Chart {
	c := v.chart(v.Plant, "Each "+v.ColourBy+" keeps its colour. "+WorkLists+" has the exact times.", "Machine")
	staged := len(v.PeopleLists) > 0 || slices.ContainsFunc(v.MachineLists, func(l *shopfloor.List) bool { return l.Title() != l.Name })
	if staged {
		c.Headers = []string{"Stage", "Machine"}
	}
	for _, l := range v.MachineLists {
		for _, jobs := range shopfloor.Lanes(l.Until(v.HorizonEnd)) {
			row := gantt.Row{Labels: []string{l.Name}, Bars: append(v.workBars(jobs, false), v.closedBars(l)...)}
			if staged {
				row.Group, row.Labels = l.Stage, []string{l.Stage, l.Name}
			}
			c.Rows = append(c.Rows, row)
		}
	}
	for _, l := range v.PeopleLists {
		for _, row := range l.PeopleRows(v.HorizonEnd) {
			c.Rows = append(c.Rows, gantt.Row{Group: People, Labels: []string{People, l.Name}, Bars: append(v.peopleBars(row), v.closedBars(l)...)})
		}
	}
	c.Legend = v.legend(c.Rows)
	return c
}

func (v *view) peopleBars(row shopfloor.PeopleRow) []gantt.Bar {
	bars := v.workBars(row.Jobs, true)
	for _, s := range row.Staffings {
		if v.shows(s.From, s.To) {
			bars = append(bars, gantt.Bar{Spans: []planner.Span{s.Span}, Names: []string{s.String()}})
		}
	}
	return bars
}

// workBars has a bar for each setup, cleaning, run and blocked time. Those of a person name the machine.
func (v *view) workBars(jobs []*shopfloor.Job, ofPerson bool) []gantt.Bar {
	var bars []gantt.Bar
	for _, j := range jobs {
		if !v.shows(j.Begin, j.Leaves) {
			continue
		}
		if j.Kind == shopfloor.Cleaning {
			bars = append(bars, gantt.Bar{Kind: gantt.Cleaning, Spans: j.Work, Names: []string{"cleaning", "clean", "C"}})
			continue
		}
		setup, run := gantt.Bar{Kind: gantt.Setup, Spans: j.Setup, Names: []string{"setup", "S"}}, v.runBar(j)
		if ofPerson {
			setup.Names = slices.Insert(setup.Names, 0, "set up "+j.Machine)
			run.Names, run.Details = []string{j.Machine}, []string{j.Whom() + ", " + j.What(), j.Whom()}
		}
		if j.Leaves.After(j.End) {
			names := []string{"blocked by " + j.Orders()[0], "blocked", "B"}
			if batch := j.Batch(); batch != "" {
				names = []string{batch + " is ready, and waits", "waits", "B"}
			}
			bars = append(bars, gantt.Bar{Kind: gantt.Blocked, Spans: []planner.Span{{From: j.End, To: j.Leaves}}, Names: names})
		}
		if from := j.Tasks[0].FilledFrom; !ofPerson && !from.IsZero() && from.Before(j.Begin) {
			bars = append(bars, gantt.Bar{Spans: []planner.Span{{From: from, To: j.Begin}}, Tint: j.Tint, Names: run.Names, Details: []string{"filling"}})
		}
		bars = append(bars, setup, run)
	}
	return bars
}

// runBar is named by its Batch, or else by its orders, or by its product where the colours go by that.
func (v *view) runBar(j *shopfloor.Job) gantt.Bar {
	amount, orders := words.Amount(j.Quantity, j.Unit), j.Orders()
	b := gantt.Bar{Spans: j.Work, Late: j.Late, Tint: j.Tint, Names: orders, Details: []string{j.What(), j.Product}}
	switch {
	case len(j.Tasks) == 1 && j.Batch() != "":
		b.Names, b.Details = []string{j.Batch()}, []string{j.Product + ", " + amount + " for " + j.Whom(), j.Product + ", " + amount, j.Product}
	case v.ColourBy != shopfloor.ByOrder:
		b.Names, b.Details = []string{j.Product}, []string{j.Lot(), amount}
	case len(j.Tasks) > 1:
		b.Details = []string{fmt.Sprintf("%s, load of %d lots", j.What(), len(j.Tasks)), fmt.Sprintf("load of %d", len(j.Tasks))}
	}
	// A run that takes no time is drawn all the same, unless its blocked time or its setup stands for it.
	if len(b.Spans) == 0 && len(j.Setup) == 0 && !j.Leaves.After(j.End) {
		b.Spans = []planner.Span{{From: j.Start, To: j.End}}
	}
	return b
}

func (v *view) closedBars(l *shopfloor.List) []gantt.Bar {
	var bars []gantt.Bar
	for _, c := range l.Closed {
		if !v.shows(c.From, c.To) {
			continue
		}
		b := gantt.Bar{Kind: gantt.Closed, Spans: []planner.Span{c.Span}, Names: []string{"closed"}}
		if c.Downtime {
			b.Kind, b.Names = gantt.Down, []string{"down: " + cmp.Or(c.Reason, "no work"), "down", "D"}
		}
		if c.Downtime && slices.Contains(v.PeopleLists, l) {
			b.Names = []string{"away: " + cmp.Or(c.Reason, "no work"), "away"}
		}
		bars = append(bars, b)
	}
	return bars
}

// legend explains the kinds of bar that the rows have.
func (v *view) legend(rows []gantt.Row) []gantt.Key {
	has, late := map[gantt.Kind]bool{}, false
	for _, r := range rows {
		for _, b := range r.Bars {
			has[b.Kind], late = has[b.Kind] || len(b.Spans) > 0, late || b.Late
		}
	}
	name := "Product"
	if v.ColourBy == shopfloor.ByOrder {
		name = "Order"
	}
	keys := []gantt.Key{{Sample: gantt.Bar{Names: []string{name}}, Meaning: "running"}}
	if late {
		keys = append(keys, gantt.Key{Sample: gantt.Bar{Names: []string{name}, Late: true}, Meaning: "late order"})
	}
	for _, key := range []gantt.Key{
		{Sample: gantt.Bar{Kind: gantt.Setup, Names: []string{"S"}}, Meaning: "setup"},
		{Sample: gantt.Bar{Kind: gantt.Cleaning, Names: []string{"C"}}, Meaning: "cleaning"},
		{Sample: gantt.Bar{Kind: gantt.Blocked, Names: []string{"B"}}, Meaning: "blocked: the lot cannot move on"},
		{Sample: gantt.Bar{Kind: gantt.Closed, Names: []string{"closed"}}, Meaning: "no shift"},
		{Sample: gantt.Bar{Kind: gantt.Down, Names: []string{"D"}}, Meaning: "downtime"},
	} {
		if has[key.Sample.Kind] {
			keys = append(keys, key)
		}
	}
	return append(keys, gantt.Key{Sample: gantt.Bar{Names: []string{name + " +2"}}, Meaning: "two more share the bar"})
}
