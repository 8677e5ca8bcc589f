package jobs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/solver"
)

// stage is a step of a product on the way to one line, or a limited input that has no recipe.
type stage struct {
	product int
	// ways has one step, or all those of an open shop, or none.
	ways     []way
	material int
	// final reports that its output is the finished product.
	final bool
	feeds []*feed
	// bestYield, worstYield and waste bound what it draws.
	bestYield, worstYield, waste float64
	coProduct                    int
	// largest is the most that a lot may make, allowances included.
	largest float64
	// never says why it cannot run at all.
	never string
	// exacting reports that some user needs to know which step comes last, or how much it makes.
	exacting bool
	// varies reports that its lots may grow with the waste of its users.
	varies bool
	needs  []need
}

// way is a step with the modes that are allowed.
type way struct {
	step  int
	modes []int
}

// feed is an input of a stage.
type feed struct {
	from *stage
	each float64
	tie  tie
	// passes is the largest lot that can pass through a bin on the way, and room the largest bin.
	passes, room float64
	// follows reports that the user's lots are cut to the size of the source's.
	follows bool
}

// tie is how closely a lot must follow its source.
type tie uint8

const (
	loose tie = iota
	// flowing passes through a bin, or on as it is made.
	flowing
	perishing
	blocking
)

func (s *stage) makeable() bool { return len(s.ways) > 0 }

// modes yields the allowed modes of a stage.
func (c *cutter) modes(s *stage) func(func(*index.Mode) bool) {
	return func(yield func(*index.Mode) bool) {
		for _, w := range s.ways {
			for _, k := range w.modes {
				if !yield(&c.product(s.product).Steps[w.step].Modes[k]) {
					return
				}
			}
		}
	}
}

func (c *cutter) anyMode(s *stage, test func(*index.Mode) bool) bool {
	for m := range c.modes(s) {
		if test(m) {
			return true
		}
	}
	return false
}

// lay lists the stages from a product down, each before those that feed it.
func (c *cutter) lay(top int) {
	finals := map[int]*stage{}
	var products []int
	var visit func(n int)
	visit = func(n int) {
		if finals[n] != nil {
			return
		}
		finals[n], products = &stage{product: n, final: true, material: c.product(n).Material}, append(products, n)
		for _, in := range c.inputs(n) {
			visit(in.Product)
		}
	}
	visit(top)
	slices.SortFunc(products, func(a, b int) int { return cmp.Compare(c.rank[a], c.rank[b]) })
	for _, n := range products {
		first := c.layProduct(finals[n])
		for _, in := range c.inputs(n) {
			c.addFeed(first, finals[in.Product], in.Each)
		}
	}
	for _, s := range slices.Backward(c.stages) {
		c.measure(s)
	}
}

// inputs returns the inputs of a product that have to be made or taken from stock.
func (w *Work) inputs(n int) []index.Input {
	if len(w.product(n).Steps) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(w.product(n).Inputs), func(in index.Input) bool { return !w.product(in.Product).Limited })
}

// layProduct adds the stages of one product, last first, and returns its first.
func (c *cutter) layProduct(s *stage) *stage {
	p := c.product(s.product)
	if len(p.Steps) == 0 || c.isOpenShop(s) {
		for step := range p.Steps {
			s.ways = append(s.ways, c.wayOf(s, step))
		}
		c.addStage(s)
		return s
	}
	route := c.route(s.product)
	for i := len(route) - 1; ; i-- {
		s.ways = []way{c.wayOf(s, route[i])}
		c.addStage(s)
		if i == 0 {
			return s
		}
		before := &stage{product: s.product, material: p.Steps[route[i-1]].Material}
		c.addFeed(s, before, 1)
		s = before
	}
}

func (c *cutter) addStage(s *stage) {
	s.bestYield, s.worstYield, s.coProduct = 0, 1, none
	for m := range c.modes(s) {
		s.bestYield, s.worstYield, s.waste = max(s.bestYield, m.Yield), min(s.worstYield, m.Yield), max(s.waste, m.Waste)
		s.coProduct = m.CoProduct
	}
	c.stages = append(c.stages, s)
}

func (c *cutter) addFeed(s, from *stage, each float64) {
	s.feeds = append(s.feeds, &feed{from: from, each: each})
	from.varies = from.varies || s.varies || s.waste > 0 || s.worstYield < s.bestYield
	from.exacting = from.exacting || from.varies || c.anyMode(s, func(m *index.Mode) bool { return !plainTransfer(m) })
}

func plainTransfer(m *index.Mode) bool {
	return m.Transfer == solver.Batch && m.TransferBatch == 0 && m.MaxWait == none
}

// wayOf picks the modes of a step that can run at all and that the solver can treat alike:
// those with one co-product and one Back to back.
func (c *cutter) wayOf(s *stage, step int) way {
	type kind struct{ coProduct, backToBack int }
	p := c.product(s.product)
	var kinds []kind
	var groups [][]int
	never := ""
	for k := range p.Steps[step].Modes {
		m := &p.Steps[step].Modes[k]
		if why := c.whyNever(p, m); why != "" {
			never = cmp.Or(never, why)
			continue
		}
		at := slices.Index(kinds, kind{m.CoProduct, m.Row.BackToBack})
		if at < 0 {
			at, kinds, groups = len(kinds), append(kinds, kind{m.CoProduct, m.Row.BackToBack}), append(groups, nil)
		}
		groups[at] = append(groups[at], k)
	}
	if len(groups) == 0 {
		s.never = fmt.Sprintf("Step %s of %s can never run: %s.", say.Number(p.Steps[step].Number), p.Name, never)
		return way{step, []int{0}}
	}
	return way{step, groups[c.choose(len(groups))]}
}

// choose picks one of so many options by the cut's variant, which counts through all combinations.
func (c *cutter) choose(options int) int {
	const most = 12
	choice := c.cut.variant / c.variants % options
	c.variants = min(most, c.variants*options)
	return choice
}

// whyNever says what rules a mode out, whatever else is planned.
func (w *Work) whyNever(p *index.Product, m *index.Mode) string {
	machine := w.Plant.Typed.Machines[m.Machine].Name
	for _, r := range m.Needs {
		if resource := w.Plant.Typed.Resources[r]; index.Or(resource.Count, 1) == 0 && m.Minutes(1) > 0 {
			return fmt.Sprintf("it needs %s, whose Count is 0", resource.Name)
		}
	}
	least := m.WholeMinutes(p.RoundUp(1e-6))
	switch {
	case m.Week.Open == 0 && m.Minutes(1) > 0:
		return fmt.Sprintf("%s and the machines and resources that it needs are never open at the same time", machine)
	case m.NoPause && least > m.Week.Longest:
		return fmt.Sprintf("it takes %d minutes and cannot pause, but the longest shift on %s without a break is %d minutes", least, machine, m.Week.Longest)
	}
	return ""
}

// measure works out the largest lot of a stage, once those that feed it have theirs.
func (c *cutter) measure(s *stage) {
	p := c.product(s.product)
	s.largest = math.Inf(1)
	for _, w := range s.ways {
		largest := 0.0
		for _, k := range w.modes {
			largest = max(largest, c.largestOn(p, &p.Steps[w.step].Modes[k]))
		}
		s.largest = min(s.largest, largest)
		if limit, ok := c.cut.limits[stepKey{s.product, w.step}]; ok {
			s.largest = min(s.largest, limit)
		}
	}
	for _, f := range s.feeds {
		c.tieFeed(s, f)
		supply := c.product(f.from.product).RoundDown(min(f.from.largest, f.passes))
		// Where waste would take most of a lot, it is better drawn from several.
		if lot := (supply/f.each - s.waste) * s.worstYield; f.follows && lot > noise && (lot >= s.waste/3 || f.tie >= perishing || c.cut.pooling == chains) {
			s.largest = min(s.largest, lot)
		}
	}
	s.largest = atLeastOne(p, s.largest)
}

// atLeastOne rounds a limit down to whole pieces, but not to none.
func atLeastOne(p *index.Product, limit float64) float64 {
	if p.Grain == index.Pieces {
		return max(1, p.RoundDown(limit))
	}
	return max(limit, 1e-6)
}

// largestOn is the most that one task can make in a mode.
func (c *cutter) largestOn(p *index.Product, m *index.Mode) float64 {
	largest := c.Plant.LargestLot(p, m)
	if m.NoPause && m.PerUnit > 0 && m.Week.Longest != solver.Forever && float64(m.Week.Longest) > m.Fixed {
		largest = min(largest, (float64(m.Week.Longest)-m.Fixed)/m.PerUnit*m.Yield)
	}
	if m.CoProduct != none && m.Yield < 1 {
		if room := c.room(m.Machine, none, m.CoProduct); room > 0 {
			largest = min(largest, room*m.Yield/(1-m.Yield))
		}
	}
	return largest
}

func (c *cutter) tieFeed(s *stage, f *feed) {
	f.passes, f.room = c.throughBins(s, f)
	binned := c.anyMode(f.from, func(m *index.Mode) bool { return len(c.Plant.Fills[m.Outlet()]) > 0 })
	for m := range c.modes(s) {
		switch {
		case m.Transfer == solver.Blocking:
			f.tie = blocking
		case m.MaxWait != none:
			f.tie = max(f.tie, perishing)
		case m.Transfer == solver.Continuous || binned:
			f.tie = max(f.tie, flowing)
		}
	}
	chained := f.tie != loose || f.from.product == s.product
	f.follows = chained && !c.worthPooling(s, f.tie)
}

// worthPooling reports whether a stage has a Fixed time that one large lot would pay only once,
// and the cut allows such a lot across a tie. An oven's loads pool lots anyway.
func (c *cutter) worthPooling(s *stage, t tie) bool {
	if c.cut.pooling == chains || t == blocking || t == perishing && c.cut.pooling != poolPerishing {
		return false
	}
	return c.anyMode(s, func(m *index.Mode) bool { return m.Fixed > 0 && c.Plant.Machines[m.Machine].BatchSize == 0 })
}
