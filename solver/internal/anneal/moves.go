package anneal

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// move replaces the blocks from one position up to another, and may change wishes and a split.
type move struct {
	from, to int
	window   []int
	wishes   []rewish
	// line gets the given split, unless it is none.
	line, split int
	// taken is scratch, by block, and is left all false.
	taken []bool
	rest  []int
}

type rewish struct {
	task    int
	was, is timetable.Wish
}

var noWish = timetable.Wish{Mode: model.None}

func (m *move) applyWishes(d *timetable.Draft) {
	for _, r := range m.wishes {
		d.Wishes[r.task] = r.is
	}
}

func (m *move) undoWishes(d *timetable.Draft) {
	for _, r := range slices.Backward(m.wishes) {
		d.Wishes[r.task] = r.was
	}
}

func (m *move) addsWish() bool {
	return slices.ContainsFunc(m.wishes, func(r rewish) bool { return r.is != noWish })
}

func (w *walker) wish(t int, wish timetable.Wish) {
	if was := w.draft.Wishes[t]; was != wish {
		w.move.wishes = append(w.move.wishes, rewish{t, was, wish})
	}
}

var (
	kShift = knob("shift", 35)
	kSwap  = knob("swap", 15)
	kLot   = knob("lot", 15)
	kMode  = knob("mode", 15)
	kFam   = knob("fam", 10)
	kSplit = knob("split", 7)
	kHold  = knob("hold", 3)
	kFree  = knob("free", 0.7)
)

// propose makes up a move that leaves the blocks before a position alone, if it can.
func (w *walker) propose(position int) bool {
	m := &w.move
	m.from, m.to, m.line = position, position+1, model.None
	m.window, m.wishes = append(m.window[:0], w.draft.Sequence[position]), m.wishes[:0]
	roll := w.random.Float64() * (kShift + kSwap + kLot + kMode + kFam + kSplit + kHold)
	under := func(share float64) bool { roll -= share; return roll < 0 }
	switch {
	case under(kShift):
		return w.shift(w.further(position), false)
	case under(kLot):
		return w.shift(w.further(position), true)
	case under(kSwap):
		return w.swap(w.further(position))
	case under(kMode):
		return w.changeMode()
	case under(kFam):
		return w.joinFamily()
	case under(kSplit):
		return w.changeSplit()
	}
	return w.changeHold()
}

// further picks a later position: each doubling of the distance is as likely as the last.
func (w *walker) further(position int) int {
	last := len(w.draft.Sequence) - 1
	// The end of the plan is a place of its own: what comes last has nothing to overlap with.
	if w.random.IntN(16) == 0 {
		return last
	}
	return min(last, position+int(math.Pow(float64(last-position+1), w.random.Float64())))
}

// shift takes the block at one end of the window to the other, with those that must go along.
// With lot set, all of its lot that is in the window goes.
func (w *walker) shift(last int, lot bool) bool {
	m := &w.move
	if last == m.from {
		return false
	}
	m.to = last + 1
	m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
	if w.random.IntN(2) == 0 {
		return w.pull(m.window[len(m.window)-1], lot)
	}
	return w.push(m.window[0], lot)
}

// pull brings a block to the front of the window, with what feeds it.
func (w *walker) pull(block int, lot bool) bool {
	window := w.move.window
	slices.Reverse(window)
	moved := w.carry(block, lot, func(b *timetable.Block) []int { return b.After })
	slices.Reverse(window)
	return moved
}

// push sends a block to the back of the window, with what it feeds.
func (w *walker) push(block int, lot bool) bool {
	return w.carry(block, lot, func(b *timetable.Block) []int { return b.Before })
}

// carry moves a block to the end of the window, along with each that is bound to one that moves.
func (w *walker) carry(block int, lot bool, boundTo func(*timetable.Block) []int) bool {
	m, blocks := &w.move, w.tt.Blocks
	staying := m.window[:0]
	m.rest = m.rest[:0]
	for _, b := range m.window {
		goes := b == block || lot && blocks[b].Lot == blocks[block].Lot
		for _, other := range boundTo(&blocks[b]) {
			goes = goes || m.taken[other]
		}
		if m.taken[b] = goes; goes {
			m.rest = append(m.rest, b)
		} else {
			staying = append(staying, b)
		}
	}
	copy(m.window[len(staying):], m.rest)
	for _, b := range m.rest {
		m.taken[b] = false
		w.free(b)
	}
	return len(staying) > 0
}

// free mostly drops the wishes of a block that moves, since they were made for its old place.
func (w *walker) free(block int) {
	if w.random.Float64() < kFree {
		for _, t := range w.tt.Blocks[block].Tasks {
			w.wish(t, noWish)
		}
	}
}

// swap exchanges the blocks at the two ends of the window.
func (w *walker) swap(last int) bool {
	m := &w.move
	if last == m.from {
		return false
	}
	m.to = last + 1
	m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
	first, second := m.window[0], m.window[len(m.window)-1]
	pulled := w.pull(second, false)
	return w.push(first, false) || pulled
}

func (w *walker) anyTask(block int) int {
	tasks := w.tt.Blocks[block].Tasks
	return tasks[w.random.IntN(len(tasks))]
}

// changeMode asks for another machine for a task, or stops asking.
func (w *walker) changeMode() bool {
	for range 4 {
		t := w.anyTask(w.move.window[0])
		allowed, wish := w.tt.Allowed(t), w.draft.Wishes[t]
		if len(allowed) < 2 {
			continue
		}
		mode := int32(allowed[w.random.IntN(len(allowed))])
		if mode == w.modes[t] {
			mode = model.None
		}
		if mode != wish.Mode {
			w.wish(t, timetable.Wish{Mode: mode})
			return true
		}
	}
	return false
}

// joinFamily brings together two blocks that could run on one machine without a setup between them.
func (w *walker) joinFamily() bool {
	m, p := &w.move, w.problem
	t := w.anyTask(m.window[0])
	here := &p.Steps[p.Tasks[t].Step].Modes[w.modes[t]]
	machine := &p.Machines[here.Machine]
	if here.Setup == 0 && len(machine.Changeovers) == 0 && machine.BatchSize == 0 {
		return false
	}
	sequence := w.draft.Sequence
	const reach = 100
	for i := m.from + 1; i < min(len(sequence), m.from+reach); i++ {
		other, mode := w.relative(sequence[i], here)
		if other == model.None || w.random.IntN(3) == 0 {
			continue
		}
		m.to = i + 1
		m.window = append(m.window[:0], sequence[m.from:m.to]...)
		if w.random.IntN(2) == 0 {
			w.pull(sequence[i], false)
		} else {
			w.push(sequence[m.from], false)
		}
		if len(w.tt.Allowed(other)) > 1 && w.random.IntN(2) == 0 {
			w.wish(t, timetable.Wish{Mode: w.modes[t]})
			w.wish(other, timetable.Wish{Mode: int32(mode)})
		}
		return true
	}
	return false
}

// relative finds a task of a block that can run on a mode's machine in its family.
func (w *walker) relative(block int, like *model.Mode) (task, mode int) {
	p := w.problem
	for _, t := range w.tt.Blocks[block].Tasks {
		modes := p.Steps[p.Tasks[t].Step].Modes
		for _, k := range w.tt.Allowed(t) {
			if modes[k].Machine == like.Machine && modes[k].Family == like.Family {
				return t, k
			}
		}
	}
	return model.None, model.None
}

// changeSplit cuts a line into other lots, which take the places of the old.
func (w *walker) changeSplit() bool {
	m, blocks := &w.move, w.tt.Blocks
	line := blocks[m.window[0]].Line
	splits := w.tt.LineBlocks[line]
	split := w.random.IntN(len(splits))
	if split == w.draft.Splits[line] || w.tt.OnlySplit[line] != model.None || len(splits[split]) == 0 {
		return false
	}
	m.line, m.split, m.rest = line, split, m.rest[:0]
	for i, b := range w.draft.Sequence {
		if blocks[b].Line == line {
			m.rest = append(m.rest, i)
		}
	}
	fresh, places := splits[split], m.rest
	m.from, m.to, m.window = places[0], places[len(places)-1]+1, m.window[:0]
	next := 0
	for i, seen := m.from, 0; i < m.to; i++ {
		if b := w.draft.Sequence[i]; blocks[b].Line != line {
			m.window = append(m.window, b)
			continue
		}
		for seen++; next < (seen*len(fresh)+len(places)-1)/len(places); next++ {
			m.window = append(m.window, fresh[next])
			for _, t := range blocks[fresh[next]].Tasks {
				w.wish(t, noWish)
			}
		}
	}
	return true
}

// changeHold holds a task back, which leaves its place to one that is placed later; sends a block
// to where the earlier plan had it; or lets go of all holds.
func (w *walker) changeHold() bool {
	m, p := &w.move, w.problem
	block := m.window[0]
	t := w.anyTask(block)
	wish := w.draft.Wishes[t]
	switch {
	case movable(p.Tasks[t]) && w.random.IntN(2) == 0:
		for _, t := range w.tt.Blocks[block].Tasks {
			if was := p.Tasks[t].Previous; movable(p.Tasks[t]) && slices.Contains(w.tt.Allowed(t), was.Mode) {
				w.wish(t, timetable.Wish{Mode: int32(was.Mode), Hold: int32(was.Start)})
			}
		}
	case wish.Hold > 0:
		m.to = w.further(m.from) + 1
		m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
		for _, b := range m.window {
			for _, t := range w.tt.Blocks[b].Tasks {
				w.wish(t, timetable.Wish{Mode: w.draft.Wishes[t].Mode})
			}
		}
	default:
		wish.Hold = w.starts[t] + int32(math.Pow(2*w.guide.scale+1, w.random.Float64()))
		w.wish(t, wish)
	}
	return len(m.wishes) > 0
}
