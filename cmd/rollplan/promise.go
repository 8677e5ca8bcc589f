package main

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

var promiseManual = manual{
	usage: "promise FILE --product P --quantity Q",
	about: `Finds the earliest time at which a new order can be ready without making another order late, or
later than it already is, and without touching frozen work. With --due, says whether that date
can be met, and which orders would pay for it. It books nothing, but gives the row that would.
With -o it writes the plan that the answer comes from.`,
	examples: []string{
		`rollplan promise mill.xlsx --product "ST1 bulk" --quantity 20`,
		`rollplan promise mill.xlsx --product "ST1 bulk" --quantity 20 --due 2027-03-02`,
	},
}

type promiseCommand struct{ *console }

type promiseResult struct {
	outcome
	Product  string         `json:"product"`
	Quantity float64        `json:"quantity"`
	Start    string         `json:"start"`
	Previous string         `json:"previous,omitempty"`
	Ready    string         `json:"ready,omitempty"`
	Reason   string         `json:"reason,omitempty"`
	Due      string         `json:"due,omitempty"`
	CanMeet  *bool          `json:"can_meet_due,omitempty"`
	Rushed   string         `json:"rushed,omitempty"`
	Delays   []delayJSON    `json:"delays"`
	Stopped  bool           `json:"stopped,omitempty"`
	Entries  []xlsxio.Entry `json:"entries,omitempty"`
	Output   string         `json:"output,omitempty"`
}

type delayJSON struct {
	Order   string `json:"order"`
	Product string `json:"product"`
	Due     string `json:"due"`
	Before  string `json:"before"`
	After   string `json:"after"`
}

// Run answers an enquiry.
func (c promiseCommand) Run(ctx context.Context, args []string) error {
	var (
		p     planRequest
		order planner.Order
	)
	due := moment{flag: "due", endOfDay: true}
	f := c.newFlags(promiseManual)
	f.StringVar(&order.Product, "product", "", "the `NAME` of what is wanted")
	f.Float64Var(&order.Quantity, "quantity", 0, "the `AMOUNT` wanted")
	f.StringVar(&due.text, "due", "", "the `TIME` it is wanted by; a date alone means the end of that day")
	f.StringVarP(&p.output.path, "output", "o", "", "write the plan that keeps the promise to this `FILE`, or into this folder")
	p.addSearchFlags(f)
	p.addInputFlags(f)
	path, err := f.parseFile(args)
	if err != nil {
		return err
	}
	if strings.TrimSpace(order.Product) == "" || !(order.Quantity > 0) || math.IsInf(order.Quantity, 1) {
		return usagef("promise needs a --product, and a --quantity above zero. For example: %s", promiseManual.examples[0])
	}
	p.input, p.ending = path, "-promise"
	if err := p.check(); err != nil {
		return err
	}
	j, err := c.load(path, &p.planning)
	if err != nil {
		return c.explain(err, "", c.desktop)
	}
	if order.Due, err = due.in(j.plant.Settings.TimeZone, c.now()); err != nil {
		return err
	}
	c.introduce(j)
	line := c.startProgress("Looking for a date")
	quote, err := planner.Promise(ctx, j.plant, order, j.options)
	line.stop()
	if err != nil {
		return refused(err)
	}
	return c.answer(&p, j, order, quote)
}

// refused blames the flags for problems in the input: the workbook alone has been found sound.
func refused(err error) error {
	if bad, ok := errors.AsType[*planner.InputError](err); ok {
		problems := ofSeverity(bad.Problems, planner.Error)
		for i, p := range problems {
			// The new order is on no sheet.
			if p.Sheet == "Orders" && p.Cell == "" {
				problems[i].Sheet = ""
			}
		}
		return usagef("this order cannot be planned.\n%s", strings.Join(describe(problems), "\n"))
	}
	return err
}

func (c promiseCommand) answer(p *planRequest, j *job, order planner.Order, q *planner.Quote) error {
	r := &promiseResult{
		Product: order.Product, Quantity: order.Quantity, Start: stamp(q.Start, j.plant), Previous: j.previous,
		Ready: stamp(q.Ready, j.plant), Reason: q.Reason, Due: stamp(order.Due, j.plant), Rushed: stamp(q.Rushed, j.plant),
		Delays: []delayJSON{}, Stopped: q.Stopped,
	}
	c.result, r.Problems = r, problemsJSON(q.Notes)
	c.sayWarnings(q.Notes)
	for _, line := range summary.Answer(j.plant, order, q) {
		c.sayf("%s", line)
	}
	if met := summary.Meets(q.Ready, order.Due) || summary.Meets(q.Rushed, order.Due); !order.Due.IsZero() && (met || !q.Stopped) {
		r.CanMeet = &met
	}
	for _, d := range q.Delays {
		r.Delays = append(r.Delays, delayJSON{d.Order, d.Product, stamp(d.Due, j.plant), stamp(d.Before, j.plant), stamp(d.After, j.plant)})
	}
	trial := summary.Offer(order, q)
	if trial == nil {
		return exit{status: exitFlawed}
	}
	r.Entries = j.layout.Entries(j.plant, planner.Apply(j.plant, trial.Proposals...))
	c.sayf("To book it: %s", words.Line(trial.Action()))
	c.sayEntries(r.Entries)
	if p.output.path == "" {
		return nil
	}
	saved, err := c.saveDraft(p, j, trial.Plan)
	if c.result = r; err != nil {
		return err
	}
	r.Output = saved.Output
	return p.output.confirm(p.output.path, saved.Output)
}
