package planner_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
)

// friday is 08:00 on a Friday.
var friday = time.Date(2027, 3, 5, 8, 0, 0, 0, time.UTC)

func hoursOn(h float64) time.Time { return friday.Add(time.Duration(h * float64(time.Hour))) }

var briefly = planner.Options{Method: "auto", Iterations: 200, Threads: 1, Seed: 1}

// pressShop has one press that takes an hour for each part. Each job is hours of work and hours until due.
func pressShop(jobs ...[2]float64) *planner.Plant {
	plant := &planner.Plant{
		Settings: planner.Settings{PlanStart: friday},
		Machines: []planner.Machine{{Name: "Press", Rate: 1}},
		Recipes:  []planner.Recipe{{Product: "Part", Step: 1, Machines: []string{"Press"}}},
	}
	for i, job := range jobs {
		plant.Orders = append(plant.Orders, planner.Order{Name: string(rune('A' + i)), Product: "Part", Quantity: job[0], Due: hoursOn(job[1])})
	}
	return plant
}

func quoteFor(t *testing.T, plant *planner.Plant, due time.Time, o planner.Options) *planner.Quote {
	t.Helper()
	orders := slices.Clone(plant.Orders)
	quote, err := planner.Promise(t.Context(), plant, planner.Order{Product: "Part", Quantity: 2, Due: due}, o)
	require.NoError(t, err)
	assert.Equal(t, orders, plant.Orders)
	return quote
}

func TestPromiseUsesSlackAndNothingElse(t *testing.T) {
	for name, c := range map[string]struct {
		plant *planner.Plant
		ready float64
	}{
		"empty plant":              {pressShop(), 2},
		"slack for it exactly":     {pressShop([2]float64{3, 5}), 2},
		"between tight and loose":  {pressShop([2]float64{3, 4}, [2]float64{3, 20}), 5},
		"late order gets no later": {pressShop([2]float64{3, 1}), 5},
	} {
		assert.Equal(t, hoursOn(c.ready), quoteFor(t, c.plant, time.Time{}, briefly).Ready, name)
	}
}

func TestPromiseTakesOnlyStockThatNobodyNeeds(t *testing.T) {
	plant := pressShop([2]float64{2, 1})
	plant.Orders[0].Name = "New order"
	plant.Products = []planner.Product{{Name: "Part", Stock: new(2.0)}}
	assert.Equal(t, hoursOn(2), quoteFor(t, plant, time.Time{}, briefly).Ready)
	plant.Products[0].Stock = new(4.0)
	assert.Equal(t, friday, quoteFor(t, plant, time.Time{}, briefly).Ready)
}

func TestPromiseGoesAfterFrozenWorkAndBeforeTheRest(t *testing.T) {
	plant := pressShop([2]float64{5, 30}, [2]float64{5, 60})
	plant.Settings.FrozenHours = new(4.0)
	o := briefly
	var err error
	o.Previous, err = planner.Make(t.Context(), plant, briefly)
	require.NoError(t, err)
	// Two hours later A is running until hour 5. B then starts within the new draft's four hours,
	// but that freezes nothing.
	o.Start = hoursOn(2)
	assert.Equal(t, hoursOn(5), quoteFor(t, plant, hoursOn(6), o).Ready, "A has time to make up for what it gives away")

	plant.Orders[0].Reserved = true
	quote := quoteFor(t, plant, hoursOn(6), o)
	assert.Equal(t, hoursOn(7), quote.Ready)
	assert.Zero(t, quote.Rushed)
}

// A breakdown sends a frozen bracket to the press, which is quicker than the old press. Nobody has been told
// so yet, and with the new order on the sheet it would go to the old one.
func TestPromiseMayPlaceWorkOtherwiseThatAnUpsetHasDisplaced(t *testing.T) {
	plant := pressShop()
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Fast press", Rate: 2}, planner.Machine{Name: "Old press", Rate: 0.9})
	plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "Bracket", Step: 1, Machines: []string{"Press", "Fast press", "Old press"}})
	plant.Products = []planner.Product{{Name: "Bracket", NoSplit: true}}
	plant.Settings.Objectives = []planner.Objective{"late orders", "weighted flow time"}
	plant.Orders = []planner.Order{{Name: "A", Product: "Bracket", Quantity: 9, Release: hoursOn(1), Due: hoursOn(20)}}
	o := briefly
	var err error
	o.Previous, err = planner.Make(t.Context(), plant, briefly)
	require.NoError(t, err)
	plant.Downtime = []planner.Downtime{{Machines: []string{"Fast press"}, From: friday, To: hoursOn(50)}}
	base, err := planner.Make(t.Context(), plant, o)
	require.NoError(t, err)
	require.Equal(t, "Press", base.Tasks[0].Machine)

	quote, err := planner.Promise(t.Context(), plant, planner.Order{Product: "Part", Quantity: 4, Due: hoursOn(4)}, o)
	require.NoError(t, err)
	assert.Equal(t, hoursOn(4), quote.Ready)
}

func TestPromiseNamesWhoPays(t *testing.T) {
	quote := quoteFor(t, pressShop([2]float64{3, 3}, [2]float64{1, 20}), hoursOn(2), briefly)
	assert.Equal(t, hoursOn(5), quote.Ready)
	assert.Equal(t, hoursOn(2), quote.Rushed)
	assert.Equal(t, []planner.Delay{{Order: "A", Product: "Part", Due: hoursOn(3), Before: hoursOn(3), After: hoursOn(5)}}, quote.Delays)
}

func adviceFor(t *testing.T, plant *planner.Plant, o planner.Options) (actions []string, late []int) {
	t.Helper()
	plan, err := planner.Make(t.Context(), plant, o)
	require.NoError(t, err)
	require.Positive(t, planner.Measure(plan).LateOrders)
	advice, err := planner.Advise(t.Context(), plan, briefly)
	require.NoError(t, err)
	assert.Empty(t, planner.Verify(plan), "the plan is left alone")
	for _, remedy := range advice {
		actions, late = append(actions, remedy.Action), append(late, remedy.KPIs.LateOrders)
	}
	return actions, late
}

func TestAdviseOvertimeAndADayOff(t *testing.T) {
	// Ten hours of work, due on Sunday, with eight left before the weekend.
	plant := pressShop([2]float64{10, 48})
	plant.Machines[0].Calendar = "Days"
	plant.Shifts = []planner.Shift{{Calendar: "Days", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 8 * 60, To: 16 * 60}}
	actions, late := adviceFor(t, plant, briefly)
	assert.Equal(t, []string{
		"Work overtime on Press: 2 hours at the end of each working day.",
		"Work Saturdays on Press: the shifts of the day before.",
	}, actions)
	assert.Equal(t, []int{0, 0}, late)
}

func TestAdviseOvertimeForAllWhereOneStageIsNotEnough(t *testing.T) {
	// Five hours on the press and then four on the drill, with its operator, due on Friday night.
	plant := pressShop([2]float64{5, 12})
	plant.Machines = []planner.Machine{{Name: "Press", Rate: 1, Calendar: "Days"}, {Name: "Drill", Calendar: "Days"}}
	plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "Part", Step: 2, Machines: []string{"Drill"}, Fixed: new(240.0), Needs: []string{"Operator"}})
	plant.Recipes[0].Fixed, plant.Recipes[0].PerUnit = new(300.0), new(0.0)
	plant.Resources = []planner.Resource{{Name: "Operator", Calendar: "Days"}}
	plant.Shifts = []planner.Shift{{Calendar: "Days", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 8 * 60, To: 16 * 60}}
	actions, late := adviceFor(t, plant, briefly)
	require.NotEmpty(t, actions)
	assert.Equal(t, "Work overtime on all machines with the calendar Days: 2 hours at the end of each working day, with Operator.", actions[0])
	assert.Zero(t, late[0])
}

func TestAdviseOnlyTheToolThatIsScarce(t *testing.T) {
	plant := pressShop([2]float64{4, 4}, [2]float64{4, 4})
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Press 2", Rate: 1})
	plant.Recipes[0].Machines, plant.Recipes[0].Needs = []string{"Press", "Press 2"}, []string{"Die", "Setter"}
	plant.Resources = []planner.Resource{{Name: "Setter", Count: new(2)}, {Name: "Die"}}
	actions, late := adviceFor(t, plant, briefly)
	require.NotEmpty(t, actions)
	assert.Equal(t, "Get one more Die: 2 instead of 1.", actions[0])
	assert.Zero(t, late[0])
	assert.NotContains(t, strings.Join(actions, " "), "Setter")
}

func TestAdviseMovingMaintenanceButNotABreakdown(t *testing.T) {
	plant := pressShop([2]float64{4, 5})
	plant.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: hoursOn(2), To: hoursOn(6), Reason: "Service"}}
	actions, _ := adviceFor(t, plant, briefly)
	assert.Equal(t, []string{"Move the stop of Press (Service) from Fri 5 Mar 10:00 to Sat 6 Mar 10:00."}, actions)
	plant.Downtime[0].From = hoursOn(-1)
	actions, _ = adviceFor(t, plant, briefly)
	assert.Empty(t, actions)
}

func TestAdviseMovesAStopOutOfTheHourThatRepeats(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	start := time.Date(2027, 10, 31, 0, 20, 0, 0, zone)
	plant := pressShop([2]float64{4, 5})
	plant.Products = []planner.Product{{Name: "Part", NoSplit: true}}
	plant.Settings.TimeZone, plant.Settings.PlanStart, plant.Orders[0].Due = zone, start, start.Add(5*time.Hour)
	// From 02:20 in summer time to 02:05 in winter time.
	plant.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: start.Add(120 * time.Minute), To: start.Add(165 * time.Minute)}}
	actions, _ := adviceFor(t, plant, briefly)
	assert.Equal(t, []string{"Move the stop of Press from Sun 31 Oct 02:20 to Mon 1 Nov 02:20."}, actions)
}

func TestAdviseALaterDateOnlyIfOthersGain(t *testing.T) {
	plant := pressShop([2]float64{6, 6}, [2]float64{1, 2}, [2]float64{1, 2})
	plant.Orders[0].Weight = new(5.0)
	actions, late := adviceFor(t, plant, briefly)
	require.NotEmpty(t, actions)
	assert.Equal(t, "Agree a later date for order A: Sat 6 Mar 14:00 instead of Fri 5 Mar 14:00.", actions[0])
	assert.Zero(t, late[0])

	actions, _ = adviceFor(t, pressShop([2]float64{6, 2}), briefly)
	assert.Empty(t, actions, "a lone order is no sooner for a later date")
}

func TestAdviseGivesNoCreditForMoreSearch(t *testing.T) {
	// Longest first makes B late. Any search mends that, with or without the stop.
	plant := pressShop([2]float64{6, 30}, [2]float64{1, 1})
	plant.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: hoursOn(6), To: hoursOn(7)}}
	actions, _ := adviceFor(t, plant, planner.Options{Method: "lpt"})
	assert.Equal(t, []string{"Search for longer, with nothing changed."}, actions)
}

func TestAdviseStopsWithItsContext(t *testing.T) {
	plan, err := planner.Make(t.Context(), pressShop([2]float64{4, 1}), briefly)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = planner.Advise(ctx, plan, briefly)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestPromiseSaysHowNearADateOutOfReachItCanCome(t *testing.T) {
	quote := quoteFor(t, pressShop([2]float64{3, 3}), hoursOn(1), briefly)
	assert.Equal(t, hoursOn(2), quote.Rushed)
	assert.Len(t, quote.Delays, 1)
}

func TestPromiseComesWithThePlanThatKeepsIt(t *testing.T) {
	plant := pressShop([2]float64{3, 3}, [2]float64{1, 20})
	quote := quoteFor(t, plant, hoursOn(2), briefly)
	for ready, c := range map[time.Time]struct {
		trial *planner.Trial
		late  int
	}{quote.Ready: {quote.Trial, 0}, quote.Rushed: {quote.RushedTrial, 1}} {
		assert.Empty(t, planner.Verify(c.trial.Plan))
		assert.Equal(t, ready, planner.Explain(c.trial.Plan, "New order")[0].Ready)
		assert.Equal(t, c.late, planner.Measure(c.trial.Plan).LateOrders)
		assert.Equal(t, plant.Orders, c.trial.Plan.Plant.Orders[:2], "the other orders are as they were typed")
	}
}

func TestPromisedPlanKeepsMaxEarly(t *testing.T) {
	plant := pressShop()
	plant.Settings.MaxEarly = new(10 * 60)
	quote := quoteFor(t, plant, hoursOn(50), briefly)
	require.NotNil(t, quote.Trial)
	assert.Empty(t, planner.Verify(quote.Trial.Plan))
	assert.WithinRange(t, quote.Ready, hoursOn(40), hoursOn(50))
}

func TestAdviseGoesOnWhereMoreSearchIsNotEnough(t *testing.T) {
	// Longest first makes both late. A search saves B, and only moving the stop saves A.
	plant := pressShop([2]float64{6, 7}, [2]float64{1, 1})
	plant.Downtime = []planner.Downtime{{Machines: []string{"Press"}, From: hoursOn(2), To: hoursOn(6)}}
	plan, err := planner.Make(t.Context(), plant, planner.Options{Method: "lpt"})
	require.NoError(t, err)
	advice, err := planner.Advise(t.Context(), plan, briefly)
	require.NoError(t, err)
	require.Greater(t, len(advice), 1)
	assert.Contains(t, advice[0].Action, "Move the stop")
	assert.Regexp(t, `^Late orders: 0 instead of 1\..* It saves A\.$`, advice[0].Effect)
	assert.Regexp(t, `^Late orders: 1 instead of 2\..* It saves B\.$`, advice[len(advice)-1].Effect)
}

func TestTrialGetsNoCreditForMoreSearch(t *testing.T) {
	plan, err := planner.Make(t.Context(), pressShop([2]float64{6, 30}, [2]float64{1, 1}), planner.Options{Method: "lpt"})
	require.NoError(t, err)
	trials := planner.NewTrials(plan, briefly)
	press, err := trials.OneMore("Press")
	require.NoError(t, err)
	trial, err := trials.Try(t.Context(), press)
	require.NoError(t, err)
	require.Less(t, planner.Measure(trial.Plan).LateOrders, planner.Measure(plan).LateOrders)
	assert.Equal(t, "No difference in lateness.", trials.Judge(trial).Effect)
}
