package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// listing is the state of putting the list in order.
type listing struct {
	// entries are the nodes that are to enter the list, or to move in it.
	entries []entry
	// near is about when the nodes that are not listed yet will run.
	near int
	// reachFrom is the first position at which a lot may be changed for them.
	reachFrom int
	// entersAt is the position at which a line is tried.
	entersAt int
	// visited marks the nodes that are being listed with a stamp, and those that have been with one more.
	visited []int
	stamp   int
	// first is the position from which the list is written anew, into written.
	first   int
	written []int
	cyclic  bool
}

// entry asks for a node before the one that is now at a position.
type entry struct {
	node, before int
}

// enter asks for a line's new nodes at a position, or behind the last that they draw on. With beside, they go
// behind the other takers of a lot that they share.
func (p *Plan) enter(line, position int, beside bool) {
	p.growPlaces()
	after, mate := none, none
	p.stamp += 2
	var visit func(id int)
	visit = func(id int) {
		if p.place[id] != none && id != line {
			after = max(after, p.place[id])
			if node := p.Node(id); beside && node.Kind == pegging.Task && !node.Firm && p.InReach(id) {
				mate = max(mate, p.lastTaker(id))
			}
		} else if p.visited[id] != p.stamp {
			p.visited[id] = p.stamp
			p.Before(id, visit)
		}
	}
	visit(line)
	if mate != none {
		position = mate + 1
	}
	p.entries = append(p.entries, entry{node: line, before: max(position, after+1)})
}

// lastTaker is the position of the last node that draws on a task, with the deliveries that follow that.
func (p *Plan) lastTaker(id int) int {
	last := p.place[id]
	for _, l := range p.Node(id).Out {
		if to := p.Link(l).To; to != none {
			last = max(last, p.place[to])
		}
	}
	for last+1 < len(p.list) && p.list[last+1] < len(p.Lines) {
		last++
	}
	return last
}

func (p *Plan) growPlaces() {
	for len(p.place) < len(p.Nodes.Items) {
		p.place = append(p.place, none)
	}
	if more := len(p.place) - len(p.visited); more > 0 {
		p.visited = append(p.visited, make([]int, more)...)
	}
}

// relist brings the list into step with the network and the entries. It reports false if the lots now form a cycle.
func (p *Plan) relist() bool {
	changed := p.Settle()
	p.Grow()
	p.growPlaces()
	first, end := len(p.list), 0
	cover := func(position int) { first, end = min(first, position), max(end, position+1) }
	for _, id := range changed {
		node, listed := p.Node(id), p.place[id] != none
		if node.Kind == pegging.Delivery && node.Complete != listed {
			p.noteDelivery(id)
		}
		if listed {
			cover(p.place[id])
		} else if node.Listed() && !p.hasTaker(node) && !slices.ContainsFunc(p.entries, func(e entry) bool { return e.node == id }) {
			p.entries = append(p.entries, entry{node: id, before: p.behindSources(id)})
		}
		p.Before(id, func(before int) { end = max(end, p.place[before]+1) })
	}
	for _, e := range p.entries {
		first, end = min(first, e.before), max(end, e.before)
		if p.place[e.node] != none {
			cover(p.place[e.node])
		}
		if e.node < len(p.Lines) && p.followed[e.node] {
			first, end = min(first, p.frozenEnd()), len(p.list)
		}
	}
	if len(p.entries) == 0 && first == len(p.list) {
		return true
	}
	return p.rewrite(first, max(first, end), changed)
}

func (p *Plan) noteDelivery(line int) {
	if p.Node(line).Complete {
		p.unplanned.add(p.Scorer, line, -1)
	} else {
		p.unplanned.add(p.Scorer, line, 1)
	}
}

// hasTaker reports that something which is or will be in the list draws on a node, and so brings it along.
func (p *Plan) hasTaker(node *pegging.Node) bool {
	return slices.ContainsFunc(node.Out, func(l int) bool { return p.Link(l).To != none && p.Node(p.Link(l).To).Listed() })
}

// behindSources is the first position behind all that a new node draws on, and behind the frozen work.
func (p *Plan) behindSources(id int) int {
	position := p.frozenEnd()
	p.Before(id, func(before int) {
		if p.place[before] != none {
			position = max(position, p.lastTaker(before)+1)
		} else {
			position = max(position, p.behindSources(before))
		}
	})
	return position
}

// frozenEnd is the position behind the facts and the frozen work, which come first.
func (p *Plan) frozenEnd() int {
	end := min(len(p.list), p.opening)
	for _, t := range p.FrozenTasks {
		if id := p.NodeOf(t); id != none && id < len(p.place) && p.Node(id).Firm {
			end = max(end, p.place[id]+1)
		}
	}
	return end
}

// rewrite lists the nodes between two positions anew, with the entries among them, each behind what it draws on.
func (p *Plan) rewrite(first, end int, changed []int) bool {
	slices.SortStableFunc(p.entries, func(a, b entry) int { return a.before - b.before })
	p.stamp += 3
	p.first, p.written, p.cyclic = first, p.written[:0], false
	moved := p.stamp - 1
	for _, e := range p.entries {
		p.visited[e.node] = moved
	}
	entries := p.entries
	for i := first; i <= end; i++ {
		for ; len(entries) > 0 && entries[0].before == i; entries = entries[1:] {
			p.write(entries[0].node)
		}
		if i < end && p.visited[p.list[i]] != moved {
			p.write(p.list[i])
		}
	}
	p.entries = p.entries[:0]
	p.Work += listWork * (end - first + 10)
	same := 0
	for same < min(end-first, len(p.written)) && p.list[first+same] == p.written[same] {
		same++
	}
	if same < end-first || same < len(p.written) {
		p.touch(first + same)
		p.change(first+same, end, p.written[same:])
	}
	for _, id := range changed {
		if p.place[id] != none {
			p.touch(p.place[id])
		}
	}
	p.trial.unchanged = min(p.trial.unchanged, len(p.list)-first-len(p.written))
	return !p.cyclic
}

func (p *Plan) write(id int) {
	switch at := p.place[id]; {
	case at != none && at < p.first || p.visited[id] == p.stamp+1 || !p.Node(id).Listed():
	case p.visited[id] == p.stamp:
		p.cyclic = true
	default:
		p.visited[id] = p.stamp
		p.Before(id, p.write)
		p.visited[id] = p.stamp + 1
		p.written = append(p.written, id)
	}
}

// change replaces a part of the list, and keeps what a rollback needs.
func (p *Plan) change(first, end int, nodes []int) {
	t := &p.trial
	if t.listFrom == none {
		t.listFrom, t.fresh = first, 0
	}
	if first < t.listFrom {
		t.old = slices.Insert(t.old, 0, p.list[first:t.listFrom]...)
		t.listFrom, t.fresh = first, t.fresh+t.listFrom-first
	}
	if saved := t.listFrom + t.fresh; end > saved {
		t.old, t.fresh = append(t.old, p.list[saved:end]...), end-t.listFrom
	}
	t.fresh += len(nodes) - (end - first)
	p.replace(first, end, nodes)
}

func (p *Plan) replace(first, end int, nodes []int) {
	for _, id := range p.list[first:end] {
		p.place[id] = none
	}
	p.list = slices.Replace(p.list, first, end, nodes...)
	last := len(p.list)
	if len(nodes) == end-first {
		last = end
	}
	for i := first; i < last; i++ {
		p.place[p.list[i]] = i
	}
	p.Work += last - first
}

// move asks for some nodes, which are in the order of the list, before a position. What draws on them in between goes with them.
func (p *Plan) move(nodes []int, before int) {
	p.growPlaces()
	p.stamp += 2
	for _, id := range nodes {
		p.visited[id] = p.stamp
	}
	for i := p.place[nodes[0]]; i < before; i++ {
		id := p.list[i]
		p.Before(id, func(source int) {
			if p.visited[source] == p.stamp {
				p.visited[id] = p.stamp
			}
		})
		if p.visited[id] == p.stamp {
			p.entries = append(p.entries, entry{id, before})
		}
	}
	for _, id := range nodes {
		if p.place[id] >= before {
			p.entries = append(p.entries, entry{id, before})
		}
	}
}

// reorder lists all nodes anew: facts and frozen work first, and each delivery directly behind its last source.
// Of the rest, those with the lower key come first.
func (p *Plan) reorder(key func(id int) int) bool {
	changed := p.Settle()
	p.Grow()
	p.growPlaces()
	type keyed struct{ class, key, id int }
	var nodes []keyed
	for id := range p.Nodes.Items {
		node := p.Node(id)
		if node.Kind == pegging.Delivery && node.Complete != (p.place[id] != none) {
			p.noteDelivery(id)
		}
		switch {
		case !node.Listed():
		case p.Keep(node) == model.Fixed:
			nodes = append(nodes, keyed{0, 0, id})
		case node.Kind == pegging.Supply:
			nodes = append(nodes, keyed{1, 0, id})
		case p.isHalfFilled(node):
			nodes = append(nodes, keyed{2, -model.Forever, id})
		case p.Frozen(node):
			nodes = append(nodes, keyed{2, p.turn(id, p.Tasks[node.Given].Previous), id})
		case node.Start != none && !p.setsOutAtItsPin(id):
			nodes = append(nodes, keyed{3, node.Start, id})
		case node.Kind == pegging.Task:
			nodes = append(nodes, keyed{4, 2 * key(id), id})
		default:
			nodes = append(nodes, keyed{4, 2*p.deliveryKey(id, key) + 1, id})
		}
	}
	slices.SortFunc(nodes, func(a, b keyed) int {
		if a.class != b.class {
			return a.class - b.class
		}
		if a.key != b.key {
			return a.key - b.key
		}
		return a.id - b.id
	})
	p.entries = p.entries[:0]
	for _, n := range nodes {
		p.entries = append(p.entries, entry{node: n.id})
	}
	p.touch(0)
	return p.rewrite(0, len(p.list), changed)
}

// isHalfFilled reports that a task's vessel holds a first lot which does not keep, so that the rest cannot wait for other work.
func (p *Plan) isHalfFilled(node *pegging.Node) bool {
	return node.Kind == pegging.Task && node.Given != none && p.Tasks[node.Given].Filled && p.Mode(node).MaxWait != none
}

// setsOutAtItsPin reports that a pinned task has its start already, so that it need not go before the others.
func (p *Plan) setsOutAtItsPin(id int) bool {
	node := p.Node(id)
	return node.Given != none && p.StartOfGiven(node.Given).Start == node.Start
}

// deliveryKey is that of a line's last source. A line from stock alone takes its turn among the tasks by when it is due.
func (p *Plan) deliveryKey(line int, key func(id int) int) int {
	last := -model.Forever
	for _, l := range p.Node(line).In {
		if from := p.Link(l).From; p.Node(from).Kind == pegging.Task {
			last = max(last, key(from))
		}
	}
	if last == -model.Forever {
		return p.Rank[line] - model.Forever
	}
	return last
}

// turn is a key by which tasks keep the order of their starts. Of those that start together the short come
// first, but in an oven the one that sets the length of the load.
func (p *Plan) turn(id int, at model.Placement) int {
	const fineness = 1 << 20
	node := p.Node(id)
	mode := &p.Recipes[node.Step].Modes[max(0, at.Mode)]
	minutes := min(fineness-1, model.RunMinutes(mode.Mode, node.Quantity))
	if p.Machines[mode.Machine].BatchSize > 0 && (minutes > 0 || at.End > at.Start) {
		minutes = fineness - 1 - minutes
	}
	if mode.Transfer == model.Blocking && len(node.In) > 0 {
		// It frees the machine that its lot is on.
		return (at.Start - mode.MinWait) * fineness
	}
	return at.Start*fineness + minutes
}
