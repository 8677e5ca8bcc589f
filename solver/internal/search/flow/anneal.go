package flow

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/search/flat"
	"github.com/rollplan/rollplan/solver/internal/search/team"
)

const (
	// Temperatures, in units of the cost.
	hot  = 0.025
	cold = 0.004
	// The guide's maximum hardens from soft to hard, in the same units.
	soft = 0.5
	hard = 0.1
	// uneven is the first weight of a stage's longest machine against its mean, and even the last.
	uneven = 0.02
	even   = 0.3
	// enough is the most steps that are worth taking, for each pair of jobs.
	enough = 1000
	// nearby is how far a short move goes.
	nearby = 8
	// atEnds is the chance in 100 that a move is among the first or last jobs.
	atEnds = 30
)

// annealer is the search of one thread.
type annealer struct {
	*halves
	now, next, best timing
	gained          bool
}

// Run improves the team's best plan until a share of the budget is gone, or sooner if the jobs are few.
func (l *Line) Run(t *team.Team, until float64) {
	from, jobs := t.Spent(), float64(len(l.jobs))
	until = min(until, from+enough*jobs*jobs*float64(passWork(len(l.jobs))*len(l.stages))/t.Work())
	all := make([]*annealer, len(t.Threads))
	for t.Round(until, func(th *team.Thread) {
		if all[th.Index] == nil {
			all[th.Index] = l.newAnnealer(t.Best())
		}
		all[th.Index].walk(th, (th.Spent()-from)/(until-from))
	}) {
		for _, a := range all {
			if a.gained {
				t.Offer(a.plan(&a.best))
				a.gained = false
			}
		}
	}
}

// newAnnealer starts from the order in which the jobs enter a plan.
func (l *Line) newAnnealer(p flat.Plan) *annealer {
	machines := len(l.shop.Free)
	return &annealer{halves: newHalves(l), best: timing{value: math.Inf(1)}, now: timing{
		jobs: p.ByStart(l.jobs), front: make([]int32, machines), back: make([]int32, machines),
		weights: make([]float64, len(l.stages)),
	}}
}

// walk anneals for a round, when a share of the search is over.
func (a *annealer) walk(th *team.Thread, share float64) {
	heat := a.cost.Unit * team.Cooled(hot, cold, share)
	a.softness, a.evenness = a.cost.Unit*team.Cooled(soft, hard, share), team.Cooled(uneven, even, share)
	a.time(&a.now)
	for going := true; going; going = th.Tick(a.work) {
		if a.now.value < a.best.value {
			a.best.set(&a.now)
			a.gained = true
		}
		a.work = 100
		a.next.set(&a.now)
		if from, to := change(a.next.jobs, th); a.retime(&a.next, from, to, th.Allowance(heat)) {
			a.now, a.next = a.next, a.now
		}
	}
}

// change swaps two jobs or moves one, and returns the first and last places that differ.
func change(jobs []int32, th *team.Thread) (from, to int) {
	n := len(jobs)
	i := th.Below(n)
	if th.Below(100) < atEnds {
		i = (nearby*n - nearby + th.Below(2*nearby)) % n
	}
	low, high := 0, n-1
	if th.Below(2) == 0 {
		low, high = max(0, i-nearby), min(n-1, i+nearby)
	}
	j := low + th.Below(high-low)
	if j >= i {
		j++
	}
	if th.Below(2) == 0 {
		i, j = j, i
	}
	job := jobs[i]
	switch {
	case th.Below(2) == 0:
		jobs[i] = jobs[j]
	case i < j:
		copy(jobs[i:j], jobs[i+1:])
	default:
		copy(jobs[j+1:], jobs[j:i])
	}
	jobs[j] = job
	return min(i, j), max(i, j)
}
