package board

import (
	"context"
	_ "embed"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

var (
	//go:embed trials.html
	answersHTML string
	//go:embed trials.js
	answersScript string
	//go:embed trials.css
	answersStyle string
)

// question has the fields of a request that ask what if.
type question struct {
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Calendar string  `json:"calendar"`
	Due      string  `json:"due"`
	From     string  `json:"from"`
	To       string  `json:"to"`
}

func (b *Board) answerRoutes(mux *http.ServeMux) {
	for name, act := range map[string]action{
		"promise": b.promise, "advise": b.advise, "breakdown": b.breakdown, "overtime": b.overtime, "close-trial": b.closeTrial,
	} {
		mux.Handle("POST /"+name, b.serveAction(act))
	}
}

// trials are the answers about one version.
type trials struct {
	of    *version
	shown *trialsView
}

// trialsView is called with the lock held.
func (b *Board) trialsView() *trialsView {
	if b.trials.of != b.current() {
		return nil
	}
	return b.trials.shown
}

func (b *Board) closeTrial(context.Context, request) error {
	b.trials = trials{}
	return nil
}

// kept is a trial that has become the draft.
type kept struct{}

// keepAfterSave returns nil where the workbook is to be planned again.
func (*Board) keepAfterSave(context.Context, *version, *Input, int) (finish func()) { return nil }

// answersView is what the questions need to know of a plan.
type answersView struct {
	// Pins are rows to paste, for the tasks that the planner has placed.
	Pins      string   `json:"pins"`
	Products  []string `json:"products"`
	Calendars []string `json:"calendars"`
}

// newAnswersView takes the ids of the tasks that the planner has placed.
func newAnswersView(v *version, _ *shopfloor.Plan, placed []string) answersView {
	view := answersView{Pins: v.pinRows(placed), Calendars: calendars(v.plan.Plant)}
	for _, r := range v.plan.Plant.Recipes {
		view.Products = append(view.Products, r.Product)
	}
	slices.Sort(view.Products)
	view.Products = slices.Compact(view.Products)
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

// pinRows name a task by its order and step where that is enough, since ids last only once a plan is issued.
func (v *version) pinRows(placed []string) string {
	if len(placed) == 0 {
		return ""
	}
	type step struct {
		order, product string
		number         float64
	}
	lots := map[step]int{}
	for _, t := range v.plan.Tasks {
		lots[step{t.Order, t.Product, t.Step}]++
	}
	table := [][]string{{"Task", "Order", "Product", "Step", "Machine", "Start"}}
	for _, t := range v.plan.Tasks {
		if !slices.Contains(placed, t.ID) {
			continue
		}
		row := []string{t.ID, "", "", "", t.Machine, typed(t.Start)}
		if t.Order != "" && len(t.Orders) < 2 && lots[step{t.Order, t.Product, t.Step}] == 1 {
			row = []string{"", t.Order, t.Product, strconv.FormatFloat(t.Step, 'f', -1, 64), t.Machine, typed(t.Start)}
		}
		table = append(table, row)
	}
	return rows(table...)
}

func typed(t time.Time) string { return t.Format("2006-01-02 15:04") }

// rows gives a table as a spreadsheet takes it from the clipboard. A space, which names ignore,
// keeps a name from being taken for a formula or for quoted text.
func rows(table ...[]string) string {
	var lines []string
	for _, row := range table {
		cells := make([]string, len(row))
		for i, text := range row {
			cells[i] = words.Line(text)
			if strings.IndexAny(cells[i], `=+-@"`) == 0 {
				cells[i] = " " + cells[i]
			}
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	return strings.Join(lines, "\n")
}
