package amcc

import (
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/window"
)

// restartEffort bounds the work of starting again after dead ends, in pairs and paths visited.
const restartEffort = 400_000_000

// arc goes from start to start.
type arc struct{ from, to, length int }

// pair has the arc that puts ops[0] first, and the one that puts ops[1] first.
type pair struct {
	arcs [2]arc
	ops  [2]int
	set  *conflictSet
}

// touch is an arc as one of its operations sees it.
type touch struct{ pair, other int32 }

// alternatives is a shop's graph before any selection.
type alternatives struct {
	shop   *shop.Shop
	choice []int
	loads  [][]graph.Run
	pairs  []pair
	// touching lists the alternative arcs at each operation.
	touching [][]touch
	// unit numbers the jobs, with the lots of a cast as one, and casts says which are casts.
	unit  []int
	casts []bool
	// between lists the pairs of each two units.
	between map[[2]int][]int
}

func newAlternatives(s *shop.Shop, draft *builder.Builder) *alternatives {
	a := &alternatives{
		shop: s, choice: assign(s, draft), loads: loadsOf(s, draft), touching: make([][]touch, len(s.Ops)),
		unit: window.Units(s), casts: make([]bool, len(s.Ops)), between: map[[2]int][]int{},
	}
	for op, u := range a.unit {
		a.casts[u] = a.casts[u] || s.Ops[op].Cast > 0
	}
	g := a.graph()
	for _, set := range conflictSets(s, a.choice, a.loads) {
		for i, first := range set.ops {
			for _, second := range set.ops[i+1:] {
				a.addPair(g, &set, first, second)
			}
		}
	}
	return a
}

// graph returns the fixed arcs.
func (a *alternatives) graph() *graph.Graph {
	g := graph.New(a.shop)
	for op, choice := range a.choice {
		g.Assign(op, choice)
	}
	for _, load := range a.loads {
		g.Load(0, load)
	}
	for op := range a.choice {
		g.Add(g.Before(graph.Source, op, 0))
	}
	g.Tighten()
	return g
}

func (a *alternatives) addPair(g *graph.Graph, set *conflictSet, first, second int) {
	p, id := pair{ops: [2]int{first, second}, set: set}, len(a.pairs)
	for side := range 2 {
		chosen := set.before(g, p.ops[side], p.ops[1-side])
		p.arcs[side] = arc{chosen.From, chosen.To, g.Length(chosen)}
		a.touch(chosen.From, touch{int32(id), int32(chosen.To)})
		a.touch(chosen.To, touch{int32(id), int32(chosen.From)})
	}
	a.pairs = append(a.pairs, p)
	a.between[a.units(&p)] = append(a.between[a.units(&p)], id)
}

func (a *alternatives) touch(op int, t touch) {
	if list := a.touching[op]; len(list) == 0 || list[len(list)-1] != t {
		a.touching[op] = append(list, t)
	}
}

func (a *alternatives) units(p *pair) [2]int {
	u, v := a.unit[p.ops[0]], a.unit[p.ops[1]]
	return [2]int{min(u, v), max(u, v)}
}

// alike reports whether a pair is of two equal lots of one line, which may as well keep their order.
func (a *alternatives) alike(p *pair) bool {
	tasks := a.shop.Problem.Tasks
	x, y := &tasks[a.shop.Ops[p.ops[0]].Task], &tasks[a.shop.Ops[p.ops[1]].Task]
	return x.Line == y.Line && x.Step == y.Step && x.Quantity == y.Quantity && x.Release == y.Release &&
		x.Group == 0 && len(a.loads) == 0
}

// solve returns the graph of a complete selection, with its heads.
//
// With blocking or maximum waits the paper's procedure may reach a pair that has no consistent
// arc, and stops. Here it starts again, with one of those two jobs before the other on all their
// machines. These orders follow one ranking of the jobs, so that they never contradict each other.
func (a *alternatives) solve(tie TieBreak, effort int, b *budget.Budget) (*graph.Graph, bool) {
	g := a.graph()
	var rank []float64
	ranked := map[[2]int]bool{}
	for b.Spent(0) < 1 {
		sel, ok := newSelection(a, g, tie)
		if !ok {
			break
		}
		deadEnd, complete := sel.run(ranked, rank, b)
		if complete {
			return g, sel.addTo(g)
		}
		if effort -= sel.work; deadEnd == nil || effort < 0 || ranked[a.units(deadEnd)] {
			break
		}
		if rank == nil {
			rank = window.MeanStarts(a.unit, sel.paths.Head)
		}
		ranked[a.units(deadEnd)] = true
	}
	return nil, false
}
