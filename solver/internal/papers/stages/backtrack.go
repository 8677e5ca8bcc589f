package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
)

// backtrack goes over the solved sub-problems after a new one has joined them.
func (sc *schedule) backtrack() {
	newest, before := len(sc.solved)-1, sc.iterations
	switch sc.Backtracking {
	case SinglePass:
		for i := range newest {
			sc.improve(i)
		}
	case MultiplePass:
		// The passes end once each of the others has failed since the last gain.
		for i, failed := 0, 0; failed < newest; i = (i + 1) % len(sc.solved) {
			failed++
			if sc.improve(i) {
				failed = 0
			}
		}
	case Tree:
		if sc.mayGoOn() {
			for _, i := range sc.treeOrder()[1:] {
				sc.improve(i)
			}
		}
	case SteepestDescent:
		for improved := newest > 0; improved; {
			improved = sc.improve(model.Indices(len(sc.solved))...)
		}
	}
	if sc.iterations > before {
		sc.update()
	}
}

func (sc *schedule) mayGoOn() bool { return sc.budget.Spent(sc.iterations) < sc.share }

// improve solves each of the sub-problems again, and keeps the one new solution that gains most, if any does.
func (sc *schedule) improve(parts ...int) bool {
	g, best, bestValues := sc.graph, model.None, sc.values
	var bestSelection *graph.Selection
	sameOrder := func(a, b graph.ConflictSet) bool { return a.Machine == b.Machine && slices.Equal(a.Ops, b.Ops) }
	for _, i := range parts {
		if !sc.critical[i] || !sc.mayGoOn() {
			continue
		}
		sc.iterations++
		before := g.Selected[i]
		g.Select(i, nil)
		g.Heads()
		g.Tails()
		sc.solve(i)
		if after := g.Selected[i]; !slices.EqualFunc(before.Sets, after.Sets, sameOrder) {
			if values := sc.measure(); model.Better(values, bestValues) {
				best, bestValues, bestSelection = i, values, after
			}
		}
		g.Select(i, before)
	}
	if best == model.None {
		return false
	}
	g.Select(best, bestSelection)
	sc.update()
	return true
}

// treeOrder walks, breadth first from the newest sub-problem, the maximal spanning tree of the
// graph that joins sub-problems by the number of jobs they share (section 7.6.9).
func (sc *schedule) treeOrder() []int {
	sc.countCommonJobs()
	n := len(sc.solved)
	children := make([][]int, n)
	// Prim's algorithm: weight is the heaviest edge into the tree, and -1 within it.
	weight, parent := make([]int, n), make([]int, n)
	for at := n - 1; ; {
		weight[at] = -1
		for i := range weight {
			if weight[i] >= 0 && sc.common[max(i, at)][min(i, at)] > weight[i] {
				weight[i], parent[i] = sc.common[max(i, at)][min(i, at)], at
			}
		}
		at = slices.Index(weight, slices.Max(weight))
		if weight[at] <= 0 {
			break
		}
		children[parent[at]] = append(children[parent[at]], at)
	}
	order := []int{n - 1}
	for i := 0; i < len(order); i++ {
		order = append(order, children[order[i]]...)
	}
	return order
}

func (sc *schedule) countCommonJobs() {
	for i := len(sc.common); i < len(sc.solved); i++ {
		// countedFor is 1 for the jobs of sub-problem i, and j+2 once counted for j.
		countedFor, row := make([]int, len(sc.shop.Jobs)), make([]int, i)
		for _, op := range sc.solved[i].ops {
			countedFor[sc.shop.Ops[op].Job] = 1
		}
		for j := range row {
			for _, op := range sc.solved[j].ops {
				if mark := &countedFor[sc.shop.Ops[op].Job]; *mark > 0 && *mark != j+2 {
					*mark = j + 2
					row[j]++
				}
			}
		}
		sc.common = append(sc.common, row)
	}
}
