package templates

import (
	"fmt"

	"github.com/rollplan/rollplan/planner"
)

// bases has each sauce's minutes in a kettle, and the wash after it if that is longer than usual.
var bases = [...]struct {
	name string
	cook float64
	wash int
}{{"Ketchup", 75, 0}, {"Barbecue", 90, 0}, {"Brown", 70, 0}, {"Chilli", 80, 45}, {"Mayo", 50, 60}, {"Garlic", 55, 60}}

// packs has what a case of each pack holds, and takes to fill.
var packs = [...]struct {
	name, filler       string
	kilograms, minutes float64
}{{"bottles", "Bottle line", 6, 0.6}, {"jars", "Jar line", 3, 0.5}, {"pails", "Pail filler", 10, 1}}

// sauces is an invented kitchen whose small orders must share cooks to reach the kettles' minimum.
func sauces(at clock) *planner.Plant {
	const calendar, jar = "Two shifts", "Empty jar"
	washed := names("Kettles", "Fillers")
	p := &planner.Plant{
		Settings: planner.Settings{Plant: "Sauce kitchen"},
		Machines: []planner.Machine{
			{Name: "Kettle 1", Stage: "Kettles", Calendar: calendar, Setup: 20, MinLot: 800, MaxLot: 2000},
			{Name: "Kettle 2", Stage: "Kettles", Calendar: calendar, Setup: 20, MinLot: 400, MaxLot: 1000},
		},
		Changeovers: []planner.Changeover{{Machines: washed, From: "Chilli", To: "Mayo", Never: true}},
		Deliveries:  []planner.Delivery{{Product: jar, Quantity: 60000, Date: at(1, 10)}},
		Shifts:      []planner.Shift{{Calendar: calendar, Days: mondayToFriday(), From: 6 * 60, To: 22 * 60}},
	}
	for _, pack := range packs {
		p.Machines = append(p.Machines, planner.Machine{Name: pack.filler, Stage: "Fillers", Calendar: calendar, Setup: 20})
	}
	for n := range 4 {
		p.Bins = append(p.Bins, planner.Bin{Name: fmt.Sprint("Tank ", n+1), Capacity: new(2000.0), FilledBy: names("Kettles"), Feeds: names("Fillers"), Cleaning: 20})
	}
	for _, base := range bases {
		p.Products = append(p.Products, planner.Product{Name: base.name, Unit: "kg", ShelfLife: 24 * 60})
		p.Recipes = append(p.Recipes, planner.Recipe{Product: base.name, Step: 1, Machines: names("Kettles"), Fixed: new(base.cook), NoPause: true})
		if base.wash > 0 {
			p.Changeovers = append(p.Changeovers, planner.Changeover{Machines: washed, From: base.name, To: "*", Minutes: base.wash})
		}
	}
	for _, base := range bases {
		for _, pack := range packs {
			name := base.name + " " + pack.name
			p.Products = append(p.Products, planner.Product{Name: name, Unit: "cases", Family: base.name})
			p.Recipes = append(p.Recipes, planner.Recipe{Product: name, Step: 1, Machines: names(pack.filler), PerUnit: new(pack.minutes)})
			p.Components = append(p.Components, planner.Component{Product: name, Component: base.name, Quantity: pack.kilograms})
		}
	}
	p.Products = append(p.Products, planner.Product{Name: jar, Unit: "pcs"})
	for _, base := range bases {
		p.Components = append(p.Components, planner.Component{Product: base.name + " jars", Component: jar, Quantity: 12})
	}
	for _, o := range sauceOrders {
		p.Orders = append(p.Orders, planner.Order{
			Name: fmt.Sprint("SO-", o.number), Product: o.product, Quantity: o.cases, Due: at(o.day, o.hour), Customer: "Customer " + string(o.customer),
		})
	}
	return p
}
