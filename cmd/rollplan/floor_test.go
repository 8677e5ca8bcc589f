package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
)

// morning saves a plant and plans it so many hours after monday, carrying on from the plan in force.
func (d *desk) morning(plant *planner.Plant, hours time.Duration, status int) (planResult, string) {
	d.Helper()
	d.later, plant.Settings.PlanStart = hours*time.Hour, monday.Add(hours*time.Hour)
	d.put("bakery.xlsx", plant)
	return runJSON[planResult](d, status, "plan", "bakery.xlsx")
}

// passOn takes a plan through check, retime and issue, and returns the retimed plan and its mail.
func (d *desk) passOn(path string) (retimed, mail string) {
	d.Helper()
	d.run(exitDone, "check", path)
	r, _ := runJSON[planResult](d, exitDone, "retime", path)
	mail, _, _ = readMail(d.T, d.bytes(d.issue(r.Output).Draft))
	return r.Output, mail
}

func TestALateOrderThatIsShippedNeedsNoDecision(t *testing.T) {
	d, plant := newDesk(t), bakery()
	plant.Orders[1].Due, plant.Orders[1].Deadline = monday.Add(time.Hour), true
	first, _ := d.morning(plant, 0, exitFlawed)
	d.issue(first.Output)

	second, said := d.morning(plant, 3, exitDone)
	const past = "Already shipped: 1 order, 1 late (B)."
	assert.Equal(t, 1, second.KPIs.LateOrders)
	assert.Equal(t, []shippedJSON{{"B", 1, "Rye", 20, "2027-03-01T08:00:00Z", 60}}, second.Shipped)
	assert.Contains(t, said, past)
	assert.NotContains(t, said, "Order B")
	path, mail := d.passOn(second.Output)
	assert.Contains(t, mail, past)
	assert.NotContains(t, mail, "Order B")
	assert.Contains(t, d.sheetText(path, "Summary"), past+"|What needs a decision|•  Nothing.")
	assert.Contains(t, d.sheetText(path, "Order status"), "|was late|shipped|")
	assert.Contains(t, d.run(exitDone, "plan", "bakery.xlsx", "--advise").stdout, "No order is late")

	plant.Orders[0].Due = monday.AddDate(1, 0, 0)
	third, _ := d.morning(plant, 13*7*24, exitDone)
	path, _ = d.passOn(third.Output)
	assert.Contains(t, d.sheetText(path, "Summary"), "Left out of the plan: 1 order shipped over twelve weeks ago (B).")
}

func TestScrapInTheMakingIsCountedAndIsNoChore(t *testing.T) {
	d, plant := newDesk(t), bakery()
	first, _ := d.morning(plant, 0, exitDone)
	d.issue(first.Output)

	plant.Progress = []planner.Progress{{Machine: "Oven", Made: new(4.0), Scrapped: new(5.0), Status: planner.ReportedRunning}}
	second, said := d.morning(plant, 1, exitDone)
	const lost = "Scrapped in the making: 5 of Rye."
	assert.InDelta(t, 5, second.KPIs.Scrap, 0)
	require.Len(t, second.Scrap, 1)
	assert.True(t, second.Scrap[0].Lost)
	assert.Empty(t, second.Scrap[0].EmptyBy)
	assert.Contains(t, said, lost)
	path, mail := d.passOn(second.Output)
	assert.Contains(t, mail, lost)
	assert.NotContains(t, mail+d.sheetText(path, "Work lists"), "SCRAP")
	assert.Contains(t, d.sheetText(path, "Summary"), lost)
	assert.NotContains(t, d.sheetText(path, "Summary"), "cannot be saved")
	assert.Contains(t, d.sheetText(path, "KPIs"), "Scrap: 5")
}

func TestWorkInProgressGoesByItsBatch(t *testing.T) {
	d, plant := newDesk(t), bakery()
	plant.Orders = plant.Orders[:1]
	plant.InProgress = []planner.InProgress{{Product: "Rye", Machine: "Oven", Quantity: 20, Batch: "Dough 7"}}
	first, _ := d.morning(plant, 0, exitDone)
	path, mail := d.passOn(first.Output)
	assert.Contains(t, mail, "06:00–08:00  Rye (Dough 7), 20, for stock")
	assert.Contains(t, d.sheetText(path, "Work lists"), "|Rye|Dough 7|1|20|for stock|RUNNING|")
	assert.Contains(t, d.sheetText(path, "Gantt"), "Dough 7")

	second, _ := d.morning(plant, 1, exitDone)
	assert.Equal(t, 2, second.KPIs.Tasks, "the row is not counted again")
	assert.Contains(t, d.sheetText(second.Output, "Work lists"), "|Rye|Dough 7|")
}

func TestAWorkOrderKeepsItsNameOnTheFloor(t *testing.T) {
	d, plant := newDesk(t), bakery()
	plant.Orders[0] = planner.Order{Name: "A", Product: "Rye", Quantity: 15, Due: monday.Add(8 * time.Hour)}
	plant.Orders[1].For = "stock"
	first, _ := d.morning(plant, 0, exitDone)
	d.issue(first.Output)
	second, _ := d.morning(plant, 1, exitDone)
	path, mail := d.passOn(second.Output)
	assert.Contains(t, mail, "Rye, 20, for B\n    Under way\n\n")
	assert.Contains(t, d.sheetText(path, "Order status"), "B|Work order for stock|Rye")

	third, _ := d.morning(plant, 4, exitDone)
	assert.Empty(t, third.Shipped)
	assert.Contains(t, d.sheetText(third.Output, "Order status"), "|on time|made|")
}

func TestSummarySaysWhoGivesWay(t *testing.T) {
	d, plant := newDesk(t), bakery()
	plant.Products = []planner.Product{{Name: "White", Stock: new(30.0)}}
	first, _ := d.morning(plant, 0, exitDone)
	d.issue(first.Output)
	plant.Orders = append(plant.Orders, planner.Order{Name: "Rush", Product: "White", Quantity: 30, Due: monday.Add(2 * time.Hour)})
	second, _ := d.morning(plant, 1, exitDone)
	assert.Contains(t, d.sheetText(second.Output, "Summary"), "put yes under Reserved on Orders.||Order A gives way to Rush: 30 of White")
}
