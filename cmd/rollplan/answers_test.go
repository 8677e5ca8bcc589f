package main

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/pastetest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

func TestCompareMethodsOnOneInput(t *testing.T) {
	d := newDesk(t)
	r, table := runJSON[compareResult](d, exitDone, "compare", "bakery.xlsx")
	late := map[string]int{}
	for _, p := range r.Plans {
		late[p.Method] = p.KPIs.LateOrders
		assert.Contains(t, table, " "+p.Name)
	}
	assert.Len(t, late, len(solver.Methods()))
	assert.Subset(t, late, map[string]int{"auto": 0, "edd": 0, "lpt": 1})
	assert.Contains(t, d.sheetText(r.Output, "Comparison"), "lpt")
	for line := range strings.Lines(table) {
		assert.LessOrEqual(t, len(line), 80)
	}
	assert.Regexp(t, `edd +lpt\n(?s:.*)Late orders +0 +1\n`, d.run(exitDone, "compare", "bakery.xlsx", "--method", "edd,lpt").stdout)
}

func TestCompareSavedPlansMarksABrokenOne(t *testing.T) {
	d := newDesk(t)
	d.plan("bakery.xlsx", "-o", "edited.xlsx")
	d.plan("bakery.xlsx", "-o", "long.xlsx", "--method", "lpt")
	d.move("edited.xlsx", "A", 1, 4)
	r, _ := runJSON[compareResult](d, exitDone, "compare", "long.xlsx", "edited.xlsx", "bakery.xlsx")
	require.Len(t, r.Plans, 3)
	assert.Equal(t, 1, r.Plans[0].KPIs.LateOrders)
	assert.Equal(t, "edited (breaks rules)", r.Plans[1].Name)
	assert.Equal(t, "auto", r.Plans[2].Method)
}

func TestPromise(t *testing.T) {
	d := newDesk(t)
	ask := func(status int, more ...string) promiseResult {
		r, _ := runJSON[promiseResult](d, status, append([]string{"promise", "bakery.xlsx", "--product", "rye", "--quantity", "20"}, more...)...)
		return r
	}
	// Two hours fit between B and A, but not before B.
	r := ask(exitDone, "--due", "2027-03-01")
	assert.Equal(t, "2027-03-01T10:00:00Z", r.Ready)
	assert.Equal(t, new(true), r.CanMeet)
	assert.Empty(t, r.Delays)

	r = ask(exitDone, "--due", "2027-03-01 08:00")
	assert.Equal(t, new(true), r.CanMeet)
	assert.Equal(t, "2027-03-01T08:00:00Z", r.Rushed)
	assert.Equal(t, []delayJSON{{"B", "Rye", "2027-03-01T09:00:00Z", "2027-03-01T08:00:00Z", "2027-03-01T10:00:00Z"}}, r.Delays)
	assert.Equal(t, []string{"bakery.xlsx"}, d.glob("*"))

	d.issue(d.plan("bakery.xlsx").Output)
	r = ask(exitDone, "--due", "2027-03-01 08:00")
	assert.Equal(t, "2027-03-01T13:00:00Z", r.Ready, "after the frozen work")
	assert.Equal(t, "2027-03-01T08:00:00Z", r.Rushed, "with the frozen lot that was for B")
	r = ask(exitDone, "--due", "2027-03-01 07:00")
	assert.Equal(t, new(false), r.CanMeet)

	assert.Contains(t, ask(exitUsage, "--product", "Whte").Error, "White")
	plant := bakery()
	plant.Products = []planner.Product{{Name: "Rye", MadeFrom: "Flour"}, {Name: "Flour", Stock: new(25.0)}}
	d.put("bakery.xlsx", plant)
	assert.Contains(t, ask(exitFlawed, "--fresh").Reason, "Flour")
}

func TestPromiseShowsTheWarningsOfThePlanThatItRestsOn(t *testing.T) {
	d := newDesk(t)
	plant := bakery()
	plant.Progress = []planner.Progress{{Order: "Gone", Status: planner.ReportedDone}}
	d.put("bakery.xlsx", plant)
	r, said := runJSON[promiseResult](d, exitDone, "promise", "bakery.xlsx", "--product", "Rye", "--quantity", "20")
	assert.Contains(t, said, "Order Gone is not on Orders")
	assert.NotEmpty(t, r.Problems)
}

func TestAdviceReachesTheSummary(t *testing.T) {
	d := newDesk(t)
	assert.Contains(t, d.run(exitDone, "plan", "bakery.xlsx", "--advise").stdout, "No order is late")
	plant := bakery()
	plant.Downtime = []planner.Downtime{{Machines: []string{"Oven"}, From: monday.Add(time.Hour), To: monday.Add(9 * time.Hour), Reason: "Service"}}
	d.put("bakery.xlsx", plant)
	r := d.plan("bakery.xlsx", "--advise")
	assert.Equal(t, 2, r.KPIs.LateOrders)
	require.NotEmpty(t, r.Advice)
	assert.Zero(t, r.Advice[0].KPIs.LateOrders)
	assert.Contains(t, d.sheetText(r.Output, "Summary"), r.Advice[0].Action)
}

func TestAdviceComesTrueByItsEntries(t *testing.T) {
	d := dayBakery(t)
	r, said := runJSON[planResult](d, exitDone, "plan", "bakery.xlsx", "--advise")
	require.Equal(t, 1, r.KPIs.LateOrders)
	assert.Contains(t, said, "It saves A.\n  On Shifts, paste at A3:\nDay\tMon-Fri\t10:00\t12:00\n")
	pastetest.Paste(t, "bakery.xlsx", r.Advice[0].Entries...)
	assert.Zero(t, d.plan("bakery.xlsx").KPIs.LateOrders)
}

func TestPromisedPlanCanBeIssuedAndHolds(t *testing.T) {
	d := newDesk(t)
	r, _ := runJSON[promiseResult](d, exitDone, "promise", "bakery.xlsx", "--product", "Rye", "--quantity", "20", "-o", "promised.xlsx")
	require.Equal(t, "2027-03-01T10:00:00Z", r.Ready)
	pastetest.Paste(t, "bakery.xlsx", r.Entries...)
	d.issue(r.Output)
	next := d.plan("bakery.xlsx")
	assert.Equal(t, 3, next.KPIs.Orders)
	assert.Zero(t, next.KPIs.LateOrders)
	assert.Equal(t, d.startOf(r.Output, "New order"), d.startOf(next.Output, "New order"))
}

func TestStoppedPromiseGivesNoFinalAnswer(t *testing.T) {
	d := newDesk(t)
	ctx, stop := context.WithCancel(t.Context())
	stop()
	said := d.runIn(ctx, exitFlawed, "promise", "bakery.xlsx", "--product", "Rye", "--quantity", "20", "--due", "2027-03-01", "--json")
	assert.Contains(t, said.stderr, "Stopped early")
	assert.NotContains(t, said.stderr, "No:")
	assert.Contains(t, said.stdout, `"stopped": true`)
	assert.NotContains(t, said.stdout, "can_meet_due")
}
