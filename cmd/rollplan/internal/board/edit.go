package board

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner"
)

// with returns the version that follows by an edit.
func (v *version) with(plan *planner.Plan) *version {
	next := &version{plan: plan, input: v.input, chosen: map[string]bool{}, loading: v.loading, edited: true}
	maps.Copy(next.chosen, v.chosen)
	return next
}

// hasChoices reports that planning again would undo work by the planner.
func (v *version) hasChoices() bool { return v.edited || len(v.chosen) > 0 }

// lockedPlant returns a copy of the plant in which each locked task is pinned where it is.
func (v *version) lockedPlant() *planner.Plant {
	plant := *v.plan.Plant
	plant.Pins = slices.Clone(plant.Pins)
	for _, t := range v.plan.Tasks {
		if v.chosen[t.ID] {
			plant.Pins = append(plant.Pins, planner.Pin{Task: t.ID, Machine: t.Machine, Start: t.Start})
		}
	}
	return &plant
}

// movable returns the indices of the tasks of one bar, unless they are no longer a matter of choice.
func (v *version) movable(ids []string) ([]int, error) {
	var indices []int
	for _, id := range ids {
		i := slices.IndexFunc(v.plan.Tasks, func(t planner.Task) bool { return t.ID == id })
		if i < 0 {
			return nil, fmt.Errorf("the plan has no task %q", id)
		}
		if started(v.plan.Tasks[i]) {
			return nil, fmt.Errorf("task %s is %s. Report what has happened to it on Progress", id, v.plan.Tasks[i].Status)
		}
		indices = append(indices, i)
	}
	if indices == nil {
		return nil, errors.New("no task is chosen")
	}
	return indices, nil
}

func started(t planner.Task) bool { return t.Status == planner.Done || t.Status == planner.Running }

// lock turns the lock of a bar's tasks on or off.
func (b *Board) lock(_ context.Context, r request) error {
	v := b.current()
	if _, err := v.movable(r.Tasks); err != nil {
		return err
	}
	next := v.with(v.plan)
	next.saved, next.edited, next.inForce = v.saved, v.edited, v.inForce
	b.message = message{Lines: []string{"Locked. Search longer rearranges the rest around it."}}
	for _, id := range r.Tasks {
		next.chosen[id] = true
		if v.chosen[r.Tasks[0]] {
			delete(next.chosen, id)
			b.message.Lines = []string{"Unlocked."}
		}
	}
	b.push(next)
	return nil
}

func (b *Board) undo(_ context.Context, _ request) error { return b.travel(-1, "Undone.") }

func (b *Board) redo(_ context.Context, _ request) error { return b.travel(1, "Done again.") }

func (b *Board) travel(by int, said string) error {
	if b.at+by < 0 || b.at+by >= len(b.versions) {
		return errors.New("there is no such step")
	}
	before := b.current()
	b.goTo(b.at + by)
	b.message = message{Lines: append([]string{said}, effects(before.outcome, b.current().outcome)...)}
	return nil
}

func (b *Board) save(_ context.Context, _ request) error {
	said, err := b.current().input.Save(b.current().plan)
	if err != nil {
		return err
	}
	b.current().saved, b.message = true, message{Lines: said}
	return nil
}

// issue puts the plan in force. The board goes on showing it, with its first hours frozen.
func (b *Board) issue(ctx context.Context, _ request) error {
	if b.current().loading != b.loading {
		return errors.New("not issued: the workbook has been saved since this plan was made, and the plan does not show what changed")
	}
	said, inForce, err := b.current().input.Issue(ctx, b.current().plan)
	told := message{Lines: said}
	if err != nil {
		told = message{Bad: true, Lines: append(said, failure(err).Lines...)}
	}
	b.message = told
	if inForce {
		v := b.current()
		v.inForce, v.saved = true, true
		b.versions, b.at, b.confirmed = []*version{v}, 0, nil
		b.reload(planIssued, told)
	}
	return nil
}
