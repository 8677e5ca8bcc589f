package main

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/templates"
)

// A laptop of 1366 by 768 leaves this much to a page.
const laptopWidth, laptopHeight = 1366, 650

func (b boardTab) revision() int { return browsertest.Eval[int](b.Tab, "state.revision") }

func shifted(at [2]float64, x, y float64) [2]float64 { return [2]float64{at[0] + x, at[1] + y} }

// fullBakery has more machines than the chart has room for. Each has one job, of an hour, and the ovens can swap theirs.
func fullBakery(t *testing.T) *desk {
	d, plant := newDesk(t), bakery()
	plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "Bun", Step: 1, Machines: []string{"Small"}})
	for i := 1; i <= 20; i++ {
		oven, order := fmt.Sprint("S", i), fmt.Sprint("O", i)
		plant.Machines = append(plant.Machines, planner.Machine{Name: oven, Stage: "Small", Rate: 10})
		plant.Orders = append(plant.Orders, planner.Order{Name: order, Product: "Bun", Quantity: 10, Due: monday.Add(time.Hour)})
	}
	d.put("bakery.xlsx", plant)
	return d
}

func TestBoardMovesNothingThatWasNotMeant(t *testing.T) {
	tab, d := browsertest.Start(t, laptopWidth, laptopHeight), fullBakery(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	unmoved := b.revision()

	b.Drag(b.at("Oven", 3), shifted(b.at("Oven", 3), 7, 3))
	b.Shows("#chosen-title", "White")
	b.Type(kb.Enter + kb.ArrowLeft)
	b.Shows("#message", "To Oven, Mon 1 Mar 06:00")
	b.ClickAt(b.at("Oven", 1))
	b.Shows("#chosen-title", "Rye")
	b.Until(`!gantt.ghost`)
	for _, keys := range []string{kb.ArrowRight + kb.ArrowLeft, kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft + kb.ArrowLeft + kb.ArrowLeft} {
		b.Type(kb.Enter + keys)
		b.Shows("#message", "To Oven, Mon 1 Mar 06:00")
		b.Type(kb.Enter)
		b.Until(`!gantt.ghost`)
	}
	assert.Equal(t, unmoved, b.revision())

	lowest := browsertest.Eval[string](tab, `gantt.chart.rows[Math.floor((gantt.frame.clientHeight - HEAD - 8) / ROW)].name`)
	grip := b.at(lowest, 0.2)
	grip[1] = min(grip[1]+12, browsertest.Eval[float64](tab, `gantt.canvas.getBoundingClientRect().bottom - 2`))
	b.Drag(grip, shifted(grip, 400, 8))
	b.Shows("#message", "now starts on "+lowest+" at")
	assert.Zero(t, browsertest.Eval[int](tab, "gantt.frame.scrollTop"))

	b.ClickAt(b.at("Oven", 1))
	b.Shows("#message", "Drag a task")
	b.Open(browsertest.Eval[string](tab, "location.href"))
	b.idle()
}

func TestBoardWorksByTouch(t *testing.T) {
	tab, d := browsertest.Start(t, 1024, laptopHeight), fullBakery(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)

	b.Touch(b.at("Oven", 2.2))
	b.Shows("#chosen-title", "White")
	b.Touch(b.at("Oven", 2.2), b.at("Oven", 1.5), b.at("Oven", 0.3))
	b.runs("Oven", "A@0 B@180")
	b.Until(`!dropping`)

	b.Touch(b.at("S1", 0.5))
	b.Shows("#chosen-title", "S1: Bun")
	b.Touch(b.at("S1", 0.5), b.at("S2", 0.5), b.at("S3", 0.5))
	b.Shows("#message", "now starts on S3 at Mon 1 Mar 06:00")
	b.Until(`!dropping`)

	unmoved := b.revision()
	b.Touch(b.at("S8", 0.5), b.at("S7", 0.5), b.at("S5", 0.5), b.at("S4", 0.5))
	b.Until(`gantt.frame.scrollTop > 0`)
	assert.Equal(t, unmoved, b.revision(), "a swipe over another bar scrolls")
	assert.Contains(t, b.Text("#chosen-title"), "S3: Bun")
}

func TestBoardShowsPinsAndNamesThem(t *testing.T) {
	tab, d, plant := browsertest.Start(t, laptopWidth, laptopHeight), newDesk(t), bakery()
	plant.Pins = []planner.Pin{{Order: "B", Start: monday}}
	plant.Orders[1].Due, plant.Orders[1].Deadline = monday.Add(time.Hour), true
	plant.Products = []planner.Product{{Name: "Cake"}}
	plant.Orders = append(plant.Orders, planner.Order{Name: "C", Product: "Cake", Quantity: 1})
	d.put("bakery.xlsx", plant)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	assert.Equal(t, []bool{true, false}, browsertest.Eval[[]bool](tab, `gantt.chart.rows[0].bars.map(gantt.pinned)`))

	for _, hours := range [][2]float64{{0.5, 4.5}, {2.2, 0.3}} {
		b.Drag(b.at("Oven", hours[0]), b.at("Oven", hours[1]))
		b.Shows("#message", "Task B-A1 (Rye) would have to move, but row 2 of Pins holds it")
		b.Until(`!dropping`)
	}
	b.runs("Oven", "B@0 A@120")
	b.ClickAt(b.at("Oven", 1))
	b.Shows("#facts", "Pinned to this start by row 2 of Pins")

	b.Click("#find")
	b.Type("c" + kb.Enter)
	b.Shows("#why", "Order C, 1 of Cake: not planned.")
	b.Click("#ask-issue")
	assert.Regexp(t, `(?s)Order C \(Cake\) is not planned.*Order B \(Rye\) misses its deadline by 1 h`, b.Text("#confirm"))
	b.Screenshot("board-issue")
}

func TestBoardAnswersAboutTheOrderThatWasAskedFor(t *testing.T) {
	tab, d := browsertest.Start(t, laptopWidth, laptopHeight), newDesk(t)
	plant, err := templates.Example("sauces", monday)
	require.NoError(t, err)
	plant.Settings.PlanStart = monday
	d.put("sauces.xlsx", plant)
	url, _ := d.serveBoard("sauces.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	for _, order := range plant.Orders[:40] {
		browsertest.Eval[bool](tab, fmt.Sprintf(`finder.value = %q, findNext().then(() => true)`, order.Name))
		b.Shows("#why", "Order "+order.Name+",")
	}

	const shared = `allBars().filter(({ bar }) => bar.tasks && bar.orders).sort((a, b) => b.bar.orders.length - a.bar.orders.length)[0]`
	browsertest.Eval[bool](tab, `finder.value = "", chooseAnew(undefined), goTo(`+shared+`), true`)
	assert.Empty(t, b.Text("#why"), "no order of a shared lot has been chosen")
	b.Click("#sharers button:last-child")
	b.Shows("#why", "Order "+b.Text("#sharers button:last-child")+",")
	b.Click("#lock")
	b.Shows("#lock", "Unlock")
	plant.Recipes[0].Machines = []string{"Ketle"}
	d.put("sauces.xlsx", plant)
	b.Shows("#problems", "Ketle")
	for _, selector := range []string{"#why", "#pin-part h2", "#problems", "#notice"} {
		assert.True(t, b.inView(selector), selector)
	}
	b.Screenshot("board-laptop")
	small := openBoard(tab.Another(390, 844), url)
	assert.Equal(t, 390, browsertest.Eval[int](small.Tab, "document.documentElement.scrollWidth"))
	small.Screenshot("board-phone")
}

func TestBoardConfirmsAnExportThatHasLostItsOrders(t *testing.T) {
	tab, d := browsertest.Start(t, laptopWidth, laptopHeight), newDesk(t)
	export := func(rows string) {
		require.NoError(t, os.WriteFile("saving.csv", []byte("Order,Product,Quantity\n"+rows), 0o644))
		require.NoError(t, os.Rename("saving.csv", "orders.csv"))
	}
	export("A,Rye,10\nB,Rye,10\nC,White,10\n")
	d.issue(d.plan("bakery.xlsx", "--orders", "orders.csv").Output)
	export("C,White,10\n")
	url, _ := d.serveBoard("bakery.xlsx", "--orders", "orders.csv", "--iterations", "50")
	b := boardTab{tab}
	b.Open(url)
	b.Shows("#problems", "has lost 2 of the 3 unfinished orders")
	assert.NotContains(t, b.Text("#problems"), "--force")
	b.Screenshot("board-lost-orders")
	b.Click("#confirm-losses")
	b.idle()

	export("C,White,20\n")
	b.Shows("#message", "planned again")
	export("D,White,20\n")
	b.Shows("#problems", "has lost 3 of the 3")
}
