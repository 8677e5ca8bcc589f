// Package whatif answers questions about a plan by planning again with one thing changed.
package whatif

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
)

// Replan plans a changed plant, starting from a draft or, with nil, as plan would, for the
// given share of the time that the whole question may take.
type Replan func(plant *model.Plant, from *model.Plan, share float64) (*model.Plan, error)

// Base is the plan that changes are measured against.
type Base struct {
	Plan *model.Plan
	// Previous is the plan that it carries on from, if any. Only that plan's frozen work binds:
	// a draft freezes nothing until it is issued.
	Previous *model.Plan
}

func (b Base) start() time.Time { return b.Plan.Plant.Settings.PlanStart }

// at turns minutes from Plan start into a time.
func (b Base) at(minute int) time.Time { return b.start().Add(time.Duration(minute) * time.Minute) }

// plant returns a copy of the base's plant whose sheets may be changed.
func (b Base) plant() *model.Plant { return Apply(b.Plan.Plant) }

// frozen returns the ids of the tasks that no trial may move.
func (b Base) frozen() map[string]bool {
	ids := map[string]bool{}
	if b.Previous != nil {
		for _, t := range b.Previous.Tasks {
			if t.Status == model.Frozen {
				ids[t.ID] = true
			}
		}
	}
	return ids
}

// Unfrozen returns a copy of the base plan to search on from, in which only the work that its
// previous plan froze is frozen.
func (b Base) Unfrozen() *model.Plan {
	plan, frozen := b.Plan, b.frozen()
	again, plant, hours := *plan, *plan.Plant, 0.0
	again.Plant, again.Tasks = &plant, slices.Clone(plan.Tasks)
	for i := range again.Tasks {
		switch t := &again.Tasks[i]; {
		case t.Status == model.Done || t.Status == model.Running:
		case frozen[t.ID]:
			t.Status = model.Frozen
			hours = max(hours, t.Start.Add(time.Minute).Sub(plant.Settings.PlanStart).Hours())
		default:
			t.Status = model.Provisional
		}
	}
	plant.Settings.FrozenHours = &hours
	return &again
}

// keepsFrozen reports whether a trial leaves in place the frozen work that the base does. What an upset has
// displaced has no place of its own until a plan is issued.
func (b Base) keepsFrozen(trial *model.Plan) bool {
	moved := b.displaced(b.Plan)
	for id := range b.displaced(trial) {
		if !moved[id] {
			return false
		}
	}
	return true
}

// displaced returns the ids of the frozen tasks that a plan does not have where the floor was told.
func (b Base) displaced(plan *model.Plan) map[string]bool {
	ids := b.frozen()
	if len(ids) == 0 {
		return ids
	}
	told := make(map[string]model.Task, len(ids))
	for _, t := range b.Previous.Tasks {
		told[t.ID] = t
	}
	for _, t := range plan.Tasks {
		if was := told[t.ID]; was.Machine == t.Machine && was.Start.Equal(t.Start) && was.End.Equal(t.End) {
			delete(ids, t.ID)
		}
	}
	return ids
}
