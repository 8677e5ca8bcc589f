package solver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/solver/internal/papers/amcc"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck"
	"github.com/rollplan/rollplan/solver/internal/papers/gjs"
	"github.com/rollplan/rollplan/solver/internal/papers/stages"
)

// Tuning chooses among the variants of the named methods. Each method reads only its own fields.
// A zero value is the default, which is listed first. Names are spelt as freely as [Options.Method].
type Tuning struct {
	// Decomposition, for stages, is execution-set or stage.
	Decomposition string
	// StageOrder, for stages, is stage, reverse, workload, nlbw or random.
	StageOrder string
	// StageSolver, for stages, is edd, jackson or nested-jackson.
	StageSolver string
	// Backtracking, for stages, is multiple-pass, none, single-pass, tree or steepest-descent.
	Backtracking string

	// OneMachine, for shifting-bottleneck, is auto, carlier, ter or ter-cpi.
	OneMachine string
	// Parallel, for shifting-bottleneck, is beam or pedd-o.
	Parallel string
	// BeamWidth, for shifting-bottleneck, is 3 by default.
	BeamWidth int
	// Ovens, for shifting-bottleneck, is batching or bedd-o.
	Ovens string
	// Reoptimise, for shifting-bottleneck, is both, local, global or none.
	Reoptimise string
	// LateOrders, for shifting-bottleneck, is remove or keep.
	LateOrders string

	// TieBreak, for amcc, is both, smallest or largest.
	TieBreak string

	// Windows, for gjs, is the number of time windows: 10 by default.
	Windows int
}

func (t Tuning) check() error {
	_, err := t.stages()
	return errors.Join(err, t.bottleneck().Check(), t.amcc().Check(), t.gjs().Check())
}

func (t Tuning) stages() (stages.Options, error) {
	var err error
	pick := func(what, name string, names []string) int {
		i := slices.Index(names, canonical(name))
		if i < 0 && canonical(name) != "" {
			err = errors.Join(err, fmt.Errorf("unknown %s %q: choose one of %s", what, name, strings.Join(names, ", ")))
		}
		return max(0, i)
	}
	o := stages.Options{
		Decomposition: stages.Decomposition(pick("decomposition", t.Decomposition, stages.Decompositions())),
		Order:         stages.Order(pick("stage order", t.StageOrder, stages.Orders())),
		Heuristic:     stages.Heuristic(pick("stage solver", t.StageSolver, stages.Heuristics())),
		Backtracking:  stages.Backtracking(pick("backtracking", t.Backtracking, stages.Backtrackings())),
	}
	return o, err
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

func (t Tuning) amcc() amcc.Options {
	return amcc.Options{TieBreak: amcc.TieBreak(canonical(t.TieBreak))}
}

func (t Tuning) gjs() gjs.Options { return gjs.Options{Windows: t.Windows} }
