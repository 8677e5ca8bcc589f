package resequence

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/schedule"
)

// index is what the walkers look up about a shop. They share it.
type index struct {
	scorer *Scorer
	// scale is the minutes of a typical operation, with its setup.
	scale float64
	// workload is the mean work of a machine that has any.
	workload float64
	// deliveries lists those of each order, line by line.
	deliveries [][]delivery
	// relatives lists the operations that can run in each family of each machine.
	relatives [][][]int32
	// quickest has each operation's choices, the shortest first.
	quickest [][]int32
	// lots lists the operations of each lot in order, and lotOf has each operation's lot.
	lots  [][]int32
	lotOf []int32
	// flexible reports that some operation has a choice, and setups that some change of family takes time.
	flexible, setups bool
}

type delivery struct {
	op   int32
	line int
}

func newIndex(scorer *Scorer, start schedule.Plan) *index {
	s := scorer.Shop
	x := &index{
		scorer: scorer, deliveries: make([][]delivery, len(s.Source.Orders)), relatives: make([][][]int32, len(s.Source.Problem.Machines)),
		quickest: make([][]int32, s.Movable), lots: make([][]int32, len(s.Source.Jobs)), lotOf: make([]int32, s.Movable),
	}
	x.scale = s.MeanMinutes
	used := map[int32]bool{}
	for v, at := range start.Ops {
		x.scale += float64(at.Setup) / float64(s.Movable)
		used[s.Ops[v].Choices[at.Choice].Machine] = true
	}
	x.workload = x.scale * float64(s.Movable) / float64(len(used))
	byStep := map[int][]int32{}
	for v := range int32(s.Movable) {
		source, choices := &s.Source.Ops[v], s.Ops[v].Choices
		for _, d := range source.Deliveries {
			x.deliveries[d.Order] = append(x.deliveries[d.Order], delivery{v, d.Line})
		}
		x.lotOf[v], x.lots[source.Job] = int32(source.Job), append(x.lots[source.Job], v)
		x.flexible = x.flexible || len(choices) > 1
		step := s.Source.Problem.Tasks[source.Task].Step
		if byStep[step] == nil {
			byStep[step] = byMinutes(choices)
		}
		x.quickest[v] = byStep[step]
		for _, c := range choices {
			x.addRelative(v, c)
		}
	}
	for _, list := range x.deliveries {
		slices.SortStableFunc(list, func(a, b delivery) int { return cmp.Compare(a.line, b.line) })
	}
	return x
}

func byMinutes(choices []schedule.Choice) []int32 {
	sorted := make([]int32, len(choices))
	for k := range sorted {
		sorted[k] = int32(k)
	}
	slices.SortStableFunc(sorted, func(a, b int32) int { return cmp.Compare(choices[a].Minutes, choices[b].Minutes) })
	return sorted
}

func (x *index) addRelative(v int32, c schedule.Choice) {
	if !c.Mode.HasSetups && !c.Mode.Oven {
		return
	}
	x.setups = x.setups || c.Mode.HasSetups
	for len(x.relatives[c.Machine]) <= int(c.Mode.Family) {
		x.relatives[c.Machine] = append(x.relatives[c.Machine], nil)
	}
	list := &x.relatives[c.Machine][c.Mode.Family]
	if len(*list) == 0 || (*list)[len(*list)-1] != v {
		*list = append(*list, v)
	}
}
