package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// markCritical spares the backtracking the sub-problems that cannot gain. Where the one objective
// is a longest path, a sub-problem must have a hand in every such path to shorten it.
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
			for i, has := range sc.handsIn(op) {
				sc.critical[i] = sc.critical[i] && has
			}
		}
	}
}

// handsIn marks the sub-problems that lengthen one longest path to an operation: by an arc, or by
// running an operation on a slow machine.
func (sc *schedule) handsIn(op int) []bool {
	g, hands := sc.graph, make([]bool, len(sc.solved))
	for op != graph.Source {
		slow := slices.ContainsFunc(sc.shop.Ops[op].Choices, func(c shop.Choice) bool { return c.Minutes < g.Minutes[op] })
		from, found := graph.Source, g.Head[op] == sc.shop.Ops[op].Release
		for i := range g.In[op] {
			arc := &g.In[op][i]
			binds := !found && g.Arrival(arc) == g.Head[op]
			if binds {
				from, found = arc.From, true
			}
			if arc.Owner != graph.Fixed && (binds || slow) {
				hands[arc.Owner] = true
			}
		}
		op = from
	}
	return hands
}
