package gjs

import (
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// workload is the paper's bound LB1 for one work centre, kept up to date while a schedule is
// built: idle time and setups add to its minutes. With no machines it bounds nothing.
type workload struct {
	minutes, machines, tail int
}

func (w workload) finish() int {
	if w.machines == 0 {
		return 0
	}
	return w.minutes/w.machines + w.tail
}

func workloads(s *shop.Shop, work []builder.Work, centreOf []int, centres int) []workload {
	loads := make([]workload, centres)
	// The makespan is that of the deliveries, which overlapping work may outlast.
	if s.Features&(shop.Batches|shop.Overlap) != 0 {
		return loads
	}
	for _, c := range centreOf {
		loads[c].machines++
		loads[c].tail = model.Forever
	}
	for i := range s.Ops {
		load := &loads[centreOf[s.Ops[i].Choices[0].Machine]]
		load.minutes += work[i].Minutes
		load.tail = min(load.tail, work[i].Tail)
	}
	return loads
}
