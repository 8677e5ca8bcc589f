package jobs

import (
	"fmt"
	"math"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// tolerance is how much of a line may be missing after an upset for it to count as complete.
func (w *Work) tolerance(line int) float64 {
	if !w.state.Rolled {
		return 0
	}
	return w.Plant.Typed.Settings.ShortfallTolerance * w.Lines[line].Quantity
}

// forgives reports that a line counts as complete with so much missing, and notes it.
func (w *Work) forgives(line int, missing float64) bool {
	if missing > w.tolerance(line)+noise {
		return false
	}
	l := &w.Lines[line]
	p := w.product(l.Makes)
	w.notes = append(w.notes, l.Source.Problem(model.Warning, "Quantity", fmt.Sprintf(
		"Order %s is short of %s of %s. %s", l.Name, p.Amount(missing), p.Name, words.WithinTolerance)))
	return true
}

// cutShort makes less than is left of a line, within the tolerance, where that saves a lot: the
// input that a short task has made is finished, and nothing is made to top it up.
func (w *Work) cutShort(c *cutter, whole *draft, failed *failure) (*cutter, *draft, *failure) {
	const halvings = 20
	line, p := c.job.line, c.product(c.stages[0].product)
	lotsFor := func(quantity float64) int {
		d, failed := c.run(quantity, true)
		if failed != nil {
			return index.MaxTasks
		}
		c.undo()
		return len(d.tasks) + len(d.shared)
	}
	if whole != nil {
		c.undo()
	}
	enough, tooMuch := p.RoundUp(w.rest[line]-w.tolerance(line)), w.rest[line]
	fewest := lotsFor(enough)
	if fewest >= lotsFor(tooMuch) {
		if failed != nil {
			return c, nil, failed
		}
		d, failed := c.run(tooMuch, true)
		return c, d, failed
	}
	for range halvings {
		middle := max(enough, p.RoundDown(math.Round((enough+tooMuch)/2*1e3)/1e3))
		if lotsFor(middle) <= fewest {
			enough = middle
		} else {
			tooMuch = middle
		}
	}
	w.forgives(line, w.rest[line]-enough)
	d, failed := c.run(enough, true)
	return c, d, failed
}
