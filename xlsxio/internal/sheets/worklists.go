package sheets

import (
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

const briefTime = "ddd hh:mm"

// workLists has a page for each machine. Its headers are those that the Progress sheet reads, so
// that it can be pasted there.
func (v *view) workLists(s *style.Sheet) {
	t := v.workTable(v.Lists())
	note := style.Look{Fill: style.PaleAmber, Align: style.Centre, Edges: style.Box(style.Line{Stroke: style.Thin, Colour: style.Grey})}
	noteTime, noteName := note, note
	noteTime.Format, noteName.Format = briefTime, "@" // so that 3-4 stays a name
	t.Columns = append(t.Columns,
		style.Column{Title: "Done?", Look: note}, style.Column{Title: "Made", Look: note, Least: 60}, style.Column{Title: "Scrapped", Look: note},
		style.Column{Title: schema.ActualMachine, Look: noteName},
		style.Column{Title: "Actual start", Look: noteTime, Least: 80}, style.Column{Title: "Actual end", Look: noteTime, Least: 80})
	list(s, WorkLists, v.horizon()+" Note what was really done in the amber cells, and paste the rows with their header into the Progress sheet.",
		t, "There is no work in this period.")
}

// people has a page for each person.
func (v *view) people(s *style.Sheet) {
	list(s, "Work lists of people", v.horizon()+" Report what was done on the machine's list.", v.workTable(v.PeopleLists), "There is no work in this period.")
}

func (v *view) horizon() string {
	return words.ShortTime(v.Start) + " to " + words.ShortTime(v.HorizonEnd) + "."
}

func (v *view) workTable(lists []*shopfloor.List) style.Table {
	const roomToWrite = 26
	t := style.Table{RowHeight: roomToWrite}
	start, brief := timeLook, timeLook
	// Start tells the week, and narrow columns print larger.
	start.Bold, brief.Format = true, briefTime
	var last *shopfloor.List
	for _, l := range lists {
		for i, j := range l.Until(v.HorizonEnd) {
			if i == 0 {
				// A tank has a job or two, and nobody stands at it, so those of a stage share a page.
				newPage := last != nil && (!l.Vessel || !last.Vessel || l.Stage != last.Stage)
				t.Rows, last = append(t.Rows, style.Row{Band: l.Title(), NewPage: newPage}), l
			}
			if j.End.After(j.Begin.AddDate(0, 0, 6)) {
				brief = timeLook
			}
			t.Rows = append(t.Rows, jobRows(j)...)
		}
	}
	t.Columns = []style.Column{
		{Title: "Machine", Most: 130}, {Title: "Setup start", Look: brief, Optional: true}, {Title: "Start", Look: start}, {Title: "End", Look: brief},
		{Title: "Order", Look: nameLook, Most: 130}, {Title: "Product", Look: nameLook, Most: 190},
		{Title: "Batch", Look: nameLook, Optional: true, Most: 130}, {Title: "Step", Look: centreLook},
		{Title: "Operation", Optional: true, Most: 130},
		{Title: "Quantity", Look: amountLook}, {Title: "Unit", Look: centreLook, Optional: true},
		{Title: "From bin", Look: centreLook, Optional: true, Most: 80}, {Title: "To bin", Look: centreLook, Optional: true, Most: 80},
		{Title: "People", Look: style.Look{Indent: true}, Optional: true, Most: 150}, {Title: "Tools", Look: style.Look{Indent: true}, Optional: true, Most: 130},
		{Title: "Remarks", Look: style.Look{Indent: true}, Optional: true, Most: 200}, {Title: "Status", Look: style.Look{Indent: true}}, {Title: "Task", Most: 140},
	}
	return t
}

// workRow has the cells of a row of a work list.
type workRow struct {
	machine, order, product, batch, operation, unit, remarks, status, task string
	setupStart, start, end                                                 time.Time
	step, quantity                                                         style.Value
	from, to, people, tools                                                []string
}

func (r workRow) values() []style.Value {
	return []style.Value{
		style.Text(r.machine), style.Time(r.setupStart), style.Time(r.start), style.Time(r.end),
		style.Text(r.order), style.Text(r.product), style.Text(r.batch), r.step, style.Text(r.operation), r.quantity, style.Text(r.unit),
		names(r.from), names(r.to), names(r.people), names(r.tools), style.Text(r.remarks), style.Text(r.status), style.Text(r.task),
	}
}

// jobRows has a row for a job, and beneath it one for each order of a shared lot or a load. Only
// the rows that name a task keep their amber cells.
func jobRows(j *shopfloor.Job) []style.Row {
	r := workRow{
		machine: j.Machine, start: j.Start, end: j.End, product: j.Product, unit: j.Unit, status: string(j.Status),
		from: j.FromBins, to: j.ToBins, people: j.People, tools: j.Tools, remarks: strings.Join(j.Remarks, "; "),
	}
	if j.Firm() {
		r.status = strings.ToUpper(r.status)
	}
	if j.Quantity > 0 {
		r.quantity = quantity(j.Quantity)
	}
	if j.Kind != shopfloor.Run {
		return []style.Row{choreRow(j, r)}
	}
	first := j.Tasks[0]
	r.step, r.operation, r.batch = style.Number(first.Step), first.Operation, j.Batch()
	if j.Begin.Before(j.Start) {
		r.setupStart = j.Begin
	}
	if !j.Shared() {
		r.order, r.task = first.Order, first.ID
		if len(j.Shares) > 1 {
			r.order = ""
		}
		if r.order == "" && !j.SetupOnly {
			r.remarks = strings.Join(append([]string{"for " + j.Whom()}, j.Remarks...), "; ")
		}
		return []style.Row{{Values: r.values()}}
	}
	head := style.Row{Fill: style.White}
	if len(j.Tasks) == 1 {
		r.task, head.Fill = first.ID, ""
	}
	head.Values = r.values()
	return append([]style.Row{head}, shareRows(j)...)
}

func shareRows(j *shopfloor.Job) []style.Row {
	var rows []style.Row
	for i, s := range j.Shares {
		r := workRow{order: s.Order, quantity: quantity(s.Quantity), unit: s.Task.Unit}
		row := style.Row{Detail: true, Fill: style.White}
		if s.Order == "" {
			r.remarks = "for stock"
		}
		if len(j.Tasks) > 1 && (i == 0 || j.Shares[i-1].Task != s.Task) {
			r.product, r.batch, r.step, r.task, row.Fill = s.Task.Product, s.Task.Batch, style.Number(s.Task.Step), s.Task.ID, ""
		}
		row.Values = r.values()
		rows = append(rows, row)
	}
	return rows
}

func choreRow(j *shopfloor.Job, r workRow) style.Row {
	r.remarks = j.Chore + "."
	if j.End.Equal(j.Start) {
		r.end = time.Time{}
	}
	fill := style.PaleBlue
	switch j.Kind {
	case shopfloor.Scrap:
		r.product, fill = "SCRAP "+j.Product, style.PaleRed
	case shopfloor.Move:
		r.product = "MOVE " + j.Product
	default:
		r.product = "CLEANING"
	}
	return style.Row{Values: r.values(), Fill: fill}
}
