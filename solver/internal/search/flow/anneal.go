package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/flat"
	"github.com/rollplan/rollplan/solver/internal/search/team"
)

const (
	// Temperatures, in units of the cost.
	hot  = 0.08
	cold = 0.01
	// trial is the share of the search after which all threads take the better direction.
	trial = 0.3
	// enough is the most steps that are worth taking, for each pair of jobs.
	enough = 1000
)

// annealer searches one direction on one thread.
type annealer struct {
	*decoder
	cost             *flat.Cost
	jobs, next, best []int32
	guide, bestGuide float64
	gained           bool
}

// Run improves the team's best plan until a share of the budget is gone, or sooner if the jobs are few.
func (l *Line) Run(t *team.Team, until float64) {
	from, jobs := t.Spent(), float64(len(l.jobs))
	until = min(until, from+enough*jobs*jobs*float64(l.stepWork())/t.Work())
	if from >= until {
		return
	}
	cost := flat.NewCost(l.shop, l.shop.Objective())
	var all []*annealer
	for i := range max(2, len(t.Threads)) {
		all = append(all, l.newAnnealer(cost, t.Best(), i%2 == 1 && l.reversible()))
	}
	round, tried := 0, false
	for t.Round(until, func(th *team.Thread) {
		// A lone thread takes the directions in turn.
		all[(th.Index+round)%len(all)].walk(th, team.Cooled(hot, cold, (th.Spent()-from)/(until-from)))
	}) {
		round++
		for _, a := range all {
			if a.gained {
				t.Offer(a.plan(a.best))
				a.gained = false
			}
		}
		if !tried && t.Spent() > from+trial*(until-from) {
			tried = true
			l.followBest(all)
		}
	}
}

func (l *Line) stepWork() int { return 100 + 8*l.shop.Ops }

// newAnnealer starts from the order in which the jobs enter a plan, or leave it.
func (l *Line) newAnnealer(cost *flat.Cost, p flat.Plan, backwards bool) *annealer {
	a := &annealer{decoder: newDecoder(l, backwards), cost: cost, bestGuide: math.Inf(1)}
	keys := make([]int32, len(l.jobs))
	for j, ops := range l.jobs {
		a.jobs, keys[j] = append(a.jobs, int32(j)), p.Start[ops[0]]
		if backwards {
			keys[j] = -l.shop.End(p, ops[len(ops)-1])
		}
	}
	slices.SortStableFunc(a.jobs, func(i, j int32) int { return cmp.Compare(keys[i], keys[j]) })
	a.next, a.best, a.guide = slices.Clone(a.jobs), slices.Clone(a.jobs), math.Inf(1)
	return a
}

func (l *Line) followBest(all []*annealer) {
	best := slices.MinFunc(all, func(a, b *annealer) int { return cmp.Compare(a.bestGuide, b.bestGuide) })
	for _, a := range all {
		if a.backwards != best.backwards {
			a.decoder, a.guide = newDecoder(l, best.backwards), best.bestGuide
			a.bestGuide = best.bestGuide
			copy(a.jobs, best.best)
			copy(a.best, best.best)
		}
	}
}

func (a *annealer) walk(th *team.Thread, heat float64) {
	for going := true; going; going = th.Tick(a.stepWork()) {
		copy(a.next, a.jobs)
		if !math.IsInf(a.guide, 1) {
			change(a.next, th)
		}
		guide := a.measure(a.next)
		if guide > a.guide+th.Allowance(heat*a.cost.Unit) {
			continue
		}
		a.jobs, a.next, a.guide = a.next, a.jobs, guide
		if guide < a.bestGuide {
			a.bestGuide, a.gained = guide, true
			copy(a.best, a.jobs)
		}
	}
}

func (a *annealer) measure(jobs []int32) float64 {
	a.decode(jobs, false)
	if !a.backwards {
		_, guide := a.cost.Of(a.end)
		return guide
	}
	return float64(slices.Max(a.queue) >> 32)
}

// change swaps two jobs or moves one, half of the time to a place nearby.
func change(jobs []int32, th *team.Thread) {
	const nearby = 8
	n := len(jobs)
	i := th.Below(n)
	low, high := 0, n-1
	if th.Below(2) == 0 {
		low, high = max(0, i-nearby), min(n-1, i+nearby)
	}
	j := low + th.Below(high-low)
	if j >= i {
		j++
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
}
