package tables

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/together"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/plandata"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// PlanSheets are the sheets that [WritePlan] adds.
var PlanSheets = []string{schema.ScheduleSheet, schema.FlowsSheet, schema.DataSheet}

// WritePlan adds Schedule, Flows and the hidden sheet to a workbook.
//
// Call it before [WriteInput]. Input sheets that are there already are taken for the planner's
// own, which go on changing, so the hidden sheet then holds the plant as it was used.
func WritePlan(f *excelize.File, plan *planner.Plan) error {
	ownSheets := slices.ContainsFunc(f.GetSheetList(), func(sheet string) bool { return schema.IsInput(sheet) && !schema.MayBeResult(sheet) })
	// Each sheet has a book of its own, so that they can be laid out side by side.
	sheets := make([]*style.Sheet, len(PlanSheets))
	for i, name := range PlanSheets {
		b, err := newBook(f, plan.Plant)
		if err != nil {
			return err
		}
		sheets[i] = b.Sheet(name)
	}
	schedule, flows, data := sheets[0], sheets[1], sheets[2]
	schedule.HeadColumns = 1
	about, zone := describe(plan), plan.Plant.Settings.TimeZone
	var err error
	together.Run(
		func() { fillUsed(schedule, about.schedule(schema.Schedule(plan)), zone) },
		func() { fillUsed(flows, about.flows(schema.Flows(plan)), zone) },
		func() { err = fillData(data, plandata.Of(plan, ownSheets)) })
	if err != nil {
		return err
	}
	if err := style.Flush(sheets...); err != nil {
		return err
	}
	// SetSheetVisible would load every sheet of the workbook.
	for i := range f.WorkBook.Sheets.Sheet {
		if tab := &f.WorkBook.Sheets.Sheet[i]; tab.Name == schema.DataSheet {
			tab.State = "hidden"
		}
	}
	return nil
}

func fillUsed(s *style.Sheet, t *schema.Table, zone *time.Location) {
	fill(s, t, columnsOf(t, func(c *schema.Column) bool { return c.Use != schema.Rare || inUse(t, c) }), plainHeader, zone)
}

func fillData(s *style.Sheet, data *plandata.Data) error {
	chunks, err := data.Chunks()
	if err != nil {
		return err
	}
	s.Widen(1, 2, 160)
	for _, text := range append([]string{plandata.Label, "rollplan reads the plan back from this sheet. Do not change it."}, chunks...) {
		s.Put(s.AddRow(rowHeight), 1, style.Text(text), style.Look{})
	}
	s.Put(1, 2, style.Count(plandata.Version), style.Look{})
	return nil
}

// details are what helps a person to read a row. They are not read back.
type details struct {
	units, customers map[string]string
	// from and to have the bins of each task.
	from, to map[string][]string
}

func describe(plan *planner.Plan) details {
	d := details{map[string]string{}, map[string]string{}, map[string][]string{}, map[string][]string{}}
	for _, p := range plan.Plant.Products {
		d.units[planner.Key(p.Name)] = p.Unit
	}
	for _, o := range plan.Plant.Orders {
		key := planner.Key(o.Name)
		d.customers[key] = cmp.Or(d.customers[key], o.Customer)
	}
	add := func(bins map[string][]string, task, bin string) {
		if task != "" && bin != "" && !slices.Contains(bins[task], bin) {
			bins[task] = append(bins[task], bin)
		}
	}
	for _, f := range plan.Flows {
		add(d.to, f.From, f.Bin)
		add(d.from, f.To, f.Bin)
	}
	return d
}

func (d details) schedule(t *schema.Table) *schema.Table {
	t.Columns = append(t.Columns,
		detail("Unit", t.Column("Product"), func(product string) string { return d.units[planner.Key(product)] }),
		detail("Customer", t.Column("Order"), func(order string) string { return d.customers[planner.Key(order)] }),
		detail("From bin", t.Column("Task"), func(task string) string { return strings.Join(d.from[task], ", ") }),
		detail("To bin", t.Column("Task"), func(task string) string { return strings.Join(d.to[task], ", ") }))
	return t
}

func (d details) flows(t *schema.Table) *schema.Table {
	t.Columns = append(t.Columns, detail("Unit", t.Column("Product"), func(product string) string { return d.units[planner.Key(product)] }))
	return t
}

// detail returns a column whose text follows from that of another.
func detail(name string, of *schema.Column, text func(string) string) schema.Column {
	return schema.Column{Name: name, Use: schema.Rare, Field: schema.Field{Kind: schema.Text, Get: func() schema.Value {
		s := text(of.Get().Text)
		return schema.Value{Text: s, Blank: s == ""}
	}}}
}
