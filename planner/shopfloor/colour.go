package shopfloor

import (
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner"
)

// What the jobs of one colour may share, as typed under Colour by.
const (
	ByOrder   = "order"
	byProduct = "product"
	byFamily  = "family"
)

// Tints are the colours of jobs, as red, green and blue in hexadecimal. They are pale enough for
// black text. None is red or grey, which have meanings of their own.
var Tints = [...]string{
	"A9CFEA", "FDCB8E", "B9E2A0", "D3C1E5", "FFF0A0", "9EDCD2",
	"F8CBE0", "E0CBA8", "BFC8F5", "DDE88F", "C9EEF7", "FFE0CC",
}

// colourBy goes by family where lots are shared, since a lot then has no one order. Work that has begun
// does not count: any lot may be allotted to a second order later. So it does where most lots are for none.
func colourBy(plan *planner.Plan) string {
	forStock := 0
	for _, t := range plan.Tasks {
		if t.Order == "" {
			forStock++
		}
	}
	switch {
	case plan.Plant.Settings.ColourBy != "":
		return plan.Plant.Settings.ColourBy
	case 2*forStock > len(plan.Tasks), slices.ContainsFunc(plan.Tasks, func(t planner.Task) bool {
		return len(t.Orders) > 1 && t.Status != planner.Done && t.Status != planner.Running
	}):
		return byFamily
	}
	return ByOrder
}

// handOutTints goes by the rows of Orders, or by name, so that moving a task changes no colour.
func (p *Plan) handOutTints() {
	if p.ColourBy == ByOrder {
		for _, o := range p.Orders {
			p.tint("order " + o.Name)
		}
	}
	names := map[string]bool{}
	for i := range p.Tasks {
		names[p.tintName(&p.Tasks[i])] = true
	}
	for _, b := range p.Bins {
		for _, h := range b.Holdings {
			names[h.Product] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		p.tint(name)
	}
}

func (p *Plan) tintName(t *planner.TaskReport) string {
	switch p.ColourBy {
	case byProduct:
		return t.Product
	case byFamily:
		return t.Family
	}
	return "order " + t.Order
}

// MaterialTint is the index in [Tints] for a product in a bin.
func (p *Plan) MaterialTint(product string) int { return p.tint(product) }

// tint hands out the colours in turn, and starts again when they run out.
func (p *Plan) tint(name string) int {
	key := planner.Key(name)
	tint, known := p.tints[key]
	if !known {
		tint = len(p.tints) % len(Tints)
		p.tints[key] = tint
	}
	return tint
}
