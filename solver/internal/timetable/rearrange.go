package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// rearrangement is one way of making room for the Edited tasks. Each keeps its machine, and its
// place between its two neighbours there. The plan is cut in time at each of them: the work before
// the cut is placed as it was, then the lot of the edited task, then the rest in its old order.
type rearrangement struct {
	cut cutAt
	// apart places each block on its own, and lets one that finds no room wait for later ones.
	apart bool
	// anyMachine lets the tasks that are tied to an edited one change their machines.
	anyMachine bool
}

// cutAt says when the other steps of an edited task's lot take their turn.
type cutAt uint8

const (
	// beforeNext is just before the lot of the next task on its machine begins.
	beforeNext cutAt = iota
	// afterLast is just after the lot of the task before it has begun.
	afterLast
	// atOwnStart is at the edited start.
	atOwnStart
)

// rearrange returns the plan that moves least among those that the mildest way finds, or an obstacle.
func rearrange(p *model.Problem) *model.Solution {
	var failed *model.Solution
	for _, way := range []rearrangement{{}, {apart: true}, {apart: true, anyMachine: true}} {
		var best *model.Solution
		var tried [][]int
		for _, way.cut = range []cutAt{beforeNext, afterLast, atOwnStart} {
			a := newArrangement(p, way)
			if stuck := a.sort(); stuck != none {
				return cannotFollow(stuck)
			}
			if slices.ContainsFunc(tried, func(order []int) bool { return slices.Equal(order, a.order) }) {
				continue
			}
			tried = append(tried, a.order)
			s := a.place()
			if len(s.Unplaced) > 0 {
				// The obstacle has to be one on the machines that the planner sees.
				if !way.anyMachine {
					failed = s
				}
				continue
			}
			if s = closeUp(p, s); best == nil || movement(p, s) < movement(p, best) {
				best = s
			}
		}
		if best != nil {
			best.Repaired = true
			return best
		}
	}
	return failed
}

// movement adds up how far the starts are from the previous ones.
func movement(p *model.Problem, s *model.Solution) int {
	minutes := 0
	for t, at := range s.Tasks {
		if was := p.Tasks[t].Previous; at.Mode != none {
			minutes += max(at.Start-was.Start, was.Start-at.Start)
		}
	}
	return minutes
}

// closeUp gives the tasks of a solution their earliest times in its order, if that works.
func closeUp(p *model.Problem, s *model.Solution) *model.Solution {
	next := *p
	next.Tasks, next.Links = slices.Clone(p.Tasks), slices.Clone(p.Links)
	for t := range next.Tasks {
		if task := &next.Tasks[t]; task.Keep != model.Fixed && s.Tasks[t].Mode != none {
			task.Previous = s.Tasks[t]
		}
	}
	for i := range next.Links {
		if link := &next.Links[i]; link.From != none && next.Tasks[link.From].Keep != model.Fixed {
			link.Previous = s.Links[i]
		}
	}
	if closed := inOrder(&next, true, true); len(closed.Unplaced) == 0 {
		return closed
	}
	return s
}

// arrangement is the order in which a rearrangement places the tasks.
type arrangement struct {
	*Layout
	rearrangement
	// starts has the tasks in the order of their previous starts, and queues those of each machine.
	starts []int
	queues [][]int
	// before has what must be placed before each task, and sets the tasks that are placed together.
	before [][]int
	sets   model.Partition
	// began is the first previous start in a set, and turn the time by which the set is sorted. They
	// are kept at its root, and count half minutes so that a cut falls between two starts.
	began, turn []int
	// tied marks the tasks that move with an edited one, and so hold no place on their machines.
	tied []bool
	// holdsEdit marks the sets of the edited tasks.
	holdsEdit []bool
	order     []int
}

func newArrangement(p *model.Problem, way rearrangement) *arrangement {
	l := describe(p)
	a := &arrangement{
		Layout: l, rearrangement: way, starts: l.byPreviousStart(), queues: make([][]int, len(p.Machines)),
		before: l.precedences(), sets: l.coupledSets(), tied: make([]bool, len(p.Tasks)), holdsEdit: make([]bool, len(p.Tasks)),
	}
	for _, t := range a.starts {
		m := l.previousMode(t).Machine
		a.queues[m] = append(a.queues[m], t)
	}
	joinCycles(a.sets, a.before)
	a.findTurns()
	return a
}

func (a *arrangement) findTurns() {
	a.turn = slices.Repeat([]int{forever}, len(a.tasks))
	for _, t := range a.starts {
		set := a.sets.Root(t)
		a.turn[set] = min(a.turn[set], 2*a.start(t))
	}
	a.began = slices.Clone(a.turn)
	for _, t := range a.starts {
		if a.apart && a.drawsPerishable(t) {
			a.turn[a.sets.Root(t)] = -forever
		}
	}
}

// drawsPerishable reports that a task draws material that is there already and does not keep.
func (a *arrangement) drawsPerishable(t int) bool {
	return slices.ContainsFunc(a.tasks[t].in, func(i int) bool {
		link := &a.Problem.Links[i]
		return a.given(link) && model.MaxWait(link, a.previousMode(t).Mode) != none
	})
}

func (a *arrangement) start(t int) int { return a.Problem.Tasks[t].Previous.Start }

func (a *arrangement) edited(t int) bool { return a.Problem.Tasks[t].Edited }

// sort settles the order and the blocks. It names a task that would have to come before itself, if any.
func (a *arrangement) sort() (stuck int) {
	inputs := a.precedences()
	outputs := reversed(inputs)
	// own is the time by which a task is sorted within its block.
	own := make([]int, len(a.tasks))
	for _, t := range a.starts {
		own[t] = 2 * a.start(t)
	}
	for _, e := range a.starts {
		if a.edited(e) {
			a.cutFor(e, inputs, outputs, own)
		}
	}
	byTurn := slices.Clone(a.starts)
	slices.SortStableFunc(byTurn, func(s, t int) int { return cmp.Compare(own[s], own[t]) })
	order, stuck := sorted(a.before, byTurn)
	if stuck != none {
		return stuck
	}
	groups := a.numberBlocks(order)
	slices.SortStableFunc(order, func(s, t int) int { return cmp.Compare(groups[s], groups[t]) })
	a.order = order
	a.collectBlocks(order, func(t int) int { return groups[t] })
	return none
}

func reversed(before [][]int) [][]int {
	after := make([][]int, len(before))
	for t, list := range before {
		for _, b := range list {
			after[b] = append(after[b], t)
		}
	}
	return after
}

// cutFor puts every set on one side of an edited task, and ties its lot to it.
func (a *arrangement) cutFor(e int, inputs, outputs [][]int, own []int) {
	set, queue := a.sets.Root(e), a.queues[a.previousMode(e).Machine]
	at := slices.Index(queue, e)
	other := func(t int) bool { return a.sets.Root(t) != set }
	last, next := none, none
	for _, t := range queue[:at] {
		if other(t) {
			last = t
		}
	}
	if i := slices.IndexFunc(queue[at:], other); i >= 0 {
		next = queue[at+i]
	}
	cut := 2*a.start(e) - 1
	switch {
	case a.cut == beforeNext && next != none:
		cut = min(cut, a.began[a.sets.Root(next)]-1)
	case a.cut == afterLast && last != none:
		cut = min(cut, a.began[a.sets.Root(last)]+1)
	}
	upstream, downstream := a.reach(set, inputs), a.reach(set, outputs)
	for i, t := range queue {
		// Its own lot stays on the side of it that the planner chose, like its neighbours.
		kept := t == last || t == next || upstream[a.sets.Root(t)] || downstream[a.sets.Root(t)]
		if i < at && kept {
			a.before[e] = append(a.before[e], t)
		} else if i > at && kept {
			a.before[t] = append(a.before[t], e)
		}
	}
	a.takeSides(queue, at, cut)
	for _, t := range a.starts {
		s := a.sets.Root(t)
		switch {
		case a.edited(t):
		case s == set, upstream[s] && own[t] > cut:
			a.tied[t], own[t] = true, cut
		case downstream[s] && own[t] < cut:
			a.tied[t], own[t] = true, 2*a.start(e)
		}
		if upstream[s] {
			a.turn[s] = min(a.turn[s], cut-1)
		} else if downstream[s] {
			a.turn[s] = max(a.turn[s], cut+1)
		}
	}
	a.turn[set], a.holdsEdit[set] = cut, true
}

// takeSides moves the sets with tasks on an edited task's machine to their side of the cut. For a
// set with tasks on both sides, the nearest counts.
func (a *arrangement) takeSides(queue []int, at, cut int) {
	for distance := len(queue); distance > 0; distance-- {
		if at+distance < len(queue) {
			set := a.sets.Root(queue[at+distance])
			a.turn[set] = max(a.turn[set], cut+1)
		}
		if at-distance >= 0 {
			set := a.sets.Root(queue[at-distance])
			a.turn[set] = min(a.turn[set], cut-1)
		}
	}
}

// reach marks a set, and the sets that some links lead to from it.
func (a *arrangement) reach(set int, links [][]int) []bool {
	members := make([][]int, len(a.tasks))
	for _, t := range a.starts {
		members[a.sets.Root(t)] = append(members[a.sets.Root(t)], t)
	}
	reached := make([]bool, len(a.tasks))
	reached[set] = true
	for open := slices.Clone(members[set]); len(open) > 0; open = open[1:] {
		for _, t := range links[open[0]] {
			if s := a.sets.Root(t); !reached[s] {
				reached[s], open = true, append(open, members[s]...)
			}
		}
	}
	return reached
}

// numberBlocks numbers the block of each task, in the order of placing. The sets between two cuts are one
// block, so that their tasks can interleave as they did, unless they are placed apart.
func (a *arrangement) numberBlocks(order []int) []int {
	was := slices.Clone(a.sets)
	joinCycles(a.sets, a.before)
	before := make([][]int, len(a.tasks))
	var sets []int
	for _, t := range order {
		set := a.sets.Root(t)
		if old := was.Root(t); a.holdsEdit[old] {
			a.turn[set], a.holdsEdit[set] = a.turn[old], true
		}
		if set == t {
			sets = append(sets, set)
		}
		for _, b := range a.before[t] {
			if a.sets.Root(b) != set {
				before[set] = append(before[set], a.sets.Root(b))
			}
		}
	}
	slices.SortStableFunc(sets, func(s, t int) int { return cmp.Compare(a.turn[s], a.turn[t]) })
	sets, _ = model.Sorted(before, sets)
	number := make([]int, len(a.tasks))
	for i := 1; i < len(sets); i++ {
		number[sets[i]] = number[sets[i-1]]
		if a.apart || a.holdsEdit[sets[i]] || a.holdsEdit[sets[i-1]] {
			number[sets[i]]++
		}
	}
	groups := make([]int, len(a.tasks))
	for _, t := range order {
		groups[t] = number[a.sets.Root(t)]
	}
	return groups
}

// keepTurns makes each task follow the nearest before it on its machine that is placed before it.
// Tied tasks take whatever gap they find.
func (a *arrangement) keepTurns() {
	place := make([]int, len(a.tasks))
	for i, t := range a.order {
		place[t] = i
	}
	for _, queue := range a.queues {
		var earlier []int
		for _, t := range queue {
			if a.tied[t] {
				continue
			}
			for len(earlier) > 0 && place[earlier[len(earlier)-1]] > place[t] {
				earlier = earlier[:len(earlier)-1]
			}
			if len(earlier) > 0 {
				a.tasks[t].follows = []int{earlier[len(earlier)-1]}
			}
			earlier = append(earlier, t)
		}
	}
	for _, t := range a.order {
		for _, b := range a.before[t] {
			if (a.edited(t) || a.edited(b)) && a.previousMode(b).Machine == a.previousMode(t).Machine {
				a.tasks[t].follows = append(a.tasks[t].follows, b)
			}
		}
	}
}

// place builds the timetable. The work that is not tied to an edit starts no sooner than it did,
// which keeps the gaps open for the work that is placed after it.
func (a *arrangement) place() *model.Solution {
	a.keepTurns()
	tt, d := New(a.Layout), a.previousDraft(a.order)
	for _, t := range a.order {
		switch {
		case a.tied[t] && a.anyMachine:
			d.Wishes[t].Mode = none
		case !a.tied[t] && !a.edited(t):
			d.Wishes[t].Hold = int32(max(0, a.start(t)))
		}
	}
	var waiting []int
	for b := range a.Blocks {
		waiting = append(waiting, b)
		for i := 0; i < len(waiting); i++ {
			switch {
			case !a.ready(tt, waiting[i]):
			case a.placeBlock(tt, waiting[i], d):
				waiting, i = slices.Delete(waiting, i, i+1), -1
			case !a.apart || a.holdsEdit[a.sets.Root(a.Blocks[waiting[i]].Tasks[0])] || len(waiting) > mostWaiting:
				return tt.refusal()
			}
		}
	}
	for _, b := range waiting {
		a.free(b, d)
		if !a.placeBlock(tt, b, d) {
			return tt.refusal()
		}
	}
	return tt.Solution(d)
}

// free lets a block that has found no room in its turn take any gap, except past an edited task.
func (a *arrangement) free(block int, d *Draft) {
	for _, t := range a.Blocks[block].Tasks {
		if a.edited(t) {
			continue
		}
		a.tasks[t].follows = slices.DeleteFunc(a.tasks[t].follows, func(b int) bool { return !a.edited(b) })
		d.Wishes[t].Hold = 0
		if a.anyMachine {
			d.Wishes[t].Mode = none
		}
	}
}

// mostWaiting bounds the blocks that wait for room, each of which is tried again after every other.
const mostWaiting = 16

// ready reports that all that a block has to come after is placed.
func (a *arrangement) ready(tt *Timetable, block int) bool {
	return !slices.ContainsFunc(a.Blocks[block].Tasks, func(t int) bool {
		return slices.ContainsFunc(a.before[t], func(b int) bool { return a.BlockOf[b] != block && !tt.placed(b) })
	})
}

// placeBlock keeps the earlier bins if it can, except for the lot of an edited task.
func (a *arrangement) placeBlock(tt *Timetable, block int, d *Draft) bool {
	tt.keepBins = !a.holdsEdit[a.sets.Root(a.Blocks[block].Tasks[0])]
	if tt.placeSoon(block, d.Wishes) {
		return true
	}
	tt.keepBins = !tt.keepBins
	return tt.placeSoon(block, d.Wishes)
}

// turnComes is the latest start of the placed tasks that a task follows.
func (tt *Timetable) turnComes(t int) int {
	at := 0
	for _, b := range tt.tasks[t].follows {
		if tt.placed(b) {
			at = max(at, tt.at[b].start)
		}
	}
	return at
}
