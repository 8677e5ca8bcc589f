package schedule

import "github.com/rollplan/rollplan/solver/internal/model"

// An operation that waits too long for its turn delays its source. If that delays the operation in turn,
// again and again, the sequences contradict the wait. These are the most delays that one may ask for.
const delaysInMove, delaysInLoad = 3, 40

// keepMaxWaits makes an operation's sources end late enough, and lets go of those that it no longer needs to hold.
func (s *Schedule) keepMaxWaits(v int32, r *request, delays uint8) bool {
	n := &s.nodes[v]
	for _, in := range s.Ops[v].In {
		wait := n.mode.maxWait
		if in.Link != nil {
			wait = clamp(model.MaxWait(in.Link, n.mode.Source))
		}
		if wait == None {
			continue
		}
		if in.Op == None || s.Ops[in.Op].Fixed != nil {
			if n.Start-wait > s.endOf(in.Op) {
				return false
			}
			continue
		}
		source := &s.nodes[in.Op]
		switch {
		case n.Start-wait > source.End:
			if n.Cause != None || n.minEnd == 0 {
				n.delays++
			}
			if n.delays > delays {
				return false
			}
			s.setMinEnd(in.Op, n.Start-wait)
		case source.minEnd > 0 && !source.freed && max(r.free+r.setup, r.earliest) < source.minEnd+wait:
			s.setMinEnd(in.Op, 0)
		}
	}
	return true
}

func (s *Schedule) setMinEnd(v, end int32) {
	s.touch(v)
	s.nodes[v].minEnd, s.nodes[v].freed = end, true
	s.markDirty(v)
}

// endOf is when an input was made. Stock counts as made at minute 0.
func (s *Schedule) endOf(v int32) int32 {
	if v == None {
		return 0
	}
	return s.nodes[v].End
}
