package station

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/carlier"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Carlier sequences a single machine for the least maximum lateness, setups aside. With down
// times it works on the machine's own clock, which stops while it is closed (Schutten, section 4.7).
func (p *Problem) Carlier(e *Effort) Sequence {
	clock, machine := p.tasks[0].Choices[0].Hours.Run, p.machines[0]
	target := slices.Max(append([]int{unreached}, p.lateness...))
	jobs := make([]carlier.Job, len(p.tasks))
	gap := p.empty.Shop.Problem.Machines[machine].Clearance
	for i, t := range p.tasks {
		jobs[i] = carlier.Job{
			Head:    clock.Clock(max(t.Release, p.empty.Free[machine])),
			Minutes: t.Choices[0].Minutes + gap,
			Tail:    -clock.Clock(t.Due+target) - gap,
		}
		for _, d := range t.Out {
			jobs[i].Before = append(jobs[i].Before, carlier.Delay{Job: d.To, Minutes: max(0, d.Lag-gap)})
		}
	}
	order, _ := carlier.Solve(jobs, func() bool { return e.spend(8 * p.size) })
	seq := make(Sequence, len(order))
	for at, task := range order {
		seq[at] = p.alone[task]
	}
	return seq
}

// Exact reports whether Carlier's algorithm models the whole of a Single sub-problem.
func (p *Problem) Exact() bool {
	return !p.Setups && len(p.lateness) == 1 && !slices.ContainsFunc(p.tasks, func(t shop.Op) bool {
		c := t.Choices[0]
		return len(t.Choices) > 1 || c.Hours.Setup != nil || t.Group > 0 && c.Mode.MinWait > 0
	})
}
