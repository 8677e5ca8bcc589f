// Package lotsizing says how large lots are: within which limits, how a quantity is cut into them,
// and which orders share one.
package lotsizing

import (
	"cmp"
	"math"

	"github.com/rollplan/rollplan/planner/internal/index"
)

const noise = index.Noise

// Limits bound the quantity of a task on one machine.
type Limits struct {
	// Min and Multiple are 0, and Max and Load are +Inf, where there is no limit.
	Min, Max, Multiple float64
	// Load is the Batch size. Unlike Max it is known to the solver, which can leave out a waste
	// allowance that turns out not to be needed.
	Load float64
}

// LimitsOf returns the tightest of the limits of a product, a machine and a row of Recipes.
func LimitsOf(plant *index.Plant, p *index.Product, m *index.Mode) Limits {
	return Limits{
		Min: p.RoundUp(m.MinLot), Max: m.MaxLot, Multiple: p.LotMultiple,
		Load: cmp.Or(plant.Machines[m.Machine].BatchSize, math.Inf(1)),
	}
}

// Raise returns the smallest size that is at least a quantity and meets Min and Multiple.
func (l Limits) Raise(quantity float64) float64 {
	quantity = max(quantity, l.Min)
	if l.Multiple > 0 {
		return l.Multiple * Count(quantity, l.Multiple)
	}
	return quantity
}

// Largest returns the largest size.
func (l Limits) Largest() float64 { return RoundDown(min(l.Max, l.Load), l.Multiple) }

// RoundDown returns the largest multiple within a quantity, and at least one. Zero is no multiple.
func RoundDown(quantity, multiple float64) float64 {
	if multiple > 0 && !math.IsInf(quantity, 1) {
		return multiple * max(1, math.Floor(quantity/multiple+noise))
	}
	return quantity
}

// Size returns the smallest lot that gives a quantity, or its worst case where setup waste further
// on needs that. A lot with a Multiple cannot grow later, so it is sized for the worst.
func (l Limits) Size(quantity, worst float64) float64 {
	if l.Multiple > 0 {
		return l.Raise(worst)
	}
	return l.Raise(quantity)
}

// Admits reports that a lot of a size, which may grow to its worst case, keeps the limits.
func (l Limits) Admits(size, worst float64) bool {
	return size >= l.Min-noise && size <= l.Load+noise && max(size, worst) <= l.Max*(1+noise)+noise
}

// Smallest returns the smallest lot for a quantity that one of the limits admits.
func Smallest(options []Limits, quantity, worst float64) (size float64, ok bool) {
	for _, l := range options {
		s := l.Size(quantity, worst)
		if l.Admits(s, worst) && (!ok || s < size) {
			size, ok = s, true
		}
	}
	return size, ok
}

// Count is how many lots of a size a quantity takes.
func Count(quantity, size float64) float64 {
	return max(1, math.Ceil((quantity-noise)/size))
}
