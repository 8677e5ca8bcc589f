package station

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// Selection is a station's sequence as the graph has it.
type Selection struct {
	Sequence Sequence
	// Setup is its setup minutes.
	Setup int
	loads [][]graph.Run
	arcs  []graph.Arc
}

// Select turns a sequence into choices and arcs.
func (p *Problem) Select(seq Sequence) *Selection {
	sel := &Selection{Sequence: seq}
	s := p.scratch
	s.copy(p.empty)
	for _, load := range seq {
		at := s.earliest(load)
		w := &p.ways[load[0]][at.way]
		sel.arcs = append(sel.arcs, s.arcInto(w.unit, load[0], w.lag, at.setup))
		for _, pool := range w.also {
			sel.arcs = append(sel.arcs, s.arcInto(s.firstFree(pool), load[0], 0, at.setup))
		}
		if p.kind == machines {
			runs := []graph.Run{{Op: p.Ops[load[0]], Choice: at.way}}
			for _, mate := range load[1:] {
				runs = append(runs, graph.Run{Op: p.Ops[mate], Choice: p.wayLike(mate, w)})
			}
			sel.loads = append(sel.loads, runs)
		}
		s.place(load, at)
	}
	sel.Setup = s.setup
	return sel
}

func (s *state) arcInto(unit, task, lag, setup int) graph.Arc {
	arc := graph.Arc{From: graph.Source, To: s.p.Ops[task], Lag: s.free[unit], Setup: setup, Owner: s.p.owner}
	if holder := s.holder[unit]; holder != model.None {
		arc.From, arc.Lag = s.p.Ops[holder], s.p.clearance(unit)+lag
	}
	return arc
}

// Fix puts a selection into the graph.
func (st *Station) Fix(g *graph.Graph, sel *Selection) {
	for _, runs := range sel.loads {
		g.Load(st.owner, runs)
	}
	for _, a := range sel.arcs {
		g.Add(a)
	}
}

// Release takes the station's selection out of the graph.
func (st *Station) Release(g *graph.Graph) {
	if st.kind == machines {
		g.Unsequence(st.owner, st.Ops)
	} else {
		g.Drop(st.owner, st.Ops)
	}
}

// InOrder returns the loads of a selected sequence by their heads. The graph keeps no order between
// two machines, so other stations may since have made the sequence itself impossible.
func (st *Station) InOrder(g *graph.Graph, seq Sequence) Sequence {
	place := make([]int, len(g.Order))
	for at, op := range g.Order {
		place[op] = at
	}
	return slices.SortedFunc(slices.Values(seq), func(a, b []int) int {
		x, y := st.Ops[a[0]], st.Ops[b[0]]
		return cmp.Or(g.Head[x]-g.Head[y], place[x]-place[y])
	})
}
