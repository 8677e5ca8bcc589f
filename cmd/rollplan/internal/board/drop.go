package board

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// drop puts the tasks of a bar at another place.
func (b *Board) drop(_ context.Context, r request) error {
	v := b.current()
	dragged, err := v.movable(r.Tasks)
	if err != nil {
		return err
	}
	draft, inForce := *v.plan, v.input.Options.Previous
	draft.Plant = v.lockedPlant()
	// The tab names no machine for a drop in the same row, which may be that of a machine in line.
	landing, err := planner.Land(&draft, planner.Drop{
		Tasks: r.Tasks, Machine: cmp.Or(r.Machine, draft.Tasks[dragged[0]].Machine), Previous: inForce,
		Start: draft.Plant.Settings.PlanStart.Add(time.Duration(max(0, r.Minute)) * time.Minute),
	})
	if pinned, ok := errors.AsType[*planner.PinnedError](err); ok && v.chosen[pinned.Task.ID] {
		t := &pinned.Task
		return fmt.Errorf("%s would have to move, but it is locked on %s at %s. Unlock it first", nameOf(t), t.Machine, words.ShortTime(t.Start))
	} else if err != nil {
		return err
	}
	plan := landing.Plan
	plan.Plant.Pins = v.plan.Plant.Pins
	if inForce != nil {
		// A task that is back where the floor knows it is no change.
		plan.Changes = v.plan.Changes
		plan.Changes, _ = issued.Differences(inForce, plan)
	}
	next := v.with(plan)
	for _, id := range r.Tasks {
		next.chosen[id] = landing.Delayed
	}
	b.push(next)
	b.message = message{Lines: slices.Concat([]string{placed(landing, r.Tasks[0])}, effects(v.outcome, next.outcome), othersMoved(v.plan, landing, r.Tasks))}
	return nil
}

func nameOf(t *planner.Task) string { return fmt.Sprintf("%s (%s)", shopfloor.OrderName(t), t.Product) }

func placed(l *planner.Landing, id string) string {
	t := &l.Tasks[slices.IndexFunc(l.Tasks, func(t planner.Task) bool { return t.ID == id })]
	text := fmt.Sprintf("%s now starts on %s at %s.", nameOf(t), t.Machine, words.ShortTime(t.Start))
	if l.Delayed {
		text += " It is locked there, since it could start sooner."
	}
	return text
}

// othersMoved says what a drop has done to the tasks that were not dragged.
func othersMoved(before *planner.Plan, l *planner.Landing, dragged []string) (lines []string) {
	starts, moved := make(map[string]time.Time, len(before.Tasks)), 0
	for _, t := range before.Tasks {
		starts[t.ID] = t.Start
	}
	for _, t := range l.Tasks {
		if !t.Start.Equal(starts[t.ID]) && !slices.Contains(dragged, t.ID) {
			moved++
		}
	}
	if moved > 0 {
		lines = append(lines, fmt.Sprintf("It has moved %s.", words.Count(moved, "other task")))
	}
	if len(l.GaveWay) > 0 {
		lines = append(lines, fmt.Sprintf("To make room, these changed their turn or machine: %s.", words.Some(l.GaveWay, mostNames)))
	}
	return lines
}
