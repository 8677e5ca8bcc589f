package board

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// mostNames is how many orders or lines a message names.
const mostNames = 5

// state is what a tab is sent.
type state struct {
	Step     int `json:"step"`
	Revision int `json:"revision"`
	// Plan is left out if the tab has this revision, and if Empty says that there is none.
	Plan  *planView `json:"plan,omitempty"`
	Empty bool      `json:"empty"`
	// Busy names the search that is running, and Progress has its latest gains.
	Busy     string   `json:"busy"`
	Progress []string `json:"progress"`
	CanUndo  bool     `json:"canUndo"`
	CanRedo  bool     `json:"canRedo"`
	Saved    bool     `json:"saved"`
	// InForce reports that the plan has been issued. Any other is a draft.
	InForce bool `json:"inForce"`
	// Behind is by how many hours the clock has passed its start.
	Behind int `json:"behind"`
	// Refused reports that the workbook cannot be planned, and CanConfirm that the planner may overrule a reason.
	Refused    bool `json:"refused"`
	CanConfirm bool `json:"canConfirm"`
	// Outdated reports that the workbook has been saved since the plan was made.
	Outdated bool        `json:"outdated"`
	Problems []problem   `json:"problems"`
	Message  message     `json:"message"`
	Trials   *trialsView `json:"trials,omitempty"`
}

type message struct {
	Lines []string `json:"lines"`
	Bad   bool     `json:"bad"`
}

type problem struct {
	Severity planner.Severity `json:"severity"`
	Sheet    string           `json:"sheet"`
	Cell     string           `json:"cell"`
	Message  string           `json:"message"`
}

type planView struct {
	Plant   string      `json:"plant"`
	Period  string      `json:"period"`
	Chart   *page.Chart `json:"chart"`
	Figures []figure    `json:"figures"`
	// Troubles are the late and unplanned orders, the worst first.
	Troubles []trouble `json:"troubles"`
	Scrap    []string  `json:"scrap"`
	Locked   []string  `json:"locked"`
	// Pinned says of each task that the workbook pins, by id, how.
	Pinned map[string]string `json:"pinned"`
	// Flaws are the orders to think twice about before an issue.
	Flaws   []string    `json:"flaws"`
	Answers answersView `json:"answers"`
}

type trouble struct {
	Order    string `json:"order"`
	Standing string `json:"standing"`
}

type figure struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// state is called with the lock held.
func (b *Board) state(revision int) state {
	s := state{
		Step: b.step, Revision: b.revision, Empty: b.shown == nil, Message: b.message, Trials: b.trialsView(),
		Behind: b.behind, Refused: b.problems != nil, CanConfirm: losses(b.problems) != nil,
		CanUndo: b.at > 0, CanRedo: b.at+1 < len(b.versions),
	}
	if revision != b.revision {
		s.Plan = b.shown
	}
	if b.search != nil {
		s.Busy, s.Progress = b.search.title, slices.Clone(b.search.progress)
	}
	problems := b.problems
	if v := b.current(); v != nil {
		s.Saved, s.InForce, s.Outdated = v.saved, v.inForce, v.loading != b.loading
		if problems == nil {
			problems = v.plan.Notes
		}
	}
	for _, p := range problems {
		if p.Severity != planner.Note {
			p.Message = strings.Replace(p.Message, byFlag, "", 1)
			s.Problems = append(s.Problems, problem(p))
		}
	}
	return s
}

func newPlanView(v *version) *planView {
	floor := shopfloor.FromReport(v.plan, planner.Outline(v.plan))
	v.outcome = outcomeOf(v.plan, floor.Report)
	view := &planView{
		Plant: floor.Plant, Period: strings.TrimSpace(summary.Period(floor.Report) + " " + shopfloor.PastOrders(floor.Report)),
		Chart: newChart(floor), Figures: figures(floor.KPIs), Scrap: floor.ScrapLines(), Pinned: pinned(v.plan), Flaws: flaws(*floor.Report),
		Answers: newAnswersView(v, floor, slices.Collect(maps.Keys(v.chosen))),
	}
	for _, o := range shopfloor.ByUrgency(floor.Orders) {
		if shopfloor.NeedsDecision(o) {
			view.Troubles = append(view.Troubles, trouble{o.Name, shopfloor.Standing(o)})
		}
	}
	for id, locked := range v.chosen {
		if locked {
			view.Locked = append(view.Locked, id)
		}
	}
	return view
}

func pinned(plan *planner.Plan) map[string]string {
	texts := map[string]string{}
	for id, pin := range planner.PinnedTasks(plan) {
		text := "Pinned to this machine"
		if !pin.Start.IsZero() {
			text = "Pinned to this start"
		}
		if pin.Source.Row > 0 {
			text += fmt.Sprintf(" by row %d of Pins", pin.Source.Row)
		}
		texts[id] = text
	}
	return texts
}

// flaws names the orders that are not planned or miss their Deadline.
func flaws(report planner.Report) []string {
	const most = 10
	report.Orders = slices.DeleteFunc(slices.Clone(report.Orders), func(o planner.OrderReport) bool { return !o.Unplanned && !o.Deadline })
	return words.AtMost(most, summary.Troubles(&report))
}

// newChart goes on a little beyond the last task, so that one can be dropped after it.
func newChart(floor *shopfloor.Plan) *page.Chart {
	const spareShare = 20
	return page.NewChart(floor, floor.End.Add(max(time.Hour, floor.End.Sub(floor.Start)/spareShare)))
}

// failure words an error as sentences.
func failure(err error) message {
	lines := strings.Split(err.Error(), "\n")
	if bad, ok := errors.AsType[*planner.InputError](err); ok {
		lines = nil
		for _, p := range bad.Problems {
			if p.Severity == planner.Error {
				lines = append(lines, p.Message)
			}
		}
	}
	for i, line := range lines {
		lines[i] = words.Capital(strings.TrimSuffix(line, ".")) + "."
	}
	return message{Lines: words.AtMost(mostNames, lines), Bad: true}
}

// explain says how an order fares, and what it waits for.
func explain(plan *planner.Plan, order string) []string {
	var lines []string
	for _, o := range planner.Explain(plan, order) {
		line := fmt.Sprintf("Order %s, %s of %s: ", o.Name, words.Amount(o.Quantity, o.Unit), o.Product)
		if o.For != "" {
			line = fmt.Sprintf("Work order %s for %s, %s of %s: ", o.Name, o.For, words.Amount(o.Quantity, o.Unit), o.Product)
		}
		switch {
		case o.Unplanned:
			line += "not planned."
		case o.Due.IsZero():
			line += "ready " + words.ShortTime(o.Ready) + "."
		default:
			line += fmt.Sprintf("ready %s, due %s, %s.", words.ShortTime(o.Ready), words.Due(o.Due), shopfloor.Standing(o))
		}
		lines = append(lines, line, cmp.Or(o.Why, "It waits for nothing."))
	}
	return lines
}
