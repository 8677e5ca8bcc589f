package board

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/solver"
)

func figures(k planner.KPIs) []figure {
	var all []figure
	for _, m := range shopfloor.Measures {
		if m.Headline {
			all = append(all, figure{m.Name, m.Say(m.Of(k))})
		}
	}
	return all
}

// outcome is what is kept of a plan's report, to set other plans against it.
type outcome struct {
	kpis       planner.KPIs
	objectives []planner.Objective
	// late has the orders that are not planned too.
	late map[string]bool
}

func outcomeOf(plan *planner.Plan, report *planner.Report) outcome {
	o := outcome{report.KPIs, plan.Plant.Settings.Objectives, map[string]bool{}}
	for _, line := range report.Orders {
		if shopfloor.NeedsDecision(line) {
			o.late[line.Name] = true
		}
	}
	return o
}

// effects says what a plan has gained and cost against another.
func effects(before, after outcome) []string {
	was, is := before.kpis, after.kpis
	var lines []string
	if names := without(after.late, before.late); len(names) > 0 {
		lines = append(lines, "Now late: "+words.Some(names, mostNames)+".")
	}
	if names := without(before.late, after.late); len(names) > 0 {
		lines = append(lines, "No longer late: "+words.Some(names, mostNames)+".")
	}
	for _, m := range shopfloor.Measures {
		if !m.Headline && !slices.Contains(after.objectives, m.Objective) || m.Objective == solver.LateOrders {
			continue
		}
		const noise = 1e-3
		if math.Abs(m.Of(is)-m.Of(was)) > noise {
			lines = append(lines, effect(m, m.Of(was), m.Of(is)))
		}
	}
	if lines == nil {
		return []string{"It gains nothing and costs nothing."}
	}
	return lines
}

func effect(m shopfloor.Measure, was, is float64) string {
	if is < was {
		return fmt.Sprintf("Gain: %s down by %s, to %s.", strings.ToLower(m.Name), m.Say(was-is), m.Say(is))
	}
	return fmt.Sprintf("Cost: %s up by %s, to %s.", strings.ToLower(m.Name), m.Say(is-was), m.Say(is))
}

func without(names, others map[string]bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(name string) bool { return others[name] })
}
