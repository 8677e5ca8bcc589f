package live

import (
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// forecast is what customers are expected to buy from stock. Its days count from that of the first plan.
type forecast struct {
	start    time.Time
	products []*expected
	// orders are all that have come in and that the forecast has foreseen, which a rush order is not.
	orders []planner.Order
}

// expected is one product's forecast.
type expected struct {
	name    string
	periods []period
	// typed counts the periods that the workbook has.
	typed int
	// fraction is the part of a unit that has been asked for, and is carried to the next day.
	fraction float64
}

type period struct {
	from, to       int
	quantity, sold float64
}

func newForecast(plant *planner.Plant) *forecast {
	f := &forecast{start: plant.Settings.PlanStart, orders: slices.Clone(plant.Orders)}
	for _, o := range plant.Closed {
		if o.Status == planner.OrderDone {
			f.orders = append(f.orders, o)
		}
	}
	byName := map[string]*expected{}
	for _, row := range plant.Forecasts {
		key := planner.Key(row.Product)
		if byName[key] == nil {
			byName[key] = &expected{name: row.Product}
			f.products = append(f.products, byName[key])
		}
		byName[key].periods = append(byName[key].periods, period{from: f.day(row.Date), quantity: row.Quantity, sold: row.Sold})
	}
	for _, e := range f.products {
		slices.SortFunc(e.periods, func(a, b period) int { return a.from - b.from })
		length := 7
		for i := range e.periods {
			if i+1 < len(e.periods) {
				length = e.periods[i+1].from - e.periods[i].from
			}
			e.periods[i].to = e.periods[i].from + length
		}
		e.typed = len(e.periods)
	}
	return f
}

// date is the midnight at which a day begins.
func (f *forecast) date(day int) time.Time {
	y, m, d := f.start.Date()
	return time.Date(y, m, d+day, 0, 0, 0, 0, f.start.Location())
}

func (f *forecast) day(t time.Time) int {
	y, m, d := t.In(f.start.Location()).Date()
	return int(math.Round(time.Date(y, m, d, 0, 0, 0, 0, f.start.Location()).Sub(f.date(0)).Hours() / 24))
}

// extend returns the rows that keep the forecast as far ahead as it was on the first day. They repeat the typed ones.
func (f *forecast) extend(day int) (rows []planner.Forecast) {
	for _, e := range f.products {
		like, last := e.periods[len(e.periods)-e.typed], e.periods[len(e.periods)-1]
		if length := last.to - last.from; last.to+length <= e.periods[e.typed-1].to+day {
			quantity := math.Round(like.quantity * float64(length) / float64(like.to-like.from))
			e.periods = append(e.periods, period{from: last.to, to: last.to + length, quantity: quantity})
			rows = append(rows, planner.Forecast{Product: e.name, Date: f.date(last.to), Quantity: quantity})
		}
	}
	return rows
}

// ask is the whole units that customers want on a day: so many times that day's share of what the period's orders leave.
func (f *forecast) ask(e *expected, day int, times float64) float64 {
	i := slices.IndexFunc(e.periods, func(p period) bool { return p.from <= day && day < p.to })
	if i < 0 {
		return 0
	}
	p := e.periods[i]
	rest := p.quantity - p.sold
	for _, o := range f.orders {
		if o.For == "" && same(o.Product, e.name) && o.Due.After(f.date(p.from)) && !o.Due.After(f.date(p.to)) {
			rest -= o.Quantity + o.Shipped
		}
	}
	e.fraction += times * max(0, rest) / float64(p.to-max(0, p.from))
	whole := math.Floor(e.fraction + noise)
	e.fraction -= whole
	return whole
}

// mean is the sales of an average day.
func (e *expected) mean() (quantity float64) {
	for _, p := range e.periods {
		quantity += p.quantity
	}
	return quantity / float64(e.periods[len(e.periods)-1].to-e.periods[0].from)
}
