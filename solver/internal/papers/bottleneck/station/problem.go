package station

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Sequence is the linear sequence of section 5.5.1: loads of tasks, each after those that it
// waits for. A load has one task unless it is an oven's, and goes to the machine that ends it first.
type Sequence [][]int

func oneByOne(tasks int) Sequence { return slices.Collect(slices.Chunk(model.Indices(tasks), 1)) }

// Problem is a station with the rest of the graph reduced to heads, delays and tails (section 3.2).
type Problem struct {
	*Station
	// Ovens and Setups say whether any of its machines has them.
	Ovens, Setups bool

	goal *Goal
	// tasks are the operations of a shop of its own. A release is a head, an arc a delay, and a
	// delivery the tail to a sink. Due is the operation due date: the latest end that makes no sink late.
	tasks []shop.Op
	// lateness is each sink's with the station not sequenced.
	lateness []int
	// size is the work of timing one sequence.
	size int
	// empty has nothing booked, and scratch is for trials.
	empty, scratch *state
	// alone has each task as a load.
	alone Sequence
}

// Decompose returns the station's sub-problem. The graph must have its heads and no sequence
// of this station.
func (st *Station) Decompose(g *graph.Graph, goal *Goal) *Problem {
	sub := g.Subshop(st.Ops)
	if st.kind != workCentre {
		st.asMachines(sub, g)
	}
	p := &Problem{
		Station: st, Ovens: hasOvens(sub, st.machines), goal: goal, tasks: sub.Ops, lateness: goal.Lateness(g),
		size: len(goal.Sinks) + len(st.machines), alone: oneByOne(len(st.Ops)),
	}
	scratch := make([]int, len(g.Head))
	st.addDelays(sub, g, scratch)
	for k := range goal.Sinks {
		p.addTails(g, k, scratch)
	}
	for i := range p.tasks {
		t := &p.tasks[i]
		t.Due = -unreached
		for _, d := range t.Deliveries {
			t.Due = min(t.Due, d.Due)
		}
		for _, c := range t.Choices {
			p.Setups = p.Setups || model.HasSetups(&sub.Problem.Machines[c.Machine], c.Mode)
		}
		p.size += len(t.Out) + len(t.Deliveries) + 8*len(t.Choices)
	}
	p.empty = &state{Builder: builder.New(sub), p: p, lateness: p.lateness, critical: slices.Repeat([]int{model.None}, len(p.lateness))}
	p.scratch = p.empty.clone()
	return p
}

// Single reports whether the station does one task at a time.
func (p *Problem) Single() bool { return !p.Ovens && len(p.machines) == 1 }

// addDelays finds the longest paths between tasks that pass through no other task.
func (st *Station) addDelays(sub *shop.Shop, g *graph.Graph, distance []int) {
	const noPath = math.MinInt
	taskOf := slices.Repeat([]int{model.None}, len(distance))
	for i, op := range st.Ops {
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
				sub.Join(from, taskOf[target], d-g.Minutes[op])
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
		if latest[op] != graph.Unbounded {
			p.tasks[i].Deliveries = append(p.tasks[i].Deliveries, shop.Delivery{Order: k, Due: latest[op] - target})
		}
	}
}

// Cost times a sequence and measures it.
func (p *Problem) Cost(seq Sequence) float64 { return p.scratch.run(seq) }
