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

func workloads(s *shop.Shop, work []builder.Work, centres []shop.Centre) []workload {
	loads := make([]workload, len(centres))
	// The makespan is that of the deliveries, which overlapping work may outlast.
	if s.Features&(shop.Batches|shop.Overlap) != 0 {
		return loads
	}
	for c, centre := range centres {
		loads[c] = workload{machines: len(centre.Machines), tail: model.Forever}
		for _, op := range centre.Ops {
			loads[c].minutes += work[op].Minutes
			loads[c].tail = min(loads[c].tail, work[op].Tail)
		}
	}
	return loads
}
