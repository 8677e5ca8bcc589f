// Package window lets a method whose work grows faster than the shop take it a part at a time.
// The parts follow the order in which a dispatching rule would run the operations, and each finds
// the machines as the parts before it leave them.
package window

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Method schedules a part. initial is a dispatched schedule of it to take hints from, or to fall back on.
type Method func(part *shop.Shop, initial *builder.Builder, b *budget.Budget) shop.Proposal

// Dispatch schedules a shop by the dispatching rule that suits its first objective.
func Dispatch(s *shop.Shop) *builder.Builder {
	switch s.Objective() {
	case model.Makespan:
		mostWorkRemaining := func(c dispatch.Candidate) float64 { return -float64(c.Remaining) }
		return dispatch.Schedule(s, dispatch.Rule{Priority: mostWorkRemaining, Static: true})
	case model.MaxLateness:
		return dispatch.Schedule(s, dispatch.Named("operation-edd"))
	}
	return dispatch.Schedule(s, dispatch.Named("atcs"))
}

// FallBack returns a dispatched schedule in place of a method's own proposal.
func FallBack(initial *builder.Builder) shop.Proposal {
	p := initial.Proposal()
	p.Dispatched = len(p.Start) > 0
	return p
}

// tight reports whether a shop ties operations more closely than a dispatching rule can see.
func tight(s *shop.Shop) bool { return s.Features&(shop.Blocking|shop.MaxWaits|shop.Casts) != 0 }

// Solve runs a method on parts of about so many operations. What is left when the time is up is
// dispatched, and so is the whole shop if that is better than the parts together.
func Solve(s *shop.Shop, initial *builder.Builder, size int, b *budget.Budget, method Method) shop.Proposal {
	if len(s.Ops) == 0 || b.Spent(0) >= 1 {
		return FallBack(initial)
	}
	if len(s.Ops) <= size {
		return method(s, initial, b)
	}
	r, job, dispatched := newRolling(s), jobs(s, true), false
	for rest := byJob(s, job, initial.Start); len(rest) > 0; rest = slices.DeleteFunc(rest, r.Booked) {
		if b.Spent(0) >= 1 {
			slices.Sort(rest)
			dispatched = true
			r.book(rest, Dispatch(r.part(rest)).Proposal(), math.MaxInt)
			break
		}
		ops := slices.Sorted(slices.Values(rest[:cut(rest, job, size)]))
		part, share := r.part(ops), b.Share(float64(len(ops))/float64(Work(s, len(rest), size)))
		share.Bound = math.Inf(-1)
		proposal, until := method(part, Dispatch(part), share), math.MaxInt
		// The machines end a part at different times, so its later half is scheduled again with the next.
		if !tight(s) && len(ops) < len(rest) {
			until = slices.Sorted(slices.Values(proposal.Start))[len(ops)/2]
		}
		r.book(ops, proposal, until)
		dispatched = dispatched || proposal.Dispatched
	}
	if !tight(s) && model.Better(initial.Values(), r.Values()) {
		return FallBack(initial)
	}
	return shop.Proposal{Choice: r.Choice, Start: r.Start, Dispatched: dispatched}
}

// Work is about how many operations the parts have together when so many are left of a shop.
func Work(s *shop.Shop, ops, size int) int {
	if ops <= size || tight(s) {
		return ops
	}
	return 2*ops - size
}

// Values measures a proposal by each of the shop's objectives.
func Values(s *shop.Shop, p shop.Proposal) []float64 {
	r := rolling{Builder: builder.New(s)}
	r.book(model.Indices(len(s.Ops)), p, math.MaxInt)
	return r.Values()
}
