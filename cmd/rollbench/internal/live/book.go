package live

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// book is a plant's orders and supplies, which come again every so many days.
type book struct {
	*planner.Plant
	days int
}

func newBook(plant *planner.Plant) book {
	const day, week = 24 * time.Hour, 7
	b := book{plant, 1}
	for _, o := range plant.Orders {
		b.days = max(b.days, int((o.Due.Sub(plant.Settings.PlanStart)+day-1)/day))
	}
	if len(plant.Orders) == 0 {
		for _, row := range plant.Forecasts {
			b.days = max(b.days, int(row.Date.Sub(plant.Settings.PlanStart)/day)+week)
		}
	}
	// Each copy then has as many shifts before it as the first.
	if len(plant.Shifts) > 0 {
		b.days = (b.days + week - 1) / week * week
	}
	return b
}

func (b book) later(t time.Time, round int) time.Time {
	if t.IsZero() {
		return t
	}
	return t.AddDate(0, 0, round*b.days)
}

// arrivals lists the orders that come in on a day after the first: each copy on the morning after the one before was due.
func (b book) arrivals(day int) (orders []planner.Order) {
	round := (day-1)/b.days + 1
	suffix := fmt.Sprintf(" (%d)", round+1)
	due := map[string]int{}
	for _, o := range b.Orders {
		if _, known := due[o.Name]; !known {
			due[o.Name] = max(0, int((o.Due.Sub(b.Settings.PlanStart)-1)/(24*time.Hour)))
		}
		if due[o.Name] == (day-1)%b.days {
			o.Name, o.Due, o.Release, o.After = o.Name+suffix, b.later(o.Due, round), b.later(o.Release, round), nil
			orders = append(orders, o)
		}
	}
	return orders
}

// supplies lists the deliveries for a later round of the book: the same again, and the opening stock of what is bought in.
func (b book) supplies(round int) (rows []planner.Delivery) {
	for _, d := range b.Deliveries {
		if d.Date.IsZero() {
			d.Date = b.Settings.PlanStart
		}
		d.Date, d.Expires, d.Reference = b.later(d.Date, round), b.later(d.Expires, round), ""
		rows = append(rows, d)
	}
	for _, p := range b.Products {
		made := slices.ContainsFunc(b.Recipes, func(r planner.Recipe) bool { return planner.Key(r.Product) == planner.Key(p.Name) })
		if !made && p.Stock != nil && *p.Stock > 0 {
			rows = append(rows, planner.Delivery{Product: p.Name, Quantity: *p.Stock, Date: b.later(b.Settings.PlanStart, round)})
		}
	}
	return rows
}
