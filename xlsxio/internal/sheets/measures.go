package sheets

import (
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// measure is a figure of a whole plan. Less is better, unless it is neutral.
type measure struct {
	name string
	// objective is the one that it measures, if any.
	objective planner.Objective
	// minutes reports that it is a time, which is shown in hours.
	minutes bool
	// neutral figures describe a plan without judging it.
	neutral bool
	of      func(planner.KPIs) float64
}

// The rows of measures that are charted.
const lateOrders, worstLateness, allReady, setupTime = 1, 5, 9, 10

var measures = []measure{
	{name: "Orders", neutral: true, of: func(k planner.KPIs) float64 { return float64(k.Orders) }},
	lateOrders: {name: "Late orders", of: func(k planner.KPIs) float64 { return float64(k.LateOrders) }},
	{name: "Orders not planned", of: func(k planner.KPIs) float64 { return float64(k.UnplannedOrders) }},
	{name: "Deadlines missed", of: func(k planner.KPIs) float64 { return float64(k.MissedDeadlines) }},
	{name: "Late orders, counted by weight", objective: solver.LateOrders, of: func(k planner.KPIs) float64 { return k.LateWeight }},
	worstLateness: {name: "Worst lateness", objective: solver.MaxLateness, minutes: true, of: func(k planner.KPIs) float64 { return float64(k.MaxLateness) }},
	{name: "Worst lateness × weight", objective: solver.MaxWeightedLateness, minutes: true, of: func(k planner.KPIs) float64 { return k.MaxWeightedLateness }},
	{name: "Total lateness × weight", objective: solver.WeightedTardiness, minutes: true, of: func(k planner.KPIs) float64 { return k.WeightedTardiness }},
	{name: "Total time until ready × weight", objective: solver.WeightedFlowTime, minutes: true, of: func(k planner.KPIs) float64 { return k.WeightedFlowTime }},
	allReady:  {name: "Time until all orders are ready", objective: solver.Makespan, minutes: true, of: func(k planner.KPIs) float64 { return float64(k.Makespan) }},
	setupTime: {name: "Setup time", objective: solver.SetupTime, minutes: true, of: func(k planner.KPIs) float64 { return float64(k.Setup) }},
	{name: "Setups", of: func(k planner.KPIs) float64 { return float64(k.Setups) }},
	{name: "Time that orders are ready early", objective: "earliness", minutes: true, of: func(k planner.KPIs) float64 { return float64(k.Earliness) }},
	{name: "Safety margin that orders lack", objective: "margin", minutes: true, of: func(k planner.KPIs) float64 { return float64(k.MarginShortfall) }},
	{name: "Lots' worth made beyond orders", objective: "surplus", of: func(k planner.KPIs) float64 { return k.Surplus }},
	{name: "Scrap", of: func(k planner.KPIs) float64 { return k.Scrap }},
	{name: "Tasks", neutral: true, of: func(k planner.KPIs) float64 { return float64(k.Tasks) }},
}

const latenessRemark = "A worst lateness below zero means that every order is early by at least that much."

func (m measure) title() string {
	if m.minutes {
		return m.name + " (h)"
	}
	return m.name
}

// shown converts a figure to the unit of the title.
func (m measure) shown(figure float64) style.Value {
	if m.minutes {
		return style.Number(figure / 60)
	}
	return style.Number(figure)
}

func (m measure) format() string {
	if m.minutes || m.objective != "" {
		return style.Tenths
	}
	return style.Whole
}

// chart shows the measure's row of a table that has a column for each plan after the first.
func (m measure) chart(over style.Area, header, row, plans int) style.Chart {
	values := style.Area{Top: row, Left: 2, Bottom: row, Right: 1 + plans}
	return style.Chart{
		Title: m.title(), Format: m.format(), Over: over,
		Names:  style.Area{Top: header, Left: 2, Bottom: header, Right: 1 + plans},
		Series: []style.Series{{NameRow: row, NameColumn: 1, Values: values, Colour: style.Blue}},
	}
}

func measureOf(o planner.Objective) (measure, bool) {
	for _, m := range measures {
		if m.objective == o && o != "" {
			return m, true
		}
	}
	return measure{}, false
}

// aim explains an objective.
func aim(o planner.Objective) string {
	if m, ok := measureOf(o); ok && !strings.HasPrefix(planner.Key(m.name), string(o)) {
		return string(o) + " (" + planner.Key(m.name) + ")"
	}
	return string(o)
}
