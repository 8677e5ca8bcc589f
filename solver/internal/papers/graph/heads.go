package graph

import "github.com/rollplan/rollplan/solver/internal/model"

// calendarPasses is how often calendars may push a cycle of operations on before it counts as
// fitting nowhere.
const calendarPasses = 200

// Heads works out Head, End and Order. It reports false if the selection is inconsistent.
func (g *Graph) Heads() bool {
	g.sort()
	for op := range g.Head {
		g.Head[op], g.End[op] = -model.Forever, -model.Forever
	}
	for range calendarPasses + len(g.Order) {
		if !g.pushHeads() || !g.cyclic {
			return true
		}
	}
	return false
}

// The states of an operation in the depth-first search.
const unseen, open, closed = 0, 1, 2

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

func (g *Graph) pushHeads() (moved bool) {
	for _, op := range g.Order {
		start, setup := g.Shop.Ops[op].Release, 0
		for i := range g.In[op] {
			a := &g.In[op][i]
			start, setup = max(start, g.Arrival(a)), max(setup, a.Setup)
		}
		end := start + g.Minutes[op]
		if h := g.hours[op]; h != nil {
			_, start, end = h.Fit(start, setup, g.Minutes[op], g.noPause[op])
		}
		if start > g.Head[op] {
			g.Head[op], g.End[op], moved = start, end, true
		}
	}
	return moved
}

// Arrival is the earliest start that an arc allows, given the head of its From.
func (g *Graph) Arrival(a *Arc) int {
	at := a.Lag
	switch {
	case a.From == Source:
	case a.Kind == EndToStart:
		at = max(g.End[a.From]+a.Lag, g.Head[a.From])
	default:
		at += g.Head[a.From]
	}
	h := g.hours[a.To]
	switch {
	case h == nil && a.Kind == StartToEnd:
		return at - g.Minutes[a.To]
	case h == nil:
		return at + a.Setup
	case a.Kind == StartToEnd:
		return h.StartToEndBy(at, g.Minutes[a.To])
	}
	return h.Setup.Add(at, a.Setup)
}

// CriticalArc returns the arc that sets an operation's head, or nil if its release does.
func (g *Graph) CriticalArc(op int) (critical *Arc) {
	latest := g.Shop.Ops[op].Release
	for i := range g.In[op] {
		if at := g.Arrival(&g.In[op][i]); at > latest {
			critical, latest = &g.In[op][i], at
		}
	}
	return critical
}

// Value is the longest path after Heads: the makespan or the maximum lateness, as Due has it.
func (g *Graph) Value() int {
	value := -model.Forever
	for op, end := range g.End {
		value = max(value, end-g.Due[op])
	}
	return value
}
