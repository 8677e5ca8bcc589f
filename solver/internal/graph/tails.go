package graph

import "math"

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
// before them to match. None may be earlier than the End that Heads has found.
func (g *Graph) Latest(ends []int) {
	for range calendarPasses + len(g.Order) {
		if !g.pullEnds(ends) || !g.cyclic {
			return
		}
	}
}

func (g *Graph) pullEnds(latest []int) (moved bool) {
	for i := len(g.Order) - 1; i >= 0; i-- {
		op := g.Order[i]
		if latest[op] == Unbounded {
			continue
		}
		start := g.latestStart(op, latest[op])
		for j := range g.In[op] {
			a := &g.In[op][j]
			if a.From == Source {
				continue
			}
			// The heads are a schedule that meets the latest ends, so none is before them.
			if end := max(g.End[a.From], g.latestEnd(a, start, latest[op])); end < latest[a.From] {
				latest[a.From], moved = end, true
			}
		}
	}
	return moved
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

// latestEnd is the latest end of an arc's From when its To starts and ends as given.
func (g *Graph) latestEnd(a *Arc, start, end int) int {
	at := start - a.Setup
	if h := g.hours[a.To]; a.Kind == StartToEnd {
		at = end
	} else if h != nil {
		at = h.Setup.Sub(start, a.Setup)
	}
	if a.Kind == EndToStart {
		if a.Lag >= 0 {
			return at - a.Lag
		}
		return min(at-a.Lag, g.endAfter(a.From, at))
	}
	return g.endAfter(a.From, at-a.Lag)
}

func (g *Graph) endAfter(op, start int) int {
	if h := g.hours[op]; h != nil {
		return h.Run.Add(start, g.Minutes[op])
	}
	return start + g.Minutes[op]
}
