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

// Method schedules a part. The draft is a schedule of it to take hints from, or to fall back on.
type Method func(part *shop.Shop, draft *builder.Builder, b *budget.Budget) shop.Proposal

// Draft schedules a shop by the dispatching rule that suits its first objective.
func Draft(s *shop.Shop) *builder.Builder {
	name := "atcs"
	switch Objective(s) {
	case model.Makespan:
		return dispatch.Schedule(s, dispatch.Rule{
			Priority: func(c dispatch.Candidate) float64 { return -float64(c.Remaining) }, Static: true,
		})
	case model.MaxLateness:
		name = "operation-edd"
	}
	rules := dispatch.Rules()
	return dispatch.Schedule(s, rules[slices.IndexFunc(rules, func(r dispatch.Rule) bool { return r.Name == name })])
}

// FallBack returns a draft in place of a method's own proposal.
func FallBack(draft *builder.Builder) shop.Proposal {
	p := draft.Proposal()
	p.Dispatched = len(p.Start) > 0
	return p
}

// Objective is the shop's first objective; the makespan if it has none.
func Objective(s *shop.Shop) model.Objective {
	if len(s.Problem.Objectives) == 0 {
		return model.Makespan
	}
	return s.Problem.Objectives[0]
}

// Tight reports whether a shop ties operations more closely than a dispatching rule can see.
func Tight(s *shop.Shop) bool { return s.Features&(shop.Blocking|shop.MaxWaits|shop.Casts) != 0 }

// Solve runs a method on parts of about so many operations. What is left when the time is up is
// dispatched, and so is the whole shop if that is better than the parts together.
func Solve(s *shop.Shop, draft *builder.Builder, size int, b *budget.Budget, method Method) shop.Proposal {
	if len(s.Ops) == 0 || b.Spent(0) >= 1 {
		return FallBack(draft)
	}
	if len(s.Ops) <= size {
		return method(s, draft, b)
	}
	r, unit := newRolling(s), units(s, true)
	for rest := byUnit(s, unit, draft.Start); len(rest) > 0; rest = slices.DeleteFunc(rest, r.booked) {
		if b.Spent(0) >= 1 {
			slices.Sort(rest)
			r.proposal.Dispatched = true
			r.book(rest, Draft(r.part(rest)).Proposal(), math.MaxInt)
			break
		}
		ops := slices.Sorted(slices.Values(rest[:cut(rest, unit, size)]))
		part, share := r.part(ops), b.Share(float64(len(ops))/float64(Work(s, len(rest), size)))
		share.Bound = math.Inf(-1)
		proposal, until := method(part, Draft(part), share), math.MaxInt
		// A part ends raggedly, so its later half is scheduled again with the next.
		if !Tight(s) && len(ops) < len(rest) {
			until = slices.Sorted(slices.Values(proposal.Start))[len(ops)/2]
		}
		r.book(ops, proposal, until)
		r.proposal.Dispatched = r.proposal.Dispatched || proposal.Dispatched
	}
	if !Tight(s) && model.Better(draft.Values(), s.Values(r.end, r.setup)) {
		return FallBack(draft)
	}
	return r.proposal
}

// Work is about how many operations the parts have together when so many are left of a shop.
func Work(s *shop.Shop, ops, size int) int {
	if ops <= size || Tight(s) {
		return ops
	}
	return 2*ops - size
}

// Values measures a proposal by each of the shop's objectives.
func Values(s *shop.Shop, p shop.Proposal) []float64 {
	r := newRolling(s)
	r.book(model.Indices(len(s.Ops)), p, math.MaxInt)
	return s.Values(r.end, r.setup)
}
