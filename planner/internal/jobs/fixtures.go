package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// addFixtures links each task that has a Hold until to the last tasks that its lot reaches by that step.
func (w *Work) addFixtures() {
	var next map[*task][]*task
	for _, t := range w.tasks {
		if t.step == none {
			continue
		}
		until := w.stepOf(t).Modes[t.modes[max(0, t.Previous.Mode)]].Row.HoldUntil
		if until == nil {
			continue
		}
		if next == nil {
			next = w.nextSteps()
		}
		lot := []*task{t}
		for i := 0; i < len(lot); i++ {
			last := true
			for _, later := range next[lot[i]] {
				if later.step == none || w.stepOf(later).Number > *until {
					continue
				}
				// Work for stock may find no room, and the lot then ends here.
				optional := later.job.line == none && later.job != lot[i].job && later.Keep != solver.Fixed
				if last = last && optional; !slices.Contains(lot, later) {
					lot = append(lot, later)
				}
			}
			if last && i > 0 && !lot[i].ended() {
				w.addPrecedence(t, lot[i], true)
				w.loosenHolder(t, lot[i])
			}
		}
	}
}

// loosenHolder frees a task whose lot ends with one that has lost its place: the two are placed together.
func (w *Work) loosenHolder(first, last *task) {
	if last.Keep < solver.Kept {
		loosen(first)
	}
}

// nextSteps lists the tasks of the same product that each task feeds, or has fed.
func (w *Work) nextSteps() map[*task][]*task {
	next := map[*task][]*task{}
	add := func(from, to *task) {
		if from != nil && to != nil && from.product == to.product {
			next[from] = append(next[from], to)
		}
	}
	for _, l := range w.links {
		if l.product != none {
			add(l.from, l.to)
		}
	}
	w.eachPastFlow(add)
	return next
}
