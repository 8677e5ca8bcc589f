package tabu

// segment sums up operations that run in a row on one machine, so that the estimate of Balas and
// Vazacopoulos takes constant time for each move. Its fields are the longest paths through the row.
type segment struct {
	// time enters and leaves by the machine; in enters by a job; out leaves by one; through does both.
	time, in, out, through int32
}

func (a segment) then(b segment) segment {
	return segment{
		a.time + b.time, max(a.in+b.time, b.in), max(a.out, a.time+b.out), max(a.through, b.through, a.in+b.out),
	}
}

// between is the longest path through a segment, given the machine's head before it and tail after it.
func (a segment) between(head, tail int32) int32 {
	return max(head+max(a.time+tail, a.out), a.in+tail, a.through)
}

func (s *Search) weighMoves(path []int32) {
	segments := s.segments[:len(path)]
	for i, v := range path {
		time, head, tail := s.Heads.Links[v].Time, s.Heads.Job(v), s.Tails.Job(v)
		segments[i] = segment{time, head + time, time + tail, head + time + tail}
	}
	s.work += 35 * len(path)
	for from, to := 0, 1; from < len(path); from, to = to, to+1 {
		for to < len(path) && s.Heads.Links[path[to]].Machine == path[to-1] {
			to++
		}
		if to-from == 1 {
			continue
		}
		// Nothing is gained at the front of a block that starts as soon as its machine does,
		// nor at the back of the last block of a makespan.
		front := s.Start(path[from]) > s.Shop.Free[s.Machine[path[from]]]
		back := to < len(path) || !s.evenTails
		if front {
			s.weighFront(path[from:to], segments[from:to])
		}
		if back && (!front || to-from > 2) {
			s.weighBack(path[from:to], segments[from:to])
		}
	}
	if s.Shop.Flexible {
		for i, v := range path {
			s.weighMachines(v, segments[i])
		}
	}
}

// weighFront weighs moving a block's first operation inwards, and each of the others to the front.
func (s *Search) weighFront(block []int32, segments []segment) {
	first := block[0]
	head := s.Heads.Length[s.Heads.Links[first].Machine]
	passed, inner := segments[0], segments[1]
	for i := 1; i < len(block); i++ {
		v := block[i]
		tail := s.Tails.Length[s.Tails.Links[v].Machine]
		if length := segments[i].then(passed).between(head, tail); score(length, 0) <= s.chosen.score {
			s.weighBefore(v, first, length)
		}
		passed = passed.then(segments[i])
		if i == 1 {
			continue
		}
		inner = inner.then(segments[i])
		if length := inner.then(segments[0]).between(head, tail); score(length, 0) <= s.chosen.score {
			s.weighAfter(first, v, length)
		}
	}
}

// weighBack is the mirror of weighFront.
func (s *Search) weighBack(block []int32, segments []segment) {
	end := len(block) - 1
	last := block[end]
	tail := s.Tails.Length[s.Tails.Links[last].Machine]
	passed, inner := segments[end], segments[end-1]
	for i := end - 1; i >= 0; i-- {
		v := block[i]
		head := s.Heads.Length[s.Heads.Links[v].Machine]
		if length := passed.then(segments[i]).between(head, tail); score(length, 0) <= s.chosen.score {
			s.weighAfter(v, last, length)
		}
		passed = segments[i].then(passed)
		if i == end-1 {
			continue
		}
		inner = segments[i].then(inner)
		if length := segments[end].then(inner).between(head, tail); score(length, 0) <= s.chosen.score {
			s.weighBefore(last, v, length)
		}
	}
}

func (s *Search) weighAfter(v, w, length int32) {
	if s.CanFollow(v, w) {
		s.consider(move{v, s.Choice[v], s.Rank[w], score(length, 0)})
	}
}

func (s *Search) weighBefore(v, w, length int32) {
	if s.CanPrecede(v, w) {
		s.consider(move{v, s.Choice[v], s.Rank[w], score(length, 0)})
	}
}

// weighMachines weighs the best place for an operation on each of its other machines.
func (s *Search) weighMachines(v int32, own segment) {
	head, tail := own.in-own.time, own.out-own.time
	for _, k := range s.Shop.Quickest[v] {
		c := s.Shop.Choices[v][k]
		if c.Machine == s.Machine[v] || score(head+c.Time+tail, c.Time-own.time) > s.chosen.score {
			continue
		}
		s.work += 40
		best := move{v, k, 0, noMove}
		for rank := s.FirstAfter(c.Machine, head); ; rank++ {
			before, after := s.Gap(c.Machine, rank)
			length := max(head, s.Heads.Length[before]) + c.Time + max(tail, s.Tails.Length[after])
			if points := score(length, c.Time-own.time); points < best.score && points <= s.chosen.score &&
				s.CanEnter(v, before, after) {
				best.rank, best.score = rank, points
			}
			if s.Tails.Length[after] <= tail {
				break
			}
		}
		if best.score != noMove {
			s.consider(best)
		}
	}
}
