package carry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// place is a product in a bin, or on the floor.
type place struct{ product, bin int }

type stock map[place]float64

func (f *flow) place() place { return place{f.product, f.bin} }

func (s stock) places() []place {
	return slices.SortedFunc(maps.Keys(s), func(a, b place) int { return cmp.Or(a.bin-b.bin, a.product-b.product) })
}

// addStock puts stock whose bin is gone on the floor.
func (r *Roll) addStock(rows []model.Stock) {
	for _, s := range rows {
		if product := r.plant.Product(s.Product); product != none {
			r.stock[place{product, r.plant.BinNames.Find(s.Bin)}] += s.Quantity
		}
	}
}

func (r *Roll) loadStock() {
	if r.previous.Previous == "" {
		r.addStock(r.old.Stock())
	} else {
		r.addStock(r.previous.Stock)
	}
	for f := range live(r.flows) {
		if f.from == nil && f.to != nil && f.to.before.Status == model.Done {
			r.stock[f.place()] += f.quantity
		}
	}
	r.wasFree = r.unused()
}

// unused is how much of each finished product no flow speaks for, now or when fixed work ends.
func (r *Roll) unused() map[int]float64 {
	unused := map[int]float64{}
	for _, at := range r.stock.places() {
		unused[at.product] += r.stock[at]
	}
	for f := range live(r.flows) {
		if f.from == nil {
			unused[f.product] -= f.quantity
		} else if f.free() && f.from.fixed() && r.finished(f) {
			unused[f.product] += f.quantity
		}
	}
	return unused
}

// takeBack takes out of stock again what a task was thought to have made beyond a quantity.
func (r *Roll) takeBack(t *task, made float64) {
	if t.before == nil || t.before.Status != model.Done || r.steps(t) != nil {
		return
	}
	stored := min(t.unsent(), t.row.Quantity-made)
	for _, at := range r.stock.places() {
		if less := min(stored, r.stock[at]); at.product == t.product && less > crumb {
			r.stock[at], stored = r.stock[at]-less, stored-less
		}
	}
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

// recount replaces the carried stock wherever the typed figure has changed since the earlier plan.
func (r *Roll) recount() {
	floor, bins := map[int][]*flow{}, map[int][]*flow{}
	for f := range live(r.flows) {
		if f.bin == none {
			floor[f.product] = append(floor[f.product], f)
		} else {
			bins[f.bin] = append(bins[f.bin], f)
		}
	}
	for n := range r.plant.Products {
		p := &r.plant.Products[n]
		var was *float64
		if old := r.old.ProductNames.Find(p.Name); old != none {
			was = r.old.Products[old].Stock
		}
		if index.Or(p.Stock, -1) != index.Or(was, -1) {
			r.count(place{n, none}, index.Or(p.Stock, 0), floor[n], p.Source, "Stock")
		}
	}
	for bin, b := range r.plant.Typed.Bins {
		var was model.Bin
		if old := r.old.BinNames.Find(b.Name); old != none {
			was = r.old.Typed.Bins[old]
		}
		if model.Key(b.Holds) != model.Key(was.Holds) || b.Quantity != was.Quantity {
			maps.DeleteFunc(r.stock, func(at place, _ float64) bool { return at.bin == bin })
			r.count(place{r.plant.ProductNames.Find(b.Holds), bin}, b.Quantity, bins[bin], b.Source, "Quantity")
		}
	}
}

// count takes a figure for all that is in a place, of which some waits for an order or a task.
func (r *Roll) count(at place, counted float64, flows []*flow, source model.Source, column string) {
	delete(r.stock, at)
	waiting := 0.0
	for _, f := range flows {
		there := f.quantity * (progress(f.from, 1) - progress(f.to, 0))
		switch {
		case f.from == nil:
			r.stock[f.place()] += f.quantity * progress(f.to, 0)
		case f.free() && f.from.state == done:
			f.gone = true
		case f.product == at.product && (at.bin != none || r.finished(f)):
			waiting += max(0, there)
		case there > crumb && counted > 0 && at.bin != none:
			r.errors = append(r.errors, source.Problem(model.Error, "Holds", fmt.Sprintf(
				"Bin %s is now said to hold %s, but task %s has put %s in it. Correct the bin, or say on Progress what happened to that task.",
				r.plant.BinName(at.bin), r.plant.Products[at.product].Name, f.from.row.ID, r.amount(f.product, there))))
			return
		}
	}
	if at.product == none {
		return
	}
	p := &r.plant.Products[at.product]
	r.stock[at] += max(0, counted-waiting)
	severity, text := model.Note, fmt.Sprintf("The figure has changed, so %s is taken as a new count.", r.amount(at.product, counted))
	if waiting > counted+1e-3 {
		severity, text = model.Warning, text+fmt.Sprintf(" That is less than the %s that started work has left there for orders, which is still relied on. If it is missing, correct Made on Progress.", p.Amount(waiting))
	} else if waiting > crumb {
		text += fmt.Sprintf(" Of that, %s is what started work has left there for orders.", p.Amount(waiting))
	}
	r.notes = append(r.notes, source.Problem(severity, column, text))
}

// followStock drops the work whose stock is gone, and the work that new stock makes needless.
func (r *Roll) followStock() {
	claims := map[place][]*flow{}
	left := maps.Clone(r.stock)
	for f := range live(r.flows) {
		if f.from == nil && r.plant.Products[f.product].Limited {
			claims[f.place()], left[f.place()] = append(claims[f.place()], f), left[f.place()]-f.quantity
		}
	}
	for _, at := range left.places() {
		if left[at] < -crumb {
			r.withdraw(at, claims[at])
		}
	}
	more := r.unused()
	for product := range more {
		more[product] -= r.wasFree[product]
	}
	for _, t := range r.byStart() {
		if t.state == kept && more[t.product] > 1e-3 && r.steps(t) == nil && !t.restsOnFixed(map[*task]bool{}) {
			more[t.product] -= t.row.Quantity
			r.drop(t, fmt.Sprintf("More %s is in stock, and is used first.", r.plant.Products[t.product].Name))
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

// withdraw gives up the least firm and the latest claims on a place until its stock covers the rest.
func (r *Roll) withdraw(at place, claims []*flow) {
	cause := fmt.Sprintf("There is less %s in stock than the earlier plan counted on.", r.plant.Products[at.product].Name)
	firmness := func(f *flow) (state, int) {
		if f.to != nil {
			return min(f.to.state, kept), f.to.start
		}
		return kept, r.maker.Lines[f.line].Latest
	}
	slices.SortStableFunc(claims, func(a, b *flow) int {
		x, i := firmness(a)
		y, j := firmness(b)
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(i, j))
	})
	left := r.stock[at]
	for f := range live(claims) {
		switch {
		case f.quantity <= left+crumb:
			left -= f.quantity
		case f.to == nil:
			f.gone, r.causes[f.line] = true, cause
		default:
			if t := f.to; t.state == running && t.divisible() && t.share < 1 {
				r.stop(t, int(float64(t.end)*max(0, left/f.quantity-t.share)/(1-t.share)), cause)
			}
			if r.drop(f.to, cause); !f.gone {
				// What has been drawn was there, whatever the count.
				r.stock[at], left = r.stock[at]+max(0, f.quantity-left), max(0, left-f.quantity)
			}
		}
	}
}

// freeStock is the stock less what done tasks have taken.
func (r *Roll) freeStock() []model.Stock {
	left := maps.Clone(r.stock)
	for f := range live(r.flows) {
		if f.from == nil && f.to != nil && f.to.state == done {
			left[f.place()] -= f.quantity
		}
	}
	var rows []model.Stock
	for _, at := range left.places() {
		if left[at] > crumb {
			rows = append(rows, model.Stock{Product: r.plant.Products[at.product].Name, Bin: r.plant.BinName(at.bin), Quantity: left[at]})
		}
	}
	return rows
}
