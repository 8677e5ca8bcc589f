package xlsxio_test

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// The samples are files that planners have. Once a format is released they are never written again.
var writeSamples = flag.Bool("write-samples", false, "replace the samples of the newest format")

const (
	sampleInput = "../testdata/format-1/input.xlsx"
	newest      = "../testdata/format-3"
)

// samplePlant is a small dairy, on the night when the clocks go back.
func samplePlant(t *testing.T) *planner.Plant {
	at, london := autumnClock(t)
	return &planner.Plant{
		Settings: planner.Settings{Plant: "Dairy", PlanStart: at(-120), TimeZone: london, FrozenHours: new(4.0)},
		Machines: []planner.Machine{{Name: "Vat", Rate: 2, Setup: 20}, {Name: "Filler", Rate: 3, Setup: 10}},
		Products: []planner.Product{{Name: "Milk", Unit: "t", Stock: new(12.0)}, {Name: "Yoghurt", MadeFrom: "Milk", Unit: "t"}},
		Recipes: []planner.Recipe{
			{Product: "Yoghurt", Step: 1, Machines: []string{"Vat"}, Yield: 0.9},
			{Product: "Yoghurt", Step: 2, Machines: []string{"Filler"}},
		},
		Bins: []planner.Bin{{Name: "Tank 1", Capacity: new(5.0), FilledBy: []string{"Vat"}, Feeds: []string{"Filler"}}},
		Orders: []planner.Order{
			{Name: "001", Product: "Yoghurt", Quantity: 3, Due: at(150)},
			{Name: "002", Product: "Yoghurt", Quantity: 2, Due: at(600)},
			{Name: "003", Product: "Yoghurt", Quantity: 4, Due: at(700)},
			{Name: "004", Product: "Yoghurt", Quantity: 40, Due: at(800)}, // there is not enough milk
		},
		Recipients: []planner.Recipient{{Email: "floor@example.com"}},
	}
}

// carryOn plans the sample input so many minutes after the clock's midnight.
func carryOn(t *testing.T, previous *planner.Plan, minutes int) *planner.Plan {
	at, _ := autumnClock(t)
	plan, err := planner.Make(context.Background(), mustRead(t, sampleInput), planner.Options{
		Start: at(minutes), Previous: previous, PreviousName: "earlier.xlsx", Baseline: true, Iterations: 20, Threads: 1, Seed: 7,
	})
	require.NoError(t, err)
	return plan
}

func saveSamples(t *testing.T) {
	require.NoError(t, os.RemoveAll(newest))
	require.NoError(t, os.Mkdir(newest, 0o750))
	plan := carryOn(t, carryOn(t, nil, -120), 30)
	plan.Origin.Input = "input.xlsx"
	for name, options := range map[string]xlsxio.WriteOptions{"plan.xlsx": {}, "write-back.xlsx": {WriteBack: sampleInput}} {
		_, err := xlsxio.WritePlan(filepath.Join(newest, name), plan, options)
		require.NoError(t, err)
	}
	full, err := os.ReadFile(writeTables(t, fullPlan(t), nil))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(newest, "every-column.xlsx"), full, 0o600))
}

func TestEveryFormatStillReads(t *testing.T) {
	if *writeSamples {
		saveSamples(t)
	}
	assert.Equal(t, samplePlant(t), forgetSources(mustRead(t, sampleInput)))
	for _, name := range []string{"format-1/plan.xlsx", "format-1/write-back.xlsx", "format-2/plan.xlsx", "format-2/write-back.xlsx", "format-3/plan.xlsx", "format-3/write-back.xlsx"} {
		plan, want := forgetSources(mustReadPlan(t, filepath.Join("../testdata", name))), samplePlant(t)
		assert.Equal(t, "2027-10-31T00:30:00+01:00", plan.Plant.Settings.PlanStart.Format(time.RFC3339))
		want.Settings = plan.Plant.Settings
		assert.Equal(t, want, plan.Plant)
		assert.Equal(t, "earlier.xlsx", plan.Previous)
		assert.Equal(t, "input.xlsx", plan.Origin.Input)
		assert.Equal(t, uint64(7), plan.Seed)
		assert.NotEmpty(t, plan.Stock)
		assert.NotEmpty(t, plan.Unplanned)
		assert.NotNil(t, plan.Baseline)
		assert.Empty(t, planner.Verify(plan))
		assert.Equal(t, 1, planner.Measure(plan).UnplannedOrders)
		assert.Equal(t, 1, planner.Measure(carryOn(t, plan, 200)).UnplannedOrders)

		again := filepath.Join(t.TempDir(), "again.xlsx")
		_, err := xlsxio.WritePlan(again, plan, xlsxio.WriteOptions{})
		require.NoError(t, err)
		assert.Equal(t, plan, forgetSources(mustReadPlan(t, again)), "%s loses nothing in the newest format", name)
	}
}

// This write-back copy has a value in every field that format 1 had.
func TestFormat1ReadsWhole(t *testing.T) {
	at, _ := autumnClock(t)
	plan, now := forgetSources(mustReadPlan(t, "../testdata/format-1/every-column.xlsx")), fullPlan(t)
	assert.Equal(t, planner.Recipe{
		Product: "Crème", Step: 0.5, Machines: []string{"Saw, big"}, InLine: []string{"J_x0041_1"}, Rate: 3, Setup: new(0), Family: "Dark", Yield: 0.855,
		CoProducts: []planner.CoProduct{{Product: "Bran"}}, Needs: []string{"Jig"}, SetupNeeds: []string{"Setter"}, NoPause: true, BackToBack: planner.AnyNumber,
	}, plan.Plant.Recipes[0])
	assert.Equal(t, now.Plant.Machines[0], plan.Plant.Machines[0])
	assert.Equal(t, now.Plant.Orders[0], plan.Plant.Orders[0])
	assert.Equal(t, now.Plant.Downtime, plan.Plant.Downtime)
	assert.Equal(t, now.Plant.Pins, plan.Plant.Pins)
	assert.Equal(t, now.Advice, plan.Advice)
	assert.Equal(t, at(70), plan.Changes[0].Before.SetupStart)
	assert.True(t, plan.Origin.WriteBack)
}

// This sample has a value in every field of format 3.
func TestFormat3ReadsWhole(t *testing.T) {
	assert.Equal(t, fullPlan(t), forgetSources(mustReadPlan(t, "../testdata/format-3/every-column.xlsx")))
}

// In this sample the probe has had step 3 and is at step 2. Ten frames were sawn, for drilling and painting side by
// side, and the order was then cut to four.
func TestOldFormatsGetTheIdentityOfTheirLots(t *testing.T) {
	old := mustReadPlan(t, "../testdata/format-2/lots.xlsx")
	steps, waiting := map[string][]float64{}, map[string]float64{}
	for _, task := range old.Tasks {
		if task.Steps != nil {
			steps[task.ID] = task.Steps
		}
	}
	for _, f := range old.Flows {
		if f.ForStep != nil {
			waiting[f.From] = *f.ForStep
		}
	}
	assert.Equal(t, map[string][]float64{"P-A2": {3}, "P-A1": {3, 2}}, steps)
	assert.Equal(t, map[string]float64{"F-A2": 3}, waiting)

	plant := *old.Plant
	plant.Orders = []planner.Order{{Name: "F", Product: "Frame", Quantity: 10}, {Name: "P", Product: "Probe", Quantity: 10}}
	plan, err := planner.Make(t.Context(), &plant, planner.Options{Start: plant.Settings.PlanStart.Add(time.Hour), Previous: old, Iterations: 20, Threads: 1})
	require.NoError(t, err)
	toDo := map[string]float64{}
	for _, task := range plan.Tasks {
		if task.Status != planner.Done {
			toDo[task.Machine] += task.Quantity
		}
	}
	assert.Equal(t, map[string]float64{"Gauge": 10, "Paint": 10, "Bench": 10}, toDo)
}
