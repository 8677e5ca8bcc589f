package bound

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// machineSet is a sorted set of machines, with the steps that must have one of them.
type machineSet struct {
	machines []int
	// steps run on it, and inLine have it in line with the machine that they run on.
	steps, inLine []int
}

// processingSets returns the distinct sets of machines from which the open steps choose.
func (r *relaxation) processingSets() (sets []*machineSet) {
	known := map[string]*machineSet{}
	setOf := func(modes []model.Mode, machineOf func(*model.Mode) int) *machineSet {
		var machines []int
		for k := range modes {
			machines = append(machines, machineOf(&modes[k]))
		}
		slices.Sort(machines)
		machines = slices.Compact(machines)
		key := fmt.Sprint(machines)
		if known[key] == nil {
			known[key] = &machineSet{machines: machines}
			sets = append(sets, known[key])
		}
		return known[key]
	}
	for s, step := range r.Steps {
		if len(r.ofStep[s]) == 0 {
			continue
		}
		set := setOf(step.Modes, func(m *model.Mode) int { return m.Machine })
		set.steps = append(set.steps, s)
		shortest := slices.MinFunc(step.Modes, func(a, b model.Mode) int { return len(a.InLine) - len(b.InLine) })
		for place := 0; place < len(shortest.InLine) && !r.usesOven(s); place++ {
			set = setOf(step.Modes, func(m *model.Mode) int { return m.InLine[place] })
			set.inLine = append(set.inLine, s)
		}
	}
	return sets
}

// components joins the processing sets that share a machine.
func (r *relaxation) components(sets []*machineSet) []*machineSet {
	parts := model.NewPartition(len(r.Machines))
	for _, set := range sets {
		for _, m := range set.machines {
			parts.Join(m, set.machines[0])
		}
	}
	var components []*machineSet
	ofRoot := make([]*machineSet, len(r.Machines))
	for _, set := range sets {
		root := parts.Root(set.machines[0])
		if ofRoot[root] == nil {
			ofRoot[root] = &machineSet{}
			components = append(components, ofRoot[root])
		}
		ofRoot[root].include(set)
	}
	for m := range r.Machines {
		if c := ofRoot[parts.Root(m)]; c != nil {
			c.machines = append(c.machines, m)
		}
	}
	return components
}

func (s *machineSet) include(other *machineSet) {
	s.steps, s.inLine = append(s.steps, other.steps...), append(s.inLine, other.inLine...)
}

// machineSets returns the work centres, and then the processing sets as far as effort allows,
// each with all the steps that are confined to it.
func (r *relaxation) machineSets() []*machineSet {
	const maxEffort = 300_000
	result, effort := slices.Clone(r.centres), 0
	for _, outer := range r.sets {
		if slices.ContainsFunc(r.centres, func(c *machineSet) bool { return slices.Equal(c.machines, outer.machines) }) {
			continue
		}
		effort += len(r.sets) / 8
		if effort > maxEffort {
			break
		}
		wide := &machineSet{machines: outer.machines}
		for _, set := range r.sets {
			if !slices.ContainsFunc(set.machines, func(m int) bool { return !slices.Contains(wide.machines, m) }) {
				wide.include(set)
			}
		}
		for _, s := range wide.steps {
			effort += len(r.ofStep[s])
		}
		result = append(result, wide)
	}
	return result
}
