package schedule

import "math/bits"

// RetimeNeighbours is the first part of Retime: it times only what the trial has moved, and what follows
// that directly. The times are estimates until Retime has done the rest.
func (s *Schedule) RetimeNeighbours(tolerance int32) bool {
	t := &s.trial
	first, last := len(t.near), 0
	for _, v := range t.stale {
		place := s.nodes[v].place
		t.near[place>>6] |= 1 << (place & 63)
		first, last = min(first, int(place>>6)), max(last, int(place>>6))
	}
	t.stale = t.stale[:0]
	ok, timed := true, int32(None)
	for i := first; i <= last; i++ {
		for word := t.near[i]; word != 0 && ok; word &= word - 1 {
			place := int32(i<<6 + bits.TrailingZeros64(word))
			if place <= timed {
				continue
			}
			v := s.Order[place]
			t.dirty[i] &^= 1 << (place & 63)
			ok = s.timeLoad(v, delaysInMove) && !s.tooLate(&s.nodes[v], tolerance)
			_, timed = s.LoadOf(v)
		}
		t.near[i] = 0
	}
	return ok
}

// Moved reports whether the trial has given an operation another place.
func (s *Schedule) Moved(v int32) bool { return s.nodes[v].moved }
