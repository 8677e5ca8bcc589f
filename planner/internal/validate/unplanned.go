package validate

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// rule is a use of a column that is read and that planning does not honour yet.
type rule struct {
	column string
	// rows returns the rows that use it.
	rows func(c *checker) []row
}

// unplannedRules are refused, so that none is dropped in silence.
var unplannedRules = []rule{
	{"Max early", onSettings(func(_ *checker, s *model.Settings) bool { return s.MaxEarly != nil })},

	{"Objective", onSettings(func(_ *checker, s *model.Settings) bool { return slices.ContainsFunc(s.Objectives, isUnplanned) })},

	{"Clean after", onMachines(func(_ *checker, m *model.Machine) bool { return m.CleanAfter > 0 })},

	{"Clean after lots", onMachines(func(_ *checker, m *model.Machine) bool { return m.CleanAfterLots > 0 })},

	{"Feeds", onMachines(func(_ *checker, m *model.Machine) bool { return len(m.Feeds) > 0 })},

	{"Unlimited", onMachines(func(_ *checker, m *model.Machine) bool { return m.Unlimited })},

	{"Max early", onProducts(func(_ *checker, p *model.Product) bool { return p.MaxEarly != nil })},

	{"Machines", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyBin(r.Machines) })},

	{"Needs", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyCount(r.Needs) })},

	{"Setup needs", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyCount(r.SetupNeeds) })},

	{"Needs", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyChoice(r.Needs) })},

	{"Setup needs", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyChoice(r.SetupNeeds) })},

	{"Needs", onRecipes(func(c *checker, r *model.Recipe) bool { return c.differsInNeeds(r) })},

	{"Hold until", onRecipes(func(_ *checker, r *model.Recipe) bool { return r.HoldUntil != nil })},

	{"Preference", onRecipes(func(_ *checker, r *model.Recipe) bool { return r.Preference > 0 })},

	{"Order", onRecipes(func(_ *checker, r *model.Recipe) bool { return r.Order != "" })},

	{"After", onRecipes(func(_ *checker, r *model.Recipe) bool { return len(r.After) > 0 })},

	{"Feeds", onBins(func(c *checker, b *model.Bin) bool { return c.anyBin(b.Feeds) })},

	{"After", onOrders(func(_ *checker, o *model.Order) bool { return len(o.After) > 0 })},

	{"Days", onShifts(func(_ *checker, s *model.Shift) bool { return !s.Date.IsZero() })},

	{"Machines", onDowntime(func(c *checker, d *model.Downtime) bool { return c.anyResource(d.Machines) })},

	{"Resource", onResources(func(c *checker, r *model.Resource) bool { return c.isPool(r.Name) })},

	{"Mounted", onResources(func(_ *checker, r *model.Resource) bool { return r.Mounted })},
}

func unplanned(p *index.Plant) []model.Problem {
	c := newChecker(p, time.Time{})
	for _, rule := range unplannedRules {
		if rows := rule.rows(c); len(rows) > 0 {
			rows[0].errorf(rule.column, "This version cannot plan with what %s says here. Clear it, or put # in front of the header.%s", rule.column, alsoRows(len(rows)-1))
		}
	}
	return c.problems
}

// on returns what finds the rows of a sheet that use a rule.
func on[T any](sheet string, rows func(*model.Plant) []T, source func(*T) model.Source) func(func(*checker, *T) bool) func(*checker) []row {
	return func(uses func(*checker, *T) bool) func(*checker) []row {
		return func(c *checker) (found []row) {
			all := rows(c.Typed)
			for i := range all {
				if uses(c, &all[i]) {
					found = append(found, c.row(sheet, source(&all[i])))
				}
			}
			return found
		}
	}
}

var (
	onSettings    = on("Settings", func(p *model.Plant) []model.Settings { return []model.Settings{p.Settings} }, func(r *model.Settings) model.Source { return r.Source })
	onMachines    = on("Machines", func(p *model.Plant) []model.Machine { return p.Machines }, func(r *model.Machine) model.Source { return r.Source })
	onProducts    = on("Products", func(p *model.Plant) []model.Product { return p.Products }, func(r *model.Product) model.Source { return r.Source })
	onRecipes     = on("Recipes", func(p *model.Plant) []model.Recipe { return p.Recipes }, func(r *model.Recipe) model.Source { return r.Source })
	onBins        = on("Bins", func(p *model.Plant) []model.Bin { return p.Bins }, func(r *model.Bin) model.Source { return r.Source })
	onOrders      = on("Orders", func(p *model.Plant) []model.Order { return p.Orders }, func(r *model.Order) model.Source { return r.Source })
	onShifts      = on("Shifts", func(p *model.Plant) []model.Shift { return p.Shifts }, func(r *model.Shift) model.Source { return r.Source })
	onDowntime    = on("Downtime", func(p *model.Plant) []model.Downtime { return p.Downtime }, func(r *model.Downtime) model.Source { return r.Source })
	onResources   = on("Resources", func(p *model.Plant) []model.Resource { return p.Resources }, func(r *model.Resource) model.Source { return r.Source })
)

func unplannedObjectives() []string {
	return slices.DeleteFunc([]string{"earliness", "margin", "surplus"}, func(name string) bool { return slices.Contains(solver.ObjectiveNames(), name) })
}

func isUnplanned(o model.Objective) bool {
	return slices.Contains(unplannedObjectives(), string(Objective(o)))
}

func (c *checker) anyBin(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return c.bin(name) != index.None })
}

func (c *checker) anyResource(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return len(c.Expand(name)) == 0 && c.ResourceNames.Find(name) != index.None })
}

// anyCount reports a count or a share.
func (c *checker) anyCount(items []string) bool {
	return slices.ContainsFunc(items, func(item string) bool {
		need, err := c.roster.Need(item)
		return err == nil && model.Key(need.Name) != model.Key(item)
	})
}

// anyChoice reports a choice or a skill.
func (c *checker) anyChoice(items []string) bool {
	return slices.ContainsFunc(items, func(item string) bool {
		need, err := c.roster.Need(item)
		return err == nil && (len(need.Resources) > 1 || c.ResourceNames.Find(need.Name) == index.None)
	})
}

// differsInNeeds reports a row that is an alternative to another on the same machine.
func (c *checker) differsInNeeds(r *model.Recipe) bool {
	return slices.ContainsFunc(c.routing[model.Key(r.Product)], func(o *model.Recipe) bool {
		if o.Step != r.Step || o.Order != r.Order || slices.Equal(o.Needs, r.Needs) && slices.Equal(o.SetupNeeds, r.SetupNeeds) {
			return false
		}
		return slices.ContainsFunc(c.Expand(o.Machines...), func(m int) bool { return slices.Contains(c.Expand(r.Machines...), m) })
	})
}

// isPool reports a name that several rows of Resources share.
func (c *checker) isPool(name string) bool {
	rows := 0
	for _, r := range c.Typed.Resources {
		if model.Key(r.Name) == model.Key(name) {
			rows++
		}
	}
	return rows > 1
}
