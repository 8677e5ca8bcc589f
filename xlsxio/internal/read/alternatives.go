package read

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// checkAlternatives refuses the rows of one step that would be left out of the plan, though they may be meant to count.
func (r *reader) checkAlternatives(plant *planner.Plant, records []record) {
	if r.ownCopy || len(r.errors) > 0 {
		return
	}
	type step struct {
		product, order string
		number         float64
	}
	machines, rows := machinesByName(plant), map[step][]int{}
	for i, rec := range records {
		recipe := &plant.Recipes[i]
		key := step{planner.Key(recipe.Product), planner.Key(recipe.Order), recipe.Step}
		if earlier := rows[key]; len(earlier) > 0 && empty(rec.cell("Step"), schema.Number) && recipe.Operation == "" {
			r.checkUnnumbered(recipe, &plant.Recipes[earlier[0]], machines)
		}
		for _, k := range rows[key] {
			r.checkRepeated(recipe, &plant.Recipes[k], machines)
		}
		rows[key] = append(rows[key], i)
	}
}

// namedMachines has the machines that the key of a machine or a stage stands for.
type namedMachines map[string][]*planner.Machine

func machinesByName(plant *planner.Plant) namedMachines {
	named := namedMachines{}
	for i, m := range plant.Machines {
		named[planner.Key(m.Stage)] = append(named[planner.Key(m.Stage)], &plant.Machines[i])
	}
	for i, m := range plant.Machines {
		named[planner.Key(m.Name)] = []*planner.Machine{&plant.Machines[i]}
	}
	return named
}

func (named namedMachines) of(recipe *planner.Recipe) (machines []*planner.Machine) {
	for _, name := range recipe.Machines {
		machines = append(machines, named[planner.Key(name)]...)
	}
	return machines
}

// checkUnnumbered takes rows with no Step for alternatives only where their machines or their other cells speak for that.
func (r *reader) checkUnnumbered(recipe, first *planner.Recipe, named namedMachines) {
	own, other := named.of(recipe), named.of(first)
	if len(own) == 0 || len(other) == 0 || recipe.Preference != first.Preference || recipe.MinLot != first.MinLot || recipe.MaxLot != first.MaxLot {
		return
	}
	a, b := other[0], own[0]
	oneStage := planner.Key(a.Stage) == planner.Key(b.Stage)
	switch {
	case a == b, oneStage && a.Stage != "":
	case oneStage && kindOf(a.Name) == kindOf(b.Name):
		r.once("steps", recipe.Source.Problem(planner.Warning, "Product", quote(recipe.Product)+
			" has several rows and no Step, so they are alternatives and only one of them runs. Number them if they run one after another."))
	default:
		r.once("unnumbered", recipe.Source.Problem(planner.Error, "Product", fmt.Sprintf(
			"%s has rows for %s and %s, and no Step. Under Step, number them in the order in which they run, or give each a 1 if only one of them is needed.",
			quote(recipe.Product), a.Name, b.Name)))
	}
}

// kindOf is a machine's name without its number or letter, which Press 1, Press 2 and Press B share.
func kindOf(name string) string {
	name = strings.TrimRightFunc(planner.Key(name), func(r rune) bool { return !unicode.IsLetter(r) })
	if n := len(name); n > 2 && strings.ContainsRune(" -_", rune(name[n-2])) {
		return name[:n-2]
	}
	return name
}

// checkRepeated refuses a row that says something else of a machine than an earlier one, which is the one that counts.
// A row for a whole stage may follow those of its machines that differ.
func (r *reader) checkRepeated(recipe, earlier *planner.Recipe, named namedMachines) {
	sameNames := func(a, b []string) bool {
		return slices.EqualFunc(a, b, func(a, b string) bool { return planner.Key(a) == planner.Key(b) })
	}
	if !sameNames(recipe.Needs, earlier.Needs) || !sameNames(recipe.SetupNeeds, earlier.SetupNeeds) {
		return
	}
	own, other := named.of(recipe), named.of(earlier)
	both := slices.DeleteFunc(slices.Clone(own), func(m *planner.Machine) bool { return !slices.Contains(other, m) })
	if len(both) == 0 || len(both) == len(other) && len(own) > len(other) {
		return
	}
	alike := *recipe
	alike.Product, alike.Order, alike.Machines, alike.Source = earlier.Product, earlier.Order, earlier.Machines, earlier.Source
	alike.Needs, alike.SetupNeeds = earlier.Needs, earlier.SetupNeeds
	if !reflect.DeepEqual(&alike, earlier) {
		r.once("repeated", recipe.Source.Problem(planner.Error, "Machines", fmt.Sprintf(
			"This step of %s on %s is also on row %d, with other figures. Take %s off the row that is wrong. If this is a further step, give it its own Step number.",
			quote(recipe.Product), both[0].Name, earlier.Source.Row, both[0].Name)))
	}
}
