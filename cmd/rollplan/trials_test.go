package main

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/planner"
)

func TestBoardTriesChangesBesideThePlan(t *testing.T) {
	tab, d := browsertest.Start(t, 1300, 800), newDesk(t)
	plant := bakery()
	plant.Machines[0].Calendar = "Day"
	plant.Shifts = []planner.Shift{{Calendar: "Day", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * 60, To: 10 * 60}}
	plant.Orders[0].Due = monday.Add(20 * time.Hour)
	d.put("bakery.xlsx", plant)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.Shows("#troubles", "A: 5 h late")

	b.Click("#rush-part summary")
	b.Type(kb.Tab + "Rye" + kb.Tab + "10" + kb.Enter)
	b.Shows("#trial-lines", "10 of Rye can be ready by Tue 2 Mar 2027 08:00.")
	b.Until(`trialGantt.chart.rows[0].bars.some(bar => bar.label === "RUSH")`)
	b.Screenshot("board-rush")

	b.Click("#breakdown-part summary")
	b.Click("#breakdown button")
	b.Shows("#trial-lines", "Now late: B.")

	b.Click("#overtime-part summary")
	browsertest.Eval[string](tab, `document.forms.overtime.from.value = "2027-03-01T10:00"; document.forms.overtime.to.value = "2027-03-01T12:00"`)
	b.Click("#overtime button")
	b.Shows("#trial-lines", "No longer late: A.")

	b.Click("#advise")
	b.Shows("#trial-lines", "overtime")
	b.Shows("#trial-figures", "Remedy 2")
	const drawnEnd = `Math.max(...trialGantt.chart.rows[0].bars.map(bar => bar.end))`
	assert.Less(t, browsertest.Eval[int](tab, drawnEnd), 12*60, "with overtime all is done on the first day")
	b.Screenshot("board-remedy")
	browsertest.Eval[bool](tab, `alternative.focus(), true`)
	b.Type(kb.End)
	b.Until(drawnEnd + ` > 24*60`)
	b.Click("#close-trial")
	b.Until(`part("trial").hidden`)
	b.runs("Oven", "B@0 A@120")
}
