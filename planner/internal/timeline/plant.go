package timeline

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Plant is the input with its names resolved. Names that lead nowhere are left out: they are for
// the validation of the input to report.
type Plant struct {
	Machines  []*Machine
	Bins      []*Bin
	Resources []*Resource

	machines  map[string]*Machine
	stages    map[string][]*Machine
	products  map[string]*Product
	bins      map[string]*Bin
	resources map[string]*Resource
	// changeovers are keyed by the machine or stage as it was typed.
	changeovers map[changeover]int
}

// Machine is a machine with its closed time and its work.
type Machine struct {
	*model.Machine
	Index int
	// FillsBins reports that it is named under some Filled by.
	FillsBins bool
	Downtime  []Downtime
	// Loads are all that occupies it, in order of start.
	Loads []*Load

	key, stage string
	shifts     *calendar
	// down is all of Downtime, and stops the part that no task may span. Both are merged.
	down, stops []Span
}

// Bin is a bin with its connections and its contents.
type Bin struct {
	*model.Bin
	FilledBy, Feeds []*Machine
	Only            []*Product
	// Contents are in order of arrival. Opening stock that no flow speaks for is among them.
	Contents []*Flow
}

// Resource is a pool of tools or people.
type Resource struct {
	Name  string
	Count int
	// Holds are in order of start.
	Holds  []Hold
	shifts *calendar
}

// Hold is a task's use of one of a resource.
type Hold struct {
	Span
	Task *Task
}

func newPlant(in *model.Plant, clock Clock) *Plant {
	p := &Plant{
		machines: map[string]*Machine{}, stages: map[string][]*Machine{}, products: map[string]*Product{},
		bins: map[string]*Bin{}, resources: map[string]*Resource{}, changeovers: map[changeover]int{},
	}
	calendars := newCalendars(in.Shifts, clock)
	for i := range in.Machines {
		row := &in.Machines[i]
		m := &Machine{
			Machine: row, Index: i, key: model.Key(row.Name), stage: model.Key(row.Stage),
			shifts: calendars[model.Key(row.Calendar)],
		}
		p.Machines = append(p.Machines, m)
		p.machines[m.key] = m
		if m.stage != "" {
			p.stages[m.stage] = append(p.stages[m.stage], m)
		}
	}
	for _, row := range in.Resources {
		r := &Resource{Name: row.Name, Count: valueOr(row.Count, 1), shifts: calendars[model.Key(row.Calendar)]}
		p.Resources = append(p.Resources, r)
		p.resources[model.Key(row.Name)] = r
	}
	p.addProducts(in)
	p.addRecipes(in.Recipes)
	p.addBins(in.Bins)
	p.addChangeovers(in.Changeovers)
	p.addDowntime(in.Downtime, clock)
	return p
}

func (p *Plant) addBins(rows []model.Bin) {
	for i := range rows {
		row := &rows[i]
		b := &Bin{Bin: row, FilledBy: p.expand(row.FilledBy), Feeds: p.expand(row.Feeds)}
		for _, m := range b.FilledBy {
			m.FillsBins = true
		}
		for _, name := range row.Products {
			b.Only = append(b.Only, p.product(name))
		}
		if row.Holds != "" {
			p.product(row.Holds).Limited = true
		}
		p.Bins = append(p.Bins, b)
		p.bins[model.Key(row.Name)] = b
	}
}

const allMachines = "all"

// expand returns the machines that a list of machines and stages stands for, each once.
func (p *Plant) expand(names []string) []*Machine {
	var found []*Machine
	for _, name := range names {
		key := model.Key(name)
		some := p.stages[key]
		if m := p.machines[key]; m != nil {
			some = []*Machine{m}
		} else if some == nil && key == allMachines {
			some = p.Machines
		}
		earlier := found
		for _, m := range some {
			if !slices.Contains(earlier, m) {
				found = append(found, m)
			}
		}
	}
	return found
}

func (p *Plant) tools(names []string) []*Resource {
	var found []*Resource
	for _, name := range names {
		if r := p.resources[model.Key(name)]; r != nil {
			found = append(found, r)
		}
	}
	return found
}

type changeover struct{ where, from, to string }

func (p *Plant) addChangeovers(rows []model.Changeover) {
	for _, row := range rows {
		for _, where := range row.Machines {
			p.changeovers[changeover{model.Key(where), model.Key(row.From), model.Key(row.To)}] = row.Minutes
		}
	}
}

// SetupMinutes returns the setup that a task needs when its machine is set up for the family
// with the given key (rule 2).
func (p *Plant) SetupMinutes(t *Task, before string) int {
	m, family := t.Machine, t.Recipe.FamilyKey
	pairs := [][2]string{{before, family}, {before, "*"}, {"*", family}, {"*", "*"}}
	changes := t.OpensSequence || before != family
	if !changes {
		pairs = pairs[:1]
	}
	for _, pair := range pairs {
		for _, where := range [...]string{m.key, cmp.Or(m.stage, m.key), allMachines} {
			if minutes, ok := p.changeovers[changeover{where, pair[0], pair[1]}]; ok {
				return minutes
			}
		}
	}
	if !changes {
		return 0
	}
	return valueOr(t.Recipe.Setup, m.Setup)
}

func valueOr[T any](cell *T, blank T) T {
	if cell == nil {
		return blank
	}
	return *cell
}
