package window

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// rolling is the schedule of the parts so far.
type rolling struct {
	shop              *shop.Shop
	work              []builder.Work
	proposal          shop.Proposal
	end, free, family []int
	setup             int
	// index is an operation's place in the part that is being made, or model.None.
	index []int
}

func newRolling(s *shop.Shop) *rolling {
	n := len(s.Ops)
	return &rolling{
		shop: s, work: builder.WorkOf(s), proposal: shop.Proposal{Choice: slices.Repeat([]int{model.None}, n), Start: make([]int, n)},
		end: make([]int, n), free: slices.Clone(s.Free), family: slices.Clone(s.Family),
		index: slices.Repeat([]int{model.None}, n),
	}
}

func (r *rolling) booked(op int) bool { return r.proposal.Choice[op] != model.None }

// part returns the shop of sorted operations whose predecessors are among them or booked.
// The makespan becomes the maximum lateness, so that due times can stand for the work in later parts.
func (r *rolling) part(ops []int) *shop.Shop {
	s := r.shop
	part := &shop.Shop{Problem: s.Problem, Orders: s.Orders, Free: r.free, Family: r.family, Features: s.Features}
	if Objective(s) == model.Makespan {
		problem := *s.Problem
		problem.Objectives = []model.Objective{model.MaxLateness}
		part.Problem, part.Orders = &problem, slices.Repeat([]model.Outcome{{Lateness: -model.Forever}}, len(s.Orders))
	}
	for i, op := range ops {
		r.index[op] = i
	}
	jobs := map[int]int{}
	for i, op := range ops {
		o := r.within(op)
		if _, ok := jobs[o.Job]; !ok {
			jobs[o.Job], part.Jobs = len(part.Jobs), append(part.Jobs, nil)
		}
		o.Job = jobs[o.Job]
		part.Ops, part.Jobs[o.Job] = append(part.Ops, o), append(part.Jobs[o.Job], i)
	}
	for _, op := range ops {
		r.index[op] = model.None
	}
	return part
}

// within turns an operation's arcs from earlier parts into its release, and those to later parts
// into a delivery that leaves time for the work there.
func (r *rolling) within(op int) shop.Op {
	whole := &r.shop.Ops[op]
	o := *whole
	o.In, o.Out = nil, nil
	for _, a := range whole.In {
		if r.index[a.From] == model.None {
			o.Release = max(o.Release, r.end[a.From]+a.Lag, r.proposal.Start[a.From])
			continue
		}
		a.From, a.To = r.index[a.From], r.index[op]
		o.In = append(o.In, a)
	}
	for _, a := range whole.Out {
		if a.From, a.To = r.index[op], r.index[a.To]; a.To != model.None {
			o.Out = append(o.Out, a)
		}
	}
	p := r.shop.Problem
	onward := shop.Delivery{Order: p.Lines[p.Tasks[o.Task].Line].Order, Due: r.work[op].Due}
	if Objective(r.shop) == model.Makespan {
		onward.Due, o.Due = -r.work[op].Tail, model.Forever
		o.Deliveries = []shop.Delivery{onward}
	} else if len(o.Out) < len(whole.Out) {
		o.Deliveries = append(slices.Clone(o.Deliveries), onward)
	}
	return o
}

// book takes over what the proposal for a part starts by a time.
func (r *rolling) book(ops []int, part shop.Proposal, until int) {
	order := model.Indices(len(ops))
	slices.SortStableFunc(order, func(a, b int) int { return part.Start[a] - part.Start[b] })
	for _, i := range order {
		if part.Start[i] > until {
			return
		}
		op := ops[i]
		c := &r.shop.Ops[op].Choices[part.Choice[i]]
		r.setup += r.shop.Setup(op, part.Choice[i], r.family[c.Machine])
		r.proposal.Choice[op], r.proposal.Start[op] = part.Choice[i], part.Start[i]
		r.end[op] = c.Hours.Run.Add(part.Start[i], c.Minutes)
		r.family[c.Machine] = c.Mode.Family
		for _, m := range append([]int{c.Machine}, c.Mode.InLine...) {
			r.free[m] = max(r.free[m], r.end[op]+r.shop.Problem.Machines[m].Clearance)
		}
		r.block(op)
	}
}

// block keeps the machines before an operation until their lots leave for it.
func (r *rolling) block(op int) {
	for _, a := range r.shop.Ops[op].In {
		if a.Blocking && r.booked(a.From) {
			m := r.shop.Ops[a.From].Choices[r.proposal.Choice[a.From]].Machine
			r.free[m] = max(r.free[m], r.proposal.Start[op]-a.Lag+r.shop.Problem.Machines[m].Clearance)
		}
	}
}
