package carry

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

// WithFinishedSteps returns the plant with the first steps that an export has left out since the
// earlier plan, reported done: many ERPs list only the operations that are still open.
func WithFinishedSteps(plant *model.Plant, previous *model.Plan) *model.Plant {
	type line struct{ order, product string }
	first := map[line]*model.Recipe{}
	for i := range plant.Recipes {
		row := &plant.Recipes[i]
		key := line{model.Key(row.Order), model.Key(row.Product)}
		if row.Exported && (first[key] == nil || row.Step < first[key].Step) {
			first[key] = row
		}
	}
	if previous == nil || len(first) == 0 {
		return plant
	}
	with := *plant
	with.Recipes, with.Progress = slices.Clip(plant.Recipes), slices.Clip(plant.Progress)
	resolved := index.New(plant)
	for _, row := range previous.Plant.Recipes {
		open := first[line{model.Key(row.Order), model.Key(row.Product)}]
		if open == nil || row.Step >= open.Step || len(resolved.Expand(row.Machines...)) == 0 {
			continue
		}
		// Only its place in the route still counts.
		row.Source, row.Needs, row.SetupNeeds, row.HoldUntil = open.Source, nil, nil, nil
		with.Recipes = append(with.Recipes, row)
		with.Progress = append(with.Progress, model.Progress{
			Order: row.Order, Product: row.Product, Step: new(row.Step), Status: model.ReportedDone, Current: true, Source: open.Source,
		})
	}
	return &with
}

// findVersions tells apart the flows that share a product's name: those of an order's own version,
// of a branch and of a fork.
func (r *Roll) findVersions() {
	for _, t := range r.tasks {
		forks := r.plant.Forks(t.product, t.row.Step)
		var free []*flow
		for _, f := range t.out {
			if f.product != r.plant.Products[t.product].Named {
				continue
			}
			f.product = t.product
			if f.free() {
				free = append(free, f)
				continue
			}
			for _, fork := range forks {
				if f.to != nil && f.to.row.Step == fork.To && r.plant.Products[f.to.product].Whole == r.plant.Products[t.product].Whole {
					f.product = fork.Product
				}
			}
		}
		if len(forks) > 0 {
			t.dealToForks(free, forks)
		}
	}
}

// dealToForks gives each free flow to the way out of the task that lacks most nearly that much.
func (t *task) dealToForks(free []*flow, forks []index.Fork) {
	products := []int{t.product}
	for _, fork := range forks {
		products = append(products, fork.Product)
	}
	for _, f := range free {
		f.product = none
	}
	for _, f := range free {
		least := math.Inf(1)
		best := t.product
		for _, product := range products {
			if room := t.unsentOf(product) - f.quantity; room > -rounding && room < least {
				best, least = product, room
			}
		}
		f.product = best
	}
}

// followRoute deals with a started task whose product's steps have changed. What it has made stays,
// and is free for the steps that now follow it.
func (r *Roll) followRoute(t *task, cause string) {
	for _, f := range slices.Collect(live(t.out)) {
		if f.product != t.product || f.free() || r.finished(f) && !r.plant.Unfinished(t.product) {
			continue
		}
		switch {
		case f.to == nil && f.line != none:
			r.causes[f.line] = cause
			r.unlink(f, f.quantity, cause)
		case f.to == nil:
		case !f.to.started():
			r.drop(f.to, cause)
		default:
			r.noteSkipped(t, f.to)
		}
	}
	for _, fork := range r.plant.Forks(t.product, t.row.Step) {
		if missing := t.unsentOf(fork.Product); missing > rounding && t.line != none {
			r.leave(t, fork.Product, none, missing).cause = cause
		}
	}
}

// noteSkipped warns of a new step between two that have both started.
func (r *Roll) noteSkipped(before, after *task) {
	p := &r.plant.Products[before.product]
	next := p.StepOf(before.row.Step) + 1
	if p.AnyOrder || after.product != before.product || next == 0 || p.StepOf(after.row.Step) <= next || len(p.Steps[next].Modes) == 0 {
		return
	}
	r.notes = append(r.notes, p.Steps[next].Modes[0].Row.Source.Problem(model.Warning, "Step",
		"Step "+say.Number(p.Steps[next].Number)+" of "+p.Name+" is new, but task "+after.row.ID+" of a later step has started, so that lot goes without it. Give it a later number if it is still needed."))
}
