package graph

import (
	"math"
	"slices"
)

// Unbounded is the latest end of an operation that nothing waits for.
const Unbounded = math.MaxInt

// Tails works out Tail, after Heads has succeeded. Calendars are counted back from the finish at
// Value, so that Value - Tail is the latest end that does not make Value worse.
func (g *Graph) Tails() {
	value := g.Value()
	for op := range g.Tail {
		g.Tail[op] = value + g.Due[op]
	}
	g.Latest(g.Tail)
	for op, end := range g.Tail {
		g.Tail[op] = value - end
	}
}

// Latest takes a latest end, or Unbounded, for each operation, and lowers those of the operations
// before them to match. None may be earlier than its End, and the graph may have no cycle.
func (g *Graph) Latest(latest []int) {
	for _, op := range slices.Backward(g.Order) {
		if latest[op] == Unbounded {
			continue
		}
		start := g.latestStart(op, latest[op])
		for j := range g.In[op] {
			if a := &g.In[op][j]; a.From != Source {
				// The heads are a schedule that meets the latest ends, so none is before them.
				latest[a.From] = min(latest[a.From], max(g.End[a.From], g.latestEnd(a, start)))
			}
		}
	}
}

// latestStart counts a run back from its latest end, around the times that it may not span.
func (g *Graph) latestStart(op, end int) int {
	h, minutes := g.hours[op], g.Minutes[op]
	if h == nil {
		return end - minutes
	}
	start := h.Run.Sub(end, minutes)
	for start > g.Head[op] {
		if _, from, _ := h.Fit(start, 0, minutes, g.noPause[op]); from == start {
			return start
		}
		if closed := h.Run.Closed(start); len(closed) > 0 && closed[0].From < end {
			end = closed[0].From
		} else {
			break
		}
		start = h.Run.Sub(end, minutes)
	}
	return g.Head[op]
}

// latestEnd is the latest end of an arc's From when its To starts as given.
func (g *Graph) latestEnd(a *Arc, start int) int {
	begin := start - a.Setup
	if h := g.hours[a.To]; h != nil {
		begin = h.Setup.Sub(start, a.Setup)
	}
	switch {
	case a.Kind == StartToStart:
		return g.endAfter(a.From, begin-a.Lag)
	case a.Lag < 0:
		return min(begin-a.Lag, g.endAfter(a.From, begin))
	}
	return begin - a.Lag
}

func (g *Graph) endAfter(op, start int) int {
	if h := g.hours[op]; h != nil {
		return h.Run.Add(start, g.Minutes[op])
	}
	return start + g.Minutes[op]
}
