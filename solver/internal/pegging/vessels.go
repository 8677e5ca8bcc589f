package pegging

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// A batch leaves its vessel in one run, however little of it is wanted at first.

// vesselOf is the node in a vessel whose unfinished lot a task takes out of there, or None.
func (n *Network) vesselOf(node *Node) int {
	if !n.HasVessels || node.Kind != Task || len(node.Route) < 2 || n.Machines[n.Mode(node).Machine].Vessel {
		return none
	}
	for _, l := range node.In {
		if link := n.Link(l); link.input == 0 && n.isInVessel(n.Node(link.From)) {
			return link.From
		}
	}
	return none
}

func (n *Network) isInVessel(node *Node) bool {
	if node.Kind == Supply {
		return n.Stock[node.Given].InVessel
	}
	return node.Kind == Task && n.Machines[n.Mode(node).Machine].Vessel
}

// isBatch reports that a node's lot is in a vessel and unfinished, or is all that came out of one.
func (n *Network) isBatch(node *Node) bool {
	return n.HasVessels && (n.isInVessel(node) && model.ProductOf(node.Material) == none || n.vesselOf(node) != none)
}

// drawsOnBatch reports that an input of a task comes from a batch.
func (n *Network) drawsOnBatch(node *Node, input int) bool {
	return n.HasVessels && node.Kind == Task && slices.ContainsFunc(node.In, func(l int) bool {
		return n.Link(l).input == input && n.isBatch(n.Node(n.Link(l).From))
	})
}

// emptyVessel has a task take all that is left in the vessel that it draws on.
func (n *Network) emptyVessel(id int) {
	if source := n.vesselOf(n.Node(id)); source != none && !n.emptying && n.flexible(n.Node(id)) {
		n.emptying = true
		n.takeAll(id, 0, source)
		n.emptying = false
	}
}

// WaitsInVessel reports that nothing is wanted of a supply yet, and that it keeps where it is until its vessel is needed.
func (n *Network) WaitsInVessel(id int) bool {
	node := n.Node(id)
	stock := &n.Stock[node.Given]
	return stock.InVessel && stock.Blocks && stock.Expires == model.Forever && !node.runsOn &&
		!slices.ContainsFunc(node.Out, func(l int) bool { return n.Link(l).To != none })
}

func (p *Plant) inVessels(r *Recipe) bool {
	return !slices.ContainsFunc(r.Modes, func(m Mode) bool { return !p.Machines[m.Machine].Vessel })
}

// findPacks marks the products that are made to a forecast or a floor, and have no Max stock.
func (p *Plant) findPacks() {
	p.packs = make([]bool, len(p.Products))
	for _, l := range p.Lines {
		if l.Days > 0 {
			p.packs[l.Product] = p.HasVessels && p.Products[l.Product].Room == nil
		}
	}
}

// Packs reports that a link takes a batch from a vessel's product, which does not keep, into a product that is sold from stock.
func (n *Network) Packs(link *Link) bool {
	bulk := model.ProductOf(link.Material)
	if !n.HasVessels || link.To == none || bulk == none || n.Products[bulk].ShelfLife == 0 || n.Node(link.From).Kind == Store {
		return false
	}
	taker := n.Node(link.To)
	return taker.Kind == Task && n.Keep(taker) != model.Fixed && n.packs[n.Steps[taker.Step].Product] && n.Products[bulk].Intermediate &&
		slices.ContainsFunc(n.Products[bulk].Steps, func(step int) bool { return n.inVessels(&n.Recipes[step]) })
}

// PackRest has the taker of such a link take all that its source has left over, and reports whether it is any larger for it.
func (n *Network) PackRest(l int) bool {
	link := *n.Link(l)
	was := n.Node(link.To).Quantity
	if !n.flexible(n.Node(link.To)) {
		return false
	}
	n.begin(n.Node(link.To).Line, Choice{Near: n.StartOf(link.To), KeepBatches: true})
	n.takeAll(link.To, link.input, link.From)
	n.edit(link.To).least = n.Node(link.To).Quantity
	return model.Exceeds(n.Node(link.To).Quantity, was)
}

// keepPacked holds a given task at its size if it packs a batch, since what it did not take would spoil.
func (n *Network) keepPacked(id int) {
	if node := n.Node(id); slices.ContainsFunc(node.In, func(l int) bool { return n.Packs(n.Link(l)) }) {
		n.edit(id).least = node.Quantity
	}
}

// packsWantedBatch reports that a task packs a batch which is there anyway, or which another task needs.
func (n *Network) packsWantedBatch(id int) bool {
	return slices.ContainsFunc(n.Node(id).In, func(l int) bool {
		if !n.Packs(n.Link(l)) {
			return false
		}
		batch := n.Node(n.Link(l).From)
		return batch.Kind == Supply || slices.ContainsFunc(batch.Out, func(other int) bool {
			to := n.Link(other).To
			return to != none && n.Node(to).Kind == Task && some(n.needed(n.Node(to)))
		})
	})
}
