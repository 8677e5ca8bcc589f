package shopfloor

import (
	"math"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// Measure is a figure of a whole plan. Less is better, unless it is Neutral.
type Measure struct {
	Name string
	// Objective is the one that it measures, if any.
	Objective planner.Objective
	// Minutes reports that it is a time.
	Minutes bool
	// Neutral figures describe a plan without judging it. Headline figures are those to show if there is room for few.
	Neutral, Headline bool
	Of                func(planner.KPIs) float64
}

// Measures are in the order of the KPIs sheet.
var Measures = []Measure{
	{Name: "Orders", Neutral: true, Of: func(k planner.KPIs) float64 { return float64(k.Orders) }},
	{Name: "Late orders", Headline: true, Of: func(k planner.KPIs) float64 { return float64(k.LateOrders) }},
	{Name: "Orders not planned", Headline: true, Of: func(k planner.KPIs) float64 { return float64(k.UnplannedOrders) }},
	{Name: "Deadlines missed", Headline: true, Of: func(k planner.KPIs) float64 { return float64(k.MissedDeadlines) }},
	{Name: "Late orders, counted by weight", Objective: solver.LateOrders, Of: func(k planner.KPIs) float64 { return k.LateWeight }},
	{Name: "Worst lateness", Objective: solver.MaxLateness, Minutes: true, Of: func(k planner.KPIs) float64 { return float64(k.MaxLateness) }},
	{Name: "Worst lateness × weight", Objective: solver.MaxWeightedLateness, Minutes: true, Of: func(k planner.KPIs) float64 { return k.MaxWeightedLateness }},
	{Name: "Total lateness × weight", Headline: true, Objective: solver.WeightedTardiness, Minutes: true, Of: func(k planner.KPIs) float64 { return k.WeightedTardiness }},
	{Name: "Total time until ready × weight", Objective: solver.WeightedFlowTime, Minutes: true, Of: func(k planner.KPIs) float64 { return k.WeightedFlowTime }},
	{Name: "Time until all orders are ready", Headline: true, Objective: solver.Makespan, Minutes: true, Of: func(k planner.KPIs) float64 { return float64(k.Makespan) }},
	{Name: "Setup time", Headline: true, Objective: solver.SetupTime, Minutes: true, Of: func(k planner.KPIs) float64 { return float64(k.Setup) }},
	{Name: "Setups", Of: func(k planner.KPIs) float64 { return float64(k.Setups) }},
	{Name: "Total time ready early", Objective: "earliness", Minutes: true, Of: func(k planner.KPIs) float64 { return float64(k.Earliness) }},
	{Name: "Safety margin that orders lack", Objective: "margin", Minutes: true, Of: func(k planner.KPIs) float64 { return float64(k.MarginShortfall) }},
	{Name: "Lots' worth made beyond orders", Objective: "surplus", Of: func(k planner.KPIs) float64 { return k.Surplus }},
	{Name: "Forecast not there on its day", Of: func(k planner.KPIs) float64 { return k.ForecastShort }},
	{Name: "Days under Min stock", Of: func(k planner.KPIs) float64 { return float64(k.DaysBelowMinStock) }},
	{Name: "Scrap", Headline: true, Of: func(k planner.KPIs) float64 { return k.Scrap }},
	{Name: "Tasks", Neutral: true, Of: func(k planner.KPIs) float64 { return float64(k.Tasks) }},
}

// MeasureOf returns the measure of an objective.
func MeasureOf(o planner.Objective) (Measure, bool) {
	for _, m := range Measures {
		if m.Objective == o && o != "" {
			return m, true
		}
	}
	return Measure{}, false
}

// Say words a value of the measure.
func (m Measure) Say(value float64) string {
	if m.Objective == solver.SetupTime {
		return words.Hours(int(math.Round(value)))
	}
	if m.Minutes {
		return words.Minutes(int(math.Round(value)))
	}
	return words.Amount(value, "")
}

// ForecastMet is the share of the forecast that is there on its day, rounded down to a whole per cent so that a shortage always shows.
func ForecastMet(r *planner.Report) string {
	return words.Percent(math.Floor(100*(1-r.KPIs.ForecastShort/r.Forecast)+1e-9) / 100)
}
