package planner_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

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
	for now, why := range map[int]string{115: "an order needs the bin", 700: "is past its Max wait of 600 minutes"} {
		w := dairy("Choc")
		w.Orders[1].Release = testplan.At(1000)
		first := w.plan(t)
		w = w.tomorrow()
		w.Orders[0].Quantity = 9
		w.Progress = []planner.Progress{{Task: "A-A2", Made: new(9.0)}}
		for _, w.Pins = range [][]planner.Pin{nil, {{Order: "B", Start: testplan.At(1200)}}} {
			plan := w.roll(t, first, now)
			assert.Empty(t, plan.Unplanned)
			assert.Contains(t, notesOf(plan), why)
		}
	}
}

func TestNoMoreIsWrittenOffThanAnOrderNeeds(t *testing.T) {
	w := dairy("Vanilla")
	w.bin("Tank 2", 10, "Pasteuriser", "Filler").Feeds = w.Bins[0].Feeds
	w.Orders[1].Release = time.Time{}
	first := w.plan(t)
	w = w.tomorrow()
	w.Orders = nil
	w.order("C", "Choc bottle", 10)
	plan := w.roll(t, first, 60)
	assert.Empty(t, plan.Unplanned)
	assert.Equal(t, 1, strings.Count(notesOf(plan), "written off"))
}

func TestALeftoverThatKeepsIsNamedWhenALineIsUnplanned(t *testing.T) {
	w := dairy("Choc")
	w.Recipes[1].MaxWait = nil
	first := w.plan(t)
	w = w.tomorrow()
	w.Orders[0].Quantity = 9
	w.Progress = []planner.Progress{{Task: "A-A2", Made: new(9.0)}}
	plan := w.roll(t, first, 115)
	assert.Len(t, plan.Unplanned, 1)
	assert.Regexp(t, "Bin Tank keeps 1 .*Plain that no order uses", notesOf(plan))
}

func TestARowLeftOnProgressThatHoldsWorkBackIsPointedOut(t *testing.T) {
	const warning = "unchanged since the plan in force"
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
		assert.NotContains(t, notesOf(second), warning)
		assert.NotContains(t, notesOf(w.roll(t, second, 50)), warning)
		if later := notesOf(w.roll(t, second, 80)); report.Status == planner.ReportedDone {
			assert.NotContains(t, later, warning)
		} else {
			assert.Contains(t, later, warning)
		}
	}
}
