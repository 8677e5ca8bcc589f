package carry

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

// addOrdered takes the earlier plan at its word on buying: what it was to order by now is on its way.
func (r *Roll) addOrdered() {
	for _, p := range r.previous.Purchases {
		if r.clock.Minute(p.OrderBy) >= 0 {
			continue
		}
		r.addStock([]model.Stock{{Product: p.Product, Quantity: p.Quantity, Arrives: p.Needed}}, r.since())
		if r.clock.Minute(p.Needed) > 0 {
			r.notef(model.Note, "The %s that was to be ordered by %s is taken to arrive on %s. If it comes at another time, add it to Deliveries.",
				r.amount(r.plant.Product(p.Product), p.Quantity), say.Time(p.OrderBy), say.Time(p.Needed))
		}
	}
}

// followDeliveries brings the stock up to date with the rows of Deliveries. The earlier plan has
// counted its own rows, so only the differences count: no delivery is counted twice.
func (r *Roll) followDeliveries() {
	before, now := r.previous.Plant.Deliveries, r.plant.Typed.Deliveries
	become, known := r.matchDeliveries()
	for i, was := range before {
		at := r.placeOf(was)
		switch {
		case become[i] != none:
			if is := now[become[i]]; r.placeOf(is) != at || is.Quantity != was.Quantity {
				unused := r.takeOut(at, was.Quantity)
				r.stock[r.placeOf(is)] += max(0, is.Quantity-(was.Quantity-unused))
			}
		case at.Arrives > 0:
			r.takeOut(at, was.Quantity)
		case at.Arrives != netting.Always:
			r.notef(model.Note, "The %s that was due on %s has left Deliveries, and is taken to have arrived.", r.amount(at.Product, was.Quantity), r.when(at.Arrives))
		}
	}
	listed := map[place]bool{}
	for _, d := range slices.Concat(before, now) {
		listed[r.placeOf(d)] = true
	}
	for i, d := range now {
		if !known[i] {
			r.addDelivery(d, listed)
		}
	}
}

func (r *Roll) placeOf(d model.Delivery) place {
	return opening.PlaceOf(r.plant, r.clock, index.StockOf(d), r.since())
}

// takeOut returns how much of a quantity was there to take.
func (r *Roll) takeOut(at place, quantity float64) float64 {
	quantity = max(0, min(quantity, r.stock[at]))
	r.stock[at] -= quantity
	return quantity
}

// addDelivery adds a new row. It stands for any purchases that were only assumed to be on their way.
func (r *Roll) addDelivery(d model.Delivery, listed map[place]bool) {
	at, left := r.placeOf(d), d.Quantity
	for _, assumed := range r.stock.of(at.Product, none) {
		if assumed.Arrives != netting.Always && (!listed[assumed] || assumed == at && r.isPurchase(at)) {
			left -= r.takeOut(assumed, left)
		}
	}
	r.stock[at] += d.Quantity
}

// isPurchase reports that no row of the earlier plan's Deliveries accounts for a place.
func (r *Roll) isPurchase(at place) bool {
	return r.plant.Products[at.Product].LeadTime != nil &&
		!slices.ContainsFunc(r.previous.Plant.Deliveries, func(d model.Delivery) bool { return r.placeOf(d) == at })
}

// matchDeliveries returns the row that each of the earlier plan's has become, or none, and marks
// those rows. They are matched by Reference, by date, and last as a delivery that has been moved.
// One that had arrived before the earlier plan is not moved, unless its Reference says so.
func (r *Roll) matchDeliveries() (become []int, known []bool) {
	before, now := r.previous.Plant.Deliveries, r.plant.Typed.Deliveries
	pending := func(d *model.Delivery) bool { return r.placeOf(*d).Arrives != netting.Always }
	tests := []func(a, b *model.Delivery) bool{
		func(a, b *model.Delivery) bool {
			return a.Date.Equal(b.Date) && a.Expires.Equal(b.Expires) && a.Quantity == b.Quantity
		},
		func(a, b *model.Delivery) bool { return model.Key(a.Reference) != "" && model.Key(b.Reference) != "" },
		func(a, b *model.Delivery) bool {
			return a.Date.Equal(b.Date) && (!a.Date.IsZero() || a.Expires.Equal(b.Expires) || a.Quantity == b.Quantity)
		},
		func(a, b *model.Delivery) bool { return pending(a) && a.Quantity == b.Quantity },
		func(a, _ *model.Delivery) bool { return pending(a) },
	}
	rows := map[string][]int{}
	for i, d := range now {
		rows[model.Key(d.Product)] = append(rows[model.Key(d.Product)], i)
	}
	become, known = slices.Repeat([]int{none}, len(before)), make([]bool, len(now))
	for _, alike := range tests {
		for i := range before {
			for _, k := range rows[model.Key(before[i].Product)] {
				a, b := model.Key(before[i].Reference), model.Key(now[k].Reference)
				if become[i] == none && !known[k] && (a == b || a == "" || b == "") && alike(&before[i], &now[k]) {
					become[i], known[k] = k, true
				}
			}
		}
	}
	return become, known
}
