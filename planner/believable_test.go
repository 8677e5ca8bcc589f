package planner_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

func TestWorkInsidePastDowntimeIsNotAssumedDone(t *testing.T) {
	w := dairy("Choc")
	first := w.plan(t)
	w = w.tomorrow()
	w.stop("Filler", 5, 115)
	plan := w.roll(t, first, 300)
	assert.False(t, hasStarted(*taskOf(t, plan, "A-A2")), "its machine was down")
	assert.False(t, hasStarted(*taskOf(t, plan, "B-A1")), "its tank was full")
	assert.Empty(t, plan.Scrap)

	w.Progress = []planner.Progress{{Task: "A-A2", Status: planner.ReportedDone}}
	plan = w.roll(t, first, 300)
	assert.Equal(t, planner.Done, taskOf(t, plan, "B-A2").Status)
	assert.Contains(t, notesOf(plan), "By this row task A-A2 is done, but another row of Downtime has Filler down")
}

func TestAPastPauseDelaysWorkAndDoesNotCutIt(t *testing.T) {
	w := dairy("Choc")
	first := w.plan(t)
	w = w.tomorrow()
	w.stop("Filler", 20, 50)
	w.Downtime[0].Pause = true
	task := taskOf(t, w.roll(t, first, 115), "A-A2")
	assert.Equal(t, planner.Running, task.Status)
	assert.Equal(t, 140, minuteOf(task.End))
}

func TestWhatAShortTaskLeftInTheTankKeepsTheNextLotOut(t *testing.T) {
	w := dairy("Choc")
	first := w.plan(t)
	w = w.tomorrow()
	w.Progress = []planner.Progress{{Task: "A-A2", Made: new(4.0), Source: planner.Source{Sheet: "Progress", Row: 2}}}
	plan := w.roll(t, first, 300)
	assert.False(t, hasStarted(*taskOf(t, plan, "B-A1")))
	assert.Empty(t, plan.Scrap)

	w.Progress = append(w.Progress, planner.Progress{Task: "B-A1", Status: planner.ReportedDone, Source: planner.Source{Sheet: "Progress", Row: 3}})
	plan = w.roll(t, first, 300)
	require.Len(t, plan.Scrap, 1)
	assert.InDelta(t, 6, plan.Scrap[0].Quantity, 1e-9)
	var notes string
	for _, note := range plan.Notes {
		notes += note.String()
	}
	assert.Contains(t, notes, "Progress row 3: By this row task B-A1 has filled bin Tank, but by row 2 of Progress (task A-A2)")
}

func TestOfLotsThatCompeteForTheLastMinutesTheLargestIsSaved(t *testing.T) {
	w := newWorks("Kettle", "Filler")
	w.batch("P", 10, "Kettle")
	fill := w.batch("P", 50, "Filler")
	fill.MinWait, fill.MaxWait = 30, new(200)
	w.order("Small", "P", 1).Due = testplan.At(90)
	w.order("Large", "P", 9).Due = testplan.At(500)
	w.Settings.Objectives = nil
	w.Pins = []planner.Pin{{Order: "Small", Start: testplan.At(0)}, {Order: "Large", Start: testplan.At(10)}}
	first := w.plan(t)
	w = w.tomorrow()
	w.Pins = nil
	w.stop("Filler", 100, aDay)
	plan := w.roll(t, first, 30)
	require.Len(t, plan.Scrap, 1)
	assert.InDelta(t, 1, plan.Scrap[0].Quantity, 0)
	assert.Empty(t, plan.Unplanned)
}

func TestWhatOneOrderCannotUseInTimeGoesToAnother(t *testing.T) {
	w := dairy("Choc")
	w.Settings.FrozenHours = new(0.0)
	w.product(planner.Product{Name: "Plain tub", MadeFrom: "Plain", Unit: "hl"})
	w.step("Plain tub", 10, "Vanilla filler").MaxWait = new(600)
	w.Orders[1].Product = "Plain tub"
	w.Orders[0].Due = testplan.At(110)
	w.Settings.Objectives = nil
	first := w.plan(t)
	w = w.tomorrow()
	w.stop("Filler", 10, aDay)
	plan := w.roll(t, first, 10)
	assert.Empty(t, plan.Scrap)
	assert.Empty(t, plan.Unplanned)
}
