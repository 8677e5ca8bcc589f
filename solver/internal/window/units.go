package window

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/graph"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Units gives the operations that arcs or casts join one number: that of the lowest of them.
func Units(s *shop.Shop) []int { return units(s, false) }

// units may follow only the arcs that block or have a maximum wait, which no part should cut.
func units(s *shop.Shop, onlyTight bool) []int {
	parts := model.NewPartition(len(s.Ops))
	for op, previous := range graph.PreviousInCast(s) {
		if previous != model.None {
			parts.Join(op, previous)
		}
		for _, a := range s.Ops[op].In {
			if !onlyTight || a.Blocking || a.MaxWait != model.None {
				parts.Join(op, a.From)
			}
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

// byUnit orders the operations by their unit's mean start, but each after its predecessors.
func byUnit(s *shop.Shop, unit, start []int) []int {
	mean, ops := MeanStarts(unit, start), model.Indices(len(unit))
	slices.SortFunc(ops, func(a, b int) int {
		return cmp.Or(cmp.Compare(mean[unit[a]], mean[unit[b]]), unit[a]-unit[b], start[a]-start[b], a-b)
	})
	before := make([][]int, len(ops))
	for op := range s.Ops {
		for _, a := range s.Ops[op].In {
			before[op] = append(before[op], a.From)
		}
	}
	ops, _ = model.Sorted(before, ops)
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
