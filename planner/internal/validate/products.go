package validate

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

func (c *checker) products() {
	seen, defined := firsts{}, c.defined()
	for _, p := range c.Typed.Products {
		r := c.row("Products", p.Source)
		r.unique("Product", p.Name, seen)
		r.quantity("Max lot", p.MaxLot)
		r.quantity("Stock", index.Or(p.Stock, 0))
		r.quantity("Stock target", p.StockTarget)
		r.input("Made from", p.MadeFrom, defined)
		n := c.ProductNames.Find(p.Name)
		if n == index.None || len(c.Products[n].Steps) > 0 {
			continue
		}
		if p.StockTarget > 0 {
			r.warnf("Stock target", "%s has a Stock target but no recipe, so none of it is made.", p.Name)
		}
		if p.MadeFrom != "" && len(c.Products[n].Mains) == 0 {
			r.warnf("Made from", "%s is made from %s but has no recipe, so it is taken as bought in. Add it to Recipes.", p.Name, p.MadeFrom)
		}
	}
	for _, b := range c.Typed.Bins {
		if b.Holds != "" && defined.Find(b.Holds) == index.None && !c.isInput(b.Holds) {
			c.row("Bins", b.Source).warnf("Holds", "%q is not on Products or Recipes, so nothing uses it and bin %s stays full. %s",
				b.Holds, b.Name, c.mend(b.Holds, "defined", defined.List))
		}
	}
}

// defined returns the products that have a row of their own or come out of a recipe.
func (c *checker) defined() *index.Names {
	var names index.Names
	for _, p := range c.Typed.Products {
		names.Add(p.Name)
	}
	for _, r := range c.Typed.Recipes {
		names.Add(r.Product)
		names.Add(r.CoProduct)
	}
	return &names
}

func (c *checker) isInput(name string) bool {
	n := c.ProductNames.Find(name)
	return slices.ContainsFunc(c.Products, func(p index.Product) bool {
		return slices.ContainsFunc(p.Inputs, func(in index.Input) bool { return in.Product == n })
	})
}

// input checks the name of an input. An unlisted one is bought in, unless it looks like a slip:
// taking a made part for a bought one would leave work out of the plan.
func (r row) input(column, name string, defined *index.Names) {
	n := r.c.ProductNames.Find(name)
	if n == index.None || defined.Find(name) != index.None || r.c.Products[n].Limited {
		return
	}
	if hint := r.c.hint(name, "defined", defined.List); hint != "" && !r.c.related(n, hint) {
		severity := model.Error
		if isCode(name, hint) {
			severity = model.Warning
		}
		r.report(severity, column, fmt.Sprintf("%q is not on Products or Recipes. Did you mean %q? If it is bought in, give it a row on Products.", name, hint))
	} else {
		r.warnf(column, "%q is not on Products or Recipes, so it is taken as bought in, without limit. Give it a row on Products to confirm that.", name)
	}
}

// isCode reports that two names may well be neighbours in a series, such as M6 and M8, or Leg and Peg.
func isCode(a, b string) bool {
	const short = 4
	digits := func(name string) string {
		return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsDigit(r) }), "")
	}
	last := func(name string) string { return model.Key(name[strings.LastIndexAny(name, " -_")+1:]) }
	return len(a) <= short || digits(a) != digits(b) || last(a) != last(b) && len(last(a)) < short
}

// related reports whether the named product is made from the input, which is then no slip for it.
func (c *checker) related(input int, name string) bool {
	return slices.ContainsFunc(c.Products[c.ProductNames.Find(name)].Inputs, func(in index.Input) bool { return in.Product == input })
}

func (c *checker) components() {
	seen, defined := firsts{}, c.defined()
	for _, part := range c.Typed.Components {
		r := c.row("Components", part.Source)
		if r.filled("Product", part.Product) && r.known("Product", part.Product, defined, "Products or Recipes") {
			if p := &c.Products[c.ProductNames.Find(part.Product)]; len(p.Steps) == 0 {
				r.warnf("Product", "%s has components but no recipe, so it is taken as bought in. Add it to Recipes.", part.Product)
			}
		}
		r.filled("Component", part.Component)
		r.input("Component", part.Component, defined)
		if r.quantity("Quantity", part.Quantity) && part.Quantity == 0 {
			r.warnf("Quantity", "%s takes 0 of %s, so this row has no effect.", part.Product, part.Component)
		}
		if where, repeated := seen.repeat(part.Source, part.Product, part.Component); repeated {
			r.errorf("Component", "%s is also a component of %s on %s. Keep one row, with the whole quantity.", part.Component, part.Product, where)
		}
	}
}

// hierarchy reports cycles, and chains of inputs beyond the limit.
func (c *checker) hierarchy() {
	const visiting = -1
	depth := make([]int, len(c.Products))
	var path []string
	var visit func(n int) int
	visit = func(n int) int {
		if depth[n] != 0 {
			return depth[n]
		}
		depth[n], path = visiting, append(path, c.Products[n].Name)
		below := 0
		for _, in := range c.Products[n].Inputs {
			r := c.row("Products", in.Source)
			if depth[in.Product] == visiting {
				name := c.Products[in.Product].Name
				r.errorf(in.Column, "The hierarchy has a cycle: %s is made from itself (%s). Remove one of these links.", name, cycle(path, name))
				continue
			}
			d := visit(in.Product)
			if d == index.MaxDepth {
				r.errorf(in.Column, "The hierarchy under %s is deeper than the limit of %d levels. Merge some levels into steps of one product.", c.Products[n].Name, index.MaxDepth)
			}
			below = max(below, d)
		}
		depth[n], path = below+1, path[:len(path)-1]
		return depth[n]
	}
	for n := range c.Products {
		visit(n)
	}
}

func cycle(path []string, name string) string {
	const most = 12
	loop := path[slices.Index(path, name):]
	if len(loop) > most {
		loop = append(loop[:most:most], "...")
	}
	return strings.Join(loop, " from ") + " from " + name
}

func (c *checker) recipes() {
	seen := firsts{}
	for i := range c.Typed.Recipes {
		recipe := &c.Typed.Recipes[i]
		r := c.row("Recipes", recipe.Source)
		r.filled("Product", recipe.Product)
		r.filled("Machines", recipe.Machines...)
		r.machines("Machines", recipe.Machines...)
		r.machines("In line with", recipe.InLine...)
		r.needs(recipe)
		r.figures(recipe)
		r.transfer(recipe)
		for _, name := range recipe.InLine {
			if len(c.Expand(name)) > 1 {
				r.errorf("In line with", "%q stands for several machines. Name the one that is in line, with a row for each choice.", name)
			}
		}
		for _, m := range c.Expand(recipe.Machines...) {
			name := c.Typed.Machines[m].Name
			if where, repeated := seen.repeat(recipe.Source, recipe.Product, say.Number(recipe.Step), name); repeated {
				r.warnf("Machines", "Step %s of %s on %s is also on %s, which is the one used. If this is a further step, give it its own Step number.",
					say.Number(recipe.Step), recipe.Product, name, where)
			}
		}
	}
	for _, m := range c.Modes {
		c.mode(m)
	}
}

func (r row) figures(recipe *model.Recipe) {
	r.quantity("Step", recipe.Step)
	r.quantity("Rate", recipe.Rate)
	r.within("Per unit", index.Or(recipe.PerUnit, 0), index.MaxMinutes)
	r.within("Fixed", index.Or(recipe.Fixed, 0), index.MaxMinutes)
	r.minutes("Setup", index.Or(recipe.Setup, 0))
	r.within("Back to back", float64(recipe.BackToBack), model.AnyNumber)
	if !(recipe.Yield >= 0 && recipe.Yield <= 1) {
		r.errorf("Yield", "Yield is %s. It must be above 0%% and at most 100%%: type 95%% or 0.95.", say.Number(recipe.Yield))
	}
	switch {
	case recipe.CoProduct == "":
	case model.Key(recipe.CoProduct) == model.Key(recipe.Product):
		r.errorf("Co-product", "%s cannot be its own co-product. Name another product, or leave the cell blank.", recipe.Product)
	case recipe.Yield == 0 || recipe.Yield == 1:
		r.warnf("Co-product", "With a Yield of 100%% nothing becomes %s. Give the Yield.", recipe.CoProduct)
	}
}

func (r row) transfer(recipe *model.Recipe) {
	r.quantity("Transfer batch", recipe.TransferBatch)
	r.minutes("Min wait", recipe.MinWait)
	r.minutes("Max wait", index.Or(recipe.MaxWait, 0))
	overlaps := recipe.Transfer == model.Continuous || recipe.TransferBatch > 0
	if recipe.MaxWait != nil && *recipe.MaxWait >= 0 && *recipe.MaxWait < recipe.MinWait && !overlaps {
		r.errorf("Max wait", "Max wait is %d minutes, less than the Min wait of %d, so this step can never start. Correct one of them.", *recipe.MaxWait, recipe.MinWait)
	}
	switch recipe.Transfer {
	case "", model.Batch:
	case model.Continuous, model.Blocking:
		if recipe.TransferBatch > 0 {
			r.warnf("Transfer batch", "Transfer batch has no effect with a %s transfer. Clear one of the two.", recipe.Transfer)
		}
	default:
		r.errorf("Transfer", "%q is not a transfer. %s", recipe.Transfer, r.c.choose(string(recipe.Transfer), "Transfer", []string{"batch", "continuous", "blocking"}))
	}
}

func (c *checker) mode(m *index.Mode) {
	r, machine := c.row("Recipes", m.Row.Source), c.Typed.Machines[m.Machine].Name
	if m.Row.PerUnit == nil && m.Row.Fixed == nil && c.Rate(m) == 0 {
		column := "Rate"
		for _, other := range []string{"Fixed", "Per unit"} {
			if m.Row.Source.Cell(other) != "" {
				column = other
			}
		}
		r.errorf(column, "Step %s of %s has no time on %s. Give a Rate, Per unit or Fixed (0 if it takes no time), or a Rate on Machines.",
			say.Number(m.Row.Step), m.Row.Product, machine)
	}
	machines := m.Machines()
	slices.Sort(machines)
	if len(slices.Compact(machines)) <= len(m.InLine) {
		r.errorf("In line with", "A machine is named twice in the line that starts with %s. Name each once.", machine)
	}
}
