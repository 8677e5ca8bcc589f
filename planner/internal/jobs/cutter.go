package jobs

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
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
	// makeAllowance makes a lot for the waste allowance that stock does not cover.
	makeAllowance bool
	// oneSource never feeds one task both from stock in a bin and from a new lot.
	oneSource bool
	// vessel picks the sizes of lots where machines differ: see [stage.vessels].
	vessel int
	// substitute counts the options of each input from 0, and picks the one that is drawn first. Unless
	// it is the cut's own, a choice of the search comes before it. The next option gives the rest, a share.
	substitute    int
	ownSubstitute bool
	rest          float64
	// notBefore is a time before which the line has been found unable to draw what perishes.
	notBefore int
	// fromScratch takes nothing that lies in a bin or comes from another task, if it can be made.
	fromScratch bool
	// patient waits for a late delivery of what could be made.
	patient bool
	// alone shares no lot with other lines.
	alone bool
	// limits are largest lots that have been learned, and excluded are supplies that did not work.
	limits   map[stepKey]float64
	excluded []supplyKey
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
	floorOnly     bool
	substitutable []substitution
	// dispensable reports that the draft is not worth going over the time limit for, if it is large:
	// it is one try of many, or is mostly made for waste that may not happen.
	dispensable bool

	draft *draft
	// made is what is left to make after stock of the line's own product.
	made float64
	// before has what was left of each supply that the draft has drawn on.
	before       map[*supply]float64
	knownBinLots map[*stage][]binLot
}

// failure says why no draft could be made.
type failure struct {
	reason  string
	tooMany bool
	// outOfTime reports that the draft was broken off.
	outOfTime bool
	// never reports that a step which the line needs cannot run at all.
	never bool
	// short is a limited input that ran out, or none. Of what was needed, so much is missing.
	short           int
	needed, missing float64
	// setAside is how much of it the draft itself had kept for waste.
	setAside float64
}

func (w *Work) newCutter(j *job, product int, how cut) *cutter {
	c := &cutter{Work: w, job: j, cut: how, variants: 1, dispensable: w.choices.mostTasks > 0}
	c.lay(product)
	if w.choices.recycleEarly && !slices.ContainsFunc(c.stages, func(s *stage) bool { return c.recycles(s.product) }) {
		c.cut.full = true
	}
	return c
}

// run makes the lots for a quantity of the job's line, after taking what there is of it if fromStock.
// If it fails, the supplies are as they were.
func (c *cutter) run(quantity float64, fromStock bool) (*draft, *failure) {
	return c.meet([]need{{Quantity: quantity, For: user{line: c.job.line, feed: direct()}}}, fromStock)
}

// meet makes the lots for the needs of the first stage.
func (c *cutter) meet(needs []need, fromStock bool) (*draft, *failure) {
	c.draft, c.before, c.knownBinLots = &draft{variants: c.variants}, map[*supply]float64{}, map[*stage][]binLot{}
	c.stages[0].needs = needs
	for depth, s := range c.stages {
		c.draft.vessels = max(c.draft.vessels, s.distinctVessels())
		if failed := c.serve(s, depth, depth > 0 || fromStock); failed != nil {
			c.undo()
			return nil, failed
		}
	}
	slices.SortStableFunc(c.draft.tasks, func(a, b *task) int { return cmp.Or(a.Lot-b.Lot, b.depth-a.depth) })
	return c.draft, nil
}

// undo gives back what the draft took, and withdraws the co-products that it offered.
func (c *cutter) undo() {
	ours := func(l *link) bool { return l.supply != nil && slices.Contains(c.draft.links, l) }
	for s, left := range c.before {
		s.setLeft(left)
		if s.from != nil {
			s.from.out = slices.DeleteFunc(s.from.out, ours)
		}
	}
	mine := map[*task]bool{}
	for _, t := range c.draft.tasks {
		mine[t] = true
	}
	for _, s := range c.stages {
		s.needs = nil
		for _, co := range s.coProducts {
			material := c.product(co).Material
			c.stock[material] = slices.DeleteFunc(c.stock[material], func(x *supply) bool { return mine[x.from] })
		}
	}
}

// serve meets the needs for a stage's output.
func (c *cutter) serve(s *stage, depth int, fromStock bool) *failure {
	var open []need
	needed, missing := 0.0, 0.0
	c.dispensable = c.dispensable || s.makeable() && mostlyAllowance(s.needs)
	for _, n := range s.needs {
		needed += n.Quantity
		if fromStock {
			n = c.net(s, n)
		}
		if c.breaksOff() {
			return brokenOff()
		}
		if n.Quantity > noise || n.Worst() > noise && !s.makeable() {
			open, missing = append(open, n), missing+n.Quantity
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
		return &failure{reason: s.never, never: true, short: none}
	case c.shares(s, depth):
		for _, n := range open {
			n.For.draft = c.draft
			c.draft.shared = append(c.draft.shared, sharedNeed{need: n, product: s.product, material: s.material, job: c.job})
		}
		return nil
	}
	pools := [][]need{open}
	if depth > 0 || c.job.campaign == nil {
		pools = c.pools(s, c.cutAtBinLots(s, open))
	}
	for _, pool := range pools {
		lots, fits := c.divide(s, pool, depth == 0)
		if !fits {
			return &failure{tooMany: true, short: none}
		}
		for _, lot := range lots {
			if c.breaksOff() {
				return brokenOff()
			}
			if failed := c.addLot(s, depth, lot); failed != nil {
				return failed
			}
		}
	}
	return nil
}

// pools groups the needs that may share lots: all of them where that saves a Fixed time or the
// setups of a part, and otherwise those of one lot for a part that it needs twice.
func (c *cutter) pools(s *stage, needs []need) [][]need {
	const everyLot = -1
	setups := c.cut.pooling == poolSetups && s.final && c.hasSetups(s.product)
	byBin := len(c.binLotsOf(s)) > 0
	var pools [][]need
	shared := map[int]int{}
	for _, n := range needs {
		key, part := n.For.lot, s.final && n.For.feed.tie == loose
		if (c.worthPooling(s, n.For.feed.tie) || setups && part) && !c.keepsOrdersApart(s) {
			key = everyLot
		}
		if n.For.to == nil || byBin || key != everyLot && !part {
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

// divide deals a pool of needs out into the fewest lots that fit. It reports false if those
// would take the plan over the limit of tasks.
func (c *cutter) divide(s *stage, pool []need, last bool) ([][]need, bool) {
	p := c.product(s.product)
	d := lotsizing.Division{Product: p, Largest: s.largest, Least: s.least, Multiple: s.multiple, Full: c.cut.full}
	d.CutNeeds = c.worthPooling(s, loose) || s.least > 0 || s.multiple > 0 || last
	total := 0.0
	for _, n := range pool {
		// A lot can stream through a bin only on its own way to one task.
		limit := n.For.feed.room
		if len(pool) == 1 && n.Worst() <= n.For.feed.passes+noise {
			limit = n.For.feed.passes
		}
		d.Largest = min(d.Largest, lotsizing.RoundDown(atLeastOne(p, max(limit, s.least)), p.LotMultiple))
		d.CutNeeds = d.CutNeeds && n.For.feed.tie == loose
		total += n.Worst()
	}
	if last {
		d.PerUnit = float64(c.cut.lots) / c.made
	}
	if c.cut.vessel == mixedVessels && !s.followed {
		d.Vessels = s.vessels
	}
	smallest := slices.Min(append([]float64{d.Largest}, d.Vessels...))
	if lotsizing.Count(total, smallest)*float64(len(s.operations)) > float64(c.mostTasks()-len(c.draft.tasks)) {
		return nil, false
	}
	return lotsizing.Divide(d, pool), true
}

// mostTasks is how large the draft may be. Where each smaller lot needs the same room for waste, the
// lots before it can multiply beyond all use.
func (c *cutter) mostTasks() int {
	most := cmp.Or(c.choices.mostTasks, index.MaxTasks) - c.size
	if line := c.job.line; line != none && c.job.campaign == nil && c.tried[line].shrunk > 0 {
		return min(most, grown(c.tried[line].plainTasks))
	}
	return most
}

// grown is the most tasks that smaller lots may give in place of so many.
func grown(tasks int) int { return fewTasks + 8*tasks }

func (w *Work) hasSetups(product int) bool {
	return slices.ContainsFunc(w.product(product).Steps, func(s index.Step) bool {
		return slices.ContainsFunc(s.Modes, func(m index.Mode) bool {
			return m.Setup > 0 || len(w.Plant.Machines[m.Machine].Changeovers) > 0
		})
	})
}

// addLot makes the task that meets some needs, and passes its own on.
func (c *cutter) addLot(s *stage, depth int, needs []need) *failure {
	p, d := c.product(s.product), c.draft
	quantity, worst, lot := 0.0, 0.0, needs[0].For.lot
	for _, n := range needs {
		quantity, worst, lot = quantity+n.Quantity, worst+n.Worst(), min(lot, n.For.lot)
	}
	if depth == 0 {
		lot, d.lots = d.lots, d.lots+1
	}
	var tasks []*task
	for _, o := range s.operations {
		t := &task{
			job: c.job, product: s.product, step: o.step, modes: o.modes, depth: depth, origin: none,
			Task: solver.Task{Lot: lot, Whole: p.Grain == index.Pieces},
		}
		if !c.sizeTask(t, quantity, worst, none) {
			return &failure{reason: c.noSize(t), short: none}
		}
		tasks = append(tasks, t)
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
	c.offerCoProducts(d, last, nil)
	plain := first.Quantity / c.bestYield(first)
	extra := max(0, first.worst/s.worstYield+s.waste-plain)
	for _, f := range s.feeds {
		if !f.fallback {
			c.ask(f, need{Quantity: f.each*plain + f.perLot, Each: f.each, Extra: f.each * extra, For: user{to: first, line: none, lot: lot}})
		}
	}
	return nil
}

func (c *cutter) linkFor(n need, from *task, product, material int) *link {
	return cmp.Or(n.For.draft, c.draft).link(&link{from: from, to: n.For.to, line: n.For.line, product: product, extra: n.Extra, Link: solver.Link{
		Material: material, Quantity: n.Quantity, Each: n.Each, Previous: solver.Passage{Bin: none},
	}})
}
