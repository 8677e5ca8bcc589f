package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// room is the capacity of the largest bin for a product that one machine fills and, unless it is
// none, another draws from. It is 0 if there is no such bin.
func (w *Work) room(from, to, product int) float64 {
	room := 0.0
	for _, bin := range w.Plant.Fills[from] {
		if w.Plant.Takes(bin, product) && (to == none || slices.Contains(w.Plant.Bins[bin].Feeds, to)) {
			room = max(room, w.Plant.Capacity(bin))
		}
	}
	return room
}

// throughBins returns the largest lot that can pass along a feed on the best pair of machines, and
// the largest bin on the way. Where no bin connects them, the solver is left to say so.
func (c *cutter) throughBins(s *stage, f *feed) (passes, room float64) {
	unlimited := math.Inf(1)
	for from := range c.modes(f.from) {
		for to := range c.modes(s) {
			if len(c.Plant.Fills[from.Outlet()]) == 0 || to.Transfer == solver.Blocking {
				return unlimited, unlimited
			}
			capacity := c.room(from.Outlet(), to.Machine, f.from.product)
			passes, room = max(passes, largestThrough(capacity, from, to, f.each)), max(room, capacity)
		}
	}
	if room == 0 {
		return unlimited, unlimited
	}
	return passes, room
}

// largestThrough finds by bisection the largest lot whose peak fits in a bin.
func largestThrough(capacity float64, from, to *index.Mode, each float64) float64 {
	if capacity == 0 || math.IsInf(capacity, 1) || to.Transfer != solver.Continuous && to.TransferBatch == 0 {
		return capacity
	}
	fits, fails := capacity, capacity*1e9
	for range 40 {
		if lot := math.Sqrt(fits * fails); peak(lot, from, to, each) <= capacity {
			fits = lot
		} else {
			fails = lot
		}
	}
	return fits
}

// peak is the most of a lot that lies between two machines if the second starts as early as it
// can: the difference of their rates over the shorter run (Mills, chapter 4).
func peak(lot float64, from, to *index.Mode, each float64) float64 {
	filling, drawing := from.Minutes(lot), to.Fixed+to.PerUnit*lot/each
	if filling == 0 || drawing == 0 {
		return lot
	}
	shorter := min(filling, drawing)
	apart := math.Abs(filling-drawing) + float64(to.MinWait) + shorter*min(1, to.TransferBatch/lot)
	return lot * min(1, apart/max(filling, drawing))
}
