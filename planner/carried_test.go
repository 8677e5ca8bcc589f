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

func TestALaterReleaseHoldsAllLotsOfItsLine(t *testing.T) {
	for _, late := range []string{"A.2-A1", "A.2-A2"} {
		w := newWorks("Saw", "Plane", "Kiln")
		w.Settings.FrozenHours = new(8.0)
		w.step("Plank", 2, "Saw").MaxLot = 4
		w.step("Plank", 10, "Plane").MaxLot = 4
		w.batch("Plank", 40, "Kiln")
		w.order("A", "Plank", 2)
		w.order("A", "Plank", 8).Release = testplan.At(100)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Orders[1].Release = testplan.At(400)
		w.Progress = []planner.Progress{{Task: late, Status: planner.ReportedNotStarted}}
		for _, minute := range []int{90, 104, 117} {
			assert.GreaterOrEqual(t, minuteOf(taskOf(t, w.soundly(t, first, minute), "A.2-A4").Start), 400)
		}
	}
}

func TestWhatDoneWorkHasDrawnFromARunningTaskOutlastsABreakdown(t *testing.T) {
	for _, perUnit := range []*float64{nil, new(1.0)} {
		for _, down := range []int{190, 210, 230} {
			w := newWorks("Reactor", "Dryer")
			w.product(planner.Product{Name: "Crude", Stock: new(6.0)})
			w.component("Salt", "Crude", 1)
			w.batch("Salt", 10, "Reactor").PerUnit = perUnit
			w.step("Salt", 10, "Dryer").Transfer = planner.Continuous
			w.order("A", "Salt", 6)
			first := w.soundly(t, nil, 0)
			w = w.tomorrow()
			w.stop("Dryer", 35, 60)
			w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedRunning, End: testplan.At(260)}}
			second := w.soundly(t, first, 200)
			dried := *taskOf(t, second, "A-A2")
			require.Equal(t, planner.Done, dried.Status)
			w = w.tomorrow()
			w.stop("Reactor", down, 300)
			third := w.soundly(t, second, 220)
			assert.Equal(t, dried, *taskOf(t, third, "A-A2"))
			assert.Empty(t, third.Unplanned)
		}
	}
}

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

func TestAStoppedTaskDoesNotGoOnBehindItsDelayedSource(t *testing.T) {
	for name, delay := range map[string]func(w works){
		"paused": func(w works) {
			w.stop("Reactor", -10, 100)
			w.Downtime[len(w.Downtime)-1].Pause = true
		},
		"reported": func(w works) {
			w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedRunning, Made: new(1.0)}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorks("Reactor", "Dryer")
			w.step("Salt", 5, "Reactor")
			w.step("Salt", 10, "Dryer").Transfer = planner.Continuous
			w.order("A", "Salt", 6)
			second := w.soundly(t, w.soundly(t, nil, 0), 24)
			w = w.tomorrow()
			w.stop("Dryer", 5, 125)
			delay(w)
			third := w.soundly(t, second, 38)
			assert.Equal(t, planner.Done, taskOf(t, third, "A-A2").Status)
			assert.InDelta(t, 6, madeOf(third, "Salt", 2), 1e-6)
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
