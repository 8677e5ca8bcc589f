package report_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

func analyse(t *testing.T, p testplan.Plan) *report.Report {
	t.Helper()
	require.Empty(t, verify.Plan(p.Plan))
	return report.Analyse(p.Plan)
}

func span(from, to int) report.Span { return report.Span{From: testplan.At(from), To: testplan.At(to)} }

func TestMeasure(t *testing.T) {
	// A is ready at 60, 20 early; B at 90, 5 late. C has a line from stock and one unplanned.
	p := testplan.Shop()
	orders := p.Plant.Orders
	orders[0].Due, orders[0].Release = testplan.At(80), testplan.At(10)
	orders[1].Due, orders[1].Weight, orders[1].Deadline = testplan.At(85), new(3.0), true
	p.Plant.Orders = append(p.Plant.Orders,
		model.Order{Name: "C", Product: "Board", Quantity: 1, Due: testplan.At(-99)}, model.Order{Name: "c", Product: "Shelf", Quantity: 1})
	p.Plant.Products[1].Unlimited = true
	p.Flows = append(p.Flows, model.Flow{Order: "C", Product: "Board", Quantity: 1})
	p.Unplanned = []model.Unplanned{{Order: "C", Product: "Shelf", Reason: "Saw has no time."}}
	p.Plant.Recipes[0].NoPause = true
	assert.Equal(t, model.KPIs{
		Orders: 3, LateOrders: 1, UnplannedOrders: 1, MissedDeadlines: 1, LateWeight: 3, Makespan: 90, MaxLateness: 5,
		MaxWeightedLateness: 15, WeightedTardiness: 15, WeightedFlowTime: 50 + 270, Setup: 10, Setups: 1, Tasks: 4, Earliness: 20, MarginShortfall: 105,
	}, report.Measure(p.Plan))

	r := analyse(t, p)
	assert.InDelta(t, 1.0/3, r.OnTimeShare, 1e-9)
	assert.Equal(t, 60, r.LeadTime)
	assert.Equal(t, 1.0, r.Orders[0].Chance.OnTime)
	r.Orders[0].Chance = nil
	assert.Equal(t, report.Order{Order: orders[0], Line: 1, Unit: "pcs", Start: testplan.At(0), Ready: testplan.At(60), Lateness: -20, Stage: report.NotStarted}, r.Orders[0])
	assert.Equal(t, 1.0, r.Orders[2].FromStock)
	assert.Equal(t, report.Order{Order: p.Plant.Orders[3], Line: 2, Unit: "pcs", Unplanned: true, Stage: report.NotStarted, Why: "Saw has no time."}, r.Orders[3])
	assert.Equal(t, []bool{false, true}, []bool{r.Tasks[0].Late, r.Tasks[2].Late})
}

func TestMaxLatenessIsNegativeWhenAllAreEarly(t *testing.T) {
	p := testplan.Shop()
	p.Plant.Orders[0].Due = testplan.At(100)
	assert.Equal(t, -40, report.Measure(p.Plan).MaxLateness)
}

func TestNothingToReport(t *testing.T) {
	r := analyse(t, testplan.New(model.Plant{Machines: []model.Machine{{Name: "Idle"}}}))
	assert.Equal(t, -1, r.Bottleneck)
	assert.Equal(t, 1.0, r.OnTimeShare)
	assert.Len(t, r.Days, 4)
	assert.Equal(t, span(24*60, 72*60), report.Span{From: r.FrozenEnd, To: r.HorizonEnd})
	assert.Zero(t, report.Measure(nil))
}

func TestMachineUse(t *testing.T) {
	// The drill works 06:00-07:10 and is down at first on the second day. b1 blocks the saw for 10 minutes.
	p := testplan.Shop()
	p.Plant.Settings.HorizonDays, p.Plant.Recipes[1].Transfer = 1, model.Blocking
	p.Plant.Machines[1].Calendar, p.Plant.Shifts = "Early", []model.Shift{testplan.Daily("Early", 6*60, 7*60+10)}
	p.Close("Drill", 1430, 1445, true)
	p.Move("b2", 60, 60, 1465)
	r := analyse(t, p)

	saw, drill := r.Machines[0], r.Machines[2]
	assert.Equal(t, "Spare", r.Machines[1].Name, "grouped by stage")
	assert.Equal(t, report.Use{Run: 40, Setup: 10, Blocked: 10, Idle: 1405, Setups: 1}, saw.Use)
	assert.Equal(t, []report.Use{{Run: 40, Idle: 30, Closed: 1010}, {Run: 20, Idle: 45, Closed: 1375}}, drill.ByDay)
	assert.Equal(t, []report.Closure{
		{Span: span(-360, 0)}, {Span: span(70, 1430)}, {Span: span(1430, 1445), Downtime: true, Reason: "repair"}, {Span: span(1510, 2520)},
	}, drill.Closed)
	assert.Equal(t, []int{1, 3}, drill.Tasks)
	assert.Equal(t, 2, r.Bottleneck)
	assert.Equal(t, testplan.At(60), r.Tasks[2].Leaves)
	assert.Equal(t, []report.Span{span(60, 70), span(1445, 1465)}, r.Tasks[3].Run)
	assert.Equal(t, []report.Amount{{Product: "Shelf", Unit: "pcs", Quantity: 20, ByDay: []float64{10, 10}}}, r.Output)
}

func TestOvenLoadCountsOnce(t *testing.T) {
	r := analyse(t, testplan.Oven())
	assert.Equal(t, report.Use{Run: 60, Setup: 5, Setups: 1}, r.Machines[0].Use)
	assert.Equal(t, 5, r.KPIs.Setup)
	assert.Equal(t, []int{1, 1}, []int{r.Tasks[0].Load, r.Tasks[1].Load})
}

func TestBinsAndMaterial(t *testing.T) {
	r := analyse(t, testplan.Mill())
	assert.InDelta(t, 6.5, r.Bins[0].Peak, 1e-9)
	meal := &r.Bins[1].Holdings[0]
	assert.Equal(t, []report.Level{{At: testplan.At(0), Quantity: 3}, {At: testplan.At(30)}}, meal.Levels[1:3])
	meal.Levels = nil
	assert.Equal(t, []report.Holding{{Span: span(0, 30), Product: "Meal", Orders: []string{"B"}, Quantity: 3, Peak: 3}}, r.Bins[1].Holdings)
	bran := r.Bins[2].Holdings[0]
	assert.True(t, bran.Stays)
	assert.Equal(t, r.Days[len(r.Days)-1].To, bran.To)

	totals := func(amounts []report.Amount) map[string]float64 {
		sums := map[string]float64{}
		for _, a := range amounts {
			sums[a.Product] = a.Quantity
		}
		return sums
	}
	assert.Equal(t, map[string]float64{"Bag": 12, "Bulk": 3}, totals(r.Output))
	assert.Equal(t, map[string]float64{"Flour": 1}, totals(r.Waste))
	assert.Equal(t, map[string]float64{"Bran": 3.25}, totals(r.Surplus))
	assert.Equal(t, map[string]float64{"Wheat": 16.25, "Meal": 3}, totals(r.BoughtIn))
	assert.Equal(t, []string{"Mill", "Sifter"}, r.Tasks[0].Machines)
	assert.Equal(t, []string{"1", "3"}, r.Tasks[0].ToBins)
	assert.Equal(t, []string{"1"}, r.Tasks[2].FromBins)
}

func TestPastWorkIsLeftOutOfTotals(t *testing.T) {
	p := testplan.Shop()
	p.Carry(70)
	r := analyse(t, p)
	assert.Equal(t, model.KPIs{Orders: 2, Makespan: 20, WeightedFlowTime: 20, Tasks: 1}, r.KPIs)
	assert.Equal(t, report.Use{Run: 20}, r.Machines[2].Use)
	assert.Equal(t, 10.0, r.Output[0].Quantity)
	assert.Empty(t, r.BoughtIn)
}

func TestWhyLate(t *testing.T) {
	// Each case moves b1 to the spare saw unless it says otherwise, and makes order B due at a minute.
	for name, c := range map[string]struct {
		due    int
		change func(testplan.Plan)
		why    string
	}{
		"machine": {80, func(p testplan.Plan) { p.Move("b1", 0, 0, 20) },
			"It waits 30 min for Drill, behind order A. It stands for 10 min in gaps that the plan does not use."},
		"two machines": {80, func(p testplan.Plan) { p.Task("b1").Machine = "Saw" },
			"It waits 30 min for Saw, behind order A. It waits 10 min for Drill, behind order A."},
		"held back for the next step": {80, func(p testplan.Plan) {
			p.Plant.Recipes[1].MaxWait, p.Plant.Orders[1].Release = new(0), testplan.At(10)
			p.Move("b1", 40, 40, 60)
		}, "It waits 30 min for Drill, behind order A. It may not start before its Release at Mon 4 Jan 06:10."},
		"tool": {80, func(p testplan.Plan) {
			p.Plant.Resources, p.Plant.Recipes[0].Needs = []model.Resource{{Name: "Blade"}}, []string{"Blade"}
		}, "It waits 30 min for Blade, behind order A. It waits 10 min for Drill, behind order A."},
		"tool away while the machine does other work": {80, func(p testplan.Plan) {
			p.Plant.Resources, p.Plant.Recipes[1].Needs = []model.Resource{{Name: "Jig"}}, nil
			p.Plant.Recipes = append(p.Plant.Recipes, p.Plant.Recipes[0], p.Plant.Recipes[1])
			own := p.Plant.Recipes[len(p.Plant.Recipes)-2:]
			own[0].Order, own[1].Order, own[1].Needs = "B", "B", []string{"Jig"}
			p.Move("b1", 0, 0, 20)
			p.Close("Jig", 0, 60, false)
		}, "It waits 40 min while Jig is away (repair)."},
		"bin": {100, func(p testplan.Plan) {
			p.Plant.Bins = []model.Bin{{Name: "7", Capacity: new(10.0), FilledBy: []string{"Cutting"}, Feeds: []string{"Drill"}}}
			p.Flow("a1", "a2").Bin, p.Flow("b1", "b2").Bin, p.Plant.Orders[1].Release = "7", "7", testplan.At(10)
			p.Move("b1", 60, 60, 80)
			p.Move("b2", 80, 80, 110)
		}, "It waits 50 min for bin 7, behind order A. It may not start before its Release at Mon 4 Jan 06:10."},
		"downtime": {450, func(p testplan.Plan) {
			p.Close("Drill", 60, 400, false)
			p.Close("Drill", 410, 500, true)
			p.Move("b2", 400, 400, 520)
		}, "It waits 7 h 10 min for downtime on Drill (repair)."},
		"night": {1440, func(p testplan.Plan) {
			p.Plant.Machines[1].Calendar, p.Plant.Shifts = "Early", []model.Shift{testplan.Daily("Early", 6*60, 7*60+10)}
			p.Move("b2", 60, 60, 1460)
		}, "It waits 22 h 50 min while Drill is off shift."},
		"hopeless": {25, func(p testplan.Plan) { p.Task("b1").Machine = "Saw" },
			"It waits 30 min for Saw, behind order A. Its own steps take 50 min. It waits 10 min for Drill, behind order A. " +
				"It could not be on time even in an empty plant: there it would not be ready before Mon 4 Jan 06:30."},
		"overdue and under way": {65, func(p testplan.Plan) { p.Carry(70) },
			"Work that had already begun on Drill ends at Mon 4 Jan 07:30. It was already overdue at Plan start."},
	} {
		t.Run(name, func(t *testing.T) {
			p := testplan.Shop()
			p.Task("b1").Machine, p.Plant.Orders[1].Due = "Spare", testplan.At(c.due)
			c.change(p)
			assert.Equal(t, c.why, analyse(t, p).Orders[1].Why)
		})
	}
}

func TestLongQueueIsSummedUp(t *testing.T) {
	r := analyse(t, testplan.Queue(10))
	assert.Contains(t, r.Orders[9].Why, "for Saw, behind orders 0, 1, 2 and others.")
}

func BenchmarkAnalyse(b *testing.B) {
	p := testplan.Queue(16000)
	for b.Loop() {
		report.Analyse(p.Plan)
	}
}

func TestWhyLateNamesWhatIsMissing(t *testing.T) {
	// B is due at 90, and would be on time if it were drilled from 60 and not from 100.
	for want, change := range map[string]func(testplan.Plan){
		"It waits 30 min for someone with the skill Drilling, behind order A. Only Operator A has that skill.": func(p testplan.Plan) {
			p.Plant.Resources = []model.Resource{{Name: "Operator A", Skills: []string{"Drilling"}}}
			p.Plant.Recipes[1].Machines, p.Plant.Recipes[1].Needs = []string{"Drill", "Spare"}, []string{"Drilling"}
			p.Task("b2").Machine = "Spare"
			p.Move("a2", 70, 70, 100)
			p.Close("Operator A", 50, 70, false)
		},
		"It waits 1 h 40 min for Bit, which arrives at Mon 4 Jan 07:40.": func(p testplan.Plan) {
			p.Plant.Components = []model.Component{{Product: "Shelf", Component: "Bit", PerLot: 1, Step: new(2.0)}}
			p.Plant.Deliveries = []model.Delivery{{Product: "Bit", Quantity: 1}, {Product: "Bit", Quantity: 1, Date: testplan.At(100)}}
			p.Pass("", "a2", "Bit", 1, "")
			p.Pass("", "b2", "Bit", 1, "")
		},
		"It waits 40 min while Drill is cleaned.": func(p testplan.Plan) {
			p.Plant.Machines[1].CleanAfterLots, p.Plant.Machines[1].Cleaning = 1, 40
			p.Move("b2", 60, 100, 130)
		},
	} {
		p := testplan.Shop()
		p.Plant.Orders[1].Due = testplan.At(90)
		p.Move("b2", 100, 100, 130)
		change(p)
		assert.Regexp(t, "^"+regexp.QuoteMeta(want), analyse(t, p).Orders[1].Why)
	}
}

func TestSurplusAndScrap(t *testing.T) {
	p := testplan.Shop()
	p.Plant.Orders[1].Quantity, p.Flow("b2", "").Quantity = 4, 4
	p.Pass("b2", "", "Shelf", 6, "")
	p.Scrap = []model.Scrap{{Product: "Board", Quantity: 2.5}}
	assert.Zero(t, report.Measure(p.Plan).Surplus, "no limit made the lot so large")
	p.Plant.Machines[0].MinLot = 10
	assert.InDelta(t, 0.6, report.Measure(p.Plan).Surplus, 1e-9)
	assert.Equal(t, 2.5, report.Measure(p.Plan).Scrap)
}
