package redraft

import "slices"

// A late delivery gets so many moves, among so many blocks before it, which are judged on so many after it too.
// These were measured on mills of 500 to 1,000 blocks.
const repairMoves, lookBack, lookAhead = 300, 100, 10

// rollForward goes through a long draft from the front, and repairs each late delivery before it places what comes
// later. Any change upsets all that follows it, so a repair that is judged on the whole draft seldom lasts.
// It reports false when the round is over, and leaves the whole draft placed.
func (w *walker) rollForward(temperature float64) (going bool) {
	if w.front >= len(w.draft.Sequence) {
		w.front = 0
	}
	w.later = slices.Clone(w.draft.Sequence[w.front:])
	w.draft.Sequence = w.draft.Sequence[:w.front]
	for going = true; going && len(w.later) > 0; {
		before := w.score()[w.guide.Goal]
		if !w.extend(1) {
			break
		}
		if w.score()[w.guide.Goal] > before {
			going = w.repair(before, temperature)
		}
		w.front = len(w.draft.Sequence)
	}
	w.extend(len(w.later))
	return going && w.thread.Tick(w.moveWork)
}

// extend places some of the later blocks. If one finds no room it goes back to a complete draft, and reports false.
func (w *walker) extend(count int) bool {
	from := len(w.draft.Sequence)
	count = min(count, len(w.later))
	w.draft.Sequence, w.later = append(w.draft.Sequence, w.later[:count]...), w.later[count:]
	if !w.reach(from + count) {
		w.restart(w.last)
		return false
	}
	w.remember(from)
	return true
}

// repair tries moves at the end of the sequence until the goal is down to a value, or it has had its share.
func (w *walker) repair(value, temperature float64) (going bool) {
	late := len(w.draft.Sequence)
	if !w.extend(lookAhead) {
		return true
	}
	for moves := 0; moves < repairMoves && w.score()[w.guide.Goal] > value; moves++ {
		w.position += w.thread.Below(4)
		if moves == 0 || w.position >= min(late, len(w.draft.Sequence)) {
			w.position = max(0, min(late, len(w.draft.Sequence))-1-w.thread.Below(lookBack))
		}
		if w.propose(w.position) {
			w.try(w.thread.Allowance(temperature))
		}
		if !w.thread.Tick(w.moveWork) {
			return false
		}
	}
	return true
}
