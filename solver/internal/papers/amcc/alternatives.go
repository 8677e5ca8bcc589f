package amcc

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/papers/window"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// restartEffort bounds the work of starting again after dead ends, in pairs and paths visited.
const restartEffort = 400_000_000

// arc goes from start to start.
type arc struct{ from, to, length int }

// pair has the arc that puts ops[0] first, and the one that puts ops[1] first.
type pair struct {
	arcs [2]arc
	ops  [2]int
	set  *graph.ConflictSet
}

// incidence is an arc as one of its operations sees it.
type incidence struct{ pair, other int32 }

// alternatives is a shop's graph before any selection.
type alternatives struct {
	shop  *shop.Shop
	loads [][]graph.Run
	pairs []pair
	// incident lists the alternative arcs at each operation.
	incident [][]incidence
	// job numbers the jobs, with the lots of a cast as one, and casts says which are casts.
	job   []int
	casts []bool
	// between lists the pairs of each two jobs.
	between map[[2]int][]int
}

func newAlternatives(s *shop.Shop, initial *builder.Builder) *alternatives {
	a := &alternatives{
		shop: s, loads: loadsOf(initial), incident: make([][]incidence, len(s.Ops)),
		job: window.Jobs(s), casts: make([]bool, len(s.Ops)), between: map[[2]int][]int{},
	}
	for op, u := range a.job {
		a.casts[u] = a.casts[u] || s.Ops[op].Cast > 0
	}
	g := a.graph()
	for _, set := range graph.ConflictSets(initial, a.loads) {
		slices.Sort(set.Ops)
		for i, first := range set.Ops {
			for _, second := range set.Ops[i+1:] {
				a.addPair(g, &set, first, second)
			}
		}
	}
	return a
}

// loadsOf takes the loads and their machines from a dispatching rule, since the paper sequences and
// does not assign. The rule does not know that lots block machines, so where they do, like machines take turns.
func loadsOf(initial *builder.Builder) [][]graph.Run {
	s, loads := initial.Shop, graph.LoadsOf(initial)
	turns := make([]int, len(s.Problem.Machines))
	for _, load := range slices.SortedFunc(slices.Values(loads), func(a, b []graph.Run) int { return a[0].Op - b[0].Op }) {
		run := &load[0]
		op, dispatched := &s.Ops[run.Op], initial.Chosen(run.Op)
		if op.Cast > 0 || !slices.ContainsFunc(op.Out, func(a shop.Arc) bool { return a.Blocking }) {
			continue
		}
		for k, c := range op.Choices {
			like := c.Minutes == dispatched.Minutes && !initial.IsOven(c.Machine) && !initial.IsOven(dispatched.Machine)
			if like && turns[c.Machine] < turns[op.Choices[run.Choice].Machine] {
				run.Choice = k
			}
		}
		turns[op.Choices[run.Choice].Machine] = run.Op + 1
	}
	return loads
}

// graph returns the fixed arcs.
func (a *alternatives) graph() *graph.Graph {
	g := graph.New(a.shop)
	for _, load := range a.loads {
		g.Load(0, load)
	}
	for op := range a.shop.Ops {
		g.Add(g.Before(&graph.ConflictSet{Machine: g.Mode(op).Machine}, graph.Source, op))
	}
	g.Tighten()
	return g
}

func (a *alternatives) addPair(g *graph.Graph, set *graph.ConflictSet, first, second int) {
	p, id := pair{ops: [2]int{first, second}, set: set}, len(a.pairs)
	for side := range 2 {
		chosen := g.Before(set, p.ops[side], p.ops[1-side])
		p.arcs[side] = arc{chosen.From, chosen.To, g.Length(chosen)}
		a.addIncidence(chosen.From, incidence{int32(id), int32(chosen.To)})
		a.addIncidence(chosen.To, incidence{int32(id), int32(chosen.From)})
	}
	a.pairs = append(a.pairs, p)
	a.between[a.jobs(&p)] = append(a.between[a.jobs(&p)], id)
}

func (a *alternatives) addIncidence(op int, t incidence) {
	if list := a.incident[op]; len(list) == 0 || list[len(list)-1] != t {
		a.incident[op] = append(list, t)
	}
}

func (a *alternatives) jobs(p *pair) [2]int {
	u, v := a.job[p.ops[0]], a.job[p.ops[1]]
	return [2]int{min(u, v), max(u, v)}
}

// alike reports whether a pair is of two equal lots of one line, which may as well keep their order.
func (a *alternatives) alike(p *pair) bool {
	tasks := a.shop.Problem.Tasks
	x, y := &tasks[a.shop.Ops[p.ops[0]].Task], &tasks[a.shop.Ops[p.ops[1]].Task]
	return x.Line == y.Line && x.Step == y.Step && x.Quantity == y.Quantity && x.Release == y.Release &&
		x.Group == 0 && a.shop.Features&shop.Batches == 0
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
		effort -= sel.work
		if deadEnd == nil || effort < 0 || ranked[a.jobs(deadEnd)] {
			break
		}
		if rank == nil {
			rank = window.MeanStarts(a.job, sel.paths.Head)
		}
		ranked[a.jobs(deadEnd)] = true
	}
	return nil, false
}
