package whatif

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/internal/verify"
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
	// Trial is the plan that Ready comes from, with the order booked, and RushedTrial that of Rushed. Each is nil if its time is zero.
	Trial, RushedTrial *Trial
	// Stopped reports that the search was cut short, so that a no is not final and an earlier time may exist.
	Stopped bool
	// Notes are those of the plan that the quote is measured against.
	Notes []model.Problem
}

// Delay is an order line that pays for a rushed order by being late, or later than it already is.
type Delay struct {
	Order, Product string
	// Before and After are when it is ready. After is zero if it can no longer be made.
	Due, Before, After time.Time
}

// The shares of a promise's time. A yes takes only mendShare and searchShare, if a plan is in force.
const (
	// mendShare brings that plan up to date, and firstShare makes one where there is none.
	mendShare   = 0.02
	firstShare  = 0.4
	searchShare = 0.08
	// rushShare goes on each of the two trials of a rush.
	rushShare = 0.2
	// holdShare is of plan's time, and goes on a search that holds every due time.
	holdShare = 0.5
)

// urgent is the weight of a rushed order against the heaviest of the others.
const urgent = 100

// enquiry is a promise being worked out.
type enquiry struct {
	*Study
	replan Replan
	order  model.Order
	// lines are the base's, in the order of its plant's rows. A trial has one more: the new order.
	lines []*timeline.Line
	quote Quote
	// free is the plan that quote.Ready comes from, or the base.
	free *model.Plan
	// cheapest is the trial that meets the Due at a cost to the fewest others, if any does.
	cheapest *trial
}

// BaseShare is the share of a promise's time for the base plan, which the caller makes.
func BaseShare(previous *model.Plan) float64 {
	if previous == nil {
		return firstShare
	}
	return mendShare
}

// NeedsSearch reports that a base is later than the plan in force, which may be nil, so that more search may mend it.
func NeedsSearch(base, previous *model.Plan) bool {
	var told model.KPIs
	if previous != nil {
		told = report.Measure(previous)
	}
	now := report.Measure(base)
	return now.LateOrders > 0 && compareLateness(now, told) > 0
}

// Promise searches for the order's earliest time, with every other line held to its due time, or if
// late to its present one. If that misses the order's Due, it searches as long as plan does, whose time
// is planShare of the promise's. Only then does it rush the order and see who pays.
// With the error of a search, the quote has what was found until then.
func (s *Study) Promise(replan Replan, order model.Order, planShare float64) (*Quote, error) {
	taken := s.orderNames()
	if taken[model.Key(order.Name)] && order.Name != "" {
		return nil, fmt.Errorf("there is an order %q already", order.Name)
	}
	if order.Name == "" {
		order.Name = s.freeName(taken, func(n int) string { return strings.TrimSuffix(fmt.Sprint("New order ", n), " 1") })
	}
	e := &enquiry{Study: s, replan: replan, order: order, lines: timeline.New(s.Plan).Lines, free: s.Plan}
	e.quote.Start, e.quote.Notes = s.start(), s.Plan.Notes
	err := e.findTimes(planShare)
	if e.cheapest != nil {
		e.offerRushed(e.cheapest)
	}
	if q := &e.quote; !e.refused() || !q.Ready.IsZero() && !q.Rushed.Before(q.Ready) {
		q.Rushed, q.Delays, q.RushedTrial = time.Time{}, nil, nil
	}
	if !e.quote.Ready.IsZero() {
		e.quote.Reason = ""
	} else if e.quote.Reason == "" {
		e.quote.Reason = "No plan was found that makes it without cost to another order."
	}
	return &e.quote, err
}

func (e *enquiry) findTimes(planShare float64) error {
	// Due at once, the new order has all the tardiness there is while the deadlines hold.
	if _, err := e.try(e.plantWith(e.start(), true, solver.WeightedTardiness), e.Plan, searchShare); err != nil {
		return err
	}
	if err := e.insist(planShare); err != nil || e.order.Due.IsZero() || !e.refused() {
		return err
	}
	return e.rush()
}

func (e *enquiry) offerRushed(t *trial) {
	e.quote.Rushed, e.quote.Delays, e.quote.RushedTrial = t.ready, t.delays, t.booked
}

// refused reports that no time, or none by the order's Due, has been found at no cost.
func (e *enquiry) refused() bool {
	return e.quote.Ready.IsZero() || !e.order.Due.IsZero() && e.quote.Ready.After(e.order.Due)
}

// insist searches in earnest before the answer is no: with every due time as a deadline, and as plan
// would if the order were on the sheet. That comes first, briefly, since it may place displaced frozen work otherwise.
func (e *enquiry) insist(planShare float64) error {
	if !e.refused() {
		return nil
	}
	held := e.plantWith(e.order.Due, true, solver.WeightedTardiness)
	hasTime := !e.quote.Ready.IsZero()
	if hasTime && report.Earliest(under(held, e.free), len(e.lines)).After(e.order.Due) {
		// Not even an empty plant could.
		return nil
	}
	if err := e.tryAsBooked(firstShare); err != nil {
		return err
	}
	if hasTime && e.refused() {
		if _, err := e.try(held, e.free, holdShare*planShare); err != nil {
			return err
		}
	}
	if !e.refused() {
		return nil
	}
	return e.tryAsBooked(planShare)
}

// tryAsBooked plans from the plan in force, with the order on the sheet.
func (e *enquiry) tryAsBooked(share float64) error {
	plant := e.plant()
	plant.Orders = append(plant.Orders, e.order)
	_, err := e.try(plant, nil, share)
	if errors.As(err, new(*model.InputError)) {
		// The pins on a draft's own tasks need not fit a plan that does not set out from it.
		return nil
	}
	return err
}

// rush first hurries the order by its weight, which unlike a deadline rewards every minute gained,
// and so finds how near the Due it can come. It then holds that time and spares as many others as it can.
func (e *enquiry) rush() error {
	plant, heaviest := e.plantWith(e.order.Due, false, solver.WeightedTardiness), 1.0
	for _, l := range e.lines {
		heaviest = max(heaviest, l.Order.Weight)
	}
	plant.Orders[len(e.lines)].Weight = new(urgent * heaviest)
	rushed, err := e.try(plant, e.free, rushShare)
	if err != nil || !e.gains(rushed) {
		return err
	}
	due := e.dueFor(rushed.ready)
	plant = e.plantWith(due, false, solver.LateOrders, solver.WeightedTardiness)
	plant.Orders[len(e.lines)].Deadline = true
	spared, err := e.try(plant, rushed.plan, rushShare)
	if err != nil {
		return err
	}
	if spared != nil && !spared.ready.After(due) {
		rushed = spared
	}
	if e.gains(rushed) {
		e.offerRushed(rushed)
	}
	return nil
}

// trial is a plan with the new order in it: when that is ready, and who pays.
type trial struct {
	plan   *model.Plan
	booked *Trial
	ready  time.Time
	delays []Delay
}

// gains reports whether a trial, which may be nil, is earlier than what can be promised at no cost.
func (e *enquiry) gains(t *trial) bool {
	return t != nil && (e.quote.Ready.IsZero() || t.ready.Before(e.quote.Ready))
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
// It returns nil if the order is not made or frozen work has moved.
func (e *enquiry) try(plant *model.Plant, from *model.Plan, share float64) (*trial, error) {
	t, err := e.plan(plant, from, share)
	if t != nil && len(verify.Plan(t.booked.Plan)) > 0 {
		// A plan that hurries may make the order sooner than Max early allows for the Due that is booked.
		t, err = e.plan(e.plantWith(e.dueFor(t.ready), true, solver.WeightedTardiness), t.plan, searchShare)
		if t != nil && len(verify.Plan(t.booked.Plan)) > 0 {
			t = nil
		}
	}
	if t == nil {
		return nil, err
	}
	if len(t.delays) == 0 && e.gains(t) {
		e.quote.Ready, e.quote.Trial, e.free = t.ready, t.booked, t.plan
	}
	if len(t.delays) > 0 && !t.ready.After(e.order.Due) && (e.cheapest == nil || len(t.delays) < len(e.cheapest.delays)) {
		e.cheapest = t
	}
	return t, nil
}

func (e *enquiry) plan(plant *model.Plant, from *model.Plan, share float64) (*trial, error) {
	plan, err := e.replan(plant, from, share)
	if err != nil {
		return nil, err
	}
	lines := timeline.New(plan).Lines
	line := lines[len(e.lines)]
	if line.Unplanned != nil {
		e.quote.Reason = cmp.Or(e.quote.Reason, line.Unplanned.Reason)
	}
	if !line.Complete() || !e.keepsFrozen(plan) {
		return nil, nil
	}
	ready, order := e.at(max(0, line.Ready)), e.order
	order.Due, order.Deadline = e.dueFor(ready), true
	booking := e.book(order)
	// The search had other due times and objectives, and its notes are about those.
	booked := under(Apply(e.Plan.Plant, booking), plan)
	booked.Notes, booked.Baseline = e.Plan.Notes, nil
	booked.Plant.Settings.Method = plan.Plant.Settings.Method
	return &trial{plan, &Trial{[]*Proposal{booking}, booked, true}, ready, e.delays(lines)}, nil
}

// dueFor is the Due to book for an order that is ready at a time.
func (e *enquiry) dueFor(ready time.Time) time.Time {
	if ready.After(e.order.Due) {
		return ready
	}
	return e.order.Due
}

func (e *enquiry) delays(lines []*timeline.Line) []Delay {
	var delays []Delay
	for i, was := range e.lines {
		now := lines[i]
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
