// Package tuning declares the flags that choose among the variants of the named methods.
package tuning

import (
	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/solver"
)

// AddFlags declares a flag for each field of the tuning.
func AddFlags(flags *pflag.FlagSet, t *solver.Tuning) {
	flags.StringVar(&t.Decomposition, "decomposition", "", "stages, what a sub-problem is: execution-set (default), stage")
	flags.StringVar(&t.StageOrder, "stage-order", "", "stages, which comes first: stage (default), reverse, workload, nlbw, random")
	flags.StringVar(&t.StageSolver, "stage-solver", "", "stages, how each is solved: edd (default), jackson, nested-jackson")
	flags.StringVar(&t.Backtracking, "backtracking", "", "stages, going back: multiple-pass (default), none, single-pass, tree, steepest-descent")
	flags.StringVar(&t.OneMachine, "one-machine", "", "shifting-bottleneck, for a lone machine: auto (default), carlier, ter, ter-cpi")
	flags.StringVar(&t.Parallel, "parallel", "", "shifting-bottleneck, for parallel machines: beam (default), pedd-o")
	flags.IntVar(&t.BeamWidth, "beam-width", 0, "shifting-bottleneck, the width of the beam (default 3)")
	flags.StringVar(&t.Ovens, "ovens", "", "shifting-bottleneck, for ovens: batching (default), bedd-o")
	flags.StringVar(&t.Reoptimise, "reoptimise", "", "shifting-bottleneck, going back: both (default), local, global, none")
	flags.StringVar(&t.LateOrders, "late-orders", "", "shifting-bottleneck, orders that stay late: remove (default), keep")
	flags.StringVar(&t.TieBreak, "tie-break", "", "amcc, among equally critical pairs: both (default), smallest, largest")
	flags.IntVar(&t.Windows, "windows", 0, "gjs, the number of time windows (default 10)")
}
