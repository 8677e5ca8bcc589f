package soak

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/rollplan/rollplan/internal/audit"
	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
)

// Iterations bounds each search. The faults that a soak finds lie in first plans and in the roll.
const Iterations = 2

// Failure is the first thing that goes wrong in a scenario.
type Failure struct {
	// Kind is the same for failures that are alike, such as the name of a rule.
	Kind, Message string
	// Plant and Previous give the run that failed. Plan is what it made, if anything.
	Plant          *planner.Plant
	Previous, Plan *planner.Plan
}

// Tally counts what was played.
type Tally struct {
	Plans, Unplanned, Untried, Scrapped, InputErrors int
}

// Add adds another tally.
func (t *Tally) Add(u Tally) {
	*t = Tally{t.Plans + u.Plans, t.Unplanned + u.Unplanned, t.Untried + u.Untried, t.Scrapped + u.Scrapped, t.InputErrors + u.InputErrors}
}

// Player plays scenarios, one at a time.
type Player struct {
	// Limit, if set, cancels each run, which then has a second to end.
	Limit time.Duration
	Tally Tally
}

// Play returns the first failure of a scenario, or nil.
func (p *Player) Play(ctx context.Context, s Scenario) *Failure {
	plant := s.Plant
	plan, failure := p.check(ctx, s, plant, nil)
	for _, r := range s.Rolls {
		if failure != nil {
			break
		}
		calm := clone(plant)
		calm.Pins, calm.Settings.PlanStart = nil, plant.Settings.PlanStart.Add(time.Duration(r.Minutes)*time.Minute)
		if !r.KeepProgress {
			calm.Progress = nil
		}
		for _, u := range plan.Unplanned {
			calm.Orders = slices.DeleteFunc(calm.Orders, func(o planner.Order) bool { return o.Name == u.Order && !r.KeepUnplanned })
		}
		if len(calm.Orders) == 0 {
			// The first order stays whole, since its own rows of Recipes may need any of its lines.
			calm.Orders = slices.DeleteFunc(slices.Clone(plant.Orders), func(o planner.Order) bool { return o.Name != plant.Orders[0].Name })
		}
		plant = clone(calm)
		for _, u := range r.Upsets {
			randomplant.Upset(dice(u.Seed), u.Name, plant, plan)
		}
		previous := plan
		plan, failure = p.check(ctx, s, plant, previous)
		if failure != nil && failure.Kind == inputError {
			// Random reports and pins can contradict each other. The planner then takes them back.
			p.Tally.InputErrors++
			plant, calm.Progress = calm, nil
			plan, failure = p.check(ctx, s, plant, previous)
		}
	}
	return failure
}

const inputError = "input error"

// check makes one plan and judges it.
func (p *Player) check(ctx context.Context, s Scenario, plant *planner.Plant, previous *planner.Plan) (plan *planner.Plan, failure *Failure) {
	defer func() {
		if cause := recover(); cause != nil {
			failure = &Failure{Kind: "panic", Message: fmt.Sprintf("%v\n%s", cause, debug.Stack())}
		}
		if failure != nil && failure.Plant == nil {
			failure.Plant, failure.Previous = plant, previous
		}
		if failure != nil && failure.Plan == nil {
			failure.Plan = plan
		}
	}()
	plan, failure = p.make(ctx, s.Method, plant, previous)
	if failure != nil {
		return nil, failure
	}
	p.count(plan)
	if previous != nil {
		if faults := planner.VerifyRoll(previous, plan); len(faults) > 0 {
			return plan, &Failure{Kind: "roll: " + faults[0].Rule, Message: faults[0].Message}
		}
	}
	for _, o := range planner.Analyse(plan).Orders {
		if (o.Late || o.Unplanned) == (o.Why == "") {
			return plan, &Failure{Kind: "why late", Message: fmt.Sprintf("Order %s has the explanation %q.", o.Name, o.Why)}
		}
	}
	if s.Retime {
		if _, err := planner.Retime(ctx, plan); err != nil {
			return plan, &Failure{Kind: "retime", Message: err.Error()}
		}
	}
	return plan, p.refute(ctx, dice(s.Seed), plant, previous, plan)
}

func (p *Player) count(plan *planner.Plan) {
	p.Tally.Plans++
	p.Tally.Scrapped += len(plan.Scrap)
	for _, u := range plan.Unplanned {
		p.Tally.Unplanned++
		if u.Untried {
			p.Tally.Untried++
		}
	}
}

// refusals has the first plan that the verifier refused in each run, by the plant's first machine.
// That row is the run's own, and the planner's copy of the plant shares it.
var refusals sync.Map

var listen = sync.OnceFunc(func() {
	audit.Refused = func(plan *planner.Plan, faults []planner.Fault) {
		refusals.LoadOrStore(&plan.Plant.Machines[0], &Failure{Kind: "refused: " + faults[0].Rule, Message: faults[0].Message, Plan: plan})
	}
})

// make plans a plant. A plan that the verifier refuses is a failure, even if planning again mends it.
func (p *Player) make(ctx context.Context, method string, plant *planner.Plant, previous *planner.Plan) (*planner.Plan, *Failure) {
	listen()
	if p.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.Limit)
		defer cancel()
	}
	plant, began := clone(plant), time.Now()
	plan, err := planner.Make(ctx, plant, planner.Options{Method: method, Iterations: Iterations, Threads: 1, Previous: previous})
	if refusal, refused := refusals.LoadAndDelete(&plant.Machines[0]); refused {
		return nil, refusal.(*Failure)
	}
	_, inInput := errors.AsType[*planner.InputError](err)
	switch over := time.Since(began) - p.Limit; {
	case inInput:
		return nil, &Failure{Kind: inputError, Message: err.Error()}
	case err != nil:
		return nil, &Failure{Kind: "error", Message: err.Error()}
	case p.Limit > 0 && over > time.Second:
		return nil, &Failure{Kind: Overrun, Message: fmt.Sprintf("The run ended %s after its limit.", over.Round(time.Millisecond)), Plan: plan}
	}
	return plan, nil
}

// Overrun is the kind of a run that ends more than a second after its limit.
const Overrun = "overrun"
