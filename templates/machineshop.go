package templates

import (
	"fmt"

	"github.com/rollplan/rollplan/planner"
)

// shopRoutes has the work centres that each kind of part goes through. Each needs the skill of its name.
var shopRoutes = map[string][]string{
	"Shaft":   {"SAW", "TURN", "GRIND", "INSPECT"},
	"Flange":  {"SAW", "TURN", "MILL", "DRILL"},
	"Bracket": {"SAW", "MILL", "DRILL", "INSPECT"},
	"Bush":    {"SAW", "TURN", "INSPECT"},
	"Housing": {"MILL", "TURN", "DRILL", "INSPECT"},
}

// times are the minutes of a step.
type times struct {
	setup   int
	perUnit float64
}

// workOrders are each for a part of their own, and due at the end of a day's shift.
var workOrders = [...]struct {
	kind     string
	quantity float64
	day      int
	steps    [4]times
}{
	{"Shaft", 20, 3, [4]times{{15, 1.2}, {45, 1.8}, {45, 3}, {30, 0.6}}},
	{"Flange", 20, 10, [4]times{{15, 0.6}, {45, 3}, {60, 1.8}, {60, 1.8}}},
	{"Bracket", 30, 11, [4]times{{15, 1.2}, {90, 4.2}, {60, 4.2}, {30, 1.2}}},
	{"Bush", 40, 2, [4]times{{30, 1.2}, {90, 1.8}, {15, 1.2}}},
	{"Flange", 40, 1, [4]times{{15, 1.2}, {45, 4.2}, {90, 3}, {45, 3}}},
	{"Flange", 30, 10, [4]times{{15, 1.2}, {30, 4.2}, {30, 1.8}, {45, 1.8}}},
	{"Bush", 10, 2, [4]times{{15, 0.6}, {60, 4.2}, {15, 1.2}}},
	{"Shaft", 40, 1, [4]times{{15, 1.2}, {90, 4.2}, {45, 1.8}, {15, 0.6}}},
	{"Bush", 20, 0, [4]times{{15, 1.2}, {60, 1.8}, {30, 0.6}}},
	{"Housing", 10, 1, [4]times{{60, 1.8}, {90, 3}, {30, 3}, {15, 1.2}}},
	{"Flange", 40, 9, [4]times{{15, 0.6}, {60, 1.8}, {90, 1.8}, {90, 1.8}}},
	{"Bracket", 20, 11, [4]times{{15, 1.2}, {45, 1.8}, {60, 3}, {15, 0.6}}},
	{"Flange", 40, 4, [4]times{{15, 0.6}, {90, 4.2}, {60, 4.2}, {90, 1.8}}},
	{"Bush", 20, 2, [4]times{{15, 0.6}, {60, 1.8}, {15, 1.2}}},
	{"Housing", 60, 8, [4]times{{45, 3}, {30, 4.2}, {90, 3}, {30, 0.6}}},
	{"Housing", 30, 4, [4]times{{90, 1.8}, {60, 1.8}, {60, 4.2}, {15, 1.2}}},
	{"Flange", 30, 2, [4]times{{15, 1.2}, {30, 1.8}, {90, 3}, {90, 4.2}}},
	{"Bracket", 60, 10, [4]times{{15, 1.2}, {45, 1.8}, {60, 1.8}, {30, 0.6}}},
	{"Flange", 40, 8, [4]times{{15, 0.6}, {30, 1.8}, {45, 1.8}, {45, 4.2}}},
	{"Bush", 20, 2, [4]times{{30, 1.2}, {45, 1.8}, {15, 0.6}}},
	{"Flange", 30, 9, [4]times{{30, 1.2}, {30, 1.8}, {60, 1.8}, {30, 1.8}}},
	{"Shaft", 60, 7, [4]times{{15, 0.6}, {90, 1.8}, {30, 1.8}, {15, 1.2}}},
	{"Bracket", 30, 9, [4]times{{15, 1.2}, {30, 4.2}, {45, 4.2}, {15, 1.2}}},
	{"Shaft", 40, 9, [4]times{{30, 0.6}, {60, 3}, {30, 4.2}, {30, 0.6}}},
	{"Flange", 10, 2, [4]times{{15, 0.6}, {45, 1.8}, {60, 1.8}, {30, 1.8}}},
	{"Shaft", 40, 2, [4]times{{15, 1.2}, {45, 3}, {30, 4.2}, {15, 1.2}}},
	{"Flange", 40, 7, [4]times{{15, 0.6}, {90, 1.8}, {60, 1.8}, {45, 4.2}}},
	{"Bush", 30, 4, [4]times{{15, 1.2}, {60, 1.8}, {15, 1.2}}},
	{"Housing", 60, 3, [4]times{{45, 4.2}, {45, 3}, {30, 3}, {30, 0.6}}},
	{"Shaft", 30, 8, [4]times{{30, 0.6}, {60, 1.8}, {90, 4.2}, {30, 1.2}}},
	{"Flange", 40, 4, [4]times{{30, 1.2}, {90, 3}, {30, 4.2}, {60, 3}}},
	{"Bracket", 60, 2, [4]times{{15, 1.2}, {60, 4.2}, {60, 3}, {30, 0.6}}},
	{"Bracket", 40, 10, [4]times{{15, 1.2}, {30, 4.2}, {30, 1.8}, {15, 1.2}}},
	{"Bracket", 30, 9, [4]times{{30, 1.2}, {60, 3}, {60, 1.8}, {30, 0.6}}},
	{"Bush", 60, 8, [4]times{{30, 1.2}, {90, 3}, {30, 0.6}}},
	{"Flange", 20, 8, [4]times{{30, 1.2}, {45, 3}, {30, 3}, {60, 4.2}}},
	{"Bracket", 30, 1, [4]times{{15, 1.2}, {90, 4.2}, {45, 3}, {30, 1.2}}},
	{"Bush", 40, 8, [4]times{{30, 0.6}, {30, 4.2}, {30, 0.6}}},
	{"Bracket", 10, 7, [4]times{{30, 0.6}, {45, 1.8}, {30, 3}, {30, 1.2}}},
	{"Bush", 60, 4, [4]times{{30, 1.2}, {30, 1.8}, {15, 1.2}}},
}

// machineShop is an invented job shop in which five people run nine machines.
func machineShop(at clock) *planner.Plant {
	const calendar, lastHour = "Days", 14
	p := &planner.Plant{
		Settings: planner.Settings{Plant: "Machine shop"},
		Shifts:   []planner.Shift{{Calendar: calendar, Days: mondayToFriday(), From: firstHour * 60, To: lastHour * 60}},
		Resources: []planner.Resource{
			{Name: "Operator A", Skills: names("SAW", "TURN"), Calendar: calendar},
			{Name: "Operator B", Skills: names("TURN", "MILL"), Calendar: calendar},
			{Name: "Operator C", Skills: names("MILL", "DRILL", "SAW"), Calendar: calendar},
			{Name: "Operator D", Skills: names("GRIND", "INSPECT", "TURN"), Calendar: calendar},
			{Name: "Operator E", Skills: names("SAW", "DRILL", "INSPECT"), Calendar: calendar},
		},
	}
	for _, centre := range [...]struct {
		name     string
		machines int
	}{{"SAW", 1}, {"TURN", 3}, {"MILL", 2}, {"DRILL", 1}, {"GRIND", 1}, {"INSPECT", 1}} {
		for n := range centre.machines {
			p.Machines = append(p.Machines, planner.Machine{Name: fmt.Sprint(centre.name, " ", n+1), Stage: centre.name, Calendar: calendar})
		}
	}
	for i, o := range workOrders {
		part := fmt.Sprintf("%s-%02d", o.kind, i+1)
		p.Orders = append(p.Orders, planner.Order{Name: fmt.Sprint("WO", 5001+i), Product: part, Quantity: o.quantity, Due: at(o.day, lastHour)})
		for n, centre := range shopRoutes[o.kind] {
			p.Recipes = append(p.Recipes, planner.Recipe{
				Product: part, Step: float64(10 * (n + 1)), Machines: names(centre), Needs: names(centre), Setup: new(o.steps[n].setup), PerUnit: new(o.steps[n].perUnit),
			})
		}
	}
	return p
}
