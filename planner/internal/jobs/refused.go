package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Simplify answers the faults of a plan with the simplest lots for the lines that they name, and with
// no work for stock. It reports false if that has been tried.
func (w *Work) Simplify(faults []model.Fault) (changed bool) {
	for _, line := range w.linesAtFault(faults) {
		if tried := &w.tried[line]; !tried.cut.fromScratch {
			*tried = attempts{cut: cut{pooling: chains, oneSource: true, alone: true, fromScratch: true, makeAllowance: true}, seen: tried.seen}
			changed = true
		}
	}
	if !changed && !w.noTargets && slices.ContainsFunc(w.jobs, func(j *job) bool { return j.line == none && !j.carried }) {
		w.noTargets, changed = true, true
	}
	return changed
}

// GiveUpAtFault lists the least urgent of the lines at fault as unplanned. It reports false if none is left.
func (w *Work) GiveUpAtFault(faults []model.Fault) bool {
	for _, line := range slices.Backward(w.linesAtFault(faults)) {
		if tried := &w.tried[line]; !tried.untried {
			tried.untried = true
			tried.reason = "No plan that was made for it passed the check. That is a fault of rollplan: please report it with the workbook. " + faults[0].Message
			return true
		}
	}
	return false
}

// linesAtFault returns the lines of the orders that some faults name, or all if they name none, most urgent first.
func (w *Work) linesAtFault(faults []model.Fault) []int {
	named := map[string]bool{}
	for _, f := range faults {
		for _, order := range f.Orders {
			named[model.Key(order)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(w.ByUrgency()), func(line int) bool { return len(named) > 0 && !named[model.Key(w.Lines[line].Name)] })
}
