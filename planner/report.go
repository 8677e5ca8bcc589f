package planner

import "github.com/rollplan/rollplan/planner/internal/report"

// Report is what [Analyse] returns. The other types are its parts.
type (
	Report        = report.Report
	TaskReport    = report.Task
	MachineReport = report.Machine
	OrderReport   = report.Order
	BinReport     = report.Bin
	Span          = report.Span
	Closure       = report.Closure
	Use           = report.Use
	Holding       = report.Holding
	Amount        = report.Amount
)

// Analyse works out all that people are shown about a plan: how each order fares and why, what
// the machines and bins are doing, and what is made, wasted and bought.
func Analyse(plan *Plan) *Report { return report.Analyse(plan) }
