package stages

// Options choose a variant. Zero values are the advice of section 9.8.2.
type Options struct {
	Decomposition Decomposition
	Order         Order
	Heuristic     Heuristic
	Backtracking  Backtracking
}

// Decomposition is how the shop is cut into sub-problems (section 7.4).
type Decomposition int

// The decompositions.
const (
	ByExecutionSet Decomposition = iota
	ByStage
)

// Order is the order in which sub-problems are first solved (section 7.5).
type Order int

// The orders.
const (
	StageOrder Order = iota
	ReverseOrder
	WorkloadOrder
	BalancedWorkloadOrder
	RandomOrder
)

// Heuristic solves a sub-problem (section 6.1).
type Heuristic int

// The heuristics.
const (
	EDD Heuristic = iota
	Jackson
	NestedJackson
)

// Backtracking is how earlier sub-problems are solved again after each new one (section 7.6).
type Backtracking int

// The ways of backtracking.
const (
	MultiplePass Backtracking = iota
	NoBacktracking
	SinglePass
	Tree
	SteepestDescent
)

// Decompositions returns the names of the decompositions, by their values.
func Decompositions() []string { return []string{"execution-set", "stage"} }

// Orders returns the names of the orders, by their values.
func Orders() []string { return []string{"stage", "reverse", "workload", "nlbw", "random"} }

// Heuristics returns the names of the heuristics, by their values.
func Heuristics() []string { return []string{"edd", "jackson", "nested-jackson"} }

// Backtrackings returns the names of the ways of backtracking, by their values.
func Backtrackings() []string {
	return []string{"multiple-pass", "none", "single-pass", "tree", "steepest-descent"}
}
