package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// phase is one cooling. Its temperatures and softnesses are in units of the cost.
type phase struct {
	hot, cold  float64
	soft, hard float64
	// uneven is the first weight of a stage's longest machine against its mean, and even the last.
	uneven, even float64
	// enough is the most steps that are worth taking, for each pair of jobs.
	enough float64
	// change makes a move, and returns the first and last places in the order of entry that it touches.
	change func(*halves, *timing, *runner.Thread) (from, to int)
}

// The first phase orders the jobs as they enter, and the second at each stage.
var (
	byEntry = phase{hot: 0.025, cold: 0.005, soft: 0.5, hard: 0.2, uneven: 0.02, even: 0.15, enough: 250, change: changeEntry}
	byStage = phase{hot: 0.008, cold: 0.001, soft: 0.2, hard: 0.07, uneven: 0.1, even: 0.4, enough: 2000, change: changeTurns}
)

// entryShare is the most of the search that the first phase takes when there is a second.
const entryShare = 0.6

// annealer is the search of one thread.
type annealer struct {
	*halves
	now, next, best timing
	gained          bool
}

// Run improves the best plan until a share of the budget is gone, or sooner if the jobs are few.
func (l *Line) Run(t *jobshop.Search, until float64) {
	machines := len(l.shop.Free)
	start := timing{
		jobs: t.Best().ByStart(l.jobs), front: make([]int32, machines), back: make([]int32, machines),
		weights: make([]float64, len(l.stages)),
	}
	if !l.reversible() {
		l.anneal(t, &byEntry, &start, until)
		return
	}
	if best := l.anneal(t, &byEntry, &start, t.Spent()+entryShare*(until-t.Spent())); best != nil {
		best.fillTurns(&best.best)
		l.anneal(t, &byStage, &best.best, until)
	}
}

// anneal runs a phase on every thread, and returns the search that did best, or nil if there was no time.
func (l *Line) anneal(t *jobshop.Search, p *phase, start *timing, until float64) *annealer {
	from, jobs := t.Spent(), float64(len(l.jobs))
	until = min(until, from+p.enough*jobs*jobs*float64(passWork(len(l.jobs))*len(l.stages))/t.Work())
	all := make([]*annealer, len(t.Threads))
	for t.Round(until, func(th *runner.Thread) {
		if all[th.Index] == nil {
			all[th.Index] = &annealer{halves: newHalves(l), best: timing{value: math.Inf(1)}}
			all[th.Index].now.set(start)
		}
		all[th.Index].walk(th, p, (th.Spent()-from)/(until-from))
	}) {
		for _, a := range all {
			if a.gained {
				t.Offer(a.plan(&a.best))
				a.gained = false
			}
		}
	}
	if all[0] == nil {
		return nil
	}
	return slices.MinFunc(all, func(a, b *annealer) int { return cmp.Compare(a.best.value, b.best.value) })
}

// walk anneals for a round, when a share of the phase is over.
func (a *annealer) walk(th *runner.Thread, p *phase, share float64) {
	heat := a.cost.Unit * runner.Cooled(p.hot, p.cold, share)
	a.softness, a.evenness = a.cost.Unit*runner.Cooled(p.soft, p.hard, share), runner.Cooled(p.uneven, p.even, share)
	a.time(&a.now)
	for going := true; going; going = th.Tick(a.work) {
		if a.now.value < a.best.value {
			a.best.set(&a.now)
			a.gained = true
		}
		a.work = 100 + len(a.now.turns)/4
		a.next.set(&a.now)
		if from, to := p.change(a.halves, &a.next, th); a.retime(&a.next, from, to, th.Allowance(heat)) {
			a.now, a.next = a.next, a.now
		}
	}
}
