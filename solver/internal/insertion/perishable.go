package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// mostDelayWork bounds DelayPerishable, which comes after the search's time.
const mostDelayWork = 100_000_000

// DelayPerishable makes whatever may not wait for ever as late as it can without moving other work or
// costing anything, so that a delay further on does not spoil it. So too with components that have a Max stock.
func (p *Plan) DelayPerishable() {
	score := p.Score()
	waiting := slices.DeleteFunc(slices.Clone(p.list), func(id int) bool { return !p.waits(id) })
	if len(waiting) == 0 {
		return
	}
	slices.SortStableFunc(waiting, func(a, b int) int { return p.At(b).Start - p.At(a).Start })
	starts := make([]int, len(p.Nodes.Items))
	for _, id := range p.list {
		starts[id] = p.At(id).Start
	}
	p.Greedy = false
	for began := p.Work; len(waiting) > 0 && p.Work-began < mostDelayWork; waiting = waiting[1:] {
		id := waiting[0]
		p.book(noLimit)
		at := *p.At(id)
		hours := p.Recipes[p.Node(id).Step].Modes[at.Mode].Run
		latest := hours.Sub(p.latestEnd(id), hours.Between(at.Start, at.End))
		// People, pauses and setups may allow only part of the way.
		for _, start := range []int{latest, (at.Start + latest) / 2} {
			if start > at.Start && p.delay(id, start, starts, &score) {
				break
			}
		}
	}
}

// waits reports that a task is free to move, and that its lot waits for a step, though it does not keep or has a Max stock.
func (p *Plan) waits(id int) bool {
	node := p.Node(id)
	if node.Kind != pegging.Task || p.Keep(node) >= model.Frozen || node.Start != none {
		return false
	}
	return slices.ContainsFunc(node.Out, func(l int) bool {
		link := p.Link(l)
		if link.To == none || p.Node(link.To).Kind != pegging.Task {
			return false
		}
		if product := model.ProductOf(link.Material); p.HasRoom && product != none && p.Products[product].Room != nil {
			return true
		}
		return p.ShelfLife(link.Material) != none || p.Steps[p.Node(link.To).Step].Modes[p.At(link.To).Mode].MaxWait > 0
	})
}

// latestEnd is when a task must end for those that it feeds, and for the next on its machine.
func (p *Plan) latestEnd(id int) int {
	end, machine := model.Forever, p.At(id).Machine()
	for _, l := range p.Node(id).Out {
		switch to := p.Link(l).To; {
		case to == none:
		case p.Node(to).Kind == pegging.Task:
			end = min(end, p.At(to).Start-p.Steps[p.Node(to).Step].Modes[p.At(to).Mode].MinWait)
		default:
			end = min(end, p.At(to).End)
		}
	}
	queue := p.Queue(machine)
	if i := slices.Index(queue, int32(id)); i >= 0 && i+1 < len(queue) {
		end = min(end, p.At(int(queue[i+1])).Begin-p.Machines[machine].Clearance)
	}
	return end
}

// delay holds a task back, and every node after it in the list where it is. It keeps the result if nothing else has changed.
func (p *Plan) delay(id, start int, starts []int, score *Score) bool {
	for _, other := range p.list[p.place[id]:] {
		if slot := &p.Slots.Items[other]; slot.Hold != starts[other] && p.Node(other).Kind == pegging.Task {
			slot, _ = p.Slots.Edit(other)
			slot.Hold = starts[other]
		}
	}
	slot, _ := p.Slots.Edit(id)
	slot.Hold = start
	p.touch(p.place[id])
	nodes := len(p.Nodes.Items)
	if p.book(noLimit) == fits && len(p.Nodes.Items) == nodes {
		after := p.Score()
		moved := slices.ContainsFunc(p.list[p.trial.from:], func(other int) bool { return other != id && p.At(other).Start != starts[other] })
		if !moved && !p.Better(score, &after) {
			p.commit()
			starts[id], *score = p.At(id).Start, after
			return true
		}
	}
	p.rollback()
	return false
}
