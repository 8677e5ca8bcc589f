package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

// Edited returns all the tasks of a plan, with the machines and in the order that a planner has
// given them, for the demand of that plan's own plant. Its error is a [model.InputError].
func Edited(demand *index.Demand, plan *model.Plan) (*opening.State, error) {
	r := load(demand, plan)
	rolled := plan.Previous != ""
	for _, t := range r.tasks {
		switch status := t.row.Status; {
		case status == model.Done && t.end <= 0:
			t.state = done
		case status == model.Running && t.start <= 0:
			t.state = running
		case status == model.Frozen && rolled && t.begin < 0 && t.start >= 0 && t.mode != nil && !slices.ContainsFunc(t.in, waitsForUnstarted):
			t.state = frozen
		default:
			t.state, t.pinned = released, !rolled
			r.checkEdit(t)
		}
	}
	if len(r.errors) > 0 {
		return nil, &model.InputError{Problems: r.errors}
	}
	r.regroupCasts()
	r.pegStarted()
	r.pegEdited()
	state := r.State()
	state.Rolled, state.Edited, state.Unmade = rolled, true, map[int]string{}
	for i, l := range demand.Lines {
		state.Unmade[i] = "The edited plan does not deliver it. Plan again to have it made."
		for _, u := range plan.Unplanned {
			if model.Key(u.Order) == model.Key(l.Name) && (u.Line == l.Number || u.Line == 0 && model.Key(u.Product) == model.Key(l.Product)) {
				state.Unmade[i] = u.Reason
			}
		}
	}
	return state, nil
}

func waitsForUnstarted(f *flow) bool { return f.from != nil && !f.from.fixed() }

func (r *Roll) checkEdit(t *task) {
	if t.mode != nil {
		return
	}
	p := &r.plant.Products[t.product]
	column, message := "Step", fmt.Sprintf("Task %s is step %g of %s, which Recipes does not list. Restore the row.", t.row.ID, t.row.Step, p.Name)
	if step := p.StepOf(t.row.Step); step != none {
		var allowed []string
		for _, m := range p.Steps[step].Modes {
			if name := r.plant.Typed.Machines[m.Machine].Name; !slices.Contains(allowed, name) {
				allowed = append(allowed, name)
			}
		}
		column, message = "Machine", fmt.Sprintf("%q cannot run task %s. Choose %s.", t.row.Machine, t.row.ID, say.OneOf(allowed))
	}
	r.errors = append(r.errors, t.row.Source.Problem(model.Error, column, message))
}

// regroupCasts forms sequences anew where edited times have left gaps in them.
func (r *Roll) regroupCasts() {
	for _, first := range r.tasks {
		if first.cast == nil || first.cast.lots[0] != first {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(first.cast.lots), (*task).fixed)
		n, openers := len(open), 0
		for _, t := range open {
			if t.after == nil {
				openers++
			}
		}
		fewest := (n-1)/first.oldMode.Row.BackToBack + 1
		for i := 0; i < n && openers > fewest; i++ {
			if open[i].after = nil; i > 0 && i*fewest/n == (i-1)*fewest/n {
				open[i].after = open[i-1]
			}
		}
	}
}

// Retimed returns the changes of a plan that carries on from another, once its edited tasks have
// new times.
func Retimed(edited, plan *model.Plan) []model.Change {
	if edited.Previous == "" {
		return nil
	}
	const cause = "The planner edited the schedule."
	var changes []model.Change
	listed, rows := map[string]model.Change{}, map[string]*model.Task{}
	for _, c := range edited.Changes {
		if c.After == nil {
			changes = append(changes, c)
		} else {
			listed[model.Key(c.After.ID)] = c
		}
	}
	for _, t := range edited.Tasks {
		rows[model.Key(t.ID)] = &t
	}
	for _, t := range plan.Tasks {
		c, known := listed[model.Key(t.ID)]
		if !known {
			c = model.Change{Before: rows[model.Key(t.ID)], Cause: cause}
			c.Kind, c.Frozen = difference(c.Before, &t, false, kept), c.Before.Status == model.Frozen
		} else if difference(c.After, &t, false, kept) != "" && c.Before != nil {
			c.Cause = cause
		}
		if c.After, c.Frozen = &t, c.Frozen || t.Status == model.Frozen; c.Kind != "" {
			changes = append(changes, c)
		}
	}
	sortChanges(changes)
	return changes
}
