// Package model holds the planner's words: the plant as it was typed, and the plan.
// Names are kept as typed and compared by [Key]. Times are in the plant's zone, or in UTC if it
// has none; a zero time is a blank. A nil pointer is a blank cell where zero has a meaning.
package model

import "time"

// Plant is everything in an input workbook.
type Plant struct {
	Settings    Settings
	Machines    []Machine
	Products    []Product
	Components  []Component
	Recipes     []Recipe
	Bins        []Bin
	Orders      []Order
	Changeovers []Changeover
	Shifts      []Shift
	Downtime    []Downtime
	Resources   []Resource
	Progress    []Progress
	Pins        []Pin
	Recipients  []Recipient
	// Remarks are the warnings and assumptions of reading, for the plan's notes.
	Remarks []Problem
}

// Settings holds the Settings sheet. A zero value takes the default.
type Settings struct {
	Plant       string
	PlanStart   time.Time
	TimeZone    *time.Location
	HorizonDays float64
	FrozenHours *float64
	Objectives  []Objective
	Method      string
	TimeLimit   time.Duration
	// DateOrder is "day-month", "month-day" or blank.
	DateOrder string
	// Source finds the cell of a setting by its name.
	Source Source
}

// Machine is a row of Machines.
type Machine struct {
	Name, Stage string
	// Rate is per hour; 0 is none. A Speed of 0 is 1.
	Rate, Speed float64
	// Setup and Clearance are minutes.
	Setup      int
	SetupWaste bool
	SetUpFor   string
	BatchSize  float64
	Clearance  int
	Calendar   string
	Source     Source
}

// Product is a row of Products.
type Product struct {
	Name, MadeFrom, Family, Unit string
	// MaxLot is 0 when unlimited.
	MaxLot      float64
	Stock       *float64
	StockTarget float64
	AnyOrder    bool
	Source      Source
}

// Component is a row of Components.
type Component struct {
	Product, Component string
	Quantity           float64
	Source             Source
}

// Recipe is a row of Recipes: one way to run one step.
type Recipe struct {
	Product string
	// Step is 1 where it was left out.
	Step             float64
	Machines, InLine []string
	// Rate is per hour; 0 is none. PerUnit and Fixed are minutes.
	Rate           float64
	PerUnit, Fixed *float64
	Setup          *int
	Family         string
	// A Yield of 0 is 1.
	Yield             float64
	CoProduct         string
	Transfer          Transfer
	TransferBatch     float64
	MinWait           int
	MaxWait           *int
	Needs, SetupNeeds []string
	NoPause           bool
	// BackToBack is the most lots in a sequence: 0 for no, [AnyNumber] for yes.
	BackToBack int
	Source     Source
}

// AnyNumber is a Back to back of yes.
const AnyNumber = 1 << 30

// Transfer is how input reaches a step. Blank is [Batch].
type Transfer string

// The ways of transfer.
const (
	Batch      Transfer = "batch"
	Continuous Transfer = "continuous"
	Blocking   Transfer = "blocking"
)

// Bin is a row of Bins.
type Bin struct {
	Name                                 string
	Capacity                             *float64
	FilledBy, Feeds, Products, Conveyors []string
	Holds                                string
	Quantity                             float64
	Source                               Source
}

// Order is a row of Orders. Rows that share a Name are the lines of one order, which is as late
// as its latest line and weighs as much as its heaviest.
type Order struct {
	Name, Product string
	Quantity      float64
	// A Due typed as a bare date is the midnight that ends that day.
	Due, Release time.Time
	// A nil Weight is 1.
	Weight   *float64
	Deadline bool
	Customer string
	Source   Source
}

// Changeover is a row of Changeovers, or a cell of its grid. From and To are families or "*".
type Changeover struct {
	Machines []string
	From, To string
	Minutes  int
	Source   Source
}

// Shift is a row of Shifts.
type Shift struct {
	Calendar string
	Days     []time.Weekday
	// From and To are minutes after midnight on the wall clock. A To at or before From is on the next day.
	From, To int
	Source   Source
}

// Downtime is a row of Downtime.
type Downtime struct {
	// Machines may hold "All".
	Machines []string
	From, To time.Time
	Reason   string
	Pause    bool
	Source   Source
}

// Resource is a row of Resources.
type Resource struct {
	Name string
	// A nil Count is 1.
	Count    *int
	Calendar string
	Source   Source
}
