// Package window lets a method whose work grows faster than the shop take it a part at a time.
// The parts are whole jobs, in the order in which a dispatching rule would run them, and each
// finds the machines as the parts before it leave them.
package window

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/floor"
	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Method schedules a part. The draft is a schedule of it to take hints from, or to fall back on.
type Method func(part *shop.Shop, draft *floor.Floor, b *budget.Budget) shop.Proposal

// Draft schedules a shop by the dispatching rule that suits its first objective.
func Draft(s *shop.Shop) *floor.Floor {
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

// Objective is the shop's first objective; the makespan if it has none.
func Objective(s *shop.Shop) model.Objective {
	if len(s.Problem.Objectives) == 0 {
		return model.Makespan
	}
	return s.Problem.Objectives[0]
}

// Solve runs a method on parts of about so many operations. What is left when the time is up
// keeps its draft.
func Solve(s *shop.Shop, draft *floor.Floor, size int, b *budget.Budget, method Method) shop.Proposal {
	if len(s.Ops) == 0 || b.Spent(0) >= 1 {
		return draft.Proposal()
	}
	if len(s.Ops) <= size {
		return method(s, draft, b)
	}
	r := newRolling(s)
	unit := Units(s)
	for rest := byUnit(unit, draft.Start); len(rest) > 0; {
		if b.Spent(0) >= 1 {
			part := r.part(rest)
			r.book(rest, Draft(part).Proposal())
			break
		}
		n := cut(rest, unit, size)
		part := r.part(rest[:n])
		r.book(rest[:n], method(part, Draft(part), b.Share(float64(n)/float64(len(rest)))))
		rest = rest[n:]
	}
	return r.proposal
}

// Units numbers the operations alike that a job, an arc or a cast joins, by the lowest of them.
func Units(s *shop.Shop) []int {
	parts := model.NewPartition(len(s.Ops))
	for op, previous := range graph.PreviousInCast(s) {
		if previous != model.None {
			parts.Join(op, previous)
		}
		parts.Join(op, s.Jobs[s.Ops[op].Job][0])
		for _, a := range s.Ops[op].In {
			parts.Join(op, a.From)
		}
	}
	unit := make([]int, len(s.Ops))
	for op := range unit {
		unit[op] = parts.Root(op)
	}
	return unit
}

// MeanStarts returns the mean start of each unit's operations, by the unit's number.
func MeanStarts(unit, start []int) []float64 {
	mean, count := make([]float64, len(unit)), make([]float64, len(unit))
	for op, u := range unit {
		count[u]++
		mean[u] += (float64(start[op]) - mean[u]) / count[u]
	}
	return mean
}

// byUnit orders the operations by their unit's mean start, then by their own.
func byUnit(unit, start []int) []int {
	mean := MeanStarts(unit, start)
	ops := make([]int, len(unit))
	for op := range ops {
		ops[op] = op
	}
	slices.SortFunc(ops, func(a, b int) int {
		return cmp.Or(cmp.Compare(mean[unit[a]], mean[unit[b]]), unit[a]-unit[b], start[a]-start[b], a-b)
	})
	return ops
}

// cut is the length of the next part: whole units, unless the first is too large by itself.
func cut(ops, unit []int, size int) int {
	if len(ops) <= size {
		return len(ops)
	}
	for n := size; n > 0; n-- {
		if unit[ops[n]] != unit[ops[n-1]] {
			return n
		}
	}
	return size
}
