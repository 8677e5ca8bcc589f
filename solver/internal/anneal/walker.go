package anneal

import (
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// walker is one thread of the search. Its timetable holds a prefix of a sequence, and a move is
// tried by undoing to the first block that it touches and placing from there.
type walker struct {
	*judge
	tt     *timetable.Timetable
	random *rand.Rand
	guide  guide
	// held are the goals that may not get worse than in best.
	held []goal

	draft *timetable.Draft
	// tallies[i] sums up the draft's first i blocks, and trial does for the move in hand.
	tallies, trial []tally
	// marks[i] undoes to the first i blocks. The first valid blocks in the timetable are the draft's.
	marks []mark
	valid int
	// modes and starts are where the draft's tasks are.
	modes, starts []int32

	outcomes []model.Outcome
	missed   []bool
	history  []delivered

	move      move
	best      score
	bestDraft *timetable.Draft
	// work counts the blocks placed.
	work int
}

type tally struct {
	score       score
	cost        float64
	fingerprint uint64
}

type mark struct {
	timetable timetable.Mark
	history   int
}

// delivered is how to take back a delivery.
type delivered struct {
	line    int
	outcome model.Outcome
	missed  bool
}

func newWalker(j *judge, l *timetable.Layout, random *rand.Rand) *walker {
	tasks := len(l.Problem.Tasks)
	w := &walker{
		judge: j, tt: timetable.New(l), random: random, marks: make([]mark, len(l.Blocks)+1),
		tallies: make([]tally, len(l.Blocks)+1), trial: make([]tally, len(l.Blocks)+1),
		missed: make([]bool, len(l.Problem.Lines)), modes: make([]int32, tasks), starts: make([]int32, tasks),
	}
	w.move.taken = make([]bool, len(l.Blocks))
	w.tallies[0].score, w.outcomes = j.opening()
	w.tallies[0].score[setupTime] = float64(w.tt.Setup())
	return w
}

// restart makes a copy of a complete draft the walker's own.
func (w *walker) restart(d *timetable.Draft) {
	w.draft = d.Clone()
	w.reprice()
}

// reprice places the draft again, after the guide has changed.
func (w *walker) reprice() bool {
	w.undoTo(0)
	ok := w.reach(len(w.draft.Sequence))
	w.remember(0)
	return ok
}

func (w *walker) undoTo(position int) {
	m := w.marks[position]
	w.tt.Undo(m.timetable)
	for _, d := range slices.Backward(w.history[m.history:]) {
		w.outcomes[w.problem.Lines[d.line].Order], w.missed[d.line] = d.outcome, d.missed
	}
	w.history, w.valid = w.history[:m.history], position
}

// reach leaves exactly the draft's first blocks in the timetable.
func (w *walker) reach(position int) bool {
	for w.undoTo(min(w.valid, position)); w.valid < position; w.valid++ {
		if !w.place(w.draft.Sequence[w.valid], w.valid, w.tallies) {
			return false
		}
	}
	return true
}

// place books a block at a position and sums it up.
func (w *walker) place(block, position int, tallies []tally) bool {
	b := &w.tt.Blocks[block]
	for _, in := range b.Before {
		if !w.tt.Holds(in) {
			return false
		}
	}
	if w.work += len(b.Tasks); !w.tt.Place(block, w.draft.Wishes) {
		return false
	}
	p, sum := w.problem, &tallies[position+1]
	*sum = tallies[position]
	sum.fingerprint += w.tt.Fingerprint(block)
	sum.score[setupTime] = float64(w.tt.Setup())
	sum.score[taskCount] += float64(len(b.Tasks))
	for _, i := range b.Deliveries {
		link := &p.Links[i]
		line, at := &p.Lines[link.Line], w.tt.End(link.From)
		order := &w.outcomes[line.Order]
		was := *order
		w.history = append(w.history, delivered{link.Line, was, w.missed[link.Line]})
		sum.score.deliver(line, at, order, &w.missed[link.Line])
		sum.cost += w.guide.delivery(line, at, &was, order)
	}
	if w.watched {
		for _, t := range b.Tasks {
			if missed := sum.score.watch(&p.Tasks[t], w.tt.Placement(t)); w.guide.goal == pinsMissed {
				sum.cost += float64(missed)
			}
		}
	}
	w.marks[position+1] = mark{w.tt.Mark(), len(w.history)}
	return true
}

func (w *walker) cost(t *tally) float64 { return t.cost + w.guide.whole(&t.score) }

// behind is how far, in typical blocks, a move may fall behind the draft and still be followed up.
const behind = 0.3

// try places the move in hand and keeps it if it costs at most so much more.
// It reports whether the timetable changed.
func (w *walker) try(allowed float64) bool {
	m := &w.move
	m.undoWishes(w.draft)
	if !w.reach(m.from) {
		w.restart(w.bestDraft)
		return false
	}
	m.applyWishes(w.draft)
	sequence, count := w.draft.Sequence, len(w.draft.Sequence)
	length := count + len(m.window) - (m.to - m.from)
	limit := w.cost(&w.tallies[count]) + allowed
	w.trial[m.from] = w.tallies[m.from]
	for i := m.from; i < length; i++ {
		// Past the window the same blocks follow as before, so the two can be compared.
		old := i + count - length
		past := old+1 >= m.to
		var block int
		if i-m.from < len(m.window) {
			block = m.window[i-m.from]
		} else {
			block = sequence[old]
		}
		now := &w.trial[i+1]
		if !w.place(block, i, w.trial) || w.breaksHeld(&now.score) {
			return w.drop()
		}
		if past && now.fingerprint == w.tallies[old+1].fingerprint && length == count {
			return w.keepIdle(i + 1)
		}
		if past && w.cost(now) > w.cost(&w.tallies[old+1])+2*allowed+behind*w.guide.scale || now.cost > limit {
			return w.drop()
		}
	}
	end := &w.trial[length]
	if w.cost(end) > limit && !w.better(&end.score, &w.best) {
		return w.drop()
	}
	w.keep(length)
	w.remember(m.from)
	return true
}

func (w *walker) breaksHeld(s *score) bool {
	for _, g := range w.held {
		if s[g] > w.best[g]+noise {
			return true
		}
	}
	return false
}

func (w *walker) drop() bool {
	w.move.undoWishes(w.draft)
	return false
}

// keepIdle takes a move that leads to the same timetable, since it opens other moves. One that
// only adds a wish is dropped: wishes that do nothing now get in the way later.
func (w *walker) keepIdle(placed int) bool {
	if w.move.addsWish() {
		return w.drop()
	}
	w.keep(placed)
	return false
}

func (w *walker) keep(placed int) {
	m := &w.move
	w.draft.Sequence = slices.Replace(w.draft.Sequence, m.from, m.to, m.window...)
	if m.line != model.None {
		w.draft.Splits[m.line] = m.split
	}
	copy(w.tallies[m.from:placed+1], w.trial[m.from:placed+1])
	w.valid = placed
}

// remember notes where the tasks are from a position on. The whole draft must be placed.
func (w *walker) remember(from int) {
	for _, b := range w.draft.Sequence[from:w.valid] {
		for _, t := range w.tt.Blocks[b].Tasks {
			at := w.tt.Placement(t)
			w.modes[t], w.starts[t] = int32(at.Mode), int32(at.Start)
		}
	}
}
