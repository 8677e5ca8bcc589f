package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/planner"
)

// serveBoard runs the board of a workbook, and returns its address and a way to end it.
func (d *desk) serveBoard(args ...string) (url string, end func()) {
	ctx, cancel := context.WithCancel(d.Context())
	out, in := io.Pipe()
	ended := make(chan int, 1)
	go func() {
		ended <- d.console(in, io.Discard).run(ctx, slices.Concat([]string{"board", "--threads", "1"}, args))
		_ = in.Close()
	}()
	url, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(d, err)
	go func() { _, _ = io.Copy(io.Discard, out) }()
	end = sync.OnceFunc(func() {
		cancel()
		assert.Equal(d, exitDone, <-ended)
	})
	d.Cleanup(end)
	return strings.TrimSpace(url), end
}

// boardTab is the board in a browser.
type boardTab struct{ *browsertest.Tab }

func openBoard(tab *browsertest.Tab, url string) boardTab {
	tab.Open(url)
	b := boardTab{tab}
	b.idle()
	return b
}

func (b boardTab) idle() { b.Until(`state && !state.empty && !state.busy`) }

// at is the point of the window at which a machine's row shows so many hours after Plan start.
func (b boardTab) at(machine string, hours float64) [2]float64 {
	return browsertest.Eval[[2]float64](b.Tab, fmt.Sprintf(`(r => [r.x + gantt.x(%g), r.y + gantt.y(gantt.chart.rows.findIndex(row => row.name === %q)) + 19])
		(gantt.canvas.getBoundingClientRect())`, 60*hours, machine))
}

// runs waits for a machine to run its orders so, as in "B@0 A@120".
func (b boardTab) runs(machine, want string) {
	b.Until(fmt.Sprintf(`gantt.chart.rows.find(row => row.name === %q).bars.map(bar => bar.label + "@" + bar.start).join(" ") === %q`, machine, want))
}

// boardBakery has a second oven that bakes only white, and slowly, so that the search leaves it idle.
func boardBakery(t *testing.T) *desk {
	d, plant := newDesk(t), twoLines()
	plant.Settings.Objectives = []planner.Objective{"late orders", "weighted flow time"}
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Spare"})
	plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "White", Step: 1, Machines: []string{"Spare"}, Fixed: new(360.0)})
	d.put("bakery.xlsx", plant)
	return d
}

func TestBoardDragsRefusesUndoesSavesAndIssues(t *testing.T) {
	tab, d := browsertest.Start(t, 1300, 800), boardBakery(t)
	before := d.bytes("bakery.xlsx")
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.runs("Oven", "B@0 A@120")

	b.ClickAt(b.at("Oven", 3))
	b.Shows("#why", "It waits 2 h for Oven, behind order B.")
	b.ClickAt(b.at("Wrapper", 0.2))
	b.Shows("#chosen-title", "</script><b>Box, 5, for C")

	b.Drag(b.at("Oven", 2.2), b.at("Oven", 0.3))
	b.runs("Oven", "A@0 B@180")
	b.Shows("#message", "Cost: late orders up by 1")
	b.Shows("#message", "Now late: B.")

	b.Drag(b.at("Oven", 4), b.at("Spare", 1))
	b.Shows("#message", `"Spare" cannot run task`)
	b.Until(`!gantt.ghost`)
	b.runs("Oven", "A@0 B@180")

	b.Click("#undo")
	b.runs("Oven", "B@0 A@120")
	b.Drag(b.at("Wrapper", 0.2), b.at("Wrapper", 2))
	b.Shows("#message", "It is locked there")
	b.Click("#undo")
	b.runs("Wrapper", "C@0")
	b.Click("#redo")
	b.Shows("#message", "Done again.")
	b.Click("#undo")
	b.runs("Wrapper", "C@0")
	b.Drag(b.at("Oven", 2.2), b.at("Oven", 0.3))
	b.runs("Oven", "A@0 B@180")
	b.Drag(b.at("Oven", 1), b.at("Spare", 1))
	b.runs("Spare", "A@0")
	b.runs("Oven", "B@0")
	b.Screenshot("board-edited")

	const saved = "bakery-plan-2027-03-01-board.xlsx"
	b.Click("#save")
	b.Shows("#message", saved)
	d.run(exitDone, "check", saved)
	assert.NoDirExists(t, "issued")
	b.Click("#ask-issue")
	b.Click("#issue")
	b.Shows("#message", "The plan is now in force")
	b.idle()
	b.runs("Spare", "A@0")
	assert.Equal(t, "In force", b.Text("#standing"))
	text, _, _ := readMail(t, d.bytes("bakery-plan-2027-03-01-board.eml"))
	assert.Contains(t, text, "== Spare ==\nMonday 1 March\n06:00–12:00  White, 30, for A")
	assert.Equal(t, before, d.bytes("bakery.xlsx"))

	// Frozen work that is moved after all is a change to tell the floor.
	b.Drag(b.at("Spare", 1), b.at("Oven", 3))
	b.runs("Oven", "B@0 A@120")
	assert.Contains(t, b.Text("#standing"), "Draft")
	b.Click("#save")
	b.Shows("#save", "Saved")
	assert.Contains(t, d.sheetText("bakery-plan-2027-03-01-board-2.xlsx", "Changes"), "Moved away: A (White) to Oven.")
}

// press clicks a button of the board as its page does, once the board is idle, and returns what it says.
func (d *desk) press(url, button string) string {
	d.Helper()
	var state struct {
		Step, Revision int
		Busy           string
		Empty          bool
		Message        struct{ Lines []string }
	}
	take := func(response *http.Response, err error) {
		require.NoError(d, err)
		state.Busy, state.Empty = "", false
		require.NoError(d, errors.Join(json.NewDecoder(response.Body).Decode(&state), response.Body.Close()))
	}
	for state.Step == 0 || state.Busy != "" || state.Empty {
		take(http.Get(strings.Replace(url, "?", fmt.Sprint("state?step=", state.Step, "&"), 1)))
	}
	take(http.Post(strings.Replace(url, "?", button+"?", 1), "application/json", strings.NewReader(fmt.Sprintf(`{"revision": %d}`, state.Revision))))
	return strings.Join(state.Message.Lines, "\n")
}

func TestPlanSavedOnTheBoardIsReplacedOnlyByThatBoard(t *testing.T) {
	d := newDesk(t)
	const saved = "bakery-plan-2027-03-01-board.xlsx"
	url, end := d.serveBoard("bakery.xlsx", "--iterations", "50")
	for range 2 {
		assert.Contains(t, d.press(url, "save"), saved)
	}
	end()
	before := d.bytes(saved)
	url, _ = d.serveBoard("bakery.xlsx", "--iterations", "50")
	assert.Contains(t, d.press(url, "save"), "board-2.xlsx")
	d.run(exitFailed, "plan", "bakery.xlsx", "-o", saved)
	d.run(exitFailed, "board", "bakery.xlsx", "-o", saved)
	assert.Equal(t, before, d.bytes(saved))
}

func TestSecondIssueOnTheBoardKeepsTheChanges(t *testing.T) {
	d := newDesk(t)
	d.issue(d.plan("bakery.xlsx").Output)
	d.put("bakery.xlsx", brokenDown())
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	for range 2 {
		assert.Contains(t, d.press(url, "issue"), "now in force")
	}
	require.Len(t, d.glob("*board*.eml"), 2)
	for _, path := range d.glob("*board*.eml") {
		text, _, _ := readMail(t, d.bytes(path))
		assert.Contains(t, text, "Later: B (Rye)")
	}
}

func TestBoardWorksByKeyboardAndKeepsLockedTasks(t *testing.T) {
	tab, d := browsertest.Start(t, 1300, 800), boardBakery(t)
	url, end := d.serveBoard("bakery.xlsx", "--iterations", "50")
	b := openBoard(tab, url)
	b.Type(kb.Tab + "white" + kb.Enter)
	b.Shows("#chosen-title", "White, 30, for A")
	b.Type(kb.ArrowDown + kb.Enter + kb.ArrowLeft + kb.Enter)
	b.runs("Oven", "A@0 B@180")
	b.Type("l")
	b.Shows("#lock", "Unlock")
	b.Drag(b.at("Oven", 3.2), b.at("Oven", 0.3))
	b.Shows("#message", "A (White) would have to move, but it is locked")
	b.Click("#search")
	b.Shows("#message", "The search has ended.")
	b.runs("Oven", "A@0 B@180")

	b.ClickAt(b.at("Oven", 1))
	b.Click("#lock")
	b.Shows("#message", "Unlocked.")
	b.Click("#search")
	b.Shows("#message", "No longer late: B.")
	b.Control("z")
	b.runs("Oven", "A@0 B@180")

	end()
	b.Shows("#message", "cannot be reached")
	assert.Equal(t, 3.0, d.startOf("bakery-plan-2027-03-01-board.xlsx", "B"), "ending the board saves its edits")
}

func TestBoardFollowsTheWorkbookAndOtherTabs(t *testing.T) {
	tab, d := browsertest.Start(t, 1300, 800), newDesk(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	first := openBoard(tab, url)
	first.Drag(first.at("Oven", 2.2), first.at("Oven", 0.3))
	first.runs("Oven", "A@0 B@180")

	d.put("bakery.xlsx", bakery())
	first.Shows("#message", "so this plan stays")

	second := openBoard(tab.Another(1300, 800), url)
	second.runs("Oven", "A@0 B@180")
	old := browsertest.Eval[int](second.Tab, "state.revision")
	second.Click("#undo")
	first.runs("Oven", "B@0 A@120")
	stale := fmt.Sprintf(`fetch("/redo?" + KEY, {method: "POST", body: '{"revision": %d}'}).then(r => r.status)`, old)
	assert.Equal(t, http.StatusConflict, browsertest.Eval[int](first.Tab, stale))

	plant := bakery()
	plant.Orders[1].Product = "Ry"
	plant.Recipes[0].Machines = []string{"Ovn"}
	d.put("bakery.xlsx", plant)
	first.Shows("#problems", "Recipes C2")
	first.Shows("#notice", "earlier version of the workbook")
	first.Click("#ask-issue")
	first.Click("#issue")
	first.Shows("#message", "Not issued")

	plant = bakery()
	plant.Orders[1].Quantity = 10
	d.put("bakery.xlsx", plant)
	second.runs("Oven", "B@0 A@60")
	second.Until(`part("problem-part").hidden`)
}

func TestBoardShowsTheSearchAndStopsIt(t *testing.T) {
	mill, err := filepath.Abs("../../testdata/plants/flour-mill.xlsx")
	require.NoError(t, err)
	tab, d := browsertest.Start(t, 1500, 900), newDesk(t)
	url, _ := d.serveBoard(mill, "--time-limit", "1h")
	tab.Open(url)
	b := boardTab{tab}
	b.Shows("#message", "late orders")
	b.Until(`gantt.chart.rows.some(row => row.group === "Bins")`)
	b.Click("#stop")
	b.idle()
	b.ClickAt(b.at("Bok2", 6))
	b.Screenshot("board-mill")
}

func TestBoardAnswersOnlyItsOwnPage(t *testing.T) {
	d := newDesk(t)
	url, _ := d.serveBoard("bakery.xlsx", "--iterations", "50")
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/\?key=\w{26,}$`, url)
	address, key, _ := strings.Cut(url, "/?")
	ask := func(method, path string, change func(*http.Request)) *http.Response {
		request, err := http.NewRequestWithContext(t.Context(), method, address+path, strings.NewReader("{}"))
		require.NoError(t, err)
		change(request)
		response, err := http.DefaultClient.Do(request)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		return response
	}
	plain := func(*http.Request) {}
	withKey := func(r *http.Request) { r.URL.RawQuery = key }
	assert.Empty(t, ask("GET", "/", withKey).Cookies(), "a cookie would go to every port")

	for _, route := range []string{"GET /", "GET /board.js", "GET /board.css", "GET /state", "GET /order", "POST /stop", "POST /confirm", "POST /issue"} {
		method, path, _ := strings.Cut(route, " ")
		for name, change := range map[string]func(*http.Request){
			"no key":       plain,
			"wrong key":    func(r *http.Request) { r.URL.RawQuery = "key=WRONG" },
			"other host":   func(r *http.Request) { r.URL.RawQuery, r.Host = key, "example.com" },
			"other origin": func(r *http.Request) { withKey(r); r.Header.Set("Origin", "http://example.com") },
		} {
			assert.Equal(t, http.StatusForbidden, ask(method, path, change).StatusCode, "%s with %s", route, name)
		}
		assert.Contains(t, []int{http.StatusOK, http.StatusConflict}, ask(method, path, withKey).StatusCode, route)
	}
	assert.Equal(t, http.StatusNotFound, ask("GET", "/bakery.xlsx", withKey).StatusCode)
	assert.Equal(t, http.StatusMethodNotAllowed, ask("GET", "/issue", withKey).StatusCode)
}

func TestBoardFollowsTheClockOnlyWherePlanStartDoes(t *testing.T) {
	d, blank := newDesk(t), bakery()
	blank.Settings.PlanStart = time.Time{}
	clockOf := func(plant *planner.Plant, start string) func() time.Time {
		desk := boardDesk{console: d.console(io.Discard, io.Discard)}
		desk.request.start.text = start
		return desk.clockOf(plant)
	}
	assert.Nil(t, clockOf(bakery(), ""))
	assert.Nil(t, clockOf(blank, "tomorrow 06:00"))
	d.later = 3 * time.Hour
	assert.Equal(t, monday.Add(135*time.Minute), clockOf(blank, "")())
	assert.Equal(t, monday.Add(135*time.Minute), clockOf(bakery(), "Now")())
}
