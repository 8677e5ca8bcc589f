package board

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/solver"
)

const (
	// longestQuestion bounds the time limit that trials take their shares of, so that the planner can try several.
	longestQuestion = 15 * time.Second
	// mostTrials is how many are held. The oldest go first.
	mostTrials = 20
	// unchanged is the number of the trial that changes nothing. The plan itself is 0.
	unchanged = -1
)

// trials are the answers about one version. They change nothing until one is kept.
type trials struct {
	of    *version
	study *planner.Trials
	list  []*trial
	// numbered counts the trials so far.
	numbered int
	view     trialsView
}

type trial struct {
	*planner.Trial
	number int
	// promise is the answer that a rush order's trial stands for.
	promise []string
}

// answer is what a question has found, with the trial to show first.
type answer struct {
	trials []*trial
	said   message
}

// trialsView sets the trials beside the plan.
type trialsView struct {
	Figures []string   `json:"figures"`
	Rows    []trialRow `json:"rows"`
	// Answered is the board's step at the latest answer, and First the trial to show for it.
	Answered int `json:"answered"`
	First    int `json:"first"`
	// Pending is what the workbook still lacks for a plan that was kept.
	Pending []entry `json:"pending"`
}

type trialRow struct {
	Number  int      `json:"number"`
	Action  string   `json:"action"`
	Cells   []cell   `json:"cells"`
	Lines   []string `json:"lines"`
	Entries []entry  `json:"entries"`
	// Orders are new in it, and are lit on the chart.
	Orders []string `json:"orders"`
}

// The methods of Board here are called with the lock held.

func (b *Board) trialsView() *trialsView {
	v := b.current()
	if v == nil {
		return nil
	}
	var view trialsView
	if b.trials.of == v {
		view = b.trials.view
	}
	if k := v.input.kept; k != nil {
		view.Pending = k.pending
	}
	return &view
}

// trial returns nil unless the plan that is shown has one of that number.
func (b *Board) trial(number int) *trial {
	i := slices.IndexFunc(b.trials.list, func(t *trial) bool { return t.number == number })
	if i < 0 || b.trials.of != b.current() {
		return nil
	}
	return b.trials.list[i]
}

// study returns that of the plan that is shown, in which its locks are pins.
func (b *Board) study() *planner.Trials {
	if v := b.current(); b.trials.of != v {
		plan, options := *v.plan, v.input.Options
		plan.Plant = v.lockedPlant()
		options.TimeLimit = min(longestQuestion, cmp.Or(options.TimeLimit, plan.Plant.Settings.TimeLimit))
		b.trials = trials{of: v, study: planner.NewTrials(&plan, options)}
	}
	return b.trials.study
}

func (b *Board) clearTrials(context.Context, request) error {
	b.trials, b.message = trials{}, message{}
	return nil
}

// ask answers a question in the background.
func (b *Board) ask(title string, find func(context.Context, *planner.Trials) (answer, error)) {
	study, next := b.study(), b.trials
	b.start(title, func(ctx context.Context, _ *search) func() {
		a, err := find(ctx, study)
		switch {
		case err != nil && ctx.Err() != nil:
			return func() { b.message = message{Lines: []string{"Stopped before there was an answer."}} }
		case err != nil:
			return func() { b.message = failure(err) }
		}
		next.add(a.trials)
		return func() {
			next.view.Answered = b.step
			b.trials, b.message = next, a.said
		}
	})
}

// add judges all trials anew, since more may now be known of the unchanged plant.
func (s *trials) add(found []*trial) {
	for _, t := range found {
		s.numbered++
		t.number = s.numbered
	}
	s.list = slices.DeleteFunc(slices.Concat(s.list, found), func(t *trial) bool { return t.number == unchanged })
	s.list = s.list[max(0, len(s.list)-mostTrials):]
	if t := s.study.Unchanged(); t != nil {
		s.list = slices.Insert(s.list, 0, &trial{Trial: t, number: unchanged})
	}
	verdicts := []planner.Verdict{{With: planner.Measure(s.of.plan)}}
	for _, t := range s.list {
		verdicts = append(verdicts, s.study.Judge(t.Trial))
	}
	// A figure that is zero throughout takes room and says nothing.
	measures := slices.DeleteFunc(slices.Clone(shopfloor.Measures), func(m shopfloor.Measure) bool {
		return !m.Headline || m.Name != "Late orders" && !slices.ContainsFunc(verdicts, func(v planner.Verdict) bool { return m.Of(v.With) != 0 })
	})
	s.view = trialsView{Rows: []trialRow{{Action: "This plan"}}}
	for _, m := range measures {
		s.view.Figures = append(s.view.Figures, m.Name)
		s.view.Rows[0].Cells = append(s.view.Rows[0].Cells, cell{Text: m.Say(m.Of(verdicts[0].With))})
	}
	for i, t := range s.list {
		s.view.Rows = append(s.view.Rows, s.row(t, verdicts[i+1], measures))
	}
	if len(found) > 0 {
		s.view.First = found[0].number
	}
}

func (s *trials) row(t *trial, verdict planner.Verdict, measures []shopfloor.Measure) trialRow {
	row := trialRow{Number: t.number, Action: t.Action(), Lines: slices.Clone(t.promise), Entries: s.of.input.entriesFor(s.of.input.wanted(t.Proposals))}
	if t.number == unchanged {
		row.Action, row.Lines = "Nothing changed, searched as long", []string{verdict.Effect}
	} else if t.promise == nil {
		row.Lines = []string{verdict.Effect}
	}
	for _, o := range t.Plan.Plant.Orders[len(s.of.plan.Plant.Orders):] {
		row.Orders = append(row.Orders, o.Name)
	}
	for _, m := range measures {
		c, by := cell{Text: m.Say(m.Of(verdict.With))}, verdict.Difference(m.Of, m.Minutes)
		if by < 0 {
			c.Mark = good
		} else if by > 0 {
			c.Mark = bad
		}
		// The verdict has worded lateness, and the lines on scrap follow.
		if row.Cells = append(row.Cells, c); by != 0 && (m.Objective == solver.SetupTime || m.Objective == solver.Makespan) {
			row.Lines = append(row.Lines, effect(m, m.Of(verdict.Without), m.Of(verdict.With)))
		}
	}
	if len(t.Plan.Scrap) > 0 {
		row.Lines = append(row.Lines, words.AtMost(mostNames, shopfloor.Describe(t.Plan).ScrapLines())...)
	}
	return row
}

func (t *trial) title() string {
	if t.number == unchanged {
		return "The longer search"
	}
	return fmt.Sprint("Trial ", t.number)
}
