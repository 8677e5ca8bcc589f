package search

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/search/flow"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/permutation"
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

// specialMoves suit one structure of shop, and may leave out some of its rules. They improve the best
// solution, and report whether the rules that they left out made no difference to their result.
type specialMoves func(q *sequencing, b *budget.Budget) (faithful bool)

// trySpecialMoves works on a goal with moves that suit the shop's structure. Unless those know all of its
// rules, they must first do better than annealing in a short trial. It returns what is left for annealing.
func (q *sequencing) trySpecialMoves(goal int, b *budget.Budget) anneal.Scope {
	const trial = 0.025
	moves, exact := q.movesFor(goal)
	if moves == nil {
		return anneal.Scope{}
	}
	if start := q.best; !exact && !moves(q, b.Share(trial)) {
		rival := sequencing{Search: q.Search, scorer: q.scorer, best: start}
		rival.anneal(anneal.Scope{Goals: goal + 1}, b.Share(trial))
		if q.best == start || q.BetterOf(q.best, rival.best) != q.best {
			q.best = rival.best
			return anneal.Scope{}
		}
	}
	share := 0.9
	if goal+1 < q.scorer.Asked {
		share = 0.7
	} else if exact && goal+1 == len(q.scorer.Goals) {
		share = 1
	}
	if moves(q, b.Share(share)) {
		return anneal.Scope{Skip: goal + 1, Cooled: polished}
	}
	return anneal.Scope{Cooled: polished}
}

// movesFor returns the special moves for a goal, or nil, and whether they know all of the shop's rules.
func (q *sequencing) movesFor(goal int) (moves specialMoves, exact bool) {
	source := q.scorer.Shop.Source
	objectives := objectivesFrom(source.Problem, q.scorer.Goals[goal])
	if !source.Features.Within(relaxable) || !jobShopSuits(source, objectives) {
		return nil, false
	}
	relaxed := jobshop.New(source, objectives)
	if line, ok := lineOf(q.scorer.Shop, relaxed); ok {
		return func(q *sequencing, b *budget.Budget) bool {
			line.Run(runner.New(b), q.scorer.Shop.PlanOf(q.best.Solution.Tasks), func(plan schedule.Plan) bool {
				q.admitTimed(plan)
				b.Improved(q.Best.Solution.Values)
				return q.reached(goal)
			})
			return false
		}, false
	}
	moves = func(q *sequencing, b *budget.Budget) bool { return q.searchJobShop(relaxed, goal, b) }
	return moves, goal == 0 && source.Features.Within(shop.Splits|shop.Carried) && !hasFutureFixed(q.scorer.Shop)
}

func hasFutureFixed(s *schedule.Shop) bool {
	return slices.ContainsFunc(s.Ops[s.Movable:], func(op schedule.Op) bool { return !op.Past })
}

// lineOf returns the line of a flow shop whose makespan turns on the order of its jobs.
func lineOf(s *schedule.Shop, relaxed *jobshop.Shop) (*permutation.Line, bool) {
	chains, _ := relaxed.Chains()
	_, isFlow := flow.Detect(relaxed)
	if !isFlow || relaxed.Objective() != model.Makespan || relaxed.Flexible && len(chains) == relaxed.Ops {
		return nil, false
	}
	line, ok := permutation.New(s, chains)
	return line, ok && (relaxed.SetupsVary || line.NoWait && len(chains) < relaxed.Ops)
}

func (q *sequencing) searchJobShop(relaxed *jobshop.Shop, goal int, b *budget.Budget) (faithful bool) {
	var timed *Candidate
	search := jobshop.NewSearch(runner.New(b), relaxed, func(p jobshop.Plan) bool {
		timed = q.admitTimed(q.planOf(relaxed.Proposal(p)))
		b.Improved(q.Best.Solution.Values)
		return q.reached(goal)
	})
	improveJobShop(search, proposalOf(relaxed.Source, q.best.Solution))
	if timed == nil || relaxed.SetupsVary || hasFutureFixed(q.scorer.Shop) {
		return false
	}
	if slices.ContainsFunc(q.scorer.Goals[:goal], func(g objective.Goal) bool { return !q.scorer.Reached(&timed.Score, g) }) {
		return false
	}
	ends := make([]int, relaxed.Ops)
	for v := range ends {
		ends[v] = relaxed.Clock.First(int(relaxed.End(search.Best(), int32(v))))
	}
	seemed := relaxed.Source.Values(ends, 0)[len(relaxed.Source.Problem.Objectives)-len(relaxed.Objectives)]
	return timed.Score[q.scorer.Goals[goal]] <= seemed+objective.Tolerance
}

// objectivesFrom lists a problem's objectives from that of a goal on, or none if it is no objective.
func objectivesFrom(p *model.Problem, g objective.Goal) []model.Objective {
	first := slices.IndexFunc(p.Objectives, func(o model.Objective) bool { return objective.GoalOf(o) == g })
	if first < 0 {
		return nil
	}
	return p.Objectives[first:]
}

func proposalOf(s *shop.Shop, solution *model.Solution) shop.Proposal {
	var p shop.Proposal
	for _, op := range s.Ops {
		at := solution.Tasks[op.Task]
		p.Choice, p.Start = append(p.Choice, at.Mode), append(p.Start, at.Start)
	}
	return p
}
