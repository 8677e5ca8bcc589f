package xlsxio_test

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/tables"
)

// autumnClock counts minutes from midnight before London's clocks go back: 60 to 179 all show as 01:xx.
func autumnClock(t testing.TB) (func(minutes int) time.Time, *time.Location) {
	london, err := time.LoadLocation("Europe/London")
	require.NoError(t, err)
	return func(minutes int) time.Time {
		return time.Date(2027, 10, 31, 0, 0, 0, 0, london).Add(time.Duration(minutes) * time.Minute)
	}, london
}

// fullPlant has a value in every column, zeros that differ from blanks, and awkward names.
func fullPlant(t testing.TB) *planner.Plant {
	at, london := autumnClock(t)
	return &planner.Plant{
		Settings: planner.Settings{
			Plant: "=R&D <works>", PlanStart: at(130), TimeZone: london, HorizonDays: 1.5, FrozenHours: new(0.0), SteadyHours: new(0.0), Variation: new(0.15),
			Objectives: []planner.Objective{"makespan", "setup time"}, Method: "edd", TimeLimit: 1500 * time.Millisecond, DateOrder: "month-day",
			MaxEarly: new(0), SafetyMargin: new(0), ShortfallTolerance: 0.005, ColourBy: "family", Attach: "floor copy",
		},
		Machines: []planner.Machine{
			{Name: "Saw, big", Stage: "Cutting", Rate: 2.5, Speed: 1.5, Setup: 5, SetupWaste: true, SetUpFor: "Light", Clearance: 2, Calendar: "Day"},
			{Name: "007", BatchSize: 30, MinLot: 1, MaxLot: 25, CleanAfter: 600, CleanAfterLots: 4, Cleaning: 45, Feeds: []string{"Saw, big"}},
			{Name: "J_x0041_1", Rate: 4}, {Name: "Plater", Unlimited: true}, {Name: "Tank", Vessel: true},
		},
		Products: []planner.Product{
			{Name: "Crème", MadeFrom: "面粉", Family: "Light", Unit: "t", MaxLot: 20, StockTarget: 3, MinStock: 2, MaxStock: 900, MinLot: 1, LotMultiple: 0.5, CombineOrders: new(false), ShelfLife: 1440},
			{Name: "面粉", Stock: new(0.0), LeadTime: new(0)}, {Name: "Kit", AnyOrder: true, NoSplit: true, CombineOrders: new(true), MaxEarly: new(90)},
			{Name: "Bran", ShortfallTolerance: new(0.1), Traits: []planner.Trait{{Column: "Grade", Value: "coarse"}}}, {Name: "Cream 30%"}, {Name: "Water", Unlimited: true},
		},
		Components: []planner.Component{{Product: "Kit", Component: "Crème", Quantity: 0.125, Step: new(1.0), PerLot: 2, Substitutes: []string{"Bran", "面粉"}}},
		Forecasts:  []planner.Forecast{{Product: "Crème", Date: at(0), Quantity: 14, Sold: 2}},
		Deliveries: []planner.Delivery{{Product: "面粉", Quantity: 5, Date: at(150), Expires: at(3000), Reference: "PO-1", Open: true}},
		Recipes: []planner.Recipe{
			{
				Product: "Crème", Step: 0.5, Machines: []string{"Saw, big"}, InLine: []string{"J_x0041_1"}, Rate: 3, Setup: new(0), Family: "Dark",
				Yield: 0.855, CoProducts: []planner.CoProduct{{Product: "Cream 30%"}}, HoldUntil: new(2.0), Needs: []string{"0.5 Jig"}, SetupNeeds: []string{"Setter"}, NoPause: true, BackToBack: planner.AnyNumber,
			},
			{Product: "Crème", Step: 2, Machines: []string{"Cutting"}, PerUnit: new(0.25), Transfer: planner.Batch, TransferBatch: 5, MinWait: 3, MaxWait: new(9), BackToBack: 7},
			{
				Product: "Crème", Step: 3, Machines: []string{"Plater"}, Order: "+1", Operation: "Plate", After: []float64{2}, TotalRun: new(90.0), Preference: 2,
				MinLot: 1, MaxLot: 8, Yield: 0.6, CoProducts: []planner.CoProduct{{Product: "Bran", Share: 0.125}, {Product: "Cream 30%", Share: 0.25}},
			},
			{Product: "Kit", Step: 1, Machines: []string{"007"}, Fixed: new(0.0), MaxWait: new(0)},
		},
		Bins: []planner.Bin{{
			Name: "7", Capacity: new(9.0), FilledBy: []string{"J_x0041_1"}, Feeds: []string{"Saw, big", "007"},
			Products: []string{"Crème"}, Conveyors: []string{"1", "2"}, Holds: "Crème", Quantity: 1.5, Cleaning: 20,
		}},
		Orders: []planner.Order{
			{Name: "+1", Product: "Kit", Quantity: 3, Due: at(1500), Release: at(90), Weight: new(0.0), Deadline: true, Customer: "@home"}, // due at midnight
			{Name: "+1", Product: "Crème", Quantity: 1.25, Shipped: 0.1, Due: at(150)},
			{Name: "2", Product: "Kit", Quantity: 1, OpenOnly: true, After: []string{"+1"}, For: "stock", Reserved: true},
		},
		Closed: []planner.Order{{Name: "3", Product: "Kit", Quantity: 2, Status: planner.OrderOnHold}, {Name: "4", Shipped: 5, Status: planner.OrderDone}},
		Changeovers: []planner.Changeover{
			{Machines: []string{"Cutting"}, From: "*", To: "Dark", Minutes: 0}, {Machines: []string{"007"}, From: "Dark", To: "Kit", Never: true},
			{Machines: []string{"Tank"}, By: "Grade", From: "coarse", To: "*", Minutes: 5},
		},
		Shifts:     []planner.Shift{{Calendar: "Day", Days: []time.Weekday{time.Saturday, time.Sunday, time.Tuesday}, From: 0, To: 23*60 + 58}, {Calendar: "Day", Date: at(0), From: 60}},
		Downtime:   []planner.Downtime{{Machines: []string{"All"}, From: at(170), To: at(1500), Reason: "-1 day", Pause: true}},
		Resources:  []planner.Resource{{Name: "Jig", Count: new(2), Calendar: "Day"}, {Name: "Setter", Skills: []string{"Setting", "Sawing"}, Mounted: true}},
		Progress:   []planner.Progress{{Task: "T1", Order: "+1", Product: "Kit", Step: new(1.0), Status: planner.ReportedDone, Made: new(0.0), Scrapped: new(0.0), Machine: "007", Start: at(100), End: at(125)}},
		InProgress: []planner.InProgress{{Product: "Kit", Step: new(1.0), Machine: "007", Quantity: 2, Started: at(70), Made: new(0.0), Batch: "=0041"}},
		Pins:       []planner.Pin{{Task: "T2", Order: "+1", Product: "Kit", Step: new(1.0), Machine: "007", Start: at(2000)}},
		Recipients: []planner.Recipient{{Name: "Shift leaders", Email: "shifts@example.com", Role: planner.Bcc, Machines: []string{"Cutting", "Setter"}}},
	}
}

// fullPlan has a value in every field. It is not a valid plan: reading does not ask for one.
func fullPlan(t testing.TB) *planner.Plan {
	at, _ := autumnClock(t)
	tasks := []planner.Task{
		{ID: "T1", Order: "+1", Product: "Crème", Step: 0.5, Machine: "Saw, big", Quantity: 10.5263157894737, SetupStart: at(70), Start: at(90), End: at(150), Status: planner.Running,
			Batch: "007", Scrapped: 0.5, Steps: []float64{2}, Orders: []string{"+1", "2"}, Resources: []planner.Assignment{{Resource: "Jig", Count: 0.5}, {Resource: "Setter", Count: 1, Setup: true}}},
		{ID: "T2", Product: "Kit", Step: 1, Quantity: 1e-7, Start: at(150), End: at(1500), Status: planner.Later},
	}
	plant := fullPlant(t)
	plant.Counted = at(5).Add(time.Millisecond)
	plant.Remarks = []planner.Problem{{Severity: planner.Note, Message: "Assumed."}}
	return &planner.Plan{
		Plant: plant, Tasks: tasks,
		Flows:     []planner.Flow{{From: "T1", To: "T2", Product: "Crème", Quantity: 2, Bin: "7"}, {From: "T1", Product: "Crème", Quantity: 1, ForStep: new(0.0)}, {Order: "+1", Line: 2, Product: "Crème", Quantity: 1.25}},
		Stock:     []planner.Stock{{Product: "Crème", Bin: "7", Quantity: 1.0 / 3}},
		Previous:  "yesterday.xlsx",
		Unplanned: []planner.Unplanned{{Order: "+1", Line: 1, Product: "Kit", Quantity: 3, Reason: "No room."}},
		Changes:   []planner.Change{{Kind: planner.Added, After: new(tasks[1]), Frozen: true, Cause: "New."}},
		Notes:     []planner.Problem{{Severity: planner.Warning, Sheet: "Orders", Cell: "A2", Message: "Odd."}},
		Seed:      1<<64 - 1, Bound: new(0.0), Baseline: &planner.KPIs{LateOrders: 2},
		Advice: []planner.Remedy{{Action: "Overtime", Effect: "Helps", KPIs: planner.KPIs{Orders: 1}}},
		Paces:  []model.Pace{{Machine: "007", Runs: 9, Sum: 0.5, Squares: 0.25}},
		Origin: model.Origin{Input: "../plant.xlsx", Replaces: "a.xlsx", Digest: "d", WriteBack: true},
	}
}

// writeTables saves the sheets that are read back, and then edits the file as a planner might.
func writeTables(t testing.TB, plan *planner.Plan, edit func(*excelize.File) error) string {
	t.Helper()
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "plan.xlsx")
	require.NoError(t, tables.WritePlan(f, plan))
	require.NoError(t, tables.WriteInput(f, plan.Plant))
	require.NoError(t, f.SaveAs(path))
	require.NoError(t, f.Close())
	if edit != nil {
		f, err := excelize.OpenFile(path)
		require.NoError(t, err)
		require.NoError(t, edit(f))
		require.NoError(t, f.Save())
	}
	return path
}

func mustReadPlan(t testing.TB, path string) *planner.Plan {
	t.Helper()
	plan, err := xlsxio.ReadPlan(path)
	require.NoError(t, err)
	return plan
}

func TestTheFullPlantUsesEveryColumn(t *testing.T) {
	for _, table := range schema.Input(fullPlant(t)) {
		for _, c := range table.Columns {
			used := c.Unstored
			for i := range table.Len() {
				table.Load(i)
				used = used || !c.Get().Blank
			}
			assert.True(t, used, "%s: %s", table.Name, c.Name)
		}
	}
}

func TestWrittenPlantReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plant.xlsx")
	require.NoError(t, xlsxio.WritePlant(path, fullPlant(t)))
	plant := mustRead(t, path)
	assertProblems(t, plant.Remarks, "on hold are not planned: 3", "done are not planned: 4")
	plant.Remarks = nil
	assert.Equal(t, fullPlant(t), forgetSources(plant))
	assertWellMade(t, path)

	require.ErrorIs(t, xlsxio.WritePlant(path, new(planner.Plant)), fs.ErrExist)
	_, err := xlsxio.ReadPlan(path)
	require.ErrorIs(t, err, xlsxio.ErrNotPlan)
}

func TestPlanReadsBackWhole(t *testing.T) {
	path := writeTables(t, fullPlan(t), nil)
	plan := mustReadPlan(t, path)
	assert.Equal(t, "H3", plan.Tasks[1].Source.Cell("Start"))
	assert.Equal(t, fullPlan(t), forgetSources(plan))

	asInput := mustRead(t, path)
	asInput.Remarks = nil
	assert.Equal(t, fullPlant(t), forgetSources(asInput))
}

func TestWriteBackCopyKeepsThePlantAsItWasUsed(t *testing.T) {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "plan.xlsx")
	require.NoError(t, f.SetSheetName("Sheet1", "Open orders"))
	require.NoError(t, f.SetSheetRow("Open orders", "A1", &[]string{"changed", "since"}))
	require.NoError(t, tables.WritePlan(f, fullPlan(t)))
	require.NoError(t, f.SaveAs(path))
	assert.Equal(t, fullPlan(t), forgetSources(mustReadPlan(t, path)))
}

func TestEditsToAPlanAreRead(t *testing.T) {
	at, _ := autumnClock(t)
	plan := mustReadPlan(t, writeTables(t, fullPlan(t), func(f *excelize.File) error {
		return cmp.Or(
			f.SetCellValue("Schedule", "E3", "saw, big"),
			f.SetCellFloat("Schedule", "H3", 46691+20.0/1440, -1, 64), // it was marked as the second 01:30
			f.SetCellValue("Schedule", "I2", "2027-10-31 01:45 (2nd)"),
			f.SetCellValue("Recipients", "A2", "floor@example.com"))
	}))
	assert.Equal(t, "T2", plan.Tasks[0].ID)
	assert.Equal(t, "saw, big", plan.Tasks[0].Machine)
	assert.Equal(t, at(20), plan.Tasks[0].Start)
	assert.Equal(t, at(165), plan.Tasks[1].End)
	assert.Equal(t, "floor@example.com", plan.Plant.Recipients[0].Email)
}

func TestPlansThatCannotBeReadSayWhy(t *testing.T) {
	for want, edit := range map[string]func(*excelize.File) error{
		"format 4, from a newer rollplan": func(f *excelize.File) error { return f.SetCellValue("Plan data", "B1", 4) },
		"has been changed or damaged":     func(f *excelize.File) error { return f.SetCellValue("Plan data", "A3", "data:AAAA") },
		`Schedule H2: Start "14:30"`:      func(f *excelize.File) error { return f.SetCellValue("Schedule", "H2", "14:30") },
		"no column Setup start":           func(f *excelize.File) error { return f.SetCellValue("Schedule", "G1", nil) },
		"has lost its sheet Flows":        func(f *excelize.File) error { return f.DeleteSheet("Flows") },
	} {
		_, err := xlsxio.ReadPlan(writeTables(t, fullPlan(t), edit))
		assert.ErrorContains(t, err, want)
	}
}

func BenchmarkPlanTables(b *testing.B) {
	plan := fullPlan(b)
	for i := range 31584 {
		task := plan.Tasks[0]
		task.ID, task.Start = fmt.Sprint("R-12-", i), task.Start.Add(time.Duration(i)*time.Minute)
		plan.Tasks = append(plan.Tasks, task)
		plan.Flows = append(plan.Flows, planner.Flow{From: plan.Tasks[i].ID, To: task.ID, Order: "+1", Product: "Kit", Quantity: 1})
	}
	path := writeTables(b, plan, nil)
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			writeTables(b, plan, nil)
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			mustReadPlan(b, path)
		}
	})
}
