package planner

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/changes"
	"github.com/rollplan/rollplan/planner/internal/edits"
	"github.com/rollplan/rollplan/solver"
)

// Drop puts a task, or the tasks of one load, at another place in a plan.
type Drop struct {
	// Tasks are ids.
	Tasks   []string
	Machine string
	// Start is where they are put. On the first half of another task that is before it, and on its second half after it.
	Start time.Time
	// Previous is the plan in force, if there is one. What it has frozen moves only to make room.
	Previous *Plan
}

// Landing is a plan with a drop in it.
type Landing struct {
	*Plan
	// Delayed reports that the tasks were put later, and past no other: nothing but the drop keeps them from starting sooner.
	Delayed bool
	// GaveWay has the ids of the other tasks that have changed their turn or their machine.
	GaveWay []string
}

// PinnedError refuses a drop that would move a task from the start to which it is pinned.
type PinnedError struct {
	Task Task
	Pin  Pin
}

func (e *PinnedError) Error() string {
	row := "Pins"
	if e.Pin.Source.Row > 0 {
		row = fmt.Sprintf("row %d of Pins", e.Pin.Source.Row)
	}
	return fmt.Sprintf("task %s (%s) would have to move, but %s holds it on %s at %s. Change or delete that pin first",
		e.Task.ID, e.Task.Product, row, e.Task.Machine, words.ShortTime(e.Task.Start))
}

// PinnedTasks returns the pin that holds each task of a plan, by id. Its Start is zero if it holds only the machine.
func PinnedTasks(plan *Plan) map[string]Pin { return edits.Pins(plan) }

// Land returns a sound plan with a drop in it, or an error that names the obstacle. The tasks run between those
// that they were put between, and begin before the place where they were put, or the task that had it, is over.
// Other work moves as little as may be: it makes room, closes up behind them, and starts sooner only if an order gains by that.
func Land(draft *Plan, d Drop) (*Landing, error) {
	if len(d.Tasks) == 0 {
		return nil, errors.New("no task is chosen")
	}
	if err := refusePinned(draft, d.Tasks...); err != nil {
		return nil, err
	}
	r, err := newRun(draft.Plant, edits.Outset(draft), Options{})
	if err != nil {
		return nil, err
	}
	drop, err := r.problem.Drop(draft, d.Previous, d.Tasks, d.Machine, d.Start)
	if err != nil {
		return nil, err
	}
	landing, err := solver.Land(r.problem.Problem, drop)
	if err != nil {
		return nil, err
	}
	place := edits.Place{
		Tasks: d.Tasks, Machine: d.Machine, Before: r.problem.TaskID(landing.Before), After: r.problem.TaskID(landing.After),
		From: r.settings.PlanStart.Add(time.Duration(landing.From) * time.Minute),
	}
	if landing.Miss != solver.Landed {
		return nil, r.refuseDrop(draft, place, landing)
	}
	plan, err := r.problem.Plan(landing.Solution)
	if err != nil {
		return nil, err
	}
	succeed(plan, draft)
	if refusal := edits.Unsound(draft, plan); refusal != nil {
		return nil, errors.New("no plan was found that has it there. " + refusal.Message)
	}
	plan.Seed, plan.Changes = draft.Seed, changes.Retimed(draft, plan)
	plan.Notes = distinct(append(slices.Clone(draft.Notes), timedAgain))
	return &Landing{plan, landing.Delayed, edits.OutOfTurn(place.Typed(draft), plan)}, nil
}

// refusePinned returns a [*PinnedError] if one of some tasks is pinned to its start.
func refusePinned(plan *Plan, ids ...string) error {
	pins := edits.Pins(plan)
	for _, t := range plan.Tasks {
		if pin := pins[t.ID]; !pin.Start.IsZero() && slices.Contains(ids, t.ID) {
			return &PinnedError{t, pin}
		}
	}
	return nil
}

func (r *run) refuseDrop(draft *Plan, place edits.Place, landing solver.Landing) error {
	const opening = "it cannot go there. "
	if pinned := r.problem.TaskID(landing.Pinned); landing.Miss == solver.MovesPinned {
		return cmp.Or(refusePinned(draft, pinned), fmt.Errorf(opening+"Task %s would miss its pin", pinned))
	}
	if reason := place.Forbidden(draft, landing.Miss == solver.Stuck); reason != "" {
		return errors.New(opening + reason)
	}
	if landing.Miss == solver.Stuck {
		return errors.New(opening + r.problem.WhyStuck(landing))
	}
	nearest, err := r.problem.Nearest(landing)
	if err != nil {
		return err
	}
	succeed(nearest, draft)
	return errors.New(opening + place.WhyMissed(nearest))
}
