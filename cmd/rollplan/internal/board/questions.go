package board

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// question has the fields of a request that ask what if.
type question struct {
	Order    string  `json:"order"`
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Due      string  `json:"due"`
	Weeks    int     `json:"weeks"`
	Calendar string  `json:"calendar"`
	From     string  `json:"from"`
	To       string  `json:"to"`
	// Like is the machine or bin of which one more is wanted.
	Like string `json:"like"`
	// Trials are numbers.
	Trials []int `json:"trials"`
}

// try plans with some proposals carried out, in the background.
func (b *Board) try(proposals ...*planner.Proposal) {
	b.ask("Trying", func(ctx context.Context, study *planner.Trials) (answer, error) {
		t, err := study.Try(ctx, proposals...)
		if err != nil {
			return answer{}, err
		}
		return answer{[]*trial{{Trial: t}}, message{Lines: []string{"The answer is below, as a trial. Your plan has not changed."}}}, nil
	})
}

// propose tries a proposal, unless it was refused.
func (b *Board) propose(p *planner.Proposal, refusal error) error {
	if refusal == nil {
		b.try(p)
	}
	return refusal
}

func (b *Board) breakdown(_ context.Context, r request) error {
	span, err := b.current().span(r.From, r.To)
	if err != nil {
		return err
	}
	return b.propose(b.study().Breakdown(r.Machine, span.From, span.To))
}

// overtime adds a shift on one day to a calendar or, if none is named, to all.
func (b *Board) overtime(_ context.Context, r request) error {
	span, err := b.current().span(r.From, r.To)
	if err != nil {
		return err
	}
	names := calendars(b.current().plan.Plant)
	if r.Calendar != "" {
		names = slices.DeleteFunc(names, func(name string) bool { return name != r.Calendar })
	}
	if len(names) == 0 {
		return errors.New("there is no such calendar on Shifts")
	}
	return b.propose(b.study().Overtime(names, span.From, span.To))
}

func (b *Board) oneMore(_ context.Context, r request) error {
	return b.propose(b.study().OneMore(r.Like))
}

func (b *Board) weekly(_ context.Context, r request) error {
	order, err := b.current().order(r.question)
	if err != nil {
		return err
	}
	return b.propose(b.study().Weekly(order, r.Weeks))
}

// combine tries all that some trials change, at once.
func (b *Board) combine(_ context.Context, r request) error {
	var proposals []*planner.Proposal
	for _, number := range r.Trials {
		if t := b.trial(number); t != nil {
			for _, p := range t.Proposals {
				if !slices.Contains(proposals, p) {
					proposals = append(proposals, p)
				}
			}
		}
	}
	if len(proposals) < 2 {
		return errors.New("tick two trials or more to combine them")
	}
	b.try(proposals...)
	return nil
}

// promise gives a trial for each time in the quote: the very plan that the time comes from.
func (b *Board) promise(_ context.Context, r request) error {
	order, err := b.current().order(r.question)
	if err != nil {
		return err
	}
	b.ask("Looking for a date", func(ctx context.Context, study *planner.Trials) (answer, error) {
		q, err := study.Promise(ctx, order)
		if err != nil {
			return answer{}, err
		}
		plant, offer := study.Plan.Plant, summary.Offer(order, q)
		a := answer{said: message{Lines: summary.Answer(plant, order, q), Bad: offer == nil}}
		switch {
		case q.Trial != nil && q.RushedTrial != nil:
			a.trials = []*trial{{Trial: q.Trial, promise: summary.Earliest(plant, order, q)}, {Trial: q.RushedTrial, promise: summary.Wanted(order, q)}}
			if offer == q.RushedTrial {
				slices.Reverse(a.trials)
			}
			a.said.Lines = []string{fmt.Sprintf("Two answers, each with its own plan: ready %s at a cost to other orders, or %s at none.",
				words.ShortTime(q.Rushed), words.ShortTime(q.Ready))}
		case offer != nil:
			a.trials = []*trial{{Trial: offer, promise: a.said.Lines}}
		}
		return a, nil
	})
	return nil
}

func (b *Board) advise(_ context.Context, _ request) error {
	if !shopfloor.StillLate(b.current().plan) {
		return errors.New("no order is late, so there are no remedies to try")
	}
	b.ask("Trying remedies", func(ctx context.Context, study *planner.Trials) (answer, error) {
		remedies, err := study.Advise(ctx)
		if err != nil && len(remedies) == 0 {
			return answer{}, err
		}
		var a answer
		for _, t := range remedies {
			a.trials = append(a.trials, &trial{Trial: t})
		}
		said := "Remedies were tried by planning again, and none helped."
		switch {
		case ctx.Err() != nil:
			said = "Stopped early: not all remedies were tried."
		case err != nil:
			said = "Not all remedies were tried: " + failure(err).Lines[0]
		case len(remedies) > 0:
			said = "What would help: " + words.Count(len(remedies), "trial") + " below, the best first."
		case study.Judge(study.Unchanged()).Helps():
			said = "A longer search helps, with nothing changed. No remedy gains more than that."
		}
		a.said.Lines = []string{said}
		return a, nil
	})
	return nil
}

func (v *version) order(q question) (order planner.Order, err error) {
	if strings.TrimSpace(q.Product) == "" || q.Quantity <= 0 {
		return order, errors.New("give a product, and a quantity above zero")
	}
	order = planner.Order{Name: words.Line(q.Order), Product: q.Product, Quantity: q.Quantity}
	if q.Due != "" {
		order.Due, err = v.moment(q.Due)
	}
	return order, err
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
	s.To, err = v.moment(to)
	return s, err
}
