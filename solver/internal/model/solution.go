package model

// Solution places the tasks of one split of each line.
type Solution struct {
	// Splits has the chosen split of each line; None for make-to-stock work that found no room.
	Splits []int
	// Tasks and Links follow the problem's. Those of other splits have Mode None and no Quantity.
	Tasks []Placement
	Links []Passage
	// Unplaced is not empty when some work fits nowhere. Nothing else in the solution holds then:
	// the caller cuts those lines into smaller lots, or leaves them out, and solves again.
	Unplaced []Unplaced
	// Values has the value of each of the problem's objectives.
	Values []float64
	// Bound is a lower bound on the first objective for these lots, if HasBound.
	Bound    float64
	HasBound bool
	// Repaired reports that the timetable had to complete or change the method's proposal.
	Repaired bool
	// Dispatched reports that the method left some or all of the work to a dispatching rule,
	// because its time was up or the rule did better.
	Dispatched bool
}

// Placement is where and when a task runs.
type Placement struct {
	// Mode is an index into the modes of the task's step.
	Mode int
	// Begin is the start of the setup; it equals Start when there is none.
	Begin, Start, End int
	// Quantity is the good output. What the task's links do not carry of it is surplus.
	Quantity float64
}

// Passage is how much a link carries, and through which bin, or None.
type Passage struct {
	Bin      int
	Quantity float64
	// Route counts the bin's Routes from 1. It is 0 for a draw straight from the bin.
	Route int
}

// Unplaced names a task that fits nowhere, and what stood in its way.
type Unplaced struct {
	Task     int
	Obstacle Obstacle
	// Link is the link at fault, or None.
	Link int
	// Family is what the task is Forbidden to follow.
	Family int
	// Earliest is the start that it could have had but for what has Expired.
	Earliest int
}

// Obstacle is why a task fits nowhere.
type Obstacle uint8

const (
	// NoRoute means that no bin connects the machines of the link's two ends.
	NoRoute Obstacle = iota
	// BinTooSmall means that no connecting bin can carry the lot.
	BinTooSmall
	// BinsTaken means that every bin that would do is taken for good.
	BinsTaken
	// NoTime means that the task's machines and resources are not open long enough within the horizon.
	NoTime
	// LoadTooLarge means that the lot is more than any of its ovens takes.
	LoadTooLarge
	// CannotFollow means that the task cannot follow the one before it as closely as a
	// maximum wait, blocking or a cast demands.
	CannotFollow
	// ShortOfInput means that a limited input does not cover the task's waste.
	ShortOfInput
	// Forbidden means that the task may not follow what its machines ran last.
	Forbidden
	// Expired means that the task cannot start before material that is there already has perished.
	Expired
	// NotFed means that no machine of the link's source Feeds one of its sink.
	NotFed
	// RunTooLong means that the run alone is more than its machines may do between two cleanings.
	RunTooLong
)
