package soak

import (
	"context"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
)

// refute looks for a valid plan that makes a line which was given up. It tries one line of each
// plan, and only when that is first given up.
func (p *Player) refute(ctx context.Context, d randomplant.Dice, plant *planner.Plant, previous, plan *planner.Plan) *Failure {
	lines := slices.DeleteFunc(slices.Clone(plan.Unplanned), func(u planner.Unplanned) bool {
		return u.Untried || previous != nil && lists(previous, u)
	})
	if len(lines) == 0 {
		return nil
	}
	u := lines[d(len(lines))]
	falsely := func(how string, witness *planner.Plan) *Failure {
		return &Failure{Kind: "given up: " + how, Message: fmt.Sprintf("Order %s is planned %s, yet: %s", u.Order, how, u.Reason), Plan: witness}
	}
	if previous != nil {
		again := clone(plant)
		again.Progress, again.Pins = nil, nil
		witness, _ := p.make(ctx, "auto", again, plan)
		// A line for which the time was up does not claim that it cannot be made.
		made := func(u planner.Unplanned) bool { return !u.Untried && !lists(witness, u) }
		if improves(witness, plan) && slices.ContainsFunc(plan.Unplanned, made) {
			u = plan.Unplanned[slices.IndexFunc(plan.Unplanned, made)]
			return falsely("by a second run", witness)
		}
		return nil
	}
	witness, _ := p.make(ctx, "edd", randomplant.Narrowed(d, *plant), nil)
	if improves(witness, plan) && !lists(witness, u) {
		witness.Plant = plan.Plant
		if len(planner.Verify(witness)) == 0 {
			return falsely("with fewer choices", witness)
		}
	}
	return nil
}

func lists(plan *planner.Plan, line planner.Unplanned) bool {
	return slices.ContainsFunc(plan.Unplanned, func(u planner.Unplanned) bool { return u.Order == line.Order && u.Line == line.Line })
}

// improves reports whether a plan, which may be nil, makes all that another does and more.
func improves(witness, plan *planner.Plan) bool {
	return witness != nil && len(witness.Unplanned) < len(plan.Unplanned) &&
		!slices.ContainsFunc(witness.Unplanned, func(u planner.Unplanned) bool { return !lists(plan, u) })
}
