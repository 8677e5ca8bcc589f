package edits

import (
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
)

const gaveWay = "The edit does not work with all other tasks in their order. To make room, these changed their turn or machine: "

// GaveWay returns a warning that names the tasks whose turn or machine is not as on the edited
// Schedule, if there are any.
func GaveWay(plan, retimed *model.Plan) []model.Problem {
	const mostNames = 8
	ids := OutOfTurn(plan, retimed)
	if ids == nil {
		return nil
	}
	return []model.Problem{{Severity: model.Warning, Sheet: "Schedule", Message: gaveWay + words.Some(ids, mostNames) + "."}}
}

// OutOfTurn returns the ids of the fewest tasks, not edited, that account for the changes of turn and of machine.
func OutOfTurn(plan, retimed *model.Plan) (ids []string) {
	typed := map[string]*model.Task{}
	for i, t := range plan.Tasks {
		typed[t.ID] = &plan.Tasks[i]
	}
	queues, inTurn := map[string][]*model.Task{}, map[string]bool{}
	for _, t := range retimed.Tasks {
		if was, machine := typed[t.ID], model.Key(t.Machine); was != nil && !was.Edited && model.Key(was.Machine) == machine {
			queues[machine] = append(queues[machine], was)
		}
	}
	for _, queue := range queues {
		for _, t := range longestInOrder(queue) {
			inTurn[t.ID] = true
		}
	}
	for _, t := range retimed.Tasks {
		if was := typed[t.ID]; was != nil && !was.Edited && !inTurn[t.ID] {
			ids = append(ids, t.ID)
		}
	}
	return ids
}

// longestInOrder returns the most tasks of a list that are in the order of their starts, last first.
func longestInOrder(tasks []*model.Task) []*model.Task {
	// ends has, for each length, the run of that length which ends soonest.
	var ends []int
	before := make([]int, len(tasks))
	for i, t := range tasks {
		length, _ := slices.BinarySearchFunc(ends, t, func(end int, t *model.Task) int {
			if tasks[end].Start.After(t.Start) {
				return 1
			}
			return -1
		})
		before[i] = -1
		if length > 0 {
			before[i] = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, i)
		}
		ends[length] = i
	}
	var run []*model.Task
	for i := ends[len(ends)-1]; i >= 0; i = before[i] {
		run = append(run, tasks[i])
	}
	return run
}
