package carry

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
)

// recount replaces the carried stock wherever the typed figure has changed since the earlier plan.
func (r *Roll) recount() {
	floor, bins := map[int][]*flow{}, map[int][]*flow{}
	for f := range live(r.flows) {
		if f.bin != none {
			bins[f.bin] = append(bins[f.bin], f)
		} else if !r.plant.Unfinished(f.product) {
			floor[r.named(f)] = append(floor[r.named(f)], f)
		}
	}
	for n := range r.plant.Products {
		p := &r.plant.Products[n]
		var was *float64
		if old := r.old.ProductNames.Find(p.Name); old != none {
			was = r.old.Products[old].Stock
		}
		if p.Named == n && index.Or(p.Stock, -1) != index.Or(was, -1) {
			r.count(opening.Undated(n, none), index.Or(p.Stock, 0), floor[n], p.Source, "Stock")
		}
	}
	for bin, b := range r.plant.Typed.Bins {
		var was model.Bin
		if old := r.old.BinNames.Find(b.Name); old != none {
			was = r.old.Typed.Bins[old]
		}
		if model.Key(b.Holds) != model.Key(was.Holds) || b.Quantity != was.Quantity {
			at := opening.Undated(r.plant.ProductNames.Find(b.Holds), bin)
			maps.DeleteFunc(r.stock, func(other place, _ float64) bool { return other.Bin == bin && other.Product != at.Product })
			r.count(at, b.Quantity, bins[bin], b.Source, "Quantity")
		}
	}
}

// named is the product that a flow is counted as, though it be an order's own version.
func (r *Roll) named(f *flow) int { return r.plant.Products[f.product].Named }

// count takes a figure for all that is in a place, of which some waits for an order or a task.
func (r *Roll) count(at place, counted float64, flows []*flow, source model.Source, column string) {
	drawn, held := stock{}, 0.0
	for _, f := range flows {
		there := f.quantity * (progress(f.from, 1) - progress(f.to, 0))
		switch {
		case f.from == nil:
			drawn[f.place()] += f.quantity * progress(f.to, 0)
		case f.free() && f.from.state == done && (at.Bin != none || r.finished(f)):
			f.gone = true
			if r.named(f) == at.Product {
				r.stock[r.agedPlace(f)] += f.quantity
			}
		case r.named(f) == at.Product && (at.Bin != none || r.finished(f)):
			held += max(0, there)
		case there > tolerance && counted > 0 && at.Bin != none:
			r.errors = append(r.errors, source.Problem(model.Error, "Holds", fmt.Sprintf(
				"Bin %s is now said to hold %s, but task %s has put %s in it. Correct the bin, or say on Progress what happened to that task.",
				r.plant.BinName(at.Bin), r.plant.Products[at.Product].Name, f.from.row.ID, r.amount(f.product, there))))
			return
		}
	}
	if at.Product != none {
		r.replace(at, max(0, counted-held), drawn)
		r.noteCount(at.Product, counted, held, source, column)
	}
	for place, quantity := range drawn {
		r.stock[place] += quantity
	}
}

// agedPlace is where a done task's free output lies as stock.
func (r *Roll) agedPlace(f *flow) place {
	at := f.place()
	at.Product = r.named(f)
	if r.plant.Keeps(f.product, nil) != none {
		at.Made = f.from.end
	}
	return at
}

// replace sets what has arrived of a product in a place, with what was drawn left out. The stock
// keeps its ages: what is missing was the oldest, and what is more has none.
func (r *Roll) replace(at place, quantity float64, drawn stock) {
	for _, lot := range slices.Backward(r.stock.of(at.Product, at.Bin)) {
		there := max(0, r.stock[lot]-drawn[lot])
		if lot.Arrives <= 0 {
			there = min(there, quantity)
			quantity -= there
		}
		r.stock[lot] = there
	}
	r.stock[at] += quantity
}

func (r *Roll) noteCount(product int, counted, held float64, source model.Source, column string) {
	p := &r.plant.Products[product]
	severity, text := model.Note, fmt.Sprintf("The figure has changed, so %s is taken as a new count.", r.amount(product, counted))
	if held > counted+rounding {
		severity = model.Warning
		text += fmt.Sprintf(" That is less than the %s that started work has left there for orders, which is still relied on. If it is missing, correct Made on Progress.", p.Amount(held))
	} else if held > tolerance {
		text += fmt.Sprintf(" Of that, %s is what started work has left there for orders.", p.Amount(held))
	}
	r.notes = append(r.notes, source.Problem(severity, column, text))
}
