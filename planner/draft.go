package planner

import (
	"context"

	"github.com/rollplan/rollplan/planner/internal/whatif"
)

// searchOn is [Make] from o.Draft.
func searchOn(ctx context.Context, plant *Plant, o Options) (*Plan, error) {
	base := whatif.Base{Plan: o.Draft, Previous: o.Previous}
	o.Start, o.Previous, o.Draft, o.Baseline = base.Plan.Plant.Settings.PlanStart, base.Unfrozen(), nil, false
	// Only the default method starts from an earlier plan.
	o.Method, o.Rule = "auto", nil
	plan, err := Make(ctx, plant, o)
	if err != nil {
		return nil, err
	}
	base.Replace(plan)
	if faults := Verify(plan); len(faults) > 0 {
		return nil, rejected(faults)
	}
	return plan, nil
}
