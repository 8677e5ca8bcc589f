package board

import (
	_ "embed"
	"net/http"
	"slices"
	"strconv"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio"
)

var (
	//go:embed trials.html
	answersHTML string
	//go:embed trials.js
	answersScript string
	//go:embed trials.css
	answersStyle string
)

func (b *Board) answerRoutes(mux *http.ServeMux) {
	mux.HandleFunc("GET /picture", b.servePicture)
	for name, act := range map[string]action{
		"promise": b.promise, "weekly": b.weekly, "breakdown": b.breakdown, "overtime": b.overtime, "one-more": b.oneMore, "advise": b.advise,
		"combine": b.combine, "keep-trial": b.keepTrial, "clear-trials": b.clearTrials,
	} {
		mux.Handle("POST /"+name, b.serveAction(act))
	}
}

// answersView is what the questions need to know of a plan.
type answersView struct {
	// Pins make the planner's choices last. Unpinned says which cannot yet.
	Pins      []entry  `json:"pins"`
	Unpinned  string   `json:"unpinned"`
	Products  []string `json:"products"`
	Machines  []string `json:"machines"`
	Bins      []string `json:"bins"`
	Calendars []string `json:"calendars"`
}

// entry is something to paste into the workbook: Rows to show, and Text for the clipboard.
type entry struct {
	xlsxio.Entry
	Text string `json:"text"`
}

func newEntries(entries []xlsxio.Entry) (shown []entry) {
	for _, e := range entries {
		shown = append(shown, entry{e, e.Text()})
	}
	return shown
}

// newAnswersView takes the ids of the tasks that the planner has placed.
func newAnswersView(v *version, _ *shopfloor.Plan, placed []string) answersView {
	plant := v.plan.Plant
	view := answersView{Calendars: calendars(plant)}
	if len(placed) > 0 {
		view.Pins, view.Unpinned = v.pinEntries(placed)
	}
	for _, r := range plant.Recipes {
		view.Products = append(view.Products, r.Product)
	}
	slices.Sort(view.Products)
	view.Products = slices.Compact(view.Products)
	for _, m := range plant.Machines {
		view.Machines = append(view.Machines, m.Name)
	}
	for _, bin := range plant.Bins {
		view.Bins = append(view.Bins, bin.Name)
	}
	return view
}

func calendars(plant *planner.Plant) []string {
	var names []string
	for _, s := range plant.Shifts {
		if !slices.ContainsFunc(names, func(name string) bool { return planner.Key(name) == planner.Key(s.Calendar) }) {
			names = append(names, s.Calendar)
		}
	}
	return names
}

// picture is what is fetched only for the plan or the trial in view.
type picture struct {
	// Chart is nil for the plan, which the board has drawn already.
	Chart *page.Chart `json:"chart,omitempty"`
	Stock []grid      `json:"stock"`
	Load  []grid      `json:"load"`
}

// servePicture draws the trial of a number or, if there is none such, the plan.
func (b *Board) servePicture(w http.ResponseWriter, r *http.Request) {
	number, _ := strconv.Atoi(r.FormValue("trial"))
	b.mutex.Lock()
	v, t := b.current(), b.trial(number)
	b.mutex.Unlock()
	var p picture
	if v != nil {
		plan := v.plan
		if t != nil {
			plan = t.Plan
		}
		floor := shopfloor.Describe(plan)
		if p.Stock, p.Load = stockGrids(floor.Report), loadGrids(floor.Report); t != nil {
			p.Chart = newChart(floor)
		}
	}
	reply(w, http.StatusOK, p)
}
