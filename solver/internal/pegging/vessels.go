package pegging

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// A batch leaves its vessel in one run, however little of it is wanted at first. What is made from it is cut to fit it.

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
