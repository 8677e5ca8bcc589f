package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// markCritical spares the backtracking the sub-problems that cannot gain. Where the one objective
// is a longest path, a sub-problem must lengthen every such path to be able to shorten it.
func (sc *schedule) markCritical() {
	const mostPaths = 8
	g, objectives := sc.graph, sc.shop.Problem.Objectives
	sc.critical = slices.Repeat([]bool{true}, len(sc.solved))
	if len(objectives) != 1 || objectives[0] != model.Makespan && objectives[0] != model.MaxLateness ||
		sc.shop.Features&(shop.Calendars|shop.Batches) != 0 {
		return
	}
	value, paths := g.Value(), 0
	for op := 0; op < len(g.End) && paths < mostPaths; op++ {
		if g.End[op]-g.Due[op] == value {
			paths++
			for i, has := range sc.lengthen(op) {
				sc.critical[i] = sc.critical[i] && has
			}
		}
	}
}

// lengthen marks the sub-problems that lengthen one longest path to an operation: by an arc, or by
// running an operation on a slow machine.
func (sc *schedule) lengthen(op int) []bool {
	g, marked := sc.graph, make([]bool, len(sc.solved))
	for op != graph.Source {
		slow := slices.ContainsFunc(sc.shop.Ops[op].Choices, func(c shop.Choice) bool { return c.Minutes < g.Minutes[op] })
		critical, from := g.CriticalArc(op), graph.Source
		if critical != nil {
			from = critical.From
		}
		for i := range g.In[op] {
			if arc := &g.In[op][i]; arc.Owner != graph.Fixed && (arc == critical || slow) {
				marked[arc.Owner] = true
			}
		}
		op = from
	}
	return marked
}
