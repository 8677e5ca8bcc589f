package reinsert

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

const (
	none = -1
	// unreached stays far below zero when lengths are added to it.
	unreached = -1 << 30
)

// layout is a choice for each operation and a sequence for each machine. It may lack some jobs.
type layout struct {
	choice    []int32
	sequences [][]int32
}

func newLayout(s *jobshop.Shop) layout {
	return layout{make([]int32, s.Ops), make([][]int32, len(s.Free))}
}

func (l *layout) set(to *layout) {
	copy(l.choice, to.choice)
	for m, ops := range to.sequences {
		l.sequences[m] = append(l.sequences[m][:0], ops...)
	}
}

// node is the start of an operation in the alternative graph of Mascis and Pacciarelli.
type node struct {
	// before and after are its neighbours in the job, and lag is its wait after the one before.
	before, after, lag int32
	// Its machine is free for the next operation hold after the start of exit: that is the operation
	// itself and its time, or if it blocks, the one after it and minus that one's lag.
	exit, hold int32
	time       int32
	// gate is the node that frees its machine, gateLag before its start. With no gate, gateLag is a date.
	gate, gateLag int32
	// first and last are its steps. They differ only in a swap.
	first, last int32
	// waiting says which of the arcs into it come from nodes that have no step yet.
	waiting int32
	// frees holds the nodes whose gate it is: by leaving the machine before, and by ending on its own.
	frees [2]int32
}

// step is a node in topological order, with arcs from two earlier steps. Step 0 is minute 0.
// Jobs that swap machines wait for each other in a ring; two laps of steps take the ring's place.
type step struct {
	a, aLag, b, bLag int32
}

// graph times a layout.
type graph struct {
	layout
	shop  *jobshop.Shop
	jobs  [][]int32
	jobOf []int32
	nodes []node
	// placed says which jobs the layout has.
	placed     []bool
	steps      []step
	head, tail []int32
	end        []int32
	queue      []int32
	ring       []int32
	// length is the longest path.
	length int32
}

func newGraph(s *jobshop.Shop, jobs [][]int32) *graph {
	n := s.Ops
	g := &graph{
		layout: newLayout(s), shop: s, jobs: jobs, nodes: make([]node, n), placed: make([]bool, len(jobs)),
		steps: make([]step, 0, 2*n+1), head: make([]int32, 2*n+1), tail: make([]int32, 2*n+1),
		queue: make([]int32, 0, n), ring: make([]int32, 0, n), jobOf: make([]int32, n), end: make([]int32, n),
	}
	for j, ops := range jobs {
		for _, v := range ops {
			g.jobOf[v] = int32(j)
		}
	}
	for v := range int32(n) {
		g.nodes[v] = node{before: none, after: none, exit: v}
		for _, a := range s.In[v] {
			g.nodes[v].before, g.nodes[v].lag = a.Op, a.Lag
		}
		for _, a := range s.Out[v] {
			g.nodes[v].after = a.Op
			if a.Blocking {
				g.nodes[v].exit, g.nodes[v].hold = a.Op, -a.Lag
			}
		}
		g.choose(v, 0)
	}
	return g
}

func (g *graph) machine(v int32) int32 { return g.shop.Choices[v][g.choice[v]].Machine }

// choose sets an operation's choice and what follows from it.
func (g *graph) choose(v, choice int32) {
	n := &g.nodes[v]
	g.choice[v], n.time = choice, g.shop.Choices[v][choice].Time
	if n.exit == v {
		n.hold = n.time
	}
}

// restore goes back to a layout that has all jobs.
func (g *graph) restore(l *layout) {
	for v, k := range l.choice {
		if k != g.choice[v] {
			g.choose(int32(v), k)
		}
	}
	g.set(l)
	for j := range g.placed {
		g.placed[j] = true
	}
}

func (g *graph) remove(job int32) {
	g.placed[job] = false
	for _, v := range g.jobs[job] {
		ops := g.sequences[g.machine(v)]
		i := slices.Index(ops, v)
		g.sequences[g.machine(v)] = slices.Delete(ops, i, i+1)
	}
}

// add puts a job's operations in gaps, which are counted without the job.
func (g *graph) add(job int32, gaps []gap) {
	g.placed[job] = true
	// From the last back, since a job's later visit to a machine never has the earlier gap.
	for i, v := range slices.Backward(g.jobs[job]) {
		g.choose(v, gaps[i].choice)
		m := g.machine(v)
		g.sequences[m] = slices.Insert(g.sequences[m], int(gaps[i].rank), v)
	}
}

// append puts a job last on its machines, where it cannot deadlock.
func (g *graph) append(job int32) {
	g.placed[job] = true
	for _, v := range g.jobs[job] {
		m := g.machine(v)
		g.sequences[m] = append(g.sequences[m], v)
	}
}

// ends returns the ends of the operations that deliver. Those that are not placed are never late.
func (g *graph) ends() []int32 {
	for _, v := range g.shop.Ends {
		g.end[v] = unreached
		if n := &g.nodes[v]; g.placed[g.jobOf[v]] {
			g.end[v] = g.head[n.last] + n.time
		}
	}
	return g.end
}

// plan reads off the heads.
func (g *graph) plan() jobshop.Plan {
	p := g.shop.NewPlan()
	copy(p.Choice, g.choice)
	for v := range g.nodes {
		p.Start[v] = g.head[g.nodes[v].last]
	}
	return p
}
