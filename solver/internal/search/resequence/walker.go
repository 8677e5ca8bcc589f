// Package resequence anneals a schedule. Most moves start from the longest paths to the orders that cost
// something (van Laarhoven, Aarts and Lenstra; Kreipl), and are screened by heads and tails before they are timed.
package resequence

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

const none = schedule.None

// Improve anneals a plan. It reports false if the schedule cannot time the
// plan, and otherwise returns the best that it has timed.
func Improve(r *runner.Runner, scorer *Scorer, start schedule.Plan, scope anneal.Scope) (schedule.Plan, objective.Score, bool) {
	n := float64(scorer.Shop.Movable)
	search := anneal.Search[schedule.Plan]{
		Runner: r, Scorer: scorer.Scorer, Scope: scope,
		Cooling: pairWork * n * n, Coolings: scorer.Shop.Movable,
	}
	first := schedule.NewSchedule(scorer.Shop)
	if !first.Load(start) {
		return start, objective.Score{}, false
	}
	search.Plan = first.Plan()
	search.Score = scorer.Measure(search.Plan)
	shared := newIndex(scorer, first)
	for _, th := range r.Threads {
		s := first
		if th.Index > 0 {
			s = schedule.NewSchedule(scorer.Shop)
		}
		search.Walkers = append(search.Walkers, newWalker(s, shared, th))
	}
	search.Run()
	return search.Plan, search.Score, true
}

// Scorer scores the plans of a shop.
type Scorer struct {
	*objective.Scorer
	Shop *schedule.Shop
	// Rest has the placements of the tasks that the shop does not move, and RestSetup their setup minutes.
	Rest      []model.Placement
	RestSetup int
}

// Measure scores a plan.
func (s *Scorer) Measure(plan schedule.Plan) objective.Score {
	tasks := slices.Clone(s.Rest)
	return s.Scorer.Measure(tasks, s.RestSetup+s.Shop.Write(plan, tasks))
}

// walker is one thread of the search.
type walker struct {
	*schedule.Schedule
	*index
	thread *runner.Thread
	cost   cost
	mix    mix
	stage  anneal.Stage
	// last is a plan to go back to, and best the best of this round.
	last, best schedule.Plan
	// limits has the latest end of each operation that costs nothing more.
	limits []int32
	// lists has the operations of each source.
	lists [sources][]int32
	seen  []bool
	// These are the Work after which to find slack again, and to sort the order again.
	slackDue, sortDue int
	changed           bool
	// allowed is what the move in hand may cost.
	allowed float64
	// steepness is about what a minute's delay of a longest path costs.
	steepness float64
	scan      schedule.GapScan
	run       []int32
	batches   batches
}

func newWalker(s *schedule.Schedule, shared *index, th *runner.Thread) *walker {
	return &walker{
		Schedule: s, index: shared, thread: th, cost: newCost(s, shared),
		limits: make([]int32, s.Movable), seen: make([]bool, len(s.Ops)),
	}
}

// Start goes on from a plan.
func (w *walker) Start(plan schedule.Plan, stage *anneal.Stage) {
	if w.stage.Goal != stage.Goal || w.mix.empty() {
		w.mix.reset(w.moves(stage))
	}
	w.stage = *stage
	w.load(plan)
	if stage.First && waitsHelp(stage.Goal) {
		w.holdBack()
	}
}

// load takes up a plan that a schedule has made.
func (w *walker) load(plan schedule.Plan) {
	if w.Load(plan) {
		w.last = plan
	} else {
		w.Load(w.last)
	}
	w.reassess()
}

func (w *walker) reassess() {
	w.cost.aim(&w.stage)
	w.findSlack()
	w.sortDue = w.Work + sortEvery*len(w.Order)
}

// sort brings the order into step with the times again, unless that makes the plan worse.
func (w *walker) sort() {
	plan, cost := w.Plan(), w.cost.total()
	if w.Load(schedule.Plan{Ops: plan.Ops}) {
		w.reassess()
		if w.cost.total() <= cost+w.allowed {
			return
		}
	}
	w.load(plan)
}

// Current is the plan that the walker is at, and its cost.
func (w *walker) Current() (schedule.Plan, float64) { return w.Plan(), w.cost.total() }

// Walk anneals for a round.
func (w *walker) Walk(stage *anneal.Stage) (schedule.Plan, objective.Score, bool) {
	w.stage, w.best = *stage, schedule.Plan{}
	w.cost.aim(&w.stage)
	w.findSlack()
	w.noteGain()
	w.mix.reweigh()
	temperature := w.temperature()
	counted := w.Work
	for going := true; going && !w.scorer.Reached(&w.stage.Best, stage.Goal); counted = w.Work {
		w.step(temperature)
		if w.changed && w.Work > w.sortDue {
			w.sort()
			w.noteGain()
		} else if w.changed && w.Work > w.slackDue {
			w.findSlack()
		}
		going = w.thread.Tick(workScale * (w.Work - counted))
	}
	return w.best, w.stage.Best, w.best.Ops != nil
}

func (w *walker) temperature() float64 {
	ops := float64(w.Movable)
	moves := w.stage.Work / (ops * (moveWork + opWork*ops))
	first := hot * w.scale * w.together * min(1, math.Cbrt(moves/fullHeatMoves))
	if g := w.stage.Goal; g == objective.WeightedTardiness || g == objective.WeightedFlowTime || g == objective.Margin {
		// These count the wall clock, on which a delay takes in nights and weekends.
		first *= w.stretch
	}
	last := first * cooling
	if w.stage.Goal.OverOrders() && !w.stage.Goal.IsMaximum() {
		// The more orders a move delays, the more heat it takes to make one.
		first *= math.Sqrt(w.steepness)
	}
	return runner.Cooled(first, last, w.stage.Progress) * quench(&w.stage)
}

// quench takes the heat out at the end of a cooling. A sum would otherwise end with each of its terms a little high.
func quench(stage *anneal.Stage) float64 {
	if stage.Goal.IsMaximum() {
		return 1
	}
	return math.Pow(quenched, max(0, stage.Progress-quenchFrom)/(1-quenchFrom))
}

func (w *walker) step(temperature float64) {
	began := w.Work
	w.Work += 60
	w.allowed = w.thread.Allowance(temperature)
	m := w.mix.draw(w.thread)
	gain := 0.0
	timed := m.propose(w, w.pick(m.source)) && w.promises() && w.Retime(w.tolerance())
	loss := 0.0
	if timed {
		loss = w.cost.try()
	}
	if timed && (loss <= w.allowed || w.cost.gains()) {
		gain = w.keep(loss)
	} else {
		w.cost.undo()
		w.Undo()
	}
	m.record(gain, w.Work-began)
	w.cost.steer(float64(w.Work-began) / w.stage.Work)
}

// promises times the neighbours of what has moved, and reports whether the move may cost no more than is allowed.
func (w *walker) promises() bool {
	if !w.RetimeNeighbours(w.tolerance()) {
		return false
	}
	if w.cost.excess(&w.cost.now) > 0 || waitsHelp(w.stage.Goal) {
		return true
	}
	loss := w.cost.try() + w.cost.passedOn()
	w.cost.undo()
	return loss <= w.allowed+estimateMargin*w.scale
}

func (w *walker) keep(loss float64) (gain float64) {
	w.cost.keep()
	w.Keep()
	w.changed = true
	w.noteGain()
	return max(0, -loss)
}

// tolerance is the delay beyond its slack that an operation may get before a move is given up.
func (w *walker) tolerance() int32 {
	extra := slipForSum
	if !w.stage.Goal.OverOrders() || w.stage.Goal.IsMaximum() {
		extra = slipForMaximum
	}
	return int32(min(schedule.AnyDelay, w.allowed/w.steepness+extra*w.scale))
}

// noteGain keeps the plan if it is the best so far.
func (w *walker) noteGain() {
	if !w.cost.gains() {
		return
	}
	plan := w.Plan()
	score := w.scorer.Measure(plan)
	w.Work += 40 * len(w.scorer.Rest)
	if w.scorer.Better(&score, &w.stage.Best) {
		w.best, w.last, w.stage.Best = plan, plan, score
		w.cost.aim(&w.stage)
	}
}

func (w *walker) pick(from source) int32 {
	list := w.lists[from]
	if from == anyOp || len(list) == 0 {
		return int32(w.thread.Below(w.Movable))
	}
	return list[w.thread.Below(len(list))]
}

func (w *walker) findWaiting() {
	list := w.lists[waitingOp][:0]
	for v := range int32(w.Movable) {
		at, before := w.At(v), w.Step(v, 0, -1)
		if at.Cause != none && at.Cause != before && (before == v || w.At(before).End < at.Begin) {
			list = append(list, v)
		}
	}
	w.lists[waitingOp] = list
}

// findSlack works out the tails, and follows the longest path back from each operation that costs something.
func (w *walker) findSlack() {
	began := w.Work
	clear(w.seen)
	w.lists[criticalOp] = w.lists[criticalOp][:0]
	costly := 0.0
	w.cost.findLimits(w.limits, func(v int32) {
		costly++
		for ; v != none && int(v) < w.Movable && !w.seen[v]; v = w.At(v).Cause {
			w.seen[v] = true
			w.lists[criticalOp] = append(w.lists[criticalOp], v)
		}
	})
	w.steepness = 1 + reachOfDelay*costly*w.spread()
	w.FindSlack(w.limits)
	w.cost.findPrices()
	w.findWaiting()
	w.Work += 5 * len(w.Order)
	w.slackDue, w.changed = w.Work+slackEvery*(w.Work-began), false
}

// spread is the share of the shop that a delay can reach: all of it, unless no lot passes from machine to machine.
func (w *walker) spread() float64 {
	switch {
	case len(w.lots) < w.Movable:
		return 1
	case w.stage.Goal.IsMaximum():
		return 0
	}
	return 1 / float64(w.machines)
}
