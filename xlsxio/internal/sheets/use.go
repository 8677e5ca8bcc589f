package sheets

import (
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

const (
	// machinesAPage is how many rows of machines share a page and a chart.
	machinesAPage = 29
	// mostDays is how many days are shown one by one.
	mostDays = 13
)

func useTable(first string) style.Table {
	return style.Table{Columns: []style.Column{
		{Title: first}, {Title: "Run", Look: useLook}, {Title: "Setup", Look: useLook}, {Title: "Blocked", Look: useLook},
		{Title: "Idle", Look: useLook}, {Title: "Closed", Look: useLook}, {Title: "Busy", Look: percentLook}, {Title: "Setups", Look: countLook},
	}}
}

func useRow(name string, u planner.Use) style.Row {
	return style.Row{Values: []style.Value{
		style.Text(name), hours(u.Run), hours(u.Setup), hours(u.Blocked), hours(u.Idle), hours(u.Closed), style.Number(u.Busy()), style.Count(u.Setups),
	}}
}

// useChart draws a table made by useTable, with its chart.
func useChart(p *pager, t style.Table, title string) {
	table := p.Table(t)
	for p.Rows() < table.Top+chartRows {
		p.AddRow(0)
	}
	c := style.Chart{
		Title: title, Stacked: true, Format: style.Whole,
		Over:  style.Area{Top: table.Top, Left: chartColumn, Bottom: p.Rows(), Right: kpiColumns},
		Names: style.Area{Top: table.Top + 1, Left: 1, Bottom: table.Bottom, Right: 1},
	}
	for i, colour := range []style.Colour{style.Blue, style.Black, style.Amber, style.LightGrey} {
		values := style.Area{Top: table.Top + 1, Left: 2 + i, Bottom: table.Bottom, Right: 2 + i}
		c.Series = append(c.Series, style.Series{NameRow: table.Top, NameColumn: 2 + i, Values: values, Colour: colour})
	}
	p.Chart(c)
}

func (v *view) machineUse(p *pager) {
	title := "Use of each machine (h), " + words.ShortTime(v.Start) + " to " + words.ShortTime(v.End)
	for machines := range slices.Chunk(v.Machines, machinesAPage) {
		t := useTable("Machine")
		for _, m := range machines {
			row := useRow(m.Name, m.Use)
			row.Bold = v.Bottleneck >= 0 && m.Name == v.Machines[v.Bottleneck].Name
			t.Rows = append(t.Rows, row)
		}
		p.section(title, func() {
			useChart(p, t, "Hours of each machine")
			p.Paragraph(kpiColumns, "Busy is the share of open time that goes on runs and setups. "+
				"A machine is blocked while a finished lot cannot leave it. The busiest is in bold.", style.Remark)
		})
	}
}

// daysShown counts the days that are shown one by one: those of the horizon, up to a limit.
func (v *view) daysShown() int {
	n := 0
	for n < min(len(v.Days), mostDays) && v.Days[n].From.Before(v.HorizonEnd) {
		n++
	}
	return n
}

func (v *view) dayName(day int) string { return v.Days[day].From.Format("Mon 2 Jan") }

func (v *view) plantByDay(p *pager) {
	t := useTable("Day")
	for day := range min(len(v.Days), mostDays) {
		var sum planner.Use
		for _, m := range v.Machines {
			u := m.ByDay[day]
			sum.Run, sum.Setup, sum.Blocked = sum.Run+u.Run, sum.Setup+u.Setup, sum.Blocked+u.Blocked
			sum.Idle, sum.Closed, sum.Held, sum.Setups = sum.Idle+u.Idle, sum.Closed+u.Closed, sum.Held+u.Held, sum.Setups+u.Setups
		}
		t.Rows = append(t.Rows, useRow(v.dayName(day), sum))
	}
	if t.Rows != nil {
		p.section("Use of all machines together, by day (h)", func() { useChart(p, t, "Machine hours of each day") })
	}
}

func (v *view) machinesByDay(p *pager) {
	const daysAcross = (kpiColumns - 1) / 4
	for first := 0; first < v.daysShown(); first += daysAcross {
		last := min(first+daysAcross, v.daysShown())
		for machines := range slices.Chunk(v.Machines, machinesAPage) {
			p.section("Use of each machine, by day (h)", func() { v.dayBlock(p.Sheet, machines, first, last) })
		}
	}
}

// dayBlock has four columns for each day from first up to last.
func (v *view) dayBlock(s *style.Sheet, machines []planner.MachineReport, first, last int) {
	t := style.Table{Columns: []style.Column{{Title: "Machine"}}}
	dayLook, opening := style.Look{Bold: true, Fill: style.PaleBlue, Ink: style.Navy, Align: style.Centre}, useLook
	opening.Edges.Left = style.Line{Stroke: style.Thin, Colour: style.Slate}
	dayLook.Edges = opening.Edges
	row := s.AddRow(0)
	for day := first; day < last; day++ {
		s.Span(row, len(t.Columns)+1, len(t.Columns)+4, style.Text(v.dayName(day)), dayLook)
		t.Columns = append(t.Columns, style.Column{Title: "Run", Look: opening}, style.Column{Title: "Setup", Look: useLook},
			style.Column{Title: "Blocked", Look: useLook}, style.Column{Title: "Idle", Look: useLook})
	}
	for _, m := range machines {
		values := []style.Value{style.Text(m.Name)}
		for _, u := range m.ByDay[first:last] {
			values = append(values, hours(u.Run), hours(u.Setup), hours(u.Blocked), hours(u.Idle))
		}
		t.Add(values...)
	}
	s.Table(t)
}

// amounts lists quantities of products, in all and by day.
func (v *view) amounts(p *pager, title string, amounts []planner.Amount, ifNone string) {
	days := min(len(v.Days), mostDays)
	t := style.Table{Columns: []style.Column{
		{Title: "Product"}, {Title: "Unit", Look: centreLook, Optional: true}, {Title: "Total", Look: style.Look{Align: style.Right, Bold: true}},
	}}
	for day := range days {
		t.Columns = append(t.Columns, style.Column{Title: v.Days[day].From.Format("Mon\n2 Jan"), Look: amountLook})
	}
	t.Columns = append(t.Columns, style.Column{Title: "Later", Look: amountLook, Optional: true})
	for _, a := range amounts {
		t.Add(amountRow(a, days)...)
	}
	p.tables(title, t, ifNone)
}

func amountRow(a planner.Amount, days int) []style.Value {
	sums := make([]float64, days+1)
	for day, q := range a.ByDay {
		sums[min(day, days)] += q
	}
	values := []style.Value{style.Text(a.Product), style.Text(a.Unit), quantity(a.Quantity)}
	for _, q := range sums {
		if q == 0 {
			values = append(values, style.Blank)
		} else {
			values = append(values, quantity(q))
		}
	}
	return values
}

// resourceUse gives the load on people and tools, and on people by day.
func (v *view) resourceUse(p *pager) {
	t := style.Table{Columns: []style.Column{
		{Title: "Person or tool"}, {Title: "Working (h)", Look: useLook}, {Title: "There (h)", Look: useLook}, {Title: "Busy", Look: percentLook},
	}}
	for day := range v.daysShown() {
		t.Columns = append(t.Columns, style.Column{Title: v.Days[day].From.Format("Mon\n2 Jan"), Look: percentLook, Optional: true})
	}
	title := "Load on people and tools, " + words.ShortTime(v.Start) + " to " + words.ShortTime(v.End)
	for _, r := range v.Resources {
		values := []style.Value{style.Text(r.Name), style.Number(r.Load.Working / 60), style.Number(r.Load.Available / 60), style.Number(r.Load.Busy())}
		for _, day := range r.ByDay {
			// A day off is left blank.
			values = append(values, style.Number(day.Working/day.Available))
		}
		t.Add(values...)
	}
	p.tables(title, t, "")
}
