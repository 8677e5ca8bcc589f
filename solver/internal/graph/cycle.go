package graph

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

const (
	unseen = iota
	open
	closed
)

// sort fills Order depth first, and notes whether any arc leads backwards in it.
func (g *Graph) sort() {
	clear(g.state)
	g.Order, g.cyclic = g.Order[:0], false
	for op := range g.In {
		if g.state[op] == unseen {
			g.visit(op)
		}
	}
}

func (g *Graph) visit(op int) {
	g.state[op] = open
	for i := range g.In[op] {
		switch a := &g.In[op][i]; {
		case a.From == Source:
		case a.Kind == StartToEnd || g.state[a.From] == open:
			g.cyclic = true
		case g.state[a.From] == unseen:
			g.visit(a.From)
		}
	}
	g.state[op] = closed
	g.Order = append(g.Order, op)
}

// hasPositiveCycle runs Bellman and Ford's passes, calendars aside. The arcs that last raised each
// node form a cycle only if it is positive, which shows long before the passes run out.
func (g *Graph) hasPositiveCycle() bool {
	distance := make([]int, len(g.In))
	parent := slices.Repeat([]int{model.None}, len(g.In))
	for {
		moved := false
		for _, op := range g.Order {
			for _, a := range g.In[op] {
				if a.From != Source && distance[a.From]+g.Length(a) > distance[op] {
					distance[op], parent[op], moved = distance[a.From]+g.Length(a), a.From, true
				}
			}
		}
		if !moved || loops(parent) {
			return moved
		}
	}
}

func loops(parent []int) bool {
	walk := make([]int, len(parent))
	for first := range parent {
		op := first
		for ; op != model.None && walk[op] == 0; op = parent[op] {
			walk[op] = first + 1
		}
		if op != model.None && walk[op] == first+1 {
			return true
		}
	}
	return false
}
