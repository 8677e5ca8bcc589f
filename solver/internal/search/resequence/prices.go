package resequence

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/objective"
)

// price is what a minute's delay of an operation adds to the guide: in itself, and in all with the operations
// that wait for it. Each waits for one cause, so no delay is counted twice.
type price struct {
	own, all float32
	cause    int32
}

// findPrices works out the prices as the schedule is now.
func (c *cost) findPrices() {
	for v := range int32(c.s.Movable) {
		at := c.s.At(v)
		c.prices[v] = price{own: float32(c.packShare * float64(c.s.Busy(v))), cause: at.Cause}
	}
	if c.guide.Goal == objective.Makespan {
		c.priceEnds()
	} else if c.guide.Goal.OverOrders() {
		c.priceOrders()
	}
	for _, v := range slices.Backward(c.s.Order) {
		if int(v) >= c.s.Movable {
			continue
		}
		p := &c.prices[v]
		p.all += p.own
		if p.cause == none || int(p.cause) >= c.s.Movable {
			p.cause = none
		} else {
			c.prices[p.cause].all += p.all
		}
	}
	c.s.Work += 6 * len(c.prices)
}

func (c *cost) priceEnds() {
	for q := range int32(len(c.s.Sequences)) {
		hours := c.s.Sequences[q].Calendar
		c.s.Ends(q, func(free, v int32) {
			if v != none && int(v) < c.s.Movable {
				beyond := float64(hours.Between(int(c.guide.Best), int(free)))
				c.prices[v].own += float32(c.guide.NearBest(beyond) - c.guide.NearBest(beyond-1))
			}
		})
	}
}

func (c *cost) priceOrders() {
	for o, list := range c.deliveries {
		if len(list) == 0 {
			continue
		}
		last := slices.MaxFunc(list, func(a, b delivery) int { return int(c.s.At(a.op).End - c.s.At(b.op).End) })
		sooner := c.outcomes[o]
		if sooner.Lateness > 1 || c.guide.Goal != objective.LateOrders {
			sooner.Ready, sooner.Lateness, sooner.Overdue = sooner.Ready-1, sooner.Lateness-1, sooner.Overdue-1
		}
		c.prices[last.op].own += float32(max(0, c.orderCosts[o]-c.orderCost(&sooner)))
	}
}

// passedOn estimates what the operations that are not timed yet will add, from those that are.
func (c *cost) passedOn() float64 {
	delay := func(v int32) float32 {
		is, was := c.s.At(v).End, c.s.Was(v).End
		if is == was || c.s.Moved(v) {
			return 0
		}
		return float32(c.s.Mode(v).Hours.Run.Between(int(was), int(is)))
	}
	sum := float32(0)
	for _, v := range c.s.Touched() {
		if int(v) >= c.s.Movable {
			continue
		}
		p := &c.prices[v]
		sum += delay(v) * (p.all - p.own)
		if p.cause != none {
			sum -= delay(p.cause) * p.all
		}
	}
	return float64(sum)
}
