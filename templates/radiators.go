package templates

import (
	"fmt"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// centres has the work centres, by their numbers.
var centres = [...]struct{ machines, setup int }{
	1: {4, 20}, 2: {3, 5}, 3: {3, 15}, 4: {3, 15}, 5: {9, 30},
	6: {10, 15}, 7: {7, 0}, 8: {2, 0}, 9: {2, 0}, 10: {2, 0},
	11: {10, 15}, 12: {1, 0}, 13: {7, 15}, 14: {1, 0}, 15: {1, 0},
}

// visit is a step of a route: a work centre, and the minutes for one radiator there.
type visit struct {
	centre  int
	minutes float64
}

var radiatorTypes = [...]struct {
	number   int
	quantity float64
	route    []visit
}{
	{12, 22, []visit{{5, 263}, {12, 24}, {6, 297}, {7, 167}, {11, 291}, {9, 69}, {10, 118}, {13, 123}}},
	{14, 7, []visit{{1, 138}, {3, 60}, {2, 45}, {5, 165}, {15, 12}, {6, 360}, {7, 223}, {11, 276}, {9, 69}, {10, 154}, {13, 150}}},
	{15, 16, []visit{{1, 135}, {2, 38}, {5, 112}, {12, 16}, {6, 270}, {7, 167}, {8, 50}, {11, 57}, {3, 36}, {11, 93}, {9, 81}, {10, 118}, {13, 95}}},
	{16, 21, []visit{{1, 108}, {2, 38}, {5, 143}, {3, 26}, {12, 24}, {6, 216}, {7, 95}, {11, 105}, {9, 69}, {10, 118}, {13, 95}}},
	{17, 15, []visit{{1, 144}, {4, 33}, {2, 44}, {5, 150}, {12, 45}, {6, 243}, {7, 151}, {11, 135}, {9, 69}, {10, 118}, {13, 156}}},
	{19, 2, []visit{{1, 102}, {3, 26}, {2, 38}, {5, 84}, {3, 30}, {12, 17}, {6, 240}, {7, 167}, {8, 75}, {9, 60}, {10, 75}, {13, 95}}},
	{21, 15, []visit{{1, 148}, {3, 26}, {2, 39}, {5, 143}, {15, 2}, {6, 304}, {7, 223}, {11, 183}, {9, 69}, {10, 105}, {13, 131}}},
	{22, 34, []visit{{1, 147}, {4, 33}, {2, 30}, {5, 83}, {12, 17}, {6, 297}, {7, 167}, {8, 60}, {9, 65}, {10, 72}, {13, 95}}},
	{24, 35, []visit{{5, 225}, {12, 44}, {6, 345}, {7, 167}, {8, 59}, {11, 77}, {9, 69}, {10, 74}, {11, 95}}},
	{26, 2, []visit{{1, 141}, {2, 38}, {5, 130}, {3, 38}, {12, 17}, {6, 348}, {7, 216}, {11, 284}, {9, 56}, {10, 75}, {13, 95}}},
	{32, 1, []visit{{5, 225}, {12, 44}, {6, 345}, {7, 167}, {12, 17}, {11, 150}, {15, 81}, {13, 150}}},
	{33, 6, []visit{{5, 471}, {12, 44}, {6, 345}, {7, 167}, {11, 140}, {9, 75}, {13, 150}}},
	{35, 3, []visit{{1, 147}, {3, 23}, {2, 38}, {5, 112}, {12, 16}, {6, 270}, {7, 167}, {3, 36}, {11, 135}, {9, 81}, {10, 118}, {13, 95}}},
	{36, 5, []visit{{1, 147}, {3, 36}, {2, 38}, {5, 112}, {12, 16}, {6, 270}, {7, 167}, {11, 93}, {9, 81}, {10, 118}, {13, 95}}},
	{37, 4, []visit{{1, 135}, {2, 23}, {5, 225}, {12, 44}, {3, 38}, {6, 345}, {7, 167}, {11, 285}, {15, 81}, {10, 118}, {13, 75}}},
	{40, 4, []visit{{5, 225}, {12, 44}, {6, 345}, {7, 240}, {12, 17}, {11, 150}, {9, 75}, {13, 150}}},
}

// radiators has the routes, times and lot sizes of Zäpfel and Wasner's tables 3 and 4. The tools are
// invented: each type has two at each work centre with setups.
func radiators(at clock) *planner.Plant {
	p := &planner.Plant{Settings: planner.Settings{Plant: "Radiator works", Objectives: []planner.Objective{solver.Makespan}, HorizonDays: 7}}
	for number, c := range centres {
		for i := range c.machines {
			p.Machines = append(p.Machines, planner.Machine{Name: fmt.Sprintf("WC%d-%d", number, i+1), Stage: fmt.Sprint("WC", number), Setup: c.setup})
		}
	}
	tools := map[string]bool{}
	for _, t := range radiatorTypes {
		product := fmt.Sprint("Radiator ", t.number)
		p.Products = append(p.Products, planner.Product{Name: product, Unit: "pcs", MaxLot: 1})
		p.Orders = append(p.Orders, planner.Order{Name: fmt.Sprint("R-", t.number), Product: product, Quantity: t.quantity, Due: at(7, 6)})
		for i, v := range t.route {
			r := planner.Recipe{Product: product, Step: float64(i + 1), Machines: names(fmt.Sprint("WC", v.centre)), PerUnit: new(v.minutes)}
			if centres[v.centre].setup > 0 {
				tool := fmt.Sprintf("Tool %d-%d", t.number, v.centre)
				if r.Needs = names(tool); !tools[tool] {
					tools[tool], p.Resources = true, append(p.Resources, planner.Resource{Name: tool, Count: new(2)})
				}
			}
			p.Recipes = append(p.Recipes, r)
		}
	}
	return p
}
