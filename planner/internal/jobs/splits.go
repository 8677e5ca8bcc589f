package jobs

import (
	"slices"
)

const (
	// splitBudget is the size in tasks up to which the problem grows to offer alternatives.
	splitBudget = 16_000
	// shortestSplit is the least working time, in minutes, that a further lot must take over.
	shortestSplit = 5
	// mostVessels is how many sizes of machine get a cut of their own.
	mostVessels = 4
)

// addAlternatives offers the search other ways to cut each line, the most urgent first.
func (w *Work) addAlternatives() {
	budget, promised := splitBudget-2*w.size, map[int]bool{}
	for _, t := range w.state.Dropped {
		promised[t.Line] = promised[t.Line] || t.Promised
	}
	for _, j := range w.jobs {
		first := j.splits[0]
		if j.bound || j.carried || w.tried[j.line].shrunk > 0 || promised[j.line] || len(first.tasks) == 0 || len(first.tasks) > budget/4 || slices.ContainsFunc(first.tasks, w.isCast) {
			continue
		}
		// Only one split is made, so all of them share what the first took from stock.
		most := taken(first)
		for s, quantity := range most {
			s.left += quantity
		}
		for _, how := range w.alternatives(j) {
			if d := w.tryCut(j, how); d != nil && len(d.tasks) <= budget {
				j.splits, budget = append(j.splits, d), budget-len(d.tasks)
				for s, quantity := range taken(d) {
					most[s] = max(most[s], quantity)
				}
			}
		}
		for s, quantity := range most {
			s.left = max(0, s.left-quantity)
		}
	}
}

// taken is what the tasks of a draft draw on each supply.
func taken(d *draft) map[*supply]float64 {
	sums := map[*supply]float64{}
	for _, l := range d.links {
		if l.supply != nil && l.to != nil {
			sums[l.supply] += l.Quantity + l.Spare
		}
	}
	return sums
}

// tryCut returns a job's draft for a cut, or nil if it fails or is nothing new. It takes no stock.
func (w *Work) tryCut(j *job, how cut) *draft {
	c := &cutter{Work: w, job: j, cut: how, variants: 1, floorOnly: true}
	c.lay(w.Lines[j.line].Makes)
	d, failed := c.run(j.quantity, false)
	if failed != nil {
		return nil
	}
	c.undo()
	alike := func(a, b *task) bool {
		return a.product == b.product && a.step == b.step && a.Quantity == b.Quantity && slices.Equal(a.modes, b.modes)
	}
	if len(d.shared) > 0 || w.splitsWhole(d, j.splits[0]) || slices.ContainsFunc(d.tasks, w.isCast) ||
		slices.ContainsFunc(j.splits, func(other *draft) bool { return slices.EqualFunc(d.tasks, other.tasks, alike) }) {
		return nil
	}
	return d
}

// splitsWhole reports that a draft has more tasks than the first for a product that is not to be split.
func (w *Work) splitsWhole(d, first *draft) bool {
	more := map[int]int{}
	for _, t := range d.tasks {
		more[t.product]++
	}
	for _, t := range first.tasks {
		more[t.product]--
	}
	return slices.ContainsFunc(d.tasks, func(t *task) bool { return more[t.product] > 0 && w.product(t.product).NoSplit })
}

// alternatives lists the cuts that could do better for a job than its first.
func (w *Work) alternatives(j *job) []cut {
	base, first := w.tried[j.line].cut, j.splits[0]
	var cuts []cut
	offer := func(change func(*cut)) {
		how := base
		change(&how)
		cuts = append(cuts, how)
	}
	for variant := base.variant + 1; variant < first.variants; variant++ {
		offer(func(c *cut) { c.variant = variant })
	}
	longest, widest, ovens := w.divisible(first)
	if len(first.tasks) > 2 && base.pooling != chains {
		offer(func(c *cut) { c.pooling = chains })
		offer(func(c *cut) { c.pooling = poolPerishing })
	}
	if first.vessels > 1 {
		offer(func(c *cut) { c.vessel = mixedVessels })
		for vessel := 1; vessel < min(first.vessels, mostVessels); vessel++ {
			offer(func(c *cut) { c.vessel = vessel })
		}
	}
	if ovens || first.vessels > 1 {
		offer(func(c *cut) { c.full = true })
	}
	n := first.lots
	if widest < 2 && len(first.tasks) == n {
		return cuts
	}
	counts := []int{n + 1, n + 2, min(widest, 8)}
	if n > 2 {
		counts = []int{n + 1, min(widest, 8), (n + widest - 1) / widest * widest}
	}
	for _, lots := range counts {
		if lots > n && n < 4*widest+4 && longest*float64(n)/float64(lots) >= shortestSplit {
			offer(func(c *cut) { c.lots, c.pooling = lots, max(base.pooling, poolFixed) })
		}
	}
	return cuts
}

// divisible returns the longest time in a draft that shrinks with its lot, the most machines that
// could share such work, and whether it uses an oven.
func (w *Work) divisible(d *draft) (longest float64, widest int, ovens bool) {
	widest = 1
	for _, t := range d.tasks {
		machines := len(w.machinesOf(t))
		for _, k := range t.modes {
			m := &w.stepOf(t).Modes[k]
			oven := w.Plant.Machines[m.Machine].BatchSize > 0
			if ovens = ovens || oven; m.PerUnit > 0 {
				longest, widest = max(longest, m.PerUnit*t.Quantity/m.Yield), max(widest, machines)
			}
		}
	}
	return longest, widest, ovens
}
