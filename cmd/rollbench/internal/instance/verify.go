package instance

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// Run is where and when an operation runs.
type Run struct {
	Machine, Start, End int
}

// Verify checks a run for each operation against the instance, and returns the objective's value.
func (in *Instance) Verify(runs []Run) (float64, error) {
	if len(runs) != len(in.Ops) {
		return 0, fmt.Errorf("there are %d runs for %d operations", len(runs), len(in.Ops))
	}
	held := slices.Clone(runs)
	for i, op := range in.Ops {
		run := runs[i]
		if run.Start < 0 || !slices.Contains(op.Choices, Choice{run.Machine, run.End - run.Start}) {
			return 0, fmt.Errorf("operation %d cannot run on machine %d from %d to %d", i, run.Machine, run.Start, run.End)
		}
		for _, before := range op.After {
			if run.Start < runs[before].End {
				return 0, fmt.Errorf("operation %d starts before operation %d ends", i, before)
			}
			if in.Blocking {
				held[before].End = max(held[before].End, run.Start)
			}
		}
	}
	slices.SortFunc(held, func(a, b Run) int { return cmp.Or(a.Machine-b.Machine, a.Start-b.Start, a.End-b.End) })
	for i := 1; i < len(held); i++ {
		if held[i].Machine == held[i-1].Machine && held[i].Start < held[i-1].End {
			return 0, fmt.Errorf("machine %d holds two operations at %d", held[i].Machine, held[i].Start)
		}
	}
	return in.value(runs), nil
}

func (in *Instance) value(runs []Run) float64 {
	ends := make([]int, len(in.Jobs))
	for i, run := range runs {
		ends[in.Ops[i].Job] = max(ends[in.Ops[i].Job], run.End)
	}
	lateness, tardiness := math.MinInt, 0.0
	for j, job := range in.Jobs {
		lateness = max(lateness, ends[j]-job.Due)
		tardiness += job.Weight * float64(max(0, ends[j]-job.Due))
	}
	switch in.Objective {
	case solver.WeightedTardiness:
		return tardiness
	case solver.MaxLateness:
		return float64(lateness)
	}
	return float64(slices.Max(ends))
}
