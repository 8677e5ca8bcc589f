package netting

import (
	"cmp"

	"github.com/rollplan/rollplan/solver"
)

// Dates say when a quantity was made and when it may be drawn, in minutes from Plan start.
type Dates struct {
	// Made and Arrives are Always, and Expires is solver.Forever, where nothing is known.
	Made, Arrives, Expires int
	// Bought marks what has yet to be ordered.
	Bought bool
}

// Always is earlier than any time in a plan.
const Always = -solver.Forever

// Undated returns the dates of what is there and keeps.
func Undated() Dates { return Dates{Made: Always, Arrives: Always, Expires: solver.Forever} }

// UseBy is the last minute for a draw, if the product keeps so long after it is made, or solver.None.
func (d Dates) UseBy(life int) int {
	if life == solver.None || d.Made == Always {
		return d.Expires
	}
	return min(d.Expires, d.Made+life)
}

// Window is when a draw can be made.
type Window struct {
	// From is its earliest time, and what arrives By then makes nothing late.
	From, By int
	// Life is how long the product keeps, or solver.None.
	Life int
}

// Compare puts supplies in the order in which a draw takes them. Of those that are there, the first
// to expire is used first. Deliveries that come in time follow, and then whatever comes soonest.
func (w Window) Compare(a, b Dates) int {
	classA, classB := w.class(a), w.class(b)
	if classA == there && classB == there {
		return cmp.Compare(a.UseBy(w.Life), b.UseBy(w.Life))
	}
	return cmp.Or(cmp.Compare(classA, classB), cmp.Compare(a.Arrives, b.Arrives), cmp.Compare(a.UseBy(w.Life), b.UseBy(w.Life)))
}

const (
	there = iota
	inTime
	later
)

func (w Window) class(d Dates) int {
	switch {
	case d.Bought:
		return later
	case d.Arrives <= w.From:
		return there
	case d.Arrives <= w.By:
		return inTime
	}
	return later
}
