package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/stages/unit"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// exact solves a sub-problem whose jobs are independent and equally long by the algorithms of
// chapter 5. It returns nil for any other.
func (p *part) exact(sub *shop.Shop) *builder.Builder {
	length, jobs := commonLength(sub), sub.Ops
	if length == 0 {
		return nil
	}
	origin := slices.MinFunc(jobs, func(a, b shop.Op) int { return a.Release - b.Release }).Release
	for _, m := range p.machines {
		origin = max(origin, sub.Free[m])
	}
	problem, objective := unit.Problem{Machines: len(p.machines), Length: length}, sub.Objective()
	for _, op := range jobs {
		job := unit.Job{First: (max(0, op.Release-origin) + length - 1) / length, Due: op.Due - origin, Weight: op.Weight}
		for _, c := range op.Choices {
			job.Set = append(job.Set, slices.Index(p.machines, c.Machine))
		}
		problem.Jobs = append(problem.Jobs, job)
		if objective == model.Makespan && op.Due != jobs[0].Due || objective == model.MaxWeightedLateness {
			objective = model.MaxLateness
		}
	}
	sequences := problem.Solve(objective)
	if sequences == nil {
		return nil
	}
	built := builder.New(sub)
	for slot := 0; len(built.Order) < len(jobs); slot++ {
		for m, seq := range sequences {
			if slot < len(seq) {
				built.Book(built.Earliest(seq[slot], jobs[seq[slot]].ChoiceOn(p.machines[m])))
			}
		}
	}
	return built
}

// commonLength is the time for which any job takes any of its machines; 0 if there is no such
// time, or if a job waits for another.
func commonLength(sub *shop.Shop) int {
	length := model.None
	for _, op := range sub.Ops {
		for _, c := range op.Choices {
			machine := &sub.Problem.Machines[c.Machine]
			if length == model.None {
				length = c.Minutes + machine.Clearance
			}
			if c.Minutes+machine.Clearance != length || model.HasSetups(machine, c.Mode) || machine.BatchSize > 0 || len(op.In) > 0 {
				return 0
			}
		}
	}
	return length
}
