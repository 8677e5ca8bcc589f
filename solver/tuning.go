package solver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/solver/internal/papers/amcc"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck"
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
	const maxBeamWidth, maxWindows = 1000, 1000
	problems := []error{
		oneOf("decomposition", t.Decomposition, stages.ByExecutionSet, stages.ByStage),
		oneOf("stage order", t.StageOrder,
			stages.StageOrder, stages.ReverseOrder, stages.WorkloadOrder, stages.BalancedWorkloadOrder, stages.RandomOrder),
		oneOf("stage solver", t.StageSolver, stages.EDD, stages.Jackson, stages.NestedJackson),
		oneOf("backtracking", t.Backtracking,
			stages.MultiplePass, stages.NoBacktracking, stages.SinglePass, stages.Tree, stages.SteepestDescent),
		oneOf("way for one machine", t.OneMachine, bottleneck.Auto, bottleneck.Carlier, bottleneck.TER, bottleneck.TERCPI),
		oneOf("way for parallel machines", t.Parallel, bottleneck.Beam, bottleneck.PEDDO),
		oneOf("way for ovens", t.Ovens, bottleneck.Batching, bottleneck.BEDDO),
		oneOf("re-optimisation", t.Reoptimise, bottleneck.Both, bottleneck.Local, bottleneck.Global, bottleneck.Never),
		oneOf("way for late orders", t.LateOrders, bottleneck.Remove, bottleneck.Keep),
		oneOf("tie-break", t.TieBreak, amcc.Both, amcc.Smallest, amcc.Largest),
	}
	if t.BeamWidth < 0 || t.BeamWidth > maxBeamWidth {
		problems = append(problems, fmt.Errorf("beam width %d: use 1 to %d", t.BeamWidth, maxBeamWidth))
	}
	if t.Windows < 0 || t.Windows > maxWindows {
		problems = append(problems, fmt.Errorf("%d windows: use 1 to %d", t.Windows, maxWindows))
	}
	return errors.Join(problems...)
}

func oneOf[T ~string](what, name string, known ...T) error {
	if canonical(name) == "" || slices.Contains(known, T(canonical(name))) {
		return nil
	}
	var names []string
	for _, value := range known {
		names = append(names, string(value))
	}
	return fmt.Errorf("unknown %s %q: choose one of %s", what, name, strings.Join(names, ", "))
}

func (t Tuning) stages() stages.Options {
	return stages.Options{
		Decomposition: stages.Decomposition(canonical(t.Decomposition)),
		Order:         stages.Order(canonical(t.StageOrder)),
		Heuristic:     stages.Heuristic(canonical(t.StageSolver)),
		Backtracking:  stages.Backtracking(canonical(t.Backtracking)),
	}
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

func (t Tuning) tieBreak() amcc.TieBreak { return amcc.TieBreak(canonical(t.TieBreak)) }
