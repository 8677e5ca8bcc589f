package redraft

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// walker is one thread of the search. Its timetable holds a prefix of a sequence, and a move is
// tried by undoing to the first block that it touches and placing from there.
type walker struct {
	*objective.Scorer
	tt     *timetable.Timetable
	thread *runner.Thread
	guide  objective.Guide
	stage  anneal.Stage
	// extraWeights has how many times more each order counts than by the guide.
	extraWeights []float64
	// moveWork is what one move counts for.
	moveWork int
	// position is where the next move starts. A sweep takes it to sweepEnd, by about half a stride at a time.
	position, stride, sweepEnd int

	draft *timetable.Draft
	// later has the blocks that rollForward has yet to append to the draft's sequence, and front is how far it has come.
	later []int
	front int
	// tallies[i] sums up the draft's first i blocks, and trial does for the move in hand.
	tallies, trial []tally
	// marks[i] undoes to the first i blocks. The first valid blocks in the timetable are the draft's.
	marks []mark
	valid int
	// These say where the draft's tasks are.
	modes, starts, ends []int32

	outcomes []model.Outcome
	missed   []bool
	history  []delivered

	move move
	// last is a draft to go back to.
	last *timetable.Draft
}

type tally struct {
	score       objective.Score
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

func newWalker(scorer *objective.Scorer, l *timetable.Layout, th *runner.Thread) *walker {
	tasks := len(l.Problem.Tasks)
	w := &walker{
		Scorer: scorer, tt: timetable.New(l), thread: th, marks: make([]mark, len(l.Blocks)+1),
		tallies: make([]tally, len(l.Blocks)+1), trial: make([]tally, len(l.Blocks)+1),
		missed: make([]bool, len(l.Problem.Lines)), modes: make([]int32, tasks), starts: make([]int32, tasks), ends: make([]int32, tasks),
	}
	w.extraWeights = make([]float64, len(l.Problem.Orders))
	w.move.taken = make([]bool, len(l.Blocks))
	w.tallies[0].score, w.outcomes = scorer.Opening()
	w.tallies[0].score[objective.SetupTime] = float64(w.tt.Setup())
	return w
}

// restart makes a copy of a complete draft the walker's own.
func (w *walker) restart(d *timetable.Draft) {
	w.draft, w.later = d.Clone(), nil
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
		w.outcomes[w.Problem.Lines[d.line].Order], w.missed[d.line] = d.outcome, d.missed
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
	if !w.tt.Place(block, w.draft.Wishes) {
		return false
	}
	sum := &tallies[position+1]
	*sum = tallies[position]
	sum.fingerprint += w.tt.Fingerprint(block)
	sum.score[objective.SetupTime] = float64(w.tt.Setup())
	w.deliver(b, sum)
	for _, t := range w.tt.Lengthened() {
		if other := w.tt.BlockOf[t]; other != model.None {
			w.deliver(&w.tt.Blocks[other], sum)
		}
	}
	for _, t := range b.Tasks {
		at := w.tt.Placement(t)
		w.AddTask(&sum.score, t, at)
		if task := &w.Problem.Tasks[t]; task.Pinned && w.guide.Goal == objective.PinsMissed {
			sum.cost += float64(at.Start - task.Release)
		}
	}
	w.marks[position+1] = mark{w.tt.Mark(), len(w.history)}
	return true
}

// Orders that end early, few setups and few lots leave room for the next move, whatever the goal.
const earlyShare, setupShare, taskShare = 0.05, 0.5, 0.001

func (w *walker) deliver(b *timetable.Block, sum *tally) {
	for _, i := range b.Deliveries {
		link := &w.Problem.Links[i]
		line := &w.Problem.Lines[link.Line]
		order := &w.outcomes[line.Order]
		was := *order
		w.history = append(w.history, delivered{link.Line, was, w.missed[link.Line]})
		order.Complete(line, w.tt.End(link.From))
		if w.missed[link.Line] {
			order.Missed = was.Missed
		}
		w.missed[link.Line] = w.missed[link.Line] || order.Missed > was.Missed
		w.AddOutcome(&sum.score, &was, order)
		sum.cost += w.orderCost(line.Order, order) - w.orderCost(line.Order, &was)
		if w.guide.Goal != objective.Earliness {
			sum.cost += w.guide.Blur * earlyShare * float64(order.Ready-was.Ready)
		}
	}
}

func (w *walker) cost(t *tally) float64 {
	g := &w.guide
	lots := taskShare * g.Scale * t.score[objective.TaskCount]
	if g.Goal.OverOrders() {
		return t.cost + g.Blur*(lots+setupShare*t.score[objective.SetupTime])
	}
	return t.cost + lots + g.Minutes(g.Goal, t.score[g.Goal])
}

// behind is how far, in typical blocks, a move may fall behind the draft and still be followed up.
const behind = 0.3

// try places the move in hand and keeps it if it costs at most so much more.
// It reports whether the timetable changed.
func (w *walker) try(allowed float64) bool {
	m := &w.move
	m.undoWishes(w.draft)
	if !w.reach(m.from) {
		w.restart(w.last)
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
		if !w.place(block, i, w.trial) || w.breaksHeld(&now.score, i+1 == length) {
			return w.drop()
		}
		if past && now.fingerprint == w.tallies[old+1].fingerprint && length == count {
			return w.keepIdle(i + 1)
		}
		if past && w.cost(now) > w.cost(&w.tallies[old+1])+2*allowed+behind*w.guide.Scale || now.cost > limit && w.guide.Goal != objective.Earliness {
			return w.drop()
		}
	}
	end := &w.trial[length]
	if w.cost(end) > limit && !w.Better(&end.score, &w.stage.Best) {
		return w.drop()
	}
	w.keep(length)
	w.remember(m.from)
	return true
}

// breaksHeld reports that a score is worse than the best in a held goal. Most goals only grow as blocks
// are placed, so that shows before the timetable is complete.
func (w *walker) breaksHeld(s *objective.Score, complete bool) bool {
	for _, g := range w.stage.Held {
		grows := g != objective.Earliness && g != objective.TasksMoved
		if (grows || complete) && s[g] > w.stage.Best[g]+objective.Tolerance {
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
			w.modes[t], w.starts[t], w.ends[t] = int32(at.Mode), int32(at.Start), int32(at.End)
		}
	}
}
