package live

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

const (
	// scrapChance is that of a run to lose scrapShare of its output.
	scrapChance, scrapShare = 0.02, 0.1
	// upsetChance is that of a morning to have a stop, and again a rush order, and again a changed order.
	upsetChance = 0.3
	// A stop lasts from shortestStop to longestStop hours, and a rush order is due within rushDays.
	shortestStop, longestStop, rushDays = 2, 6, 3
	// changeShare is by how much a changed order grows or shrinks.
	changeShare = 0.25
)

// floor is what really happens, and the input workbook that tells of it.
type floor struct {
	Month
	book      book
	plant     *planner.Plant
	forecast  *forecast
	store     *store
	equipment equipment
}

func newFloor(m Month, plant *planner.Plant) *floor {
	typed := *plant
	typed.Orders, typed.Deliveries, typed.Downtime = slices.Clone(plant.Orders), slices.Clone(plant.Deliveries), slices.Clone(plant.Downtime)
	typed.Products, typed.Recipes, typed.Forecasts = slices.Clone(plant.Products), slices.Clone(plant.Recipes), slices.Clone(plant.Forecasts)
	f := &floor{Month: m, book: newBook(plant), plant: &typed, forecast: newForecast(plant), store: newStore(plant)}
	f.store.deliver(plant.Deliveries)
	return f
}

// dice gives the same throws for the same subject, so that all methods meet the same luck as far as their plans are alike.
func (f *floor) dice(subject ...any) *rand.Rand {
	hash := fnv.New64a()
	fmt.Fprintln(hash, subject...)
	return rand.New(rand.NewPCG(f.Seed, hash.Sum64()))
}

// stretch is how many times as long as planned a setup or a run really takes.
func (f *floor) stretch(t *planner.Task, setup bool) float64 {
	strays := f.dice("time", t.ID, setup).NormFloat64()
	if !setup {
		strays += 2*f.dice("pace", t.Machine).Float64() - 1
	}
	return math.Exp(f.Variation * strays)
}

// morning brings the input up to a day, on which the floor has followed the issued plan.
func (f *floor) morning(day int, issued *planner.Plan, report *planner.Report) {
	p, now := f.plant, f.book.Settings.PlanStart.AddDate(0, 0, day)
	p.Settings.PlanStart, p.Pins, p.InProgress = now, nil, nil
	p.Progress = planner.Rehearse(issued, now, f.stretch)
	arrivals := f.book.arrivals(day)
	p.Orders, f.forecast.orders = append(p.Orders, arrivals...), append(f.forecast.orders, arrivals...)
	if (day-1)%f.book.days == 0 {
		supplies := f.book.supplies((day-1)/f.book.days + 1)
		p.Deliveries = append(p.Deliveries, supplies...)
		f.store.deliver(supplies)
	}
	if f.Scrap {
		f.scrap(issued)
	}
	w := newWork(issued, report, p.Progress, now)
	if f.Equipment {
		f.upsetEquipment(day, w)
	}
	f.sell(day, w)
	p.Forecasts = append(p.Forecasts, f.forecast.extend(day)...)
	if dice := f.dice("stop", day); f.Stops && dice.Float64() < upsetChance {
		hours := time.Duration(shortestStop + dice.IntN(longestStop-shortestStop+1))
		p.Downtime = append(p.Downtime, planner.Downtime{
			Machines: []string{p.Machines[dice.IntN(len(p.Machines))].Name}, From: now, To: now.Add(hours * time.Hour), Reason: "breakdown", Pause: true,
		})
	}
	if dice := f.dice("rush", day); f.Rush && dice.Float64() < upsetChance {
		like := f.usualOrder(dice)
		p.Orders = append(p.Orders, planner.Order{
			Name: fmt.Sprint("Rush ", day), Product: like.Product, Quantity: like.Quantity, Due: now.AddDate(0, 0, 1+dice.IntN(rushDays)),
		})
	}
	if dice := f.dice("change", day); f.Changes && dice.Float64() < upsetChance {
		f.changeOrder(dice, now)
	}
}

// usualOrder is one of the book or, where there are none, a few days' sales of a product.
func (f *floor) usualOrder(dice *rand.Rand) planner.Order {
	if len(f.book.Orders) > 0 {
		return f.book.Orders[dice.IntN(len(f.book.Orders))]
	}
	product := f.forecast.products[dice.IntN(len(f.forecast.products))]
	return planner.Order{Product: product.name, Quantity: max(1, math.Ceil(rushDays*product.mean()))}
}

// sell plays yesterday's sales. The planner hears of them as orders that are done, and as new counts.
func (f *floor) sell(day int, w *work) {
	p, midnight := f.plant, f.forecast.date(day)
	p.Closed = slices.Clone(f.book.Closed)
	f.store.book(w)
	for _, product := range f.forecast.products {
		shelf := f.store.shelves[planner.Key(product.name)]
		if shelf == nil {
			continue
		}
		asked := f.forecast.ask(product, day-1, 1+f.Sales*(2*f.dice("sales", product.name, day).Float64()-1))
		if sold := f.store.sell(shelf, asked, midnight, w); sold > 0 {
			p.Closed = append(p.Closed, planner.Order{
				Name: fmt.Sprintf("Sale %d %s", day, product.name), Product: product.name, Quantity: sold, Due: midnight, Status: planner.OrderDone,
			})
		}
		row := slices.IndexFunc(p.Products, func(row planner.Product) bool { return planner.Key(row.Name) == planner.Key(product.name) })
		if row < 0 {
			row, p.Products = len(p.Products), append(p.Products, planner.Product{Name: product.name})
		}
		p.Products[row].Stock = new(f.store.count(shelf, w))
	}
}

func (f *floor) scrap(issued *planner.Plan) {
	quantities := map[string]float64{}
	for _, t := range issued.Tasks {
		quantities[t.ID] = t.Quantity
	}
	for i := range f.plant.Progress {
		row := &f.plant.Progress[i]
		if lost := math.Floor(scrapShare * quantities[row.Task]); row.Status == planner.ReportedDone && lost > 0 && f.dice("scrap", row.Task).Float64() < scrapChance {
			row.Scrapped = &lost
		}
	}
}

// changeOrder gives another quantity to an order that is due after tomorrow.
func (f *floor) changeOrder(dice *rand.Rand, now time.Time) {
	var open []*planner.Order
	for i, o := range f.plant.Orders {
		if o.Due.After(now.AddDate(0, 0, 2)) {
			open = append(open, &f.plant.Orders[i])
		}
	}
	if len(open) > 0 {
		o := open[dice.IntN(len(open))]
		o.Quantity = math.Ceil(o.Quantity * (1 + changeShare*float64(2*dice.IntN(2)-1)))
	}
}

// remove takes orders that have been shipped off the sheet.
func (f *floor) remove(shipped map[string]bool) {
	f.plant.Orders = slices.DeleteFunc(f.plant.Orders, func(o planner.Order) bool { return shipped[o.Name] })
}
