package station

import (
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/carlier"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Carlier sequences a single machine for the least maximum lateness, setups aside. With down
// times it works on the machine's own clock, which stops while it is closed (Schutten, section 4.7).
func (p *Problem) Carlier(e *Effort) Sequence {
	var clock *timing.Calendar
	if hours := p.ways[0][0].hours; hours != nil {
		clock = hours.Run
	}
	target := unreached
	for _, lateness := range p.lateness {
		target = max(target, lateness)
	}
	jobs := make([]carlier.Job, len(p.tasks))
	gap := p.clearance(0)
	for i, t := range p.tasks {
		jobs[i] = carlier.Job{
			Head:    clock.Clock(max(t.head, p.empty.free[0])),
			Minutes: p.ways[i][0].minutes + gap,
			Tail:    -clock.Clock(t.due+target) - gap,
		}
		for _, d := range t.before {
			jobs[i].Before = append(jobs[i].Before, carlier.Delay{Job: d.to, Minutes: max(0, d.minutes-gap)})
		}
	}
	order, _ := carlier.Solve(jobs, func() bool { return e.spend(8 * p.size) })
	seq := make(Sequence, len(order))
	for at, task := range order {
		seq[at] = p.alone[task]
	}
	return seq
}

// Exact reports whether Carlier's algorithm models the whole of the sub-problem.
func (p *Problem) Exact() bool {
	for _, ways := range p.ways {
		if w := ways[0]; len(ways) > 1 || w.hours != nil || w.lag > 0 {
			return false
		}
	}
	return len(p.units) == 1 && !p.setups && len(p.lateness) == 1
}
