package planner

import (
	"context"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/whatif"
)

// secondRunShare is the part of the time limit that is kept for a second run, when a roll gives a line up.
const secondRunShare = 0.15

// keepTimeForSecondRun ends the search sooner if more lines are unplanned than in the plan in force.
func (r *run) keepTimeForSecondRun(unplanned int) {
	previous := r.options.Previous
	if previous != nil && unplanned > len(previous.Unplanned) && r.deadline.Equal(r.end) {
		r.deadline = r.end.Add(-time.Duration(secondRunShare * float64(r.end.Sub(r.began))))
	}
}

// secondRun carries on from a plan at its own start, for as long as that makes more lines. A line that
// was given up while the earlier plan was being mended may fit beside the work as it has settled.
func (r *run) secondRun(ctx context.Context, plant *Plant, plan *Plan) *Plan {
	previous := r.options.Previous
	isNew := func(u Unplanned) bool { return !u.Untried && !leavesOut(previous, u) }
	reported := *plant
	reported.Progress = nil
	for previous != nil && slices.ContainsFunc(plan.Unplanned, isNew) && ctx.Err() == nil {
		o := r.options
		o.Start, o.Previous, o.Baseline, o.Improved = plan.Plant.Settings.PlanStart, plan, false, nil
		if o.Iterations == 0 {
			o.TimeLimit = time.Until(r.end)
			if o.TimeLimit <= 0 {
				break
			}
		}
		_, more, err := makeOnce(ctx, &reported, o)
		if err != nil || !makesMore(more, plan) {
			break
		}
		whatif.Base{Plan: plan, Previous: previous}.Replace(more)
		more.Plant, more.Unplanned = plan.Plant, slices.DeleteFunc(slices.Clone(plan.Unplanned), func(u Unplanned) bool { return !leavesOut(more, u) })
		if len(VerifyRoll(previous, more)) > 0 || len(Verify(more)) > 0 {
			break
		}
		plan = more
	}
	return plan
}

func leavesOut(plan *Plan, line Unplanned) bool {
	return slices.ContainsFunc(plan.Unplanned, func(u Unplanned) bool { return u.Order == line.Order && u.Line == line.Line })
}

// makesMore reports that a plan makes every line that another does, and a further one.
func makesMore(plan, other *Plan) bool {
	lost := func(u Unplanned) bool { return !leavesOut(other, u) }
	return len(plan.Unplanned) < len(other.Unplanned) && !slices.ContainsFunc(plan.Unplanned, lost)
}
