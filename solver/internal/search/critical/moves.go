package critical

// further is the chance in 100 that a move passes one more operation.
const further = 40

// propose picks a move at a critical operation: to another machine, ahead of those that it waits for,
// or of the one that it waits for to after it. It reports false if that might make a cycle.
func (s *Search) propose(v int32) (op, choice, rank int32, ok bool) {
	if choices := len(s.Shop.Choices[v]); choices > 1 && (!s.waits(v) || s.thread.Below(2) == 0) {
		choice = (s.Choice[v] + 1 + int32(s.thread.Below(choices-1))) % int32(choices)
		rank, ok = s.placeOn(v, s.Shop.Choices[v][choice].Machine)
		return v, choice, rank, ok
	}
	w := s.Heads.Links[v].Machine
	if s.thread.Below(2) == 0 {
		for s.waits(w) && s.thread.Below(100) < further && s.CanPrecede(v, s.Heads.Links[w].Machine, false) {
			w = s.Heads.Links[w].Machine
		}
		return v, s.Choice[v], s.Rank[w], s.CanPrecede(v, w, false)
	}
	for s.thread.Below(100) < further {
		next := s.Tails.Links[v].Machine
		if !s.IsOp(next) || !s.CanFollow(w, next, false) {
			break
		}
		v = next
	}
	return w, s.Choice[w], s.Rank[v], s.CanFollow(w, v, false)
}

// placeOn picks a rank on another machine, between when the operation is ready and when it now starts.
func (s *Search) placeOn(v, machine int32) (int32, bool) {
	first := s.FirstAfter(machine, s.Heads.Job(v))
	last := min(s.FirstAfter(machine, s.Start(v))+1, int32(len(s.Sequences[machine])))
	rank := first + int32(s.thread.Below(int(last-first)+1))
	before, after := s.Gap(machine, rank)
	return rank, s.CanEnter(v, before, after, false)
}
