package gjs

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// layout is what all threads know of the shop beforehand.
type layout struct {
	shop *shop.Shop
	// classes group the operations that no rule tells apart but by arrival, such as one step of many
	// like lots. Only the first of a class to arrive is a candidate.
	classes []class
	classOf []int
	// longestSetup has an entry for each work centre.
	longestSetup []int
	// makespan says that it is the first objective.
	makespan bool
	// workloads has an entry for each work centre.
	workloads []workload
	work      []builder.Work
}

type class struct {
	centre, step int
	quantity     float64
	// remaining is the work from this operation on, and total that of its whole job.
	remaining, total, due int
	// alone keeps apart an operation that has a group or a cast.
	alone int
	// lot is a hash that the classes of like jobs share.
	lot uint64
}

func newLayout(s *shop.Shop) *layout {
	centres, centreOf := s.Centres()
	l := &layout{shop: s, classOf: make([]int, len(s.Ops)), longestSetup: make([]int, len(centres))}
	l.makespan = len(s.Problem.Objectives) > 0 && s.Objective() == model.Makespan
	work, total := builder.WorkOf(s), make([]int, len(s.Jobs))
	for i := range s.Ops {
		total[s.Ops[i].Job] += work[i].Minutes
	}
	l.work, l.workloads = work, workloads(s, work, centres)
	known := map[class]int{}
	for _, i := range byUrgency(work) {
		op := &s.Ops[i]
		task := &s.Problem.Tasks[op.Task]
		k := class{
			centre: centreOf[op.Choices[0].Machine], step: task.Step, quantity: task.Quantity,
			remaining: work[i].Minutes + work[i].Tail, total: total[op.Job], due: work[i].Due, alone: model.None,
		}
		k.lot = rand.NewPCG(uint64(k.total), uint64(op.Due)).Uint64()
		if op.Group > 0 || op.Cast > 0 {
			k.alone = i
		}
		if _, ok := known[k]; !ok {
			known[k], l.classes = len(l.classes), append(l.classes, k)
		}
		l.classOf[i] = known[k]
		for _, c := range op.Choices {
			l.longestSetup[k.centre] = max(l.longestSetup[k.centre], c.Mode.Setup)
		}
	}
	for m, centre := range centreOf {
		for _, minutes := range s.Problem.Machines[m].Changeovers {
			l.longestSetup[centre] = max(l.longestSetup[centre], minutes)
		}
	}
	return l
}

// byUrgency orders the operations so that the lower class, which wins a tie, is the more urgent.
func byUrgency(work []builder.Work) []int {
	order := model.Indices(len(work))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(work[a].Due-work[b].Due, work[b].Tail-work[a].Tail, a-b) })
	return order
}
