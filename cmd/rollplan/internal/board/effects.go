package board

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/shopfloor"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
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

// effects says what a plan has gained and cost against another.
func effects(before, after *planner.Plan) []string {
	was, is := planner.Measure(before), planner.Measure(after)
	var lines []string
	for _, m := range shopfloor.Measures {
		if !m.Headline && !slices.Contains(after.Plant.Settings.Objectives, m.Objective) || m.Objective == solver.LateOrders {
			continue
		}
		const noise = 1e-3
		switch by := m.Of(is) - m.Of(was); {
		case by < -noise:
			lines = append(lines, fmt.Sprintf("Gain: %s down by %s, to %s.", strings.ToLower(m.Name), m.Say(-by), m.Say(m.Of(is))))
		case by > noise:
			lines = append(lines, fmt.Sprintf("Cost: %s up by %s, to %s.", strings.ToLower(m.Name), m.Say(by), m.Say(m.Of(is))))
		}
	}
	if lines == nil {
		return []string{"It gains nothing and costs nothing."}
	}
	if was.LateOrders+is.LateOrders == 0 {
		return lines
	}
	wasLate, isLate := lateOrders(before), lateOrders(after)
	if names := without(isLate, wasLate); len(names) > 0 {
		lines = append(lines, "Now late: "+words.Some(names, mostNames)+".")
	}
	if names := without(wasLate, isLate); len(names) > 0 {
		lines = append(lines, "No longer late: "+words.Some(names, mostNames)+".")
	}
	return lines
}

// lateOrders counts those that are not planned too.
func lateOrders(plan *planner.Plan) map[string]bool {
	late := map[string]bool{}
	for _, o := range planner.Analyse(plan).Orders {
		if o.Late || o.Unplanned {
			late[o.Name] = true
		}
	}
	return late
}

func without(names, others map[string]bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(name string) bool { return others[name] })
}
