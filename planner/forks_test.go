package planner_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

func TestALotLeavesTheEndOfItsLineForEveryStepBesideTheNext(t *testing.T) {
	for name, restrict := range map[string]func(w works){
		"the head fills a bin":    func(w works) { w.bin("Chips", 100, "Saw", "Drill") },
		"the head feeds few":      func(w works) { w.Machines[0].Feeds = []string{"Bench"} },
		"the end of it feeds few": func(w works) { w.Machines[1].Feeds = []string{"Drill", "Bench"} },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorks("Saw", "Belt", "Drill", "Fast drill", "Bench")
			w.batch("Frame", 30, "Saw").InLine = []string{"Belt"}
			w.batch("Frame", 20, "Bench")
			w.batch("Frame", 60, "Fast drill", "Drill").After = []float64{1}
			w.batch("Frame", 10, "Bench").After = []float64{2, 3}
			w.Machines[3].Speed = 2
			restrict(w)
			w.order("A", "Frame", 10)
			first := w.soundly(t, nil, 0)
			assert.Empty(t, first.Unplanned)
			assert.Empty(t, w.soundly(t, first, 10).Unplanned)
		})
	}
}

func TestNoStepBesideAnotherCountsAsDoneWithoutTheStepBeforeIt(t *testing.T) {
	for _, forStock := range []bool{true, false} {
		for _, before := range []float64{1, 2} {
			for _, minute := range []int{25, 35, 45} {
				w := newWorks("Saw", "Drill", "Lathe", "Bench")
				w.Settings.FrozenHours = new(8.0)
				w.batch("Frame", 10, "Saw")
				w.batch("Frame", 10, "Drill")
				w.batch("Frame", 10, "Lathe").After = []float64{before}
				w.batch("Frame", 10, "Bench").After = []float64{2, 3}
				w.batch("Peg", 1, "Bench")
				w.order("A", "Peg", 1)
				if forStock {
					w.product(planner.Product{Name: "Frame", StockTarget: 1})
				} else {
					w.order("B", "Frame", 1)
				}
				first := w.soundly(t, nil, 0)
				w = w.tomorrow()
				w.stop("Saw", 0, 100)
				for _, task := range w.soundly(t, first, minute).Tasks {
					assert.True(t, task.Product == "Peg" || minuteOf(task.Start) >= 100, task.ID)
				}
			}
		}
	}
}

func TestASurplusOnOneSideOfAForkKeepsNoOrderFromBeingMade(t *testing.T) {
	for step := 1.0; step <= 3; step++ {
		w := newWorks("Saw", "Bench")
		w.batch("Frame", 10, "Saw")
		w.batch("Frame", 10, "Saw")
		w.batch("Frame", 10, "Saw").After = []float64{1}
		w.batch("Frame", 10, "Bench").After = []float64{2, 3}
		w.order("A", "Frame", 1)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Progress = []planner.Progress{{Order: "A", Step: &step, Made: new(2.0)}}
		second := w.soundly(t, first, 30)
		w = w.tomorrow()
		w.Orders[0].Quantity = 7
		assert.Empty(t, w.soundly(t, second, 100).Unplanned)
	}
}

func TestAForkedStepThatIsRunningAfterAllTakesBackOnlyItsOwnLot(t *testing.T) {
	for _, id := range []string{"A-A1", "A-A2", "A-A3"} {
		w := newWorks("Saw", "Drill", "Bench")
		w.product(planner.Product{Name: "Frame", Stock: new(0.0)})
		w.batch("Frame", 10, "Saw")
		w.batch("Frame", 10, "Saw")
		w.batch("Frame", 10, "Drill").After = []float64{1}
		w.batch("Frame", 10, "Bench").After = []float64{2, 3}
		w.order("A", "Frame", 4)
		w.batch("Peg", 1, "Drill")
		w.order("B", "Peg", 1).Release = testplan.At(60)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Progress = []planner.Progress{{Order: "A", Step: new(1.0), Made: new(5.0)}}
		w.Products[0].Stock = new(50.0)
		second := w.soundly(t, first, 100)
		w = w.tomorrow()
		w.Orders = w.Orders[1:]
		third := w.soundly(t, second, 110)
		w.Progress = []planner.Progress{{Task: id, Status: planner.ReportedRunning}}
		require.Equal(t, []planner.Stock{{Product: "Frame", Quantity: 46}}, third.Stock)
		assert.GreaterOrEqual(t, w.soundly(t, third, 120).Stock[0].Quantity, 42.0, id)
	}
}
