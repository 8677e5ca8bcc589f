package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Retime gives every task its earliest time on its previous machine, in the previous order of that
// machine. If that fails and some tasks are Edited, others change their turns to make room for them.
func Retime(p *model.Problem) *model.Solution {
	edited := slices.ContainsFunc(p.Tasks, func(t model.Task) bool { return t.Edited && t.Keep != model.Fixed })
	// The earlier bins and oven loads are kept if they can be.
	s := inOrder(p, true, edited)
	if len(s.Unplaced) > 0 {
		s = inOrder(p, false, edited)
	}
	if len(s.Unplaced) > 0 && edited {
		return rearrange(p)
	}
	return s
}

// inOrder keeps every machine's order. The whole plan is one block, because that ties every task
// to the next. In a hurry it gives up sooner.
func inOrder(p *model.Problem, keepBinsAndLoads, hurry bool) *model.Solution {
	l := describe(p)
	l.inSequence = true
	order, stuck := l.sequence(keepBinsAndLoads)
	if stuck != none {
		return cannotFollow(stuck)
	}
	l.collectBlocks(order, func(int) int { return 0 })
	tt, d := New(l), l.previousDraft(order)
	tt.keepBins = keepBinsAndLoads
	place := tt.Place
	if hurry {
		place = tt.placeSoon
	}
	if len(l.Blocks) == 0 || place(0, d.Wishes) {
		return tt.Solution(d)
	}
	return tt.refusal()
}

// A block that fits at all mostly does so within this many retries, and so many more for each task.
const quickRetries, quickRetriesPerTask = 256, 4

// placeSoon is Place for a caller that has other ways to try.
func (tt *Timetable) placeSoon(block int, wishes []Wish) bool {
	left := quickRetries + quickRetriesPerTask*len(tt.Blocks[block].Tasks)
	tt.Interrupt = func() bool {
		left -= interruptEvery
		return left < 0
	}
	return tt.Place(block, wishes)
}

func cannotFollow(t int) *model.Solution {
	return &model.Solution{Unplaced: []model.Unplaced{{Task: t, Obstacle: model.CannotFollow, Link: none}}}
}

// refusal names what stood in the way of the last block. A lot that was pushed in vain need not be
// too large for its bins: in a given order, other lots may hold them.
func (tt *Timetable) refusal() *model.Solution {
	u := tt.obstacle
	if u.Obstacle == model.NoTime && !slices.Contains(tt.Allowed(u.Task), tt.Problem.Tasks[u.Task].Previous.Mode) {
		u = tt.unconnected(u.Task)
	}
	if u.Obstacle == model.BinTooSmall && tt.fitsSomeBin(&tt.Problem.Links[u.Link]) {
		u.Obstacle = model.BinsTaken
	}
	return &model.Solution{Unplaced: []model.Unplaced{u}}
}

// unconnected names the link that rules out a task's previous machine.
func (l *Layout) unconnected(t int) model.Unplaced {
	for _, i := range slices.Concat(l.tasks[t].in, l.tasks[t].out) {
		link := &l.Problem.Links[i]
		if l.given(link) || link.To == none {
			continue
		}
		from, to := l.previousMode(link.From), l.previousMode(link.To)
		if !model.Feeds(l.Problem, link, from.Mode, to.Mode) {
			return model.Unplaced{Task: link.To, Obstacle: model.NotFed, Link: i}
		}
		if _, connected := l.carries(link, from, to); !connected {
			return model.Unplaced{Task: link.To, Obstacle: model.NoRoute, Link: i}
		}
	}
	return l.tasks[t].obstacle
}

// fitsSomeBin reports that an empty bin could pass a link's lot between its previous machines.
func (l *Layout) fitsSomeBin(link *model.Link) bool {
	if link.From == none || link.To == none {
		return false
	}
	from, to := l.previousMode(link.From), l.previousMode(link.To)
	least := link.Quantity
	if !link.CoProduct {
		least = leastPeak(least, model.RunMinutes(from.Mode, l.Problem.Tasks[link.From].Quantity), model.RunMinutes(to.Mode, l.Problem.Tasks[link.To].Quantity), to)
	}
	return slices.ContainsFunc(l.routes.from[outlet(from, link)], func(b int) bool {
		bin := &l.Problem.Bins[b]
		return slices.Contains(bin.Feeds, to.Machine) && takes(bin, link.Material) && least <= bin.Capacity+tolerance
	})
}

func (l *Layout) previousMode(t int) *modeSpec {
	return &l.tasks[t].modes[l.Problem.Tasks[t].Previous.Mode]
}

// previousDraft wishes the previous modes for some tasks.
func (l *Layout) previousDraft(tasks []int) *Draft {
	d := l.NewDraft()
	for _, t := range tasks {
		task := &l.Problem.Tasks[t]
		d.Wishes[t].Mode, d.Splits[task.Line] = int32(task.Previous.Mode), task.Split
	}
	return d
}

// byPreviousStart lists the tasks to retime. The longest task of a load goes first, since it sets the length.
func (l *Layout) byPreviousStart() []int {
	p := l.Problem
	tasks := []int{}
	for t := range p.Tasks {
		if !l.fixed(t) && p.Tasks[t].Split == 0 {
			tasks = append(tasks, t)
		}
	}
	minutes := func(t int) int { return model.RunMinutes(l.previousMode(t).Mode, p.Tasks[t].Quantity) }
	slices.SortFunc(tasks, func(a, b int) int {
		if by := l.comparePrevious(a, b); by != 0 {
			return by
		}
		return cmp.Or(cmp.Compare(minutes(b), minutes(a)), cmp.Compare(a, b))
	})
	return tasks
}

// sequence orders the tasks by their inputs and their machines. If those contradict each other,
// it names a task that would have to come before itself.
func (l *Layout) sequence(keepLoads bool) (order []int, stuck int) {
	p := l.Problem
	wished, before := l.byPreviousStart(), l.precedences()
	last := slices.Repeat([]int{none}, len(p.Machines))
	for _, t := range wished {
		w := l.previousMode(t)
		if prev := last[w.Machine]; keepLoads && prev != none && w.machine.BatchSize > 0 &&
			l.previousMode(prev).Machine == w.Machine && p.Tasks[prev].Previous.Start == p.Tasks[t].Previous.Start {
			l.tasks[t].loadWith = prev
		}
		for _, m := range append([]int{w.Machine}, w.InLine...) {
			if last[m] != none {
				before[t] = append(before[t], last[m])
			}
			last[m] = t
		}
	}
	return sorted(before, wished)
}

// sorted is [model.Sorted], and names a task that would have to come before itself, if there is one.
func sorted(before [][]int, wished []int) (order []int, stuck int) {
	order, acyclic := model.Sorted(before, wished)
	seen := make([]bool, len(before))
	for _, t := range order {
		if !acyclic && slices.ContainsFunc(before[t], func(b int) bool { return !seen[b] }) {
			return nil, t
		}
		seen[t] = true
	}
	return order, none
}
