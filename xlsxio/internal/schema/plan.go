package schema

import (
	"strings"

	"github.com/rollplan/rollplan/planner"
)

// The sheets from which a plan is read back.
const (
	ScheduleSheet = "Schedule"
	FlowsSheet    = "Flows"
	DataSheet     = "Plan data"
	// Renamed follows the name of a result sheet where the planner has one of that name already.
	Renamed = " (plan)"
)

// GuideSheet explains the template.
const GuideSheet = "Guide"

// IsResult reports a sheet that rollplan writes for people or for itself, and that is never input.
func IsResult(sheet string) bool {
	for _, name := range [...]string{
		"Summary", "Work lists", "Order status", "Bin plan", "KPIs", "Changes", "Notes", "Problems", "Comparison",
		ScheduleSheet, FlowsSheet, DataSheet, GuideSheet,
	} {
		if strings.EqualFold(sheet, name) {
			return true
		}
	}
	return strings.HasPrefix(sheet, "Gantt") || strings.HasSuffix(sheet, Renamed)
}

// Schedule returns the table of a plan's tasks.
func Schedule(p *planner.Plan) *Table {
	var t planner.Task
	return &Table{
		Name: ScheduleSheet, Records: bind(&p.Tasks, &t, &t.Source),
		Columns: []Column{
			{Name: "Task", Field: name(&t.ID), Use: Required},
			{Name: "Order", Field: name(&t.Order), Names: OrderNames},
			{Name: "Product", Field: name(&t.Product), Use: Required, Names: ProductNames},
			{Name: "Step", Field: always(Number, &t.Step), Use: Required},
			{Name: "Machine", Field: name(&t.Machine), Names: MachineNames},
			{Name: "Quantity", Field: always(Number, &t.Quantity), Use: Required},
			{Name: "Setup start", Field: date(&t.SetupStart)},
			{Name: "Start", Field: date(&t.Start), Use: Required},
			{Name: "End", Field: date(&t.End), Use: Required},
			{Name: "Status", Field: choice(&t.Status,
				option(planner.Done), option(planner.Running), option(planner.Frozen), option(planner.Provisional), option(planner.Later))},
		},
	}
}

// Flows returns the table of a plan's flows.
func Flows(p *planner.Plan) *Table {
	var f planner.Flow
	return &Table{
		Name: FlowsSheet, Records: bind(&p.Flows, &f, &f.Source),
		Columns: []Column{
			{Name: "From task", Field: name(&f.From)},
			{Name: "To task", Field: name(&f.To)},
			{Name: "Order", Field: name(&f.Order), Names: OrderNames},
			{Name: "Product", Field: name(&f.Product), Use: Required, Names: ProductNames},
			{Name: "Quantity", Field: always(Number, &f.Quantity), Use: Required},
			{Name: "Bin", Field: name(&f.Bin), Names: BinNames},
			{Name: "Order line", Field: number(Number, &f.Line), Use: Rare},
		},
	}
}
