package bottleneck

// Options tune the method. A zero value is the default, which is each first constant.
type Options struct {
	OneMachine OneMachine
	Parallel   Parallel
	// BeamWidth is how many partial sequences beam search keeps; 0 is 3.
	BeamWidth  int
	Ovens      Ovens
	Reoptimise Reoptimise
	LateOrders LateOrders
}

// OneMachine is how a single machine is sequenced.
type OneMachine string

// The ways for one machine.
const (
	// Auto is Carlier for the makespan and the maximum lateness, and TERCPI for the other objectives.
	Auto    OneMachine = "auto"
	Carlier OneMachine = "carlier"
	TER     OneMachine = "ter"
	TERCPI  OneMachine = "ter-cpi"
)

// Parallel is how parallel machines are sequenced.
type Parallel string

// The ways for parallel machines. Critical path improvement follows either.
const (
	Beam  Parallel = "beam"
	PEDDO Parallel = "pedd-o"
)

// Ovens is how batch machines are sequenced.
type Ovens string

// The ways for ovens.
const (
	// Batching improves the loads of BEDD-O by the batching programme and critical path improvement.
	Batching Ovens = "batching"
	BEDDO    Ovens = "bedd-o"
)

// Reoptimise says when stations that have a sequence are sequenced again.
type Reoptimise string

// Local is after each bottleneck, and Global after the last.
const (
	Both   Reoptimise = "both"
	Local  Reoptimise = "local"
	Global Reoptimise = "global"
	Never  Reoptimise = "none"
)

// LateOrders is how the number of late orders is brought down.
type LateOrders string

// Remove gives up orders until the rest are on time. Keep lowers the weighted tardiness of all.
const (
	Remove LateOrders = "remove"
	Keep   LateOrders = "keep"
)
