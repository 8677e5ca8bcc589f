package planner_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

// newPresses has the default objectives and nothing frozen. Each product takes a minute a unit on any press, after a setup of 30.
func newPresses(presses ...string) works {
	w := newWorks(presses...)
	w.Settings.Objectives, w.Settings.FrozenHours = nil, new(0.0)
	for _, product := range []string{"P", "Q", "R"} {
		w.step(product, 1, presses...).Setup = new(30)
	}
	return w
}

func (w works) due(name, product string, quantity float64, minute int) {
	w.order(name, product, quantity).Due = testplan.At(minute)
}

func (w works) planByDueDate(t *testing.T) *planner.Plan {
	t.Helper()
	plan, err := planner.Make(t.Context(), w.Plant, planner.Options{Method: "edd"})
	require.NoError(t, err)
	return plan
}

// queues lists the orders of each machine's tasks.
func queues(plan *planner.Plan) map[string][]string {
	orders := map[string][]string{}
	for _, task := range plan.Tasks {
		orders[task.Machine] = append(orders[task.Machine], task.Order)
	}
	return orders
}

func TestARunAheadOrBehindReshufflesNothing(t *testing.T) {
	w := newPresses("Press 1", "Press 2")
	for i, product := range []string{"P", "Q", "R", "P", "Q", "R", "Q", "P"} {
		w.due(string(rune('A'+i)), product, 200, 2000+i)
	}
	old := w.planByDueDate(t)
	for _, factor := range []float64{0.7, 1.4} {
		w = w.tomorrow()
		w.Progress = planner.Rehearse(old, testplan.At(100), runsTake(factor))
		assert.Equal(t, queues(old), queues(w.roll(t, old, 100)), factor)
	}
	w.Settings.SteadyHours = new(0.0)
	assert.NotEqual(t, queues(old), queues(w.roll(t, old, 100)), "there are setups to save")
}

func TestNothingWithinSteadyMovesForNothingOrForNextMonth(t *testing.T) {
	for _, name := range []string{"flour-mill", "sauces", "machine-shop"} {
		w := readWorks(t, "plants", name)
		w.Orders = w.Orders[:20]
		old := w.plan(t)
		require.Zero(t, planner.Measure(old).LateOrders, name)
		for _, more := range []bool{false, true} {
			if w = w.tomorrow(); more {
				w.due("Next month", w.Orders[len(w.Orders)-1].Product, 5, 30*aDay)
			}
			for _, c := range w.roll(t, old, 60).Changes {
				assert.False(t, c.Before != nil && c.Before.Start.Before(testplan.At(3*aDay)), "%s, %t: %v became %v. %s", name, more, c.Before, c.After, c.Cause)
			}
		}
	}
}

func TestAShortfallJoinsTheNextRunIfThatIsInTime(t *testing.T) {
	for due, setups := range map[int]int{2000: 2, 400: 3} {
		w := newPresses("Press")
		w.due("A", "P", 100, 300)
		w.due("B", "Q", 100, 2001)
		w.due("C", "R", 300, 2002)
		w.due("D", "P", 100, 2003)
		old := w.planByDueDate(t)
		w = w.tomorrow()
		w.Orders[0].Due = testplan.At(due)
		w.Progress = []planner.Progress{{Task: old.Tasks[0].ID, Status: planner.ReportedDone, Made: new(90.0)}}
		k := planner.Measure(w.roll(t, old, 200))
		assert.Zero(t, k.LateOrders, due)
		assert.Equal(t, setups, k.Setups, due)
	}
}

func TestTheLeastMovesThatSavesAnOrderAndChangesNamesIt(t *testing.T) {
	w := newPresses("Press")
	w.due("A", "P", 100, 200)
	w.due("B", "Q", 100, 2000)
	w.due("C", "R", 100, 2001)
	w.due("D", "Q", 100, 2002)
	w.due("E", "R", 100, 2003)
	old := w.planByDueDate(t)
	w = w.tomorrow()
	w.Orders[2].Due = testplan.At(270)
	plan := w.roll(t, old, 60)
	assert.Equal(t, []string{"A", "C", "B", "D", "E"}, queues(plan)["Press"])
	for _, task := range plan.Tasks[1:3] {
		assert.Contains(t, causeOf(t, plan, task.ID), "goes ahead for order C, which now has 10 min to spare.")
	}
}

func TestALateOrderIsNotPutOffAgain(t *testing.T) {
	w := newPresses("Press")
	w.due("Late", "P", 600, 100)
	old := w.plan(t)
	w = w.tomorrow()
	w.due("New", "Q", 100, 700)
	assert.Equal(t, []string{"Late", "New"}, queues(w.roll(t, old, 0))["Press"])

	w.Orders[1].Weight = new(2.0)
	assert.Equal(t, []string{"New", "Late"}, queues(w.roll(t, old, 0))["Press"], "its date is no firmer than a Due")
}

func TestASetupIsSpentOnSlack(t *testing.T) {
	w := newPresses("Press")
	w.Machines[0].SetUpFor = "P"
	w.due("Tight", "Q", 100, 1035)
	w.due("Long", "P", 900, 5000)
	assert.Equal(t, 1.0, planner.Analyse(w.plan(t)).Orders[0].Chance.OnTime)
	w.Settings.SafetyMargin = new(0)
	assert.Equal(t, 1.0, planner.Analyse(w.plan(t)).Orders[0].Chance.OnTime, "five minutes are no slack after a run of 900")
	w.Settings.Objectives = []planner.Objective{"late orders", "setup time"}
	assert.Less(t, planner.Analyse(w.plan(t)).Orders[0].Chance.OnTime, 0.7, "on time by five minutes saves a setup")
}

func TestThePlanCountsSlackInWorkingHours(t *testing.T) {
	w := newPresses("Press")
	w.Machines[0].SetUpFor = "P"
	w.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: testplan.At(1035), To: testplan.At(1900), Pause: true}}
	w.due("Tight", "Q", 100, 1901)
	w.due("Long", "P", 900, 5000)
	assert.Equal(t, []string{"Tight", "Long"}, queues(w.plan(t))["Press"])
	w.Settings.Variation = new(0.0)
	assert.Equal(t, []string{"Long", "Tight"}, queues(w.plan(t))["Press"])
}

func TestWorkWithinSteadyIsNotSwappedForAFewMinutesOfTardiness(t *testing.T) {
	for longer, want := range map[float64][]string{205: {"A", "B"}, 900: {"B", "A"}} {
		w := newPresses("Press")
		w.due("A", "P", 195, 10)
		w.due("B", "Q", 200, 10)
		old := w.plan(t)
		require.Equal(t, []string{"A", "B"}, queues(old)["Press"])
		w = w.tomorrow()
		// New dates, so that neither order holds the one that it was given.
		w.Orders[0].Quantity, w.Orders[0].Due, w.Orders[1].Due = longer, testplan.At(11), testplan.At(11)
		assert.Equal(t, want, slices.Compact(queues(w.roll(t, old, 0))["Press"]), longer)
	}
}
