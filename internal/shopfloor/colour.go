package shopfloor

import (
	"slices"

	"github.com/rollplan/rollplan/planner"
)

// What the jobs of one colour may share, as typed under Colour by.
const (
	ByOrder   = "order"
	ByProduct = "product"
	ByFamily  = "family"
)

// Tints are the colours of jobs, as red, green and blue in hexadecimal. They are pale enough for
// black text. None is red or grey, which have meanings of their own.
var Tints = [...]string{
	"A9CFEA", "FDCB8E", "B9E2A0", "D3C1E5", "FFF0A0", "9EDCD2",
	"F8CBE0", "E0CBA8", "BFC8F5", "DDE88F", "C9EEF7", "FFE0CC",
}

// colourBy goes by family where lots are shared, since a lot then has no one order.
func colourBy(plan *planner.Plan) string {
	switch {
	case plan.Plant.Settings.ColourBy != "":
		return plan.Plant.Settings.ColourBy
	case slices.ContainsFunc(plan.Tasks, func(t planner.Task) bool { return len(t.Orders) > 1 }):
		return ByFamily
	}
	return ByOrder
}

func (p *Plan) tintOf(t *planner.TaskReport) int {
	switch p.ColourBy {
	case ByProduct:
		return p.tint(t.Product)
	case ByFamily:
		return p.tint(t.Family)
	}
	return p.tint("order " + t.Order)
}

// MaterialTint is the index in [Tints] for a product in a bin.
func (p *Plan) MaterialTint(product string) int { return p.tint(product) }

// tint hands out the colours in turn, so that neighbours seldom share one.
func (p *Plan) tint(name string) int {
	key := planner.Key(name)
	tint, known := p.tints[key]
	if !known {
		tint = len(p.tints) % len(Tints)
		p.tints[key] = tint
	}
	return tint
}
