package resequence

import "slices"

// shiftLot moves a lot's operations together: a job gains only if it gains all along its way.
func (w *walker) shiftLot(v int32) bool {
	lot := w.lots[w.lotOf[v]]
	if len(lot) == 1 {
		return false
	}
	at := slices.Index(lot, v)
	minutes := int32(w.scale * float64(w.reach()) * (0.5 + w.thread.Float()))
	w.run = w.run[:0]
	if w.thread.Below(2) == 0 {
		// The lot's later steps follow as closely as they can, and its earlier ones come as early as they must.
		return w.moveChain(lot, at, w.At(v).Start-minutes, false)
	}
	return w.moveChain(lot, at, w.At(v).Start+minutes, true)
}

// moveChain gives the operation at an index of a lot a start to aim at, and fits the others around it.
func (w *walker) moveChain(lot []int32, at int, start int32, later bool) bool {
	const most = 64
	first, last := max(0, at-most), min(len(lot), at+most)
	lot, at = lot[first:last], at-first
	starts := slices.Grow(w.run, len(lot))[:len(lot)]
	w.run = starts
	length := func(i int) int32 { return w.At(lot[i]).End - w.At(lot[i]).Start }
	whole := w.thread.Below(2) == 0
	delta := start - w.At(lot[at]).Start
	starts[at] = start
	for i := at - 1; i >= 0; i-- {
		starts[i] = min(w.At(lot[i]).Start, starts[i+1]-length(i))
		if whole && later {
			starts[i] = w.At(lot[i]).Start + delta
		}
	}
	for i := at + 1; i < len(lot); i++ {
		starts[i] = max(w.At(lot[i]).Start, starts[i-1]+length(i-1))
		if whole && !later {
			starts[i] = w.At(lot[i]).Start + delta
		}
	}
	return w.aimAt(lot, starts, later)
}

// aimAt puts each operation where the order has work that starts at a given time.
func (w *walker) aimAt(ops, starts []int32, backwards bool) bool {
	for i := range ops {
		if backwards {
			i = len(ops) - 1 - i
		}
		if v := ops[i]; starts[i] != w.At(v).Start && !w.shift(v, w.PlaceAt(starts[i])) {
			return false
		}
	}
	return true
}

// swapLots exchanges the turns of two lots on each machine that both visit.
func (w *walker) swapLots(v int32) bool {
	u := w.Step(v, 0, w.reach()*(2*w.thread.Below(2)-1))
	if int(u) >= w.Movable || w.lotOf[u] == w.lotOf[v] {
		return false
	}
	if w.Place(u) < w.Place(v) {
		u, v = v, u
	}
	const most = 64
	ahead, behind := w.lots[w.lotOf[v]], w.lots[w.lotOf[u]]
	if len(ahead) > most || len(behind) > most {
		return false
	}
	if w.thread.Below(2) == 0 {
		behind = behind[slices.Index(behind, u):]
	}
	pass := w.thread.Below(2) == 0
	moved := false
	for _, b := range behind {
		for _, a := range ahead {
			if w.Machine(a) != w.Machine(b) || w.Place(a) > w.Place(b) {
				continue
			}
			if pass && !w.shift(b, w.Place(a)) || !pass && !w.exchange(a, w.At(a).Choice, b, w.At(b).Choice) {
				return false
			}
			moved = true
			break
		}
	}
	w.Work += len(ahead) * len(behind)
	return moved
}
