package planner_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
)

// upset does to a plant one of the things that happen between two runs.
func upset(r *rand.Rand, w works, plan *planner.Plan, start time.Time) {
	if len(plan.Tasks) == 0 || len(w.Orders) == 0 {
		return
	}
	task, order := plan.Tasks[r.IntN(len(plan.Tasks))], &w.Orders[r.IntN(len(w.Orders))]
	part := float64(r.IntN(int(task.Quantity) + 2))
	switch r.IntN(12) {
	case 0:
		name := order.Name
		w.Orders = slices.DeleteFunc(w.Orders, func(o planner.Order) bool { return o.Name == name })
	case 1:
		order.Quantity = float64(1 + r.IntN(12))
	case 2:
		w.order(fmt.Sprint("N", r.IntN(1000)), order.Product, float64(1+r.IntN(12))).Due = start
	case 3:
		from := start.Add(time.Duration(r.IntN(60)-20) * time.Minute)
		machine := w.Machines[r.IntN(len(w.Machines))].Name
		w.Downtime = append(w.Downtime, planner.Downtime{Machines: []string{machine}, From: from, To: from.Add(2 * time.Hour), Pause: r.IntN(3) == 0})
	case 4:
		w.Progress = []planner.Progress{{Task: task.ID, Status: planner.ReportedNotStarted}}
	case 5:
		w.Progress = []planner.Progress{{Task: task.ID, Status: planner.ReportedDone}}
	case 6:
		w.Progress = []planner.Progress{{Task: task.ID, Made: &part}}
	case 7:
		w.Progress = []planner.Progress{{Task: task.ID, Status: planner.ReportedRunning, Made: &part}}
	case 8:
		w.Progress = []planner.Progress{{Order: order.Name, Product: order.Product, Made: new(float64(r.IntN(int(order.Quantity) + 1)))}}
	case 9:
		w.Products[r.IntN(len(w.Products))].Stock = new(float64(r.IntN(15)))
	case 10:
		order.Release = start.Add(time.Duration(r.IntN(200)) * time.Minute)
	case 11:
		w.Machines[r.IntN(len(w.Machines))].Speed = 0.5
	}
}

// rollAtRandom rolls a random plant four times. It returns the last plan, and the plant as it then was.
func rollAtRandom(t testing.TB, seed uint64) (previous *planner.Plan, w works, err error) {
	r := rand.New(rand.NewPCG(seed, 6))
	w = works{randomplant.New(r.IntN)}
	w.Settings.FrozenHours = new([]float64{0, 1, 3, 24}[r.IntN(4)])
	// Waste as large as a lot, and casts, make many orders impossible, which is slow to establish.
	for i := range w.Machines {
		w.Machines[i].SetupWaste = w.Machines[i].SetupWaste && r.IntN(3) == 0
	}
	for i := range w.Recipes {
		w.Recipes[i].BackToBack *= r.IntN(2)
	}
	o := planner.Options{Iterations: 10, Threads: 1}
	for range 5 {
		plan, err := planner.Make(t.Context(), w.Plant, o)
		if err != nil {
			return o.Previous, w, err
		}
		for _, c := range plan.Changes {
			if c.Before != nil && c.Before.Status == planner.Frozen && c.Cause == "It was moved to make the plan better, or to make room." {
				return o.Previous, w, fmt.Errorf("frozen task %s moved for no cause", c.Before.ID)
			}
		}
		w, o.Previous = w.tomorrow(), plan
		w.Progress, w.Settings.PlanStart = nil, plan.Plant.Settings.PlanStart.Add(time.Duration(r.IntN(90))*time.Minute)
		for range r.IntN(3) {
			upset(r, w, plan, w.Settings.PlanStart)
		}
	}
	return o.Previous, w, nil
}

func TestRandomPlantsRollThroughRandomUpsets(t *testing.T) {
	// These seeds draw mixes that are rare, and have gone wrong.
	seeds := []uint64{73, 3948, 4231, 4917, 5580, 6003, 8746}
	for seed := range uint64(40) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		_, _, err := rollAtRandom(t, seed)
		require.NoError(t, err, "seed %d", seed)
	}
}
