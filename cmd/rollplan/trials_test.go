package main

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/internal/pastetest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// dayBakery works four hours a day, so that A is not ready until Tuesday.
func dayBakery(t *testing.T) *desk {
	d, plant := newDesk(t), bakery()
	plant.Machines[0].Calendar = "Day"
	plant.Shifts = []planner.Shift{{Calendar: "Day", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * 60, To: 10 * 60}}
	plant.Orders[0].Due = monday.Add(20 * time.Hour)
	d.put("bakery.xlsx", plant)
	return d
}

// asks chooses a question, fills in its fields by name, and presses its button.
func (b boardTab) asks(form string, fields ...string) {
	script := fmt.Sprintf(`question.value = %q; question.dispatchEvent(new Event("change"));`, form)
	for i := 0; i < len(fields); i += 2 {
		script += fmt.Sprintf(`document.forms[%q].elements[%q].value = %q;`, form, fields[i], fields[i+1])
	}
	browsertest.Eval[bool](b.Tab, script+"true")
	b.Click("#" + form + " button")
}

// drawsTrial waits for a trial to be the one in view.
func (b boardTab) drawsTrial(number int) {
	b.Until(fmt.Sprintf(`viewed === %d && !part("trial").hidden && !state.busy`, number))
}

// inView reports that all of an element is in the window.
func (b boardTab) inView(selector string) bool {
	return browsertest.Eval[bool](b.Tab, fmt.Sprintf(`(r => r.height > 0 && r.bottom <= innerHeight && r.right <= innerWidth)(document.querySelector(%q).getBoundingClientRect())`, selector))
}

func TestBoardComparesCombinesAndKeepsTrials(t *testing.T) {
	tab, d := browsertest.Start(t, 1366, 768), dayBakery(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.Click("#show-what-if")
	b.Click("#promise input")
	b.Type("Rye" + kb.Tab + "10" + kb.Enter)
	b.Shows("#trial-lines", "10 of Rye can be ready by Tue 2 Mar 2027 08:00.")
	b.Until(`trialGantt.chart.rows[0]?.bars.some(bar => bar.label === "New order" && bar.end === 26 * 60)`)
	assert.True(t, b.inView("#trial-entries table"))

	b.asks("overtime", "from", "2026-02-28T06:00", "to", "2026-02-28T14:00")
	b.Shows("#message", "changes no hours")
	b.asks("overtime", "from", "2027-03-01T10:00", "to", "2027-03-01T12:00")
	b.Shows("#trial-lines", "It saves A.")
	b.asks("breakdown")
	b.Shows("#trial-lines", "Now late: B.")
	b.asks("one-more")
	b.Shows("#trial-action", "Add a machine like Oven, as Oven 2")
	b.asks("weekly", "product", "Rye", "quantity", "10")
	b.Shows("#trial-entries", "Weekly 4")
	b.Shows(`[data-trial="2"] .good`, "0")
	b.Shows(`[data-trial="3"] .bad`, "2")

	b.Click(`[data-trial="1"] input`)
	b.Click(`[data-trial="2"] input`)
	b.Click("#combine")
	b.drawsTrial(6)
	assert.Regexp(t, "^Take 10 of Rye.* Work from Mon 1 Mar 10:00", b.Text("#trial-action"))
	b.Screenshot("board-trials")
	b.Click(`[data-trial="0"] button`)
	b.Until(`part("trial").hidden`)
	b.runs("Oven", "B@0 A@120")

	b.Click(`[data-trial="6"] button`)
	b.drawsTrial(6)
	const bars = `.chart.rows[0].bars.map(bar => bar.label + "@" + bar.start).join(" ")`
	drawn := browsertest.Eval[string](tab, "trialGantt"+bars)
	b.Click("#keep-trial")
	b.runs("Oven", drawn)
	b.Shows("#pending", "On Orders, paste at A4")
	b.Screenshot("board-kept")
	pastetest.Paste(t, "bakery.xlsx", browsertest.Eval[[]xlsxio.Entry](tab, "trials.pending")...)
	b.Shows("#message", "the plan that you kept stays as it is")
	b.Until(`part("pending").hidden && !state.outdated`)
	b.runs("Oven", drawn)
	b.Click("#ask-issue")
	b.Click("#issue")
	b.Shows("#message", "now in force")
}

func TestBoardOffersRemediesAndPins(t *testing.T) {
	tab, d := browsertest.Start(t, 1366, 768), dayBakery(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.Click("#show-what-if")
	b.Click("#advise")
	b.drawsTrial(1)
	b.Shows("#trial-lines", "It saves A.")
	b.Shows("#trial-entries", "On Shifts, paste at A3")
	assert.Less(t, browsertest.Eval[int](tab, `Math.max(...trialGantt.chart.rows[0].bars.map(bar => bar.end))`), 12*60, "with overtime all is done on the first day")
	b.Click("#close-pane")
	b.Until(`part("trial").hidden`)

	b.ClickAt(b.at("Oven", 1))
	b.Click("#lock")
	b.Shows("#pin-part", "B\tRye\t1\tOven\t2027-03-01 06:00")
}

func TestBoardShowsStockAndLoadOfThePlanAndOfATrial(t *testing.T) {
	tab, d, plant := browsertest.Start(t, 1366, 768), newDesk(t), bakery()
	plant.Products = []planner.Product{{Name: "Rye", Stock: new(0.0), MinStock: 15}}
	d.put("bakery.xlsx", plant)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.Click("#show-stock")
	b.Shows("#stock", "Rye\t15\t\t0\t15\t15")
	b.Click("#show-load")
	b.Shows("#load", "Oven\t36%")

	b.Click("#show-what-if")
	b.asks("breakdown", "to", "2027-03-02T06:00")
	b.drawsTrial(1)
	b.Click("#show-stock")
	b.Shows("#pane-of", "Trial 1")
	b.Shows("#stock .warning", "0")
	b.Click("#show-load")
	b.Shows("#load", "Oven\tclosed")
	b.Click("#find")
	b.Shows("#load", "Oven\t36%")
}

func TestBoardSaysThatAQuestionWasStopped(t *testing.T) {
	shop, err := filepath.Abs("../../testdata/plants/machine-shop.xlsx")
	require.NoError(t, err)
	tab, d := browsertest.Start(t, 1366, 768), newDesk(t)
	url, _ := d.serveBoard(shop, "--time-limit", "1h", "--method", "edd")
	b := openBoard(tab, url)
	b.Click("#show-what-if")
	b.Click("#advise")
	b.Shows("#message", "Trying remedies")
	b.Click("#stop")
	b.Shows("#message", "Stopped before there was an answer.")
}
