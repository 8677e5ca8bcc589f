package stages

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/stages/maxflow"
	"github.com/rollplan/rollplan/solver/internal/papers/stages/unit"
)

// processingSet is the machines, in order, on which some of a part's operations may run.
type processingSet struct {
	machines []int
	// jobs index the part's operations, and work is the sum of their shortest runs.
	jobs []int
	work int64
}

// processingSets returns a part's sets, the smallest first.
func processingSets(p *part) (sets []processingSet) {
	known := map[string]int{}
	for j, choices := range p.choices {
		var machines []int
		var key []byte
		minutes := model.Forever
		for _, c := range choices {
			machines, key = append(machines, c.Machine), binary.AppendUvarint(key, uint64(c.Machine))
			minutes = min(minutes, c.Minutes)
		}
		i, ok := known[string(key)]
		if !ok {
			i, known[string(key)] = len(sets), len(sets)
			sets = append(sets, processingSet{machines: machines})
		}
		sets[i].jobs = append(sets[i].jobs, j)
		sets[i].work += int64(minutes)
	}
	slices.SortStableFunc(sets, func(a, b processingSet) int { return len(a.machines) - len(b.machines) })
	return sets
}

// has reports whether a machine is among sorted ones.
func has(machines []int, m int) bool {
	_, ok := slices.BinarySearch(machines, m)
	return ok
}

func without(machines, taken []int) []int {
	return slices.DeleteFunc(slices.Clone(machines), func(m int) bool { return has(taken, m) })
}

func (s *processingSet) within(machines []int) bool {
	return !slices.ContainsFunc(s.machines, func(m int) bool { return !has(machines, m) })
}

// meanWork is the work that only the machines can do, for each of them.
func meanWork(sets []processingSet, machines []int) (total int64, mean float64) {
	for i := range sets {
		if sets[i].within(machines) {
			total += sets[i].work
		}
	}
	return total, float64(total) / float64(len(machines))
}

// executionSet is machines that can share their work evenly, and that work for each.
type executionSet struct {
	machines []int
	workload float64
}

// executionSets divides the machines of a stage, the busiest first.
func executionSets(stage *part, b *budget.Budget) []executionSet {
	lists := make([][]int, len(stage.sets))
	for i := range lists {
		lists[i] = stage.sets[i].machines
	}
	if unit.Nested(lists, slices.Max(stage.machines)+1) {
		return nestedExecutionSets(stage)
	}
	var found []executionSet
	sets, machines := slices.Clone(stage.sets), stage.machines
	for len(machines) > 0 {
		busiest := busiestMachines(sets, machines, b)
		_, workload := meanWork(sets, busiest)
		found = append(found, executionSet{busiest, workload})
		machines = without(machines, busiest)
		for i := range sets {
			sets[i].machines = without(sets[i].machines, busiest)
		}
		sets = slices.DeleteFunc(sets, func(s processingSet) bool { return len(s.machines) == 0 })
	}
	return found
}

// nestedExecutionSets ranks the processing sets by their nested load-balanced workload. Each keeps
// the machines that no busier one has (section 7.5.3).
func nestedExecutionSets(stage *part) []executionSet {
	var ranked, found []executionSet
	for _, set := range slices.Backward(stage.sets) {
		_, workload := meanWork(stage.sets, set.machines)
		ranked = append(ranked, executionSet{set.machines, workload})
	}
	slices.SortStableFunc(ranked, func(a, b executionSet) int { return cmp.Compare(b.workload, a.workload) })
	var taken []int
	for _, set := range ranked {
		set.machines = without(set.machines, taken)
		if len(set.machines) > 0 {
			found, taken = append(found, set), append(taken, set.machines...)
			slices.Sort(taken)
		}
	}
	return found
}

// busiestMachines finds the bottleneck of section 7.5.2. In place of bisecting on the machines'
// capacity, it sets that to the mean work of its last find: if not all work can flow, the
// minimum cut holds machines that are busier still. Short of time, it returns its last find.
func busiestMachines(sets []processingSet, machines []int, b *budget.Budget) []int {
	const share = 0.2
	busiest := machines
	for b.Spent(0) < share {
		capacity, _ := meanWork(sets, busiest)
		net := maxflow.New()
		firstSet, firstMachine := net.Nodes(len(sets)), net.Nodes(machines[len(machines)-1]+1)
		for i, set := range sets {
			net.Arc(maxflow.Source, firstSet+i, set.work*int64(len(busiest)))
			for _, m := range set.machines {
				net.Arc(firstSet+i, firstMachine+m, maxflow.Unlimited)
			}
		}
		for _, m := range machines {
			net.Arc(firstMachine+m, maxflow.Sink, capacity)
		}
		net.Maximise()
		busier := slices.DeleteFunc(slices.Clone(machines), func(m int) bool { return !net.Reached(firstMachine + m) })
		if len(busier) == 0 {
			break
		}
		busiest = busier
	}
	return busiest
}
