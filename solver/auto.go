package solver

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/anneal"
	"github.com/rollplan/rollplan/solver/internal/bottleneck"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/gjs"
	"github.com/rollplan/rollplan/solver/internal/search"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// auto is the default method: the best of the quick methods, improved by the search that suits.
func (r *run) auto() {
	if r.kept != nil {
		r.carryOn()
		return
	}
	r.tryRules(r.budget.Share(0.03))
	if !search.Suits(r.shop) {
		r.tryDecompositions()
	} else if done := r.searchGraph(); done {
		return
	}
	if !r.over() {
		r.anneal(r.betterOf(r.loosen(r.table, r.contest.Best.Solution), r.contest.Best), r.budget.Share(1))
	}
}

func (r *run) tryRules(b *budget.Budget) {
	for _, rule := range dispatch.Rules() {
		if b.Spent(0) < 1 && !r.over() {
			r.follow(dispatch.Run(r.shop, rule))
		}
	}
}

// tryDecompositions gives each paper's method a short turn. Which of them suits a plant that none
// of them models whole is quicker to try than to tell.
func (r *run) tryDecompositions() {
	const turn, manyBlocks = 0.015, 1000
	methods := []string{"gjs", "shifting-bottleneck", "stages", "amcc"}
	// The others take about as long whatever the iterations, so a short search does without them.
	if n := r.budget.Iterations; len(r.shop.Ops) >= manyTasks || n > 0 && n < 1000*len(r.shop.Ops) {
		methods = methods[:1]
	}
	for _, name := range methods {
		if !r.over() {
			r.follow(findMethod(name).propose(r.shop, Tuning{}, r.quiet(turn)))
		}
	}
	if len(r.contest.Best.Draft.Sequence) < manyBlocks || r.shop.Features&(shop.Bins|shop.Blocking|shop.Casts) != 0 {
		return
	}
	// Annealing moves one block at a time, and a change of rule moves hundreds. Where gjs ends
	// depends on its opening, so it gets two long turns.
	for i, share := range []float64{0.4, 0.65} {
		if b := r.quiet(share); !r.over() {
			b.Seed += uint64(i+1) << 32
			r.follow(gjs.Solve(r.shop, gjs.Options{}, b))
		}
	}
}

// searchGraph runs the graph searches, and reports whether they leave nothing to anneal. They are
// much the stronger where they apply, but keep to the plain lots and to one objective at a time.
func (r *run) searchGraph() (done bool) {
	objectives := r.problem.Objectives
	done = len(objectives) == 1 && r.shop.Features&shop.Splits == 0
	if !r.over() {
		r.follow(bottleneck.Solve(r.shop, bottleneck.Options{}, r.quiet(0.005)))
	}
	for i, objective := range objectives {
		problem, view := *r.problem, *r.shop
		problem.Objectives, view.Problem = objectives[i:], &problem
		if r.reached(i) {
			continue
		}
		if r.over() || !search.Suits(&view) {
			break
		}
		b := r.budget.Share(0.7)
		if done {
			b = r.budget.Share(1)
		} else if i > 0 {
			b = r.quiet(0.7)
			b.Bound = r.boundOn(objective)
		}
		if r.follow(search.Improve(&view, r.proposalOf(r.contest.Best), b)); !r.reached(i) {
			break
		}
	}
	return done
}

// quiet is a share of the budget whose values are not announced: until the timetable has
// followed a proposal, they are only hopes.
func (r *run) quiet(share float64) *budget.Budget {
	b := r.budget.Share(share)
	b.Improved = func([]float64) {}
	return b
}

func (r *run) boundOn(objective Objective) float64 {
	if bound, ok := r.bounds[objective]; ok {
		return bound
	}
	return math.Inf(-1)
}

// reached reports that the best solution so far meets the bound on an objective.
func (r *run) reached(objective int) bool {
	return r.contest.Best.Solution.Values[objective] <= r.boundOn(r.problem.Objectives[objective])+1e-6
}

// over reports that the time is up, or that no plan can be better than the best so far.
func (r *run) over() bool {
	proven := r.shop.Features&(shop.Carried|shop.Deadlines) == 0
	for i := range r.problem.Objectives {
		proven = proven && r.reached(i)
	}
	return proven || r.budget.Spent(0) >= 1
}

// proposalOf returns a timetable of the plain lots as the graph methods see it.
func (r *run) proposalOf(c *anneal.Candidate) shop.Proposal {
	var p shop.Proposal
	for _, op := range r.shop.Ops {
		at := c.Solution.Tasks[op.Task]
		p.Choice, p.Start = append(p.Choice, at.Mode), append(p.Start, at.Start)
	}
	return p
}

// carryOn searches from an earlier plan: first round it, and then with all that is not Fixed
// free to move.
func (r *run) carryOn() {
	r.anneal(r.kept, r.budget.Share(0.1))
	from := r.contest.Best
	start := r.loosen(r.table, from.Solution)
	if from.Layout == r.table.Layout {
		start = r.betterOf(start, from)
	}
	// What follows closely on frozen work may fit only as it was, so hold more and more of it.
	for before := 60; start == nil && before < Forever; before *= 2 {
		if held := holdKept(r.problem, before); held != nil {
			start = r.loosen(timetable.New(timetable.NewLayout(held)), from.Solution)
		}
	}
	if start != nil {
		r.anneal(start, r.budget.Share(1))
	}
}

func (r *run) anneal(start *anneal.Candidate, b *budget.Budget) {
	if b.Spent(0) < 1 {
		r.enter(timetable.New(start.Layout), anneal.Improve(start, r.bounds, b))
	}
}
