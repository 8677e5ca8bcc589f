package planner_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/solver"
)

func TestLotsStayWhereSeveralCoverTheWasteOfOneSetupAndSomeAreFrozen(t *testing.T) {
	for _, setup := range []int{20, 30} {
		for _, frozen := range []float64{0.1, 0.25} {
			w := newWorks("Extruder", "Mixer")
			w.Settings.FrozenHours = &frozen
			w.Machines[0].SetupWaste, w.Machines[0].Speed = true, 2
			w.Changeovers = []planner.Changeover{{Machines: []string{"Extruder"}, From: "Pipe", To: "Sheet", Minutes: setup}}
			w.product(planner.Product{Name: "Sheet", MaxLot: 6})
			w.step("Sheet", 6, "Extruder", "Mixer")
			last := w.step("Sheet", 6, "Extruder", "Mixer")
			last.Yield, last.MaxWait, last.Transfer = 0.5, new(10), planner.Continuous
			w.order("A", "Sheet", 6)
			first := w.soundly(t, nil, 0)
			require.Empty(t, first.Unplanned)
			for _, minute := range []int{0, 5, 20} {
				for _, c := range w.soundly(t, first, minute).Changes {
					assert.NotContains(t, c.Cause, "cannot go on as planned")
				}
			}
		}
	}
}

func TestFrozenWorkHoldsTheWorkBeforeItOnItsMountedTool(t *testing.T) {
	for _, due := range []int{100, 400} {
		w := newWorks("Mixer", "Press", "Old press")
		w.Settings.FrozenHours = new(1.0)
		w.Machines[1].SetupWaste, w.Machines[1].SetUpFor = true, "Cup"
		w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
		w.product(planner.Product{Name: "Cup", StockTarget: 5})
		w.step("Cup", 1, "Mixer")
		cups := w.step("Cup", 5, "Press")
		cups.Setup, cups.Needs = new(15), []string{"Mould"}
		w.batch("Lid", 100, "Old press").Needs = []string{"Mould"}
		w.batch("Jar", 100, "Old press")
		w.order("A", "Jar", 1).Due = testplan.At(100)
		w.order("B", "Lid", 1)
		w.stop("Press", 0, 200)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.order("Rush", "Jar", 1).Due = testplan.At(200 + due)
		w.Settings.Objectives = nil
		assert.Empty(t, w.soundly(t, first, 10).Unplanned)
	}
}

func TestKeptWorkDoesNotCountOnTheSetupOfALotThatIsGroupedAnew(t *testing.T) {
	for _, mounted := range []bool{true, false} {
		w := newWorks("Mill", "Mixer", "Press")
		w.Settings.FrozenHours = new(0.0)
		w.product(planner.Product{Name: "Flour", Stock: new(4.0), CombineOrders: new(true)})
		w.component("Cake", "Flour", 1)
		w.batch("Flour", 10, "Mill")
		press := w.step("Cake", 4, "Press")
		press.Setup = new(15)
		if mounted {
			press.Needs, w.Resources = []string{"Mould"}, []planner.Resource{{Name: "Mould", Mounted: true}}
			w.batch("Bun", 5, "Mixer").Needs = press.Needs
			w.order("C", "Bun", 1)
			w.pin("C-A1", "", 5)
		} else {
			w.Machines[2].SetUpFor = "Bread"
		}
		// The stock goes to the urgent order, which may start only after the other.
		urgent := w.order("A", "Cake", 4)
		urgent.Release, urgent.Due = testplan.At(100), testplan.At(120)
		w.order("B", "Cake", 4).Due = testplan.At(130)
		w.stop("Mill", 0, 20)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Settings.Objectives = []planner.Objective{solver.SetupTime}
		w.order("D", "Flour", 4).Release = testplan.At(200)
		assert.Empty(t, w.soundly(t, first, 1).Unplanned)
	}
}

func TestAMouldIsWhereTheTaskThatIsReportedRunningHasIt(t *testing.T) {
	t.Run("behind a task that takes no time", func(t *testing.T) {
		w := newWorks("Press", "Trimmer")
		w.Settings.FrozenHours = new(0.0)
		w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
		press := w.batch("Cup", 0, "Press")
		press.Setup, press.Needs = new(15), []string{"Mould"}
		w.batch("Cup", 45, "Trimmer")
		w.batch("Cup", 10, "Trimmer").Needs = []string{"Mould"}
		w.orders("Cup", 2)
		first := w.soundly(t, nil, 0)
		for _, id := range []string{"O1-A3", "O2-A3"} {
			w = w.tomorrow()
			w.Progress = []planner.Progress{{Task: id, Status: planner.ReportedRunning}}
			assert.Empty(t, w.soundly(t, first, 5).Unplanned)
		}
	})
	t.Run("where another row needs none", func(t *testing.T) {
		w := newWorks("Press", "Old press")
		w.Settings.FrozenHours = new(0.0)
		w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
		w.batch("Lid", 10, "Old press").Needs = []string{"Mould"}
		w.step("Cup", 10, "Press").Setup = new(15)
		fast := w.step("Cup", 2, "Press")
		fast.Step, fast.Setup, fast.Needs = 1, new(15), []string{"Mould"}
		w.order("A", "Lid", 1)
		w.order("B", "Cup", 5).Release = testplan.At(200)
		w.order("C", "Cup", 7).Release = testplan.At(210)
		first := w.soundly(t, nil, 0)
		for _, end := range []int{104, 150} {
			w = w.tomorrow()
			w.Progress = []planner.Progress{{Task: "B-A1", Status: planner.ReportedRunning, End: testplan.At(end)}}
			assert.Empty(t, w.soundly(t, first, 100).Unplanned)
		}
	})
}

func TestAClearanceCountsFromWhenABlockedLotLeftThoughItsNextStepIsDone(t *testing.T) {
	for _, minute := range []int{102, 105, 115} {
		w := newWorks("Oven", "Press")
		w.Machines[0].Clearance = 20
		w.batch("Tile", 10, "Oven")
		w.batch("Tile", 2, "Press").Transfer = planner.Blocking
		w.batch("Brick", 10, "Oven")
		w.order("A", "Tile", 1)
		w.pin("A-A1", "", 0)
		w.stop("Press", 0, 100)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Pins = nil
		w.order("B", "Brick", 1)
		assert.Equal(t, 120, minuteOf(taskOf(t, w.soundly(t, first, minute), "B-A1").Start))
	}
}
