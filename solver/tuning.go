package solver

import (
	"errors"

	"github.com/rollplan/rollplan/solver/internal/amcc"
	"github.com/rollplan/rollplan/solver/internal/bottleneck"
)

// Tuning chooses among the variants of the named methods. Zero values are the defaults.
type Tuning struct {
	// Windows is the number of time windows of gjs.
	Windows int

	// TieBreak is amcc's: both, smallest or largest.
	TieBreak string

	// OneMachine is how shifting-bottleneck sequences a single machine: auto, carlier, ter or ter-cpi.
	OneMachine string
	// Parallel is how it sequences parallel machines: beam or pedd-o. BeamWidth is 3 by default.
	Parallel  string
	BeamWidth int
	// Ovens is how it sequences batch machines: batching or bedd-o.
	Ovens string
	// Reoptimise is when it sequences stations again: both, local, global or none.
	Reoptimise string
	// LateOrders is whether it gives up orders to save others: remove or keep.
	LateOrders string
}

func (t Tuning) check() error {
	if t.Windows < 0 {
		return errors.New("the number of windows cannot be negative")
	}
	return errors.Join(t.amcc().Check(), t.bottleneck().Check())
}

func (t Tuning) amcc() amcc.Options {
	return amcc.Options{TieBreak: amcc.TieBreak(canonical(t.TieBreak))}
}

func (t Tuning) bottleneck() bottleneck.Options {
	return bottleneck.Options{
		OneMachine: bottleneck.OneMachine(canonical(t.OneMachine)),
		Parallel:   bottleneck.Parallel(canonical(t.Parallel)),
		BeamWidth:  t.BeamWidth,
		Ovens:      bottleneck.Ovens(canonical(t.Ovens)),
		Reoptimise: bottleneck.Reoptimise(canonical(t.Reoptimise)),
		LateOrders: bottleneck.LateOrders(canonical(t.LateOrders)),
	}
}
