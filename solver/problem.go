// Package solver plans lots, machines and times in whole minutes and indices. It knows no names, dates or files.
//
// [Solve] takes a [Problem] and returns a [Solution]. Their fields are documented in package
// solver/internal/model: see `go doc ./solver/internal/model Problem`.
package solver

import "github.com/rollplan/rollplan/solver/internal/model"

// The plant.
type (
	// Problem is a plant, what is on hand and what is wanted.
	Problem = model.Problem
	// Machine does one task, or one load, at a time.
	Machine = model.Machine
	// Changeover is a change from one setup family to another.
	Changeover = model.Changeover
	// Span is the minutes from From up to, but not including, To.
	Span = model.Span
	// Wear is how much a machine runs between two cleanings.
	Wear = model.Wear
	// Resource is a pool of like tools or people.
	Resource = model.Resource
	// Bin holds one material at a time between machines.
	Bin = model.Bin
	// Route takes a lot on through further bins.
	Route = model.Route
	// Step is the ways in which a task can run.
	Step = model.Step
	// Mode is a step on one machine, with one choice of resources.
	Mode = model.Mode
	// Product is something that is made or bought.
	Product = model.Product
	// Input is what a step of a product draws.
	Input = model.Input
	// CoProduct is a further output of a mode.
	CoProduct = model.CoProduct
	// Room is what a store can have taken in by a time.
	Room = model.Room
	// Grain says how finely a product can be divided.
	Grain = model.Grain
)

// What is on hand, what is wanted, and the work to set out from.
type (
	// Stock is a lot that is on hand, in the making or on order.
	Stock = model.Stock
	// Order is what the objectives count.
	Order = model.Order
	// Line is a demand for one product.
	Line = model.Line
	// LineKind says what becomes of a line's goods.
	LineKind = model.LineKind
	// Pin fixes the machine or the start of some work.
	Pin = model.Pin
	// Task is one step for one lot.
	Task = model.Task
	// Link is material on its way.
	Link = model.Link
	// Objective is a measure of a plan; less is better.
	Objective = model.Objective
)

// The answer.
type (
	// Solution is a valid plan for all lines but the unplanned.
	Solution = model.Solution
	// Placement is where and when a task runs.
	Placement = model.Placement
	// Unplanned is a line that cannot be made.
	Unplanned = model.Unplanned
	// Obstacle is why some work fits nowhere.
	Obstacle = model.Obstacle
)

const (
	// None stands for a missing index, and for no limit on a wait.
	None = model.None
	// Away is where a mounted tool is that has been taken off its machine.
	Away = model.Away
	// Forever is later than any time in a plan.
	Forever = model.Forever
	// Never is the time of a changeover that is not allowed.
	Never = model.Never
)

// How input reaches a step.
const (
	Batch      = model.Batch
	Continuous = model.Continuous
	Blocking   = model.Blocking
)

// How finely a product can be divided.
const (
	Pieces     = model.Pieces
	Unlabelled = model.Unlabelled
	Measured   = model.Measured
)

// What becomes of a line's goods.
const (
	Shipped     = model.Shipped
	Forecast    = model.Forecast
	Floor       = model.Floor
	WorkOrder   = model.WorkOrder
	StockTarget = model.StockTarget
)

// How firmly a task holds its place in the plan in force.
const (
	New    = model.New
	Kept   = model.Kept
	Frozen = model.Frozen
	Fixed  = model.Fixed
)

// The objectives.
const (
	LateOrders          = model.LateOrders
	MaxLateness         = model.MaxLateness
	MaxWeightedLateness = model.MaxWeightedLateness
	WeightedTardiness   = model.WeightedTardiness
	WeightedFlowTime    = model.WeightedFlowTime
	Makespan            = model.Makespan
	SetupTime           = model.SetupTime
	Earliness           = model.Earliness
	Margin              = model.Margin
	Surplus             = model.Surplus
)

// The causes of an obstacle.
const (
	NoTime       = model.NoTime
	NoRoute      = model.NoRoute
	BinTooSmall  = model.BinTooSmall
	BinsTaken    = model.BinsTaken
	NoLotSize    = model.NoLotSize
	CannotFollow = model.CannotFollow
	BrokenCast   = model.BrokenCast
	ShortOfInput = model.ShortOfInput
	Forbidden    = model.Forbidden
	Expired      = model.Expired
	NotFed       = model.NotFed
	Unready      = model.Unready
	TooManyLots  = model.TooManyLots
)

// ObjectiveNames returns the objectives as planners type them.
func ObjectiveNames() []string {
	var names []string
	for _, o := range model.Objectives() {
		names = append(names, string(o))
	}
	return names
}
