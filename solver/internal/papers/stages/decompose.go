package stages

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// part is a sub-problem: some machines, and the operations that are to run on them, both in order.
type part struct {
	machines, ops []int
	// choices has each operation's among the machines, one for each, and sets the processing sets.
	choices [][]shop.Choice
	sets    []processingSet
	// stage is its place in the flow; workload is the mean over its machines, and balanced the
	// load-balanced workload of the busiest.
	stage              int
	workload, balanced float64
}

func newPart(s *shop.Shop, machines, ops []int) *part {
	p := &part{machines: machines, ops: ops, choices: make([][]shop.Choice, len(ops))}
	for j, op := range ops {
		choices := slices.DeleteFunc(slices.Clone(s.Ops[op].Choices), func(c shop.Choice) bool { return !has(machines, c.Machine) })
		slices.SortStableFunc(choices, func(a, b shop.Choice) int { return a.Machine - b.Machine })
		p.choices[j] = slices.CompactFunc(choices, func(a, b shop.Choice) bool { return a.Machine == b.Machine })
	}
	p.sets = processingSets(p)
	for _, set := range p.sets {
		p.workload += float64(set.work) / float64(len(machines))
	}
	return p
}

func merge(s *shop.Shop, parts []*part) *part {
	var machines, ops []int
	for _, p := range parts {
		machines, ops = append(machines, p.machines...), append(ops, p.ops...)
	}
	slices.Sort(machines)
	slices.Sort(ops)
	return newPart(s, machines, ops)
}

// decompose returns the sub-problems in the order in which they are to be solved.
func (sc *schedule) decompose() []*part {
	var parts []*part
	for i, stage := range sc.stagesInFlowOrder() {
		stage.stage = i
		if sc.Decomposition == ByStage && sc.Order != BalancedWorkloadOrder {
			parts = append(parts, stage)
			continue
		}
		sets := executionSets(stage, sc.budget)
		stage.balanced = sets[0].workload
		if sc.Decomposition == ByStage {
			parts = append(parts, stage)
		} else {
			parts = append(parts, stage.split(sc.shop, sets)...)
		}
	}
	switch sc.Order {
	case ReverseOrder:
		slices.SortStableFunc(parts, func(a, b *part) int { return b.stage - a.stage })
	case WorkloadOrder:
		slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(b.workload, a.workload) })
	case BalancedWorkloadOrder:
		slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(b.balanced, a.balanced) })
	case RandomOrder:
		sc.budget.Rand(0).Shuffle(len(parts), func(a, b int) { parts[a], parts[b] = parts[b], parts[a] })
	}
	return parts
}

// stagesInFlowOrder takes the work centres for stages. Where routes cross, as in a job shop, it
// orders them by how soon their operations can start on average.
func (sc *schedule) stagesInFlowOrder() (stages []*part) {
	s := sc.shop
	centres, centreOf := s.Centres()
	feeders, heads := make([][]int, len(centres)), make([]float64, len(centres))
	for c, centre := range centres {
		for i, op := range centre.Ops {
			heads[c] += (float64(sc.graph.Head[op]) - heads[c]) / float64(i+1)
			for _, arc := range s.Ops[op].In {
				if from := centreOf[s.Ops[arc.From].Choices[0].Machine]; from != c {
					feeders[c] = append(feeders[c], from)
				}
			}
		}
	}
	order := model.Indices(len(centres))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(heads[a], heads[b]) })
	if flow, ok := model.Sorted(feeders, order); ok {
		order = flow
	}
	for _, c := range order {
		if len(centres[c].Ops) > 0 {
			stages = append(stages, newPart(s, centres[c].Machines, centres[c].Ops))
		}
	}
	return stages
}

// split gives each operation to the least busy execution set that has one of its machines.
func (p *part) split(s *shop.Shop, sets []executionSet) (parts []*part) {
	ops := make([][]int, len(sets))
	for j, choices := range p.choices {
		last := len(sets) - 1
		for !slices.ContainsFunc(choices, func(c shop.Choice) bool { return has(sets[last].machines, c.Machine) }) {
			last--
		}
		ops[last] = append(ops[last], p.ops[j])
	}
	for i, set := range sets {
		if len(ops[i]) > 0 {
			piece := newPart(s, set.machines, ops[i])
			piece.stage, piece.balanced = p.stage, set.workload
			parts = append(parts, piece)
		}
	}
	return parts
}
