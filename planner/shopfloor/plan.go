// Package shopfloor describes a plan for those who carry it out: the jobs of each machine and each
// person, what has changed in them, and what to empty. The sheets, the mail, the page and the board
// all show this one description.
package shopfloor

import (
	"cmp"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// Plan is a plan as the floor sees it.
type Plan struct {
	*planner.Report
	Source *planner.Plan
	// Plant is its name, for titles.
	Plant string
	// MachineLists follow the report's machines. PeopleLists follow the Resources sheet.
	MachineLists, PeopleLists []*List
	// Chores are the jobs that belong to no machine, such as scrap in a store.
	Chores []*Job
	// Scrap has a job for each lot of scrap, in order of time. Those still to do are on the lists too.
	Scrap []*Job
	// Lost has what was reported spoiled in the making. It is gone, so it is on no list.
	Lost []*Job
	// ColourBy says what the jobs of one colour share: [ByOrder], "product" or "family".
	ColourBy string
	// Changes are those of the plan, in which a job that has only got a new id is one change and not two.
	Changes []planner.Change
	// Partial reports that it has only some of the lists.
	Partial bool

	units map[string]string
	tints map[string]int
}

// List is the work of a machine or a person.
type List struct {
	Name, Stage string
	// Vessel marks a tank that works.
	Vessel bool
	// Jobs are in order of start. They go on beyond the horizon, and leave out what is over.
	Jobs   []*Job
	Closed []planner.Closure
	// Changes are what the floor must do differently from the plan in force, and Causes say why.
	Changes, Causes []string
}

// Title is the list's name, with its stage if that says more.
func (l *List) Title() string {
	if l.Stage == "" || planner.Key(l.Stage) == planner.Key(l.Name) {
		return l.Name
	}
	return l.Name + " (" + l.Stage + ")"
}

// Until returns the jobs that begin before a time.
func (l *List) Until(end time.Time) []*Job {
	n := slices.IndexFunc(l.Jobs, func(j *Job) bool { return !j.Begin.Before(end) })
	if n < 0 {
		return l.Jobs
	}
	return l.Jobs[:n]
}

// Describe works out the lists of a plan.
func Describe(plan *planner.Plan) *Plan { return FromReport(plan, planner.Analyse(plan)) }

// FromReport is [Describe] for a caller that has the plan's report, which it does not change.
func FromReport(plan *planner.Plan, report *planner.Report) *Plan {
	p := &Plan{
		Report: report, Source: plan, Plant: cmp.Or(plan.Plant.Settings.Plant, "The plant"),
		Changes: joinRenamed(plan.Changes), ColourBy: colourBy(plan), units: map[string]string{}, tints: map[string]int{},
	}
	for _, product := range plan.Plant.Products {
		p.units[planner.Key(product.Name)] = product.Unit
	}
	p.handOutTints()
	p.addMachines()
	p.addChores()
	p.addPeople()
	p.addChanges()
	for _, l := range p.MachineLists {
		sortJobs(l.Jobs)
	}
	for _, l := range p.PeopleLists {
		slices.SortStableFunc(l.Jobs, func(a, b *Job) int { return a.Begin.Compare(b.Begin) })
	}
	return p
}

// sortJobs puts a chore before the run that waits for it, even if the setup of that run begins sooner.
func sortJobs(jobs []*Job) {
	slices.SortStableFunc(jobs, func(a, b *Job) int { return cmp.Or(a.Start.Compare(b.Start), cmp.Compare(b.Kind, a.Kind)) })
}

// when names a time by its weekday, and by its date too if that is not in the next six days.
func (p *Plan) when(t time.Time) string { return words.Near(p.Start, t) }

// Unit returns the unit of a product.
func (p *Plan) Unit(product string) string { return p.units[planner.Key(product)] }

// Lists returns the lists of the machines, and then one of the other chores, if there are any.
func (p *Plan) Lists() []*List {
	if len(p.Chores) == 0 {
		return p.MachineLists
	}
	return append(slices.Clip(p.MachineLists), &List{Name: "Stores", Jobs: p.Chores})
}

// Follows reports whether the plan carries on from another.
func (p *Plan) Follows() bool { return p.Source.Previous != "" || len(p.Source.Changes) > 0 }

// Only returns the part of the plan that concerns some machines, stages and people, with the bins
// that they use. The rest of the report in it is still that of the whole plan.
func (p *Plan) Only(names []string) *Plan {
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[planner.Key(name)] = true
	}
	other := func(l *List) bool { return !wanted[planner.Key(l.Name)] && !wanted[planner.Key(l.Stage)] }
	part := *p
	part.MachineLists = slices.DeleteFunc(slices.Clone(p.MachineLists), other)
	part.PeopleLists = slices.DeleteFunc(slices.Clone(p.PeopleLists), other)
	part.Chores, part.Lost, part.Partial = nil, nil, true
	used := map[string]bool{}
	for _, l := range slices.Concat(part.MachineLists, part.PeopleLists) {
		for _, j := range l.Jobs {
			for _, bin := range slices.Concat(j.FromBins, j.ToBins) {
				used[planner.Key(bin)] = true
			}
		}
	}
	part.Report = new(*p.Report)
	part.Bins = slices.DeleteFunc(slices.Clone(p.Bins), func(b planner.BinReport) bool { return !used[planner.Key(b.Name)] })
	part.Scrap = slices.DeleteFunc(slices.Clone(p.Scrap), func(j *Job) bool {
		inTheirBin := len(j.FromBins) > 0 && used[planner.Key(j.FromBins[0])]
		return !inTheirBin && !slices.ContainsFunc(part.MachineLists, func(l *List) bool { return l.Name == j.Machine })
	})
	return &part
}

// Fill is how full a bin is with a quantity, from 0 to 1: of its capacity or, if it has none, of its peak.
func Fill(b planner.BinReport, quantity float64) float64 {
	full := b.Peak
	if b.Capacity != nil {
		full = *b.Capacity
	}
	if full <= 0 {
		return 0
	}
	return min(1, quantity/full)
}
