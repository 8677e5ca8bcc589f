// Package redraft anneals a timetable's draft: the order in which blocks are placed, their machines, and the
// way that lines are cut into lots. It is slower than moving work in a schedule, but knows every rule.
package redraft

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// Improve returns the best draft that it finds from a complete one.
func Improve(r *runner.Runner, scorer *objective.Scorer, l *timetable.Layout, start *timetable.Draft, scope anneal.Scope) *timetable.Draft {
	if len(start.Sequence) == 0 {
		return start
	}
	// A move on a small problem takes about smallMove. In a budget of iterations, each move is one.
	const smallMove = 4000
	moveWork := smallMove
	if r.Budget.Iterations > 0 {
		moveWork = budget.IterationWork
	}
	tasks := float64(len(l.Problem.Tasks))
	search := anneal.Search[*timetable.Draft]{
		Runner: r, Scorer: scorer, Scope: scope, Plan: start, Cooling: (20_000 + 1000*tasks*tasks) * float64(moveWork), Coolings: 1,
	}
	guide := objective.Guide{Scale: typicalMinutes(l, start), Weight: objective.TypicalWeight(l.Problem), LateStep: 0.05, LateSlope: 2}
	for _, th := range r.Threads {
		w := newWalker(scorer, l, th)
		w.guide, w.moveWork, w.last = guide, moveWork, start
		search.Walkers = append(search.Walkers, w)
		if th.Index == 0 {
			w.restart(start)
			search.Score = *w.score()
		}
	}
	search.Run()
	return search.Plan
}

func typicalMinutes(l *timetable.Layout, d *timetable.Draft) float64 {
	total := 0
	for _, b := range d.Sequence {
		total += l.Blocks[b].Minutes
	}
	return max(1, float64(total)/float64(len(d.Sequence)))
}

func (w *walker) score() *objective.Score { return &w.tallies[len(w.draft.Sequence)].score }

// Start goes on from a draft.
func (w *walker) Start(d *timetable.Draft, stage *anneal.Stage) {
	w.aim(stage)
	w.last = d
	w.restart(d)
}

// aim takes up a stage, and reports whether that changes the guide. The blur halves a few times in all,
// since each change has the draft placed again.
func (w *walker) aim(stage *anneal.Stage) (changed bool) {
	const halvings = 7
	was := w.guide
	w.stage = *stage
	w.guide.Goal, w.guide.Blur = stage.Goal, math.Exp2(-math.Floor(halvings*stage.Progress))
	if stage.Goal.IsMaximum() {
		w.guide.Best = stage.Best[stage.Goal]
	}
	return w.guide != was
}

// Current is the draft that the walker is at, and its cost.
func (w *walker) Current() (*timetable.Draft, float64) {
	return w.draft.Clone(), w.cost(&w.tallies[len(w.draft.Sequence)])
}

// Walk anneals for a round.
func (w *walker) Walk(stage *anneal.Stage) (best *timetable.Draft, score objective.Score, gained bool) {
	w.retarget(stage)
	w.raiseWeights()
	temperature := w.guide.Scale * cooling(stage.Progress)
	rolls := len(w.draft.Sequence) > long && stage.Goal.CountsLateness()
	for going := true; going && !w.Reached(&w.stage.Best, stage.Goal); {
		changed := true
		if rolls {
			going = w.rollForward(temperature)
		} else {
			changed, going = w.step(temperature), w.thread.Tick(w.moveWork)
		}
		if changed && w.Better(w.score(), &w.stage.Best) {
			best, w.stage.Best = w.draft.Clone(), *w.score()
			w.last = best
			w.retarget(&w.stage)
		}
	}
	return best, w.stage.Best, best != nil
}

func (w *walker) retarget(stage *anneal.Stage) {
	if w.aim(stage) && !w.reprice() {
		w.restart(w.last)
	}
}

// quench is the point of a cooling from which the heat is taken out, for the last few minutes.
const quench = 0.85

// cooling is the temperature in typical blocks.
func cooling(progress float64) float64 {
	const hot, cold = 0.12, 0.03
	if progress < quench {
		return runner.Cooled(hot, cold, progress/quench)
	}
	return cold * math.Pow(0.02, (progress-quench)/(1-quench))
}

// step tries a move, and reports whether the timetable changed.
func (w *walker) step(temperature float64) bool {
	// Sweeping forwards lets one move reuse the blocks that were placed for the last.
	w.position += w.thread.Below(2 + w.stride)
	if w.position >= min(len(w.draft.Sequence), w.sweepEnd) {
		w.newSweep()
	}
	return w.propose(w.position) && w.try(w.thread.Allowance(temperature))
}

// long is the number of blocks from which moves keep to a part of the sequence at a time.
const long = 300

// newSweep picks the positions to try next. In a long sequence a move near the start upsets all that
// follows and costs the most, so most sweeps cover only the end.
func (w *walker) newSweep() {
	w.sweepEnd = w.lastThatCounts()
	length := w.sweepEnd
	if len(w.draft.Sequence) > long && w.thread.Below(8) > 0 {
		length = min(length, long/8+w.thread.Below(long)/2)
	}
	w.position, w.stride = w.sweepEnd-length, length/100
}

// lastThatCounts is mostly the position after the last block that makes the goal worse, since no
// later one can help. Now and then it is the end, so that the rest keeps room for what is moved there.
func (w *walker) lastThatCounts() int {
	end, g := len(w.draft.Sequence), w.guide.Goal
	if w.thread.Below(5) == 0 {
		return end
	}
	for i := end; i > 0; i-- {
		if w.tallies[i].score[g] != w.tallies[i-1].score[g] {
			return i
		}
	}
	return end
}
