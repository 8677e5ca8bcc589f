package planner_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

// cellar brews 30 hl in 100 minutes, ferments 60 in 1,000, and filters one a minute.
func cellar(tanks ...string) works {
	w := newWorks(append([]string{"Brewhouse", "Filter"}, tanks...)...)
	w.Machines[0].MaxLot = 30
	for i := range tanks {
		m := &w.Machines[2+i]
		m.Vessel, m.MinLot, m.MaxLot, m.Clearance = true, 60, 60, 40
	}
	w.product(planner.Product{Name: "Pale", Unit: "hl"})
	w.batch("Pale", 100, "Brewhouse")
	w.batch("Pale", 1000, tanks...)
	w.step("Pale", 1, "Filter")
	return w
}

func startsOf(plan *planner.Plan, step float64) (starts []int) {
	for _, t := range plan.Tasks {
		if t.Step == step {
			starts = append(starts, minuteOf(t.Start))
		}
	}
	return starts
}

func TestAVesselIsTakenWhileItIsFilledAndDrawnFrom(t *testing.T) {
	w := cellar("FV")
	w.order("A", "Pale", 60)
	w.order("B", "Pale", 60)
	// The first lot is filtered by 1,260, and the tank is clear at 1,300.
	plan := w.soundly(t, nil, 0)
	assert.Equal(t, []int{0, 100, 1300, 1400}, startsOf(plan, 1))

	early := &plan.Tasks[slices.IndexFunc(plan.Tasks, func(task planner.Task) bool { return minuteOf(task.Start) == 1300 })]
	early.Start, early.End = testplan.At(1250), testplan.At(1350)
	faults := planner.Verify(plan)
	require.Len(t, faults, 1)
	assert.Contains(t, faults[0].Message, "fills FV")
}

func TestAVesselIsEmptiedWhole(t *testing.T) {
	w := cellar("FV")
	w.order("A", "Pale", 10)
	assert.InDelta(t, 60, madeOf(w.soundly(t, nil, 0), "Pale", 3), 1e-9)
}

func TestNothingIsBrewedIntoAVesselThatALongerFermentationKeeps(t *testing.T) {
	w := cellar("FV")
	w.order("A", "Pale", 60)
	w.order("B", "Pale", 60)
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Machine: "FV", Status: planner.ReportedRunning, End: testplan.At(2000)}}
	for _, minute := range []int{600, 1350} {
		assert.Equal(t, []int{0, 100, 2100, 2200}, startsOf(w.soundly(t, first, minute), 1), minute)
	}
}

func TestALotStaysInTheVesselThatItWasBrewedInto(t *testing.T) {
	w := cellar("FV1", "FV2")
	w.Settings.FrozenHours, w.Settings.SteadyHours = new(0.0), new(0.0)
	w.order("A", "Pale", 60)
	first := w.soundly(t, nil, 0)
	ferment := first.Tasks[2]
	w = w.tomorrow()
	w.stop(ferment.Machine, 190, 300)
	assert.Equal(t, ferment.Machine, taskOf(t, w.soundly(t, first, 150), ferment.ID).Machine)
}

func TestABatchKeepsOneNameThroughItsStepsAndIntoTheNextPlan(t *testing.T) {
	batches := func(plan *planner.Plan) map[string][]float64 {
		steps := map[string][]float64{}
		for _, task := range plan.Tasks {
			steps[task.Batch] = append(steps[task.Batch], task.Step)
			slices.Sort(steps[task.Batch])
		}
		return steps
	}
	w := cellar("FV")
	w.order("A", "Pale", 60)
	first := w.soundly(t, nil, 0)
	assert.Equal(t, map[string][]float64{"B1": {1, 1, 2, 3}}, batches(first))
	next := w.tomorrow()
	next.order("B", "Pale", 60)
	assert.Equal(t, map[string][]float64{"B1": {1, 1, 2, 3}, "B2": {1, 1, 2, 3}}, batches(next.soundly(t, first, 500)))
}

func TestWhyLateNamesTheVesselAndNotTheNights(t *testing.T) {
	w := cellar("FV")
	w.Machines[0].Calendar = "Days"
	w.Shifts = []planner.Shift{{Calendar: "Days", Days: []time.Weekday{0, 1, 2, 3, 4, 5, 6}, From: 0, To: 12 * 60}}
	w.order("A", "Pale", 60).Due = testplan.At(1300)
	w.order("B", "Pale", 60).Due = testplan.At(1400)
	why := planner.Analyse(w.soundly(t, nil, 0)).Orders[1].Why
	assert.Contains(t, why, "for FV, behind order A")
	assert.NotContains(t, why, "off shift")
}

// packingCellar sells Pale in kegs and cans, to six weeks of forecast. It waits for them in one of two bins.
func packingCellar() works {
	w := cellar("FV1", "FV2", "FV3")
	w.Settings.Objectives = nil
	w.Machines = append(w.Machines, planner.Machine{Name: "Packer", Setup: 30})
	for _, name := range []string{"BBT1", "BBT2"} {
		w.Bins = append(w.Bins, planner.Bin{Name: name, Capacity: new(60.0), FilledBy: []string{"Filter"}, Feeds: []string{"Packer"}})
	}
	for _, pack := range []string{"Keg", "Can"} {
		w.step(pack, 1, "Packer")
		w.product(planner.Product{Name: pack, Unit: "pcs", Stock: new(30.0)})
		w.Components = append(w.Components, planner.Component{Product: pack, Component: "Pale", Quantity: 0.5})
		w.forecast(pack, 20, 20, 20, 20, 20, 20)
	}
	return w
}

func TestABatchLeavesItsVesselInOneRun(t *testing.T) {
	plan, r := packingCellar().planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.ForecastShort)
	assert.Len(t, startsOf(plan, 2), 2)
	assert.Len(t, startsOf(plan, 3), 2)
}

func TestABatchThatDoesNotKeepIsPackedOutAndStaysSo(t *testing.T) {
	w := packingCellar()
	w.Products[0].ShelfLife = 10 * wholeDay
	old, _ := w.planStock(t, nil, 0)
	assert.InDelta(t, 2*madeOf(old, "Pale", 3), madeOf(old, "Keg", 1)+madeOf(old, "Can", 1), 1)
	plan, _ := w.tomorrow().planStock(t, old, 60)
	assert.Empty(t, plan.Changes)
}

func TestNothingIsFilledIntoAVesselThatIsDown(t *testing.T) {
	w := cellar("FV")
	w.order("A", "Pale", 60)
	w.stop("FV", 0, 500)
	plan := w.soundly(t, nil, 0)
	assert.Equal(t, []int{500, 600}, startsOf(plan, 1))

	plan.Tasks[0].Start, plan.Tasks[0].End = testplan.At(400), testplan.At(500)
	faults := planner.Verify(plan)
	require.Len(t, faults, 1)
	assert.Contains(t, faults[0].Message, "downtime on FV")
}

func TestABatchThatNobodyWantsWaitsInItsVessel(t *testing.T) {
	w := packingCellar()
	w.Forecasts = nil
	for _, tank := range []string{"FV1", "FV2", "FV3"} {
		w.InProgress = append(w.InProgress, planner.InProgress{Product: "Pale", Step: new(2.0), Machine: tank, Quantity: 60, Batch: tank + " beer"})
	}
	w.order("A", "Keg", 100)
	plan, _ := w.planStock(t, nil, 0)
	assert.Len(t, startsOf(plan, 3), 1)
	assert.Empty(t, plan.Scrap)
}

func TestAVesselThatIsHalfFilledIsFilledUpBeforeWorkThatIsBehind(t *testing.T) {
	w := cellar("FV")
	w.Recipes[1].MaxWait = new(160)
	w.batch("Tea", 50, "Brewhouse")
	w.order("A", "Pale", 60)
	w.order("B", "Tea", 1)
	w.Pins = []planner.Pin{{Order: "B", Start: testplan.At(100)}}
	old := w.plan(t)
	require.Equal(t, []int{0, 100, 150}, startsOf(old, 1))
	w = w.tomorrow()
	w.Pins = nil
	w.stop("Brewhouse", 100, 140)
	assert.Empty(t, w.soundly(t, old, 110).Scrap)
}

func TestWhatRoundingLeavesInAVesselIsStillThere(t *testing.T) {
	w := newWorks("Tank")
	w.Machines[0].Vessel = true
	w.step("P", 5, "Tank")
	w.step("P", 5, "Tank").Yield = 0.93
	w.order("A", "P", 5)
	old := w.plan(t)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Task: old.Tasks[1].ID, Scrapped: new(5.0)}}
	assert.Empty(t, w.soundly(t, old, 300).Unplanned)
}

func TestAVesselWithBinsIsEmptiedWholeByABlockingStep(t *testing.T) {
	w := newWorks("Tank", "Mixer")
	w.Machines[0].Vessel = true
	w.product(planner.Product{Name: "P", MinLot: 4, MaxLot: 4})
	w.batch("P", 18, "Tank", "Mixer")
	last := w.batch("P", 4, "Mixer")
	last.Yield, last.Transfer = 0.93, planner.Blocking
	w.Bins = []planner.Bin{{Name: "Silo", FilledBy: []string{"Tank"}}}
	w.order("A", "P", 3)
	w.soundly(t, nil, 0)
}

// fermenting has batch B1 in one of two tanks from minute 200 to 1,200. It returns that task, and the other tank.
func fermenting(t *testing.T) (w works, first *planner.Plan, ferment planner.Task, spare string) {
	t.Helper()
	w = cellar("FV1", "FV2")
	w.order("A", "Pale", 50)
	first = w.soundly(t, nil, 0)
	ferment, spare = first.Tasks[2], "FV1"
	if ferment.Machine == spare {
		spare = "FV2"
	}
	return w.tomorrow(), first, ferment, spare
}

func TestWhatAVesselIsSaidToHoldDoesNotEndItsRun(t *testing.T) {
	for _, row := range []planner.Progress{{}, {Status: planner.ReportedRunning}} {
		for _, holds := range []float64{55, 60, 62} {
			w, plan, ferment, _ := fermenting(t)
			w.Progress = []planner.Progress{{Task: ferment.ID, Status: row.Status, Made: new(holds)}}
			for _, minute := range []int{500, 700} {
				plan = w.soundly(t, plan, minute)
				assert.Equal(t, 1200, minuteOf(taskOf(t, plan, ferment.ID).End), holds)
				assert.InDelta(t, holds, madeOf(plan, "Pale", 3), 1e-9)
			}
		}
	}
}

func TestProgressMayNameABatch(t *testing.T) {
	w, first, ferment, _ := fermenting(t)
	w.Progress = []planner.Progress{{Task: "b1", End: testplan.At(1500)}}
	assert.Equal(t, []int{1500}, startsOf(w.soundly(t, first, 500), 3))

	w.Progress = []planner.Progress{{Task: "B1", Scrapped: new(60.0)}}
	for _, minute := range []int{500, 1200} {
		dumped := w.soundly(t, first, minute)
		assert.Zero(t, taskOf(t, dumped, ferment.ID).Quantity, minute)
		assert.Equal(t, []int{200, minute + 200}, startsOf(dumped, 2), minute)
	}

	w.Progress = []planner.Progress{{Task: "B1", Step: new(3.0), Status: planner.ReportedDone, Made: new(55.0)}}
	assert.Equal(t, []float64{55}, lotsOf(w.soundly(t, first, 1300), "Pale", 3))
}

func TestAnotherVesselMayBeReportedForTheBatchOrForARunThatFillsIt(t *testing.T) {
	w, first, ferment, spare := fermenting(t)
	for _, name := range []string{"B1", first.Tasks[0].ID, ferment.ID} {
		w.Progress = []planner.Progress{{Task: name, Machine: spare}}
		// At 100 the tank is half full.
		for _, minute := range []int{100, 150, 500} {
			plan := w.soundly(t, first, minute)
			moved := taskOf(t, plan, ferment.ID)
			assert.Equal(t, spare, moved.Machine, "%s at %d", name, minute)
			assert.Equal(t, 1200, minuteOf(moved.End), "%s at %d", name, minute)
			assert.Equal(t, "Brewhouse", taskOf(t, plan, first.Tasks[0].ID).Machine, name)
		}
	}
}

func TestARehearsalLeavesARunningVesselFull(t *testing.T) {
	w := cellar("FV")
	w.order("A", "Pale", 60)
	old := w.plan(t)
	w = w.tomorrow()
	w.Progress = planner.Rehearse(old, testplan.At(500), runsTake(1.1))
	plan := w.soundly(t, old, 500)
	assert.Equal(t, []float64{60}, lotsOf(plan, "Pale", 2))
	assert.Equal(t, []int{1320}, startsOf(plan, 3))
}
