package replay

import (
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
)

// KeepSold carries what a plan has counted as sold, and adds the orders that have left Orders after their Due.
// An export of open orders would otherwise bring the whole of a week's forecast back on its last day.
func KeepSold(plant *model.Plant, previous *model.Plan, clock index.Clock) {
	plant.Forecasts = slices.Clone(plant.Forecasts)
	periods, sold := index.Periods(plant.Forecasts, clock), map[*model.Forecast]float64{}
	for _, was := range previous.Plant.Forecasts {
		for _, p := range periods[model.Key(was.Product)] {
			if was.Sold > 0 && p.From == clock.Day(was.Date) {
				sold[p.Row] = was.Sold
			}
		}
	}
	listed := map[lineKey]bool{}
	for _, o := range slices.Concat(plant.Orders, plant.Closed) {
		listed[lineOf(o.Name, o.Product)] = true
	}
	for _, o := range slices.Concat(previous.Plant.Orders, previous.Plant.Closed) {
		gone := !listed[lineOf(o.Name, o.Product)] && (o.Status == model.OrderDone || !o.Due.After(clock.Start))
		if p := index.PeriodOf(&o, periods, clock); p != nil && gone {
			sold[p.Row] += o.Quantity + o.Shipped
		}
	}
	for row, quantity := range sold {
		row.Sold = max(row.Sold, quantity)
	}
}

// sellMissing counts what a new count lacks against today's forecast, which would otherwise ask for those sales a second time.
// It takes no more than the share of the days that are over, so a loss or a good day leaves the other days their own.
func (d *day) sellMissing(product int, missing float64) {
	typed, key := d.plant.Typed, model.Key(d.plant.Products[product].Name)
	other := func(row model.Forecast) bool { return model.Key(row.Product) != key }
	before := slices.DeleteFunc(slices.Clone(d.previous.Plant.Forecasts), other)
	if len(before) == 0 {
		return
	}
	if d.periods == nil {
		d.periods = index.Periods(typed.Forecasts, d.clock)
	}
	at := slices.IndexFunc(d.periods[key], func(p index.Period) bool { return p.From < 0 && p.To > 0 })
	if at < 0 {
		return
	}
	period, sold := &d.periods[key][at], missing
	for _, was := range before {
		if d.clock.Day(was.Date) == period.From {
			sold += was.Sold
		}
	}
	most := period.Row.Quantity * float64(-period.From) / float64(period.To-period.From)
	for _, orders := range [][]model.Order{typed.Orders, typed.Closed} {
		for i := range orders {
			if o := &orders[i]; !o.Due.After(d.clock.Start) && index.PeriodOf(o, d.periods, d.clock) == period {
				most -= o.Quantity + o.Shipped
			}
		}
	}
	period.Row.Sold = max(period.Row.Sold, min(sold, most))
}
