// Package model holds the scheduling problem and its solution, in whole minutes and indices.
// Minute 0 is the start of the plan; work that has begun lies before it.
package model

const (
	// None stands for a missing index, and for no limit on a wait.
	None = -1
	// Forever is later than any time in a plan. It is the due time of a line that has none.
	Forever = 1 << 30
	// Never is the time of a changeover that is not allowed.
	Never = 1 << 24
)

// Problem is a plant, what is on hand and what is wanted. Solving does not change it.
type Problem struct {
	Machines  []Machine
	Resources []Resource
	Bins      []Bin
	Steps     []Step
	Products  []Product
	Stock     []Stock
	Orders    []Order
	Lines     []Line
	Pins      []Pin
	// Tasks and Links are the work to set out from. The solver makes the lots that the lines still lack.
	Tasks []Task
	Links []Link
	// Restocked has the materials of which there is more than the given links counted on.
	Restocked []int
	// Start, if given, has the place from which each task sets out, in place of its Previous one.
	// A task whose Mode is None there is left out.
	Start []Placement
	// Objectives are in order of importance.
	Objectives []Objective
	// SafetyMargin is the slack that the objective Margin asks of each order.
	SafetyMargin int
	// Steady is the time up to which Kept tasks hold their machine and their turn, unless that costs lateness.
	Steady int
	// Quiet reports that all has gone as planned. Those tasks then hold their times too.
	Quiet bool
	// Horizon is how far the closed times are known; no task ends later. Zero is no limit.
	Horizon int
	// MaxTasks is the most tasks that a solution may have. Zero is no limit.
	MaxTasks int
}

// Order is what the objectives count. It is as late as the latest of its lines.
type Order struct {
	Weight float64
}

// Line is a demand for one product.
type Line struct {
	// Order is None for a line that is no order's, such as a stock target.
	Order int
	Kind  LineKind
	// Quantity is what it wants of Product. A line with none is made of the given tasks, as they are.
	Product  int
	Quantity float64
	// Tolerance is how much may be missing before a further lot is made.
	Tolerance float64
	// No run for it starts before Release, nor before the lines in After are ready.
	Release int
	After   []int
	// Its last lot ends no sooner than NotBefore.
	NotBefore int
	Due       int
	Deadline  bool
	// Days is how long a Forecast lasts: an equal part is needed at Due, and on each further day. A Floor has 1.
	Days int
	// Room is when the store has room for its goods. None of its lots ends sooner, unless an order would be late.
	// Anew says that the stock on hand is for earlier lines.
	Room int
	Anew bool
	// Ahead is what the earlier lines of a product with a Max stock want.
	Ahead float64
	// Promised, unless it is 0, is the date after its Due that the plan in force gave it. To miss that is to be late once more.
	Promised int
	// Splits, unless it is 0, is the most parts into which it may be cut beyond what the limits on lots demand.
	Splits int
	// Reserved lines keep what they have been allotted.
	Reserved bool
	// LeftOut lines stay unplanned.
	LeftOut bool
}

// KeptUntil is the time until which a line's goods must keep.
func (l *Line) KeptUntil() int {
	if l.Due == Forever {
		return 0
	}
	return max(0, l.Due)
}

// LineKind says what becomes of a line's goods.
type LineKind uint8

const (
	// Shipped goods leave the plant.
	Shipped LineKind = iota
	// WorkOrder goods are always made, and are then free for any line that needs them.
	WorkOrder
	// Forecast goods are expected to be sold. They are wanted by their Due, but are no order's and may be supplied in part.
	Forecast
	// Floor goods are the least that is to be in stock, and are wanted in the same way.
	Floor
	// StockTarget goods stay in stock. No order waits for them.
	StockTarget
)

// Pin fixes the machine of some work, the start of its run, or both.
type Pin struct {
	// Task is one of the problem's. If it is None, the pin means the lots of an Order at the first of Steps that it has any of.
	Task, Order int
	Steps       []int
	// Lot, unless it is None, picks one of those lots, counted from 0. Start is for that lot, or else the first.
	Lot int
	// Machines is nil, and Start is None, where the pin leaves that open.
	Machines []int
	Start    int
}

// Task is one step for one lot.
type Task struct {
	// Line is the most urgent line that it works for, or None.
	Line int
	// Lot numbers the tasks that lead to one delivery: the papers' job.
	Lot  int
	Step int
	// Route has the steps that its lot has had, its own last. It is nil if they are in their usual order.
	Route []int
	// Quantity is the good output.
	Quantity float64
	// Release is the earliest start of the run.
	Release int
	// Cast is positive for lots that run back to back. Those of one cast run on one machine,
	// in the order of their indices, and the first always pays a setup.
	Cast int
	// Keep says what Previous, the task's place in the plan in force, is worth.
	Keep     Keep
	Previous Placement
	// Left is when the lot of a Fixed task has left its machine for the steps that have begun, if that is after its end.
	Left int
	// Short marks a task that goes on with a lot which came out too small for the limits on its size.
	Short bool
	// Withdrawn marks a Frozen task whose order is gone or smaller. It is dropped unless some line takes its output.
	Withdrawn bool
	// Filled marks a task whose vessel is being filled for it already, so that it keeps that.
	Filled bool
	// Sized marks a task that keeps its quantity, whatever is drawn from it.
	Sized bool
	// Edited marks a task that was moved by hand. In retiming, other tasks make room for it.
	Edited bool

	// The solver fills in the rest when it hands fixed lots to a method.

	// MinEnd is the earliest end of the run.
	MinEnd int
	// Group is positive for open-shop steps. Those of one group run one at a time in any
	// order, each its Min wait after the one before.
	Group int
	// Pinned asks for a run that starts exactly at Release.
	Pinned bool
}

// Keep says how firmly a task holds its place in the plan in force.
type Keep uint8

const (
	// New has no earlier place.
	New Keep = iota
	// Kept moves only for a gain.
	Kept
	// Frozen keeps its quantity, machine and time wherever that is still possible.
	Frozen
	// Fixed is done or running. It is a fact, and what it makes is in the problem's Stock.
	Fixed
)

// Link is material on its way from a task or from stock, to a task or a line. With neither it is left over.
// Between two tasks it is a plain precedence if it has no Quantity.
type Link struct {
	// From and To are tasks, or None.
	From, To int
	// Stock is the lot that it draws on if From is None. It is None for whatever lies outside bins or can be bought.
	Stock int
	// Line is the line that it is delivered to, or None.
	Line     int
	Material int
	Quantity float64
	// Bin is where it lies, or None. Route counts the bin's Routes from 1, and is 0 for a draw straight from the bin.
	Bin, Route int
	// Arrives is when what it draws from stock is there. It Leaves its bin at a time, or Forever.
	Arrives, Leaves int

	// The solver fills in the rest when it hands fixed lots to a method.

	// CoProduct marks what leaves the first machine of From, and not the last of its line.
	CoProduct bool
	// Material that Perishes is drawn at most Life after the end of From, or stock by minute Life.
	Perishes bool
	Life     int
	// After marks a plain precedence to which no wait or transfer of a mode applies: the run of To starts
	// once From has ended. If it also Holds, the Needs of From stay taken until To ends.
	After, Holds bool
}
