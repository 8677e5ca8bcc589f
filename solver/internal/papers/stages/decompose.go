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
	// options has each operation's choices among the machines, and sets the processing sets.
	options [][]option
	sets    []processingSet
	// stage is its place in the flow; workload is the mean over its machines, and balanced the
	// load-balanced workload of the busiest.
	stage              int
	workload, balanced float64
	sequencing
}

// option is a choice of an operation. Its machine is an index into those of the part.
type option struct{ machine, choice int }

func newPart(s *shop.Shop, machines, ops []int) *part {
	p := &part{machines: machines, ops: ops, options: make([][]option, len(ops))}
	for j, op := range ops {
		for k, c := range s.Ops[op].Choices {
			if m, ok := slices.BinarySearch(machines, c.Machine); ok {
				p.options[j] = append(p.options[j], option{m, k})
			}
		}
		slices.SortStableFunc(p.options[j], func(a, b option) int { return a.machine - b.machine })
		p.options[j] = slices.CompactFunc(p.options[j], func(a, b option) bool { return a.machine == b.machine })
	}
	p.sets = processingSets(s, p)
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
		if stage.balanced = sets[0].workload; sc.Decomposition == ByStage {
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
func (sc *schedule) stagesInFlowOrder() []*part {
	s := sc.shop
	centreOf, centres := s.Centres()
	machines, ops, feeders := make([][]int, centres), make([][]int, centres), make([][]int, centres)
	heads := make([]float64, centres)
	for m, c := range centreOf {
		machines[c] = append(machines[c], m)
	}
	for i := range s.Ops {
		c := centreOf[s.Ops[i].Choices[0].Machine]
		ops[c] = append(ops[c], i)
		heads[c] += (float64(sc.graph.Head[i]) - heads[c]) / float64(len(ops[c]))
		for _, arc := range s.Ops[i].In {
			if from := centreOf[s.Ops[arc.From].Choices[0].Machine]; from != c {
				feeders[c] = append(feeders[c], from)
			}
		}
	}
	order := model.Indices(centres)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(heads[a], heads[b]) })
	if flow, ok := model.Sorted(feeders, order); ok {
		order = flow
	}
	var stages []*part
	for _, c := range order {
		if len(ops[c]) > 0 {
			stages = append(stages, newPart(s, machines[c], ops[c]))
		}
	}
	return stages
}

// split gives each operation to the least busy execution set that has one of its machines.
func (p *part) split(s *shop.Shop, sets []executionSet) []*part {
	setOf, ops := make([]int, len(p.machines)), make([][]int, len(sets))
	for i, set := range sets {
		for _, m := range set.machines {
			setOf[m] = i
		}
	}
	for j, options := range p.options {
		last := 0
		for _, o := range options {
			last = max(last, setOf[o.machine])
		}
		ops[last] = append(ops[last], p.ops[j])
	}
	var parts []*part
	for i, set := range sets {
		if len(ops[i]) == 0 {
			continue
		}
		var machines []int
		for _, m := range set.machines {
			machines = append(machines, p.machines[m])
		}
		piece := newPart(s, machines, ops[i])
		piece.stage, piece.balanced = p.stage, set.workload
		parts = append(parts, piece)
	}
	return parts
}
