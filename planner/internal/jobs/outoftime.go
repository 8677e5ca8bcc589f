package jobs

import (
	"cmp"
	"fmt"
)

// fewTasks are built and placed in no time to speak of.
const fewTasks = 300

const timeUp = "The time was up before a way to make it was found. A longer Time limit may find one. The last try failed thus: "

// breaksOff reports that the time is up for a draft. A line of few tasks is always finished, and so
// are the lots that its quantity calls for, however many: the shortest run has to give a plan.
func (c *cutter) breaksOff() bool {
	line := c.job.line
	if !c.dispensable || line == none || c.tried[line].reason != "" {
		return false
	}
	return c.sizes[line]+len(c.draft.tasks) > fewTasks && c.OutOfTime != nil && c.OutOfTime()
}

func brokenOff() *failure {
	return &failure{reason: fmt.Sprintf("Its lots take more than %d tasks.", fewTasks), outOfTime: true, short: none}
}

// giveUpBrokenOff gives up a line whose draft was broken off.
func (a *attempts) giveUpBrokenOff(failed *failure) {
	a.reason, a.untried = timeUp+cmp.Or(a.last, failed.reason), true
}

// mostlyAllowance reports that more is set aside for waste than is needed. Each lot that makes it has
// an allowance of its own, so the lots multiply from step to step.
func mostlyAllowance(needs []need) bool {
	excess := 0.0
	for _, n := range needs {
		excess += n.Extra - n.Quantity
	}
	return excess > 0
}
