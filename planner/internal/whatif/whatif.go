// Package whatif answers questions about a plan by planning again with one thing changed.
package whatif

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/model"
)

// Replan plans a changed plant, starting from an earlier plan or from none, for the given
// share of the time that the whole question may take.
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
func (b Base) plant() *model.Plant {
	p := *b.Plan.Plant
	p.Orders, p.Machines, p.Shifts = slices.Clone(p.Orders), slices.Clone(p.Machines), slices.Clone(p.Shifts)
	p.Resources, p.Downtime = slices.Clone(p.Resources), slices.Clone(p.Downtime)
	return &p
}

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

// loose returns a copy of a plan to start a search from, with only the truly frozen work frozen.
func (b Base) loose(plan *model.Plan) *model.Plan {
	frozen := b.frozen()
	return refreeze(plan, func(t model.Task) bool { return frozen[t.ID] })
}

// rigid returns a copy of a plan in which everything is frozen.
func rigid(plan *model.Plan) *model.Plan {
	return refreeze(plan, func(model.Task) bool { return true })
}

func refreeze(plan *model.Plan, frozen func(model.Task) bool) *model.Plan {
	again, plant, hours := *plan, *plan.Plant, 0.0
	again.Plant, again.Tasks = &plant, slices.Clone(plan.Tasks)
	for i := range again.Tasks {
		switch t := &again.Tasks[i]; {
		case t.Status == model.Done || t.Status == model.Running:
		case frozen(*t):
			t.Status = model.Frozen
			hours = max(hours, t.Start.Add(time.Minute).Sub(plant.Settings.PlanStart).Hours())
		default:
			t.Status = model.Provisional
		}
	}
	plant.Settings.FrozenHours = &hours
	return &again
}

// keepsFrozen reports whether a trial leaves the frozen work where the base has it.
func (b Base) keepsFrozen(trial *model.Plan) bool {
	frozen, tasks := b.frozen(), make(map[string]model.Task, len(trial.Tasks))
	for _, t := range trial.Tasks {
		tasks[t.ID] = t
	}
	return !slices.ContainsFunc(b.Plan.Tasks, func(t model.Task) bool {
		now := tasks[t.ID]
		return frozen[t.ID] && t.Status == model.Frozen && (now.Machine != t.Machine || !now.Start.Equal(t.Start) || !now.End.Equal(t.End))
	})
}
