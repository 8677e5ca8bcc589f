package board

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// trialTime bounds the search of a trial, so that the planner can try several.
const trialTime = 3 * time.Second

// trialsView is the answer to a question, beside the plan. It changes nothing.
type trialsView struct {
	Title string   `json:"title"`
	Lines []string `json:"lines"`
	// Columns have the figures of the plan, and then those of each alternative.
	Columns []column `json:"columns"`
	// Order is the one to bring into view on the chart.
	Order string `json:"order,omitempty"`
	// Paste is the row that would make the trial real, on Sheet.
	Sheet string `json:"sheet,omitempty"`
	Paste string `json:"paste,omitempty"`
}

type column struct {
	Title   string   `json:"title"`
	Figures []figure `json:"figures"`
	// Chart is nil for the plan itself, which the board has drawn already.
	Chart *page.Chart `json:"chart,omitempty"`
}

// try answers a question in the background.
func (b *Board) try(title string, ask func(ctx context.Context, v *version, t *trialsView) error) {
	v := b.current()
	b.start(title, func(ctx context.Context, _ *search) func() {
		t := &trialsView{Title: title, Columns: []column{{Title: "This plan", Figures: figures(planner.Measure(v.plan))}}}
		err := ask(ctx, v, t)
		return func() {
			if err != nil {
				b.message = failure(err)
				return
			}
			b.trials = trials{v, t}
		}
	})
}

// replan searches on from the version with a change to its plant.
func (v *version) replan(ctx context.Context, change func(*planner.Plant)) (*planner.Plan, error) {
	plant, options := v.lockedPlant(), v.input.Options
	change(plant)
	options.TimeLimit = min(trialTime, v.plan.Plant.Settings.TimeLimit)
	return v.searchOn(ctx, plant, options)
}

func (t *trialsView) show(v *version, plan *planner.Plan) {
	floor := shopfloor.Describe(plan)
	t.Columns = append(t.Columns, column{"Trial", figures(floor.KPIs), newChart(floor)})
	t.Lines = slices.Concat(t.Lines, effects(v.outcome, outcomeOf(plan, floor.Report)), words.AtMost(mostNames, floor.ScrapLines()))
}

func (b *Board) breakdown(_ context.Context, r request) error {
	span, err := b.current().span(r.From, r.To)
	if err != nil {
		return err
	}
	b.try(fmt.Sprintf("%s down from %s to %s", r.Machine, words.ShortTime(span.From), words.ShortTime(span.To)),
		func(ctx context.Context, v *version, t *trialsView) error {
			plan, err := v.replan(ctx, func(p *planner.Plant) {
				p.Downtime = append(slices.Clip(p.Downtime), planner.Downtime{Machines: []string{r.Machine}, From: span.From, To: span.To, Reason: "trial"})
			})
			if err != nil {
				return err
			}
			t.show(v, plan)
			t.Sheet, t.Paste = "Downtime", rows([]string{"Machines", "From", "To"}, []string{r.Machine, typed(span.From), typed(span.To)})
			return nil
		})
	return nil
}

// overtime adds a shift on one day to a calendar or, if none is named, to all.
func (b *Board) overtime(_ context.Context, r request) error {
	span, err := b.current().span(r.From, r.To)
	if err != nil {
		return err
	}
	if span.To.After(span.From.AddDate(0, 0, 1)) {
		return errors.New("a shift lasts 24 hours at most")
	}
	names := calendars(b.current().plan.Plant)
	if r.Calendar != "" {
		names = slices.DeleteFunc(names, func(name string) bool { return name != r.Calendar })
	}
	if len(names) == 0 {
		return errors.New("there is no such calendar on Shifts")
	}
	var shifts []planner.Shift
	paste := [][]string{{"Calendar", "Days", "From", "To"}}
	year, month, day := span.From.Date()
	for _, name := range names {
		shifts = append(shifts, planner.Shift{
			Calendar: name, Date: time.Date(year, month, day, 0, 0, 0, 0, span.From.Location()),
			From: span.From.Hour()*60 + span.From.Minute(), To: span.To.Hour()*60 + span.To.Minute(),
		})
		paste = append(paste, []string{name, span.From.Format(time.DateOnly), span.From.Format("15:04"), span.To.Format("15:04")})
	}
	b.try(fmt.Sprintf("Overtime from %s to %s", words.ShortTime(span.From), words.ShortTime(span.To)),
		func(ctx context.Context, v *version, t *trialsView) error {
			plan, err := v.replan(ctx, func(p *planner.Plant) { p.Shifts = slices.Concat(p.Shifts, shifts) })
			if err != nil {
				return err
			}
			t.show(v, plan)
			t.Sheet, t.Paste = "Shifts", rows(paste...)
			return nil
		})
	return nil
}

func (b *Board) promise(_ context.Context, r request) error {
	if strings.TrimSpace(r.Product) == "" || r.Quantity <= 0 {
		return errors.New("give a product, and a quantity above zero")
	}
	order := planner.Order{Product: r.Product, Quantity: r.Quantity}
	if r.Due != "" {
		due, err := b.current().moment(r.Due)
		if err != nil {
			return err
		}
		order.Due = due
	}
	b.try("Rush order: "+words.Amount(r.Quantity, "")+" of "+r.Product, func(ctx context.Context, v *version, t *trialsView) error {
		options := v.input.Options
		options.Draft = v.plan
		quote, err := planner.Promise(ctx, v.lockedPlant(), order, options)
		if err != nil {
			return err
		}
		t.Lines = summary.Answer(v.plan.Plant, order, quote)
		t.showRush(ctx, v, order, quote)
		return nil
	})
	return nil
}

// showRush draws a plan that keeps the promise, if a short search finds one again.
func (t *trialsView) showRush(ctx context.Context, v *version, order planner.Order, quote *planner.Quote) {
	promised := quote.Ready
	if !quote.Rushed.IsZero() {
		promised = quote.Rushed
	}
	if promised.IsZero() {
		return
	}
	if promised.After(order.Due) {
		order.Due = promised
	}
	order.Name, order.Deadline = "RUSH", true
	for slices.ContainsFunc(v.plan.Plant.Orders, func(o planner.Order) bool { return planner.Key(o.Name) == planner.Key(order.Name) }) {
		order.Name += "+"
	}
	t.Sheet = "Orders"
	t.Paste = rows([]string{"Order", "Product", "Quantity", "Due", "Deadline"},
		[]string{order.Name, order.Product, strconv.FormatFloat(order.Quantity, 'f', -1, 64), typed(order.Due), "yes"})
	plan, err := v.replan(ctx, func(p *planner.Plant) { p.Orders = append(slices.Clip(p.Orders), order) })
	if err != nil {
		return
	}
	if line := planner.Explain(plan, order.Name)[0]; !line.Late && !line.Unplanned {
		t.Lines = append(t.Lines, "The trial is one plan that has it ready by "+words.ShortTime(order.Due)+":")
		t.Order = order.Name
		t.show(v, plan)
	}
}

func (b *Board) advise(_ context.Context, _ request) error {
	if !shopfloor.StillLate(b.current().plan) {
		return errors.New("no order is late, so there are no remedies to try")
	}
	b.try("What would help", func(ctx context.Context, v *version, t *trialsView) error {
		remedies, err := planner.Advise(ctx, v.plan, v.input.Options)
		for i, remedy := range remedies {
			t.Lines = append(t.Lines, fmt.Sprintf("%d. %s %s", i+1, remedy.Action, remedy.Effect))
			t.Columns = append(t.Columns, column{fmt.Sprint("Remedy ", i+1), figures(remedy.KPIs), newChart(shopfloor.Describe(remedy.Trial))})
		}
		switch {
		case err != nil:
			t.Lines = append(t.Lines, "Not all remedies were tried: "+err.Error())
		case len(remedies) == 0:
			t.Lines = []string{"Remedies were tried by planning again, and none helped."}
		}
		return nil
	})
	return nil
}

// moment reads a time on the plant's clock, as a browser's field gives it.
func (v *version) moment(text string) (time.Time, error) {
	t, err := time.ParseInLocation("2006-01-02T15:04", text, v.plan.Plant.Settings.PlanStart.Location())
	if err != nil {
		return t, fmt.Errorf("%q is not a date and a time", text)
	}
	return t, nil
}

func (v *version) span(from, to string) (s planner.Span, err error) {
	if s.From, err = v.moment(from); err != nil {
		return s, err
	}
	if s.To, err = v.moment(to); err != nil {
		return s, err
	}
	if !s.To.After(s.From) {
		return s, errors.New("the end must be after the start")
	}
	return s, nil
}
