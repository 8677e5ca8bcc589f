package planner

import "github.com/rollplan/rollplan/planner/internal/report"

// A report on a plan, and its parts.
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
