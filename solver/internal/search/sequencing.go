package search

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/resequence"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// sequencing is a search of the schedules of one choice of lots.
type sequencing struct {
	*Search
	scorer *resequence.Scorer
	best   *Candidate
	// timer times the plans of a relaxed shop.
	timer *schedule.Schedule
}

// run reports false if no schedule can time the best solution.
func (q *sequencing) run(b *budget.Budget) bool {
	scope := anneal.Scope{}
	for i := range q.scorer.Goals {
		if !q.reached(i) {
			scope = q.trySpecialMoves(i, b)
		}
		if !q.reached(i) {
			break
		}
	}
	return q.anneal(scope, b.Share(1))
}

func (q *sequencing) reached(goal int) bool {
	return q.scorer.Reached(&q.best.Score, q.scorer.Goals[goal])
}

func (q *sequencing) anneal(scope anneal.Scope, b *budget.Budget) bool {
	if b.Spent(0) >= 1 || scope.Skip >= len(q.scorer.Goals) {
		return true
	}
	plan, _, ok := resequence.Improve(runner.New(b), q.scorer, q.scorer.Shop.PlanOf(q.best.Solution.Tasks), scope)
	if ok {
		q.admitPlan(plan)
	}
	return ok
}

// admitPlan makes a candidate of a plan. Without bins or waste, what the links carry does not depend on it.
func (q *sequencing) admitPlan(plan schedule.Plan) *Candidate {
	solution := *q.best.Solution
	solution.Tasks = slices.Clone(solution.Tasks)
	setup := q.scorer.RestSetup + q.scorer.Shop.Write(plan, solution.Tasks)
	c := q.admit(&Candidate{Layout: q.best.Layout, Solution: &solution, fixedSetup: q.best.fixedSetup}, setup)
	q.best = q.BetterOf(q.best, c)
	return c
}

// admitTimed times a plan's sequences by all the rules. It returns nil if they break one.
func (q *sequencing) admitTimed(plan schedule.Plan) *Candidate {
	if q.timer == nil {
		q.timer = schedule.NewSchedule(q.scorer.Shop)
	}
	if !q.timer.Load(plan) {
		return nil
	}
	return q.admitPlan(q.timer.Plan())
}

// planOf turns a proposal into a plan for admitTimed.
func (q *sequencing) planOf(p shop.Proposal) schedule.Plan {
	plan := schedule.Plan{Ops: make([]schedule.State, len(p.Start))}
	for v := range plan.Ops {
		start, minutes := int32(p.Start[v]), q.scorer.Shop.Ops[v].Choices[p.Choice[v]].Minutes
		plan.Ops[v] = schedule.State{Choice: int32(p.Choice[v]), Start: start, End: start + minutes}
	}
	return plan
}
