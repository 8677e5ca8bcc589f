package model

import (
	"time"

	"github.com/rollplan/rollplan/solver"
)

// Objective is a measure of a plan, by the name that planners type.
type Objective = solver.Objective

// Plan is a schedule together with the input that it was made from.
type Plan struct {
	// Plant has its settings filled in as they were used, Plan start included. In a plan that
	// carries on from another it is still the plant as typed; Stock says what was really free.
	Plant *Plant
	// Tasks are in order of start.
	Tasks []Task
	Flows []Flow
	// Stock is all that flows with no From task may draw on, and all that lies in bins with no
	// flow, when the plan carries on from another. In a fresh plan it is unused: the plant's holds.
	Stock []Stock
	// Previous names the plan that this one carries on from. It is blank in a fresh plan.
	Previous  string
	Unplanned []Unplanned
	Changes   []Change
	// Notes are warnings, assumptions and remarks on the method.
	Notes []Problem
	Seed  uint64
	// Bound is a value of the first objective that no plan with these lots beats, if one is known.
	Bound *float64
	// Baseline has the KPIs of plain due-date dispatching, if they were worked out.
	Baseline *KPIs
	Advice   []Remedy
	Origin   Origin
}

// Task is a row of Schedule: one step, for one lot, on one machine.
type Task struct {
	// ID stays the same from day to day.
	ID string
	// Order is blank for make-to-stock work.
	Order, Product string
	Step           float64
	Machine        string
	// Quantity is the good output.
	Quantity float64
	// SetupStart is zero if there is no setup.
	SetupStart, Start, End time.Time
	Status                 Status
	// Source is the row of a plan that was read back.
	Source Source
}

// Begin is when the task takes its machine: the start of its setup, or else of its run.
func (t Task) Begin() time.Time {
	if t.SetupStart.IsZero() {
		return t.Start
	}
	return t.SetupStart
}

// Status is how firm a task is. Done and running tasks are facts: the rules on times and setups
// are not held against their past.
type Status string

// The states of a task.
const (
	Done        Status = "done"
	Running     Status = "running"
	Frozen      Status = "frozen"
	Provisional Status = "provisional"
	Later       Status = "later"
)

// Flow is a row of Flows: a quantity that moves.
type Flow struct {
	// A blank From is stock. A blank To is a delivery if Order is filled in, and otherwise goes to stock.
	From, To string
	Order    string
	// Line counts the order's rows from 1. It is 0 where the product alone tells the line.
	Line     int
	Product  string
	Quantity float64
	Bin      string
	Source   Source
}

// Stock is a quantity of a finished or bought-in product, in a bin or outside.
type Stock struct {
	Product, Bin string
	Quantity     float64
}

// Unplanned is a line of an order that cannot be made.
type Unplanned struct {
	Order    string
	Line     int
	Product  string
	Quantity float64
	// Reason is in plain words.
	Reason string
}

// Remedy is a change to the plant that was tried by planning again, and helped.
type Remedy struct {
	// Action is what the planner would do, and Effect what it gained, in plain words.
	Action, Effect string
	KPIs           KPIs
}

// KPIs are the figures of a whole plan. Times are minutes; makespan counts from Plan start.
type KPIs struct {
	Orders              int     `json:"orders"`
	LateOrders          int     `json:"late_orders"`
	UnplannedOrders     int     `json:"unplanned_orders"`
	MissedDeadlines     int     `json:"missed_deadlines"`
	LateWeight          float64 `json:"late_weight"`
	Makespan            int     `json:"makespan_min"`
	MaxLateness         int     `json:"max_lateness_min"`
	MaxWeightedLateness float64 `json:"max_weighted_lateness_min"`
	WeightedTardiness   float64 `json:"weighted_tardiness_min"`
	WeightedFlowTime    float64 `json:"weighted_flow_time_min"`
	Setup               int     `json:"setup_min"`
	Setups              int     `json:"setups"`
	Tasks               int     `json:"tasks"`
}

// Fault is a rule that a plan breaks.
type Fault struct {
	// Rule is a short fixed name, such as "machine busy".
	Rule string
	// Tasks has the ids of the tasks concerned, the one at fault first.
	Tasks   []string
	Orders  []string
	Machine string
	At      time.Time
	// Message is a whole sentence that names the machine, the time and the orders.
	Message string
}
