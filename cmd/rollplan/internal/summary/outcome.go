// Package summary words a plan or a quote in a few sentences, for the terminal, the mail and the board.
package summary

import (
	"fmt"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// Period says what a plan covers and how much of it is fixed.
func Period(r *planner.Report) string {
	text := fmt.Sprintf("Plan from %s", words.Time(r.Start))
	if r.FrozenEnd.After(r.Start) {
		text += ", frozen until " + words.Time(r.FrozenEnd)
	}
	return text + "."
}

// FirmEnd is the end of the jobs that the floor is given: the frozen part, or a day if nothing is frozen.
func FirmEnd(r *planner.Report) time.Time {
	if r.FrozenEnd.After(r.Start) {
		return r.FrozenEnd
	}
	return r.Start.AddDate(0, 0, 1)
}

// Outcome says how the orders and any forecast fare.
func Outcome(r *planner.Report) string {
	if r.Forecast > 0 {
		return orders(r) + " " + shopfloor.ForecastMet(r) + " of the forecast is there on its day."
	}
	return orders(r)
}

// orders says how they fare, and how many of them are past.
func orders(r *planner.Report) string {
	k := r.KPIs
	if k.Orders == 0 {
		return "There are no orders."
	}
	text := fmt.Sprintf("%d of %s on time", k.Orders-k.LateOrders-k.UnplannedOrders, words.Count(k.Orders, "order"))
	if k.LateOrders > 0 {
		text += fmt.Sprintf(", %d late (by %s at most)", k.LateOrders, words.Minutes(k.MaxLateness))
	}
	if k.UnplannedOrders > 0 {
		text += fmt.Sprintf(", %d not planned", k.UnplannedOrders)
	}
	if k.MissedDeadlines > 0 {
		text += ", " + words.Count(k.MissedDeadlines, "deadline") + " missed"
	}
	return strings.TrimSpace(text + ". " + shopfloor.PastOrders(r))
}

// Troubles has a line for each order line that needs a decision: not planned, missing its deadline or late, in that order.
func Troubles(r *planner.Report) []string {
	var unplanned, missed, late []string
	for _, o := range r.Orders {
		name := fmt.Sprintf("Order %s (%s)", o.Name, o.Product)
		if o.For != "" {
			name = fmt.Sprintf("Work order %s (%s, for %s)", o.Name, o.Product, o.For)
		}
		switch {
		case !shopfloor.NeedsDecision(o):
		case o.Unplanned:
			unplanned = append(unplanned, words.Line(name+" is not planned: "+o.Why))
		case o.Deadline:
			missed = append(missed, words.Line(name+" misses its deadline by "+words.Minutes(o.Lateness)+"."))
		default:
			late = append(late, words.Line(name+" is "+words.Minutes(o.Lateness)+" late."))
		}
	}
	return append(append(unplanned, missed...), late...)
}

// Values words how a plan does on its objectives, as a search reports them.
func Values(objectives []planner.Objective, values []float64) string {
	var parts []string
	for i, objective := range objectives[:min(len(objectives), len(values))] {
		m, _ := shopfloor.MeasureOf(objective)
		parts = append(parts, string(objective)+" "+m.Say(values[i]))
	}
	return strings.Join(parts, ", ")
}
