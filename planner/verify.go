package planner

import (
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

// Verify returns every rule that a plan breaks, in order of time. A plan with no fault can be
// carried out as it stands, and accounts for every order; it may still be late.
// It takes any plan, however it was edited, and shares no code with what made it.
func Verify(plan *Plan) []Fault { return verify.Plan(plan) }

// Measure returns the figures of a plan, from its tasks and flows alone. An order counts as
// unplanned, and then not as late, if any of its lines is not delivered in full.
func Measure(plan *Plan) KPIs { return report.Measure(plan) }

// VerifyRoll is [Verify] for a plan that carries on from previous. It also checks that frozen work
// has kept its place or has a cause, that work which counts as done can have happened, and that no
// material has appeared or vanished in between.
func VerifyRoll(previous, plan *Plan) []Fault { return verify.Roll(previous, plan) }
