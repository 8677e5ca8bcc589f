// Package instance reads the public benchmark formats, turns an instance into the solver's problem
// or the planner's plant, and verifies a schedule without any of their code.
package instance

import (
	"fmt"

	"github.com/rollplan/rollplan/solver"
)

// Instance is a shop as the benchmarks state it.
type Instance struct {
	// Stages has each machine's stage.
	Stages []int
	Jobs   []Job
	Ops    []Op
	// Blocking keeps a job on its machine until its next operation starts.
	Blocking bool
	// Objective is makespan, weighted tardiness or max lateness.
	Objective solver.Objective
}

// Job ends with the last of its operations. Due is solver.Forever if there is none.
type Job struct {
	Due    int
	Weight float64
}

// Op is an operation, which starts once those in After have ended.
type Op struct {
	Job     int
	Choices []Choice
	After   []int
}

// Choice is an operation's time on one machine.
type Choice struct {
	Machine, Minutes int
}

// AddJob appends a job with no due time whose operations run in the given order.
func (in *Instance) AddJob(route [][]Choice) {
	for i, choices := range route {
		op := Op{Job: len(in.Jobs), Choices: choices}
		if i > 0 {
			op.After = []int{len(in.Ops) - 1}
		}
		in.Ops = append(in.Ops, op)
	}
	in.Jobs = append(in.Jobs, Job{Due: solver.Forever, Weight: 1})
}

// successors lists the operations that follow each one directly.
func (in *Instance) successors() [][]int {
	next := make([][]int, len(in.Ops))
	for i, op := range in.Ops {
		for _, before := range op.After {
			next[before] = append(next[before], i)
		}
	}
	return next
}

func (in *Instance) applyVariant(variant string) error {
	switch variant {
	case "plain":
	case "blocking":
		in.Blocking = true
	case "tardiness-1.3":
		in.setDueTimes()
	default:
		return fmt.Errorf("unknown variant %q: it is plain, blocking or tardiness-1.3", variant)
	}
	return nil
}

// setDueTimes follows Singer and Pinedo (1998): a job is due at 1.3 times its work, the first
// fifth of the jobs weigh 4 and the last fifth 1.
func (in *Instance) setDueTimes() {
	in.Objective = solver.WeightedTardiness
	work := make([]int, len(in.Jobs))
	for _, op := range in.Ops {
		work[op.Job] += op.Choices[0].Minutes
	}
	for j := range in.Jobs {
		in.Jobs[j] = Job{Due: 13 * work[j] / 10, Weight: 1}
		if 5*j < len(in.Jobs) {
			in.Jobs[j].Weight = 4
		} else if 5*j < 4*len(in.Jobs) {
			in.Jobs[j].Weight = 2
		}
	}
}
