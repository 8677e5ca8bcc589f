package sheets

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// workLists has a page for each machine. Its headers are those that the Progress sheet reads, so
// that it can be pasted there.
func (v *view) workLists(s *style.Sheet) {
	const roomToWrite = 26
	note := style.Look{Fill: style.PaleAmber, Align: style.Centre, Edges: style.Box(style.Line{Stroke: style.Thin, Colour: style.Grey})}
	noteTime, start, brief := note, timeLook, timeLook
	noteTime.Format, start.Bold = style.DateTime, true
	overAWeek := func(t planner.TaskReport) bool { return v.listed(&t) && t.End.After(t.Begin().AddDate(0, 0, 6)) }
	if !slices.ContainsFunc(v.Tasks, overAWeek) {
		brief.Format = "ddd hh:mm" // Start tells the week, and narrow columns print larger.
	}
	t := style.Table{RowHeight: roomToWrite, Columns: []style.Column{
		{Title: "Machine", Most: 130}, {Title: "Setup start", Look: brief, Optional: true}, {Title: "Start", Look: start}, {Title: "End", Look: brief},
		{Title: "Order", Look: nameLook, Most: 130}, {Title: "Product", Look: nameLook, Most: 170}, {Title: "Step", Look: centreLook},
		{Title: "Quantity", Look: amountLook}, {Title: "Unit", Look: centreLook, Optional: true},
		{Title: "From bin", Look: centreLook, Optional: true, Most: 80}, {Title: "To bin", Look: centreLook, Optional: true, Most: 80},
		{Title: "Tools", Optional: true, Most: 130}, {Title: "Remarks", Optional: true, Most: 140}, {Title: "Status"}, {Title: "Task", Most: 140},
		{Title: "Done?", Look: note}, {Title: "Made", Look: note, Least: 60},
		{Title: "Actual start", Look: noteTime, Least: 120}, {Title: "Actual end", Look: noteTime, Least: 120},
	}}
	for _, m := range v.Machines {
		var rows []style.Row
		for _, i := range m.Tasks {
			if task := &v.Tasks[i]; v.listed(task) {
				rows = append(rows, workRow(m.Name, task))
			}
		}
		if rows != nil {
			t.Rows = append(append(t.Rows, style.Row{Band: machineTitle(m), NewPage: len(t.Rows) > 0}), rows...)
		}
	}
	list(s, WorkLists, fmt.Sprintf("%s to %s. Note what was really done in the last four columns, and paste the rows with their header into the Progress sheet.",
		words.ShortTime(v.Start), words.ShortTime(v.HorizonEnd)), t, "There is no work in this period.")
}

func machineTitle(m planner.MachineReport) string {
	if m.Stage == "" || planner.Key(m.Stage) == planner.Key(m.Name) {
		return m.Name
	}
	return fmt.Sprintf("%s (%s)", m.Name, m.Stage)
}

func workRow(machine string, t *planner.TaskReport) style.Row {
	tools := slices.Clone(t.Tools)
	for _, tool := range t.SetupTools {
		if !t.SetupStart.IsZero() {
			tools = append(tools, tool+" (setup)")
		}
	}
	state := string(t.Status)
	if firm(t.Status) {
		state = strings.ToUpper(state)
	}
	return style.Row{Values: []style.Value{
		style.Text(machine), style.Time(t.SetupStart), style.Time(t.Start), style.Time(t.End),
		style.Text(t.Order), style.Text(t.Product), style.Number(t.Step), quantity(t.Quantity), style.Text(t.Unit),
		names(t.FromBins), names(t.ToBins), names(tools), style.Text(workRemarks(machine, t)), style.Text(state), style.Text(t.ID),
	}}
}

func firm(s planner.Status) bool { return s == planner.Frozen || s == planner.Running }

func workRemarks(machine string, t *planner.TaskReport) string {
	var remarks []string
	if t.Late {
		remarks = append(remarks, "LATE order")
	}
	if t.Order == "" {
		remarks = append(remarks, "for stock")
	}
	if t.Load > 0 {
		remarks = append(remarks, fmt.Sprint("load ", t.Load))
	}
	if len(t.Machines) > 1 {
		others := slices.DeleteFunc(slices.Clone(t.Machines), func(m string) bool { return m == machine })
		remarks = append(remarks, "in line with "+strings.Join(others, ", "))
	}
	if t.Waste > 0 {
		remarks = append(remarks, "setup wastes "+words.Amount(t.Waste, t.Unit))
	}
	if t.Leaves.After(t.End) {
		remarks = append(remarks, "stays on until "+t.Leaves.Format("Mon 15:04"))
	}
	if both := cell.Instants(cell.Wall(t.Start), t.Start.Location()); len(both) == 2 && t.Start.Equal(both[1]) {
		remarks = append(remarks, "starts after the clocks go back")
	} else if t.End.Sub(t.Start) != cell.Wall(t.End).Sub(cell.Wall(t.Start)) {
		remarks = append(remarks, "the clocks change during it")
	}
	return strings.Join(remarks, "; ")
}
