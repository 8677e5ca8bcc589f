// Package netting meets needs from what nobody has to make: stock, deliveries, purchases and
// co-products. It decides who gets what, and leaves the bookkeeping to its caller.
package netting

// Need is a quantity that is asked for. T says by whom.
type Need[T any] struct {
	Quantity float64
	// Each is how much more is needed for each further unit that its task draws, and Extra the
	// most that setup waste and a poor yield can add.
	Each, Extra float64
	For         T
}

// Worst is the quantity with the whole allowance.
func (n Need[T]) Worst() float64 { return n.Quantity + n.Extra }

// Part returns so much of a need, with its share of the allowance.
func (n Need[T]) Part(quantity float64) Need[T] {
	share := quantity / n.Quantity
	n.Quantity, n.Each, n.Extra = quantity, n.Each*share, n.Extra*share
	return n
}

// Firm returns so much of a need with none of the allowance, and the rest with all of it.
func (n Need[T]) Firm(quantity float64) (part, rest Need[T]) {
	part, rest = n, n
	part.Quantity, part.Each, part.Extra = quantity, 0, 0
	rest.Quantity -= quantity
	return part, rest
}
