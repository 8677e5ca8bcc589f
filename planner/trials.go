package planner

import (
	"cmp"
	"context"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/replay"
	"github.com/rollplan/rollplan/planner/internal/validate"
	"github.com/rollplan/rollplan/planner/internal/whatif"
)

// What [Trials] takes and gives.
type (
	// Proposal is a change that the planner could make to the workbook.
	Proposal = whatif.Proposal
	// Trial is a verified plan for the plant with some proposals carried out.
	Trial = whatif.Trial
	// Verdict is what a trial gains and costs.
	Verdict = whatif.Verdict
)

// Trials asks what if of one plan. Its methods Breakdown, Overtime, OneMore and Weekly make proposals,
// and Judge measures a trial against the unchanged plant, searched as long. No two may run at once.
type Trials struct {
	*whatif.Study
	options Options
}

// NewTrials takes a plan, and the options that it was made with.
func NewTrials(plan *Plan, o Options) *Trials {
	o.TimeLimit = cmp.Or(o.TimeLimit, plan.Plant.Settings.TimeLimit)
	return &Trials{whatif.NewStudy(whatif.Base{Plan: plan, Previous: o.Previous}), o}
}

// Try plans with some proposals carried out, for a fifth of the time limit. The first trial takes
// three times that, since it searches the unchanged plant too. If ctx ends, the error is its error.
func (t *Trials) Try(ctx context.Context, proposals ...*Proposal) (*Trial, error) {
	if err := check(Apply(t.Plan.Plant, proposals...)); err != nil {
		return nil, err
	}
	return t.Study.Try(replanner(ctx, t.options), proposals...)
}

// Apply returns a copy of a plant with some proposals carried out.
func Apply(plant *Plant, proposals ...*Proposal) *Plant { return whatif.Apply(plant, proposals...) }

// Restate returns a plan as one of another reading of its plant, such as the workbook once a trial's rows
// are in it. It is nil if the plan breaks a rule there. Previous is the plan that it carries on from, if any.
func Restate(plan *Plan, typed *Plant, previous *Plan) *Plan {
	again := *plan
	again.Plant, _ = replay.Input(typed, previous, plan.Plant.Settings.PlanStart)
	replay.KeepSold(again.Plant, plan, index.Clock{Start: plan.Plant.Settings.PlanStart})
	again.Plant.Settings = plan.Plant.Settings
	if len(Verify(&again)) > 0 {
		return nil
	}
	return &again
}

func check(plant *Plant) error {
	if problems := Validate(plant); validate.HasErrors(problems) {
		return &InputError{Problems: problems}
	}
	return nil
}

// replanner plans the trials of a question. Their start and objectives are in their plants' settings.
// A search that was stopped is no answer, so it gives the error of ctx.
func replanner(ctx context.Context, o Options) whatif.Replan {
	return func(plant *Plant, from *Plan, share float64) (*Plan, error) {
		trial := o.share(share)
		trial.Start, trial.Objectives, trial.Baseline, trial.Improved, trial.Draft = time.Time{}, nil, false, nil, from
		// Only the default method keeps deadlines and starts from an earlier plan.
		trial.Method, trial.Rule = "auto", nil
		plan, err := Make(ctx, plant, trial)
		return plan, cmp.Or(ctx.Err(), err)
	}
}

// leastIterations keeps a small share of a small search from being none at all.
const leastIterations = 200

// share returns the options for a share of the search. Its limits are never zero, which would mean the default.
func (o Options) share(share float64) Options {
	o.TimeLimit = max(time.Millisecond, time.Duration(float64(o.TimeLimit)*share))
	if o.Iterations > 0 {
		o.Iterations = max(min(o.Iterations, leastIterations), int(float64(o.Iterations)*share))
	}
	return o
}
