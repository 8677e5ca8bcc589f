package templates

import (
	"fmt"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// grades has each grade's minutes in the furnace, the converter and the caster.
var grades = [...][3]float64{
	{76, 65, 52}, {72, 70, 50}, {76, 68, 59}, {70, 56, 61},
	{72, 59, 59}, {71, 59, 54}, {76, 63, 56}, {74, 67, 52},
	{74, 57, 53}, {73, 55, 52}, {74, 65, 58}, {75, 69, 60},
}

// steelLots has the grade and the number of ladles of each order.
var steelLots = [...][2]int{
	{11, 3}, {12, 7}, {4, 6}, {4, 1}, {6, 7}, {8, 2}, {11, 5},
	{8, 3}, {4, 3}, {12, 2}, {7, 3}, {6, 3}, {9, 4}, {10, 7},
	{12, 1}, {11, 3}, {5, 5}, {11, 5}, {4, 7}, {1, 5}, {2, 3},
	{9, 3}, {11, 1}, {6, 3}, {3, 3}, {9, 3}, {4, 3}, {5, 2},
	{5, 3}, {12, 4}, {5, 2}, {9, 4}, {6, 3}, {3, 4}, {12, 7},
}

// steel has the layout of Pacciarelli's steel works. Its times and lot sizes are invented.
func steel(clock) *planner.Plant {
	p := &planner.Plant{
		Settings: planner.Settings{Plant: "Steel works", Objectives: []planner.Objective{solver.Makespan}, HorizonDays: 7},
		Machines: []planner.Machine{
			{Name: "EAF", Stage: "Furnace", Clearance: 1},
			{Name: "Wait 1", Stage: "Waiting", Clearance: 1},
			{Name: "Wait 2", Stage: "Waiting", Clearance: 1},
			{Name: "Wait 3", Stage: "Waiting", Clearance: 1},
			{Name: "AOD", Stage: "Converter", Clearance: 1},
			{Name: "LF 1", Stage: "Ladle furnace", Clearance: 1},
			{Name: "LF 2", Stage: "Ladle furnace", Clearance: 1},
			{Name: "Caster", Stage: "Casting", Setup: 60},
		},
	}
	for i, minutes := range grades {
		grade := fmt.Sprint("Grade ", i+1)
		p.Products = append(p.Products, planner.Product{Name: grade, Unit: "ladles", MaxLot: 1})
		p.Recipes = append(p.Recipes, []planner.Recipe{
			{Product: grade, Step: 1, Machines: names("Furnace"), Fixed: new(minutes[0])},
			{Product: grade, Step: 2, Machines: names("Waiting"), Fixed: new(0.0), Transfer: planner.Blocking},
			{Product: grade, Step: 3, Machines: names("Converter"), Fixed: new(minutes[1]), Transfer: planner.Blocking},
			{Product: grade, Step: 4, Machines: names("Ladle furnace"), Fixed: new(10.0), Transfer: planner.Blocking},
			{Product: grade, Step: 5, Machines: names("Casting"), Fixed: new(minutes[2]), Transfer: planner.Blocking, BackToBack: 7},
		}...)
	}
	for i, lot := range steelLots {
		p.Orders = append(p.Orders, planner.Order{Name: fmt.Sprint("Lot ", i+1), Product: fmt.Sprint("Grade ", lot[0]), Quantity: float64(lot[1])})
	}
	return p
}
