package planner

import (
	"fmt"
	"strings"

	"github.com/rollplan/rollplan/internal/audit"
	"github.com/rollplan/rollplan/planner/internal/jobs"
)

// recover prepares to plan again after a fault of this program, giving up as little as may help: the
// carried lots at fault, then the way that their lines are cut, then all work that has not started,
// and last the lines themselves. The work and the plan are nil if the fault came before them.
func (r *run) recover(work *jobs.Work, plan *Plan, faults []Fault) error {
	if audit.Refused != nil {
		if plan == nil {
			plan = &Plan{Plant: r.maker.Plant.Given}
		}
		audit.Refused(plan, faults)
	}
	if work != nil {
		// The search may have built the lots with a copy of the maker, which the next build would not ask.
		r.maker = work.Maker
	}
	switch {
	case r.roll.Reject(faults):
	case work != nil && work.Simplify(faults):
	case r.roll.RejectAll("The earlier plan could not be carried on as it was. " + faults[0].Message):
	case work != nil && work.GiveUpAtFault(faults):
	default:
		return rejected(faults)
	}
	return nil
}

// fault words an error that no input should cause.
func fault(rule string, err error) []Fault {
	return []Fault{{Rule: rule, Message: fmt.Sprintf("Planning failed: %v.", err)}}
}

// rejected reports a plan that breaks the rules, which is a fault of this program.
func rejected(faults []Fault) error {
	const shown = 5
	var lines []string
	for _, f := range faults[:min(shown, len(faults))] {
		lines = append(lines, f.Message)
	}
	return fmt.Errorf("internal error: the plan breaks %d rules, so it is not used; please report this with the workbook:\n%s",
		len(faults), strings.Join(lines, "\n"))
}
