package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// isOpenShop reports whether the solver can be left to order a product's steps. That takes steps
// that pass the same quantity across the floor, whichever comes first or last.
func (c *cutter) isOpenShop(s *stage) bool {
	p := c.product(s.product)
	if !p.AnyOrder || len(p.Steps) < 2 || s.ordered || c.begun(s.product) != nil || p.ShelfLife > 0 {
		return false
	}
	for _, step := range p.Steps {
		for k := range step.Modes {
			m := &step.Modes[k]
			if m.Row.HoldUntil != nil || c.Plant.Machines[m.Outlet()].Feeds != nil {
				return false
			}
			if !plainTransfer(m) || m.Yield < 1 || m.Waste > 0 || len(m.CoProducts) > 0 || m.MinLot > 0 || m.Row.BackToBack > 0 || len(c.Plant.Fills[m.Outlet()]) > 0 {
				return false
			}
		}
	}
	return !slices.ContainsFunc(c.inputs(s.product), func(in index.Input) bool {
		return in.Step != none || slices.ContainsFunc(in.Options(), c.mayLieInBin) || slices.ContainsFunc(in.Options(), c.mayPerish)
	})
}

func (c *cutter) mayPerish(product int) bool {
	p := c.product(product)
	return p.ShelfLife > 0 || slices.ContainsFunc(c.stock[p.Material], func(s *supply) bool { return s.Expires != solver.Forever })
}

func (c *cutter) mayLieInBin(product int) bool {
	p := c.product(product)
	if len(c.Plant.Bins) == 0 {
		return false
	}
	for _, step := range p.Steps {
		if slices.ContainsFunc(step.Modes, func(m index.Mode) bool { return len(c.Plant.Fills[m.Outlet()]) > 0 }) {
			return true
		}
	}
	return len(p.Mains) > 0 || slices.ContainsFunc(c.stock[p.Material], func(s *supply) bool { return s.Bin != none })
}

// route returns the positions of a product's steps in the order in which they are run. For steps
// in any order the cut's variant picks a rotation, forwards or backwards, after those that
// unfinished work has already had.
func (c *cutter) route(product int) []int {
	p := c.product(product)
	var done, rest []int
	if p.AnyOrder {
		done = c.begun(product)
	}
	for step := range p.Steps {
		if !slices.Contains(done, step) {
			rest = append(rest, step)
		}
	}
	if n := len(rest); p.AnyOrder && n > 1 {
		choice := (c.choose(routesOf(n)) + c.narrowing.routes[product]) % routesOf(n)
		rest = slices.Concat(rest[choice%n:], rest[:choice%n])
		if choice >= n {
			slices.Reverse(rest)
		}
	}
	return slices.Concat(done, rest)
}

// routesOf counts the orders in which so many steps are tried.
func routesOf(steps int) int { return min(2*steps, steps*(steps-1)) }

// begun returns the steps that some unfinished work on a product has had, in order, or nil.
func (c *cutter) begun(product int) []int {
	var steps []int
	for _, step := range c.product(product).Steps {
		for _, s := range c.stock[step.Material] {
			if s.left > noise && c.mayTake(s) && len(s.steps) > len(steps) {
				steps = s.steps
			}
		}
	}
	return steps
}

// stepsBehind returns the steps of its own product that a stage's output has had, sorted.
func stepsBehind(s *stage) []int {
	var steps []int
	for product := s.product; ; s = s.feeds[0].from {
		steps = append(steps, s.operations[0].step)
		if len(s.feeds) == 0 || s.feeds[0].from.product != product {
			slices.Sort(steps)
			return steps
		}
	}
}
