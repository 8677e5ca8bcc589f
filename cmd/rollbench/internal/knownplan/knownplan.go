// Package knownplan builds plants round a known plan, so that no line need be unplanned and no order late.
//
// A random plant is planned for its makespan. Its rules are then drawn as tightly round that plan as
// the verifier allows, and each line becomes due when the plan has it ready.
package knownplan

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// New returns the known plan of a seed, whose Plant is the one to solve. It has about so many more orders than a small plant.
func New(ctx context.Context, seed uint64, moreOrders int) (*planner.Plan, error) {
	random := rand.New(rand.NewPCG(seed, 1))
	for {
		plant := loosePlant(random, moreOrders)
		if !valid(plant) {
			continue
		}
		plan, err := wholePlan(ctx, plant, seed)
		if err != nil {
			return nil, err
		}
		if plan != nil && len(plan.Tasks) > 1+moreOrders/2 {
			(&tightener{Rand: random, plan: plan}).tighten()
			setDues(plan)
			return plan, nil
		}
	}
}

func loosePlant(random *rand.Rand, moreOrders int) *planner.Plant {
	const mostRules = 5
	all := randomplant.Rules()
	var rules []string
	for range random.IntN(mostRules + 1) {
		rules = append(rules, all[random.IntN(len(all))])
	}
	plant := randomplant.WithRules(random.IntN, rules)
	plant.Settings.Objectives = []planner.Objective{solver.Makespan}
	for i, book := 0, plant.Orders; i < moreOrders; i++ {
		product := book[random.IntN(len(book))].Product
		if random.IntN(2) == 0 {
			product = plant.Recipes[random.IntN(len(plant.Recipes))].Product
		}
		plant.Orders = append(plant.Orders, planner.Order{Name: fmt.Sprint("N", i+1), Product: product, Quantity: float64(1 + random.IntN(12))})
	}
	return plant
}

func valid(plant *planner.Plant) bool {
	return !slices.ContainsFunc(planner.Validate(plant), func(p planner.Problem) bool { return p.Severity == planner.Error })
}

// wholePlan plans a plant without the orders that do not fit. It returns nil if that leaves nothing to plan.
func wholePlan(ctx context.Context, plant *planner.Plant, seed uint64) (*planner.Plan, error) {
	for len(plant.Orders) > 0 && valid(plant) {
		plan, err := planner.Make(ctx, plant, planner.Options{Iterations: 10 * len(plant.Orders), Seed: seed, Threads: 1})
		if err != nil || len(plan.Unplanned) == 0 {
			return plan, err
		}
		unplanned := func(order string) bool {
			return slices.ContainsFunc(plan.Unplanned, func(u planner.Unplanned) bool { return u.Order == order })
		}
		plant.Orders = slices.DeleteFunc(slices.Clone(plant.Orders), func(o planner.Order) bool { return unplanned(o.Name) })
		for i := range plant.Orders {
			plant.Orders[i].After = slices.DeleteFunc(slices.Clone(plant.Orders[i].After), unplanned)
		}
	}
	return nil, ctx.Err()
}

// setDues makes each line due when it is ready, unless the plan would then break a rule on shelf life or on being early.
func setDues(plan *planner.Plan) {
	plant := plan.Plant
	plant.Settings.Objectives = nil
	for _, status := range planner.Analyse(plan).Orders {
		line := 0
		for i := range plant.Orders {
			if o := &plant.Orders[i]; o.Name == status.Name {
				if line++; line == status.Line {
					setDue(plan, o, status.Ready)
				}
			}
		}
	}
}

func setDue(plan *planner.Plan, o *planner.Order, ready time.Time) {
	was := o.Due
	if o.Due = ready; len(planner.Verify(plan)) > 0 {
		o.Due = was
	}
}
