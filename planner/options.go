package planner

import (
	"cmp"
	"time"

	"github.com/rollplan/rollplan/planner/internal/validate"
	"github.com/rollplan/rollplan/solver"
)

// Options say how to plan. A zero value takes the plant's setting, or else the default.
type Options struct {
	// Start is the time before which nothing new starts.
	Start time.Time
	// Method is one of [solver.Methods].
	Method string
	// Objectives are in order of importance.
	Objectives []Objective
	// TimeLimit bounds the search unless Iterations does.
	TimeLimit time.Duration
	// The same Iterations, Seed and Threads give the same plan.
	Iterations int
	Seed       uint64
	Threads    int
	// Rule, if set, dispatches in place of Method.
	Rule   solver.Rule
	Tuning solver.Tuning
	// Previous is the plan to carry on from, and PreviousName what the new plan calls it.
	Previous     *Plan
	PreviousName string
	// NoSearch keeps the work of Previous as it is, where it can, and adds what that leaves short.
	NoSearch bool
	// TrustExports plans from an export that has lost most of what Previous had from it.
	TrustExports bool
	// Draft, if set, is a plan that was made with the same Previous. The search goes on from it, at
	// its start and by the default method. None of it is frozen but what Previous froze.
	Draft *Plan
	// Baseline asks for the KPIs of plain due-date dispatching too.
	Baseline bool
	// Improved, if set, hears the values of each better plan.
	Improved func(objectives []Objective, values []float64)
}

// settle returns the settings as they are used: the options, then the plant's, then the defaults.
func (o Options) settle(s Settings) Settings {
	const quarter = 15 * time.Minute
	if !o.Start.IsZero() {
		s.PlanStart = o.Start
	}
	if s.PlanStart.IsZero() {
		s.PlanStart = now(s.TimeZone).Add(quarter - 1).Truncate(quarter)
	}
	s.PlanStart = s.PlanStart.Round(time.Minute).In(cmp.Or(s.TimeZone, time.UTC))
	s.HorizonDays = cmp.Or(s.HorizonDays, 3)
	s.FrozenHours = cmp.Or(s.FrozenHours, new(24.0))
	s.Method = cmp.Or(o.Method, s.Method, "auto")
	s.TimeLimit = cmp.Or(o.TimeLimit, s.TimeLimit, 10*time.Second)
	wanted := []Objective{solver.LateOrders, solver.WeightedTardiness, solver.Surplus, solver.Margin, solver.SetupTime}
	if len(o.Objectives) > 0 {
		wanted = o.Objectives
	} else if len(s.Objectives) > 0 {
		wanted = s.Objectives
	}
	s.Objectives = nil
	for _, objective := range wanted {
		s.Objectives = append(s.Objectives, validate.Objective(objective))
	}
	return s
}

// now is the time in the plant's zone. A plant with no zone goes by this computer's wall clock.
func now(zone *time.Location) time.Time {
	t := time.Now()
	if zone != nil {
		return t.In(zone)
	}
	_, offset := t.Zone()
	return t.Add(time.Duration(offset) * time.Second).UTC()
}
