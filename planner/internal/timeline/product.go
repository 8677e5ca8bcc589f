package timeline

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Product is a product with its inputs and its recipe. There is one for each name, even if the
// Products sheet does not list it.
type Product struct {
	model.Product
	// Inputs are drawn by its first step.
	Inputs []Input
	// Steps are in the order of their numbers.
	Steps []Step
	// Limited is false for what is bought in without limit.
	Limited bool
	// CoProduct reports that some recipe makes it on the side.
	CoProduct bool
}

// Input is what one unit of throughput draws of a parent or a component.
type Input struct {
	Product *Product
	Each    float64
}

// Step is the alternative ways to run one step.
type Step struct {
	Number  float64
	Recipes []*Recipe
}

// Recipe is a row of Recipes with its names resolved and its blanks filled in.
type Recipe struct {
	model.Recipe
	Machines, InLine  []*Machine
	Needs, SetupNeeds []*Resource
	CoProduct         *Product
	FamilyKey         string
}

func (p *Plant) product(name string) *Product {
	key := model.Key(name)
	if p.products[key] == nil {
		p.products[key] = &Product{Product: model.Product{Name: name}}
	}
	return p.products[key]
}

func (p *Plant) addProducts(in *model.Plant) {
	for _, row := range in.Products {
		product := p.product(row.Name)
		product.Product, product.Limited = row, row.Stock != nil
		if row.MadeFrom != "" {
			product.Inputs = []Input{{p.product(row.MadeFrom), 1}}
		}
	}
	for _, row := range in.Components {
		product, part := p.product(row.Product), p.product(row.Component)
		product.Inputs = slices.DeleteFunc(product.Inputs, func(i Input) bool { return i.Product == part })
		product.Inputs = append(product.Inputs, Input{part, row.Quantity})
	}
}

func (p *Plant) addRecipes(rows []model.Recipe) {
	for _, row := range rows {
		product := p.product(row.Product)
		product.Limited = true
		i, found := product.StepIndex(row.Step)
		if !found {
			product.Steps = slices.Insert(product.Steps, i, Step{Number: row.Step})
		}
		product.Steps[i].Recipes = append(product.Steps[i].Recipes, p.newRecipe(product, row))
	}
}

func (p *Plant) newRecipe(product *Product, row model.Recipe) *Recipe {
	row.Yield = cmp.Or(row.Yield, 1)
	row.Family = cmp.Or(row.Family, product.Family, product.Name)
	r := &Recipe{
		Recipe: row, Machines: p.expand(row.Machines), InLine: p.expand(row.InLine),
		Needs: p.tools(row.Needs), SetupNeeds: p.tools(row.SetupNeeds), FamilyKey: model.Key(row.Family),
	}
	if row.CoProduct != "" {
		r.CoProduct = p.product(row.CoProduct)
		r.CoProduct.Limited, r.CoProduct.CoProduct = true, true
	}
	return r
}

// StepIndex finds a step in Steps by its number, or the place where it would be.
func (p *Product) StepIndex(number float64) (int, bool) {
	return slices.BinarySearchFunc(p.Steps, number, func(s Step, n float64) int { return cmp.Compare(s.Number, n) })
}

// Line returns the machines that the recipe occupies when it runs on m, in the order of flow.
func (r *Recipe) Line(m *Machine) []*Machine {
	line := []*Machine{m}
	for _, next := range r.InLine {
		if next != m {
			line = append(line, next)
		}
	}
	return line
}

// Pace returns the fixed minutes of a run on a line of machines, and the minutes for each unit
// of throughput (rule 1).
func (r *Recipe) Pace(line []*Machine) (fixed, perUnit float64) {
	rate := r.Rate
	if rate == 0 && r.PerUnit == nil {
		for _, m := range line {
			if m.Rate > 0 && (rate == 0 || m.Rate < rate) {
				rate = m.Rate
			}
		}
	}
	perUnit = valueOr(r.PerUnit, 0)
	if rate > 0 {
		perUnit += 60 / rate
	}
	speed := cmp.Or(line[0].Speed, 1)
	return valueOr(r.Fixed, 0) / speed, perUnit / speed
}

// wholeMinutes rounds a run time up, but not for float noise.
func wholeMinutes(minutes float64) int {
	if !(minutes < Forever) {
		return Forever
	}
	return int(math.Ceil(max(0, minutes-1e-6)))
}
