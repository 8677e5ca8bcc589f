package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// layout is what the timetables of one plant share. They never change it.
type layout struct {
	modes [][]mode
	// feeds has, for each bin and machine, whether the one reaches the other, and feedsOnward whether only through other bins.
	feeds, feedsOnward [][]bool
	conveyorCount      int
	horizon            int
	// families, wear and mounts are as the work that has begun leaves each machine and each mounted tool.
	families []int
	wear     []model.Wear
	mounts   []mount
	// begun lists the Fixed tasks on each machine, and lotsOf the stock that each Fixed task makes.
	begun, lotsOf [][]int
	// hasSetups marks the machines on which the order of tasks can matter.
	hasSetups           []bool
	hasFixtures, blocks bool
}

// mode is a step on one machine, with all that booking it needs at hand.
type mode struct {
	*pegging.Mode
	machine *model.Machine
	// line is its machine and those in line with it.
	line []int
	uses []use
	// mounts are the mounted tools that it needs.
	mounts            []int
	overlaps, cleaned bool
	// setups has its setup after each family, and first after none, where its machine has changeovers.
	setups []int32
}

// mount says which machine a tool is on, and since when it has been free.
type mount struct {
	machine, free int
}

func newLayout(p *pegging.Plant) *layout {
	l := &layout{
		modes: make([][]mode, len(p.Steps)), horizon: cmp.Or(p.Horizon, forever/2), hasSetups: make([]bool, len(p.Machines)),
		begun: make([][]int, len(p.Machines)), lotsOf: make([][]int, len(p.Tasks)),
	}
	families := 0
	for m := range p.Machines {
		families = max(families, p.Machines[m].Family+1)
	}
	for step := range p.Steps {
		for k := range p.Steps[step].Modes {
			families = max(families, p.Steps[step].Modes[k].Family+1)
		}
	}
	tables := map[[3]int][]int32{}
	for step := range p.Recipes {
		for k := range p.Recipes[step].Modes {
			m := newMode(p, &p.Recipes[step].Modes[k])
			if key := [3]int{m.Machine, m.Family, m.Mode.Mode.Setup}; len(m.machine.Changeovers) > 0 && families <= mostTabled {
				if tables[key] == nil {
					tables[key] = setupTable(&m, families)
				}
				m.setups = tables[key]
			}
			l.modes[step] = append(l.modes[step], m)
			l.hasSetups[m.Machine] = l.hasSetups[m.Machine] || model.HasSetups(m.machine, m.Mode.Mode)
			l.hasFixtures = l.hasFixtures || m.HoldsFor > 0

			l.blocks = l.blocks || m.Transfer == model.Blocking
		}
	}
	l.addBins(p)
	l.addBegun(p)
	return l
}

// mostTabled is the number of families beyond which tables of setups would take too much memory.
const mostTabled = 600

func newMode(p *pegging.Plant, from *pegging.Mode) mode {
	m := mode{Mode: from, machine: &p.Machines[from.Machine], uses: usesOf(from.Mode), overlaps: timing.Overlaps(from.Mode)}
	m.cleaned = model.IsCleaned(m.machine)
	m.line = slices.DeleteFunc(slices.Concat([]int{m.Machine}, m.InLine), func(machine int) bool { return p.Machines[machine].Unlimited })
	for _, u := range m.uses {
		if u.run > 0 && p.Resources[u.resource].Mounted {
			m.mounts = append(m.mounts, u.resource)
		}
	}
	return m
}

func setupTable(m *mode, families int) []int32 {
	table := make([]int32, families+1)
	for i := range table {
		table[i] = int32(model.SetupMinutes(m.machine, m.Mode.Mode, i-1, false))
	}
	return table
}

// setupAfter is the mode's setup after a family, or None.
func (m *mode) setupAfter(family int, forced bool) int {
	if m.setups != nil && !forced {
		return int(m.setups[family+1])
	}
	return model.SetupMinutes(m.machine, m.Mode.Mode, family, forced)
}

func (l *layout) addBins(p *pegging.Plant) {
	for _, bin := range p.Bins {
		feeds, onward := make([]bool, len(p.Machines)), make([]bool, len(p.Machines))
		for _, m := range bin.Feeds {
			feeds[m] = true
		}
		for _, route := range bin.Routes {
			for _, m := range route.Feeds {
				onward[m] = true
			}
		}
		l.feeds, l.feedsOnward = append(l.feeds, feeds), append(l.feedsOnward, onward)
		for _, c := range bin.Conveyors {
			l.conveyorCount = max(l.conveyorCount, c+1)
		}
	}
}

// addBegun leaves the machines and tools as the Fixed tasks do.
func (l *layout) addBegun(p *pegging.Plant) {
	for m := range p.Machines {
		l.families, l.wear = append(l.families, p.Machines[m].Family), append(l.wear, p.Machines[m].Wear)
	}
	for _, r := range p.Resources {
		l.mounts = append(l.mounts, mount{machine: r.On})
	}
	for i, s := range p.Stock {
		l.hasFixtures = l.hasFixtures || len(s.Fixtures) > 0
		if s.Maker != none {
			l.lotsOf[s.Maker] = append(l.lotsOf[s.Maker], i)
		}
	}
	begun := slices.DeleteFunc(model.Indices(len(p.Tasks)), func(t int) bool {
		return p.Tasks[t].Keep != model.Fixed || p.Tasks[t].Previous.Mode == none
	})
	slices.SortStableFunc(begun, func(a, b int) int { return p.Tasks[a].Previous.Start - p.Tasks[b].Previous.Start })
	for _, t := range begun {
		task := &p.Tasks[t]
		at, m := task.Previous, &l.modes[task.Step][task.Previous.Mode]
		sharesLoad := slices.ContainsFunc(l.begun[m.Machine], func(other int) bool {
			return m.machine.BatchSize > 0 && p.Tasks[other].Previous.Start == at.Start && p.Tasks[other].Previous.End == at.End
		})
		for _, machine := range m.line {
			l.begun[machine] = append(l.begun[machine], t)
		}
		if model.Ended(task) {
			continue
		}
		for _, tool := range m.mounts {
			l.mounts[tool] = mount{m.Machine, at.End}
		}
		if m.machine.Unlimited || sharesLoad {
			continue
		}
		l.families[m.Machine] = m.Family
		if model.Cleans(m.machine, m.Hours.Setup.Between(at.Begin, at.Start)) {
			l.wear[m.Machine] = model.Wear{}
		}
		l.wear[m.Machine] = l.wear[m.Machine].Plus(model.WearOfRun(at.Start, at.End, m.Run.Between(at.Start, at.End)))
	}
}
