package redraft

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// move replaces the blocks from one position up to another, and may change wishes and a split.
type move struct {
	from, to int
	window   []int
	wishes   []wishChange
	// line gets the given split, unless it is none.
	line, split int
	// taken is scratch, by block, and is left all false.
	taken []bool
	rest  []int
}

type wishChange struct {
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
	return slices.ContainsFunc(m.wishes, func(r wishChange) bool { return r.is != noWish })
}

func (w *walker) wish(t int, wish timetable.Wish) {
	if was := w.draft.Wishes[t]; was != wish {
		w.move.wishes = append(w.move.wishes, wishChange{t, was, wish})
	}
}

// How often each kind of move is tried. A change of machine is cheap and often gains.
const shifts, lotShifts, swaps, modeChanges, familyJoins, splitChanges, holdChanges = 35, 15, 15, 50, 10, 20, 1

// pullShare is the part of the moves that go to a late delivery, if one is near. It was measured on a flour mill.
const pullShare = 0.15

// propose makes up a move that leaves the blocks before a position alone, if it can.
func (w *walker) propose(position int) bool {
	m := &w.move
	m.from, m.to, m.line = position, position+1, model.None
	m.window, m.wishes = append(m.window[:0], w.draft.Sequence[position]), m.wishes[:0]
	if w.thread.Float() < pullShare && w.pullLate(position) {
		return true
	}
	roll := w.thread.Below(shifts + lotShifts + swaps + modeChanges + familyJoins + splitChanges + w.holdShare())
	under := func(share int) bool { roll -= share; return roll < 0 }
	switch {
	case under(shifts):
		return w.shift(w.further(position), false)
	case under(lotShifts):
		return w.shift(w.further(position), true)
	case under(swaps):
		return w.swap(w.further(position))
	case under(modeChanges):
		return w.changeMode(m.window[0])
	case under(familyJoins):
		return w.joinFamily()
	case under(splitChanges):
		return w.changeSplit()
	}
	return w.changeHold()
}

// holdShare is higher where holds matter: to return to an earlier plan, or for the last minutes of a
// plan so small that the other moves have all been tried.
func (w *walker) holdShare() int {
	const few = 20
	if w.guide.Goal == objective.TasksMoved || w.guide.Goal == objective.Earliness || len(w.draft.Sequence) < few {
		return 30 * holdChanges
	}
	return holdChanges
}

func (w *walker) anyTask(block int) int {
	tasks := w.tt.Blocks[block].Tasks
	return tasks[w.thread.Below(len(tasks))]
}

// changeMode asks for another machine for a task, or stops asking.
func (w *walker) changeMode(block int) bool {
	for range 4 {
		t := w.anyTask(block)
		allowed, wish := w.tt.Allowed(t), w.draft.Wishes[t]
		if len(allowed) < 2 {
			continue
		}
		mode := int32(allowed[w.thread.Below(len(allowed))])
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
	m, p := &w.move, w.Problem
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
		if other == model.None || w.thread.Below(3) == 0 {
			continue
		}
		m.to = i + 1
		m.window = append(m.window[:0], sequence[m.from:m.to]...)
		if w.thread.Below(2) == 0 {
			w.pull(sequence[i], false)
		} else {
			w.push(sequence[m.from], false)
		}
		if len(w.tt.Allowed(other)) > 1 && w.thread.Below(2) == 0 {
			w.wish(t, timetable.Wish{Mode: w.modes[t]})
			w.wish(other, timetable.Wish{Mode: int32(mode)})
		}
		return true
	}
	return false
}

// relative finds a task of a block that can run on a mode's machine in its family.
func (w *walker) relative(block int, like *model.Mode) (task, mode int) {
	p := w.Problem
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
	split := w.thread.Below(len(splits))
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
	if len(places) < len(splits[w.draft.Splits[line]]) {
		// Some of its lots are not in the sequence yet.
		return false
	}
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
	m, p := &w.move, w.Problem
	block := m.window[0]
	t := w.anyTask(block)
	wish := w.draft.Wishes[t]
	switch {
	case objective.Movable(&p.Tasks[t]) && w.thread.Below(2) == 0:
		for _, t := range w.tt.Blocks[block].Tasks {
			if was := p.Tasks[t].Previous; objective.Movable(&p.Tasks[t]) && slices.Contains(w.tt.Allowed(t), was.Mode) {
				w.wish(t, timetable.Wish{Mode: int32(was.Mode), Hold: int32(was.Start)})
			}
		}
	case w.guide.Goal == objective.Earliness && w.thread.Below(2) == 0:
		w.holdUntilDue(block)
	case wish.Hold > 0:
		m.to = w.further(m.from) + 1
		m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
		for _, b := range m.window {
			for _, t := range w.tt.Blocks[b].Tasks {
				w.wish(t, timetable.Wish{Mode: w.draft.Wishes[t].Mode})
			}
		}
	default:
		wish.Hold = w.starts[t] + int32(math.Pow(2*w.guide.Scale+1, w.thread.Float()))
		w.wish(t, wish)
	}
	return len(m.wishes) > 0
}

// holdUntilDue holds a block's deliveries so that they end when they are due, or part of the way to that.
func (w *walker) holdUntilDue(block int) {
	p := w.Problem
	share := min(1, 2*w.thread.Float())
	for _, i := range w.tt.Blocks[block].Deliveries {
		t, due := p.Links[i].From, p.Lines[p.Links[i].Line].Due
		if early := due - int(w.ends[t]); due != model.Forever && early > 0 {
			w.wish(t, timetable.Wish{Mode: w.draft.Wishes[t].Mode, Hold: w.starts[t] + int32(share*float64(early))})
		}
	}
}

// pullLate brings the lot of a late delivery forward to a position.
func (w *walker) pullLate(position int) bool {
	const reach = 60
	sequence, g := w.draft.Sequence, w.guide.Goal
	last, found := position, 0
	for i := position + 1; i < min(len(sequence), position+reach) && g.CountsLateness(); i++ {
		if w.tallies[i+1].score[g] > w.tallies[i].score[g] {
			if found++; w.thread.Below(found) == 0 {
				last = i
			}
		}
	}
	if last == position {
		return false
	}
	m := &w.move
	m.to = last + 1
	m.window = append(m.window[:0], sequence[m.from:m.to]...)
	w.pull(sequence[last], true)
	return true
}
