package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// cut says how a line is cut into lots. The zero value makes the fewest lots that fit.
type cut struct {
	// lots is the least number of lots at the last step.
	lots    int
	pooling pooling
	// full fills every lot but the last, in place of equal lots.
	full bool
	// variant picks among orders of steps, and among recipe rows that the solver cannot mix.
	variant int
	// careful makes a lot for the waste allowance that stock does not cover.
	careful bool
	// apart never feeds one task both from stock in a bin and from a new lot.
	apart bool
	// limits are largest lots that have been learned, and shunned are supplies that did not work.
	limits  map[stepKey]float64
	shunned []place
}

type stepKey struct{ product, step int }

// pooling says when one lot may serve several of the next step.
type pooling uint8

const (
	// poolSetups saves Fixed times, and the setups of parts.
	poolSetups pooling = iota
	poolFixed
	// poolPerishing saves Fixed times even across a Max wait.
	poolPerishing
	chains
)

// cutter makes one draft.
type cutter struct {
	*Work
	job    *job
	cut    cut
	stages []*stage
	// variants counts the combinations that the cut's variant picks from.
	variants int
	// floorOnly keeps to stock outside bins, which every split of a line can share.
	floorOnly bool

	draft *draft
	// made is what is left to make after stock of the line's own product.
	made float64
	// before has what was left of each supply that the draft has drawn on.
	before     map[*supply]float64
	knownHeads map[*stage][]head
}

// failure says why no draft could be made.
type failure struct {
	reason  string
	tooMany bool
	// short is a limited input that ran out, or none. Of what was needed, so much is missing.
	short           int
	needed, missing float64
	// setAside is how much of it the draft itself had kept for waste.
	setAside float64
}

func (w *Work) newCutter(j *job, product int, how cut) *cutter {
	c := &cutter{Work: w, job: j, cut: how, variants: 1}
	c.lay(product)
	return c
}

// run makes the lots for a quantity, after taking what there is of it if fromStock.
// If it fails, the supplies are as they were.
func (c *cutter) run(quantity float64, fromStock bool) (*draft, *failure) {
	c.draft, c.before, c.knownHeads = &draft{variants: c.variants}, map[*supply]float64{}, map[*stage][]head{}
	c.stages[0].needs = []need{{quantity: quantity, feed: &feed{passes: math.Inf(1), room: math.Inf(1)}}}
	for depth, s := range c.stages {
		if failed := c.serve(s, depth, depth > 0 || fromStock); failed != nil {
			c.undo()
			return nil, failed
		}
	}
	slices.SortStableFunc(c.draft.tasks, func(a, b *task) int {
		if a.Lot != b.Lot {
			return a.Lot - b.Lot
		}
		return b.depth - a.depth
	})
	return c.draft, nil
}

// undo gives back what the draft took, and withdraws the co-products that it offered.
func (c *cutter) undo() {
	ours := func(l *link) bool { return l.supply != nil && slices.Contains(c.draft.links, l) }
	for s, left := range c.before {
		if s.setLeft(left); s.from != nil {
			s.from.out = slices.DeleteFunc(s.from.out, ours)
		}
	}
	mine := map[*task]bool{}
	for _, t := range c.draft.tasks {
		mine[t] = true
	}
	for _, s := range c.stages {
		if s.needs = nil; s.coProduct != none {
			material := c.product(s.coProduct).Material
			c.stock[material] = slices.DeleteFunc(c.stock[material], func(x *supply) bool { return mine[x.from] })
		}
	}
}

// serve meets the needs for a stage's output.
func (c *cutter) serve(s *stage, depth int, fromStock bool) *failure {
	var open []need
	needed, missing := 0.0, 0.0
	for _, n := range s.needs {
		if needed += n.quantity; fromStock {
			n = c.net(s, n)
		}
		if n.quantity > noise || n.worst() > noise && !s.makeable() {
			open, missing = append(open, n), missing+n.quantity
		}
	}
	if depth == 0 {
		c.made = missing
	}
	switch {
	case len(open) == 0:
		return nil
	case !s.makeable():
		return &failure{reason: c.shortOf(s, needed, missing), short: s.product, needed: needed, missing: missing, setAside: c.draft.setAside(s.product)}
	case s.never != "":
		return &failure{reason: s.never, short: none}
	}
	for _, pool := range c.pools(s, c.carve(s, open)) {
		lots, fits := c.divide(s, pool, depth == 0)
		if !fits {
			return &failure{tooMany: true, short: none}
		}
		for _, lot := range lots {
			c.addLot(s, depth, lot)
		}
	}
	return nil
}

// pools groups the needs that may share lots: all of them where that saves a Fixed time or the
// setups of a part, and otherwise those of one lot for a part that it needs twice.
func (c *cutter) pools(s *stage, needs []need) [][]need {
	const everyLot = -1
	setups := c.cut.pooling == poolSetups && s.final && c.hasSetups(s.product)
	carved := len(c.headsOf(s)) > 0
	var pools [][]need
	shared := map[int]int{}
	for _, n := range needs {
		key, part := n.lot, s.final && n.feed.tie == loose
		if c.worthPooling(s, n.feed.tie) || setups && part {
			key = everyLot
		}
		if n.to == nil || carved || key != everyLot && !part {
			pools = append(pools, []need{n})
			continue
		}
		if _, known := shared[key]; !known {
			shared[key], pools = len(pools), append(pools, nil)
		}
		pools[shared[key]] = append(pools[shared[key]], n)
	}
	return pools
}

func (w *Work) hasSetups(product int) bool {
	return slices.ContainsFunc(w.product(product).Steps, func(s index.Step) bool {
		return slices.ContainsFunc(s.Modes, func(m index.Mode) bool {
			return m.Setup > 0 || len(w.Plant.Machines[m.Machine].Changeovers) > 0
		})
	})
}

// addLot makes the task that meets some needs, and passes its own on.
func (c *cutter) addLot(s *stage, depth int, needs []need) {
	p, d := c.product(s.product), c.draft
	quantity, worst, lot := 0.0, 0.0, needs[0].lot
	for _, n := range needs {
		quantity, worst, lot = quantity+n.quantity, worst+n.worst(), min(lot, n.lot)
	}
	if needs[0].to == nil {
		lot, d.lots = d.lots, d.lots+1
	}
	var tasks []*task
	for _, w := range s.ways {
		tasks = append(tasks, &task{
			job: c.job, product: s.product, step: w.step, modes: w.modes, worst: p.RoundUp(worst), depth: depth, origin: none,
			Task: solver.Task{Lot: lot, Quantity: max(p.RoundUp(quantity), quantity), Whole: p.Grain == index.Pieces},
		})
	}
	d.tasks = append(d.tasks, tasks...)
	first, last := tasks[0], tasks[len(tasks)-1]
	if len(tasks) > 1 {
		for _, t := range tasks {
			t.siblings = tasks
		}
	}
	for _, n := range needs {
		c.linkFor(n, last, s.product, s.material)
	}
	c.offerCoProduct(d, last, none)
	plain := first.Quantity / s.bestYield
	extra := max(0, first.worst/s.worstYield+s.waste-plain)
	for _, f := range s.feeds {
		f.from.needs = append(f.from.needs, need{first, f.each * plain, f.each, f.each * extra, lot, f})
	}
}

func (c *cutter) linkFor(n need, from *task, product, material int) *link {
	l := &link{from: from, to: n.to, line: none, product: product, extra: n.extra, Link: solver.Link{
		Material: material, Quantity: n.quantity, Each: n.each, Previous: solver.Passage{Bin: none},
	}}
	if n.to == nil {
		l.line = c.job.line
	}
	return c.draft.link(l)
}
