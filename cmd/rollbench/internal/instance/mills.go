package instance

import (
	"math"
	"math/rand/v2"

	"github.com/rollplan/rollplan/solver"
)

// Mills describes the hybrid flow shops of Mills (2002), table 8.1.
type Mills struct {
	Jobs, Stages int
	// JobsPerMachine is ρ, and MeanMinutes μ.
	JobsPerMachine, MeanMinutes float64
	// Skew (κ) shapes the tree of processing sets, and Selection (σ) is the share of it in use.
	Skew, Selection float64
	// Missing (π) is the chance that a job skips a stage.
	Missing float64
	// Bottlenecks is how many stages have twice the workload of the others.
	Bottlenecks int
}

// Generate draws a shop as in section 8.5. Its objective is the maximum lateness.
func (c Mills) Generate(r *rand.Rand) *Instance {
	in := &Instance{Objective: solver.MaxLateness}
	sets, loads, total := make([][][]int, c.Stages), make([]float64, c.Stages), 0.0
	expected := float64(c.Jobs) / c.JobsPerMachine
	for stage, rank := range r.Perm(c.Stages) {
		machines := make([]int, between(r, max(1, math.Floor(2*expected/3)), math.Ceil(4*expected/3)))
		for i := range machines {
			machines[i], in.Stages = len(in.Stages), append(in.Stages, stage)
		}
		sets[stage] = append(c.subsets(r, machines), machines)
		if loads[stage] = float64(len(machines)); rank < c.Bottlenecks {
			loads[stage] *= 2
		}
		total += loads[stage]
	}
	work := float64(c.Stages) * c.MeanMinutes
	for job := range c.Jobs {
		var route [][]Choice
		for _, stage := range c.visits(r) {
			minutes := between(r, 1, 2*work*loads[stage]/total-1)
			var choices []Choice
			for _, m := range sets[stage][r.IntN(len(sets[stage]))] {
				choices = append(choices, Choice{m, minutes})
			}
			route = append(route, choices)
		}
		in.AddJob(route)
		in.Jobs[job].Due = between(r, work*(1-c.Missing), work*c.JobsPerMachine*(1-c.Missing))
	}
	return in
}

// between draws a whole number evenly from the rounded bounds.
func between(r *rand.Rand, least, most float64) int {
	lo, hi := int(math.Round(least)), int(math.Round(most))
	return lo + r.IntN(max(0, hi-lo)+1)
}

func (c Mills) visits(r *rand.Rand) []int {
	var stages []int
	for stage := range c.Stages {
		if r.Float64() >= c.Missing {
			stages = append(stages, stage)
		}
	}
	if stages == nil {
		return []int{r.IntN(c.Stages)}
	}
	return stages
}

// subsets halves the machines again and again, and returns the sets that are selected.
func (c Mills) subsets(r *rand.Rand, machines []int) [][]int {
	if len(machines) == 1 {
		return nil
	}
	var left, right []int
	for _, m := range machines {
		if r.Float64() < c.Skew {
			left = append(left, m)
		} else {
			right = append(right, m)
		}
	}
	if left == nil || right == nil {
		left, right = machines[:1], machines[1:]
	}
	var sets [][]int
	for _, half := range [][]int{left, right} {
		if sets = append(sets, c.subsets(r, half)...); r.Float64() < c.Selection {
			sets = append(sets, half)
		}
	}
	return sets
}
