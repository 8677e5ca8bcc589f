package sheets

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/gantt"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

func (v *view) gantt(s *style.Sheet) { v.machineChart().Continuous(s) }

func (v *view) ganttByDay(s *style.Sheet) { v.machineChart().Daily(s) }

// chart starts a chart of the horizon.
func (v *view) chart(title, remark string, headers ...string) *gantt.Chart {
	return &gantt.Chart{
		Title: title, Remark: remark, Headers: headers,
		Span: planner.Span{From: v.Start, To: v.HorizonEnd}, WorkEnd: v.End, FrozenEnd: v.FrozenEnd,
	}
}

func (v *view) machineChart() *gantt.Chart {
	c := v.chart(v.plant(), "Each order keeps its colour. "+WorkLists+" has the exact times.", "Machine")
	staged := slices.ContainsFunc(v.Machines, func(m planner.MachineReport) bool { return machineTitle(m) != m.Name })
	if staged {
		c.Headers = []string{"Stage", "Machine"}
	}
	for _, m := range v.Machines {
		row := gantt.Row{Labels: []string{m.Name}, Bars: append(v.workBars(m), v.closedBars(m)...)}
		if staged {
			row.Group, row.Labels = m.Stage, []string{m.Stage, m.Name}
		}
		c.Rows = append(c.Rows, row)
	}
	c.Legend = legend(c.Rows)
	return c
}

// workBars has a bar for each setup, run and blocked time. The tasks of an oven load share theirs.
func (v *view) workBars(m planner.MachineReport) []gantt.Bar {
	var bars []gantt.Bar
	type load struct{ bar, lots int }
	loads := map[int]load{}
	for _, i := range m.Tasks {
		t := &v.Tasks[i]
		if !v.shows(t.Begin(), later(t.End, t.Leaves)) || t.Status == planner.Done && !t.Leaves.After(v.Start) {
			continue
		}
		if t.Leaves.After(t.End) {
			bars = append(bars, blockedBar(orderName(t.Order), planner.Span{From: t.End, To: t.Leaves}))
		}
		if l, ok := loads[t.Load]; ok && t.Load > 0 {
			loads[t.Load] = load{l.bar, l.lots + 1}
			joinLoad(&bars[l.bar], t, l.lots+1)
			continue
		}
		bars = append(bars, setupBar(t.Setup...), v.runBar(t))
		loads[t.Load] = load{len(bars) - 1, 1}
	}
	return bars
}

func (v *view) runBar(t *planner.TaskReport) gantt.Bar {
	b := gantt.Bar{
		Spans: t.Run, Late: t.Late, Tint: v.tints[planner.Key(t.Order)], Names: []string{orderName(t.Order)},
		Details: []string{t.Product + ", " + words.Amount(t.Quantity, t.Unit), t.Product},
	}
	if len(b.Spans) == 0 && !t.Leaves.After(t.End) {
		b.Spans = []planner.Span{{From: t.Start, To: t.End}}
	}
	return b
}

func joinLoad(b *gantt.Bar, t *planner.TaskReport, lots int) {
	if name := orderName(t.Order); !slices.Contains(b.Names, name) {
		b.Names = append(b.Names, name)
	}
	b.Late = b.Late || t.Late
	b.Details = []string{fmt.Sprintf("%s, load of %d lots", t.Family, lots), fmt.Sprintf("load of %d", lots)}
}

func setupBar(spans ...planner.Span) gantt.Bar {
	return gantt.Bar{Kind: gantt.Setup, Spans: spans, Names: []string{"setup", "S"}}
}

func blockedBar(order string, span planner.Span) gantt.Bar {
	return gantt.Bar{Kind: gantt.Blocked, Spans: []planner.Span{span}, Names: []string{"blocked by " + order, "blocked", "B"}}
}

func (v *view) closedBars(m planner.MachineReport) []gantt.Bar {
	var bars []gantt.Bar
	for _, c := range m.Closed {
		if !v.shows(c.From, c.To) {
			continue
		}
		b := gantt.Bar{Kind: gantt.Closed, Spans: []planner.Span{c.Span}, Names: []string{"closed"}}
		if c.Downtime {
			b.Kind, b.Names = gantt.Down, []string{"down: " + cmp.Or(c.Reason, "no work"), "down", "D"}
		}
		bars = append(bars, b)
	}
	return bars
}

// legend explains the kinds of bar that the rows have.
func legend(rows []gantt.Row) []gantt.Key {
	has, late := map[gantt.Kind]bool{}, false
	for _, r := range rows {
		for _, b := range r.Bars {
			has[b.Kind], late = has[b.Kind] || len(b.Spans) > 0, late || b.Late
		}
	}
	keys := []gantt.Key{{Sample: gantt.Bar{Names: []string{"Order"}}, Meaning: "running"}}
	if late {
		keys = append(keys, gantt.Key{Sample: gantt.Bar{Names: []string{"Order"}, Late: true}, Meaning: "late order"})
	}
	for _, key := range []gantt.Key{
		{Sample: gantt.Bar{Kind: gantt.Setup, Names: []string{"S"}}, Meaning: "setup"},
		{Sample: gantt.Bar{Kind: gantt.Blocked, Names: []string{"B"}}, Meaning: "blocked: the lot cannot move on"},
		{Sample: gantt.Bar{Kind: gantt.Closed, Names: []string{"closed"}}, Meaning: "no shift"},
		{Sample: gantt.Bar{Kind: gantt.Down, Names: []string{"D"}}, Meaning: "downtime"},
	} {
		if has[key.Sample.Kind] {
			keys = append(keys, key)
		}
	}
	return append(keys, gantt.Key{Sample: gantt.Bar{Names: []string{"Order +2"}}, Meaning: "two more orders share the bar"})
}
