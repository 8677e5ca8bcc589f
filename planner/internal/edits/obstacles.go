package edits

import (
	"cmp"
	"fmt"

	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// BlameConflict puts work that found no room down to an edit. The conflict's own reason is for new
// lots on any machine, so it is worded again for these lots and machines. A task that is Forbidden
// may not follow the given family.
func BlameConflict(plan *model.Plan, c opening.Conflict, family string) model.Problem {
	tl := timeline.New(plan)
	column, reason := "Start", c.Reason
	if t := tl.Task(c.Task); t != nil {
		column, reason = obstacle{Conflict: c, task: t, source: tl.Task(c.From), family: family}.explain()
	}
	return blame(plan, tl, []string{c.Task, c.From}, column, reason)
}

type obstacle struct {
	opening.Conflict
	// source is at the other end of the flow at fault. It is nil for stock, and the task itself
	// for output that no task draws yet.
	task, source *timeline.Task
	family       string
}

func (o obstacle) explain() (column, reason string) {
	id, machine := o.task.Row.ID, o.task.Row.Machine
	switch o.Obstacle {
	case solver.NoRoute:
		return "Machine", fmt.Sprintf("No bin can take %s.", o.flow())
	case solver.BinTooSmall:
		return "Machine", fmt.Sprintf("The bins are too small for %s.", o.flow())
	case solver.NotFed:
		return "Machine", fmt.Sprintf("Feeds on Machines does not allow %s.", o.flow())
	case solver.LoadTooLarge:
		return "Machine", fmt.Sprintf("Task %s is more than the Batch size of %s.", id, machine)
	case solver.RunTooLong:
		return "Machine", fmt.Sprintf("Task %s runs for longer than %s may between two cleanings.", id, machine)
	case solver.BinsTaken:
		return "Start", fmt.Sprintf("No bin would be free for long enough for %s.", o.flow())
	case solver.Forbidden:
		return "Start", fmt.Sprintf("Task %s (%s) would follow %s on %s, which Changeovers never allows.",
			id, o.task.Recipe.Family, cmp.Or(o.family, "no other work"), machine)
	case solver.Expired:
		return "Start", fmt.Sprintf("Task %s could not start on %s before %s is too old.", id, machine, o.input())
	case solver.ShortOfInput:
		return "Start", fmt.Sprintf("Task %s would need a setup on %s, and %s is too little for the waste of that.", id, machine, o.input())
	case solver.NoTime:
		return "Start", fmt.Sprintf("No time was found at which %s and the resources for task %s are open and free for long enough.", machine, id)
	}
	if o.source != nil {
		return "Start", fmt.Sprintf("Task %s could not follow task %s as closely as a Max wait, a Shelf life, a blocking transfer or a held tool demands.", id, o.From)
	}
	return "Start", fmt.Sprintf("Task %s would have to wait for work that waits for it, or leave a gap between lots that run back to back.", id)
}

func (o obstacle) flow() string {
	to := fmt.Sprintf("task %s on %s", o.task.Row.ID, o.task.Row.Machine)
	switch o.source {
	case nil:
		return "the stock for " + to
	case o.task:
		return "the output of " + to
	}
	return fmt.Sprintf("the lot from task %s on %s to %s", o.From, o.source.Row.Machine, to)
}

func (o obstacle) input() string {
	if o.source == nil {
		return "the stock that it draws"
	}
	return fmt.Sprintf("the %s from task %s", o.source.Row.Product, o.From)
}
