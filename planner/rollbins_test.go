package planner_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

// dairy makes a lot of each flavour through one tank. Order A is pasteurised by minute 10 and
// bottled by 110, and B is pasteurised from 120. Vanilla has a filler of its own.
func dairy(second string) works {
	w := newWorks("Pasteuriser", "Filler", "Vanilla filler")
	w.bin("Tank", 10, "Pasteuriser", "Filler").Feeds = []string{"Filler", "Vanilla filler"}
	for _, flavour := range [][2]string{{"Plain", "Filler"}, {"Choc", "Filler"}, {"Vanilla", "Vanilla filler"}} {
		w.product(planner.Product{Name: flavour[0] + " bottle", MadeFrom: flavour[0], Unit: "hl"})
		w.batch(flavour[0], 10, "Pasteuriser")
		w.step(flavour[0]+" bottle", 10, flavour[1]).MaxWait = new(600)
	}
	w.order("A", "Plain bottle", 10)
	w.order("B", second+" bottle", 10).Release = testplan.At(120)
	return w
}

func TestNothingIsAssumedToHaveFilledABinThatDelayedWorkStillHolds(t *testing.T) {
	for _, second := range []string{"Plain", "Choc", "Vanilla"} {
		for _, report := range []planner.Progress{
			{Task: "A-A2", Status: planner.ReportedRunning, Made: new(4.0)},
			{Task: "A-A2", Status: planner.ReportedNotStarted},
		} {
			for _, now := range []int{125, 150, 300} {
				w := dairy(second)
				first := w.plan(t)
				w = w.tomorrow()
				w.Progress = []planner.Progress{report}
				plan := w.roll(t, first, now)
				assert.Empty(t, plan.Unplanned)
				if second != "Plain" || now > 125 {
					assert.False(t, hasStarted(*taskOf(t, plan, "B-A1")), "%s at %d, with A %s", second, now, report.Status)
				}
			}
		}
	}
}

func TestALeftoverThatPerishesDoesNotTakeItsBinForGood(t *testing.T) {
	for now, why := range map[int]string{115: "No order can use it by", 700: "has been too old to use since"} {
		w := dairy("Choc")
		w.Orders[1].Release = testplan.At(1000)
		first := w.plan(t)
		w = w.tomorrow()
		w.Orders[0].Quantity = 9
		w.Progress = []planner.Progress{{Task: "A-A2", Made: new(9.0)}}
		for _, w.Pins = range [][]planner.Pin{nil, {{Order: "B", Start: testplan.At(1200)}}} {
			plan := w.roll(t, first, now)
			assert.Empty(t, plan.Unplanned)
			require.Len(t, plan.Scrap, 1)
			assert.Contains(t, plan.Scrap[0].Cause, why)
			assert.Equal(t, max(now, 610), minuteOf(plan.Scrap[0].At))
		}
	}
}

func TestScrapStaysUntilItPerishesOrItsBinIsNeeded(t *testing.T) {
	w := dairy("Vanilla")
	w.bin("Tank 2", 10, "Pasteuriser", "Filler").Feeds = w.Bins[0].Feeds
	w.Orders[1].Release = time.Time{}
	first := w.plan(t)
	w = w.tomorrow()
	w.Orders = nil
	w.order("C", "Choc bottle", 10)
	plan := w.roll(t, first, 60)
	assert.Empty(t, plan.Unplanned)
	require.Len(t, plan.Scrap, 2)
	assert.Equal(t, 60, minuteOf(plan.Scrap[0].At))
	assert.Greater(t, minuteOf(plan.Scrap[1].At), 600)
}

func TestARowThatThePlanInForceHasTakenInNeedsNoClearing(t *testing.T) {
	for _, report := range []planner.Progress{
		{Task: "A-A2", Status: planner.ReportedRunning, Made: new(1.0)},
		{Task: "A-A2", Status: planner.ReportedNotStarted},
		{Task: "A-A1", Status: planner.ReportedDone},
	} {
		w := dairy("Choc")
		first := w.plan(t)
		w = w.tomorrow()
		w.Progress = []planner.Progress{report}
		second := w.roll(t, first, 50)
		cleared := w.tomorrow()
		cleared.Progress = nil
		assert.Equal(t, cleared.roll(t, second, 80).Tasks, w.roll(t, second, 80).Tasks)
	}
}
