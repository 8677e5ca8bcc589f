package planner_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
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

func TestRowsWithDifferentLimitsFormCastsOfTheirOwn(t *testing.T) {
	for _, limit := range []int{2, 3} {
		for _, quantity := range []float64{8, 11, 14} {
			w := newWorks("Furnace", "Old caster", "Caster")
			w.Settings.Objectives, w.Resources = nil, []planner.Resource{{Name: "Mould"}}
			melt := w.step("Slab", 10, "Furnace")
			melt.BackToBack, melt.MaxLot = model.AnyNumber, 5
			w.Recipes = append(w.Recipes,
				planner.Recipe{
					Product: "Slab", Step: 2, Machines: []string{"Caster"}, Fixed: new(10.0), Yield: 0.8, MinWait: 25, MaxWait: new(85),
					Needs: []string{"Mould"}, BackToBack: model.AnyNumber,
				},
				planner.Recipe{Product: "Slab", Step: 2, Machines: []string{"Old caster"}, Fixed: new(110.0), Needs: []string{"Mould"}, BackToBack: limit})
			w.order("A", "Slab", 4)
			w.order("A", "Slab", quantity).Due = testplan.At(240)
			assert.Empty(t, w.soundly(t, nil, 0).Unplanned)
		}
	}
}

func TestATaskThatWaitsForItsOperatorToComeBackStillDoesAfterARoll(t *testing.T) {
	for _, frozen := range []float64{0, 8} {
		for _, minute := range []int{1, 70, 100} {
			w := newWorks("Saw")
			w.Settings.FrozenHours = &frozen
			w.twoShifts()
			w.person('A', "Early", "Sawing")
			w.person('B', "Late", "Sawing")
			w.batch("P", 60, "Saw").Needs = []string{"Sawing"}
			w.orders("P", 2)
			w.stop("Operator A", 90, 200)
			first := w.soundly(t, nil, 0)
			require.Equal(t, 230, minuteOf(lastTask(first).End))
			assert.Equal(t, 230, minuteOf(lastTask(w.soundly(t, first, minute)).End))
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

func TestFrozenWorkServesNoOtherOrderBeforeItsRelease(t *testing.T) {
	for _, release := range []int{30, 60, 300} {
		w := newWorks("Saw", "Plane")
		w.Settings.FrozenHours = new(0.1)
		w.step("Plank", 5, "Saw")
		w.step("Plank", 30, "Plane")
		w.order("A", "Plank", 4)
		first := w.soundly(t, nil, 0)
		// The sawn lot stays frozen, and its order no longer has a use for it.
		w = w.tomorrow()
		w.product(planner.Product{Name: "Plank", Stock: new(4.0)})
		w.Recipes[1].MaxLot = 2
		w.Orders[0].Due = testplan.At(10)
		w.order("B", "Plank", 4).Release = testplan.At(release)
		assert.Empty(t, w.soundly(t, first, 0).Unplanned)
	}
}

func TestALotThatCannotBeFinishedDisturbsNoWorkOnLaterRolls(t *testing.T) {
	for _, minute := range []int{115, 130, 145} {
		w := newWorks("Mixer", "Dryer")
		w.Settings.FrozenHours = new(3.0)
		w.step("Salt", 10, "Mixer")
		w.step("Salt", 10, "Dryer")
		w.step("Salt", 10, "Mixer").Yield = 0.5
		w.step("Sugar", 10, "Mixer")
		w.step("Sugar", 10, "Mixer")
		w.Bins = []planner.Bin{{Name: "Dry", FilledBy: []string{"Mixer", "Dryer"}, Feeds: []string{"Mixer"}}}
		w.bin("Wet", 100, "Mixer", "Dryer")
		w.bin("Hopper", 8, "Mixer", "Mixer")
		w.Changeovers = []planner.Changeover{
			{Machines: []string{"Mixer"}, From: "Sugar", To: "Salt", Never: true},
			{Machines: []string{"Dryer"}, From: "Salt", To: "Salt", Never: true},
		}
		w.order("A", "Salt", 4)
		w.order("A", "Sugar", 9)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Progress = []planner.Progress{{Task: "A-A1", Made: new(7.0)}}
		second := w.soundly(t, first, 108)
		require.NotEmpty(t, second.Unplanned)
		w.Progress = nil
		assert.Empty(t, w.soundly(t, second, minute).Changes)
	}
}

func TestWhatPassedThroughABinInAnEarlierPlanScrapsNothingLater(t *testing.T) {
	for _, minute := range []int{2, 10} {
		w := newWorks("Mill", "Sieve", "Mixer", "Packer")
		w.Settings.FrozenHours = new(8.0)
		w.component("Mix", "Flour", 1)
		w.batch("Flour", 20, "Mill")
		w.batch("Flour", 50, "Sieve")
		w.batch("Mix", 25, "Mixer")
		w.batch("Mix", 50, "Packer")
		w.Bins = []planner.Bin{
			{Name: "First", FilledBy: []string{"Mill", "Mixer"}, Feeds: []string{"Second"}},
			{Name: "Second", Feeds: []string{"Sieve", "Packer"}},
		}
		w.order("A", "Mix", 5)
		w.stop("Packer", 0, 300)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Progress = []planner.Progress{{Task: "A-A3", Status: planner.ReportedDone}}
		second := w.soundly(t, first, 0)
		assert.Empty(t, w.soundly(t, second, minute).Scrap)
	}
}

func TestStockThatACorrectionPutsBackDoesNotMixWithNewerStock(t *testing.T) {
	for _, status := range []planner.Progress{{Task: "A-A1", Status: planner.ReportedNotStarted}, {Task: "A-A1", Made: new(1.0)}} {
		w := newWorks("Mill", "Dryer")
		w.product(planner.Product{Name: "Grain", Stock: new(10.0)})
		w.product(planner.Product{Name: "Bran", StockTarget: 3})
		w.component("Flour", "Grain", 1)
		w.step("Flour", 5, "Mill")
		w.step("Bran", 5, "Dryer")
		silo := w.bin("Silo", 10, "Dryer", "Mill")
		silo.Holds, silo.Quantity = "Grain", 2
		w.order("A", "Flour", 2)
		second := w.soundly(t, w.soundly(t, nil, 0), 100)
		require.Contains(t, second.Stock, planner.Stock{Product: "Bran", Bin: "Silo", Quantity: 3})
		w = w.tomorrow()
		w.Progress = []planner.Progress{status}
		third := w.soundly(t, second, 120)
		assert.Empty(t, third.Unplanned)
		require.Len(t, third.Scrap, 1)
		assert.Equal(t, "Grain", third.Scrap[0].Product)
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

func TestALaterReleaseHoldsALotThatItsLineShares(t *testing.T) {
	for _, other := range []string{"A", "B"} {
		w := newWorks("Kiln")
		w.Settings.Objectives = []planner.Objective{solver.LateOrders}
		w.batch("Tile", 80, "Kiln").MinLot = 3
		w.Deliveries = []planner.Delivery{{Product: "Tile", Quantity: 5, Date: testplan.At(300)}}
		w.order("A", "Tile", 7).Due = testplan.At(0)
		w.order(other, "Tile", 11).Release = testplan.At(90)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Orders[0].Release, w.Orders[1].Quantity = testplan.At(120), 3
		assert.GreaterOrEqual(t, minuteOf(lastTask(w.soundly(t, first, 1)).Start), 120)
	}
}

func TestALotThatIsPinnedBeforeAnOrdersReleaseIsNotMadeForThatOrder(t *testing.T) {
	for _, frozen := range []float64{0, 8} {
		for _, pinned := range []int{50, 60} {
			w := newWorks("Kiln")
			w.Settings.FrozenHours = &frozen
			w.batch("Tile", 80, "Kiln").MinLot = 8
			urgent := w.order("A", "Tile", 4)
			urgent.Release, urgent.Due = testplan.At(50), testplan.At(200)
			w.order("B", "Tile", 9).Release = testplan.At(50)
			first := w.soundly(t, nil, 0)
			require.Len(t, first.Tasks, 1)
			w = w.tomorrow()
			w.pin("A-A1", "", pinned)
			w.Orders[1].Release = testplan.At(200)
			for _, previous := range []*planner.Plan{first, nil} {
				plan := w.soundly(t, previous, 0)
				assert.Equal(t, pinned, minuteOf(taskOf(t, plan, "A-A1").Start))
				assert.Empty(t, plan.Unplanned)
			}
		}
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

func TestWorkThatWasReportedInAPauseIsNotDoubtedForOtherDowntime(t *testing.T) {
	w := newWorks("Mixer", "Dryer")
	w.step("Salt", 10, "Mixer")
	w.order("A", "Salt", 9)
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.stop("Mixer", 20, 60)
	w.Downtime[0].Pause = true
	w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedRunning, Start: testplan.At(25), End: testplan.At(50)}}
	second := w.soundly(t, first, 30)
	w = w.tomorrow()
	w.Progress = nil
	w.stop("Dryer", 100, 200)
	assert.Equal(t, planner.Done, taskOf(t, w.soundly(t, second, 70), "A-A1").Status)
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

func TestRegroupingKeepsEveryLineOfAnOrderBehindItsForerunner(t *testing.T) {
	for typedOn := 1; typedOn <= 2; typedOn++ {
		w := newWorks("Kettle")
		w.Settings.FrozenHours, w.Settings.Objectives = new(0.0), []planner.Objective{solver.Makespan}
		w.product(planner.Product{Name: "Jam", MinLot: 4})
		w.step("Jam", 4, "Kettle")
		w.stop("Kettle", 0, 500)
		w.order("A", "Jam", 1)
		w.order("B", "Jam", 7)
		w.order("B", "Jam", 7)
		w.Orders[typedOn].After = []string{"A"}
		assert.Len(t, w.soundly(t, w.soundly(t, nil, 0), 100).Tasks, 3)
	}
}

func TestARunningTaskHoldsItsBinHoweverLittleItHasMade(t *testing.T) {
	for _, made := range []float64{0, 1} {
		w := newWorks("Kettle", "Filler", "Mixer", "Packer")
		w.step("Jam", 5, "Kettle")
		w.batch("Jam", 30, "Filler")
		w.batch("Mayo", 10, "Mixer")
		w.batch("Mayo", 10, "Packer")
		w.Bins = []planner.Bin{{Name: "Tank", FilledBy: []string{"Kettle", "Mixer"}, Feeds: []string{"Filler", "Packer"}}}
		w.order("J", "Jam", 2)
		w.order("M", "Mayo", 2).Release = testplan.At(60)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Progress = []planner.Progress{{Task: "J-A1", Status: planner.ReportedRunning, Made: &made}}
		assert.NotEqual(t, planner.Done, taskOf(t, w.soundly(t, first, 200), "M-A1").Status)
	}
}

func TestAnOrderMayTakeALotForStockThatIsOnItsWayBeforeMaxEarly(t *testing.T) {
	w := newWorks("Kettle", "Filler")
	w.Settings.FrozenHours = new(0.0)
	w.product(planner.Product{Name: "Jam", StockTarget: 10, MaxEarly: new(60)})
	w.batch("Jam", 20, "Kettle")
	w.batch("Jam", 20, "Filler").MaxWait = new(0)
	w.batch("Mayo", 5, "Filler")
	w.order("M", "Mayo", 1)
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.order("J", "Jam", 2).Due = testplan.At(600)
	assert.Empty(t, w.soundly(t, first, 10).Unplanned)
}

func TestACastOfNoLengthSharesNoInstantWithOtherWork(t *testing.T) {
	for castStep := range 2 {
		w := newWorks("Caster")
		w.batch("Slab", 0, "Caster")
		w.batch("Slab", 0, "Caster")
		w.Recipes[castStep].BackToBack = 2
		w.Changeovers = []planner.Changeover{{Machines: []string{"Caster"}, From: "Slab", To: "*", Minutes: 25}}
		w.order("A", "Slab", 7)
		plan := w.soundly(t, nil, 0)
		assert.NotEqual(t, taskOf(t, plan, "A-A1").Start, taskOf(t, plan, "A-A2").Start)
	}
}

func TestAFirstCountOfAnInputCountsThoughItIsASubstituteToo(t *testing.T) {
	for _, each := range []float64{1, 2} {
		w := newWorks("Bench")
		w.product(planner.Product{Name: "Wire"})
		w.component("Coil", "Wire", 1)
		w.component("Coil", "Strap", each, "Wire")
		w.step("Coil", 10, "Bench")
		w.order("A", "Coil", 3).Release = testplan.At(60)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		w.Products[0].Stock = new(12.0)
		assert.True(t, slices.ContainsFunc(w.soundly(t, first, 10).Flows, func(f planner.Flow) bool { return f.Product == "Wire" }))
	}
}

func TestALineThatStillCannotBeMadeUpsetsNoWork(t *testing.T) {
	for _, minute := range []int{6, 50, 85} {
		w := newWorks("Caster")
		w.batch("Slab", 80, "Caster")
		cast := w.step("Slab", 4, "Caster")
		cast.MaxWait, cast.BackToBack = new(60), 10
		w.Settings.FrozenHours = new(0.5)
		w.order("A", "Slab", 4)
		w.order("A", "Slab", 8)
		first := w.soundly(t, nil, 0)
		require.Len(t, first.Unplanned, 1)
		second := w.soundly(t, first, minute)
		assert.Equal(t, taskOf(t, first, "A-A1").Start, taskOf(t, second, "A-A1").Start)
	}
}
