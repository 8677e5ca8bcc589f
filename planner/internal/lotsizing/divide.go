package lotsizing

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
)

// Division says how needs are dealt out into lots.
type Division struct {
	Product *index.Product
	// Largest is the most in a lot, allowances included. Lots under Least, or between two of
	// Multiple, would make surplus.
	Largest, Least, Multiple float64
	// Vessels, if given, are sizes from the largest down, which are filled in turn and in proportion.
	Vessels []float64
	// PerUnit asks for at least so many lots for each unit of a need.
	PerUnit float64
	// Full fills every lot but the last, in place of equal lots.
	Full bool
	// CutNeeds lets one need of several be cut in two where that saves a lot.
	CutNeeds bool
}

// Divide deals needs out into the fewest lots that fit, in their order.
func Divide[T any](d Division, needs []netting.Need[T]) [][]netting.Need[T] {
	total, plain := 0.0, 0.0
	for _, n := range needs {
		total, plain = total+n.Worst(), plain+n.Quantity
	}
	mayCut := len(needs) == 1 || d.CutNeeds
	switch {
	case mayCut && len(d.Vessels) > 1:
		return fill(d, needs, d.byVessel(total))
	case mayCut && !d.Full && (d.Least > 0 || d.Multiple > 0):
		return fill(d, needs, d.withoutSurplus(total, d.lotsFor(plain)))
	}
	var parts []netting.Need[T]
	for _, n := range needs {
		if d.Full && n.Extra == 0 {
			parts = append(parts, slices.Concat(fill(d, []netting.Need[T]{n}, nil)...)...)
		} else {
			parts = append(parts, share(d, n)...)
		}
	}
	if len(needs) == 1 {
		return pack(parts, 0)
	}
	lots := pack(parts, d.Largest)
	fewest := Count(total, d.Largest)
	if !d.CutNeeds || float64(len(lots)) <= fewest {
		return lots
	}
	var sizes []float64
	if total-(fewest-1)*d.Largest < tinyLot*d.Largest {
		sizes = d.withoutSurplus(total, 0)
	}
	if filled := fill(d, needs, sizes); len(filled) < len(lots) {
		return filled
	}
	return lots
}

// tinyLot is the share of the largest lot below which a remainder is spread over equal lots instead.
const tinyLot = 0.05

func (d Division) lotsFor(quantity float64) int { return int(math.Ceil(d.PerUnit*quantity - noise)) }

// unit is the step in which lots of about a size are measured out, so that their figures are round.
func (d Division) unit(size float64) float64 {
	// A lot is some tens to some hundreds of units.
	const fewestUnits = 20
	switch {
	case d.Multiple > 0:
		return d.Multiple
	case d.Product.Grain == index.Pieces:
		return 1
	}
	return math.Pow(10, math.Floor(math.Log10(size/fewestUnits)))
}

// withoutSurplus returns sizes that are as equal as can be. It makes more than the fewest lots only
// while each reaches the least size.
func (d Division) withoutSurplus(total float64, wanted int) []float64 {
	most := math.Floor(total/max(d.Least, d.Multiple) + noise)
	count := max(Count(total, d.Largest), min(float64(wanted), most))
	unit := d.unit(total / count)
	sizes := make([]float64, int(count))
	for i := range sizes {
		size := max(d.Least, unit*math.Floor(total/(count-float64(i))/unit+noise))
		// What the later lots cannot hold goes into this one.
		if later := count - float64(i+1); later > 0 && total-size > later*d.Largest+noise {
			size = unit * Count(total-later*d.Largest, unit)
		}
		sizes[i] = min(d.Largest, size)
		total -= sizes[i]
	}
	return sizes
}

// byVessel returns sizes that fill as many vessels as a total takes, each to the same degree.
func (d Division) byVessel(total float64) []float64 {
	var sizes []float64
	room := 0.0
	for i := 0; room < total-noise || i < 2; i++ {
		sizes = append(sizes, min(d.Largest, d.Vessels[i%len(d.Vessels)], math.MaxFloat32))
		room += sizes[i]
	}
	for i, size := range sizes {
		share := size * total / room
		unit := d.unit(share)
		sizes[i] = min(size, unit*Count(share, unit))
	}
	return sizes
}

// share cuts a need into the parts that are asked for, or more if they would be too large, as equal
// as round figures allow.
func share[T any](d Division, n netting.Need[T]) []netting.Need[T] {
	parts := max(d.lotsFor(n.Quantity), int(Count(n.Worst(), d.Largest)))
	if parts == 1 {
		return []netting.Need[T]{n}
	}
	grain := d.Product.Grain
	whole := grain == index.Pieces || grain == index.Unlabelled && index.Whole(n.Quantity) && d.Largest >= 1
	unit := d.unit(n.Quantity / float64(parts))
	if whole && d.Multiple == 0 {
		unit = 1
	}
	units := Count(n.Quantity, unit)
	most := math.Floor((d.Largest*n.Quantity/n.Worst() + noise) / unit)
	if (whole || d.Multiple > 0) && most >= 1 {
		parts = int(min(units, max(float64(parts), math.Ceil(units/most))))
	}
	if math.Ceil(units/float64(parts)) > most {
		unit, units = n.Quantity/float64(parts), float64(parts)
	}
	shares, left := make([]netting.Need[T], parts), n.Quantity
	for i := range shares {
		size := math.Ceil(units / float64(parts-i))
		quantity := min(left, size*unit)
		if i == parts-1 {
			quantity = left
		}
		shares[i] = n.Part(quantity)
		units, left = units-size, left-quantity
	}
	return shares
}

// pack puts neighbouring needs into one lot while they fit.
func pack[T any](needs []netting.Need[T], largest float64) [][]netting.Need[T] {
	var lots [][]netting.Need[T]
	used := 0.0
	for _, n := range needs {
		used += n.Worst()
		if lots == nil || used > largest+noise || largest == 0 {
			lots, used = append(lots, nil), n.Worst()
		}
		lots[len(lots)-1] = append(lots[len(lots)-1], n)
	}
	return lots
}

// fill fills one lot after another, cutting a need where a lot is full. The lots have the given
// sizes, but the last of those, and any after it, may be of the largest.
func fill[T any](d Division, needs []netting.Need[T], sizes []float64) [][]netting.Need[T] {
	sizeOf := func(lot int) float64 {
		if lot+1 < len(sizes) {
			return sizes[lot]
		}
		return d.Largest
	}
	var lots [][]netting.Need[T]
	var open []netting.Need[T]
	room := sizeOf(0)
	for _, n := range needs {
		for n.Worst() > room+noise {
			fits := n.Quantity * room / n.Worst()
			whole := math.Floor(fits + noise)
			if d.Product.Grain != index.Measured && d.Multiple == 0 && (whole >= 1 || open != nil) {
				fits = whole
			}
			if fits > noise {
				open, n = append(open, n.Part(fits)), n.Part(n.Quantity-fits)
			}
			if open == nil {
				break
			}
			lots, open = append(lots, open), nil
			room = sizeOf(len(lots))
		}
		open, room = append(open, n), room-n.Worst()
	}
	return append(lots, open)
}

// Surplus is what lots would make beyond their needs, each on the machine that suits it best.
func Surplus[T any](limits []Limits, lots [][]netting.Need[T]) float64 {
	surplus := 0.0
	for _, lot := range lots {
		quantity, worst := 0.0, 0.0
		for _, n := range lot {
			quantity, worst = quantity+n.Quantity, worst+n.Worst()
		}
		if size, ok := Smallest(limits, quantity, worst); ok {
			surplus += size - quantity
		}
	}
	return surplus
}
