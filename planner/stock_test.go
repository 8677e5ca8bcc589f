package planner_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

const wholeDay = 24 * 60

// stockist makes P and Q on one press, at a minute a piece, with the default objectives.
func stockist(p planner.Product) works {
	w := newWorks("Press")
	w.Settings.Objectives, w.Machines[0].Setup = nil, 30
	w.step("P", 1, "Press")
	w.step("Q", 1, "Press")
	p.Name, p.Unit = "P", "pcs"
	w.product(p)
	return w
}

func (w works) forecast(product string, weeks ...float64) {
	for i, quantity := range weeks {
		w.Forecasts = append(w.Forecasts, planner.Forecast{Product: product, Date: testplan.Start.AddDate(0, 0, 7*i), Quantity: quantity})
	}
}

func (w works) planStock(t *testing.T, previous *planner.Plan, minute int) (*planner.Plan, *planner.Report) {
	t.Helper()
	o := fewIterations
	o.Previous, o.Start = previous, testplan.At(minute)
	plan, err := planner.Make(context.Background(), w.Plant, o)
	require.NoError(t, err)
	require.NotContains(t, notesOf(plan), planner.Refused)
	return plan, planner.Analyse(plan)
}

func peak(r *planner.Report) (most float64) {
	for _, day := range r.Stock[0].Days {
		most = max(most, day.OnHand)
	}
	return most
}

func TestOrdersCountAgainstTheForecast(t *testing.T) {
	w := stockist(planner.Product{})
	w.forecast("P", 140, 140)
	w.order("Within", "P", 60).Due = testplan.At(2 * wholeDay)
	w.order("Beyond", "P", 200).Due = testplan.At(9 * wholeDay)
	plan, r := w.planStock(t, nil, 0)
	assert.InDelta(t, 340, madeOf(plan, "P", 1), 1e-6)
	assert.Zero(t, r.KPIs.ForecastShort)
	assert.Equal(t, 2, r.KPIs.Orders)
}

func TestForecastThatCannotBeMetIsCountedAndMakesNoOrderLate(t *testing.T) {
	w := stockist(planner.Product{MinStock: 50})
	w.forecast("P", 700)
	w.order("Big", "Q", 2*wholeDay-30).Due = testplan.At(2 * wholeDay)
	_, r := w.planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.LateOrders)
	assert.InDelta(t, 200, r.KPIs.ForecastShort, 1e-6)
	assert.Equal(t, 2, r.KPIs.DaysBelowMinStock)
}

func TestOrderUsesTheFloorWhateverTheMethod(t *testing.T) {
	for _, method := range []string{"auto", "edd"} {
		w := stockist(planner.Product{Stock: new(100.0), MinStock: 100})
		w.Settings.Method = method
		w.stop("Press", 0, 3*wholeDay)
		w.order("Soon", "P", 80).Due = testplan.At(wholeDay)
		plan, r := w.planStock(t, nil, 0)
		assert.Zero(t, r.KPIs.LateOrders, method)
		assert.InDelta(t, 80, madeOf(plan, "P", 1), 1e-6, method)
	}
}

func TestFloorIsRefilledBeforeWorkThatCanWait(t *testing.T) {
	w := stockist(planner.Product{Stock: new(100.0), MinStock: 100})
	w.order("Today", "P", 80).Due = testplan.At(600)
	w.order("Far", "Q", 3000).Due = testplan.At(21 * wholeDay)
	_, r := w.planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.DaysBelowMinStock)
}

func TestMaxStockHoldsLotsBack(t *testing.T) {
	w := stockist(planner.Product{Stock: new(150.0), MinStock: 50, MaxStock: 200})
	w.forecast("P", 280, 280, 280)
	_, r := w.planStock(t, nil, 0)
	assert.LessOrEqual(t, peak(r), 200.0)
	assert.Zero(t, r.KPIs.ForecastShort)
	assert.Zero(t, r.KPIs.DaysBelowMinStock)
}

func TestMaxStockGivesWayToAnOrder(t *testing.T) {
	w := stockist(planner.Product{MaxStock: 100})
	w.stop("Press", wholeDay, 4*wholeDay)
	for _, day := range []int{2, 3, 4, 8} {
		w.order(fmt.Sprint("O", day), "P", 100).Due = testplan.At(day * wholeDay)
	}
	_, r := w.planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.LateOrders)
	assert.InDelta(t, 300, peak(r), 1e-6, "the last order can wait")
}

func TestMaxStockGivesWayToAMinLot(t *testing.T) {
	w := stockist(planner.Product{MaxStock: 100, MinLot: 280})
	w.forecast("P", 280, 280)
	plan, r := w.planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.ForecastShort)
	assert.Equal(t, []float64{280, 280}, lotsOf(plan, "P", 1))
	assert.Less(t, peak(r), 380.0)
}

func TestVerifierRefusesStockAboveMaxStock(t *testing.T) {
	w := stockist(planner.Product{})
	w.forecast("P", 700)
	plan, _ := w.planStock(t, nil, 0)
	plan.Plant.Products[0].MaxStock = 200
	faults := planner.Verify(plan)
	require.Len(t, faults, 1)
	assert.Equal(t, "max stock", faults[0].Rule)
}

func TestQuietMorningKeepsTheWorkForStock(t *testing.T) {
	w := stockist(planner.Product{MinStock: 200, MaxLot: 600})
	w.forecast("P", 4000, 4000)
	w.forecast("Q", 3500, 3500)
	first, _ := w.planStock(t, nil, 0)
	second, _ := w.tomorrow().planStock(t, first, wholeDay)
	assert.Empty(t, second.Changes)
}

func TestShippedOrderStillCountsAgainstTheForecast(t *testing.T) {
	w := stockist(planner.Product{})
	w.forecast("P", 140)
	w.order("Gone", "P", 60).Due = testplan.At(600)
	plan, r := w.planStock(t, nil, 0)
	w = w.tomorrow()
	w.Orders = nil
	for day := 1; day <= 2; day++ {
		plan, r = w.planStock(t, plan, day*wholeDay)
	}
	assert.InDelta(t, 80.0/5, r.Stock[0].Days[0].Out, 1e-6)
}

func TestPurchasesKeepTheFloorOfWhatIsBoughtIn(t *testing.T) {
	w := stockist(planner.Product{MadeFrom: "Can"})
	w.product(planner.Product{Name: "Can", Stock: new(500.0), MinStock: 400, LeadTime: new(wholeDay), LotMultiple: 250})
	w.order("Today", "P", 450).Due = testplan.At(600)
	plan, r := w.planStock(t, nil, 0)
	assert.Zero(t, r.KPIs.LateOrders)
	require.Len(t, plan.Purchases, 1)
	assert.InDelta(t, 500, plan.Purchases[0].Quantity, 1e-6)
}

func TestLoadShowsTheHoursThatDemandNeeds(t *testing.T) {
	w := stockist(planner.Product{})
	w.order("Too much", "Q", 10*wholeDay).Due = testplan.At(4 * wholeDay)
	_, r := w.planStock(t, nil, 0)
	weeks := r.Workloads[0].Weeks
	assert.InDelta(t, 10*wholeDay+30, weeks[0].Needed, 1e-6)
	assert.InDelta(t, weeks[0].Open, weeks[0].Planned, 1e-6)
	assert.True(t, weeks[0].Overloaded)
	assert.False(t, weeks[1].Overloaded)
}

func TestBadStockInputIsRefused(t *testing.T) {
	w := stockist(planner.Product{MinStock: 300, MaxStock: 200})
	w.forecast("P", 10)
	w.forecast("P", 20)
	w.forecast("Nothing", 10)
	_, err := planner.Make(context.Background(), w.Plant, fewIterations)
	for _, text := range []string{"above its Max stock of 200", "has a forecast from 4 Jan 2027", `"Nothing" is not on Products`} {
		assert.ErrorContains(t, err, text)
	}
}

func TestAMinLotWaitsUntilAllOfItFits(t *testing.T) {
	w := stockist(planner.Product{Stock: new(1400.0), MinLot: 1000, MaxStock: 1500})
	w.forecast("P", 700, 700, 700, 700, 700)
	_, r := w.planStock(t, nil, 0)
	assert.LessOrEqual(t, peak(r), 1500.0)
	assert.Zero(t, r.KPIs.ForecastShort)
}

func TestAComponentWithAMaxStockIsMadeWhenItIsNeeded(t *testing.T) {
	w := stockist(planner.Product{Stock: new(0.0), MaxStock: 150})
	w.Machines = append(w.Machines, planner.Machine{Name: "Bench"})
	w.step("Kit", 30, "Bench")
	w.Components = []planner.Component{{Product: "Kit", Component: "P", Quantity: 1}}
	w.Products[0].CombineOrders = new(false)
	for i := range 4 {
		w.order(fmt.Sprint(i), "Kit", 100).Due = testplan.At((3 + 3*i) * wholeDay)
	}
	_, r := w.planStock(t, nil, 0)
	assert.LessOrEqual(t, peak(r), 150.0)
}

func TestWhatANewCountLacksHasBeenSold(t *testing.T) {
	for name, c := range map[string]struct {
		counts []float64
		typed  float64
		order  float64
		want   float64
	}{
		"day after day":              {counts: []float64{492, 481}, want: 19},
		"no more than the days gone": {counts: []float64{400, 300}, want: 20},
		"a higher count":             {counts: []float64{510, 520}},
		"also typed under Sold":      {counts: []float64{494}, typed: 6, want: 6},
		"also a done order":          {counts: []float64{490}, order: 10},
	} {
		w := stockist(planner.Product{Stock: new(500.0)})
		w.forecast("P", 70, 70)
		plan, _ := w.planStock(t, nil, 0)
		for day, count := range c.counts {
			w = w.tomorrow()
			w.Forecasts = slices.Clone(w.Forecasts)
			w.Products[0].Stock, w.Forecasts[0].Sold = new(count), c.typed
			if c.order > 0 {
				w.Closed = []planner.Order{{Name: "Sale", Product: "P", Quantity: c.order, Due: testplan.At(60), Status: planner.OrderDone}}
			}
			previous := plan
			plan, _ = w.planStock(t, previous, (day+1)*wholeDay)
			assert.Equal(t, plan.Plant.Forecasts, planner.Restate(plan, w.Plant, previous).Plant.Forecasts, name)
		}
		assert.InDelta(t, c.want, plan.Plant.Forecasts[0].Sold, 1e-9, name)
		assert.Zero(t, plan.Plant.Forecasts[1].Sold, name)
		assert.InDelta(t, c.typed, w.Forecasts[0].Sold, 0, name)
	}
}

func TestAnOrderKeepsItsGoodsWhenACountFindsLess(t *testing.T) {
	w := stockist(planner.Product{Stock: new(100.0)})
	w.forecast("P", 0, 700)
	w.order("A", "P", 100).Due = testplan.At(2 * wholeDay)
	old, _ := w.planStock(t, nil, 0)
	w = w.tomorrow()
	w.Products[0].Stock = new(720.0)
	w.stop("Press", wholeDay, 9*wholeDay)
	plan, err := planner.Make(t.Context(), w.Plant, planner.Options{NoSearch: true, Previous: old, Start: testplan.At(wholeDay)})
	require.NoError(t, err)
	assert.Zero(t, planner.Measure(plan).LateOrders)
}
