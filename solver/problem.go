// Package solver places tasks on machines, in whole minutes and indices.
//
// Describe the work as a [Problem] and call [Solve]. Most programs use package planner instead,
// which builds the problem from a plant and verifies the result.
package solver

import "github.com/rollplan/rollplan/solver/internal/model"

// The parts of a problem.
type (
	Problem    = model.Problem
	Machine    = model.Machine
	Changeover = model.Changeover
	Span       = model.Span
	Resource   = model.Resource
	Bin        = model.Bin
	Step       = model.Step
	Mode       = model.Mode
	Transfer   = model.Transfer
	Order      = model.Order
	Line       = model.Line
	Task       = model.Task
	Keep       = model.Keep
	Link       = model.Link
	Objective  = model.Objective
)

// The parts of a solution.
type (
	Solution  = model.Solution
	Placement = model.Placement
	Passage   = model.Passage
	Unplaced  = model.Unplaced
	Obstacle  = model.Obstacle
)

// None is a missing index or limit, and Forever a missing due time.
const (
	None    = model.None
	Forever = model.Forever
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
)

// ObjectiveNames returns the name of every [Objective].
func ObjectiveNames() []string {
	var names []string
	for _, o := range model.Objectives() {
		names = append(names, string(o))
	}
	return names
}
