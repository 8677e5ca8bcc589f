package validate

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

func (c *checker) machines() {
	seen, families := firsts{}, c.families()
	for i, m := range c.Typed.Machines {
		r := c.row("Machines", m.Source)
		r.unique("Machine", m.Name, seen)
		r.quantity("Rate", m.Rate)
		r.quantity("Speed", m.Speed)
		r.quantity("Batch size", m.BatchSize)
		r.minutes("Setup", m.Setup)
		r.minutes("Clearance", m.Clearance)
		r.calendar(m.Calendar)
		r.family("Set up for", m.SetUpFor, families)
		if namesake := c.MachineNames.Find(m.Stage); namesake != index.None && namesake != i {
			r.warnf("Stage", "%q names both a stage and a machine, and is taken to mean the machine alone. Rename one of them.", m.Stage)
		}
	}
	c.idleMachines()
}

// idleMachines points out a slip in a Stage, which would keep its machine out of every recipe.
func (c *checker) idleMachines() {
	used := map[int]bool{}
	var stages index.Names
	for _, m := range c.Modes {
		for _, machine := range m.Machines() {
			used[machine] = true
			stages.Add(c.Typed.Machines[machine].Stage)
		}
	}
	for i, m := range c.Typed.Machines {
		if used[i] || stages.Find(m.Stage) != index.None {
			continue
		}
		if hint := c.hint(m.Stage, "stages in use", stages.List); hint != "" && !isCode(m.Stage, hint) {
			c.row("Machines", m.Source).warnf("Stage", "No recipe uses %s or its stage %q, so it gets no work. Did you mean %q?", m.Name, m.Stage, hint)
		}
	}
}

func (r row) calendar(name string) {
	if model.Key(name) != "" && r.c.CalendarNames.Find(name) == index.None {
		r.errorf("Calendar", "Calendar %q has no rows on Shifts, so it is never open. %s", name, r.c.mend(name, "Shifts", r.c.CalendarNames.List))
	}
}

// families returns the setup families that some recipe has.
func (c *checker) families() *index.Names {
	var names index.Names
	for _, m := range c.Modes {
		if m.Family != index.None {
			names.Add(c.FamilyNames.List[m.Family])
		}
	}
	return &names
}

func (r row) family(column, name string, families *index.Names) {
	if key := model.Key(name); key == "" || key == "*" || families.Find(name) != index.None {
		return
	}
	mend := "Check the name."
	if n := r.c.ProductNames.Find(name); n != index.None && r.c.Products[n].Family != "" {
		mend = fmt.Sprintf("That product's family is %q.", r.c.Products[n].Family)
	} else if hint := r.c.hint(name, "family", families.List); hint != "" {
		mend = fmt.Sprintf("Did you mean %q?", hint)
	}
	r.warnf(column, "No recipe has the setup family %q. %s", name, mend)
}

func (c *checker) bins() {
	seen := firsts{}
	for i, b := range c.Typed.Bins {
		r := c.row("Bins", b.Source)
		r.unique("Bin", b.Name, seen)
		r.quantity("Capacity", index.Or(b.Capacity, 0))
		r.quantity("Quantity", b.Quantity)
		if b.Holds == "" && len(b.FilledBy) == 0 {
			r.warnf("Filled by", "No machine fills bin %s, so it is not used.", b.Name)
		}
		r.machines("Filled by", b.FilledBy...)
		r.machines("Feeds", b.Feeds...)
		for _, name := range b.Products {
			r.known("Products", name, &c.ProductNames, "Products or Recipes")
		}
		switch held := c.ProductNames.Find(b.Holds); {
		case b.Quantity <= 0:
		case held == index.None:
			r.errorf("Holds", "Bin %s has a Quantity of %s, but Holds is blank. Name the product.", b.Name, say.Number(b.Quantity))
		case b.Quantity > c.Capacity(i)+index.Noise:
			r.errorf("Quantity", "Bin %s holds %s, more than its Capacity of %s. Correct one of them.", b.Name, say.Number(b.Quantity), say.Number(c.Capacity(i)))
		case !c.Takes(i, held):
			r.errorf("Holds", "Bin %s holds %q, which is not among its Products. Add it there, or correct Holds.", b.Name, b.Holds)
		}
	}
}

func (c *checker) changeovers() {
	seen, minutes, families := firsts{}, map[[3]string]int{}, c.families()
	for _, change := range c.Typed.Changeovers {
		r := c.row("Changeovers", change.Source)
		r.filled("Machines", change.Machines...)
		r.machines("Machines", change.Machines...)
		r.filled("From", change.From)
		r.filled("To", change.To)
		r.family("From", change.From, families)
		r.family("To", change.To, families)
		r.minutes("Minutes", change.Minutes)
		for _, name := range change.Machines {
			key := [3]string{model.Key(name), model.Key(change.From), model.Key(change.To)}
			if where, repeated := seen.repeat(change.Source, key[:]...); !repeated {
				minutes[key] = change.Minutes
			} else if minutes[key] != change.Minutes {
				r.errorf("Minutes", "The change from %s to %s on %s takes %d minutes here and %d on %s. Keep one of the two.",
					change.From, change.To, name, change.Minutes, minutes[key], where)
			}
		}
	}
}

func (c *checker) shifts() {
	const day = 24 * 60
	for _, s := range c.Typed.Shifts {
		r := c.row("Shifts", s.Source)
		r.filled("Calendar", s.Calendar)
		if len(s.Days) == 0 {
			r.errorf("Days", "This shift of %q has no days, so it is never open. Give days such as Mon-Fri.", s.Calendar)
		}
		r.within("From", float64(s.From), day)
		r.within("To", float64(s.To), day)
	}
}

func (c *checker) downtime() {
	for _, d := range c.Typed.Downtime {
		r := c.row("Downtime", d.Source)
		r.filled("Machines", d.Machines...)
		r.machines("Machines", d.Machines...)
		switch {
		case d.From.IsZero():
			r.filled("From")
		case d.To.IsZero():
			r.filled("To")
		case d.To.Before(d.From):
			r.errorf("To", "This downtime ends on %s, before it starts on %s. Correct one of them.", say.Time(d.To), say.Time(d.From))
		case d.To.Equal(d.From):
			r.warnf("To", "This downtime starts and ends on %s, so it stops nothing. Give its end.", say.Time(d.To))
		}
	}
}

func (c *checker) resources() {
	seen := firsts{}
	for _, resource := range c.Typed.Resources {
		r := c.row("Resources", resource.Source)
		r.unique("Resource", resource.Name, seen)
		r.within("Count", float64(index.Or(resource.Count, 1)), 1e6)
		r.calendar(resource.Calendar)
	}
}

// needs checks the resources of a recipe row.
func (r row) needs(recipe *model.Recipe) {
	var named []string
	for i, name := range slices.Concat(recipe.Needs, recipe.SetupNeeds) {
		column := "Needs"
		if i >= len(recipe.Needs) {
			column = "Setup needs"
		}
		if r.known(column, name, &r.c.ResourceNames, "Resources") && slices.Contains(named, model.Key(name)) {
			r.errorf(column, "%q is named twice. A step holds one of each, and Needs covers the setup too: name it once.", name)
		}
		named = append(named, model.Key(name))
	}
}
