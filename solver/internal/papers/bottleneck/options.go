package bottleneck

import (
	"errors"
	"fmt"
	"slices"
)

// Options tune the method. The zero value is the default.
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

// OneMachines lists the values, the default first.
func OneMachines() []OneMachine { return []OneMachine{Auto, Carlier, TER, TERCPI} }

// Parallels lists the values, the default first.
func Parallels() []Parallel { return []Parallel{Beam, PEDDO} }

// OvenMethods lists the values, the default first.
func OvenMethods() []Ovens { return []Ovens{Batching, BEDDO} }

// Reoptimisations lists the values, the default first.
func Reoptimisations() []Reoptimise { return []Reoptimise{Both, Local, Global, Never} }

// LateOrderMethods lists the values, the default first.
func LateOrderMethods() []LateOrders { return []LateOrders{Remove, Keep} }

// Check reports values that are unknown or out of range.
func (o Options) Check() error {
	const maxBeamWidth = 1000
	var width error
	if o.BeamWidth < 0 || o.BeamWidth > maxBeamWidth {
		width = fmt.Errorf("beam width %d: use 1 to %d", o.BeamWidth, maxBeamWidth)
	}
	return errors.Join(
		check("way for one machine", o.OneMachine, OneMachines()),
		check("way for parallel machines", o.Parallel, Parallels()),
		width,
		check("way for ovens", o.Ovens, OvenMethods()),
		check("re-optimisation", o.Reoptimise, Reoptimisations()),
		check("way for late orders", o.LateOrders, LateOrderMethods()),
	)
}

func check[T ~string](what string, value T, known []T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return fmt.Errorf("unknown %s %q: use one of %v", what, value, known)
}
