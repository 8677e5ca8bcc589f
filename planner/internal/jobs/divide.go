package jobs

import (
	"math"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// divide deals a pool of needs out into the fewest lots that fit. It reports false if those
// would take the plan over the limit of tasks.
func (c *cutter) divide(s *stage, pool []need, last bool) ([][]need, bool) {
	p := c.product(s.product)
	largest, total, isLoose := s.largest, 0.0, true
	for _, n := range pool {
		// A lot can stream through a bin only on its own way to one task.
		limit := n.feed.room
		if len(pool) == 1 && n.worst() <= n.feed.passes+noise {
			limit = n.feed.passes
		}
		largest, total, isLoose = min(largest, atLeastOne(p, limit)), total+n.worst(), isLoose && n.feed.tie == loose
	}
	fewest := count(total, largest)
	if fewest*float64(len(s.ways)) > float64(index.MaxTasks-c.size-len(c.draft.tasks)) {
		return nil, false
	}
	var parts []need
	for _, n := range pool {
		lots := 1
		if last {
			lots = int(math.Ceil(float64(c.cut.lots)*n.quantity/c.made - noise))
		}
		if c.cut.full && n.extra == 0 {
			parts = append(parts, flatten(fill(p, []need{n}, largest))...)
		} else {
			parts = append(parts, share(p, n, largest, lots)...)
		}
	}
	if len(pool) == 1 {
		return pack(parts, 0), true
	}
	lots := pack(parts, largest)
	if float64(len(lots)) > fewest && isLoose && c.worthPooling(s, loose) {
		if filled := fill(p, pool, largest); len(filled) < len(lots) {
			return filled, true
		}
	}
	return lots, true
}

// count is how many lots of a size a quantity takes.
func count(quantity, size float64) float64 {
	return max(1, math.Ceil((quantity-noise)/size))
}

// share cuts a need into so many parts, or more if they would be too large, as equal as round
// figures allow.
func share(p *index.Product, n need, largest float64, parts int) []need {
	parts = max(parts, int(count(n.worst(), largest)))
	if parts == 1 {
		return []need{n}
	}
	whole := p.Grain == index.Pieces || p.Grain == index.Unlabelled && index.Whole(n.quantity) && largest >= 1
	grain := math.Pow(10, math.Floor(math.Log10(n.quantity/float64(parts)/20)))
	if whole {
		grain = 1
	}
	grains := count(n.quantity, grain)
	most := math.Floor((largest*n.quantity/n.worst() + noise) / grain)
	if whole && most >= 1 {
		parts = int(min(grains, max(float64(parts), math.Ceil(grains/most))))
	}
	if math.Ceil(grains/float64(parts)) > most {
		grain, grains = n.quantity/float64(parts), float64(parts)
	}
	shares, left := make([]need, parts), n.quantity
	for i := range shares {
		size := math.Ceil(grains / float64(parts-i))
		quantity := min(left, size*grain)
		if i == parts-1 {
			quantity = left
		}
		shares[i], grains, left = n.part(quantity), grains-size, left-quantity
	}
	return shares
}

// pack puts neighbouring needs into one lot while they fit.
func pack(needs []need, largest float64) [][]need {
	var lots [][]need
	used := 0.0
	for _, n := range needs {
		if used += n.worst(); lots == nil || used > largest+noise || largest == 0 {
			lots, used = append(lots, nil), n.worst()
		}
		lots[len(lots)-1] = append(lots[len(lots)-1], n)
	}
	return lots
}

// fill fills one lot after another, cutting a need where a lot is full.
func fill(p *index.Product, needs []need, largest float64) [][]need {
	lots, room := [][]need{nil}, largest
	for _, n := range needs {
		for n.worst() > room+noise {
			fits := n.quantity * room / n.worst()
			if whole := math.Floor(fits + noise); p.Grain != index.Measured && (whole >= 1 || room < largest) {
				fits = whole
			}
			if fits > noise {
				lots[len(lots)-1], n = append(lots[len(lots)-1], n.part(fits)), n.part(n.quantity-fits)
			}
			lots, room = append(lots, nil), largest
		}
		lots[len(lots)-1], room = append(lots[len(lots)-1], n), room-n.worst()
	}
	return lots
}

func flatten(lots [][]need) []need {
	var needs []need
	for _, lot := range lots {
		needs = append(needs, lot...)
	}
	return needs
}
