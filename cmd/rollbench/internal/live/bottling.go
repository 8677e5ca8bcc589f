package live

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// Bottling is an invented plant that makes 50 products to 13 weeks of forecast, from the morning of a Monday, and has no orders.
// If each product is made in its Min lot, and each lot has a change of family, the lines have a fifth of their time to spare.
func Bottling(monday time.Time) *planner.Plant {
	const (
		day, weeks              = 24 * 60, 13
		lines, hoursAWeek, busy = 4, 80, 0.8
		family, size            = 45, 15
	)
	drinks := []string{"Cola", "Lemon", "Orange", "Tonic", "Ginger", "Apple", "Berry", "Tea", "Soda", "Mango"}
	packs := []string{"500", "1500", "330", "1000", "250"}
	p := &planner.Plant{
		Settings:    planner.Settings{Plant: "Bottling plant", PlanStart: monday, TimeZone: monday.Location()},
		Shifts:      []planner.Shift{{Calendar: "Two shifts", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * 60, To: 22 * 60}},
		Changeovers: []planner.Changeover{{Machines: []string{"Lines"}, By: "Drink", From: "*", To: "*", Minutes: family - size}, {Machines: []string{"Lines"}, By: "Product", From: "*", To: "*", Minutes: size}},
	}
	dice := rand.New(rand.NewPCG(1, 1))
	var cases, setups float64
	bottles := make([]float64, len(packs))
	for d, drink := range drinks {
		for k, pack := range packs {
			name, aWeek := drink+" "+pack, math.Round(4000/math.Pow(float64((d+1)*(k+1)), 0.7))
			// Quick sellers are made each week, and slow ones every third.
			lot := 50 * math.Ceil(max(aWeek, min(3*aWeek, 1200))/50)
			least := math.Round(aWeek * 3 / 7)
			p.Products = append(p.Products, planner.Product{
				Name: name, Unit: "cases", MinLot: lot, LotMultiple: 50, MinStock: least, MaxStock: least + lot + 2*aWeek, ShelfLife: 56 * day,
				Stock: new(least + math.Round(dice.Float64()*lot)), Traits: []planner.Trait{{Column: "Drink", Value: drink}},
			})
			p.Recipes = append(p.Recipes, planner.Recipe{Product: name, Step: 1, Machines: []string{fmt.Sprint("Line ", 1+d%lines), fmt.Sprint("Line ", 1+(d+1+k%2)%lines)}})
			p.Components = append(p.Components, planner.Component{Product: name, Component: "Bottle " + pack, Quantity: 12})
			season := 2 * math.Pi * dice.Float64()
			for week := range weeks {
				quantity := math.Round(aWeek * (1 + 0.15*math.Sin(season+2*math.Pi*float64(week)/weeks)))
				p.Forecasts = append(p.Forecasts, planner.Forecast{Product: name, Date: monday.AddDate(0, 0, 7*week), Quantity: quantity})
			}
			cases, setups, bottles[k] = cases+aWeek, setups+aWeek/lot, bottles[k]+12*aWeek
		}
	}
	for k, pack := range packs {
		p.Products = append(p.Products, planner.Product{
			Name: "Bottle " + pack, Unit: "pcs", Stock: new(1000 * math.Ceil(2.5*bottles[k]/1000)), LeadTime: new(7 * day), LotMultiple: 12000,
		})
	}
	rate := math.Round(cases / (lines*hoursAWeek*busy - setups*family/60))
	for line := range lines {
		p.Machines = append(p.Machines, planner.Machine{Name: fmt.Sprint("Line ", line+1), Stage: "Lines", Calendar: "Two shifts", Rate: rate, Setup: family})
	}
	return p
}
