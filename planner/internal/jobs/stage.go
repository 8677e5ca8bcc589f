package jobs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/solver"
)

// stage is a step of a product on the way to one line, or a limited input that has no recipe.
type stage struct {
	product int
	// operations has one step, or all those of an open shop, or none.
	operations []operation
	material   int
	// final reports that its output is the finished product.
	final bool
	feeds []*feed
	// bestYield, worstYield and waste bound what it draws.
	bestYield, worstYield, waste float64
	coProducts                   []int
	// largest is the most that a lot may make, allowances included.
	largest float64
	// Lots under least, or between two of multiple, make surplus.
	least, multiple float64
	// vessels are the largest lots of its machines, from the largest down, if they differ. A cut's
	// vessel counts the distinct ones. followed reports that a later stage is cut to them already.
	vessels  []float64
	followed bool
	// never says why it cannot run at all.
	never string
	// ordered reports that some user needs to know which step comes last, or how much it makes.
	ordered bool
	// varies reports that its lots may grow with the waste of its users.
	varies bool
	needs  []need
}

// operation is a step with the modes that are allowed.
type operation struct {
	step  int
	modes []int
}

// feed is an input of a stage.
type feed struct {
	from         *stage
	each, perLot float64
	// next is the substitute for what this feed lacks, and is then a fallback.
	next     *feed
	fallback bool
	tie      tie
	// passes is the largest lot that can pass through a bin on the way, and room the largest bin.
	passes, room float64
	// follows reports that the user's lots are cut to the size of the source's.
	follows bool
}

// direct is the feed of an order itself.
func direct() *feed { return &feed{passes: math.Inf(1), room: math.Inf(1)} }

// tie is how closely a lot must follow its source.
type tie uint8

const (
	loose tie = iota
	// flowing passes through a bin, or on as it is made.
	flowing
	perishing
	blocking
)

func (s *stage) makeable() bool { return len(s.operations) > 0 }

func (s *stage) distinctVessels() int { return len(slices.Compact(slices.Clone(s.vessels))) }

// modes yields the allowed modes of a stage.
func (c *cutter) modes(s *stage) func(func(*index.Mode) bool) {
	return func(yield func(*index.Mode) bool) {
		for _, w := range s.operations {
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
			for _, option := range c.options(&in) {
				visit(option)
			}
		}
	}
	visit(top)
	finals[top].ordered = c.job.campaign != nil
	slices.SortFunc(products, func(a, b int) int { return cmp.Compare(c.rank[a], c.rank[b]) })
	for _, n := range products {
		own := len(c.stages)
		c.layProduct(finals[n])
		for _, in := range c.inputs(n) {
			c.addInput(c.stages[own:], &in, finals)
		}
	}
	for _, s := range slices.Backward(c.stages) {
		c.measure(s)
	}
}

// addInput feeds the stage that draws an input, of those of one product.
func (c *cutter) addInput(stages []*stage, in *index.Input, finals map[int]*stage) {
	drawing := stages[len(stages)-1]
	for _, s := range stages {
		if s.operations[0].step == in.Step {
			drawing = s
		}
	}
	var last *feed
	for _, option := range c.options(in) {
		f := c.addFeed(drawing, finals[option], in.Each)
		f.perLot = in.PerLot
		if last != nil {
			last.next, f.fallback = f, true
		}
		last = f
	}
}

// inputs returns the inputs of a product that have to be made or taken from stock.
func (w *Work) inputs(n int) []index.Input {
	if len(w.product(n).Steps) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(w.product(n).Inputs), func(in index.Input) bool { return !w.product(in.Product).Limited && in.Substitutes == nil })
}

// layProduct adds the stages of one product, last first.
func (c *cutter) layProduct(s *stage) {
	p := c.product(s.product)
	if len(p.Steps) == 0 || c.isOpenShop(s) {
		for step := range p.Steps {
			s.operations = append(s.operations, c.operationOf(s, step))
		}
		c.addStage(s)
		return
	}
	route := c.route(s.product)
	for i := len(route) - 1; ; i-- {
		s.operations = []operation{c.operationOf(s, route[i])}
		c.addStage(s)
		if i == 0 {
			return
		}
		before := &stage{product: s.product, material: p.Steps[route[i-1]].Material}
		c.addFeed(s, before, 1)
		s = before
	}
}

func (c *cutter) addStage(s *stage) {
	s.bestYield, s.worstYield = 0, 1
	for m := range c.modes(s) {
		s.bestYield, s.worstYield, s.waste = max(s.bestYield, m.Yield), min(s.worstYield, m.Yield), max(s.waste, c.wasteOf(m))
		s.coProducts = nil
		for _, co := range m.CoProducts {
			s.coProducts = append(s.coProducts, co.Product)
		}
	}
	c.stages = append(c.stages, s)
}

func (c *cutter) addFeed(s, from *stage, each float64) *feed {
	f := &feed{from: from, each: each}
	s.feeds = append(s.feeds, f)
	from.varies = from.varies || s.varies || s.waste > 0 || s.worstYield < s.bestYield
	from.ordered = from.ordered || from.varies || c.anyMode(s, func(m *index.Mode) bool { return !plainTransfer(m) })
	return f
}

func plainTransfer(m *index.Mode) bool {
	return m.Transfer == solver.Batch && m.TransferBatch == 0 && m.MaxWait == none
}

// operationOf picks the modes of a step that can run at all and that the solver can treat alike:
// those with the same co-products, one Back to back and one Hold until.
func (c *cutter) operationOf(s *stage, step int) operation {
	p := c.product(s.product)
	groups, never := c.groupModes(stepKey{s.product, step}, c.narrowing, (*index.Mode).Like)
	if len(groups) == 0 {
		s.never = fmt.Sprintf("Step %s of %s can never run: %s.", say.Number(p.Steps[step].Number), p.Name, never)
		return operation{step, []int{0}}
	}
	return operation{step, groups[c.choose(len(groups))]}
}

// groupModes groups those of a step's modes that may run, and says what rules out the first that cannot.
func (w *Work) groupModes(key stepKey, within Narrowing, alike func(a, b *index.Mode) bool) (groups [][]int, never string) {
	p, kept := w.product(key.product), within.modes[key]
	modes := p.Steps[key.step].Modes
	for k := range modes {
		if kept != nil && !slices.Contains(kept, k) {
			continue
		}
		if why := w.whyNever(p, &modes[k]); why != "" {
			never = cmp.Or(never, why)
			continue
		}
		at := slices.IndexFunc(groups, func(group []int) bool { return alike(&modes[k], &modes[group[0]]) })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], k)
	}
	return groups, never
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
	limits := lotsizing.LimitsOf(w.Plant, p, m)
	smallest := limits.Raise(p.RoundUp(1e-6))
	least := m.WholeMinutes(smallest)
	switch {
	case m.Lacks != "" && m.Minutes(1) > 0:
		return m.Lacks
	case smallest > limits.Max+noise, limits.Min+limits.Multiple > 0 && smallest > limits.Load+noise:
		return fmt.Sprintf("its smallest lot, %s, is more than %s takes", p.Amount(smallest), machine)
	case m.Week.Open == 0 && m.Minutes(1) > 0:
		return fmt.Sprintf("%s and the machines and resources that it needs are never open at the same time", machine)
	case m.NoPause && least > m.Week.Longest:
		return fmt.Sprintf("it takes %d minutes and cannot pause, but the longest shift on %s without a break is %d minutes", least, machine, m.Week.Longest)
	case least > w.Plant.LongestRun(m):
		return fmt.Sprintf("it takes %d minutes, but %s must be cleaned after %d", least, machine, w.Plant.LongestRun(m))
	}
	return ""
}

func (c *cutter) tieFeed(s *stage, f *feed) {
	f.passes, f.room = c.throughBins(s, f)
	binned := c.anyMode(f.from, func(m *index.Mode) bool { return len(c.Plant.Fills[m.Outlet()]) > 0 })
	for m := range c.modes(s) {
		switch {
		case m.Transfer == solver.Blocking:
			f.tie = blocking
		case m.MaxWait != none, f.from.final && c.product(f.from.product).ShelfLife > 0 && f.from.makeable():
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
