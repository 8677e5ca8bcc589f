package jobs

import (
	"fmt"
	"slices"
	"sort"

	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/solver"
)

// offerCoProducts adds the links that take the rest of a task's co-products, and offers those rests.
// Earlier has what an earlier plan left of them, and where, by product.
func (w *Work) offerCoProducts(d *draft, t *task, earlier map[int]solver.Passage) {
	for _, co := range w.stepOf(t).Modes[t.modes[0]].CoProducts {
		s := &supply{Place: opening.Undated(co.Product, none), material: w.product(co.Product).Material, from: t, owner: none}
		left := co.Made(t.Quantity, w.bestYield(t))
		for _, l := range t.out {
			if l.CoProduct && l.product == co.Product {
				left -= l.Quantity + l.Spare
			}
		}
		if left < -cellRounding {
			w.misfit(t, fmt.Sprintf("It would make less %s than other work counts on.", w.product(co.Product).Name))
		}
		bin := none
		if was, known := earlier[co.Product]; known {
			bin, s.fromWaste = was.Bin, was.Quantity-max(0, left)
		}
		s.rest = d.link(&link{from: t, line: none, product: co.Product, Link: solver.Link{
			Material: s.material, CoProduct: true, Share: co.Share, Previous: solver.Passage{Bin: bin},
		}})
		s.setLeft(max(0, left))
		if t.job.line != none || w.Plant.Unfinished(co.Product) {
			w.stock.add(s)
		}
	}
}

// addProducers gives their turn first to the lines whose co-products a line can use, until there is enough.
func (w *Work) addProducers(c *cutter, quantity float64) {
	if !slices.ContainsFunc(c.stages, func(s *stage) bool { return len(w.product(s.product).Mains) > 0 }) {
		return
	}
	if w.producers == nil {
		w.findProducers()
	}
	gross := map[*stage]float64{c.stages[0]: quantity}
	for _, s := range c.stages {
		if s.final && !w.Plant.Unfinished(s.product) {
			w.awaitProducers(s, c.job.line, gross[s])
		}
		if short := gross[s] - w.stock.free(s.material); short > 0 {
			for _, f := range s.feeds {
				if !f.fallback {
					gross[f.from] += f.each*(short/s.worstYield+s.waste) + f.perLot
				}
			}
		}
	}
}

func (w *Work) awaitProducers(s *stage, line int, quantity float64) {
	for _, producer := range w.producers[s.product] {
		// An order that can have its own lots does not wait for one that is released too late.
		if w.started[producer] || w.Lines[producer].Follows != nil || s.makeable() && w.Lines[producer].Earliest >= w.Lines[line].Latest && w.Lines[producer].Earliest > 0 {
			continue
		}
		if w.stock.free(s.material) >= quantity-noise {
			return
		}
		w.addLine(producer)
	}
	// Lots that wait to be shared give nothing until they are made.
	if len(w.producers[s.product]) > 0 && w.stock.free(s.material) < quantity-noise {
		w.addSharedLots()
	}
}

func (w *Work) findProducers() {
	w.producers = map[int][]int{}
	gives := map[int][]int{}
	for _, line := range w.ByUrgency() {
		product := w.Lines[line].Makes
		if _, known := gives[product]; !known {
			gives[product] = nil
			for _, s := range w.newCutter(&job{line: line}, product, cut{}).stages {
				gives[product] = append(gives[product], s.coProducts...)
			}
		}
		for _, co := range gives[product] {
			w.producers[co] = append(w.producers[co], line)
		}
	}
}

// recycles reports that one of the cutter's own stages gives a product as its co-product.
func (c *cutter) recycles(product int) bool {
	return slices.ContainsFunc(c.stages, func(s *stage) bool { return slices.Contains(s.coProducts, product) })
}

// cutForRecycling answers a shortage of what a line itself gives back. The last lot's share comes
// too late to be used, so the others are made larger, by as little as will do, or else more numerous.
func (w *Work) cutForRecycling(c *cutter, quantity float64, first *failure) (*cutter, *draft, *failure) {
	// Each try costs more than the square of its tasks.
	const mostLots, mostTasks = 64, 1000
	top := c.stages[0]
	try := func(how cut) (*cutter, *draft) {
		again := w.newCutter(c.job, top.product, how)
		again.dispensable = true
		d, failed := again.run(quantity, true)
		if failed != nil && failed.outOfTime {
			first = failed
		}
		return again, d
	}
	full := func(size int) cut {
		how := c.cut
		how.full, how.limits = true, map[stepKey]float64{{top.product, top.operations[0].step}: float64(size)}
		return how
	}
	equal := int(quantity / float64(max(1, c.draft.lots)))
	sizes := int(min(quantity, top.largest)) - equal
	least := sort.Search(max(0, sizes), func(i int) bool {
		again, d := try(full(equal + 1 + i))
		if d != nil {
			again.undo()
		}
		return d != nil
	})
	if least < sizes {
		again, d := try(full(equal + 1 + least))
		if d != nil {
			return again, d, nil
		}
	}
	how := c.cut
	tasks := 0
	for how.lots = c.draft.lots + 1; how.lots <= mostLots && tasks <= mostTasks && !first.outOfTime; how.lots += how.lots/2 + 1 {
		for _, how.pooling = range []pooling{c.cut.pooling, chains} {
			again, d := try(how)
			if d != nil {
				return again, d, nil
			}
			tasks = max(tasks, len(again.draft.tasks))
		}
	}
	return c, nil, first
}
