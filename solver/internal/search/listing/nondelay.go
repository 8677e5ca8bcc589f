package listing

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

// mostDispatched is the size beyond which dispatch, which is quadratic, costs more than it gains.
const mostDispatched = 150

// dispatch reorders the list as a dispatcher would who goes by it, but lets no resource wait for longer than a
// delay (the parallel scheme). Where all resources are full, the best plans have hardly any such wait.
// Pools are left to the pass.
func (w *walker) dispatch(delay int32, backwards bool) {
	const notYet = 2 * jobshop.Limit
	clear(w.free)
	for _, v := range w.list {
		w.ends[v] = notYet
	}
	for done := range w.list {
		rest, soonest := w.list[done:], int32(notYet)
		for i, v := range rest {
			start := w.shop.Release[v]
			for _, a := range w.arcs(v, backwards) {
				start = max(start, w.ends[a.Op]+a.Lag)
			}
			for _, n := range w.needs[v][w.now.Choice[v]] {
				start = max(start, w.free[n.Sequence])
			}
			w.starts[i], soonest = start, min(soonest, start)
		}
		i := slices.IndexFunc(w.starts, func(start int32) bool { return start <= soonest+delay })
		v := rest[i]
		copy(rest[1:], rest[:i])
		rest[0], w.ends[v] = v, w.starts[i]+w.shop.Choices[v][w.now.Choice[v]].Time
		for _, n := range w.needs[v][w.now.Choice[v]] {
			if w.exact.Sequences[n.Sequence].Units == 1 {
				w.free[n.Sequence] = w.ends[v]
			}
		}
		w.work += 8 * len(rest)
	}
}
