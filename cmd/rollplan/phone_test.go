package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/planner"
)

// marksAt sets the phone's clock to so many minutes after monday, and returns the marks on the first list.
func marksAt(tab *browsertest.Tab, minute int) string {
	return browsertest.Eval[string](tab, fmt.Sprintf(`(() => {
		const real = Date; Date = class extends real { constructor(at) { super(at ?? new real(2027, 2, 1, 6, %d)); } };
		markNow(); Date = real;
		return [...document.querySelectorAll("#list-0 article")].map(job => job.dataset.when ?? "-").join();
	})()`, minute))
}

func (d *desk) address(path string) string {
	path, err := filepath.Abs(path)
	require.NoError(d, err)
	return "file://" + path
}

func TestPageReadsOnAPhoneWithScriptsAndWithout(t *testing.T) {
	d, tab := newDesk(t), browsertest.Start(t, 390, 844)
	d.put("bakery.xlsx", twoLines())
	address := d.address(d.plan("bakery.xlsx", "--html").HTML)
	tab.Open(address)
	tab.Shows("#lists", "</script><b>Box, 5, for C")
	assert.Equal(t, 390, browsertest.Eval[int](tab, "document.documentElement.scrollWidth"))

	assert.Equal(t, "Now,Next", marksAt(tab, 30))
	assert.Equal(t, "-,Now", marksAt(tab, 130))
	assert.Equal(t, "-,-", marksAt(tab, 400), "no past job is next")
	assert.Contains(t, tab.Text("#clock"), "over")
	assert.Contains(t, tab.Text("#draft"), "Draft.")
	tab.Click("#list-0 h2")
	assert.NotContains(t, tab.Text("#lists"), "Wrapper")
	tab.Click("#show-chart")
	tab.ClickAt(browsertest.Eval[[2]float64](tab, `(r => [r.x + pageGantt.x(150), r.y + pageGantt.y(0) + 19])(pageGantt.canvas.getBoundingClientRect())`))
	tab.Shows("#facts", "White, 30, for A")

	viewer := tab.Another(390, 844)
	viewer.NoScripts()
	viewer.Open(address)
	assert.Regexp(t, `(?s)Rye, 20, for B.*White, 30, for A.*Box, 5, for C`, viewer.Text("#lists"))
	assert.False(t, browsertest.Eval[bool](viewer, `document.getElementById("links").hidden`))
}

func TestPageRemembersTheMachineAndSaysWhereItEnds(t *testing.T) {
	d, tab, plant := newDesk(t), browsertest.Start(t, 390, 844), twoLines()
	plant.Orders = append(plant.Orders, planner.Order{Name: "D", Product: "</script><b>Box", Quantity: 5, Release: monday.AddDate(0, 0, 5)})
	d.put("bakery.xlsx", plant)
	draft := d.plan("bakery.xlsx", "--html")
	tab.Open(d.address(draft.HTML))
	tab.Touch(tab.Middle("#list-1 h2"))
	tab.Shows("#list-1 .end", "This page ends on Thu 4 Mar 06:00. The plan has 1 job after that.")
	tab.Screenshot("phone-draft")

	_, _, attached := readMail(t, d.bytes(d.issue(draft.Output).Draft))
	require.NoError(t, os.WriteFile("mailed.html", attached["bakery-plan-2027-03-01.html"], 0o644))
	tab.Open(d.address("mailed.html"))
	assert.Regexp(t, `^Wrapper`, tab.Text("#lists"))
	assert.NotContains(t, tab.Text("body"), "Draft")
}

func TestPageMarksASetupThatBeginsBeforeACleaningAsNext(t *testing.T) {
	d, tab, plant := newDesk(t), browsertest.Start(t, 390, 844), bakery()
	plant.Machines[0].Setup = 30
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Packer", Rate: 60})
	plant.Bins = []planner.Bin{{Name: "Rack", FilledBy: []string{"Oven"}, Feeds: []string{"Packer"}, Cleaning: 10}}
	for _, r := range plant.Recipes {
		plant.Recipes = append(plant.Recipes, planner.Recipe{Product: r.Product, Step: 2, Machines: []string{"Packer"}})
	}
	plant.Orders[0].Due = monday.Add(24 * time.Hour)
	plant.Recipes[0].MinLot, plant.Recipes[1].MinLot = 20, 30
	d.put("bakery.xlsx", plant)
	tab.Open(d.address(d.plan("bakery.xlsx", "--html").HTML))
	assert.Equal(t, "Now,Next,Next", marksAt(tab, 60))
	tab.Screenshot("phone-next")
	assert.Regexp(t, `(?s)Rye, 20.*Rack.*White, 30.*Set up from 08:30`, tab.Text("#list-0"))
}
