package amcc

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// conflictSet is operations that run one at a time: on a machine, with one tool, or on one lot
// of an open shop.
type conflictSet struct {
	ops []int
	// machine is model.None for the others.
	machine int
	group   bool
}

// assign takes the machines from the draft, since the paper sequences and does not assign.
// The draft does not know that lots wait on machines, so where they do, like machines take turns.
func assign(s *shop.Shop, draft *builder.Builder) []int {
	choice := slices.Clone(draft.Choice)
	turns := make([]int, len(s.Problem.Machines))
	for i := range s.Ops {
		op := &s.Ops[i]
		if op.Cast > 0 || !slices.ContainsFunc(op.Out, func(a shop.Arc) bool { return a.Blocking }) {
			continue
		}
		drafted := op.Choices[choice[i]]
		for k, c := range op.Choices {
			like := c.Minutes == drafted.Minutes && !draft.IsOven(c.Machine) && !draft.IsOven(drafted.Machine)
			if like && turns[c.Machine] < turns[op.Choices[choice[i]].Machine] {
				choice[i] = k
			}
		}
		turns[op.Choices[choice[i]].Machine] = i + 1
	}
	return choice
}

// loadsOf returns the draft's oven loads.
func loadsOf(s *shop.Shop, draft *builder.Builder) (loads [][]graph.Run) {
	index := map[[3]int]int{}
	for op, k := range draft.Choice {
		machine := s.Ops[op].Choices[k].Machine
		if !draft.IsOven(machine) || draft.Start[op] == draft.End[op] {
			continue
		}
		key := [3]int{machine, draft.Start[op], draft.End[op]}
		if _, ok := index[key]; !ok {
			index[key], loads = len(loads), append(loads, nil)
		}
		loads[index[key]] = append(loads[index[key]], graph.Run{Op: op, Choice: k})
	}
	return loads
}

// conflictSets lists the sets, with only the first operation of each load. Like tools take turns.
func conflictSets(s *shop.Shop, choice []int, loads [][]graph.Run) []conflictSet {
	follows := make([]bool, len(s.Ops))
	for _, load := range loads {
		for _, r := range load[1:] {
			follows[r.Op] = true
		}
	}
	sets := make([]conflictSet, len(s.Problem.Machines))
	for m := range sets {
		sets[m].machine = m
	}
	// A key is a resource and its unit, or model.None and a group.
	index, used := map[[2]int]int{}, make([]int, len(s.Problem.Resources))
	join := func(op int, key [2]int) {
		if _, ok := index[key]; !ok {
			index[key], sets = len(sets), append(sets, conflictSet{machine: model.None, group: key[0] == model.None})
		}
		sets[index[key]].ops = append(sets[index[key]].ops, op)
	}
	for op := range s.Ops {
		if follows[op] {
			continue
		}
		mode := s.Ops[op].Choices[choice[op]].Mode
		for _, m := range append([]int{mode.Machine}, mode.InLine...) {
			sets[m].ops = append(sets[m].ops, op)
		}
		for _, r := range mode.Needs {
			join(op, [2]int{r, used[r] % max(1, s.Problem.Resources[r].Count)})
			used[r]++
		}
		if group := s.Ops[op].Group; group > 0 {
			join(op, [2]int{model.None, group})
		}
	}
	return sets
}

// before is the arc that puts one of the set's operations before another.
func (set *conflictSet) before(g *graph.Graph, first, second int) graph.Arc {
	machineOf := func(op int) int { return g.Shop.Ops[op].Choices[g.Choice[op]].Machine }
	arc := graph.Arc{From: first, To: second}
	switch {
	case set.group:
		arc.Lag = g.Shop.Ops[second].Choices[g.Choice[second]].Mode.MinWait
	case set.machine == model.None:
	case machineOf(first) == set.machine && machineOf(second) == set.machine:
		return g.Before(first, second, 0)
	default:
		arc.Lag = g.Shop.Problem.Machines[set.machine].Clearance
	}
	return arc
}
