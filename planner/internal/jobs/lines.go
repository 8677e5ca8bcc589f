package jobs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// addLine makes the plain lots for what is left of a line, or lists it as unplanned.
func (w *Work) addLine(line int) {
	l, tried := &w.Lines[line], &w.tried[line]
	if w.started[line] || len(w.errors) > 0 {
		return
	}
	w.started[line] = true
	if w.rest[line] <= min(1e-5, l.Quantity/2) || w.forgives(line, w.rest[line]) {
		return
	}
	w.reconsider(line)
	if reason := cmp.Or(w.state.Unmade[line], tried.reason, w.refused[line], w.addForerunners(line)); reason != "" {
		w.unplanned[line] = reason
		return
	}
	j := &job{line: line, bound: l.Followed || l.Follows != nil}
	c, d, failed := w.cutLine(j)
	for failed != nil && w.cutAgain(tried, c, failed) {
		c, d, failed = w.cutLine(j)
	}
	switch {
	case failed == nil:
		w.accept(j, c, d)
	case tried.reason != "":
		w.unplanned[line] = tried.reason
	case failed.tooMany:
		w.refuse(l.Source, "Quantity", "order "+l.Name)
	default:
		w.unplanned[line] = failed.reason
		tried.hopeless = failed.never && c.onlyMakes()
		w.noteScarce(failed)
	}
}

// cutLine makes a line's first draft.
func (w *Work) cutLine(j *job) (*cutter, *draft, *failure) {
	quantity, product := w.rest[j.line], w.Lines[j.line].Makes
	c, d, failed := w.withSubstitutes(w.tried[j.line].cut, func(how cut) (*cutter, *draft, *failure) {
		c := w.newCutter(j, product, how)
		w.addProducers(c, quantity)
		d, failed := c.run(quantity, true)
		return c, d, failed
	})
	if failed != nil && c.recycles(failed.short) && c.stages[0].makeable() {
		c, d, failed = w.cutForRecycling(c, quantity, failed)
	}
	if (failed == nil || !failed.outOfTime) && w.state.Short[j.line] && w.tolerance(j.line) > noise {
		return w.cutShort(c, d, failed)
	}
	return c, d, failed
}

// cutAgain changes the cut of a line for which no lots could be made, and reports whether another is left to try.
func (w *Work) cutAgain(tried *attempts, c *cutter, failed *failure) bool {
	switch {
	case failed.outOfTime:
		tried.giveUpBrokenOff(failed)
		return false
	case failed.tooMany && tried.shrunk > 0:
		tried.first = cmp.Or(tried.first, tried.last)
		if w.reroute(tried, c.job.line, c.draft) {
			return true
		}
		tried.reason = tried.first
		return false
	case failed.tooMany:
		return false
	case failed.short == none && tried.cut.variant+1 < c.variants:
		tried.cut.variant++
		return true
	case failed.short != none && w.Plant.Unfinished(failed.short) && !tried.cut.fromScratch:
		// A half-made lot that is past a fork brings nothing for the steps beside it.
		tried.cut.fromScratch = true
		return true
	case !tried.cut.patient && w.awaitsDelivery():
		tried.cut.patient = true
		return true
	}
	return false
}

// onlyMakes reports that the line draws on no stock of what can be made, and has no substitutes,
// so that it needs every step whatever the lots.
func (c *cutter) onlyMakes() bool {
	stocked := func(s *stage) bool {
		return s.makeable() && (len(c.stock[s.material]) > 0 || len(c.product(s.product).Mains) > 0)
	}
	return len(c.substitutable) == 0 && !slices.ContainsFunc(c.stages, stocked)
}

// noteScarce marks an input that would have been enough but for what was set aside for waste.
func (w *Work) noteScarce(failed *failure) {
	_, tried := w.scarce[failed.short]
	if !tried && failed.short != none && failed.setAside+w.setAside(failed.short) >= failed.missing-noise {
		w.scarce[failed.short] = true
	}
}

func (w *Work) refuse(source model.Source, column, what string) {
	w.errors = append(w.errors, source.Problem(model.Error, column, fmt.Sprintf(
		"The lots for %s take the plan over the limit of %d tasks. Check the quantity, Max lot, Batch size and the bins, or plan fewer orders.",
		what, index.MaxTasks)))
}

// accept keeps a draft as the first split of its job.
func (w *Work) accept(j *job, c *cutter, d *draft) {
	j.splits, j.quantity = []*draft{d}, c.made
	w.jobs, w.size = append(w.jobs, j), w.size+len(d.tasks)
	w.waiting = append(w.waiting, d.shared...)
	j.bound = j.bound || len(d.shared) > 0 || len(c.substitutable) > 0
	if j.line != none {
		w.sizes[j.line] += len(d.tasks)
		w.substitutable = append(w.substitutable, c.substitutable...)
	}
	for _, l := range d.links {
		if l.supply == nil {
			continue
		}
		if l.from != nil {
			j.bound, l.from.job.bound = true, true
		}
		j.bound = j.bound || l.to != nil && l.supply.Bin != none
	}
}
