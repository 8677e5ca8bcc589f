package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/carry"
	"github.com/rollplan/rollplan/planner/internal/edits"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/validate"
	"github.com/rollplan/rollplan/solver"
)

// Retime keeps the machines of an edited plan, and the order of the starts on each, and gives every
// task its earliest time. Done and running tasks stay. Pinned tasks, and the frozen ones of a plan
// that carries on from another, start no sooner than they say. The result has passed [Verify].
// Where that order cannot be kept, tasks that are not Edited make room, and a warning names them.
// Valid times that cannot be worked out again are kept, with a warning. An edited Start that moves
// gets one too. An edit that cannot be kept is returned as an [*InputError] on its row.
func Retime(ctx context.Context, edited *Plan) (*Plan, error) {
	plant := *edited.Plant
	plant.Settings = Options{}.settle(plant.Settings)
	resolved := index.New(&plant)
	if problems := validate.Plant(resolved, plant.Settings.PlanStart); validate.HasErrors(problems) {
		return nil, &InputError{Problems: problems}
	}
	maker := jobs.NewMaker(index.NewDemand(resolved, index.Clock{Start: plant.Settings.PlanStart}))
	state, err := carry.Edited(maker.Demand, edited)
	if err != nil {
		return nil, err
	}
	for {
		work, err := maker.Build(state, jobs.Choices{})
		if err != nil {
			return nil, err
		}
		solution, err := solver.Retime(ctx, work.Problem)
		if err != nil {
			return nil, fmt.Errorf("retime: %w", err)
		}
		if len(solution.Unplaced) == 0 {
			return retimed(edited, work.Plan(solution), solution.Repaired)
		}
		if conflicts := work.Conflicts(solution.Unplaced); len(conflicts) > 0 {
			family := ""
			if u := solution.Unplaced[0]; u.Obstacle == solver.Forbidden && u.Family != solver.None {
				family = resolved.FamilyNames.List[u.Family]
			}
			return asEdited(edited, edits.BlameConflict(edited, conflicts[0].Conflict, family))
		}
	}
}

// asEdited falls back on the edited times, unless they break a rule. Ovens, bins and waste can make
// a sequence work at its own times and not at the earliest.
func asEdited(edited *Plan, refusal Problem) (*Plan, error) {
	if len(Verify(edited)) > 0 {
		return nil, &InputError{Problems: []Problem{refusal}}
	}
	return withEditedTimes(edited), nil
}

func withEditedTimes(edited *Plan) *Plan {
	plan := *edited
	plan.Changes = carry.Retimed(edited, edited)
	plan.Notes = distinct(slices.Concat(edited.Notes, []Problem{{
		Severity: Warning, Message: "The work could not be moved earlier in this order. The times on Schedule break no rule, so they are kept.",
	}}))
	return accepted(&plan)
}

func retimed(edited, plan *Plan, rearranged bool) (*Plan, error) {
	if rearranged && len(Verify(edited)) == 0 {
		return withEditedTimes(edited), nil
	}
	plan.Previous, plan.Seed, plan.Baseline, plan.Origin = edited.Previous, edited.Seed, edited.Baseline, edited.Origin
	plan.Changes, plan.History = carry.Retimed(edited, plan), edited.History
	plan.Notes = distinct(slices.Concat(edits.WithoutWarnings(edited.Notes), []Problem{{
		Severity: Note, Message: "The times were worked out again for the machines and the order that the planner gave.",
	}}))
	for i, u := range plan.Unplanned {
		known := func(was Unplanned) bool { return was.Reason == u.Reason && !was.Untried }
		plan.Unplanned[i].Untried = !slices.ContainsFunc(edited.Unplanned, known)
	}
	if faults := Verify(plan); len(faults) > 0 {
		return asEdited(edited, edits.Blame(edited, faults[0].Tasks, faults[0].Message))
	}
	plan.Notes = append(plan.Notes, edits.MovedTimes(edited, plan)...)
	if rearranged {
		plan.Notes = append(plan.Notes, edits.GaveWay(edited, plan)...)
	}
	return accepted(plan), nil
}

// accepted clears the marks of the edits, which are now the plan.
func accepted(plan *Plan) *Plan {
	plan.Tasks = slices.Clone(plan.Tasks)
	for i := range plan.Tasks {
		plan.Tasks[i].Edited = false
	}
	return plan
}
