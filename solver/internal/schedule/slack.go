package schedule

import "slices"

// FindSlack works out how late each operation could be, in the present sequences, if no Movable
// operation is to end after its limit. These are the tails of the job-shop graph, as times.
func (s *Schedule) FindSlack(limits []int32) {
	for _, v := range s.Order {
		n := &s.nodes[v]
		n.latestStart, n.latestEnd = Forever, n.End
		if int(v) < s.Movable {
			n.latestEnd = limits[v]
		}
	}
	for _, v := range slices.Backward(s.Order) {
		n := &s.nodes[v]
		begin := s.latestBegin(n)
		for _, in := range s.Ops[v].In {
			if in.Op != None {
				source := &s.nodes[in.Op]
				source.latestEnd = min(source.latestEnd, n.latestStart-min(n.mode.minWait, n.Start-source.End))
			}
		}
		for i := range n.slots {
			s.passBack(n, &s.slots[n.firstSlot+i], begin)
		}
	}
	s.Work += 25 * len(s.Order)
}

// latestBegin sets an operation's latest start from its latest end, and returns the latest begin of its setup.
func (s *Schedule) latestBegin(n *node) int32 {
	hours := n.mode.Hours
	if hours.Setup == nil || n.latestEnd >= Forever/2 {
		n.latestStart = min(n.latestStart, n.latestEnd-(n.End-n.Start))
		return n.latestStart - (n.Start - n.Begin)
	}
	s.Work += 30
	n.latestStart = min(n.latestStart, int32(hours.Run.Sub(int(n.latestEnd), hours.Run.Between(int(n.Start), int(n.End)))))
	return int32(hours.Setup.Sub(int(n.latestStart), int(n.Setup)))
}

// passBack makes the operation that held a unit before let go of it in time.
func (s *Schedule) passBack(n *node, own *slot, begin int32) {
	before := &s.slots[own.passed.after]
	if before.op == None || own.span == setupOnly && n.Begin == n.Start {
		return
	}
	other := &s.nodes[before.op]
	switch {
	case n.mode.Oven && other.Load == n.Load:
		other.latestEnd = min(other.latestEnd, n.latestEnd)
	case before.span == setupOnly:
		other.latestStart = min(other.latestStart, begin)
	case own.span == runOnly:
		other.latestEnd = min(other.latestEnd, n.latestStart-n.mode.minWait)
	default:
		other.latestEnd = min(other.latestEnd, begin-before.clearance)
	}
}

// LatestStart is as of the last FindSlack.
func (s *Schedule) LatestStart(v int32) int32 { return s.nodes[v].latestStart }

// Window returns when an operation's inputs let it start, and the latest end that the operations which
// it feeds and a limit allow.
func (s *Schedule) Window(v, limit int32) (ready, latestEnd int32) {
	op, n := &s.Ops[v], &s.nodes[v]
	ready, latestEnd = op.Release, limit
	for _, in := range op.In {
		if in.Op != None {
			ready = max(ready, min(n.Start, s.nodes[in.Op].End+n.mode.minWait))
		}
	}
	for _, w := range op.Out {
		sink := &s.nodes[w]
		latestEnd = min(latestEnd, sink.latestStart-min(sink.mode.minWait, sink.Start-n.End))
	}
	return ready, latestEnd
}
