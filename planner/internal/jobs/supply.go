package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// supply is material that nobody has to make: stock, a co-product, or free output of carried work.
type supply struct {
	product, material, bin int
	// from is nil for stock.
	from *task
	left float64
	// steps are those that unfinished work has had, in order.
	steps []int
	// owner is the line that has the first claim, or none.
	owner int
	// rest is the link to nowhere that takes what is left of a task's output.
	rest *link
}

// ledger lists the supplies of each material, in the order in which they are used.
type ledger map[int][]*supply

func (l ledger) add(s *supply) { l[s.material] = append(l[s.material], s) }

func (l ledger) free(material int) float64 {
	sum := 0.0
	for _, s := range l[material] {
		sum += s.left
	}
	return sum
}

// need is what a task or a line asks of a stage.
type need struct {
	// to is nil for the line itself.
	to *task
	// each and extra are the link's share of what its sink may draw beyond the quantity.
	quantity, each, extra float64
	lot                   int
	feed                  *feed
}

func (n need) worst() float64 { return n.quantity + n.extra }

// part returns so much of a need, with its share of the allowance.
func (n need) part(quantity float64) need {
	share := quantity / n.quantity
	n.quantity, n.each, n.extra = quantity, n.each*share, n.extra*share
	return n
}

// firm returns so much of a need with none of the allowance, and the rest with all of it.
func (n need) firm(quantity float64) (part, rest need) {
	part, rest = n, n
	part.quantity, part.each, part.extra = quantity, 0, 0
	rest.quantity -= quantity
	return part, rest
}

// mayTake reports whether the job in hand may draw on a supply.
func (c *cutter) mayTake(s *supply) bool {
	switch {
	case c.floorOnly:
		return s.from == nil && s.bin == none
	case s.owner != none && s.owner != c.job.line && !c.started[s.owner], slices.Contains(c.cut.shunned, s.place()):
		return false
	case c.job.line == none && s.from != nil:
		// Work for stock must not tie an order's lots.
		return s.from.Keep == solver.Fixed
	}
	return true
}

// place tells a supply from the others from one build to the next.
type place struct {
	material, bin int
	from          string
}

func (s *supply) place() place {
	p := place{material: s.material, bin: s.bin}
	if s.from != nil && s.from.origin != none {
		p.from = s.from.id
	} else if s.from != nil {
		p.from = "*"
	}
	return p
}

// supplies lists what a stage's output can be taken from, the line's own first. A supply in a bin
// must be able to reach one of the given machines, unless there are none.
func (c *cutter) supplies(s *stage, machines []int) []*supply {
	var own, others []*supply
	for _, x := range c.stock[s.material] {
		if x.left <= noise || !c.mayTake(x) {
			continue
		}
		if x.bin != none && machines != nil && !slices.ContainsFunc(c.Plant.Bins[x.bin].Feeds, func(m int) bool { return slices.Contains(machines, m) }) {
			continue
		}
		if !s.final && c.product(s.product).AnyOrder && !slices.Equal(slices.Sorted(slices.Values(x.steps)), stepsBehind(s)) {
			continue
		}
		if x.owner != none && x.owner == c.job.line {
			own = append(own, x)
		} else {
			others = append(others, x)
		}
	}
	return append(own, others...)
}

func (w *Work) machinesOf(t *task) []int {
	if t == nil {
		return nil
	}
	machines := make([]int, len(t.modes))
	for i, k := range t.modes {
		machines[i] = w.stepOf(t).Modes[k].Machine
	}
	return machines
}

// net takes what it can of a need from supplies, and returns what is left to make.
func (c *cutter) net(s *stage, n need) need {
	p := c.product(s.product)
	if !p.Limited {
		c.take(&supply{product: s.product, material: s.material, bin: none, left: math.Inf(1)}, n)
		return need{}
	}
	c.stock[s.material] = slices.DeleteFunc(c.stock[s.material], func(x *supply) bool { return x.left <= noise && c.spent(x) })
	if len(c.stock[s.material]) == 0 {
		return n
	}
	supplies := slices.DeleteFunc(c.supplies(s, c.machinesOf(n.to)), func(x *supply) bool {
		return x.from != nil && x.from.job == c.job && leadsTo(n.to, x.from, map[*task]bool{})
	})
	if n.to != nil {
		if i := slices.IndexFunc(supplies, func(x *supply) bool { return x.left >= n.worst()-noise }); i >= 0 {
			c.take(supplies[i], n)
			return need{}
		}
	}
	return c.gather(s, n, supplies)
}

// gather meets a need from several supplies. A task draws from one bin only, if the rest can be made.
func (c *cutter) gather(s *stage, n need, supplies []*supply) need {
	p, bins := c.product(s.product), 0
	for i, x := range supplies {
		have, covers := x.left, x.left >= n.quantity-noise
		if x.bin != none && n.to != nil && s.makeable() {
			if bins++; bins > 1 || c.cut.apart && !covers {
				continue
			}
		}
		if covers && x.left < n.worst()-noise {
			// The allowance comes from the next supply that has it, or with care from a lot made for it.
			covers = !slices.ContainsFunc(supplies[i+1:], func(y *supply) bool { return y.left >= n.extra && (y.bin == none || !s.makeable()) })
			have = n.quantity
			if covers && c.cut.careful && s.makeable() {
				covers, have = false, max(0, min(x.left-n.extra, n.quantity-p.RoundUp(n.quantity/100)))
			}
		}
		if covers {
			c.take(x, n)
			return need{}
		}
		if s.makeable() && have < n.quantity {
			have = p.RoundDown(have)
		}
		if have > noise {
			var part need
			part, n = n.firm(min(have, n.quantity))
			c.take(x, part)
		}
	}
	return n
}

// spent reports that no draft in hand can give anything back to a supply.
func (c *cutter) spent(s *supply) bool {
	_, touched := c.before[s]
	return s.from != nil && s.rest != nil && s.rest.Quantity <= noise && !touched
}

func leadsTo(t, goal *task, seen map[*task]bool) bool {
	if t == nil || seen[t] {
		return false
	}
	seen[t] = true
	return t == goal || slices.ContainsFunc(t.out, func(l *link) bool { return leadsTo(l.to, goal, seen) }) ||
		slices.ContainsFunc(t.siblings, func(s *task) bool { return leadsTo(s, goal, seen) })
}

// take draws a need from a supply, and sets aside what it can of the allowance.
func (c *cutter) take(s *supply, n need) {
	if _, known := c.before[s]; !known {
		c.before[s] = s.left
	}
	l := c.linkFor(n, s.from, s.product, s.material)
	l.supply, l.Previous.Bin, l.CoProduct = s, s.bin, s.from != nil && s.from.product != s.product
	if !c.lean[s.product] {
		l.Spare = max(0, min(n.extra, s.left-n.quantity))
	}
	s.setLeft(max(0, s.left-l.Quantity-l.Spare))
}

func (s *supply) setLeft(left float64) {
	if s.left = left; s.rest != nil {
		s.rest.Quantity = left
	}
}

// offerCoProduct adds the link that takes the rest of a task's co-product, and offers that rest.
func (w *Work) offerCoProduct(d *draft, t *task, bin int) {
	co := w.stepOf(t).Modes[t.modes[0]].CoProduct
	if co == none {
		return
	}
	s := &supply{product: co, material: w.product(co).Material, bin: none, from: t, owner: none}
	left := t.Quantity/w.bestYield(t) - t.Quantity
	for _, l := range t.out {
		if l.CoProduct {
			left -= l.Quantity + l.Spare
		}
	}
	s.rest = d.link(&link{from: t, line: none, product: co, Link: solver.Link{
		Material: s.material, CoProduct: true, Previous: solver.Passage{Bin: bin},
	}})
	s.setLeft(max(0, left))
	if t.job.line != none {
		w.stock.add(s)
	}
}
