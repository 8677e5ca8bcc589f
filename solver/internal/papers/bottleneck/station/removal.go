package station

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
)

// ToRemove returns the sink that has the most work, for its weight, on the critical paths of the
// late ones (section 8.2.1.2); or model.None if none is late. One that is late by its own work
// alone, as alone says, comes first.
func (goal *Goal) ToRemove(g *graph.Graph, alone []int) int {
	lateness := goal.Lateness(g)
	critical := make([]bool, len(g.Head))
	for k, sink := range goal.Sinks {
		if lateness[k] > 0 && alone[k] > 0 {
			return k
		}
		for _, d := range sink.deliveries {
			if lateness[k] > 0 && g.End[d.op] > d.due {
				markCritical(g, d.op, critical)
			}
		}
	}
	best, most := model.None, -1.0
	if !slices.Contains(critical, true) {
		return best
	}
	for k, sink := range goal.Sinks {
		work := float64(sink.work(g, critical)) / max(tolerance, sink.Weight)
		if lateness[k] > 0 {
			// Giving up a late order costs nothing more; giving up another must save several.
			work = 2*work + tolerance
		}
		if !sink.Removed && work > most {
			best, most = k, work
		}
	}
	return best
}

// markCritical follows the arcs that set the heads, back from an operation.
func markCritical(g *graph.Graph, op int, critical []bool) {
	for op != graph.Source && !critical[op] {
		critical[op] = true
		arc := g.CriticalArc(op)
		if arc == nil {
			return
		}
		op = arc.From
	}
}

// work adds up the critical operations on the routes to the sink.
func (s *Sink) work(g *graph.Graph, critical []bool) (minutes int) {
	seen := map[int]bool{}
	var visit func(op int)
	visit = func(op int) {
		if seen[op] {
			return
		}
		seen[op] = true
		if critical[op] {
			minutes += g.Minutes[op]
		}
		for _, a := range g.Shop.Ops[op].In {
			visit(a.From)
		}
	}
	for _, d := range s.deliveries {
		visit(d.op)
	}
	return minutes
}
