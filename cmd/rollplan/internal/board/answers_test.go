package board

import (
	"context"
	"net/http"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/pastetest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

var firstShift = time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)

// field is so many hours after Plan start, as a browser gives it.
func field(hours int) string {
	return firstShift.Add(time.Duration(hours) * time.Hour).Format("2006-01-02T15:04")
}

// onWorkbook is a board over a real file.
type onWorkbook struct {
	*Board
	t       *testing.T
	path    string
	options planner.Options
}

func openWorkbook(t *testing.T, plant *planner.Plant, previous *planner.Plan) *onWorkbook {
	w := &onWorkbook{t: t, path: filepath.Join(t.TempDir(), "plant.xlsx"), options: planner.Options{Iterations: 30, Threads: 1, Start: firstShift, Previous: previous}}
	require.NoError(t, xlsxio.WritePlant(w.path, plant))
	w.Board = New(t.Context(), func() (*Input, error) {
		plant, layout, err := xlsxio.ReadWorkbook(w.path, "")
		issue := func(context.Context, *planner.Plan) ([]string, bool, error) { return []string{"Issued."}, false, nil }
		return &Input{Plant: plant, Layout: layout, Options: w.options, Issue: issue}, err
	})
	w.paste(nil)
	return w
}

// do runs an action to its end, and returns what the board says.
func (w *onWorkbook) do(act action, r request) message {
	r.Revision = w.revision
	if status, s := w.perform(act, r); status != http.StatusOK {
		return s.Message
	}
	w.workers.Wait()
	return w.message
}

// asks returns the row of the trial that is shown for a question.
func (w *onWorkbook) asks(act action, q question) trialRow {
	w.t.Helper()
	said := w.do(act, request{question: q, Machine: q.Like})
	require.False(w.t, said.Bad, said.Lines)
	view := w.trialsView()
	require.NotZero(w.t, view.First, said.Lines)
	return view.Rows[slices.IndexFunc(view.Rows, func(r trialRow) bool { return r.Number == view.First })]
}

// paste saves the workbook with some entries in it.
func (w *onWorkbook) paste(entries []entry) {
	w.t.Helper()
	var plain []xlsxio.Entry
	for _, e := range entries {
		plain = append(plain, e.Entry)
	}
	pastetest.Paste(w.t, w.path, plain...)
	w.Reload()
	w.workers.Wait()
	require.False(w.t, w.message.Bad, "%v %v", w.message.Lines, w.problems)
}

// makesTrue keeps a trial, pastes what the board offers, and checks that the plan has stayed.
func (w *onWorkbook) makesTrue(row trialRow) {
	w.t.Helper()
	tasks := w.trial(row.Number).Plan.Tasks
	w.do(w.keepTrial, request{question: question{Trials: []int{row.Number}}})
	require.Empty(w.t, planner.Verify(w.current().plan), row.Action)
	require.Equal(w.t, row.Entries, w.trialsView().Pending)
	w.paste(row.Entries)
	require.Contains(w.t, w.message.Lines[0], "now has the changes", row.Action)
	assert.Equal(w.t, tasks, w.current().plan.Tasks)
	assert.Empty(w.t, w.trialsView().Pending)
}

func TestEveryTrialComesTrueByItsRows(t *testing.T) {
	for name, c := range map[string]struct{ product, machine, bin string }{
		"machine-shop": {"Housing-15", "DRILL 1", ""},
		"sauces":       {"Garlic pails", "Kettle 1", "Tank 1"},
		"flour-mill":   {"ST1 bulk", "Bok2", "26"},
	} {
		if testing.Short() && name != "machine-shop" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			plant := example(t, name)
			plant.Orders = plant.Orders[:min(len(plant.Orders), 20)]
			w := openWorkbook(t, plant, nil)
			if name == "machine-shop" {
				w = openWorkbook(t, plant, w.current().plan)
			}
			w.makesTrue(w.asks(w.promise, question{Product: c.product, Quantity: 20, Due: field(6 * 24)}))
			w.makesTrue(w.asks(w.weekly, question{Product: c.product, Quantity: 12.5, Due: field(5 * 24), Weeks: 3}))
			w.makesTrue(w.asks(w.breakdown, question{Like: c.machine, From: field(26), To: field(42)}))
			w.makesTrue(w.asks(w.oneMore, question{Like: c.machine}))
			if c.bin != "" {
				w.makesTrue(w.asks(w.oneMore, question{Like: c.bin}))
			}
			if len(plant.Shifts) > 0 {
				w.makesTrue(w.asks(w.overtime, question{From: field(6 * 24), To: field(6*24 + 8)}))
			}
			_, err := planner.Make(t.Context(), w.current().input.Plant, w.options)
			require.NoError(t, err)
		})
	}
}

// lateShop has a part that is late for want of hours, of a person and of a delivery, and behind a service.
func lateShop() *planner.Plant {
	at := func(hours time.Duration) time.Time { return firstShift.Add(hours * time.Hour) }
	return &planner.Plant{
		Machines: []planner.Machine{{Name: "Press 1", Stage: "Press", Rate: 1, Calendar: "Days"}, {Name: "Press 2", Stage: "Press", Rate: 1, Calendar: "Days"}, {Name: "Saw", Rate: 1, Calendar: "Days"}},
		Recipes: []planner.Recipe{
			{Product: "Part", Step: 1, Machines: []string{"Press"}, Needs: []string{"Pressing"}},
			{Product: "Rod", Step: 1, Machines: []string{"Saw"}},
		},
		Products:   []planner.Product{{Name: "Rod", MadeFrom: "Bar"}},
		Deliveries: []planner.Delivery{{Product: "Bar", Quantity: 2, Date: at(48)}},
		Shifts:     []planner.Shift{{Calendar: "Days", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * 60, To: 14 * 60}},
		Resources:  []planner.Resource{{Name: "Ann", Skills: []string{"Pressing"}, Calendar: "Days"}, {Name: "Bob", Skills: []string{"Packing"}, Calendar: "Days"}},
		Downtime:   []planner.Downtime{{Machines: []string{"Press"}, From: at(24), To: at(32), Reason: "Service"}},
		Orders: []planner.Order{
			{Name: "A", Product: "Part", Quantity: 5, Due: at(30), Weight: new(3.0)}, {Name: "B", Product: "Part", Quantity: 5, Due: at(30)},
			{Name: "C", Product: "Rod", Quantity: 2, Due: at(30)},
		},
	}
}

func TestEveryRemedyComesTrueByItsRows(t *testing.T) {
	first := openWorkbook(t, lateShop(), nil)
	first.asks(first.advise, question{})
	var actions []string
	for i, row := range first.trialsView().Rows[2:] {
		actions = append(actions, row.Action)
		assert.Contains(t, row.Lines[0], "It saves", row.Action)
		w := openWorkbook(t, lateShop(), nil)
		w.asks(w.advise, question{})
		w.makesTrue(w.trialsView().Rows[2+i])
		afresh, err := planner.Make(t.Context(), w.current().input.Plant, w.options)
		require.NoError(t, err)
		assert.Equal(t, 1, planner.Measure(afresh).LateOrders, row.Action)
	}
	assert.Contains(t, actions, "Work overtime on Press 1 and Press 2: 2 hours at the end of each working day, with Ann.")
	for _, kind := range []string{"Get one more person", "Train Bob", "Have the 2 of Bar", "Move the stop", "Agree a later date"} {
		assert.Regexp(t, kind, actions)
	}
}

func TestCombinedTrialIsKeptThroughASaveOfPartOfIt(t *testing.T) {
	w := openWorkbook(t, lateShop(), nil)
	w.asks(w.advise, question{})
	var numbers []int
	for _, row := range w.trialsView().Rows[2:] {
		numbers = append(numbers, row.Number)
	}
	row := w.asks(w.combine, question{Trials: numbers})
	assert.Contains(t, row.Lines[0], "Late orders: 0 instead of 2.")
	w.do(w.keepTrial, request{question: question{Trials: []int{row.Number}}})
	tasks := w.current().plan.Tasks
	assert.Contains(t, w.do(w.issue, request{}).Lines[0], "Not issued")

	w.paste(slices.DeleteFunc(slices.Clone(row.Entries), func(e entry) bool { return e.Sheet == "Deliveries" }))
	assert.Contains(t, w.message.Lines[0], "still lacks the rows for Deliveries.")
	require.Len(t, w.trialsView().Pending, 1)
	w.paste(w.trialsView().Pending)
	assert.Equal(t, tasks, w.current().plan.Tasks)
	assert.Equal(t, []string{"Issued."}, w.do(w.issue, request{}).Lines)
}

func TestKeptPlanGoesOnWhereTheWorkbookDiffersFromTheTrial(t *testing.T) {
	w := openWorkbook(t, lateShop(), nil)
	row := w.asks(w.promise, question{Product: "Part", Quantity: 1})
	w.do(w.keepTrial, request{question: question{Trials: []int{row.Number}}})
	row.Entries[0].Rows[0][0] = "4711"
	w.paste(row.Entries)
	assert.Contains(t, w.message.Lines[0], "has gone on from the plan that you kept")
	assert.False(t, planner.Explain(w.current().plan, "4711")[0].Late)
	assert.Empty(t, planner.Explain(w.current().plan, "New order"))
}

func TestPastingATrialsRowsKeepsIt(t *testing.T) {
	w := openWorkbook(t, lateShop(), nil)
	row := w.asks(w.promise, question{Product: "Part", Quantity: 1})
	tasks := w.trial(row.Number).Plan.Tasks
	w.asks(w.oneMore, question{Like: "Saw"})
	w.paste(row.Entries)
	assert.Contains(t, w.message.Lines[0], "the plan of trial 1 stays")
	assert.Equal(t, tasks, w.current().plan.Tasks)
}

func TestShiftThatAddsNoHoursIsRefused(t *testing.T) {
	w := openWorkbook(t, lateShop(), nil)
	for want, hours := range map[string][2]int{"over by Plan start": {-360 * 24, -360*24 + 8}, "adds no hours": {1, 5}, "must be after": {12, 10}} {
		said := w.do(w.overtime, request{question: question{From: field(hours[0]), To: field(hours[1])}})
		assert.True(t, said.Bad)
		assert.Contains(t, said.Lines[0], want)
	}
	assert.Contains(t, w.asks(w.overtime, question{From: field(40*24 + 10), To: field(40*24 + 12)}).Lines[0], "No difference")
}

func TestOfferedPinsHold(t *testing.T) {
	for _, name := range []string{"sauces", "flour-mill"} {
		plant := example(t, name)
		w := openWorkbook(t, plant, nil)
		v, shared := w.current(), 0
		for i, task := range v.plan.Tasks {
			if len(task.Orders) > 1 {
				shared++
			}
			if task.Order == "" || i%47 != 0 && (len(task.Orders) < 2 || shared%7 != 0) || testing.Short() && i > 20 {
				continue
			}
			entries, _ := v.pinEntries([]string{task.ID})
			path := filepath.Join(t.TempDir(), "pinned.xlsx")
			require.NoError(t, xlsxio.WritePlant(path, plant))
			pastetest.Paste(t, path, entries[0].Entry)
			pinned, err := xlsxio.ReadPlant(path)
			require.NoError(t, err)
			// Another seed cuts and shares the lots otherwise.
			plan, err := planner.Make(t.Context(), pinned, planner.Options{Iterations: 30, Threads: 1, Seed: 7, Start: firstShift})
			if !assert.NoError(t, err, entries[0].Text) {
				continue
			}
			assert.True(t, slices.ContainsFunc(plan.Tasks, func(other planner.Task) bool {
				return other.Product == task.Product && other.Machine == task.Machine && other.Start.Equal(task.Start)
			}), entries[0].Text)
		}
	}
}
