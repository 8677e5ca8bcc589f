package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/stages/unit"
)

// exact solves a sub-problem whose jobs are independent and equally long by the algorithms of
// chapter 5. It returns no runs for any other.
func (sub *subproblem) exact() sequencing {
	s, length := sub.graph.Shop, sub.commonLength()
	if length == 0 || len(sub.paths) > 0 || len(s.Problem.Objectives) == 0 {
		return sequencing{}
	}
	origin := slices.Min(sub.release)
	for _, m := range sub.machines {
		origin = max(origin, s.Free[m])
	}
	p := unit.Problem{Machines: len(sub.machines), Length: length}
	for j, op := range sub.ops {
		p.Jobs = append(p.Jobs, unit.Job{
			Set: machinesOf(sub.options[j]), First: (max(0, sub.release[j]-origin) + length - 1) / length,
			Due: sub.due[j] - origin, Weight: s.Ops[op].Weight,
		})
	}
	objective := s.Problem.Objectives[0]
	if objective == model.Makespan && slices.Min(sub.due) != slices.Max(sub.due) || objective == model.MaxWeightedLateness {
		objective = model.MaxLateness
	}
	var result sequencing
	for m, jobs := range p.Solve(objective) {
		runs := make([]graph.Run, len(jobs))
		for i, j := range jobs {
			runs[i] = graph.Run{Op: sub.ops[j], Choice: s.Ops[sub.ops[j]].ChoiceOn(sub.machines[m])}
		}
		result.runs = append(result.runs, runs)
	}
	return result
}

// commonLength is the time for which any job takes any of its machines, or 0 if there is no such time.
func (sub *subproblem) commonLength() int {
	s := sub.graph.Shop
	length := model.None
	for j, options := range sub.options {
		for _, o := range options {
			c := &s.Ops[sub.ops[j]].Choices[o.choice]
			machine := &s.Problem.Machines[c.Machine]
			if length == model.None {
				length = c.Minutes + machine.Clearance
			}
			if c.Minutes+machine.Clearance != length || c.Mode.Setup > 0 || len(machine.Changeovers) > 0 || machine.BatchSize > 0 {
				return 0
			}
		}
	}
	return length
}
