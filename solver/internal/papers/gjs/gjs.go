// Package gjs is the method of Zäpfel and Wasner (2000) for job shops with parallel machines, tools
// and setups: a generalised Giffler-Thompson algorithm, and a local search over the priority rule
// that resolves its conflicts in each window of time.
package gjs

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	defaultWindows = 10
	// round is how many neighbours each thread tries before all go on from the best assignment.
	round = 20
	// stallIterations is how many iterations for each window may pass without a gain.
	stallIterations = 500
	// openingShare of the budget goes to the opening, where there is one.
	openingShare = 0.3
)

// search runs a climber on each thread.
type search struct {
	*layout
	budget   *budget.Budget
	climbers []*climber
}

// Solve returns the best schedule that the search finds with so many windows; 0 is the default.
// One iteration builds one schedule. With no time for even one, it dispatches by due date.
func Solve(s *shop.Shop, windows int, b *budget.Budget) shop.Proposal {
	if len(s.Ops) == 0 {
		return shop.Proposal{}
	}
	g := search{layout: newLayout(s), budget: b}
	for i := range max(1, b.Threads) {
		g.climbers = append(g.climbers, &climber{generator: newGenerator(g.layout, b), budget: b, rand: b.Rand(i)})
	}
	first := g.climbers[0].start(min(cmp.Or(windows, defaultWindows), len(s.Ops)))
	if first == nil {
		byDueDate := dispatch.Run(s, dispatch.Named("edd"))
		byDueDate.Dispatched = true
		return byDueDate
	}
	first.cut(slices.Min(first.proposal.Start), slices.Max(first.proposal.Start))
	best := g.descend(g.open(first), phase{share: 1, horizon: math.MaxInt, windows: len(first.edges) + 1})
	if model.Better(first.values, best.values) {
		best = first
	}
	return best.proposal
}

// open improves the first windows of a schedule that is much longer than any job. What a bottleneck
// loses while the shop fills is never made up, and shows in the workloads long before the end,
// at a fraction of the cost and without the noise of all that follows.
func (g *search) open(p *assignment) *assignment {
	longest := 0
	for _, k := range g.classes {
		longest = max(longest, k.remaining)
	}
	from, c := slices.Min(p.proposal.Start), g.climbers[0]
	if !g.makespan || g.workloads[0].machines == 0 || float64(from+4*longest) > p.values[0] || c.finished(p, openingShare) {
		return p
	}
	windows, _ := slices.BinarySearch(p.edges, from+longest)
	opening := phase{share: openingShare, horizon: from + 3*longest/2, windows: windows + 1}
	opened := c.try(p.clone(), nil, opening.horizon)
	if opened == nil {
		return p
	}
	return cmp.Or(c.try(g.descend(opened, opening).clone(), nil, math.MaxInt), p)
}

// descend is the local search of section 3. It also takes a neighbour that is just as good.
func (g *search) descend(best *assignment, to phase) *assignment {
	found := make([]*assignment, len(g.climbers))
	for idle := 0; idle < stallIterations*to.windows && !g.climbers[0].finished(best, to.share); idle += round {
		var wg sync.WaitGroup
		for i, c := range g.climbers {
			wg.Go(func() { found[i] = c.climb(best, to) })
		}
		wg.Wait()
		next := found[0]
		for _, p := range found[1:] {
			if model.Better(p.values, next.values) {
				next = p
			}
		}
		if model.Better(next.values, best.values) {
			idle = 0
		}
		best = next
	}
	return best
}
