// Package tuning declares the flags that choose among the variants of the named methods.
package tuning

import (
	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/solver"
)

// AddFlags declares a flag for each field of the tuning.
func AddFlags(flags *pflag.FlagSet, t *solver.Tuning) {
	flags.IntVar(&t.Windows, "windows", 0, "gjs: the number of time windows")
}
