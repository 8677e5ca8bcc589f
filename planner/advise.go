package planner

import "context"

// Advise tries remedies for a plan's late orders by planning again: overtime on the busiest
// machines, one more tool or person on a shift, one more skill for someone, an earlier delivery,
// moving a maintenance stop, and a later date for one order.
// It returns those that do better than as much search with nothing changed, the best first.
// If that search alone does better than the plan, it is the last remedy, and the others include it.
//
// The options are those that the plan was made with. It takes up to 1.4 times the time limit. With an
// error, or if ctx ends, the remedies are those measured until then.
func Advise(ctx context.Context, plan *Plan, o Options) ([]Remedy, error) {
	t := NewTrials(plan, o)
	trials, err := t.Advise(ctx)
	if longer := t.Unchanged(); longer != nil {
		trials = append(trials, longer)
	}
	var advice []Remedy
	for _, trial := range trials {
		verdict := t.Judge(trial)
		if verdict.Helps() {
			advice = append(advice, Remedy{Action: trial.Action(), Effect: verdict.Effect, KPIs: verdict.With, Trial: trial.Plan})
		}
	}
	return advice, err
}

// Advise returns the trials of the remedies of [Advise] that change the plant.
func (t *Trials) Advise(ctx context.Context) ([]*Trial, error) {
	return t.Study.Advise(replanner(ctx, t.options))
}
