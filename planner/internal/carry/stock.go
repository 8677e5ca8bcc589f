package carry

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
)

type place = opening.Place

type stock map[place]float64

func (f *flow) place() place { return place{Product: f.product, Bin: f.bin, Dates: f.dates} }

func (s stock) places() []place { return slices.SortedFunc(maps.Keys(s), place.Compare) }

// of returns the places that a product has in a bin, or outside: one for each age.
func (s stock) of(product, bin int) []place {
	var places []place
	for at := range s {
		if at.Product == product && at.Bin == bin {
			places = append(places, at)
		}
	}
	slices.SortFunc(places, place.Compare)
	return places
}

// addStock puts stock whose bin is gone on the floor.
func (r *Roll) addStock(rows []model.Stock, arrivedBy int) {
	for _, s := range rows {
		if at := opening.PlaceOf(r.plant, r.clock, s, arrivedBy); at.Product != none {
			r.stock[at] += s.Quantity
		}
	}
}

func (r *Roll) loadStock() {
	if r.previous.Previous == "" {
		r.addStock(r.old.Stock(), r.since())
	} else {
		r.addStock(r.previous.Stock, r.since())
	}
	for f := range live(r.flows) {
		if f.from == nil && f.to != nil && f.to.before.Status == model.Done {
			r.stock[f.place()] += f.quantity
		}
	}
	r.addOrdered()
	r.wasFree = r.unused()
	r.followDeliveries()
}

// unused is how much of each finished product no flow speaks for, now or when fixed work ends.
// What an upset has left for a line's own new lots does not count, nor does a waste allowance.
func (r *Roll) unused() map[int]float64 {
	unused := map[int]float64{}
	for _, at := range r.stock.places() {
		unused[at.Product] += r.stock[at]
	}
	for f := range live(r.flows) {
		switch {
		case f.from == nil:
			unused[f.product] -= f.quantity
		case !f.free() || !r.finished(f) || f.owner != none && r.causes[f.owner] != "":
		case f.cause != "" && f.from.fixed():
			unused[f.product] += f.quantity
		}
	}
	return unused
}

// takeBack takes out of stock again what a task was thought to have made beyond a quantity, with
// its co-products. It returns what it has found there.
func (r *Roll) takeBack(t *task, made float64) stock {
	if t.before == nil || t.before.Status != model.Done {
		return nil
	}
	stored := map[int]float64{}
	if r.steps(t) == nil {
		stored[t.product] = min(t.unsent(), t.row.Quantity-made)
	}
	for i := 0; t.oldMode != nil && i < len(t.oldMode.CoProducts); i++ {
		co := t.oldMode.CoProducts[i]
		if r.old.Unfinished(co.Product) {
			continue
		}
		product := r.plant.Product(r.old.Products[co.Product].Name)
		stored[product] = (co.Made(t.row.Quantity, t.oldMode.Yield) - t.sent(product)) * (1 - made/t.row.Quantity)
	}
	taken := stock{}
	for _, at := range r.stock.places() {
		if less := min(stored[at.Product], r.stock[at]); at.Arrives <= 0 && less > tolerance {
			r.stock[at], stored[at.Product], taken[at] = r.stock[at]-less, stored[at.Product]-less, less
		}
	}
	return taken
}

// progress is how much of its lot a task has made and drawn at the new start. Stock is all there.
func progress(t *task, absent float64) float64 {
	switch {
	case t == nil:
		return absent
	case t.state == done:
		return 1
	case t.state == running:
		return t.share
	}
	return 0
}

// followStock ties the work that has not started to the stock that there now is. It drops the work
// whose stock is gone, and the work that new stock makes needless.
func (r *Roll) followStock() {
	r.coverStarted()
	r.pegWaiting()
	more := r.unused()
	for product := range more {
		more[product] -= r.wasFree[product]
	}
	r.useFirst(more, "More %s is in stock, and is used first.")
}

// useFirst drops unfrozen lots, the earliest first, until they come to the given quantities. Their
// lines are then netted again.
func (r *Roll) useFirst(quantities map[int]float64, cause string) {
	for _, t := range r.byStart() {
		if t.state == kept && quantities[t.product] > rounding && r.steps(t) == nil && !t.restsOnFixed(map[*task]bool{}) {
			quantities[t.product] -= t.row.Quantity
			r.drop(t, fmt.Sprintf(cause, r.plant.Products[t.product].Name))
		}
	}
}

func (t *task) restsOnFixed(seen map[*task]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	return t.fixed() || slices.ContainsFunc(t.in, func(f *flow) bool { return !f.gone && f.from != nil && f.from.restsOnFixed(seen) })
}

// freeStock is the stock less what done tasks have taken. What has arrived needs no date for that.
func (r *Roll) freeStock() []opening.Stock {
	left := stock{}
	for _, at := range r.stock.places() {
		left[today(at)] += r.stock[at]
	}
	for f := range live(r.flows) {
		if f.from == nil && f.to != nil && f.to.state == done {
			left[today(f.place())] -= f.quantity
		}
	}
	var rows []opening.Stock
	for _, at := range left.places() {
		if left[at] > tolerance {
			rows = append(rows, opening.Stock{Place: at, Quantity: left[at]})
		}
	}
	return rows
}

func today(at place) place {
	if at.Arrives <= 0 && !at.Bought {
		at.Arrives = netting.Always
	}
	return at
}
