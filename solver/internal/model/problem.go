// Package model holds the scheduling problem and its solution, in whole minutes and indices.
// Minute 0 is the start of the plan; work carried from an earlier plan may lie before it.
package model

const (
	// None stands for a missing index, and for no limit on a wait.
	None = -1
	// Forever is later than any time in a plan. It is the due time of a line that has none.
	Forever = 1 << 30
	// Never is the time of a changeover that is not allowed.
	Never = 1 << 24
)

// Problem is a plant and the tasks to place in it. Solving does not change it.
type Problem struct {
	Machines  []Machine
	Resources []Resource
	Bins      []Bin
	Steps     []Step
	Orders    []Order
	Lines     []Line
	Tasks     []Task
	Links     []Link
	// Objectives are in order of importance.
	Objectives []Objective
	// SafetyMargin is the slack that the objective Margin asks of each order.
	SafetyMargin int
	// Horizon is how far the closed times are known; no task ends later. Zero is no limit.
	Horizon int
	// Start, if given, has a place for each task from which the search sets out. Only the modes and
	// the order of the starts count. A Mode of None leaves the machine open.
	Start []Placement
}

// Order is what the objectives count. It is as late as the latest of its lines.
type Order struct {
	Weight float64
}

// Line is one product of an order.
type Line struct {
	Order int
	// Release is where flow time is counted from. Each task carries its own release.
	Release  int
	Due      int
	Deadline bool
	// Splits is the number of ways in which the line has been cut into lots, at least 1.
	// A solution makes the tasks of one of them. Split 0 is the plain choice.
	// A line whose tasks have links with another line or its tasks has only one.
	Splits int
	// ToStock marks make-to-stock work: it has no Order, is placed last, and only where it fits.
	ToStock bool
}

// Task is one step for one lot.
type Task struct {
	Line, Split int
	// Lot numbers the tasks that lead to one delivery: the papers' job.
	Lot  int
	Step int
	// Quantity is the good output, before any allowance for waste further on.
	Quantity float64
	// Whole rounds an allowance up to whole pieces.
	Whole bool
	// Release is the earliest start of the run.
	Release int
	// MinEnd is the earliest end of the run.
	MinEnd int
	// Surplus is the share of the lot that is made only to reach a least size or a multiple.
	Surplus float64
	// Group is positive for open-shop steps. Those of one group run one at a time in any
	// order, each its Min wait after the one before.
	Group int
	// Cast is positive for lots that run back to back. Those of one cast run on one machine,
	// in the order of their indices, and the first always pays a setup.
	Cast int
	// Pinned asks for a run that starts exactly at Release.
	Pinned bool
	// Keep says what Previous, the task's place in an earlier plan, is worth.
	Keep     Keep
	Previous Placement
	// Edited marks a Previous place that was chosen by hand. In retiming, other tasks make room for it.
	Edited bool
}

// Keep says how firmly a task holds its place in an earlier plan.
type Keep uint8

const (
	// New has no earlier place.
	New Keep = iota
	// Near has a place that is no longer possible. Staying close to it breaks ties.
	Near
	// Kept has a place that is valid beside all other Kept and Fixed tasks, and so have the
	// tasks that feed it. The search starts from there and moves it only for a gain.
	Kept
	// Fixed is done, running or frozen. It is booked as it stands, unchecked, and so must
	// be the tasks that feed it.
	Fixed
)

// Link is material on its way, or with no Quantity a plain precedence. It has one of these forms:
// task to task; task to Line (a delivery); task to nowhere (to stock); stock to task; stock to Line.
// A link belongs to the splits of its tasks; one from stock to a line belongs to every split.
type Link struct {
	// From and To are tasks, or None.
	From, To int
	// Line is the line that it is delivered to, or None.
	Line int
	// Material tells apart what may not share a bin.
	Material int
	// CoProduct marks what leaves the first machine of From as the rest of its throughput.
	// A task with a co-product has one such link to nowhere, with no Quantity if all is
	// spoken for: it takes whatever more the task comes to make.
	CoProduct bool
	// Share is the part of the throughput that becomes this co-product. Zero is all the rest.
	// None is the task's lot again, for a step beside the next one: it leaves the machine that the lot leaves.
	Share float64
	// Quantity is what To draws at its best yield and with no setup waste.
	Quantity float64
	// Each is how much more the link carries for each further unit that To draws.
	// From makes that much more; a source that cannot (stock, a co-product, a Fixed task)
	// gives at most Spare. Spare that is left stays in its bin, except a Fixed task's surplus.
	// A source that can make more is held to Spare too, unless that is zero.
	Each, Spare float64
	// InBin marks a delivery that is made in a bin, which it takes until its source ends.
	InBin bool
	// Removed marks what a Fixed task makes for nobody, and is taken out of its bin when that ends.
	Removed bool
	// Arrives is when stock can first be drawn.
	Arrives int
	// Material that Perishes is drawn at most Life after the end of From, or stock by minute Life.
	Perishes bool
	Life     int
	// After marks a plain precedence to which no wait or transfer of a mode applies: the run of To starts
	// once From has ended. If it also Holds, the Needs of From stay taken until To ends.
	After, Holds bool
	// Previous is the link in an earlier plan. Its Bin, or None, binds where the material is
	// already there: for stock, and for the output of a Fixed task.
	Previous Passage
}
