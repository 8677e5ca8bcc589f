package summary

import (
	"fmt"
	"strconv"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// Answer words a quote for a new order: its earliest time, whether its Due can be met, and who would pay.
func Answer(plant *planner.Plant, order planner.Order, q *planner.Quote) []string {
	return append(Earliest(plant, order, q), wanted(order, q)...)
}

// Wanted is the part of [Answer] that is about the order's Due.
func Wanted(order planner.Order, q *planner.Quote) []string {
	return append(caveat(q), wanted(order, q)...)
}

func caveat(q *planner.Quote) []string {
	if q.Stopped {
		return []string{"Stopped early, so this is not final: a full search may find an earlier time, or one that costs less."}
	}
	return nil
}

// Earliest is the part of [Answer] that is about the time which costs no other order.
func Earliest(plant *planner.Plant, order planner.Order, q *planner.Quote) []string {
	amount := strconv.FormatFloat(order.Quantity, 'f', -1, 64)
	for _, p := range plant.Products {
		if p.Unit != "" && planner.Key(p.Name) == planner.Key(order.Product) {
			amount += " " + p.Unit
		}
	}
	what := words.Line(amount + " of " + order.Product)
	lines := caveat(q)
	switch {
	case !q.Ready.IsZero():
		lines = append(lines, fmt.Sprintf("%s can be ready by %s. No other order becomes late or later, and frozen work stays.", what, words.Time(q.Ready)))
	case q.Stopped:
		lines = append(lines, fmt.Sprintf("No date had been found yet for %s without cost to another order.", what))
	default:
		lines = append(lines, fmt.Sprintf("No date can be promised for %s. %s", what, words.Line(q.Reason)))
	}
	return lines
}

func wanted(order planner.Order, q *planner.Quote) (lines []string) {
	if !order.Due.IsZero() {
		lines = append(lines, judgeDue(order.Due, q))
	}
	for _, d := range q.Delays {
		lines = append(lines, "  "+describeDelay(d))
	}
	return lines
}

// Offer is the trial that answers an enquiry, or nil: the rushed one only if it meets the Due, or there is no other.
func Offer(order planner.Order, q *planner.Quote) *planner.Trial {
	if Meets(q.Rushed, order.Due) || q.Trial == nil {
		return q.RushedTrial
	}
	return q.Trial
}

// Meets reports whether a time of a quote, which may be zero, is no later than a Due.
func Meets(ready, due time.Time) bool { return !ready.IsZero() && !ready.After(due) }

func judgeDue(due time.Time, q *planner.Quote) string {
	when := words.Time(due)
	if due.Hour() == 0 && due.Minute() == 0 {
		when = "the end of " + due.AddDate(0, 0, -1).Format("Mon 2 Jan 2006")
	}
	switch {
	case Meets(q.Ready, due):
		return fmt.Sprintf("Yes, it can be ready by %s, and no order pays for it.", when)
	case Meets(q.Rushed, due):
		return fmt.Sprintf("Yes, it can be ready by %s, but at a cost to:", when)
	case q.Stopped && q.Rushed.IsZero():
		return fmt.Sprintf("Whether it can meet %s is not known.", when)
	case q.Stopped:
		return fmt.Sprintf("Whether it can meet %s is not known. Rushed, it is ready by %s, at a cost to:", when, words.Time(q.Rushed))
	case q.Rushed.IsZero():
		return fmt.Sprintf("No: no plan was found that meets %s, even at a cost to other orders.", when)
	}
	return fmt.Sprintf("No: no plan was found that meets %s. Rushed, it is ready by %s, at a cost to:", when, words.Time(q.Rushed))
}

func describeDelay(d planner.Delay) string {
	name := words.Line("order " + d.Order + " (" + d.Product + ")")
	late := func(ready time.Time) string { return words.Minutes(int(ready.Sub(d.Due).Minutes())) }
	switch {
	case d.After.IsZero():
		return name + ", which can no longer be made"
	case d.Before.After(d.Due):
		return name + ", " + late(d.After) + " late instead of " + late(d.Before)
	}
	return name + ", " + late(d.After) + " late instead of on time"
}
