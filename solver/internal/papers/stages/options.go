package stages

// Options choose a variant. Zero values are the advice of section 9.8.2, which is each first constant.
type Options struct {
	Decomposition Decomposition
	Order         Order
	Heuristic     Heuristic
	Backtracking  Backtracking
}

// Decomposition is how the shop is cut into sub-problems (section 7.4).
type Decomposition string

// The decompositions.
const (
	ByExecutionSet Decomposition = "execution-set"
	ByStage        Decomposition = "stage"
)

// Order is the order in which sub-problems are first solved (section 7.5).
type Order string

// The orders.
const (
	StageOrder            Order = "stage"
	ReverseOrder          Order = "reverse"
	WorkloadOrder         Order = "workload"
	BalancedWorkloadOrder Order = "nlbw"
	RandomOrder           Order = "random"
)

// Heuristic solves a sub-problem (section 6.1).
type Heuristic string

// The heuristics.
const (
	EDD           Heuristic = "edd"
	Jackson       Heuristic = "jackson"
	NestedJackson Heuristic = "nested-jackson"
)

// Backtracking is how earlier sub-problems are solved again after each new one (section 7.6).
type Backtracking string

// The ways of backtracking.
const (
	MultiplePass    Backtracking = "multiple-pass"
	NoBacktracking  Backtracking = "none"
	SinglePass      Backtracking = "single-pass"
	Tree            Backtracking = "tree"
	SteepestDescent Backtracking = "steepest-descent"
)
