package gjs

import (
	"math"
	"math/rand/v2"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// phase is a part of the search: it changes so many windows, judges schedules as far as the
// horizon, and ends when that share of the budget is spent.
type phase struct {
	windows, horizon int
	share            float64
}

// climber is one thread of the search.
type climber struct {
	*generator
	budget     *budget.Budget
	rand       *rand.Rand
	iterations int
}

func (c *climber) finished(p *assignment, share float64) bool {
	return c.budget.Spent(c.iterations) >= share || len(c.shop.Problem.Objectives) == 1 && p.values[0] <= c.budget.Bound
}

// try builds an assignment, and returns it unless the current one, which may be nil, is better or the time is up.
// A schedule that stops at a horizon is valued by the bound that its workloads give.
func (c *climber) try(p, current *assignment, horizon int) *assignment {
	c.iterations++
	cutoff := math.MaxInt
	if current != nil && c.makespan {
		cutoff = int(current.values[0])
	}
	if !c.build(p, horizon, cutoff) {
		return current
	}
	if horizon == math.MaxInt {
		p.values = c.built.Values()
	} else {
		p.values = []float64{0}
		for i := range c.centres {
			p.values[0] = max(p.values[0], float64(c.centres[i].workload.finish()))
		}
	}
	if current != nil && model.Better(current.values, p.values) {
		return current
	}
	p.proposal = c.built.Proposal()
	return p
}

// start returns the best assignment that has one rule throughout, or nil if there was no time for any.
func (c *climber) start(windows int) *assignment {
	var best *assignment
	for _, r := range c.rules() {
		best = c.try(newAssignment(r, windows, len(c.centres)), best, math.MaxInt)
		if best == nil || c.finished(best, 1) {
			break
		}
	}
	return best
}

func (c *climber) climb(current *assignment, to phase) *assignment {
	for i := 0; i < round && !c.finished(current, to.share); i++ {
		current = c.try(current.neighbour(c.rand, c.rules(), to.windows), current, to.horizon)
	}
	return current
}
