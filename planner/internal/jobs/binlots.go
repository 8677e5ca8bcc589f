package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// binLot is a lot that a supply can feed alone: in the worst case, and with no waste at all.
type binLot struct{ safe, best float64 }

// binLots returns the lots of a stage that would each use up one supply which restricts its user:
// stock in a bin, or a lot that must move on in time.
func (c *cutter) binLots(s *stage) []binLot {
	if c.product(s.product).NoSplit || s.least > 0 || s.multiple > 0 {
		return nil
	}
	var machines []int
	for m := range c.modes(s) {
		machines = append(machines, m.Machine)
	}
	for _, f := range s.feeds {
		if c.worthPooling(s, f.tie) || f.fallback || f.each == 0 {
			continue
		}
		var binLots []binLot
		for _, x := range c.supplies(f.from, machines, false) {
			if x.Bin != none || x.from != nil && f.tie >= perishing {
				binLots = append(binLots, binLot{x.left, x.left})
			}
		}
		if f.follows {
			binLots = append(binLots, c.binLotsOf(f.from)...)
		}
		for i, h := range binLots {
			p := c.product(s.product)
			binLots[i] = binLot{p.RoundDown(((h.safe-f.perLot)/f.each - s.waste) * s.worstYield), (h.best - f.perLot) / f.each * s.bestYield}
		}
		if len(binLots) > 0 {
			return binLots
		}
	}
	return nil
}

func (c *cutter) binLotsOf(s *stage) []binLot {
	binLots, known := c.knownBinLots[s]
	if !known {
		binLots = c.binLots(s)
		c.knownBinLots[s] = binLots
	}
	return slices.Clone(binLots)
}

// cutAtBinLots cuts needs where one binLot ends and the next begins.
func (c *cutter) cutAtBinLots(s *stage, needs []need) []need {
	binLots := c.binLotsOf(s)
	if len(binLots) == 0 {
		return needs
	}
	p := c.product(s.product)
	var parts []need
	for _, n := range needs {
		for len(binLots) > 0 && n.Worst() > binLots[0].safe+noise && (c.cut.makeAllowance || n.Quantity > binLots[0].best+noise) {
			size := min(binLots[0].safe, n.Quantity)
			if p.Grain == index.Unlabelled && index.Whole(n.Quantity) {
				size = math.Floor(size + noise)
			}
			binLots = binLots[1:]
			if size > n.Quantity/100 && size < n.Quantity-noise {
				var part need
				part, n = n.Firm(size)
				parts = append(parts, part)
			}
		}
		parts = append(parts, n)
		if len(binLots) > 0 {
			binLots[0] = binLot{binLots[0].safe - n.Worst() - s.waste, binLots[0].best - n.Quantity}
		}
	}
	return parts
}
