package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Block is tasks that are placed together.
type Block struct {
	// Tasks are in the order in which they are placed.
	Tasks []int
	// Line, Split and Lot are those of its last task.
	Line, Split, Lot int
	// Before and After are the blocks that feed it and that it feeds.
	Before, After []int
	// Deliveries are its links to the lines of orders.
	Deliveries []int
	// Minutes is about the least time that it takes.
	Minutes int

	varies bool
	// pauses reports that some of its machines or resources close.
	pauses bool
	// span is more time than it needs in an empty plant that never closes.
	span int
}

func (l *Layout) formBlocks() {
	sets, before := l.coupledSets(), l.precedences()
	joinCycles(sets, before)
	l.collectBlocks(lotByLot(before), sets.Root)
}

// coupledSets joins the tasks that cannot be placed one without the other.
func (l *Layout) coupledSets() model.Partition {
	p := l.Problem
	sets := model.NewPartition(len(p.Tasks))
	for i := range p.Links {
		if link := &p.Links[i]; l.couples(link) {
			sets.Join(link.From, link.To)
		}
	}
	for t := range p.Tasks {
		if prev := l.tasks[t].castAfter; prev != none && !l.fixed(prev) && !l.fixed(t) {
			sets.Join(prev, t)
		}
	}
	return sets
}

func (l *Layout) fixed(t int) bool { return l.Problem.Tasks[t].Keep == model.Fixed }

func (l *Layout) toStock(t int) bool { return l.Problem.Lines[l.Problem.Tasks[t].Line].ToStock }

// couples reports that placing the link's sink may have to move or enlarge its source.
func (l *Layout) couples(link *model.Link) bool {
	if link.To == none || l.given(link) || l.fixed(link.To) || l.toStock(link.From) != l.toStock(link.To) {
		return false
	}
	if link.After {
		return link.Holds
	}
	sink := &l.tasks[link.To]
	if link.Perishes || model.FeedsFew(l.Problem, link) || l.stretches(link) && sink.varies || !link.CoProduct && l.mayUseBin(link) {
		return true
	}
	return slices.ContainsFunc(sink.modes, func(w modeSpec) bool { return w.Transfer == model.Blocking || w.MaxWait != none })
}

// precedences lists, for each task that is not Fixed, those like it that must be placed first.
func (l *Layout) precedences() [][]int {
	before := make([][]int, len(l.tasks))
	for t := range l.tasks {
		if l.fixed(t) {
			continue
		}
		if prev := l.tasks[t].castAfter; prev != none && !l.fixed(prev) {
			before[t] = append(before[t], prev)
		}
		for _, i := range l.tasks[t].in {
			if link := &l.Problem.Links[i]; !l.given(link) {
				before[t] = append(before[t], link.From)
			}
		}
	}
	return before
}

// lotByLot orders tasks so that each lot is followed to its end before the next begins:
// a lot that blocks a machine must have left it before the next one can be placed there.
func lotByLot(before [][]int) []int {
	feeds := make([]bool, len(before))
	for _, list := range before {
		for _, t := range list {
			feeds[t] = true
		}
	}
	ends := []int{}
	for t := range before {
		if !feeds[t] {
			ends = append(ends, t)
		}
	}
	order, _ := model.Sorted(before, ends)
	return order
}

func (l *Layout) collectBlocks(order []int, setOf func(int) int) {
	p := l.Problem
	l.BlockOf = slices.Repeat([]int{none}, len(p.Tasks))
	blockOfSet := slices.Clone(l.BlockOf)
	for _, t := range order {
		if l.fixed(t) {
			continue
		}
		set := setOf(t)
		if blockOfSet[set] == none {
			blockOfSet[set] = len(l.Blocks)
			l.Blocks = append(l.Blocks, Block{})
		}
		l.BlockOf[t] = blockOfSet[set]
		l.addToBlock(&l.Blocks[l.BlockOf[t]], t)
	}
	for i := range p.Links {
		link := &p.Links[i]
		if l.given(link) {
			continue
		}
		from := l.BlockOf[link.From]
		if link.Line != none && !p.Lines[link.Line].ToStock {
			l.Blocks[from].Deliveries = append(l.Blocks[from].Deliveries, i)
		}
		if link.To == none {
			continue
		}
		if to := l.BlockOf[link.To]; to != none && to != from {
			l.Blocks[from].After = append(l.Blocks[from].After, to)
			l.Blocks[to].Before = append(l.Blocks[to].Before, from)
		}
	}
	l.LineBlocks = make([][][]int, len(p.Lines))
	for i, line := range p.Lines {
		l.LineBlocks[i] = make([][]int, max(1, line.Splits))
	}
	for b, block := range l.Blocks {
		l.LineBlocks[block.Line][block.Split] = append(l.LineBlocks[block.Line][block.Split], b)
	}
}

func (l *Layout) addToBlock(b *Block, t int) {
	task, info := &l.Problem.Tasks[t], &l.tasks[t]
	info.rank = len(b.Tasks)
	b.Tasks = append(b.Tasks, t)
	b.Line, b.Split, b.Lot = task.Line, task.Split, task.Lot
	b.varies = b.varies || info.varies
	least, most, overlaps := forever, 0, false
	for k := range info.modes {
		w := &info.modes[k]
		minutes := model.RunMinutes(w.Mode, task.Quantity)
		least = min(least, minutes+w.MinWait)
		most = max(most, minutes+w.MinWait+w.machine.Clearance+longestSetup(w))
		overlaps = overlaps || w.Transfer == model.Continuous
		b.pauses = b.pauses || w.Hours.Setup != nil
	}
	if overlaps {
		b.Minutes = max(b.Minutes, least)
	} else {
		b.Minutes += least
	}
	b.span += 2*most + 1
}

func longestSetup(w *modeSpec) int {
	longest := max(w.Mode.Setup, w.machine.Cleaning)
	for _, minutes := range w.machine.Changeovers {
		if minutes < model.Never {
			longest = max(longest, minutes)
		}
	}
	return longest
}

// joinCycles joins sets that wait for each other, found by Kosaraju's two passes.
func joinCycles(u model.Partition, before [][]int) {
	into, outOf := make([][]int, len(u)), make([][]int, len(u))
	for t, list := range before {
		for _, b := range list {
			if from, to := u.Root(b), u.Root(t); from != to {
				into[to], outOf[from] = append(into[to], from), append(outOf[from], to)
			}
		}
	}
	order, acyclic := model.Sorted(into, nil)
	if acyclic {
		return
	}
	seen := make([]bool, len(u))
	var gather func(set, root int)
	gather = func(set, root int) {
		if !seen[set] {
			seen[set] = true
			u.Join(set, root)
			for _, next := range outOf[set] {
				gather(next, root)
			}
		}
	}
	for _, set := range slices.Backward(order) {
		gather(set, set)
	}
}
