package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// use is a line's use of an input that has substitutes.
type use struct{ line, input int }

// substitution is a use, with the number of its options: the input and its substitutes.
type substitution struct {
	use
	options int
}

// options returns an input and its substitutes in the order in which the cutter draws on them.
// None is reached behind one that can be had in any quantity, unless the cut limits its share.
func (c *cutter) options(in *index.Input) []int {
	options := in.Options()
	if len(options) == 1 {
		return options
	}
	at := use{c.job.line, in.Product}
	if !slices.ContainsFunc(c.substitutable, func(s substitution) bool { return s.use == at }) {
		c.substitutable = append(c.substitutable, substitution{at, len(options)})
	}
	first := min(c.cut.substitute, len(options)-1)
	if chosen, ok := c.choices.substitutes[at]; ok && !c.cut.ownSubstitute {
		first = chosen
	} else if i := slices.IndexFunc(options, c.usesUp); i >= 0 && !c.cut.ownSubstitute {
		first = i
	}
	options = slices.Concat(options[first:first+1], options[:first], options[first+1:])
	for i, n := range options {
		endless := len(c.product(n).Steps) > 0 || !c.product(n).Limited
		if endless && (i > 0 || c.cut.rest == 0) {
			return options[:i+1]
		}
	}
	return options
}

// usesUp reports that a product is, or is made from, a co-product that nothing else takes.
func (w *Work) usesUp(product int) bool {
	if len(w.unwanted) == 0 {
		return false
	}
	return w.unwanted[product] > noise || len(w.product(product).Steps) > 0 &&
		slices.ContainsFunc(w.product(product).Inputs, func(in index.Input) bool { return w.usesUp(in.Product) })
}

// unwantedCoProducts returns what the orders leave of the co-products, if substitutes could use any up.
func (w *Work) unwantedCoProducts() map[int]float64 {
	left := map[int]float64{}
	if len(w.substitutable) == 0 {
		return left
	}
	for n := range w.Plant.Products {
		if p := w.product(n); len(p.Mains) > 0 && w.stock.free(p.Material) > p.StockTarget+noise {
			left[n] = w.stock.free(p.Material) - p.StockTarget
		}
	}
	return left
}

// withSubstitutes makes a draft. If its first choice of inputs runs short, it mixes in the next, and
// then tries each substitute as the first.
func (w *Work) withSubstitutes(how cut, run func(cut) (*cutter, *draft, *failure)) (*cutter, *draft, *failure) {
	c, d, failed := w.mixed(how, run)
	most := 0
	for _, s := range c.substitutable {
		most = max(most, s.options)
	}
	how.ownSubstitute = true
	for how.substitute = 0; failed != nil && !failed.tooMany && !failed.outOfTime && how.substitute < most; how.substitute++ {
		if other, draft, again := w.mixed(how, run); again == nil || again.outOfTime {
			c, d, failed = other, draft, again
		}
	}
	if failed == nil && len(c.substitutable) > 0 {
		for product := range w.unwanted {
			w.unwanted[product] -= d.takenOf(product)
		}
	}
	return c, d, failed
}

// mixed makes a draft with as much of its first choice of inputs as there is to spare.
func (w *Work) mixed(how cut, run func(cut) (*cutter, *draft, *failure)) (*cutter, *draft, *failure) {
	c, d, failed := run(how)
	if len(c.substitutable) == 0 {
		return c, d, failed
	}
	if failed != nil && failed.short != none && failed.needed > noise {
		how.rest = failed.missing / failed.needed
	}
	for product, spare := range w.unwanted {
		if failed == nil && spare > noise && d.takenOf(product) > spare+noise {
			how.rest = max(how.rest, 1-spare/d.takenOf(product))
		}
	}
	if how.rest <= noise || how.rest >= 1 {
		return c, d, failed
	}
	if failed == nil {
		c.undo()
	}
	return run(how)
}

func (d *draft) takenOf(product int) float64 {
	sum := 0.0
	for _, l := range d.links {
		if l.supply != nil && l.product == product {
			sum += l.Quantity
		}
	}
	return sum
}

// ask passes a need on to the stage that feeds it. What the first choice lacks goes to its substitutes.
func (c *cutter) ask(f *feed, n need) {
	if f.next != nil && c.cut.rest > 0 {
		own := c.product(f.from.product).RoundDown(n.Quantity * (1 - c.cut.rest))
		if own > noise {
			first := n.Part(own)
			first.For.feed, n = f, n.Part(n.Quantity-own)
			f.from.needs = append(f.from.needs, first)
		}
		f = f.next
	}
	for ; f.next != nil; f = f.next {
		n.For.feed = f
		n = c.net(f.from, n)
		if n.Worst() <= noise {
			return
		}
	}
	n.For.feed = f
	f.from.needs = append(f.from.needs, n)
}
