package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/changes"
	"github.com/rollplan/rollplan/planner/internal/edits"
	"github.com/rollplan/rollplan/solver"
)

// roomIterations bounds the search for room round an edit, so that the same edit gives the same plan.
const roomIterations = 3000

var timedAgain = Problem{Severity: Note, Message: "The times were worked out again for the machines and the order that the planner gave."}

// Retime keeps the lots and machines of an edited plan, and the order of the starts on each, and gives every
// task its earliest time. Done and running tasks stay. Pinned tasks, and the frozen ones of a plan
// that carries on from another, start no sooner than they say. The result has passed [Verify].
// Where that order cannot be kept, tasks that are not Edited make room, and a warning names them.
// Valid times that cannot be worked out again are kept, with a warning. An edited Start that moves
// gets one too. An edit that cannot be kept is returned as an [*InputError] on its row.
func Retime(ctx context.Context, edited *Plan) (*Plan, error) {
	faults := Verify(edited)
	if problems := edits.Impossible(edited, faults); len(problems) > 0 {
		return nil, &InputError{Problems: problems}
	}
	r, err := newRun(edited.Plant, edits.Outset(edited), Options{})
	if err != nil {
		return nil, err
	}
	r.problem.KeepTurns(edited, edited.Previous != "")
	valid, search := len(faults) == 0, solver.Options{Threads: 1}
	if !valid {
		search.Iterations = roomIterations
	}
	solution, err := solver.Retime(ctx, r.problem.Problem, search)
	if err != nil {
		return nil, fmt.Errorf("retime: %w", err)
	}
	plan, err := r.problem.Plan(solution)
	if err != nil && valid {
		return withEditedTimes(edited), nil
	} else if err != nil {
		return nil, err
	}
	succeed(plan, edited)
	// Ovens, bins and waste can make a sequence work at its own times and not at the earliest.
	if refusal := edits.Refusal(edited, plan); valid && (refusal != nil || solution.Repaired) {
		return withEditedTimes(edited), nil
	} else if refusal != nil {
		return nil, &InputError{Problems: []Problem{*refusal}}
	}
	plan.Seed, plan.Changes = edited.Seed, changes.Retimed(edited, plan)
	plan.Notes = distinct(slices.Concat(edits.WithoutWarnings(edited.Notes), []Problem{timedAgain}, edits.MovedTimes(edited, plan)))
	if solution.Repaired {
		plan.Notes = append(plan.Notes, edits.GaveWay(edited, plan)...)
	}
	return accepted(plan), nil
}

func withEditedTimes(edited *Plan) *Plan {
	plan := *edited
	plan.Changes = changes.Retimed(edited, edited)
	plan.Notes = distinct(slices.Concat(edited.Notes, []Problem{{
		Severity: Warning, Message: "The work could not be moved earlier in this order. The times on Schedule break no rule, so they are kept.",
	}}))
	return accepted(&plan)
}

// accepted clears the marks of the edits, which are now the plan.
func accepted(plan *Plan) *Plan {
	plan.Tasks = slices.Clone(plan.Tasks)
	for i := range plan.Tasks {
		plan.Tasks[i].Edited = false
	}
	return plan
}
