package planner_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/solver"
)

func row(number int) planner.Source { return planner.Source{Row: number} }

// twoPresses has order O pinned to Press until minute 340. Spare may run it too, and Lathe may not.
func twoPresses(t *testing.T) (works, *planner.Plan) {
	t.Helper()
	w := press()
	w.Machines = append(w.Machines, planner.Machine{Name: "Spare"}, planner.Machine{Name: "Lathe"})
	w.Recipes[0].Machines, w.Products[1].NoSplit = []string{"Press", "Spare"}, true
	w.Pins = []planner.Pin{{Order: "O", Machine: "Press"}}
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.Pins = nil
	return w, first
}

func TestATaskOnAnotherMachineTakesThatAndFreesItsOwn(t *testing.T) {
	w, first := twoPresses(t)
	w.Progress = []planner.Progress{{Task: "O-A1", Machine: "Spare"}}
	w.order("New", "P", 5)
	plan := w.soundly(t, first, 100)
	moved, next := taskOf(t, plan, "O-A1"), taskOf(t, plan, "New-A1")
	assert.Equal(t, []string{"Spare", "Press"}, []string{moved.Machine, next.Machine})
	assert.Equal(t, []int{340, 100}, []int{minuteOf(moved.End), minuteOf(next.Start)})
	assert.NotContains(t, notesOf(plan), "does not allow")
}

func TestAMachineThatTheRecipeDoesNotAllowIsBelievedWithAWarning(t *testing.T) {
	w, first := twoPresses(t)
	w.Progress = []planner.Progress{{Task: "O-A1", Machine: "Lathe", Source: row(2)}}
	plan := w.soundly(t, first, 100)
	assert.Equal(t, "Lathe", taskOf(t, plan, "O-A1").Machine)
	assert.Contains(t, notesOf(plan), "Progress row 2: Task O-A1 is taken to be on Lathe, as this row says, though Recipes does not allow that machine for P.")
}

func TestARowWithOnlyAMachineIsForTheTaskThatRunsThere(t *testing.T) {
	w, first := twoPresses(t)
	w.Progress = []planner.Progress{{Machine: "Press", Status: planner.ReportedRunning, Made: new(4.0)}}
	assert.Equal(t, 400, minuteOf(taskOf(t, w.soundly(t, first, 100), "O-A1").End))
}

func TestAMachinesCounterDoesNotEndATaskThatWasToBeRunning(t *testing.T) {
	w, first := twoPresses(t)
	w.Progress = []planner.Progress{{Machine: "Press", Made: new(4.0)}}
	plan := w.soundly(t, first, 100)
	assert.Equal(t, planner.Running, taskOf(t, plan, "O-A1").Status)
	assert.Equal(t, []float64{34}, lotsOf(plan, "P", 1))

	w.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: testplan.At(90), To: testplan.At(900)}}
	assert.Equal(t, []float64{4, 30}, lotsOf(w.soundly(t, first, 100), "P", 1), "a breakdown does end it")
}

func TestARunThatWillEndLateHasNotHeldUpWorkThatSharedItsOperator(t *testing.T) {
	w := press()
	w.Machines, w.Resources = append(w.Machines, planner.Machine{Name: "Second"}, planner.Machine{Name: "Third"}), []planner.Resource{{Name: "Operator"}}
	w.Recipes[0].Machines, w.Recipes[0].Needs = []string{"Press", "Second", "Third"}, []string{"0.5 Operator"}
	w.Products[1].NoSplit = true
	w.order("Before", "P", 6)
	w.order("Beside", "P", 9)
	w.Pins = []planner.Pin{
		{Order: "Before", Machine: "Second", Start: testplan.At(0)}, {Order: "Beside", Machine: "Third", Start: testplan.At(30)},
		{Order: "O", Machine: "Press", Start: testplan.At(60)},
	}
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.Pins, w.Progress = nil, []planner.Progress{{Machine: "Press", Made: new(10.0)}}
	assert.Equal(t, 30, minuteOf(taskOf(t, w.soundly(t, first, 200), "Beside-A1").Start))
}

func TestScrapHasUsedItsInputAndIsMadeAgainFromTheFirstStep(t *testing.T) {
	w := press()
	w.step("P", 1, "Press")
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "O-A2", Status: planner.ReportedDone, Scrapped: new(4.0)}}
	plan := w.soundly(t, first, 400)
	assert.InDelta(t, 4, planner.Measure(plan).Scrap, 0)
	assert.Equal(t, []float64{34, 4}, lotsOf(plan, "P", 1))
	assert.Equal(t, []float64{30, 4}, lotsOf(plan, "P", 2))
	assert.InDelta(t, 62, stockOf(w.soundly(t, plan, aDay), "Blank"), 0)
}

func TestADumpedLotFreesItsBinAndUndoesNothingElse(t *testing.T) {
	w := dairy("Choc")
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "A-A1", Scrapped: new(10.0)}}
	plan := w.soundly(t, first, 300)
	assert.Equal(t, planner.Done, taskOf(t, plan, "B-A2").Status)
	assert.Equal(t, []float64{0, 10}, lotsOf(plan, "Plain", 1))
	assert.Empty(t, plan.Unplanned)
}

func TestThatNothingIsScrappedStartsNoTask(t *testing.T) {
	for _, report := range []planner.Progress{{Task: "O-A1"}, {Order: "O"}} {
		w := press()
		w.Orders[0].Release = testplan.At(600)
		first := w.soundly(t, nil, 0)
		report.Scrapped = new(0.0)
		w.Progress = []planner.Progress{report}
		assert.Equal(t, first.Tasks, w.soundly(t, first, 100).Tasks)
	}
}

func TestScrappedCanBeCorrectedToNothing(t *testing.T) {
	w := press()
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "O-A1", Scrapped: new(4.0)}}
	second := w.soundly(t, first, 100)
	require.InDelta(t, 30, taskOf(t, second, "O-A1").Quantity, 0)
	w.Progress = []planner.Progress{{Task: "O-A1", Scrapped: new(0.0)}}
	plan := w.soundly(t, second, 110)
	assert.InDelta(t, 34, taskOf(t, plan, "O-A1").Quantity, 0)
	assert.Zero(t, taskOf(t, plan, "O-A1").Scrapped)
}

func TestWorkInProgressServesAnOrderAndIsCountedOnce(t *testing.T) {
	w := press()
	w.InProgress = []planner.InProgress{{Product: "P", Machine: "Press", Quantity: 30, Made: new(20.0), Batch: "B7"}}
	plan := w.soundly(t, nil, 0)
	running := taskOf(t, plan, "B7-A1")
	assert.Equal(t, planner.Running, running.Status)
	assert.Equal(t, 100, minuteOf(running.End))
	for _, minute := range []int{50, aDay} {
		plan = w.soundly(t, plan, minute)
		assert.Equal(t, []float64{30, 4}, lotsOf(plan, "P", 1))
	}
}

func TestAWorkOrderSuppliesItsParentAndShipsNothing(t *testing.T) {
	w := newWorks("Lathe", "Bench")
	w.component("Pump", "Shaft", 1)
	w.step("Shaft", 10, "Lathe")
	w.step("Pump", 10, "Bench")
	w.order("Parent", "Pump", 4)
	w.order("Child", "Shaft", 6).For = "Parent"
	first := w.soundly(t, nil, 0)
	assert.InDelta(t, 6, madeOf(first, "Shaft", 1), 0)
	w.Orders = nil
	assert.InDelta(t, 2, stockOf(w.soundly(t, first, aDay), "Shaft"), 0)
}

// shelf has 10 of P in stock for order Far, and a rush order that only the stock can serve in time.
func shelf(t *testing.T, reserved bool) *planner.Plan {
	t.Helper()
	w := newWorks("Press")
	w.Settings.Objectives = []planner.Objective{solver.LateOrders}
	w.product(planner.Product{Name: "P", Stock: new(10.0)})
	w.batch("P", 1000, "Press")
	far := w.order("Far", "P", 10)
	far.Due, far.Reserved = testplan.At(10*aDay), reserved
	first := w.soundly(t, nil, 0)
	w.order("Rush", "P", 10).Due = testplan.At(200)
	return w.soundly(t, first, 100)
}

func TestARushOrderGetsTheStockUnlessThatIsReserved(t *testing.T) {
	free, reserved := shelf(t, false), shelf(t, true)
	assert.Zero(t, planner.Measure(free).LateOrders)
	assert.Contains(t, notesOf(free), "Order Far gives way to Rush: 10 of P")
	assert.Equal(t, 1, planner.Measure(reserved).LateOrders)
	assert.NotContains(t, notesOf(reserved), "gives way")
}

func TestAnOrderThatIsNoWorseOffIsNotSaidToGiveWay(t *testing.T) {
	w := newWorks("Press", "Lathe")
	w.Settings.Objectives = []planner.Objective{solver.LateOrders}
	w.product(planner.Product{Name: "P", Stock: new(10.0)})
	w.batch("P", 1000, "Press")
	w.batch("Q", 5000, "Lathe")
	w.order("Far", "P", 10).Due = testplan.At(10 * aDay)
	w.order("Far", "Q", 1).Due = testplan.At(10 * aDay)
	first := w.soundly(t, nil, 0)
	w.order("Rush", "P", 10).Due = testplan.At(200)
	plan := w.soundly(t, first, 100)
	assert.Zero(t, planner.Measure(plan).LateOrders)
	assert.NotContains(t, notesOf(plan), "gives way")
	assert.Contains(t, plan.Changes[0].Cause, "Order Far gives way to Rush")
}

func TestAnOrderThatWasShippedOverTwelveWeeksAgoLeavesThePlan(t *testing.T) {
	const week = 7 * aDay
	w := press()
	w.Orders[0].Due = testplan.At(aDay)
	w.order("Open", "P", 1).Release = testplan.At(20 * week)
	plan := w.soundly(t, w.soundly(t, w.soundly(t, nil, 0), 2*aDay), 12*week)
	assert.Len(t, plan.Plant.Orders, 2)
	for _, minute := range []int{13 * week, 14 * week} {
		plan = w.soundly(t, plan, minute)
		assert.Equal(t, []string{"O"}, plan.Retired)
		assert.Len(t, plan.Plant.Orders, 1)
		assert.InDelta(t, 1, stillToMake(plan, 1), 0)
		assert.Zero(t, stockOf(plan, "P"))
	}
}

func TestAProductThatLeavesDeliveriesStaysLimited(t *testing.T) {
	w := press()
	w.Products[0].Stock = nil
	w.Deliveries = []planner.Delivery{{Product: "Blank", Quantity: 40, Date: testplan.At(10)}}
	plan := w.soundly(t, nil, 0)
	w.Deliveries = nil
	w.order("More", "P", 7)
	for day := 1; day <= 2; day++ {
		plan = w.soundly(t, plan, day*aDay)
		assert.InDelta(t, 6, stockOf(plan, "Blank"), 0)
		assert.Len(t, plan.Unplanned, 1)
	}
	w = w.tomorrow()
	w.Products[0].Unlimited = true
	assert.Empty(t, w.soundly(t, plan, 3*aDay).Unplanned)
}

func TestStockIsNotTooOldOnceItsProductHasNoShelfLife(t *testing.T) {
	w := dairy("Choc")
	w.Orders = w.Orders[1:]
	w.product(planner.Product{Name: "Plain", ShelfLife: 600})
	w.bin("Tank 2", 10, "Pasteuriser", "Filler")
	w.Bins[0].Holds, w.Bins[0].Quantity = "Plain", 1
	first := w.soundly(t, nil, 0)
	require.Len(t, first.Scrap, 1)
	assert.Equal(t, first.Scrap[0].At, w.soundly(t, first, 10).Scrap[0].At)
	w = w.tomorrow()
	w.Products[3].ShelfLife = 0
	plan := w.soundly(t, first, 10)
	assert.Empty(t, plan.Scrap)
	assert.InDelta(t, 1, stockOf(plan, "Plain"), 0)
}

func TestReportsThatContradictEachOtherNameBothRows(t *testing.T) {
	done := planner.Progress{Task: "O-A1", Status: planner.ReportedDone, Source: row(2)}
	for want, report := range map[string]func(w works){
		"Progress row 2: Task O-A1 has made 10 of P, yet by row 3 of Progress task O-A2, which it feeds, has made more.": func(w works) {
			w.Progress = []planner.Progress{{Task: "O-A1", Made: new(10.0), Source: row(2)}, {Task: "O-A2", Made: new(20.0), Source: row(3)}}
		},
		"Progress row 2: Task O-A1 is taken to have run, as this row says, though by row 5 of Downtime Press was down": func(w works) {
			w.stop("Press", 0, 400)
			w.Progress, w.Downtime[0].Source = []planner.Progress{done}, row(5)
		},
		"Progress row 2: Task O-A1 is taken to have run, as this row says, though by row 5 of Deliveries its Blank comes only on": func(w works) {
			w.Progress, w.Deliveries = []planner.Progress{done}, []planner.Delivery{{Product: "Blank", Quantity: 40, Date: testplan.At(aDay), Source: row(5)}}
		},
		"Progress row 3: By this row task Next-A1 is running on Press, but by row 2 of Progress task O-A1 is.": func(w works) {
			w.Progress = []planner.Progress{
				{Task: "O-A1", Status: planner.ReportedRunning, Source: row(2)}, {Task: "Next-A1", Status: planner.ReportedRunning, Source: row(3)},
			}
		},
		"Progress row 2: By this row task O-A2 is not started, but by row 5 of Orders order O is done.": func(w works) {
			w.Progress = []planner.Progress{{Task: "O-A2", Status: planner.ReportedNotStarted, Source: row(2)}}
			w.Orders[0].Status, w.Orders[0].Source = planner.OrderDone, row(5)
			w.Closed, w.Orders = w.Orders[:1], w.Orders[1:]
		},
	} {
		w := press()
		w.Products[0].Stock, w.Deliveries = nil, []planner.Delivery{{Product: "Blank", Quantity: 40, Date: testplan.At(10)}}
		w.Machines = append(w.Machines, planner.Machine{Name: "Lathe"})
		w.step("P", 1, "Lathe")
		w.step("Q", 10, "Press")
		w.order("Next", "Q", 6).Release = testplan.At(600)
		first := w.soundly(t, nil, 0)
		w = w.tomorrow()
		report(w)
		assert.Contains(t, notesOf(w.roll(t, first, 390)), want)
	}
}

func TestAMachineIsSetUpForTheReportedTaskThatHasTakenItOver(t *testing.T) {
	w := newWorks("Lathe", "Press")
	w.Machines[1].Setup = 20
	w.batch("Q", 5, "Lathe")
	w.step("P", 10, "Press")
	w.order("Early", "Q", 1)
	w.order("O", "P", 11)
	second := w.soundly(t, w.soundly(t, nil, 0), 40)
	w.Progress = []planner.Progress{{Task: "Early-A1", Machine: "Press", Status: planner.ReportedRunning}}
	rest := taskOf(t, w.soundly(t, second, 60), "O-A1+")
	assert.Equal(t, 20, minuteOf(rest.Start)-minuteOf(rest.SetupStart))
}

func TestATaskOnAMachineOutsideItsRecipeLeavesTheLineFree(t *testing.T) {
	w := newWorks("Press", "Oven", "Spare")
	w.step("P", 10, "Press").InLine = []string{"Oven"}
	w.order("O", "P", 30)
	first := w.soundly(t, nil, 0)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Task: "O-A1", Machine: "Spare"}}
	second := w.soundly(t, first, 50)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Task: "O-A1", Status: planner.ReportedRunning}}
	w.order("New", "P", 5)
	assert.Equal(t, 100, minuteOf(taskOf(t, w.soundly(t, second, 100), "New-A1").Start))
}
