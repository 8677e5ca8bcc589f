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
	{"Objective", onSettings(func(_ *checker, s *model.Settings) bool { return slices.ContainsFunc(s.Objectives, isUnplanned) })},

	{"Machines", onRecipes(func(c *checker, r *model.Recipe) bool { return c.anyBin(r.Machines) })},

	{"Feeds", onBins(func(c *checker, b *model.Bin) bool { return c.anyBin(b.Feeds) })},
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
	onSettings = on("Settings", func(p *model.Plant) []model.Settings { return []model.Settings{p.Settings} }, func(r *model.Settings) model.Source { return r.Source })
	onMachines = on("Machines", func(p *model.Plant) []model.Machine { return p.Machines }, func(r *model.Machine) model.Source { return r.Source })
	onProducts = on("Products", func(p *model.Plant) []model.Product { return p.Products }, func(r *model.Product) model.Source { return r.Source })
	onRecipes  = on("Recipes", func(p *model.Plant) []model.Recipe { return p.Recipes }, func(r *model.Recipe) model.Source { return r.Source })
	onBins     = on("Bins", func(p *model.Plant) []model.Bin { return p.Bins }, func(r *model.Bin) model.Source { return r.Source })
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
