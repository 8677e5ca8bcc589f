package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// subproblem returns the shop of a part, with the releases and due times that the graph gives its
// jobs (section 7.7.1). They are its first operations.
func subproblem(g *graph.Graph, p *part) *shop.Shop {
	sub := g.Subshop(p.ops)
	for j, op := range p.ops {
		sub.Ops[j].Choices, sub.Ops[j].Due = p.choices[j], -g.Tail[op]
	}
	addPaths(sub, g, p.ops)
	return sub
}

// addPaths adds the paths from one job to another, with a dummy for each other operation on them.
// A flow shop has none. Where a route comes back or crosses another, they keep the graph free of cycles.
func addPaths(sub *shop.Shop, g *graph.Graph, jobs []int) {
	// reached marks the jobs and what follows them, and index is their place in the sub-problem.
	reached, index := make([]bool, len(g.Order)), slices.Repeat([]int{model.None}, len(g.Order))
	for j, op := range jobs {
		reached[op], index[op] = true, j
	}
	fromJob := func(a graph.Arc) bool { return a.From != graph.Source && reached[a.From] }
	for _, op := range g.Order {
		reached[op] = reached[op] || slices.ContainsFunc(g.In[op], fromJob)
	}
	for _, op := range slices.Backward(g.Order) {
		for _, a := range g.In[op] {
			if index[op] == model.None || !fromJob(a) {
				continue
			}
			lag := g.Length(a)
			if index[a.From] == model.None {
				index[a.From], sub.Ops = len(sub.Ops), append(sub.Ops, shop.Op{Release: g.Head[a.From]})
			} else if index[a.From] < len(jobs) {
				lag -= g.Minutes[a.From]
			}
			sub.Join(index[a.From], index[op], lag)
		}
	}
}

// byDueTime gives the machine that comes free first the job that is due first. Jackson's heuristic
// chooses among the jobs that have arrived, and EDD among all (section 6.1).
func byDueTime(sub *shop.Shop, h Heuristic) *builder.Builder {
	rule := dispatch.Named("edd")
	rule.Waits = h == EDD
	return dispatch.Schedule(sub, rule)
}

// fixInnerSets runs Jackson's heuristic within each processing set, from the smallest, and ties
// the jobs to the machines that it gives them (section 6.1.4). The run over all jobs is the caller's.
func (p *part) fixInnerSets(sub *shop.Shop, b *budget.Budget) {
	for i, set := range p.sets {
		if len(set.machines) == 1 || len(set.machines) == len(p.machines) || b.Spent(0) >= lastShare {
			continue
		}
		var jobs []int
		for _, inner := range p.sets[:i+1] {
			if inner.within(set.machines) {
				jobs = append(jobs, inner.jobs...)
			}
		}
		slices.Sort(jobs)
		built := byDueTime(sub.Apart(jobs), Jackson)
		for k, j := range jobs {
			sub.Ops[j].Choices = []shop.Choice{*built.Chosen(k)}
		}
	}
}
