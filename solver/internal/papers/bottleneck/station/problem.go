package station

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// Sequence is the linear sequence of section 5.5.1: loads of tasks, each after those that it
// waits for. A load has one task unless it is an oven's, and goes to the machine that ends it first.
type Sequence [][]int

// Problem is a station with the rest of the graph reduced to heads, delays and tails (section 3.2).
type Problem struct {
	*Station
	goal  *Goal
	tasks []task
	// lateness is each sink's with the station not sequenced.
	lateness []int
	// size is the work of timing one sequence.
	size int
	// empty has nothing placed, and scratch is for trials.
	empty, scratch *state
	// alone has each task as a load.
	alone Sequence
}

type task struct {
	head int
	// before has the tasks that start so many minutes after this one ends.
	before []span
	// tails has the sinks that are at least so many minutes late beyond its end.
	tails []span
	// due is its operation due date: the latest end that makes no sink late.
	due int
}

type span struct{ to, minutes int }

// Decompose returns the station's sub-problem. The graph must have its heads and no sequence
// of this station.
func (st *Station) Decompose(g *graph.Graph, goal *Goal) *Problem {
	p := &Problem{Station: st, goal: goal, tasks: make([]task, len(st.Ops)), lateness: goal.Lateness(g)}
	for i, op := range st.Ops {
		p.tasks[i] = task{head: g.Head[op], due: -unreached}
		if st.kind != machines {
			st.timeWays(g, i)
		}
	}
	scratch := make([]int, len(g.Head))
	p.addDelays(g, scratch)
	for k := range goal.Sinks {
		p.addTails(g, k, scratch)
	}
	p.prepare()
	return p
}

func (p *Problem) prepare() {
	p.size = len(p.lateness) + len(p.units)
	for i := range p.tasks {
		p.size += len(p.tasks[i].before) + len(p.tasks[i].tails) + 8*len(p.ways[i])
		p.alone = append(p.alone, []int{i})
	}
	p.empty = newState(p)
	p.scratch = p.empty.clone()
}

// timeWays gives a task of a tool or an open lot the times that it has on its machine.
func (st *Station) timeWays(g *graph.Graph, task int) {
	op := st.Ops[task]
	mode := st.shop.Ops[op].Choices[max(0, g.Choice[op])].Mode
	lag := mode.MinWait
	if st.kind == sharedTool {
		lag = g.Setup(op)
	}
	for i := range st.ways[task] {
		st.ways[task][i] = way{unit: i, minutes: g.Minutes[op], lag: lag, hours: g.Hours(op), noPause: mode.NoPause}
	}
}

// addDelays finds the longest paths between tasks that pass through no other task.
func (p *Problem) addDelays(g *graph.Graph, distance []int) {
	const noPath = math.MinInt
	taskOf := slices.Repeat([]int{model.None}, len(distance))
	for i, op := range p.Ops {
		taskOf[op] = i
	}
	for op := range distance {
		distance[op] = noPath
	}
	for at, target := range g.Order {
		if taskOf[target] == model.None {
			continue
		}
		distance[target] = 0
		for i, pending := at, 1; pending > 0; i-- {
			op := g.Order[i]
			d := distance[op]
			if d == noPath {
				continue
			}
			distance[op], pending = noPath, pending-1
			if from := taskOf[op]; from != model.None && op != target {
				p.tasks[from].before = append(p.tasks[from].before, span{taskOf[target], d - g.Minutes[op]})
				continue
			}
			for _, a := range g.In[op] {
				if a.From == graph.Source {
					continue
				}
				if distance[a.From] == noPath {
					pending++
				}
				distance[a.From] = max(distance[a.From], d+g.Length(a))
			}
		}
	}
}

// addTails counts calendars back from the time that matters: the due time, or the sink's own
// time if that is later or if being earlier still counts.
func (p *Problem) addTails(g *graph.Graph, k int, latest []int) {
	sink, target := &p.goal.Sinks[k], p.lateness[k]
	if !p.goal.Worst() {
		target = max(0, target)
	}
	for op := range latest {
		latest[op] = graph.Unbounded
	}
	for _, d := range sink.deliveries {
		latest[d.op] = min(latest[d.op], sink.due(d)+target)
	}
	g.Latest(latest)
	for i, op := range p.Ops {
		if t := &p.tasks[i]; latest[op] != graph.Unbounded {
			t.tails, t.due = append(t.tails, span{k, target - latest[op]}), min(t.due, latest[op]-target)
		}
	}
}

// Cost times a sequence and measures it.
func (p *Problem) Cost(seq Sequence) float64 { return p.scratch.run(seq) }
