package replay

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/solver"
)

// listLots makes one lot of the parcels that have the same maker, material and place.
func (d *day) listLots() {
	type key struct {
		maker         *task
		product, bin  int
		made, expires int
	}
	numbers := map[key]int{}
	lotFor := func(p *parcel, bin int) *Lot {
		k := key{maker: p.maker, product: p.product, bin: bin, made: p.made, expires: p.expires}
		if _, known := numbers[k]; !known {
			numbers[k], d.state.Lots = len(d.state.Lots), append(d.state.Lots, d.newLot(p, bin))
		}
		if bin == p.bin {
			d.lotOfParcel[p] = numbers[k]
		}
		return &d.state.Lots[numbers[k]]
	}
	for _, p := range d.parcels {
		if !d.exists(p) {
			if p.bin != none && p.drawn > noise && p.scrap == nil {
				d.noteEmptied(p, cmp.Or(p.taker, &task{end: min(0, max(d.since, p.madeAt()))}).end)
			}
			continue
		}
		if p.left() > noise {
			lot := lotFor(p, p.bin)
			lot.Quantity, lot.Cause = lot.Quantity+p.left(), cmp.Or(lot.Cause, d.whyFree(p))
			lot.InVessel = lot.InVessel || p.inVessel() && (d.blocks(p.maker) || p.taker != nil || p.maker.stage == running) && !d.isRefilled(p.maker)
			if lot.Awaited = lot.Awaited || p.isAwaited(); p.taker == nil {
				lot.Spare += p.left()
			}
		}
		if p.taker != nil && p.taker.stage == running && p.drawn > noise {
			bin := p.bin
			for _, m := range p.moves {
				bin, m.Quantity, m.At = d.plant.BinNames.Find(m.To), p.drawn, d.clock.Time(min(0, p.taker.begin, d.clock.Minute(m.At)))
				d.state.Moves = append(d.state.Moves, m)
			}
			lot := lotFor(p, bin)
			lot.InVessel = lot.InVessel || p.inVessel() && !d.overtaken(p.maker)
			lot.Quantity, lot.Draws = lot.Quantity+p.drawn, append(lot.Draws, Draw{p.taker.number, p.drawn, p.bin})
		}
	}
	for _, product := range slices.Sorted(maps.Keys(d.loose)) {
		for _, lot := range d.loose[product] {
			for i, t := range d.drawers[lot] {
				lot.Draws[i].Task = t.number
			}
			if lot.Quantity > noise && d.plant.Products[product].Limited {
				d.state.Lots = append(d.state.Lots, *lot)
			}
		}
	}
}

// whyFree says why what a task or a line was to have is no longer for it, if that is known.
func (d *day) whyFree(p *parcel) string {
	switch {
	case p.scrap != nil:
		return p.scrap.Cause
	case p.taker != nil && p.taker.Withdrawn:
		return d.state.OrderCauses[model.Key(p.taker.Order)]
	case p.taker != nil && (p.taker.cause != "" || p.taker.Mode == nil):
		return p.taker.cause
	case p.taker != nil:
		if stop := d.hours.Stop(p.taker.Mode, solver.Span{From: p.taker.planned.Begin, To: p.taker.planned.End}); stop != nil {
			return d.whyDown(p.taker, stop)
		}
	}
	return ""
}

func (d *day) newLot(p *parcel, bin int) Lot {
	lot := Lot{Product: p.product, Bin: bin, Maker: none, Made: p.made, Arrives: Unknown, Expires: p.expires}
	t := p.maker
	if t == nil {
		return lot
	}
	lot.Maker, lot.Made, lot.Arrives, lot.Expires = t.number, t.end, t.end, d.expires(p)
	if p.product != t.Makes {
		return lot
	}
	lot.Steps, _ = d.steps(t)
	lot.Blocks = d.blocks(t) && !d.overtaken(t)
	if !d.fixturesListed[t] {
		lot.Fixtures, lot.FixturesUntil = d.fixturesOf(t)
		d.fixturesListed[t] = true
	}
	return lot
}

// overtaken reports that a later task has begun on a task's machine.
func (d *day) overtaken(t *task) bool {
	if d.lastStart == nil {
		d.lastStart = map[int]int{}
		for _, other := range d.tasks {
			if other.stage == open || other.Mode == nil {
				continue
			}
			if last, known := d.lastStart[other.Mode.Machine]; !known || other.start > last {
				d.lastStart[other.Mode.Machine] = other.start
			}
		}
	}
	if t.Mode == nil {
		return false
	}
	last, known := d.lastStart[t.Mode.Machine]
	if t.stage == open {
		return known && last > t.planned.Start
	}
	return known && last > t.start
}

// fixturesOf returns the Needs that an earlier step of a task's lot keeps beyond this one, and until which step.
func (d *day) fixturesOf(t *task) (units []int, until int) {
	product := &d.plant.Products[t.Makes]
	for lot := []*task{t}; len(lot) > 0; lot = lot[1:] {
		if m := lot[0].Mode; m != nil && m.Row.HoldUntil != nil && *m.Row.HoldUntil > t.Step {
			if step := product.StepOf(*m.Row.HoldUntil); step != none {
				units, until = append(units, m.Needs...), max(until, step)
			}
		}
		for _, p := range lot[0].in {
			if p.maker != nil && p.maker.Makes == t.Makes && !slices.Contains(lot, p.maker) {
				lot = append(lot, p.maker)
			}
		}
	}
	return units, until
}

// isAwaited reports that a parcel was to go to an order, or is a half-made lot for stock.
func (p *parcel) isAwaited() bool {
	return p.taker != nil && !p.taker.Withdrawn && (p.taker.Line != none || p.taker.Order == "" && p.product == p.taker.Makes)
}
