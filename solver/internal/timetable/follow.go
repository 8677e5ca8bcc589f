package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Follow returns a draft that asks for the given splits, modes and starts, in the order of the starts.
// If those are a valid plan, building it mostly gives that plan. A mode may be none.
// Blocks interleave on their machines, so no order suits all: lead picks the task of each block
// whose start counts, from 0 for the first to 1 for the last.
func (l *Layout) Follow(splits []int, tasks []model.Placement, lead float64) *Draft {
	d := l.NewDraft()
	if splits != nil {
		d.Sequence = d.Sequence[:0]
		for i := range d.Splits {
			if d.Splits[i] != none {
				d.Splits[i] = splits[i]
				d.Sequence = append(d.Sequence, l.LineBlocks[i][splits[i]]...)
			}
		}
	}
	starts, ends := make([]int, len(l.Blocks)), make([]int, len(l.Blocks))
	for _, b := range d.Sequence {
		own := l.Blocks[b].Tasks
		for _, t := range own {
			d.Wishes[t] = Wish{Mode: none, Hold: int32(min(tasks[t].Start, l.horizon))}
			if slices.Contains(l.tasks[t].allowed, tasks[t].Mode) {
				d.Wishes[t].Mode = int32(tasks[t].Mode)
			}
		}
		t := own[int(lead*float64(len(own)-1)+0.5)]
		starts[b], ends[b] = tasks[t].Start, l.tieBreak(t, tasks[t].Mode)
	}
	l.Sort(d, func(a, b int) int { return cmp.Or(cmp.Compare(starts[a], starts[b]), cmp.Compare(ends[a], ends[b])) })
	return d
}

// tieBreak orders tasks that start together: the short first, but in an oven the one that sets
// the length of the load.
func (l *Layout) tieBreak(t, mode int) int {
	w := &l.tasks[t].modes[max(0, mode)]
	minutes := model.RunMinutes(w.Mode, l.Problem.Tasks[t].Quantity)
	if w.machine.BatchSize > 0 {
		return forever - minutes
	}
	return minutes
}

// DropHolds lets every task start as early as it can.
func (d *Draft) DropHolds() {
	for t := range d.Wishes {
		d.Wishes[t].Hold = 0
	}
}

// DropModes leaves every choice of machine to the timetable.
func (d *Draft) DropModes() {
	for t := range d.Wishes {
		d.Wishes[t].Mode = none
	}
}

// ByDueDate returns a draft of whole lots: pinned work first, then work that is under way,
// then by deadline and due time. The lots of a line are spread between those of others that
// are due at the same time, so that no one tool or machine gets them all at once.
// A problem that has a Start gets the draft that follows it instead.
func (l *Layout) ByDueDate() *Draft {
	p := l.Problem
	if p.Start != nil {
		return l.followStart()
	}
	d := l.NewDraft()
	type key struct {
		class, due int
		spread     float64
	}
	keys := make([]key, len(l.Blocks))
	lots, place := make([]int, len(p.Lines)), map[int]int{}
	for _, b := range d.Sequence {
		if block := &l.Blocks[b]; place[block.Lot] == 0 {
			lots[block.Line]++
			place[block.Lot] = lots[block.Line]
		}
	}
	for _, b := range d.Sequence {
		block := &l.Blocks[b]
		k := key{3, forever, (float64(place[block.Lot]) - 0.5) / float64(lots[block.Line])}
		for _, t := range block.Tasks {
			line := &p.Lines[p.Tasks[t].Line]
			k.due = min(k.due, line.Due)
			if line.Deadline {
				k.class = 2
			}
		}
		for _, t := range block.Tasks {
			if task := &p.Tasks[t]; task.Pinned && (k.class > 0 || task.Release < k.due) {
				k = key{due: task.Release}
			} else if k.class > 1 && l.underWay(t) {
				k = key{class: 1, due: task.Previous.Start}
			}
		}
		keys[b] = k
	}
	l.Sort(d, func(a, b int) int {
		x, y := keys[a], keys[b]
		return cmp.Or(cmp.Compare(x.class, y.class), cmp.Compare(x.due, y.due), cmp.Compare(x.spread, y.spread),
			cmp.Compare(l.Blocks[a].Lot, l.Blocks[b].Lot))
	})
	return d
}

// followStart follows the problem's Start. A line takes the last split with a mode for its tasks.
func (l *Layout) followStart() *Draft {
	p := l.Problem
	splits := make([]int, len(p.Lines))
	for t, task := range p.Tasks {
		if p.Start[t].Mode != none {
			splits[task.Line] = max(splits[task.Line], task.Split)
		}
	}
	d := l.Follow(splits, p.Start, 0)
	d.DropHolds()
	return d
}

// underWay reports that a Fixed task has left a task little choice.
func (l *Layout) underWay(t int) bool {
	info := &l.tasks[t]
	return info.castAfter != none && l.fixed(info.castAfter) || info.coupled && slices.ContainsFunc(info.in, func(i int) bool {
		from := l.Problem.Links[i].From
		return from != none && l.fixed(from)
	})
}
