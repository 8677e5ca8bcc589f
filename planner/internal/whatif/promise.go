package whatif

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/solver"
)

// Quote is what can be promised for a new order. Each time in it comes from a verified plan.
type Quote struct {
	// Start is the Plan start that the quote assumes.
	Start time.Time
	// Ready is the earliest time found that makes no other order late, or later than it already is,
	// and moves no frozen work. It is zero if there is none, and Reason says why.
	Ready  time.Time
	Reason string
	// Rushed is the earliest time found at the cost of Delays to other orders. It is zero unless the
	// order has a Due that Ready misses, and rushing gains something.
	Rushed time.Time
	Delays []Delay
}

// Delay is an order line that pays for a rushed order by being late, or later than it already is.
type Delay struct {
	Order, Product string
	// Before and After are when it is ready. After is zero if it can no longer be made.
	Due, Before, After time.Time
}

// The shares of a promise's time.
const (
	// BaseShare goes on the base plan, which the caller makes.
	BaseShare   = 0.35
	gapShare    = 0.05
	searchShare = 0.35
	rushShare   = 0.25
)

// FreeName returns an order number that neither the plant nor the previous plan has.
func FreeName(plant *model.Plant, previous *model.Plan) string {
	taken := map[string]bool{}
	for _, o := range plant.Orders {
		taken[model.Key(o.Name)] = true
	}
	if previous != nil {
		for _, t := range previous.Tasks {
			taken[model.Key(t.Order)] = true
		}
	}
	name := "New order"
	for n := 2; taken[model.Key(name)]; n++ {
		name = fmt.Sprint("New order ", n)
	}
	return name
}

// enquiry is a promise being worked out.
type enquiry struct {
	Base
	replan Replan
	order  model.Order
	// lines are the base's, in the order of its plant's rows. A trial has one more: the new order.
	lines []*timeline.Line
	quote Quote
	// best is the trial that quote.Ready comes from, or the base.
	best *model.Plan
}

// Promise first fits the order into the gaps of the base plan, which harms nobody. It then searches
// for an earlier time, with every other line held to its due time, or if late to its present one.
// If that misses the order's Due, it makes the Due a deadline and sees who pays.
func Promise(base Base, order model.Order, replan Replan) (*Quote, error) {
	e := &enquiry{Base: base, replan: replan, order: order, lines: timeline.New(base.Plan).Lines, best: base.Plan}
	e.quote.Start = base.start()
	// With no Due the order is the last to get stock, so it takes none that another has.
	gaps := e.plantWith(time.Time{}, false, solver.WeightedFlowTime)
	if _, _, err := e.try(gaps, rigid(base.Plan), gapShare); err != nil {
		return nil, err
	}
	if !e.quote.Ready.Equal(e.start()) {
		// Due at once, the new order has all the tardiness there is while the deadlines hold.
		earliest := e.plantWith(e.start(), true, solver.WeightedTardiness)
		if _, _, err := e.try(earliest, e.loose(e.best), searchShare); err != nil {
			return nil, err
		}
	}
	if !order.Due.IsZero() && (e.quote.Ready.IsZero() || e.quote.Ready.After(order.Due)) {
		if err := e.rush(); err != nil {
			return nil, err
		}
	}
	if !e.quote.Ready.IsZero() {
		e.quote.Reason = ""
	} else if e.quote.Reason == "" {
		e.quote.Reason = "No plan was found that makes it without cost to another order."
	}
	return &e.quote, nil
}

func (e *enquiry) rush() error {
	plant := e.plantWith(e.order.Due, false, solver.LateOrders, solver.WeightedTardiness)
	plant.Orders[len(e.lines)].Deadline = true
	ready, delays, err := e.try(plant, e.loose(e.best), rushShare)
	if !ready.IsZero() && len(delays) > 0 && (e.quote.Ready.IsZero() || ready.Before(e.quote.Ready)) {
		e.quote.Rushed, e.quote.Delays = ready, delays
	}
	return err
}

// plantWith adds the new order. Lines that are late already are due when they are ready, so that
// any lateness in a trial is new. If binding, all due times become deadlines.
func (e *enquiry) plantWith(due time.Time, binding bool, objectives ...model.Objective) *model.Plant {
	plant := e.plant()
	plant.Settings.Objectives = objectives
	for i, l := range e.lines {
		row := &plant.Orders[i]
		if l.Late() {
			row.Due = e.at(l.Ready)
		}
		row.Deadline = row.Deadline || binding && !row.Due.IsZero()
	}
	order := e.order
	order.Due, order.Deadline = due, false
	plant.Orders = append(plant.Orders, order)
	return plant
}

// try plans a trial and judges it against the base, since a search may fail to keep its deadlines.
// It returns when the new order is ready, zero if the trial is of no use, and who pays.
func (e *enquiry) try(plant *model.Plant, from *model.Plan, share float64) (time.Time, []Delay, error) {
	trial, err := e.replan(plant, from, share)
	if err != nil {
		return time.Time{}, nil, err
	}
	lines := timeline.New(trial).Lines
	line := lines[len(e.lines)]
	if line.Unplanned != nil {
		e.quote.Reason = cmp.Or(e.quote.Reason, line.Unplanned.Reason)
	}
	if !line.Complete() || !e.keepsFrozen(trial) {
		return time.Time{}, nil, nil
	}
	ready, delays := e.at(max(0, line.Ready)), e.delays(lines)
	if len(delays) == 0 && (e.quote.Ready.IsZero() || ready.Before(e.quote.Ready)) {
		e.quote.Ready, e.best = ready, trial
	}
	return ready, delays, nil
}

func (e *enquiry) delays(trial []*timeline.Line) []Delay {
	var delays []Delay
	for i, was := range e.lines {
		now := trial[i]
		if !was.Complete() || now.Complete() && now.Ready <= max(was.Due, was.Ready) {
			continue
		}
		d := Delay{Order: was.Row.Name, Product: was.Row.Product, Due: was.Row.Due, Before: e.at(was.Ready)}
		if now.Complete() {
			d.After = e.at(now.Ready)
		}
		delays = append(delays, d)
	}
	slices.SortStableFunc(delays, func(a, b Delay) int { return a.Due.Compare(b.Due) })
	return delays
}
