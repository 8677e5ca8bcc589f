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

// setList gathers distinct machine sets in the order in which they turn up.
type setList struct {
	sets  []*machineSet
	known map[string]*machineSet
}

func (l *setList) add(machines []int) *machineSet {
	slices.Sort(machines)
	machines = slices.Compact(machines)
	key := fmt.Sprint(machines)
	if l.known[key] == nil {
		if l.known == nil {
			l.known = map[string]*machineSet{}
		}
		l.known[key] = &machineSet{machines: machines}
		l.sets = append(l.sets, l.known[key])
	}
	return l.known[key]
}

// processingSets returns the distinct sets of machines from which the open steps choose.
func (r *relaxation) processingSets() []*machineSet {
	var list setList
	for s, step := range r.Steps {
		if len(r.ofStep[s]) == 0 {
			continue
		}
		var machines []int
		depth := len(step.Modes[0].InLine)
		for _, m := range step.Modes {
			machines, depth = append(machines, m.Machine), min(depth, len(m.InLine))
		}
		set := list.add(machines)
		set.steps = append(set.steps, s)
		for place := 0; place < depth && !r.usesOven(s); place++ {
			machines = nil
			for _, m := range step.Modes {
				machines = append(machines, m.InLine[place])
			}
			set = list.add(machines)
			set.inLine = append(set.inLine, s)
		}
	}
	return list.sets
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

// machineSets returns the components, then the stages and the processing sets as far as effort
// allows, each with all the steps that are confined to it.
func (r *relaxation) machineSets() []*machineSet {
	const maxEffort = 300_000
	sets := r.processingSets()
	result := r.components(sets)
	var list setList
	for _, c := range result {
		list.add(c.machines)
	}
	for _, machines := range r.stages() {
		list.add(machines)
	}
	for _, set := range sets {
		list.add(set.machines)
	}
	effort := 0
	for _, wide := range list.sets[len(result):] {
		if effort += len(sets) / 8; effort > maxEffort {
			break
		}
		for _, set := range sets {
			if isSubset(set.machines, wide.machines) {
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

func (r *relaxation) stages() [][]int {
	var stages [][]int
	index := map[int]int{}
	for m, spec := range r.Machines {
		if _, ok := index[spec.Stage]; !ok {
			index[spec.Stage], stages = len(stages), append(stages, nil)
		}
		stages[index[spec.Stage]] = append(stages[index[spec.Stage]], m)
	}
	return stages
}

func isSubset(part, whole []int) bool {
	for _, m := range part {
		if _, ok := slices.BinarySearch(whole, m); !ok {
			return false
		}
	}
	return true
}
