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
			_, start, end = h.Fit(start, setup, g.Minutes[op], g.noPause(op))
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

func (g *Graph) noPause(op int) bool {
	return g.Shop.Ops[op].Choices[max(0, g.Choice[op])].Mode.NoPause
}

// Value is the longest path after Heads: the makespan or the maximum lateness, as Due has it.
func (g *Graph) Value() int {
	value := -model.Forever
	for op, end := range g.End {
		value = max(value, end-g.Due[op])
	}
	return value
}

// Tails works out Tail, after Heads has succeeded. Calendars are counted back from the finish at
// Value, so that Value - Tail is the latest end that does not make Value worse.
func (g *Graph) Tails() {
	value := g.Value()
	latest := g.Tail
	for op := range latest {
		latest[op] = value + g.Due[op]
	}
	for range calendarPasses + len(g.Order) {
		if !g.pullEnds(latest) || !g.cyclic {
			break
		}
	}
	for op := range latest {
		g.Tail[op] = value - latest[op]
	}
}

func (g *Graph) pullEnds(latest []int) (moved bool) {
	for i := len(g.Order) - 1; i >= 0; i-- {
		op := g.Order[i]
		start := g.latestStart(op, latest[op])
		for j := range g.In[op] {
			a := &g.In[op][j]
			if a.From == Source {
				continue
			}
			// The heads are a schedule that meets Value, so no latest end is before them.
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
		if _, from, _ := h.Fit(start, 0, minutes, g.noPause(op)); from == start {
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
