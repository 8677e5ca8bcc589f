package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/live"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

func TestLiveCountsWhatReallyHappened(t *testing.T) {
	start := time.Date(2027, time.January, 4, 6, 0, 0, 0, time.UTC)
	// Every two days, each order has its setup and its run, and then is due at once.
	plant := &planner.Plant{Settings: planner.Settings{PlanStart: start, TimeZone: time.UTC}, Machines: []planner.Machine{{Name: "Press", Rate: 1, Setup: 60}}}
	for day, product := range []string{"Cap", "Lid"} {
		release := start.AddDate(0, 0, day)
		plant.Recipes = append(plant.Recipes, planner.Recipe{Product: product, Step: 1, Machines: []string{"Press"}})
		plant.Orders = append(plant.Orders, planner.Order{Name: product, Product: product, Quantity: 10, Release: release.Add(time.Hour), Due: release.Add(11 * time.Hour)})
	}
	path := filepath.Join(t.TempDir(), "press.xlsx")
	require.NoError(t, xlsxio.WritePlant(path, plant))
	play := func(variation string) string {
		out, err := rollbench(t, "live", path, "--days", "6", "--iterations", "10", "--threads", "1", "--variation", variation,
			"--scrap=false", "--stops=false", "--rush=false", "--changes=false")
		require.NoError(t, err)
		return out
	}
	calm := play("0")
	for _, figure := range []string{"on time: 6 of 6", "Setup hours: 6.0", "told to the floor: 0", "stayed: 6 of 6"} {
		assert.Contains(t, calm, figure)
	}
	assert.Regexp(t, `Orders on time: [0-5] of 6`, play("0.2"))
}

// playLive plays a plant with no upsets but those that the flags add.
func playLive(t *testing.T, plant *planner.Plant, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plant.xlsx")
	require.NoError(t, xlsxio.WriteBarePlant(path, plant))
	out, err := rollbench(t, append([]string{"live", path, "--iterations", "20", "--threads", "1", "--variation", "0", "--sales", "0",
		"--scrap=false", "--stops=false", "--rush=false", "--changes=false"}, flags...)...)
	require.NoError(t, err)
	return out
}

func TestLiveSellsFromTheStockThatIsReallyThere(t *testing.T) {
	start := time.Date(2027, time.January, 4, 6, 0, 0, 0, time.UTC)
	// Ten are sold a day. The forecast ends after a week unless it is extended.
	shop := func(product planner.Product, ready time.Time) *planner.Plant {
		product.Name = "Jam"
		return &planner.Plant{
			Settings: planner.Settings{PlanStart: start, TimeZone: time.UTC}, Products: []planner.Product{product},
			Machines: []planner.Machine{{Name: "Pan", Rate: 10}}, Recipes: []planner.Recipe{{Product: "Jam", Step: 1, Machines: []string{"Pan"}}},
			Downtime:  []planner.Downtime{{Machines: []string{"Pan"}, From: start.Add(-time.Hour), To: ready}},
			Forecasts: []planner.Forecast{{Product: "Jam", Date: start, Quantity: 70}},
		}
	}
	steady := shop(planner.Product{Stock: new(0.0), MinStock: 20}, start)
	assert.Contains(t, playLive(t, steady, "--days", "9"), "on their day: 90 of 90")
	varied := playLive(t, steady, "--days", "2", "--sales", "0.9", "--seed", "1,2")
	assert.Contains(t, varied, "(100.0%)")
	assert.NotContains(t, varied, "of 40")

	// Of 50 in stock, 20 are sold before the rest expires, and the pan is back only for the fifth day.
	out := playLive(t, shop(planner.Product{Stock: new(50.0), ShelfLife: 2 * 24 * 60}, start.AddDate(0, 0, 4)), "--days", "5")
	assert.Contains(t, out, "on their day: 30 of 50")
	assert.Contains(t, out, "Expired in stock: 30")

	// The order counts against the forecast, and the stock is kept for it.
	ordered := shop(planner.Product{Stock: new(40.0)}, start.AddDate(0, 0, 20))
	ordered.Orders = []planner.Order{{Name: "A", Product: "Jam", Quantity: 35, Due: start.AddDate(0, 0, 3).Add(time.Hour)}}
	out = playLive(t, ordered, "--days", "5")
	assert.Contains(t, out, "Orders on time: 1 of 1")
	assert.Contains(t, out, "on their day: 5 of 25")
}

func TestLiveStartsNowWithoutAPlanStart(t *testing.T) {
	plant := &planner.Plant{
		Machines: []planner.Machine{{Name: "Pan", Rate: 10}}, Recipes: []planner.Recipe{{Product: "Jam", Step: 1, Machines: []string{"Pan"}}},
		Orders: []planner.Order{{Name: "A", Product: "Jam", Quantity: 5, Due: time.Now().Add(36 * time.Hour)}},
	}
	assert.Regexp(t, `Orders on time: (1 of 1|2 of 2)`, playLive(t, plant, "--days", "3"))
}

func TestLiveTellsTheWorkbookOfEachUpset(t *testing.T) {
	start := time.Date(2027, time.January, 4, 6, 0, 0, 0, time.UTC)
	plant := &planner.Plant{Settings: planner.Settings{PlanStart: start, TimeZone: time.UTC}}
	for _, n := range []string{"1", "2", "3"} {
		plant.Machines = append(plant.Machines, planner.Machine{Name: "FV" + n, Stage: "Tanks", Vessel: true}, planner.Machine{Name: "P" + n, Stage: "Presses"})
	}
	for _, n := range []string{"1", "2"} {
		plant.Resources = append(plant.Resources, planner.Resource{Name: "Mould " + n, Mounted: true})
		plant.Recipes = append(plant.Recipes,
			planner.Recipe{Product: "Ale " + n, Step: 1, Machines: []string{"Tanks"}, Fixed: new(60.0 * 60)},
			planner.Recipe{Product: "Cap " + n, Step: 1, Machines: []string{"Presses"}, Rate: 4, Needs: []string{"Mould " + n}})
		for _, product := range []string{"Ale ", "Cap "} {
			plant.Orders = append(plant.Orders, planner.Order{Name: product + n, Product: product + n, Quantity: 250, Due: start.AddDate(0, 0, 3)})
		}
	}
	kept := t.TempDir()
	const days = 8
	out := playLive(t, plant, "--days", fmt.Sprint(days), "--equipment", "-o", kept)
	for _, upset := range live.Upsets {
		assert.Regexp(t, upset.Name+": [12]", out)
	}
	var longer, dumped, diverted, slower, away bool
	for day := 1; day <= days; day++ {
		typed, err := xlsxio.ReadPlant(filepath.Join(kept, "seed 1", fmt.Sprintf("day %02d.xlsx", day)))
		require.NoError(t, err)
		for _, row := range typed.Progress {
			longer, dumped, diverted = longer || row.End.After(typed.Settings.PlanStart), dumped || row.Scrapped != nil, diverted || row.Machine != ""
		}
		slower = slower || slices.ContainsFunc(typed.Recipes, func(r planner.Recipe) bool { return r.Rate == 3 })
		away = away || len(typed.Downtime) > 0
	}
	assert.Equal(t, [...]bool{true, true, true, true, true}, [...]bool{longer, dumped, diverted, slower, away})
}
