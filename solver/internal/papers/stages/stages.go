// Package stages is the hierarchical decomposition of Mills (2002), chapters 5 to 7, for hybrid flow
// shops with processing sets. It sequences one group of parallel machines at a time, with the heads
// and tails of the graph as releases and due times, and goes back over the groups already sequenced.
package stages

import (
	"cmp"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// lastShare of the budget is where the remaining sub-problems are solved as one, to be in time.
const lastShare = 0.9

// schedule is a partial solution. The graph's heads and tails hold after update.
type schedule struct {
	Options
	shop   *shop.Shop
	graph  *graph.Graph
	budget *budget.Budget
	// solved are the sub-problems in the graph; each one's index owns its arcs.
	solved []*part
	values []float64
	// critical marks the sub-problems whose change could improve the values.
	critical []bool
	// iterations counts the sub-problems solved again, which may go on up to share of the budget.
	iterations int
	share      float64
	// common[i][j], for j < i, is how many jobs two solved sub-problems share.
	common [][]int
}

// Solve runs a variant of the method. One iteration solves one sub-problem again.
func Solve(s *shop.Shop, o Options, b *budget.Budget) shop.Proposal {
	if len(s.Ops) == 0 {
		return shop.Proposal{}
	}
	o.Heuristic, o.Backtracking = cmp.Or(o.Heuristic, EDD), cmp.Or(o.Backtracking, MultiplePass)
	sc := &schedule{Options: o, shop: s, graph: graph.New(s), budget: b}
	sc.update()
	parts := sc.decompose()
	for i, p := range parts {
		if b.Spent(0) >= lastShare {
			sc.Heuristic = Jackson
			sc.add(merge(s, parts[i:]))
			break
		}
		sc.add(p)
		sc.share = lastShare * float64(i+1) / float64(len(parts))
		sc.backtrack()
	}
	return sc.graph.Proposal()
}

func (sc *schedule) add(p *part) {
	sc.solved = append(sc.solved, p)
	sc.solve(len(sc.solved) - 1)
	sc.update()
}

// solve sequences a sub-problem that has no arcs in the graph, whose heads and tails are up to date.
func (sc *schedule) solve(i int) {
	g, p := sc.graph, sc.solved[i]
	sub := subproblem(g, p)
	var exact *graph.Selection
	if built := p.exact(sub); built != nil {
		exact = g.SelectionOf(built, p.ops)
	}
	if sc.Heuristic == NestedJackson {
		p.fixInnerSets(sub, sc.budget)
	}
	listed := g.SelectionOf(byDueTime(sub, sc.Heuristic), p.ops)
	g.Select(i, listed)
	if exact == nil {
		return
	}
	// The exact algorithms round releases up to their slots, and see lots rather than orders.
	listedValues := sc.measure()
	g.Select(i, exact)
	if model.Better(listedValues, sc.measure()) {
		g.Select(i, listed)
	}
}

// measure works out the heads, and returns the objective values of the partial solution.
// Sub-problems respect the paths between their operations, so the graph never has a cycle.
func (sc *schedule) measure() []float64 {
	sc.graph.Heads()
	return sc.graph.Values()
}

func (sc *schedule) update() {
	sc.values = sc.measure()
	sc.graph.Tails()
	sc.markCritical()
}
