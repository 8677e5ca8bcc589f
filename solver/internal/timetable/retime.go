package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Retime gives every task its earliest time on its previous machine, in the previous order of that
// machine. The whole plan is one block, because keeping the order ties every task to the next.
func Retime(p *model.Problem) *model.Solution {
	var failed model.Unplaced
	// The earlier bins and oven loads are kept if they can be.
	for _, strict := range []bool{true, false} {
		l := describe(p)
		l.inSequence = true
		order, stuck := l.sequence(strict)
		if stuck != none {
			return &model.Solution{Unplaced: []model.Unplaced{{Task: stuck, Obstacle: model.CannotFollow, Link: none}}}
		}
		l.collectBlocks(order, func(int) int { return 0 })
		tt, d := New(l), l.NewDraft()
		tt.keepBins = strict
		for _, t := range order {
			d.Wishes[t].Mode, d.Splits[p.Tasks[t].Line] = int32(p.Tasks[t].Previous.Mode), p.Tasks[t].Split
		}
		if len(l.Blocks) == 0 || tt.Place(0, d.Wishes) {
			return tt.Solution(d)
		}
		failed = tt.obstacle
	}
	return &model.Solution{Unplaced: []model.Unplaced{failed}}
}

// sequence orders the tasks by their inputs and their machines. If those contradict each other,
// it names a task that would have to come before itself.
func (l *Layout) sequence(keepLoads bool) (order []int, stuck int) {
	p := l.Problem
	wished := []int{}
	for t := range p.Tasks {
		if !l.fixed(t) && p.Tasks[t].Split == 0 {
			wished = append(wished, t)
		}
	}
	specOf := func(t int) *modeSpec { return &l.tasks[t].modes[p.Tasks[t].Previous.Mode] }
	// The longest task of a load goes first, since it sets the length.
	slices.SortStableFunc(wished, func(a, b int) int {
		return cmp.Or(l.comparePrevious(a, b), cmp.Compare(
			model.RunMinutes(specOf(b).Mode, p.Tasks[b].Quantity), model.RunMinutes(specOf(a).Mode, p.Tasks[a].Quantity)))
	})
	before := l.precedences()
	last := slices.Repeat([]int{none}, len(p.Machines))
	for _, t := range wished {
		w := specOf(t)
		if prev := last[w.Machine]; keepLoads && prev != none && w.machine.BatchSize > 0 &&
			specOf(prev).Machine == w.Machine && p.Tasks[prev].Previous.Start == p.Tasks[t].Previous.Start {
			l.tasks[t].loadWith = prev
		}
		for _, m := range append([]int{w.Machine}, w.InLine...) {
			if last[m] != none {
				before[t] = append(before[t], last[m])
			}
			last[m] = t
		}
	}
	order, acyclic := model.Sorted(before, wished)
	seen := make([]bool, len(p.Tasks))
	for _, t := range order {
		if !acyclic && slices.ContainsFunc(before[t], func(b int) bool { return !seen[b] }) {
			return nil, t
		}
		seen[t] = true
	}
	return order, none
}
