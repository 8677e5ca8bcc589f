package graph

import "github.com/rollplan/rollplan/solver/internal/model"

// calendarPasses is how often calendars may push a cycle of operations on before it counts as
// fitting nowhere.
const calendarPasses = 200

// Heads works out Head, End and Order. It reports false if the selection is inconsistent.
func (g *Graph) Heads() bool {
	g.sort()
	if g.cyclic && g.hasPositiveCycle() {
		return false
	}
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
	case a.Kind == StartToEnd && g.Minutes[a.To] > 0:
		// The last working minute begins at or after at-1.
		return h.Run.Sub(h.Run.Open(at-1)+1, g.Minutes[a.To])
	}
	return h.Setup.Add(at, a.Setup)
}

// Value is the longest path after Heads: the makespan or the maximum lateness, as Due has it.
func (g *Graph) Value() int {
	value := -model.Forever
	for op, end := range g.End {
		value = max(value, end-g.Due[op])
	}
	return value
}
