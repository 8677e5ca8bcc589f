package replay

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
)

// recount replaces the carried stock wherever the typed figure has changed since the plan in force, and everywhere
// if the Stock file is newer.
func (d *day) recount() {
	d.clearBins()
	if d.previous == nil {
		return
	}
	onFloor, inBin := map[int][]*parcel{}, map[int][]*parcel{}
	for _, p := range d.parcels {
		named := d.plant.Products[p.product].Named
		switch {
		case !d.exists(p):
		case p.bin != none:
			inBin[p.bin] = append(inBin[p.bin], p)
		case d.isFinished(p, named):
			onFloor[named] = append(onFloor[named], p)
		}
	}
	newer := d.plant.Typed.Counted.After(d.previous.Plant.Counted)
	for n := range d.plant.Products {
		p := &d.plant.Products[n]
		var was *float64
		if old := d.old.ProductNames.Find(p.Name); old != none {
			was = d.old.Products[old].Stock
		}
		if changed := index.Or(p.Stock, -1) != index.Or(was, -1); p.Named == n && (changed || newer && p.Stock != nil) {
			d.count(n, none, index.Or(p.Stock, 0), onFloor[n])
			if changed && !newer {
				d.noteCount(n, index.Or(p.Stock, 0), p.Source, "Stock")
			}
		}
	}
	for bin, b := range d.plant.Typed.Bins {
		var was model.Bin
		if old := d.old.BinNames.Find(b.Name); old != none {
			was = d.old.Typed.Bins[old]
		}
		if model.Key(b.Holds) != model.Key(was.Holds) || b.Quantity != was.Quantity {
			d.countBin(bin, inBin[bin])
		}
	}
}

func (d *day) noteCount(product int, counted float64, source model.Source, column string) {
	d.state.Notes = append(d.state.Notes, source.Problem(model.Note, column, fmt.Sprintf("The figure has changed, so %s is taken as a new count.", d.amount(product, counted))))
}

// exists reports that some of a parcel is on hand or in the making, and is not loose stock.
func (d *day) exists(p *parcel) bool {
	return !p.fromStore() && !p.shipped && (p.maker == nil || p.maker.stage != open) && (p.left() > noise || p.drawn > noise && p.taker != nil && p.taker.stage == running)
}

// clearBins takes out what was to be thrown away by now, what is ready for an order, and the surplus of lots whose
// last draw has ended.
func (d *day) clearBins() {
	f := &floor{day: d}
	for _, p := range d.parcels {
		switch {
		case p.taker != nil || p.maker != nil && p.maker.stage == open:
		case p.scrap != nil:
			if p.leaves < 0 || p.leaves == 0 && d.since < 0 {
				p.drawn = p.have
				d.noteEmptied(p, p.leaves)
			}
		case p.bin != none && p.line != nil && d.since < 0 && (p.maker == nil || p.maker.stage == done):
			d.noteEmptied(p, max(d.since, p.madeAt()))
			if p.bin = none; p.maker == nil && !p.shipped {
				d.store(Lot{Product: p.product, Quantity: p.left(), Bin: none, Maker: none, Made: p.made, Arrives: Unknown, Expires: p.expires})
			}
		case p.bin != none && p.maker != nil && p.maker.stage == done && p.line == nil:
			if at, _ := f.surplusGone(p); at <= 0 {
				d.noteEmptied(p, at)
				p.bin = none
			}
		}
	}
}

// there is how much of a parcel lies in its place now.
func (d *day) there(p *parcel) float64 {
	made, drawn := p.have, p.drawn
	if p.maker != nil {
		made *= d.progress(p.maker, 0)
	}
	if p.taker != nil && p.taker.stage == running && p.taker.divisible() {
		drawn *= d.progress(p.taker, 0)
	}
	return max(0, made-drawn)
}

// count takes a figure for all of a product that is in a place. What is missing was the oldest, and what is more is new.
func (d *day) count(product, bin int, counted float64, parcels []*parcel) {
	var lots []*Lot
	if bin == none {
		lots = slices.DeleteFunc(slices.Clone(d.loose[product]), func(lot *Lot) bool { return lot.Arrives > 0 })
	}
	more := counted
	for _, lot := range lots {
		more -= lot.free()
		for i, draw := range lot.Draws {
			if t := d.drawers[lot][i]; t.divisible() {
				more -= draw.Quantity * (1 - d.progress(t, 0))
			}
		}
	}
	for _, p := range parcels {
		more -= d.there(p)
	}
	if more > noise {
		d.addStock([]model.Stock{{Product: d.plant.Products[product].Name, Bin: d.plant.BinName(bin), Quantity: more}}, 0)
		return
	}
	cause := fmt.Sprintf("The new count of %s is lower.", d.plant.Products[product].Name)
	if more < -noise {
		d.state.StockCauses[model.Key(d.plant.Products[product].Name)] = cause
		if bin == none {
			d.sellMissing(product, -more)
		}
	}
	for _, lot := range lots {
		missing := max(0, min(-more, lot.free()))
		lot.Quantity, more = lot.Quantity-missing, more+missing
	}
	slices.SortStableFunc(parcels, func(a, b *parcel) int { return cmp.Compare(a.madeAt(), b.madeAt()) })
	for _, p := range parcels {
		if missing := max(0, min(-more, p.left())); p.maker == nil || p.maker.stage == done {
			p.have, p.cause, more = p.have-missing, cause, more+missing
		}
	}
}

func (p *parcel) madeAt() int {
	if p.maker != nil {
		return p.maker.end
	}
	return p.made
}

// countBin says what a bin holds. Whatever else was to be in it is gone, unless running work is using it.
func (d *day) countBin(bin int, parcels []*parcel) {
	b := &d.plant.Typed.Bins[bin]
	product := d.plant.ProductNames.Find(b.Holds)
	var same []*parcel
	for _, p := range parcels {
		inUse := p.maker != nil && p.maker.stage == running || p.taker != nil && p.taker.stage == running
		switch {
		case d.plant.Products[p.product].Named == product && (d.isFinished(p, product) || b.Quantity == 0 || !slices.ContainsFunc(parcels, func(q *parcel) bool { return d.isFinished(q, product) })):
			same = append(same, p)
		case inUse && b.Quantity > 0:
			user := cmp.Or(p.taker, p.maker)
			d.problem(b.Source, "Bins", model.Error, "Holds", "Bin %s is now said to hold %s, but task %s is running and has %s in it. Correct the bin, or say on Progress what happened to that task.",
				b.Name, b.Holds, user.ID, d.plant.Products[p.product].Name)
		case !inUse:
			if p.taker != nil && product != none && p.left() > noise {
				d.problem(b.Source, "Bins", model.Warning, "Holds", "Bin %s is now said to hold %s, so the %s that was there for task %s is taken to be gone.",
					b.Name, b.Holds, d.amount(p.product, p.left()), p.taker.ID)
			}
			p.have, p.cause = p.drawn, fmt.Sprintf("Bin %s is now said to hold no %s.", b.Name, d.plant.Products[p.product].Name)
		}
	}
	if product == none {
		return
	}
	unfinished := slices.ContainsFunc(same, func(p *parcel) bool { return !d.isFinished(p, product) })
	counted := b.Quantity
	if unfinished {
		// More than work has left there cannot be at the same step.
		there := 0.0
		for _, p := range same {
			there += d.there(p)
		}
		counted = min(counted, there)
	}
	d.count(product, bin, counted, same)
	d.noteCount(product, b.Quantity, b.Source, "Quantity")
}

// noteEmptied records the last use of a bin. Two materials within one cleaning leave it fit for neither.
func (d *day) noteEmptied(p *parcel, at int) {
	if d.state.Emptied == nil {
		d.state.Emptied = slices.Repeat([]LastUse{{Material: none, Until: -forever}}, len(d.plant.Bins))
	}
	bins := []int{p.bin}
	for _, m := range p.moves {
		bins = append(bins, d.plant.BinNames.Find(m.To))
	}
	for _, bin := range bins {
		if bin == none || at+d.plant.Bins[bin].Cleaning <= 0 {
			continue
		}
		use, material := &d.state.Emptied[bin], d.material(p)
		if use.Material != none && use.Material != material {
			material = forever
		}
		*use = LastUse{material, max(use.Until, min(0, at))}
	}
}
