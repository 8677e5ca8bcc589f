package planner_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

func runsTake(factor float64) func(*planner.Task, bool) float64 {
	return func(*planner.Task, bool) float64 { return factor }
}

func TestChanceFollowsSlackAndNamesTheMachine(t *testing.T) {
	w := newWorks("Oven", "Packer")
	w.step("P", 60, "Oven")
	w.step("P", 1, "Packer")
	chanceWith := func(slack int) *planner.Chance {
		w.Orders = nil
		w.order("A", "P", 10).Due = testplan.At(610 + slack)
		return planner.Analyse(w.plan(t)).Orders[0].Chance
	}
	tight := chanceWith(1)
	assert.InDelta(t, 0.5, tight.OnTime, 0.1)
	assert.Equal(t, "Oven", tight.DependsOn)
	assert.Equal(t, tight, chanceWith(1), "the same seed gives the same figures")
	assert.InDelta(t, 0.83, chanceWith(60).OnTime, 0.07, "one standard deviation")
	assert.Equal(t, 1.0, chanceWith(aDay).OnTime)

	w.Settings.Variation = new(0.0)
	assert.Equal(t, 1.0, chanceWith(0).OnTime)
	assert.Zero(t, chanceWith(-1).OnTime)
	w.Settings.Variation = new(2.0)
	assert.Contains(t, w.refusal(t), "Variation is 200%")
}

func TestANightIsNoSlack(t *testing.T) {
	w := newWorks("Lathe")
	w.Machines[0].Calendar = "Days"
	w.Shifts = []planner.Shift{{Calendar: "Days", Days: []time.Weekday{time.Monday, time.Tuesday}, From: 6 * 60, To: 14 * 60}}
	w.step("P", 48, "Lathe")
	w.order("A", "P", 10).Due = testplan.At(18 * 60)
	assert.InDelta(t, 0.5, planner.Analyse(w.plan(t)).Orders[0].Chance.OnTime, 0.1)
}

func TestARehearsalAtPlannedTimesIsThePlan(t *testing.T) {
	for _, name := range []string{"flour-mill", "sauces", "machine-shop", "assembly", "steel"} {
		plan, err := planner.Make(t.Context(), readWorks(t, "plants", name).Plant, planner.Options{Method: "edd"})
		require.NoError(t, err)
		rows := planner.Rehearse(plan, testplan.At(400*aDay), runsTake(1))
		require.Len(t, rows, len(plan.Tasks))
		for i, task := range plan.Tasks {
			require.True(t, task.Start.Equal(rows[i].Start) && task.End.Equal(rows[i].End), "%s: %v is not %v", name, rows[i], task)
		}
	}
}

func TestADelayPassesThroughPeopleAndBins(t *testing.T) {
	secondStart := func(w works, machine string) int {
		plan := w.plan(t)
		var starts []int
		for i, row := range planner.Rehearse(plan, testplan.At(aDay), func(task *planner.Task, _ bool) float64 {
			return map[bool]float64{true: 2, false: 1}[task.Machine != "Mixer"]
		}) {
			if machine == "" || plan.Tasks[i].Machine == machine {
				starts = append(starts, minuteOf(row.Start))
			}
		}
		return starts[1]
	}
	people := newWorks("Saw", "Drill")
	people.Resources = []planner.Resource{{Name: "Ann"}}
	people.batch("P", 60, "Saw").Needs = []string{"Ann"}
	people.batch("Q", 60, "Drill").Needs = []string{"Ann"}
	bins := newWorks("Mixer", "Filler")
	bins.bin("Tank", 10, "Mixer", "Filler")
	for _, product := range []string{"P", "Q"} {
		bins.batch(product, 10, "Mixer")
		bins.batch(product, 60, "Filler")
		bins.order(product, product, 10)
		people.order(product, product, 10)
	}
	assert.Equal(t, 120, secondStart(people, ""))
	assert.Equal(t, 130, secondStart(bins, "Mixer"))
}

func TestASlowMachineIsLearnedFromProgress(t *testing.T) {
	w := newWorks("Press", "Saw")
	w.step("P", 10, "Press")
	w.step("Q", 10, "Saw")
	for i := range 12 {
		w.order(fmt.Sprint("P", i), "P", 10).Due = testplan.At(1400)
		w.order(fmt.Sprint("Q", i), "Q", 10).Due = testplan.At(1400)
	}
	w.Settings.FrozenHours = new(48.0)
	plan := w.plan(t)
	for _, minute := range []int{480, 1080} {
		assert.Empty(t, planner.Analyse(plan).Offsets, "too few runs")
		w = w.tomorrow()
		w.Progress = planner.Rehearse(plan, testplan.At(minute), func(task *planner.Task, _ bool) float64 {
			return map[string]float64{"Press": 1.2, "Saw": 1}[task.Machine]
		})
		plan = w.roll(t, plan, minute)
	}
	plan = w.roll(t, plan, 1080)
	report := planner.Analyse(plan)
	require.Len(t, report.Offsets, 1)
	assert.Equal(t, "Press", report.Offsets[0].Machine)
	assert.Equal(t, 9, report.Offsets[0].Runs, "no run counts twice")
	assert.InDelta(t, 0.2, report.Offsets[0].Longer, 1e-6)
	var doomed []string
	for _, o := range report.Orders {
		if o.Chance != nil && o.Chance.OnTime == 0 {
			doomed = append(doomed, o.Product)
		}
	}
	assert.Zero(t, report.KPIs.LateOrders)
	assert.Equal(t, []string{"P"}, doomed, "the last run ends at 1380 on paper, and at 1440 at this pace")
}

func TestOldDelaysDoNotAddUpBeyondTheHorizon(t *testing.T) {
	w := newWorks("Press")
	w.step("P", 1, "Press")
	for day := 1; day <= 40; day++ {
		w.order(fmt.Sprint(day), "P", aDay).Due = testplan.At(day*aDay + 12*60)
	}
	plan, err := planner.Make(t.Context(), w.Plant, planner.Options{Method: "edd"})
	require.NoError(t, err)
	for _, o := range planner.Analyse(plan).Orders {
		assert.Greater(t, o.Chance.OnTime, 0.8, o.Name)
	}
}

func TestTheNextShiftTakesOverWorkThatRunsLate(t *testing.T) {
	w, monday := newWorks("Press"), []time.Weekday{time.Monday, time.Tuesday}
	w.Shifts = []planner.Shift{{Calendar: "Early", Days: monday, From: 6 * 60, To: 14 * 60}, {Calendar: "Late", Days: monday, From: 14 * 60, To: 22 * 60}}
	w.Resources = []planner.Resource{{Name: "First", Calendar: "Early", Skills: []string{"Operator"}}, {Name: "Second", Calendar: "Late", Skills: []string{"Operator"}}}
	w.step("P", 48, "Press").Needs = []string{"Operator"}
	w.order("A", "P", 10).Due = testplan.At(14 * 60)
	assert.Equal(t, 1.0, planner.Analyse(w.plan(t)).Orders[0].Chance.OnTime)
}
