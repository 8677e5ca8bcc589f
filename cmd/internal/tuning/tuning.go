// Package tuning declares the flags that choose among the variants of the named methods.
package tuning

import (
	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/solver"
)

// AddFlags declares a flag for each field of the tuning.
func AddFlags(flags *pflag.FlagSet, t *solver.Tuning) {
	flags.IntVar(&t.Windows, "windows", 0, "gjs: the number of time windows")
	flags.StringVar(&t.TieBreak, "tie-break", "", "amcc: both (default), smallest or largest")
	flags.StringVar(&t.OneMachine, "one-machine", "", "shifting-bottleneck: auto (default), carlier, ter or ter-cpi")
	flags.StringVar(&t.Parallel, "parallel", "", "shifting-bottleneck: beam (default) or pedd-o")
	flags.IntVar(&t.BeamWidth, "beam-width", 0, "shifting-bottleneck: partial sequences that beam search keeps (default 3)")
	flags.StringVar(&t.Ovens, "ovens", "", "shifting-bottleneck: batching (default) or bedd-o")
	flags.StringVar(&t.Reoptimise, "reoptimise", "", "shifting-bottleneck: both (default), local, global or none")
	flags.StringVar(&t.LateOrders, "late-orders", "", "shifting-bottleneck: remove (default) or keep")
}
