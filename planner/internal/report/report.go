// Package report works out what people want to know about a plan: how each order fares and why,
// what the machines and bins are doing, and what is made, wasted and bought.
package report

import (
	"time"

	"github.com/rollplan/rollplan/internal/model"
)

// Report is all that the people's sheets show. Names are spelt as on the sheet that defines them.
// Durations are whole minutes. Totals count from Plan start: work before it is left out.
type Report struct {
	// Start is Plan start. End is when the last task ends, and at least Start.
	Start, FrozenEnd, SteadyEnd, HorizonEnd, End time.Time
	// Days are the calendar days, midnight to midnight, that cover Start to the later of End and
	// HorizonEnd. Every ByDay list has one entry for each.
	Days []Span
	KPIs model.KPIs
	// Tasks has one entry for each of the plan's, at the same index.
	Tasks []Task
	// Machines are grouped by stage, and otherwise in the plant's order.
	Machines []Machine
	// Bottleneck is the index in Machines of the one that is busy for the largest share of its
	// open time, or -1 if none has work.
	Bottleneck int
	// Offsets has the machines that are always slower or faster than their recipes.
	Offsets []Offset
	// Resources follow the Resources sheet, each name once.
	Resources []Resource
	// Orders has a row for each order line, in the plant's order.
	Orders []Order
	// OnTimeShare is the part of all orders that is planned and not late: 1 if there are none.
	OnTimeShare float64
	// LeadTime is the mean over the order lines that need work, from first start to ready.
	LeadTime int
	Bins     []Bin
	// Output is what is finished for orders or for stock, by the day when its run ends.
	// Waste is input discarded in setups, and yield lost where there is no co-product.
	// Surplus is made but neither ordered nor used: co-products and spare allowances.
	// BoughtIn is the material with no recipe that is drawn, by the day when drawing starts.
	Output, Waste, Surplus, BoughtIn []Amount
	// Materials are in order of name, and Expiries in order of time.
	Materials []Material
	Expiries  []Expiry
	// Stock is in the order of Products. Forecast is all that they are expected to sell beyond their orders, whatever the units.
	Stock    []Stock
	Forecast float64
	// Weeks end on Sunday night, and cover Days and those of Stock. The first begins at Start.
	Weeks     []Span
	Workloads []Workload
}

// Span is the time from From up to, but not including, To.
type Span struct {
	From, To time.Time
}

// Task is a row of Schedule with all that follows from it.
type Task struct {
	model.Task
	Family, Unit string
	// Operation is the name of its step, if Recipes gives one.
	Operation string
	// Machines are all that it occupies: its own, then those in line with it.
	Machines []string
	// Setup and Run are the spans in which it really works, without breaks and nights.
	// The tasks of one oven load all show the load's setup.
	Setup, Run []Span
	// Leaves is when the lot leaves the machine: later than End if it blocks the machine.
	Leaves time.Time
	// Load numbers the loads of batch machines from 1; tasks that share an oven share it. Otherwise 0.
	Load int
	// FromBins are drawn from and ToBins filled. Tools are its Needs, and SetupTools its Setup needs.
	FromBins, ToBins, Tools, SetupTools []string
	// FromVessels and ToVessels are the tanks that work which it draws from and fills.
	FromVessels, ToVessels []string
	// FromBatches names the batches of other products that go into it.
	FromBatches []string
	// FilledFrom is when the first run that fills its vessel starts, or zero.
	FilledFrom time.Time
	// Waste is the input discarded during its setup.
	Waste float64
	// Late reports that the order line that it works for is late.
	Late bool
}

// Machine is a machine's work and its idle time.
type Machine struct {
	Name, Stage string
	Vessel      bool
	// Tasks are the indices in Report.Tasks of all that occupy it, in line too, in order of start.
	Tasks []int
	// Closed is its closed time within Days, in order and without overlaps.
	Closed []Closure
	// Use covers Start to End. ByDay covers each day, from Start on.
	Use   Use
	ByDay []Use
}

// Closure is a time when a machine cannot work.
type Closure struct {
	Span
	// Downtime is false outside shifts, and true for a row of Downtime, which may give a Reason.
	Downtime bool
	Reason   string
}

// Use divides a machine's time. Run, Setup, Blocked and Idle add up to its open time.
type Use struct {
	Run, Setup, Blocked, Idle, Closed int
	// Held is the part of Blocked in which a vessel is filled, waits or is drawn from.
	Held int
	// Setups counts those that begin in the period.
	Setups int
}

// Busy is the share of the open time that goes on runs and setups, or in which a vessel is taken, from 0 to 1.
func (u Use) Busy() float64 {
	open := u.Run + u.Setup + u.Blocked + u.Idle
	if open == 0 {
		return 0
	}
	return float64(u.Run+u.Setup+u.Held) / float64(open)
}

// Order is how one line of an order fares.
type Order struct {
	model.Order
	// Line counts the order's rows from 1.
	Line int
	Unit string
	// Start is when its first task begins: zero if it needs none. Ready is zero if it is unplanned.
	Start, Ready time.Time
	// Lateness is negative for slack, and 0 if it is unplanned or has no Due.
	Lateness        int
	Late, Unplanned bool
	FromStock       float64
	// Chance is nil if it is unplanned, is ready already or has no Due.
	Chance *Chance
	// Stage is how far it has come at Plan start.
	Stage Stage
	// Why says in whole sentences why it is late or unplanned. Otherwise it is blank.
	Why string
}

// Stage is how far an order line has come.
type Stage string

// The stages of an order line.
const (
	NotStarted Stage = "not started"
	UnderWay   Stage = "under way"
	Ready      Stage = "ready"
	// Shipped lines were ready by Plan start and their Due has passed, so they need no decision.
	Shipped Stage = "shipped"
)

// Bin is what a bin holds over time.
type Bin struct {
	Name string
	// Capacity is nil when unlimited.
	Capacity *float64
	Peak     float64
	// Holdings are in order of start. They overlap only where reported work, or a fault, mixes two materials.
	Holdings []Holding
}

// Holding is an unbroken time in which a bin is taken by one material.
type Holding struct {
	// Span ends with the last of Days for material that Stays.
	Span
	Product, Unit string
	// Orders are those that the material is for: none for stock.
	Orders []string
	// Batches names those that it is from.
	Batches []string
	// Quantity is all that passes through, and Peak the most that is in the bin at once.
	Quantity, Peak float64
	// Stays reports that some of it is still there when the plan ends.
	Stays bool
	// Levels are in order of time. Where the level jumps there are two for one time.
	Levels []Level
}

// Amount is a quantity of a product, in all and day by day.
type Amount struct {
	Product, Unit string
	Quantity      float64
	ByDay         []float64
}
