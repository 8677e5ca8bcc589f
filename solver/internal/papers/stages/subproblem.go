package stages

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// subproblem is a part with the releases and due times that the graph gives it (section 7.7.1).
// Its jobs are indices into the part's operations.
//
// In a flow shop the jobs are independent. Where a route comes back, or crosses another, a path may
// lead from one job to the next. Such a job is released only when those before it have their
// place, which keeps the graph free of cycles.
type subproblem struct {
	*part
	graph        *graph.Graph
	release, due []int
	// paths has the operations that a path from a job reaches on its way to a job, and after has
	// those of them that follow an operation directly.
	paths map[int]*pathNode
	after map[int][]*pathNode
}

type pathNode struct {
	// job is model.None for an operation of another part.
	op, job, waitsFor int
}

func newSubproblem(g *graph.Graph, p *part) *subproblem {
	sub := &subproblem{part: p, graph: g, release: make([]int, len(p.ops)), due: make([]int, len(p.ops))}
	for j, op := range p.ops {
		sub.release[j], sub.due[j] = g.Head[op], -g.Tail[op]
	}
	sub.findPaths()
	return sub
}

func (sub *subproblem) findPaths() {
	const isJob, followsJob, leadsToJob = 1, 2, 4
	g := sub.graph
	marks := make([]uint8, len(g.Order))
	for _, op := range sub.ops {
		marks[op] = isJob
	}
	onPath := func(a *graph.Arc) bool { return a.From != graph.Source && marks[a.From]&(isJob|followsJob) != 0 }
	for _, op := range g.Order {
		for i := range g.In[op] {
			if onPath(&g.In[op][i]) {
				marks[op] |= followsJob
			}
		}
	}
	sub.paths, sub.after = map[int]*pathNode{}, map[int][]*pathNode{}
	for _, op := range slices.Backward(g.Order) {
		if marks[op]&followsJob == 0 || marks[op]&(isJob|leadsToJob) == 0 {
			continue
		}
		node := &pathNode{op: op, job: model.None}
		sub.paths[op] = node
		for i := range g.In[op] {
			if a := &g.In[op][i]; onPath(a) {
				marks[a.From] |= leadsToJob
				node.waitsFor++
				sub.after[a.From] = append(sub.after[a.From], node)
			}
		}
	}
	for j, op := range sub.ops {
		if node := sub.paths[op]; node != nil {
			node.job = j
		}
	}
}

// pass gives an operation its times, and follows the paths from it to the jobs that it releases.
func (sub *subproblem) pass(op, start, end int, release func(job int)) {
	g := sub.graph
	g.Head[op], g.End[op] = start, end
	for _, node := range sub.after[op] {
		if node.waitsFor--; node.waitsFor > 0 {
			continue
		}
		head := g.Head[node.op]
		for i := range g.In[node.op] {
			head = max(head, g.Arrival(&g.In[node.op][i]))
		}
		if node.job != model.None {
			sub.release[node.job] = head
			release(node.job)
		} else if hours := g.Hours(node.op); hours != nil {
			sub.pass(node.op, head, hours.Run.Add(head, g.Minutes[node.op]), release)
		} else {
			sub.pass(node.op, head, head+g.Minutes[node.op], release)
		}
	}
}
