package planner_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/solver"
)

// soundly plans, or with an earlier plan rolls to a minute, with no fault on the way.
func (w works) soundly(t *testing.T, previous *planner.Plan, minute int) *planner.Plan {
	t.Helper()
	w = w.tomorrow()
	var plan *planner.Plan
	if previous == nil {
		plan = w.plan(t)
	} else {
		plan = w.roll(t, previous, minute)
		assert.Empty(t, planner.VerifyRoll(previous, plan))
	}
	for _, note := range plan.Notes {
		assert.NotContains(t, note.Message, planner.Refused)
	}
	return plan
}

func (w works) component(product, part string, each float64, substitutes ...string) {
	w.Components = append(w.Components, planner.Component{Product: product, Component: part, Quantity: each, Substitutes: substitutes})
}

func TestACarriedTaskKeepsItsDrawWhereOneProductServesTwoInputs(t *testing.T) {
	for _, stock := range []*float64{nil, new(500.0)} {
		w := newWorks("Press")
		w.product(planner.Product{Name: "Sheet", Stock: stock})
		w.product(planner.Product{Name: "Offcut", Stock: new(4.0)})
		w.component("Lid", "Sheet", 1)
		w.component("Lid", "Offcut", 2, "Sheet")
		w.batch("Lid", 40, "Press")
		w.order("A", "Lid", 11)
		first := w.soundly(t, nil, 0)
		w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedNotStarted}}
		assert.Empty(t, w.soundly(t, first, 50).Unplanned)
	}
}

func TestOnePartCanBeDrawnAtTwoSteps(t *testing.T) {
	w := newWorks("Bench")
	w.product(planner.Product{Name: "Screw", Stock: new(100.0)})
	w.step("Box", 1, "Bench")
	w.step("Box", 1, "Bench")
	w.component("Box", "Screw", 2)
	w.component("Box", "Screw", 3)
	w.Components[1].Step = new(2.0)
	w.order("A", "Box", 10)
	assert.Empty(t, w.soundly(t, nil, 0).Unplanned)
}

func TestACarriedLotThatWouldOutgrowItsInputIsCutAfresh(t *testing.T) {
	w := newWorks("Saw", "Kiln")
	w.step("Plank", 6, "Saw")
	w.batch("Plank", 10, "Kiln").MinLot = 4
	w.order("A", "Plank", 6)
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Order: "A", Product: "Plank", Made: new(1.0)}}
	second := w.soundly(t, first, 100)
	w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedRunning, Made: new(0.0)}}
	assert.Empty(t, w.soundly(t, second, 101).Unplanned)
}

func TestAShortReportOnWorkThatWasFarOffVouchesForItsInput(t *testing.T) {
	w := newWorks("Saw", "Kiln")
	w.Settings.FrozenHours = new(0.0)
	w.step("Plank", 6, "Saw")
	w.step("Plank", 6, "Kiln")
	w.order("A", "Plank", 10).Release = testplan.At(1000)
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "A-A2", Made: new(4.0)}}
	plan := w.soundly(t, first, 100)
	assert.Equal(t, planner.Done, taskOf(t, plan, "A-A1").Status)
	assert.InDelta(t, 10, madeOf(plan, "Plank", 1), 1e-6)
	assert.InDelta(t, 10, madeOf(plan, "Plank", 2), 1e-6)
}

func TestALineGetsTheStockOfAMoreUrgentOneThatIsGivenUp(t *testing.T) {
	byRoute, byPart := newWorks("Mill", "Sifter"), newWorks("Mill")
	byRoute.product(planner.Product{Name: "Flour", Stock: new(8.0)})
	first := byRoute.step("Flour", 6, "Mill")
	first.Yield, first.CoProducts = 0.5, []planner.CoProduct{{Product: "Bran"}}
	byRoute.batch("Flour", 85, "Sifter")
	byRoute.bin("Silo", 100, "Mill", "Mill")
	byPart.product(planner.Product{Name: "Flour", Stock: new(8.0), LotMultiple: 3})
	byPart.product(planner.Product{Name: "Sack", Stock: new(0.0)})
	byPart.component("Flour", "Sack", 1)
	byPart.batch("Flour", 10, "Mill")
	for _, w := range []works{byRoute, byPart} {
		w.order("A", "Flour", 11).Due = testplan.At(100)
		w.order("B", "Flour", 10).Due = testplan.At(200)
		w.order("C", "Flour", 3)
		assert.Len(t, w.soundly(t, nil, 0).Unplanned, 2)
	}
}

func TestNoLotOfACastWaitsForTheCoProductOfALaterOne(t *testing.T) {
	for step := range 2 {
		w := newWorks("Caster", "Mill")
		w.product(planner.Product{Name: "Bar", MaxLot: 4})
		w.step("Bar", 2, "Caster")
		last := w.step("Bar", 2, "Mill")
		last.Yield, last.CoProducts = 0.5, []planner.CoProduct{{Product: "Crop"}}
		w.Recipes[step].BackToBack = 2
		w.component("Bar", "Ore", 1, "Crop")
		w.order("A", "Bar", 8)
		assert.Empty(t, w.soundly(t, nil, 0).Unplanned)
	}
}

func TestTheSetupThatMountsAToolWastesWithinMaxLot(t *testing.T) {
	w := newWorks("Mixer", "Former", "Press")
	w.Machines[2].SetupWaste, w.Machines[2].SetUpFor = true, "Tile"
	w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
	w.product(planner.Product{Name: "Tile", MaxLot: 10})
	w.step("Tile", 8, "Mixer")
	w.step("Tile", 5, "Former").Needs = []string{"Mould"}
	press := w.step("Tile", 5, "Press")
	press.Needs, press.Setup = []string{"Mould"}, new(15)
	w.order("A", "Tile", 9)
	assert.Empty(t, w.soundly(t, nil, 0).Unplanned)
}

func TestASubcontractorIsReachedThroughAFurtherBin(t *testing.T) {
	w := newWorks("Plater")
	w.Machines[0].Unlimited = true
	w.step("Tap", 4, "Plater")
	w.batch("Tap", 90, "Plater")
	w.bin("Near", 10, "Plater", "Far")
	w.Bins = append(w.Bins, planner.Bin{Name: "Far", Feeds: []string{"Plater"}})
	w.order("A", "Tap", 4)
	assert.NotEmpty(t, w.soundly(t, nil, 0).Moves)
}

func TestABlendTakesNothingThatATaskLeavesOnTheFloor(t *testing.T) {
	w := newWorks("Mill", "Packer")
	w.product(planner.Product{Name: "Bag", MadeFrom: "Blend"})
	w.component("Blend", "Flour", 1)
	w.step("Flour", 10, "Mill")
	w.step("Blend", 5, "Mix")
	w.step("Bag", 4, "Packer")
	w.Bins = []planner.Bin{{Name: "Feed", Feeds: []string{"Mix"}}, {Name: "Mix", Feeds: []string{"Packer"}}}
	w.order("A", "Bag", 12)
	plan := w.soundly(t, nil, 0)
	require.Len(t, plan.Unplanned, 1)
	assert.Contains(t, plan.Unplanned[0].Reason, "no connected route")
}

func TestABinIsCleanedAfterItsStockHasGoneToAnOrder(t *testing.T) {
	w := newWorks("Mill")
	r := w.batch("Flour", 100, "Mill")
	r.Yield, r.CoProducts = 0.5, []planner.CoProduct{{Product: "Bran"}}
	w.Bins = []planner.Bin{{Name: "Silo", FilledBy: []string{"Mill"}, Holds: "Flour", Quantity: 1, Cleaning: 120}}
	w.order("A", "Flour", 9)
	first := w.soundly(t, nil, 0)
	assert.Equal(t, 120, minuteOf(first.Tasks[0].Start))
	assert.Empty(t, w.soundly(t, first, 60).Changes)
}

func TestACorrectionTakesBackTheCoProductAndLeavesOneMaterialInABin(t *testing.T) {
	for task, made := range map[string]float64{"A-A2": 2, "A-A3": 0} {
		w := newWorks("Mill", "Sifter", "Purifier")
		w.step("Flour", 10, "Mill")
		w.batch("Flour", 11, "Sifter")
		last := w.batch("Flour", 60, "Purifier")
		last.Yield, last.CoProducts = 0.8, []planner.CoProduct{{Product: "Bran"}}
		w.bin("Silo", 100, "Mill", "Sifter").FilledBy = []string{"Mill", "Purifier"}
		w.order("A", "Flour", 4)
		done := w.soundly(t, w.soundly(t, nil, 0), 300)
		require.InDelta(t, 1, stockOf(done, "Bran"), 1e-6)
		w.Progress = []planner.Progress{{Task: task, Made: &made}}
		plan := w.soundly(t, done, 320)
		assert.Zero(t, stockOf(plan, "Bran"))
		assert.Empty(t, plan.Unplanned)
	}
}

func TestAnOrderThatWaitedForADeliveryIsNotTakenAsShipped(t *testing.T) {
	w := newWorks("Press")
	w.product(planner.Product{Name: "Lid", Stock: new(8.0)})
	w.batch("Lid", 15, "Press")
	w.Deliveries = []planner.Delivery{{Product: "Lid", Quantity: 5, Date: testplan.At(300)}}
	w.order("A", "Lid", 10)
	first := w.soundly(t, nil, 0)
	w.Orders = nil
	assert.InDelta(t, 13, stockOf(w.soundly(t, first, 80), "Lid"), 1e-6)
}

func TestDoneWorkThatIsTakenBackStillServesAllItsOrders(t *testing.T) {
	w := newWorks("Press")
	w.step("Lid", 6, "Press")
	w.order("A", "Lid", 4)
	first := w.soundly(t, nil, 0)
	w.Orders[0].Quantity = 2
	w.order("B", "Lid", 1)
	second := w.soundly(t, first, 70)
	w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedNotStarted}}
	plan := w.soundly(t, second, 72)
	assert.Empty(t, plan.Unplanned)
	assert.Equal(t, []float64{4}, lotsOf(plan, "Lid", 1))
}

func TestFrozenWorkWaitsForStockWhoseDrawIsDelayed(t *testing.T) {
	w := newWorks("Packer", "Mill")
	w.product(planner.Product{Name: "Bag", MadeFrom: "Flour"})
	w.step("Flour", 8, "Mill")
	w.step("Flour", 8, "Mill")
	w.step("Bag", 5, "Packer")
	w.bin("Far", 100, "Mill", "Packer")
	w.Bins = append(w.Bins, planner.Bin{Name: "Near", FilledBy: []string{"Mill"}, Feeds: []string{"Mill", "Packer"}, Holds: "Flour", Quantity: 4})
	w.order("A", "Bag", 11)
	first := w.soundly(t, nil, 0)
	w.stop("Packer", 0, 76)
	assert.Empty(t, w.soundly(t, first, 18).Unplanned)
}

func TestStockIsNoAnswerToAnOrderWithItsOwnStepsForAPart(t *testing.T) {
	w := newWorks("Lathe", "Bench")
	w.product(planner.Product{Name: "Pump", MadeFrom: "Shaft", Stock: new(8.0)})
	w.step("Pump", 5, "Bench")
	w.step("Shaft", 5, "Lathe").Order = "A"
	w.bin("Rack", 10, "Lathe", "Lathe")
	w.order("A", "Pump", 6)
	assert.Len(t, w.soundly(t, nil, 0).Unplanned, 1)
}

func TestAStopDuringItsSetupDelaysATask(t *testing.T) {
	w := newWorks("Mill")
	w.step("Flour", 10, "Mill").Setup = new(30)
	w.order("A", "Flour", 10)
	first := w.soundly(t, nil, 0)
	w.stop("Mill", 0, 22)
	assert.Equal(t, 52, minuteOf(taskOf(t, w.soundly(t, first, 300), "A-A1").Start))
}

func TestNoLotOfACastWaitsForAnotherPartOfTheSameLot(t *testing.T) {
	w := newWorks("Caster", "Mill")
	w.Machines[1].Setup, w.Machines[1].SetupWaste = 5, true
	w.product(planner.Product{Name: "Bar", MadeFrom: "Billet", MaxLot: 4})
	w.component("Billet", "Ore", 0.5, "Crop")
	w.batch("Billet", 80, "Caster").BackToBack = 100
	crop := w.batch("Bar", 0, "Mill")
	crop.Yield, crop.CoProducts, crop.Transfer = 0.5, []planner.CoProduct{{Product: "Crop"}}, planner.Blocking
	w.step("Bar", 1, "Mill")
	w.order("A", "Bar", 12)
	assert.Empty(t, planner.Verify(w.soundly(t, nil, 0)))
}

func TestWorkReportedForAnOrderMovesNoTool(t *testing.T) {
	w := newWorks("Press")
	w.Machines[0].SetUpFor = "Tile"
	w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
	press := w.step("Tile", 5, "Press")
	press.Needs, press.Setup = []string{"Mould"}, new(15)
	w.order("A", "Tile", 10)
	w.Progress = []planner.Progress{{Order: "A", Product: "Tile", Made: new(6.0)}}
	assert.Zero(t, taskOf(t, w.soundly(t, nil, 0), "A-A1").SetupStart)
}

// lateHand adds a person who works from five hours after Plan start, for an hour.
func (w works) lateHand() []string {
	from := testplan.Start.Hour()*60 + 300
	w.Shifts = []planner.Shift{{Calendar: "Late", Days: []time.Weekday{testplan.Start.Weekday()}, From: from, To: from + 60}}
	w.Resources = []planner.Resource{{Name: "Hand", Calendar: "Late"}}
	return []string{"Hand"}
}

func TestAMinWaitIsKeptAfterWorkReportedOutsideItsHours(t *testing.T) {
	w := newWorks("Saw", "Kiln", "Lathe")
	w.Settings.FrozenHours = new(0.0)
	w.step("Plank", 3, "Saw").Needs = w.lateHand()
	kiln := w.step("Plank", 2, "Kiln")
	kiln.TransferBatch, kiln.MinWait = 1, 25
	w.order("A", "Plank", 6)
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedDone}}
	assert.Equal(t, 125, minuteOf(taskOf(t, w.soundly(t, first, 100), "A-A2").Start))
}

func TestWorkReportedOutsideItsHoursCountsTowardsACleaning(t *testing.T) {
	w := newWorks("Kettle")
	w.Machines[0].CleanAfter, w.Machines[0].Cleaning = 110, 10
	w.step("Sauce", 6, "Kettle").Needs = w.lateHand()
	w.stop("Kettle", 200, 250)
	w.order("A", "Sauce", 8)
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "A-A1", Status: planner.ReportedRunning, Made: new(7.0)}}
	assert.NotZero(t, taskOf(t, w.soundly(t, first, 10), "A-A1+").SetupStart)
}

func TestFewerMachinesStillAllowForTheWasteOfMountingATool(t *testing.T) {
	w := newWorks("Former", "Press")
	w.Machines[1].SetupWaste, w.Machines[1].SetUpFor = true, "Glazed"
	w.Resources = []planner.Resource{{Name: "Mould", Mounted: true}}
	w.product(planner.Product{Name: "Tile", MaxLot: 10})
	w.batch("Tile", 35, "Former").Needs = []string{"Mould"}
	press := w.step("Tile", 1, "Press")
	press.Needs, press.Setup, press.Family, press.MaxWait = []string{"Mould"}, new(15), "Glazed", new(10)
	w.Recipes = append(w.Recipes, planner.Recipe{Product: "Tile", Step: 1, Machines: []string{"Former"}, Fixed: new(15.0), MaxWait: new(0)})
	w.order("A", "Tile", 7)
	assert.Empty(t, w.soundly(t, nil, 0).Unplanned)
}

func TestALotForStockWaitsForRoomBehindASlowerMachine(t *testing.T) {
	w := newWorks("Packer", "Mixer", "Cooker")
	w.Settings.FrozenHours = new(1.0)
	w.Machines[1].Setup, w.Machines[1].SetupWaste = 15, true
	w.product(planner.Product{Name: "Sauce", StockTarget: 4})
	w.batch("Sauce", 35, "Mixer")
	w.batch("Sauce", 80, "Cooker").MaxWait = new(60)
	w.step("Sauce", 10, "Mixer", "Packer")
	w.bin("Tank", 4, "Cooker", "Packer").FilledBy = []string{"Mixer", "Cooker"}
	w.bin("Vat", 100, "Mixer", "Cooker").FilledBy = []string{"Mixer", "Cooker"}
	w.order("A", "Sauce", 2)
	first := w.soundly(t, nil, 0)
	w.Machines[2].Speed = 0.5
	plan := w.soundly(t, first, 3)
	assert.Empty(t, plan.Scrap)
	assert.InDelta(t, 6, madeOf(plan, "Sauce", 3), 1e-6)
}

func TestTheCoProductOfACarriedWasteAllowanceTakesRoom(t *testing.T) {
	w := newWorks("Sifter", "Mill")
	w.Settings.FrozenHours = new(0.0)
	w.Machines[0].Setup, w.Machines[0].SetupWaste = 20, true
	w.product(planner.Product{Name: "Flour", StockTarget: 1})
	for _, machine := range []string{"Mill", "Sifter"} {
		r := w.step("Flour", 6, machine)
		r.Yield, r.CoProducts = 0.5, []planner.CoProduct{{Product: "Bran"}}
	}
	w.Bins = []planner.Bin{
		{Name: "Store", FilledBy: []string{"Sifter"}, Products: []string{"Flour"}},
		{Name: "Hopper", FilledBy: []string{"Mill"}, Feeds: []string{"Sifter"}, Products: []string{"Flour"}},
		{Name: "Bran bin", Capacity: new(8.0), FilledBy: []string{"Mill", "Sifter"}},
	}
	w.order("A", "Flour", 1).Release = testplan.At(600)
	assert.Empty(t, w.soundly(t, w.soundly(t, nil, 0), 30).Unplanned)
}

func TestACoProductIsNotMadeInTheNameOfAnOrderThatMustWaitForIt(t *testing.T) {
	w := newWorks("Mill", "Press")
	w.product(planner.Product{Name: "Pellet", CombineOrders: new(true)})
	w.component("Pellet", "Bran", 1)
	mill := w.step("Flour", 10, "Mill")
	mill.Yield, mill.CoProducts = 0.5, []planner.CoProduct{{Product: "Bran"}}
	w.step("Pellet", 10, "Press")
	w.order("A", "Pellet", 5)
	w.order("B", "Flour", 8).After = []string{"A"}
	plan := w.soundly(t, nil, 0)
	assert.Empty(t, plan.Unplanned)
	assert.Equal(t, "Flour", plan.Tasks[0].Product)
	assert.NotEqual(t, "B", plan.Tasks[0].Order)
}

func TestADoneLotBlocksItsMachineUntilAFrozenStepTakesIt(t *testing.T) {
	w := newWorks("Lathe", "Oven")
	w.Settings.Objectives = []planner.Objective{solver.WeightedFlowTime}
	w.batch("Gear", 40, "Oven")
	w.step("Gear", 4, "Lathe")
	w.step("Gear", 1, "Oven").Transfer = planner.Blocking
	w.batch("Shaft", 40, "Lathe")
	w.order("A", "Shaft", 12)
	w.order("B", "Gear", 2)
	first := w.soundly(t, nil, 0)
	w.Progress = []planner.Progress{{Task: "B-A2", Status: planner.ReportedDone}}
	assert.Empty(t, w.soundly(t, first, 0).Unplanned)
}

func TestNoTaskSpansTheAbsenceOfAllWhoWorkItInShifts(t *testing.T) {
	w := newWorks("Press")
	monday := []time.Weekday{time.Monday}
	w.Shifts = []planner.Shift{{Calendar: "Early", Days: monday, To: 840}, {Calendar: "Late", Days: monday, From: 840}}
	w.Resources = []planner.Resource{{Name: "Hand", Calendar: "Early"}, {Name: "Hand", Calendar: "Late"}}
	w.stop("Hand", 4, 124)
	w.batch("Lid", 80, "Press").Needs = []string{"Hand"}
	w.order("A", "Lid", 10)
	first := w.soundly(t, nil, 0)
	assert.Equal(t, 124, minuteOf(taskOf(t, first, "A-A1").Start))
	assert.Empty(t, w.soundly(t, first, 300).Changes)
}

func TestARaisedOrderTakesTheSurplusOfItsLastLot(t *testing.T) {
	w := newWorks("Kettle")
	w.Settings.FrozenHours = new(0.0)
	w.product(planner.Product{Name: "Sauce", MaxLot: 4, LotMultiple: 4, CombineOrders: new(false)})
	w.batch("Sauce", 35, "Kettle")
	w.order("A", "Sauce", 9)
	first := w.soundly(t, nil, 0)
	w.Orders[0].Quantity = 12
	assert.Equal(t, []float64{4, 4, 4}, lotsOf(w.soundly(t, first, 10), "Sauce", 1))
}

func TestAPlanThatTheVerifierRefusesIsNeverReturned(t *testing.T) {
	w := press()
	w.order("Later", "P", 5).Release = testplan.At(3 * aDay)
	o := fewIterations
	o.Previous = w.plan(t)

	plan, err := planner.MakeSpoiled(t.Context(), w.Plant, o, 1)
	require.NoError(t, err)
	assert.Empty(t, planner.VerifyRoll(o.Previous, plan))
	assert.Empty(t, plan.Unplanned)
	assert.Equal(t, o.Previous.Tasks[0], plan.Tasks[0], "frozen work stays")
	assert.Contains(t, notesOf(plan), planner.Refused)

	plan, err = planner.MakeSpoiled(t.Context(), w.Plant, o, 2)
	assert.Nil(t, plan)
	assert.ErrorContains(t, err, "internal error")
}

func TestSharesOfACoProductInPiecesStayWithTheirOrder(t *testing.T) {
	w := newWorks("Saw")
	w.product(planner.Product{Name: "Offcut", Unit: "pcs"})
	r := w.step("Plank", 10, "Saw")
	r.Yield, r.MaxLot, r.CoProducts = 0.8, 1, []planner.CoProduct{{Product: "Offcut"}}
	w.order("A", "Offcut", 2)
	old := w.plan(t)
	assert.Empty(t, w.soundly(t, old, 5).Changes)
}

func TestAnOrdersOwnStepsEndWhenItIsOnHold(t *testing.T) {
	w := newWorks("Mill")
	w.batch("P", 10, "Mill").Order = "Own"
	w.order("Own", "P", 10)
	w.order("Other", "P", 5)
	old := w.plan(t)
	w = w.tomorrow()
	w.Closed, w.Orders = w.Orders[:1:1], w.Orders[1:]
	w.Closed[0].Status = planner.OrderOnHold
	held := w.soundly(t, old, 40)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Task: old.Tasks[0].ID, Status: planner.ReportedNotStarted}}
	assert.Len(t, w.soundly(t, held, 100).Unplanned, 1)
}

func TestALineThatGivesWayHasItsOwnReason(t *testing.T) {
	w := newWorks("Mixer", "Press")
	w.batch("First", 60, "Mixer")
	w.step("P", 1, "Press")
	w.product(planner.Product{Name: "Raw", Stock: new(10.0)})
	w.product(planner.Product{Name: "P", MadeFrom: "Raw"})
	w.due("Early", "P", 10, 100)
	w.due("Weighty", "P", 10, 200)
	w.Orders[1].Weight = new(5.0)
	for seed := range uint64(12) {
		plan, err := planner.Make(t.Context(), w.Plant, planner.Options{Iterations: 50, Threads: 1, Seed: seed})
		require.NoError(t, err)
		require.Len(t, plan.Unplanned, 1)
		assert.Equal(t, "Early", plan.Unplanned[0].Order)
		assert.Contains(t, plan.Unplanned[0].Reason, "Raw")
	}
}
