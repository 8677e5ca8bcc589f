// Package solver places tasks on machines, in whole minutes and indices.
//
// Describe the work as a [Problem] and call [Solve]. Most programs use package planner instead,
// which builds the problem from a plant and verifies the result.
package solver

import "github.com/rollplan/rollplan/solver/internal/model"

// The parts of a problem.
type (
	// Problem is a plant and the tasks to place in it. Solving does not change it.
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
	// Step is a processing set: the ways in which a task can run.
	Step = model.Step
	// Mode is a step on one machine.
	Mode = model.Mode
	// Transfer is how input reaches a step.
	Transfer = model.Transfer
	// Order is what the objectives count. It is as late as the latest of its lines.
	Order = model.Order
	// Line is one product of an order.
	Line = model.Line
	// Task is one step for one lot.
	Task = model.Task
	// Keep says how firmly a task holds its place in an earlier plan.
	Keep = model.Keep
	// Link is material on its way, or with no Quantity a plain precedence.
	Link = model.Link
	// Objective is a measure of a solution; less is better.
	Objective = model.Objective
)

// The parts of a solution.
type (
	// Solution places the tasks of one split of each line.
	Solution = model.Solution
	// Placement is where and when a task runs.
	Placement = model.Placement
	// Passage is how much a link carries, and through which bin.
	Passage = model.Passage
	// Unplaced names a task that fits nowhere, and what stood in its way.
	Unplaced = model.Unplaced
	// Obstacle is why a task fits nowhere.
	Obstacle = model.Obstacle
)

// None is a missing index or limit, Forever a missing due time, and Never a forbidden changeover.
const (
	None    = model.None
	Forever = model.Forever
	Never   = model.Never
)

// How input reaches a step.
const (
	Batch      = model.Batch
	Continuous = model.Continuous
	Blocking   = model.Blocking
)

// How firmly a task holds its place in an earlier plan.
const (
	New   = model.New
	Near  = model.Near
	Kept  = model.Kept
	Fixed = model.Fixed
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

// Why a task fits nowhere.
const (
	NoRoute      = model.NoRoute
	BinTooSmall  = model.BinTooSmall
	BinsTaken    = model.BinsTaken
	NoTime       = model.NoTime
	LoadTooLarge = model.LoadTooLarge
	CannotFollow = model.CannotFollow
	ShortOfInput = model.ShortOfInput
	Forbidden    = model.Forbidden
	Expired      = model.Expired
	NotFed       = model.NotFed
	RunTooLong   = model.RunTooLong
)

// ObjectiveNames returns the name of every [Objective].
func ObjectiveNames() []string {
	var names []string
	for _, o := range model.Objectives() {
		names = append(names, string(o))
	}
	return names
}
