package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/planner/internal/chance"
	"github.com/rollplan/rollplan/planner/internal/changes"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/problem"
	"github.com/rollplan/rollplan/planner/internal/replay"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/validate"
	"github.com/rollplan/rollplan/solver"
)

// Make plans a plant, which it does not change. The plan has passed [Verify]; lines that cannot be
// made are listed in it with their reasons. Problems in the input are returned as an [*InputError].
// If ctx is cancelled, the search stops and the best plan so far is returned.
func Make(ctx context.Context, plant *Plant, o Options) (*Plan, error) {
	if o.Draft != nil {
		return searchOn(ctx, plant, o)
	}
	r, err := newRun(plant, o.Previous, o)
	if err != nil {
		return nil, err
	}
	return r.plan(ctx, r.carryOn)
}

// run is one making of a plan.
type run struct {
	options  Options
	settings Settings
	began    time.Time
	state    *replay.State
	problem  *problem.Problem
	retired  []string
	notes    []Problem
}

// newRun checks the input, replays a plan up to Plan start, and states the problem. That plan may be nil.
func newRun(typed *Plant, from *Plan, o Options) (*run, error) {
	r := &run{options: o, settings: o.settle(typed.Settings), began: time.Now()}
	if err := r.search().Check(); err != nil {
		return nil, err
	}
	plant, retired := replay.Input(typed, from, r.settings.PlanStart)
	plant.Settings, r.retired = r.settings, retired
	resolved, problems := validate.Input(plant, from, o.TrustExports)
	if validate.HasErrors(problems) {
		return nil, &InputError{Problems: problems}
	}
	r.notes = slices.Concat(typed.Remarks, problems)
	demand := index.NewDemand(resolved, index.Clock{Start: r.settings.PlanStart})
	var err error
	if r.state, err = replay.Replay(demand, from); err != nil {
		return nil, err
	}
	if r.problem, err = problem.New(demand, r.state); err != nil {
		return nil, err
	}
	r.problem.HoldDates(o.Previous)
	r.problem.ExpectOverruns(o.Previous)
	return r, nil
}

// search gives the solver the time that is left.
func (r *run) search() solver.Options {
	o := r.options
	search := solver.Options{
		Method: r.settings.Method, TimeLimit: r.settings.TimeLimit, Iterations: o.Iterations, Seed: o.Seed, Threads: o.Threads, Rule: o.Rule, Tuning: o.Tuning,
	}
	search.NoSearch = o.NoSearch
	if search.TimeLimit > 0 {
		search.TimeLimit = max(time.Millisecond, search.TimeLimit-time.Since(r.began))
	}
	if o.Improved != nil {
		search.Improved = func(values []float64) { o.Improved(r.settings.Objectives, values) }
	}
	return search
}

// byDueDate is plain dispatching, with no search.
var byDueDate = solver.Options{Method: "edd", Threads: 1, Iterations: 1, NoBound: true}

// Refused begins the warning in a plan that stands in for one which the verifier has refused.
const Refused = "The search gave a plan that breaks a rule, so this one is made without a search. Please report this with the workbook."

// plan solves, completes and verifies. A plan that the verifier refuses is a fault of this program,
// and the plainest plan that keeps the frozen work then stands in for it.
func (r *run) plan(ctx context.Context, complete func(*Plan)) (*Plan, error) {
	baseline := r.baseline(ctx)
	plan, err := r.solve(ctx, r.search(), complete)
	if err != nil {
		return nil, err
	}
	if faults := Verify(plan); len(faults) > 0 {
		r.problem.KeepOnlyFrozen()
		if plan, err = r.solve(ctx, byDueDate, complete); err != nil || len(Verify(plan)) > 0 {
			return nil, rejected(faults)
		}
		plan.Notes = append(plan.Notes, Problem{Severity: Warning, Message: Refused + " " + faults[0].Message})
	}
	plan.Baseline = cmp.Or(baseline, plan.Baseline)
	return plan, nil
}

func (r *run) solve(ctx context.Context, o solver.Options, complete func(*Plan)) (*Plan, error) {
	solution, err := solver.Solve(ctx, r.problem.Problem, o)
	if err != nil {
		return nil, fmt.Errorf("solve: %w", err)
	}
	plan, err := r.problem.Plan(solution)
	if err != nil {
		return nil, err
	}
	plan.Seed, plan.Retired = o.Seed, r.retired
	plan.Notes = distinct(slices.Concat(r.notes, plan.Notes, methodNotes(o.Method, solution)))
	complete(plan)
	return plan, nil
}

// baseline measures plain due-date dispatching, if that is asked for.
func (r *run) baseline(ctx context.Context) *KPIs {
	if !r.options.Baseline {
		return nil
	}
	plan, err := r.solve(ctx, byDueDate, r.namePrevious)
	if err != nil || ctx.Err() != nil {
		return nil
	}
	return new(Measure(plan))
}

func (r *run) namePrevious(plan *Plan) {
	if r.options.Previous != nil {
		plan.Previous = cmp.Or(r.options.PreviousName, "the earlier plan")
	}
}

// carryOn adds to a plan what has changed since the plan in force, if there is one.
func (r *run) carryOn(plan *Plan) {
	if previous := r.options.Previous; previous != nil {
		r.namePrevious(plan)
		changes.Add(plan, previous, changes.Causes{Tasks: r.state.Causes, Orders: r.state.OrderCauses, Stock: r.state.StockCauses})
		plan.History, plan.Paces = report.History(previous, plan), chance.Learn(previous, plan)
	}
}

func methodNotes(method string, solution *solver.Solution) (notes []Problem) {
	if solution.Repaired {
		notes = append(notes, Problem{Severity: Note, Message: fmt.Sprintf(
			"The method %s does not model every rule of this plant, so the timetable completed the method's proposal.", method)})
	}
	if solution.Dispatched {
		notes = append(notes, Problem{Severity: Note, Message: fmt.Sprintf(
			"The method %s left some or all of the work to a dispatching rule, because its time was up or the rule did better.", method)})
	}
	return notes
}

func distinct(problems []Problem) []Problem {
	seen := map[Problem]bool{}
	return slices.DeleteFunc(problems, func(p Problem) bool {
		repeat := seen[p]
		seen[p] = true
		return repeat
	})
}

// rejected reports a plan that breaks the rules, which is a fault of this program.
func rejected(faults []Fault) error {
	const shown = 5
	var lines []string
	for _, f := range faults[:min(shown, len(faults))] {
		lines = append(lines, f.Message)
	}
	return fmt.Errorf("internal error: the plan breaks %d rules, so it is not used; please report this with the workbook:\n%s",
		len(faults), strings.Join(lines, "\n"))
}
