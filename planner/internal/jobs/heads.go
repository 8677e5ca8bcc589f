package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// head is a lot that a supply can feed alone: in the worst case, and with no waste at all.
type head struct{ safe, hoped float64 }

// heads returns the lots of a stage that would each use up one supply which restricts its user:
// stock in a bin, or a lot that must move on in time.
func (c *cutter) heads(s *stage) []head {
	var machines []int
	for m := range c.modes(s) {
		machines = append(machines, m.Machine)
	}
	for _, f := range s.feeds {
		if c.worthPooling(s, f.tie) {
			continue
		}
		var heads []head
		for _, x := range c.supplies(f.from, machines) {
			if x.bin != none || x.from != nil && f.tie >= perishing {
				heads = append(heads, head{x.left, x.left})
			}
		}
		if f.follows {
			heads = append(heads, c.headsOf(f.from)...)
		}
		for i, h := range heads {
			p := c.product(s.product)
			heads[i] = head{p.RoundDown((h.safe/f.each - s.waste) * s.worstYield), h.hoped / f.each * s.bestYield}
		}
		if len(heads) > 0 {
			return heads
		}
	}
	return nil
}

func (c *cutter) headsOf(s *stage) []head {
	heads, known := c.knownHeads[s]
	if !known {
		heads = c.heads(s)
		c.knownHeads[s] = heads
	}
	return slices.Clone(heads)
}

// carve cuts needs where one head ends and the next begins.
func (c *cutter) carve(s *stage, needs []need) []need {
	heads := c.headsOf(s)
	if len(heads) == 0 {
		return needs
	}
	p := c.product(s.product)
	var parts []need
	for _, n := range needs {
		for len(heads) > 0 && n.worst() > heads[0].safe+noise && (c.cut.careful || n.quantity > heads[0].hoped+noise) {
			size := min(heads[0].safe, n.quantity)
			if p.Grain == index.Unlabelled && index.Whole(n.quantity) {
				size = math.Floor(size + noise)
			}
			if heads = heads[1:]; size > n.quantity/100 && size < n.quantity-noise {
				var part need
				part, n = n.firm(size)
				parts = append(parts, part)
			}
		}
		if parts = append(parts, n); len(heads) > 0 {
			heads[0] = head{heads[0].safe - n.worst() - s.waste, heads[0].hoped - n.quantity}
		}
	}
	return parts
}
