package shopfloor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
)

// changeovers words a setup for the one who does it.
type changeovers struct {
	products map[string]*planner.Product
	// traits are the columns of Products that Changeovers go by.
	traits []string
	// first has what each machine is set up for at the outset, and mounted the keys of the tools that are.
	first   map[string]planner.Product
	mounted map[string]bool
}

func newChangeovers(plant *planner.Plant) changeovers {
	c := changeovers{products: map[string]*planner.Product{}, first: map[string]planner.Product{}, mounted: map[string]bool{}}
	for _, m := range plant.Machines {
		if m.SetUpFor != "" {
			c.first[planner.Key(m.Name)] = plant.SetUpAs(m.SetUpFor)
		}
	}
	for _, r := range plant.Resources {
		c.mounted[planner.Key(r.Name)] = r.Mounted
	}
	for i := range plant.Products {
		c.products[planner.Key(plant.Products[i].Name)] = &plant.Products[i]
	}
	for _, row := range plant.Changeovers {
		if row.Column() != "" && !slices.ContainsFunc(c.traits, func(by string) bool { return planner.Key(by) == row.Column() }) {
			c.traits = append(c.traits, row.By)
		}
	}
	return c
}

// describe names what changes on a machine from one task to the next: "Mould M1 off, M2 on; Colour red off, blue on". There may be none before.
func (c changeovers) describe(machine string, before, next *planner.TaskReport) string {
	from, to := c.first[planner.Key(machine)], c.product(next)
	if before != nil {
		from = c.product(before)
	}
	var changes, named []string
	for _, by := range c.traits {
		if from.Name != "" && planner.Key(from.Trait(by)) != planner.Key(to.Trait(by)) {
			changes = append(changes, fmt.Sprintf("%s %s off, %s on", by, cmp.Or(from.Trait(by), "none"), cmp.Or(to.Trait(by), "none")))
		}
		named = append(named, planner.Key(from.Trait(by)), planner.Key(to.Trait(by)))
	}
	if changes == nil {
		changes = []string{offAndOn(from.Name, to.Name)}
	}
	// A tool that no column of Products names is told as well.
	tools := func(t *planner.TaskReport) string {
		if t == nil {
			return ""
		}
		return strings.Join(slices.DeleteFunc(slices.Clone(t.Tools), func(tool string) bool {
			return !c.mounted[planner.Key(tool)] || slices.Contains(named, planner.Key(tool))
		}), " and ")
	}
	if off, on := tools(before), tools(next); on != "" && on != off {
		changes = append(changes, offAndOn(off, on))
	}
	return strings.Join(changes, "; ")
}

func (c changeovers) product(t *planner.TaskReport) planner.Product {
	return *cmp.Or(c.products[planner.Key(t.Product)], &planner.Product{Name: t.Product})
}

func offAndOn(off, on string) string {
	if off == "" || planner.Key(off) == planner.Key(on) {
		return on + " on"
	}
	return off + " off, " + on + " on"
}
