package testplan

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/internal/verify"
	"github.com/rollplan/rollplan/planner/model"
)

var shortage = regexp.MustCompile(`^Not enough (\w+)(?:: it needs ([\d.]+))?`)

// Refute looks for evidence against the reason why a line of a [Random] plant is unplanned.
// A shortage is held against what the plan leaves over. Any other reason is refuted by a valid
// plan for the line, which it seeks by planning it alone, with fewer choices and smaller lots.
func Refute(d randomplant.Dice, plan *model.Plan, u model.Unplanned, makePlan func(*model.Plant) *model.Plan) error {
	if match := shortage.FindStringSubmatch(u.Reason); match != nil {
		return refuteShortage(plan, match[1], match[2])
	}
	alone := *plan.Plant
	alone.Orders = slices.DeleteFunc(slices.Clone(alone.Orders), func(o model.Order) bool { return o.Name != u.Order })
	alone.Orders = alone.Orders[u.Line-1 : u.Line]
	if len(makePlan(&alone).Unplanned) == 0 {
		if othersMatter(plan, u) {
			return nil
		}
		return fmt.Errorf("order %s can be planned alone, yet: %s", u.Order, u.Reason)
	}
	const tries = 3
	for range tries {
		witness := makePlan(randomplant.Narrowed(d, alone))
		if witness.Plant = &alone; len(witness.Unplanned) == 0 && len(verify.Plan(witness)) == 0 {
			return fmt.Errorf("order %s has a valid plan, yet: %s", u.Order, u.Reason)
		}
	}
	return nil
}

// othersMatter reports that other lines can be to blame: they take stock, leave co-products in
// bins, or share the line's casts.
func othersMatter(plan *model.Plan, u model.Unplanned) bool {
	inCast := slices.ContainsFunc(plan.Plant.Recipes, func(r model.Recipe) bool { return r.BackToBack > 0 })
	sibling := u.Line > 1 || len(slices.DeleteFunc(slices.Clone(plan.Plant.Orders), func(o model.Order) bool { return o.Name != u.Order })) > 1
	return inCast && sibling || slices.ContainsFunc(plan.Flows, func(f model.Flow) bool {
		return f.From == "" || f.To == "" && f.Order == "" && f.Bin != ""
	})
}

func refuteShortage(plan *model.Plan, name, needs string) error {
	tl := timeline.New(plan)
	left := 0.0
	for place, quantity := range tl.Stock {
		if place.Product.Name == name && place.Bin == nil {
			left += quantity
		}
	}
	for _, f := range tl.Flows {
		if f.Product.Name == name && f.Bin == nil && f.Source == nil {
			left -= f.Quantity
		}
	}
	makeable := slices.ContainsFunc(plan.Plant.Recipes, func(r model.Recipe) bool { return r.Product == name })
	needed, err := strconv.ParseFloat(strings.TrimSuffix(needs, "."), 64)
	switch {
	case err == nil && makeable:
		return fmt.Errorf("%s is said to be short, but it has a recipe", name)
	case err == nil && left >= needed+timeline.Slack(needed):
		return fmt.Errorf("%g of %s is said to be missing, but the plan leaves %g in stock", needed, name, left)
	case err != nil && !slices.ContainsFunc(plan.Plant.Machines, func(m model.Machine) bool { return m.SetupWaste }):
		return fmt.Errorf("%s is said to be short for setup waste, but no machine makes any", name)
	}
	return nil
}
