package jobs

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/planner/model"
)

// addStockTargets makes to stock from what the orders have left.
func (w *Work) addStockTargets() {
	if w.noTargets || w.state.Edited {
		return
	}
	for _, n := range w.topDown {
		p := w.product(n)
		if p.StockTarget == 0 {
			continue
		}
		if short := p.RoundDown(p.StockTarget - w.stock.free(p.Material) - w.surplusOf(n)); short > 1e-5 && len(p.Steps) > 0 && len(w.errors) == 0 {
			w.addStockTarget(n, short)
		}
	}
}

// surplusOf is how much of a finished product the lots for orders make beyond them.
func (w *Work) surplusOf(product int) float64 {
	sum, material := 0.0, w.product(product).Material
	for _, j := range w.jobs {
		for _, t := range j.splits[0].tasks {
			if t.product == product && slices.ContainsFunc(t.out, func(l *link) bool { return l.Material == material }) {
				sum += t.Surplus * t.Quantity
			}
		}
	}
	return sum
}

// addStockTarget makes a job of each lot, or of each few, so that those that find room are made
// even if the others do not.
func (w *Work) addStockTarget(product int, quantity float64) {
	const mostJobs = 50
	p := w.product(product)
	c := w.newCutter(&job{line: none}, product, cut{makeAllowance: true})
	lots := lotsizing.Count(quantity, c.stages[0].largest)
	jobs := min(lots, mostJobs)
	if slices.ContainsFunc(c.stages, func(s *stage) bool {
		return c.anyMode(s, func(m *index.Mode) bool { return m.Row.BackToBack > 0 })
	}) {
		jobs = 1
	}
	size := quantity
	if jobs > 1 {
		size = c.stages[0].largest * lotsizing.Count(lots, jobs)
	}
	for quantity > 1e-5 {
		size = min(size, quantity)
		failed := w.makeToStock(product, size)
		if failed == nil {
			quantity -= size
			continue
		}
		if failed.tooMany {
			w.refuse(p.Source, "Stock target", "the stock of "+p.Name)
			return
		}
		if failed.short != none {
			if less := p.RoundDown(size * (1 - failed.missing/failed.needed)); less > 1e-5 && w.makeToStock(product, less) == nil {
				quantity -= less
			}
		}
		w.notes = append(w.notes, targetMissed(p, quantity, failed.reason))
		return
	}
}

func (w *Work) makeToStock(product int, quantity float64) *failure {
	j := &job{line: none}
	c := w.newCutter(j, product, cut{makeAllowance: true})
	d, failed := c.run(quantity, false)
	if failed == nil {
		w.accept(j, c, d)
	}
	return failed
}

func targetMissed(p *index.Product, quantity float64, reason string) model.Problem {
	return p.Source.Problem(model.Note, "Stock target", fmt.Sprintf("%s of %s for its Stock target is not planned. %s", p.Amount(quantity), p.Name, reason))
}
