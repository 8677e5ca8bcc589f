package window

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// rolling is the schedule of the parts so far.
type rolling struct {
	*builder.Builder
	work []builder.Work
}

func newRolling(s *shop.Shop) *rolling { return &rolling{builder.New(s), builder.WorkOf(s)} }

// part returns the shop of sorted operations whose predecessors are among them or booked. An arc
// to a later part becomes a delivery that leaves time for the work there. To that end the makespan
// becomes the maximum lateness.
func (r *rolling) part(ops []int) *shop.Shop {
	s, p := r.Shop, r.Shop.Problem
	part, makespan := s.Apart(ops), s.Objective() == model.Makespan
	part.Free, part.Family = r.Free, r.Family
	if makespan {
		part.Problem = new(*p)
		part.Problem.Objectives = []model.Objective{model.MaxLateness}
		part.Orders = slices.Repeat([]model.Outcome{{Lateness: -model.Forever}}, len(s.Orders))
	}
	for i, op := range ops {
		o, whole := &part.Ops[i], &s.Ops[op]
		o.Release, o.Cast, o.Deliveries = r.Ready(op), whole.Cast, whole.Deliveries
		for _, a := range whole.Out {
			if to, within := slices.BinarySearch(ops, a.To); within {
				a.From, a.To = i, to
				part.AddArc(a)
			}
		}
		onward := shop.Delivery{Order: p.Lines[p.Tasks[o.Task].Line].Order, Due: r.work[op].Due}
		if makespan {
			onward.Due, o.Due = -r.work[op].Tail, model.Forever
			o.Deliveries = []shop.Delivery{onward}
		} else if len(o.Out) < len(whole.Out) {
			o.Deliveries = append(slices.Clip(o.Deliveries), onward)
		}
	}
	return part
}

// book takes over what the proposal for a part starts by a time.
func (r *rolling) book(ops []int, part shop.Proposal, until int) {
	order := model.Indices(len(ops))
	slices.SortStableFunc(order, func(a, b int) int { return part.Start[a] - part.Start[b] })
	for _, i := range order {
		op, choice, start := ops[i], part.Choice[i], part.Start[i]
		if start > until {
			return
		}
		c := &r.Shop.Ops[op].Choices[choice]
		r.Book(builder.Slot{
			Op: op, Choice: choice, Machine: c.Machine, Setup: r.Shop.Setup(op, choice, r.Family[c.Machine]),
			Begin: start, Start: start, End: c.Hours.Run.Add(start, c.Minutes),
		})
		r.block(op)
	}
}

// block keeps the machines before an operation until their lots leave for it.
func (r *rolling) block(op int) {
	for _, a := range r.Shop.Ops[op].In {
		if a.Blocking && r.Booked(a.From) {
			m := r.Chosen(a.From).Machine
			r.Free[m] = max(r.Free[m], r.Start[op]-a.Lag+r.Shop.Problem.Machines[m].Clearance)
		}
	}
}
