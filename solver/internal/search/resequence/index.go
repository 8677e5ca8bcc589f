package resequence

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/schedule"
)

// index is what the walkers look up about a shop. They share it.
type index struct {
	scorer *Scorer
	// scale is the minutes of a typical operation, with its setup.
	scale float64
	// workload is the mean work of a machine that has any.
	workload float64
	machines int
	// stretch is the minutes on the wall clock for each one that a machine works.
	stretch float64
	// together grows with the number of operations that a move takes along in a load.
	together float64
	// allOvens reports that every operation goes into an oven.
	allOvens bool
	// deliveries lists those of each order, line by line.
	deliveries [][]delivery
	// relatives lists the operations that can run in each family of each machine.
	relatives [][][]int32
	// options has each operation's choices by machine. The quickest machine comes first, and so does its quickest choice.
	options [][]option
	// lots lists the operations of each lot in order, and lotOf has each operation's lot.
	lots  [][]int32
	lotOf []int32
	// setups reports that some change of family takes time.
	setups bool
	// staffed reports that some operation has several choices on one machine.
	staffed bool
}

type delivery struct {
	op   int32
	line int
}

func newIndex(scorer *Scorer, start *schedule.Schedule) *index {
	s := scorer.Shop
	x := &index{
		scorer: scorer, deliveries: make([][]delivery, len(s.Source.Orders)), relatives: make([][][]int32, len(s.Source.Problem.Machines)),
		options: make([][]option, s.Movable), lots: make([][]int32, len(s.Source.Jobs)), lotOf: make([]int32, s.Movable),
	}
	x.measure(start)
	byStep := map[int][]option{}
	for v := range int32(s.Movable) {
		source, choices := &s.Source.Ops[v], s.Ops[v].Choices
		for _, d := range source.Deliveries {
			x.deliveries[d.Order] = append(x.deliveries[d.Order], delivery{v, d.Line})
		}
		x.lotOf[v], x.lots[source.Job] = int32(source.Job), append(x.lots[source.Job], v)
		step := s.Source.Problem.Tasks[source.Task].Step
		if byStep[step] == nil {
			byStep[step] = optionsOf(choices)
		}
		x.options[v] = byStep[step]
		x.staffed = x.staffed || len(x.options[v]) < len(choices)
		for _, c := range choices {
			x.addRelative(v, c)
		}
	}
	for _, list := range x.deliveries {
		slices.SortStableFunc(list, func(a, b delivery) int { return cmp.Compare(a.line, b.line) })
	}
	return x
}

// option is the choices that an operation has on one machine. They differ in their people or tools.
type option struct {
	machine int32
	choices []int32
}

func optionsOf(choices []schedule.Choice) []option {
	sorted := model.Indices(len(choices))
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(choices[a].Minutes, choices[b].Minutes) })
	var options []option
	for _, k := range sorted {
		i := slices.IndexFunc(options, func(o option) bool { return o.machine == choices[k].Machine })
		if i < 0 {
			i, options = len(options), append(options, option{machine: choices[k].Machine})
		}
		options[i].choices = append(options[i].choices, int32(k))
	}
	return options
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

// measure finds the sizes that temperatures and weights go by.
func (x *index) measure(start *schedule.Schedule) {
	s := start.Shop
	x.scale = s.MeanMinutes
	used, busy, loads := map[int32]bool{}, 0.0, map[int32]bool{}
	x.allOvens = true
	for v := range s.Movable {
		at := start.At(int32(v))
		x.scale += float64(at.Setup) / float64(s.Movable)
		loads[at.Load], x.allOvens = true, x.allOvens && start.Mode(int32(v)).Oven
		busy += float64(start.Busy(int32(v)))
		used[s.Ops[v].Choices[at.Choice].Machine] = true
	}
	end, worked := int(start.At(start.Order[len(start.Order)-1]).End)+1, 0
	for machine := range used {
		worked += max(1, s.Sequences[machine].Calendar.Between(0, end))
	}
	x.stretch = float64(end*len(used)) / float64(worked)
	x.machines, x.together = len(used), math.Sqrt(float64(s.Movable)/float64(len(loads)))
	x.workload = max(x.scale, busy/float64(len(used)))
}
