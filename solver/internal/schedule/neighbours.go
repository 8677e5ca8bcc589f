package schedule

import (
	"cmp"
	"slices"
)

// RetimeNeighbours is the first part of Retime: it times only what the trial has moved, and what follows
// that directly. The times are estimates until Retime has done the rest.
func (s *Schedule) RetimeNeighbours(tolerance int32) bool {
	t := &s.trial
	slices.SortFunc(t.stale, func(a, b int32) int { return cmp.Compare(s.nodes[a].place, s.nodes[b].place) })
	timed := int32(None)
	for _, v := range t.stale {
		n := &s.nodes[v]
		if n.place <= timed {
			continue
		}
		t.dirty[n.place>>6] &^= 1 << (n.place & 63)
		if !s.timeLoad(v, delaysInMove) || s.tooLate(n, tolerance) {
			return false
		}
		_, timed = s.LoadOf(v)
	}
	t.stale = t.stale[:0]
	return true
}

// Moved reports whether the trial has given an operation another place.
func (s *Schedule) Moved(v int32) bool { return s.nodes[v].moved }
