// Package audit lets tests see the faults from which planning recovers.
package audit

import "github.com/rollplan/rollplan/planner/model"

// Refused is nil, or hears of each plan of the solver's that the verifier refuses, even where
// planning again gives a valid one. Set it before any planning starts. Any goroutine may call it.
var Refused func(plan *model.Plan, faults []model.Fault)
