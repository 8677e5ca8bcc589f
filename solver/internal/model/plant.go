package model

// Span is the minutes from From up to, but not including, To.
type Span struct {
	From, To int
}

// Machine does one task, or one load, at a time.
type Machine struct {
	// Stage numbers the group of parallel machines, from 0. A lone machine is a stage of its own.
	Stage int
	// Closed is sorted, does not overlap, and includes Stops.
	Closed []Span
	// Stops are the closed times that no task may span, sorted and not overlapping.
	Stops []Span
	// Family is what it is set up for before its first task that starts at minute 0 or later,
	// unless a Fixed task comes first; or None.
	Family int
	// Changeovers gives setup minutes, or Never, with None for any family.
	Changeovers map[Changeover]int
	SetupWaste  bool
	// BatchSize is positive for an oven.
	BatchSize float64
	Clearance int
	// Feeds, unless it is nil, has the only machines that may take its output.
	Feeds []int
	// CleanAfter is the most wear between two setups of at least Cleaning minutes; 0 is no limit.
	// Wear is what the tasks that ended by minute 0 have left.
	CleanAfter, Wear Wear
	Cleaning         int
	// Blends marks a bin that stands as a machine. What tasks make reaches it only through other bins.
	Blends bool
	// Vessel marks a tank that works. It is taken while it is filled and drawn from, and is emptied whole.
	Vessel bool
	// Overrun is the share by which its work may well take longer than planned.
	Overrun float64
	// Unlimited machines run any number of tasks at once.
	Unlimited bool
}

// Changeover is a change from one setup family to another.
type Changeover struct {
	From, To int
}

// Resource is a pool of like tools or people.
type Resource struct {
	Count int
	// Closed and Stops are as a machine's. Only Needs heed the stops.
	Closed, Stops []Span
	// Mounted marks a single tool. A task that Needs it on another machine than the last pays a setup even
	// within its family, as does one after a stop of the tool. On is the machine that the tasks which ended by
	// minute 0 left it on, or None, or Away.
	Mounted bool
	On      int
}

// Away is where a mounted tool is that has been taken off its machine.
const Away = -2

// Bin holds one material at a time between machines.
// A machine that fills any bin delivers only into bins, except to a line or a blocking step.
type Bin struct {
	// Capacity is +Inf when unlimited.
	Capacity        float64
	FilledBy, Feeds []int
	// Reserved bins take only Materials.
	Reserved  bool
	Materials []int
	Conveyors []int
	// Cleaning is the least time that it stands empty between two materials. It was Emptied of
	// the Last material, or None, at minute 0 or before.
	Cleaning, Last, Emptied int
	// Routes lead to those of its Feeds that it reaches only through other bins.
	Routes []Route
}

// Route takes a lot on through further bins, all at once, when its draw starts.
type Route struct {
	Bins, Feeds []int
}

// Step is a processing set: the ways in which a task can run.
type Step struct {
	Modes []Mode
	// Product is the one that has the step, if the problem has products.
	Product int
	// Like is the step, counted from 1, that this one stands for in a Fixed task. It is otherwise 0.
	Like int
	// Shares reports that one task may be made larger for several orders.
	Shares bool
	// CastGroup is positive and the same for steps whose lots join one cast where an order asks for their products.
	CastGroup int
}

// Mode is a step on one machine, with one choice of resources.
type Mode struct {
	Machine int
	// InLine machines are occupied with Machine. Output leaves the last.
	InLine []int
	// A run takes Fixed + PerUnit × throughput minutes, the machine's speed included.
	// In an oven that is the throughput of the whole load.
	Fixed, PerUnit float64
	// Yield is above 0 and at most 1.
	Yield  float64
	Family int
	// Setup applies between families where no changeover does.
	Setup int
	// Needs and SetupNeeds name a resource once for each unit that they take.
	Needs, SetupNeeds []int
	// Mounts reports that one of its Needs is a mounted tool.
	Mounts bool
	// HoursOf and SetupHoursOf, unless nil, are the resources whose closed times count in place of
	// those of Needs and SetupNeeds. That lets people of different shifts relieve each other.
	HoursOf, SetupHoursOf []int
	NoPause               bool
	// MinLot and MaxLot limit a task's quantity; 0 is no limit.
	MinLot, MaxLot float64
	CoProducts     []CoProduct
	// BackToBack is the most lots in a cast, or 0.
	BackToBack int
	// HoldsFor counts the further steps of the lot for which the Needs stay with it.
	HoldsFor int
	// Preference is 0 for a first choice. Less breaks ties between solutions.
	Preference int
	// The rest says how input from other tasks reaches this one.
	Transfer      Transfer
	TransferBatch float64
	// MaxWait is None when unlimited.
	MinWait, MaxWait int
}

// Transfer is how input reaches a step.
type Transfer uint8

// The ways of transfer.
const (
	Batch Transfer = iota
	Continuous
	Blocking
)
