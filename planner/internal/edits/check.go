package edits

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

// Impossible names the edits that no timing can mend: a machine or a step that no recipe has, or a row that is gone.
func Impossible(plan *model.Plan, faults []model.Fault) (problems []model.Problem) {
	for _, t := range timeline.New(plan).Tasks {
		switch row := t.Row; {
		case t.Fact || t.Allowed:
		case t.Step == nil:
			problems = append(problems, onSchedule(row).Problem(model.Error, "Step", fmt.Sprintf(
				"Task %s is step %g of %s, which Recipes does not list. Restore the row.", row.ID, row.Step, row.Product)))
		default:
			problems = append(problems, onSchedule(row).Problem(model.Error, "Machine", fmt.Sprintf(
				"%q cannot run task %s. Choose %s.", row.Machine, row.ID, say.OneOf(machinesOf(t.Step)))))
		}
	}
	if i := slices.IndexFunc(faults, func(f model.Fault) bool { return f.Rule == verify.UnknownName }); i >= 0 && problems == nil {
		problems = append(problems, model.Problem{Severity: model.Error, Sheet: "Schedule", Message: faults[i].Message + " Restore the row, or change the orders and plan again."})
	}
	return problems
}

func machinesOf(step *timeline.Step) (names []string) {
	for _, r := range step.Recipes {
		for _, m := range r.Machines {
			if !slices.Contains(names, m.Name) {
				names = append(names, m.Name)
			}
		}
	}
	return names
}

// Refusal says why a retimed plan is not what the edited one asks for. It is nil if it is.
func Refusal(plan, retimed *model.Plan) *model.Problem {
	now := map[string]*model.Task{}
	for i, t := range retimed.Tasks {
		now[t.ID] = &retimed.Tasks[i]
	}
	for _, was := range plan.Tasks {
		t := now[was.ID]
		if !was.Edited {
			continue
		}
		if t == nil || model.Key(t.Machine) != model.Key(was.Machine) {
			return new(blame(plan, []string{was.ID}, "No time was found at which its input, its people and its bins allow it there."))
		}
		if other := passedBy(plan, &was, now); other != nil {
			return new(blame(plan, []string{was.ID}, whyOutOfTurn(plan, other)))
		}
	}
	if fault := Unsound(plan, retimed); fault != nil {
		return new(blame(plan, fault.Tasks, fault.Message))
	}
	return nil
}

// Unsound returns the first order that a plan has lost by an edit, or else the first rule that it breaks, or nil.
func Unsound(before, after *model.Plan) *model.Fault {
	for _, u := range after.Unplanned {
		if !slices.ContainsFunc(before.Unplanned, func(was model.Unplanned) bool { return was.Order == u.Order && was.Reason == u.Reason }) {
			return &model.Fault{Tasks: tasksOf(before, u.Order), Message: u.Reason}
		}
	}
	if faults := verify.Plan(after); len(faults) > 0 {
		return &faults[0]
	}
	return nil
}

// passedBy returns the neighbour on its machine with which an edited task has changed places, or nil.
func passedBy(plan *model.Plan, edited *model.Task, now map[string]*model.Task) *model.Task {
	var before, after *model.Task
	for i := range plan.Tasks {
		t := &plan.Tasks[i]
		switch {
		case now[t.ID] == nil || model.Key(t.Machine) != model.Key(edited.Machine) || now[t.ID].Machine != now[edited.ID].Machine:
		case t.Status == model.Done || t.Status == model.Running || t.Start.Before(plan.Plant.Settings.PlanStart):
		case t.Start.Before(edited.Start) && (before == nil || t.Start.After(before.Start)):
			before = t
		case t.Start.After(edited.Start) && (after == nil || t.Start.Before(after.Start)):
			after = t
		}
	}
	switch start := now[edited.ID].Start; {
	case before != nil && now[before.ID].Start.After(start):
		return before
	case after != nil && now[after.ID].Start.Before(start):
		return after
	}
	return nil
}

func whyOutOfTurn(plan *model.Plan, neighbour *model.Task) string {
	for _, pin := range plan.Plant.Pins {
		if model.Key(pin.Task) == model.Key(neighbour.ID) && !pin.Start.IsZero() {
			return fmt.Sprintf("Task %s is pinned to %s.", neighbour.ID, say.Time(pin.Start))
		}
	}
	return "It would have to wait for work that waits for it, or a Max wait, a bin or a changeover does not allow it."
}

func tasksOf(plan *model.Plan, order string) (ids []string) {
	for _, t := range plan.Tasks {
		if model.Key(t.Order) == model.Key(order) {
			ids = append(ids, t.ID)
		}
	}
	return ids
}
