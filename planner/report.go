package planner

import "github.com/rollplan/rollplan/planner/internal/report"

// What [Analyse] returns, and its parts.
type (
	// Report is all that the people's sheets show.
	Report = report.Report
	// TaskReport is a row of Schedule with all that follows from it.
	TaskReport = report.Task
	// MachineReport is a machine's work and its idle time.
	MachineReport = report.Machine
	// OrderReport is how one line of an order fares.
	OrderReport = report.Order
	// Chance is how an order line fares when run and setup times vary.
	Chance = report.Chance
	// Offset is a machine that is always slower or faster than its recipes.
	Offset = report.Offset
	// BinReport is what a bin holds over time.
	BinReport = report.Bin
	// MaterialReport is the balance of a bought-in product of which there is only so much.
	MaterialReport = report.Material
	// StockReport is the balance of a product that is kept in stock.
	StockReport = report.Stock
	// StockDay is what a day does to a product's stock.
	StockDay = report.StockDay
	// Workload is the work of a machine, a stage, a skill or a person, week by week.
	Workload = report.Workload
	// Span is the time from From up to, but not including, To.
	Span = report.Span
	// Closure is a time when a machine cannot work.
	Closure = report.Closure
	// Use divides a machine's time.
	Use = report.Use
	// Holding is an unbroken time in which a bin is taken by one material.
	Holding = report.Holding
	// Amount is a quantity of a product, in all and day by day.
	Amount = report.Amount
)

// The stages of an order line that has no work left.
const (
	StageReady   = report.Ready
	StageShipped = report.Shipped
)

// Analyse works out all that people are shown about a plan: how each order fares and why, what
// the machines and bins are doing, and what is made, wasted and bought.
func Analyse(plan *Plan) *Report { return report.Analyse(plan) }

// Outline is [Analyse] without the chances on time and the machines' offsets, and several times quicker.
func Outline(plan *Plan) *Report { return report.Outline(plan) }

// Explain returns the lines of one order. The Why of each says what it waits for, late or not.
func Explain(plan *Plan, order string) []OrderReport { return report.Explain(plan, order) }
