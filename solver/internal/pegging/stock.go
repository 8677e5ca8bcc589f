package pegging

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// roomFor is when the store has room for what a link carries, as far as that is heeded.
func (n *Network) roomFor(link *Link) int {
	if link.To == none || link.To >= len(n.Lines) || n.Node(link.To).Early {
		return 0
	}
	return n.Lines[link.To].Room
}

// RoomFrom is when the store has room for a task's lot. Work that is frozen or pinned does not wait for that.
func (n *Network) RoomFrom(id int) int {
	node := n.Node(id)
	if !n.HasRoom || node.Start != none || node.Firm && n.Keep(node) == model.Frozen {
		return 0
	}
	var few [8]*Link
	links := few[:0]
	for _, l := range node.Out {
		if link := n.Link(l); link.To != none && link.Material == node.Material {
			links = append(links, link)
		}
	}
	slices.SortFunc(links, func(a, b *Link) int { return cmp.Compare(n.roomFor(a), n.roomFor(b)) })
	room, needed := 0, n.leastLot(node.Step)
	for _, link := range links {
		room, needed = n.roomFor(link), needed-link.Quantity
		if !model.Exceeds(node.Quantity, n.sizeFor(node, n.leastLot(node.Step)+max(0, -needed))) {
			break
		}
	}
	all, wanted := n.roomForAll(node)
	return max(room, min(all, wanted))
}

// roomForAll is when all of a lot for a forecast fits, with what it makes only to reach its size. For that it waits only
// until it is soon needed. A lot for an order needs its slack more.
func (n *Network) roomForAll(node *Node) (room, needed int) {
	const soon = 3 * day
	through, surplus, due := 0.0, 0.0, model.Forever
	for _, l := range node.Out {
		switch link := n.Link(l); {
		case link.Material != node.Material:
		case link.To == none:
			surplus = link.Quantity
		case link.To >= len(n.Lines) || !n.HasMaxStock(link.To) || n.Lines[link.To].Days == 0:
			return 0, 0
		default:
			line := &n.Lines[link.To]
			through, due = max(through, line.Ahead+link.Quantity), min(due, line.Due)
		}
	}
	if due == model.Forever {
		return 0, 0
	}
	return n.productAt(node.Step).RoomFrom(through + surplus), due - soon
}

const day = 24 * 60

// overstock is the whole days by which a lot is needed before all of it fits, up to a limit for one that never does.
func (n *Network) overstock(node *Node) float64 {
	const most = 28
	if !n.HasRoom || node.Kind != Task || n.Keep(node) >= model.Frozen {
		return 0
	}
	room, needed := n.roomForAll(node)
	return float64(min(most, max(0, room-max(0, needed))/day))
}

// HasMaxStock reports that a line's lots may have to wait for room in the store.
func (p *Plant) HasMaxStock(line int) bool {
	return p.HasRoom && p.Lines[line].Quantity > 0 && p.Products[p.Lines[line].Product].Room != nil
}

// leastLot is the Min lot that some step of a product sets for all of them.
func (n *Network) leastLot(step int) (least float64) {
	for _, other := range n.productAt(step).Steps {
		smallest := math.Inf(1)
		for k := range n.Recipes[other].Modes {
			smallest = min(smallest, n.Recipes[other].Modes[k].MinLot)
		}
		least = max(least, smallest)
	}
	return least
}

// SetEarly says whether an order's goods may be made before the store has room for them.
func (n *Network) SetEarly(line int, early bool) {
	if n.Lines[line].Order == none || !n.HasMaxStock(line) || n.Node(line).Early == early {
		return
	}
	n.edit(line).Early = early
	n.stale.add(line)
	for _, l := range n.Node(line).In {
		if from := n.Link(l).From; n.Node(from).Kind == Task {
			n.changed.add(from)
		}
	}
}

// keepEarly lets a line stay early if the given tasks have it so.
func (n *Network) keepEarly(line int) {
	for _, l := range n.Node(line).In {
		id := n.Link(l).From
		if from := n.Node(id); from.Kind == Task && from.Given != none && n.StartOfGiven(from.Given).End < min(n.Lines[line].Room, n.RoomFrom(id)) {
			n.SetEarly(line, true)
		}
	}
}

// leavesStock reports that a need is met by new work and not from stock. Were the stock kept for a
// distant line, the nearer ones would be made beside it, and overfill the store.
func (n *Network) leavesStock(d *need) bool {
	return d.to < len(n.Lines) && n.Lines[d.to].Anew && !n.Node(d.to).Early
}

// Stake is what it counts for that a forecast or a floor is not supplied at all.
func (p *Plant) Stake(line int) float64 { return float64(p.Lines[line].Days) / 8 }

// Spare is how much of a finished product is left over in lots.
func (n *Network) Spare(product int) (quantity float64) {
	for _, l := range n.spare.Items[model.Finished(product)] {
		quantity += n.Link(l).Quantity
	}
	return quantity
}
