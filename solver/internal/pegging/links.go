package pegging

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

func some(quantity float64) bool { return model.Exceeds(quantity, 0) }

// addLink enters a link with its two ends.
func (n *Network) addLink(link Link) int {
	id := n.Links.Add(link)
	if from := n.edit(link.From); from.Kind != Store {
		from.Out = append(from.Out, id)
	}
	if link.To != none {
		to := n.edit(link.To)
		to.In = append(to.In, id)
	}
	n.noteChange(n.Link(id))
	return id
}

// noteChange marks the ends of a link. Its source is booked again only if that depends on who draws from it.
func (n *Network) noteChange(link *Link) {
	from := n.Node(link.From)
	if from.Kind == Store {
		n.changed.add(link.To)
		return
	}
	n.stale.add(link.From)
	matters := from.Kind == Supply && n.holdsPlace(from.Given) || from.Kind == Task && n.Recipes[from.Step].Stores
	if link.To != none {
		n.changed.add(link.To)
		to := n.Node(link.To)
		switch {
		case to.Kind == Task:
			matters = matters || n.Mode(to).Transfer == model.Blocking
		case from.Kind == Task:
			matters = matters || n.Lines[link.To].NotBefore > 0 || n.HasMaxStock(link.To) || n.ShelfLife(link.Material) != none
		}
	}
	if matters {
		n.changed.add(link.From)
	}
}

func (n *Network) holdsPlace(stock int) bool {
	s := &n.Stock[stock]
	return s.Bin != none || s.Blocks || s.InVessel || len(s.Fixtures) > 0
}

// setQuantity changes what a link carries, and keeps the list of what is left over.
func (n *Network) setQuantity(id int, quantity float64) {
	if !some(quantity) {
		quantity = 0
	}
	link, _ := n.Links.Edit(id)
	was := link.Quantity
	link.Quantity = quantity
	if link.To == none && was == 0 && quantity > 0 {
		join(&n.spare, link.Material, id)
	} else if link.To == none && was > 0 && quantity == 0 {
		leave(&n.spare, link.Material, id)
	}
	if was != quantity {
		n.noteChange(link)
	}
}

// Rest returns the link of what a node has left over of a material, or None.
func (n *Network) Rest(id, material int) int {
	for _, l := range n.Node(id).Out {
		if link := n.Link(l); link.To == none && link.Material == material {
			return l
		}
	}
	return none
}

// free is how much of a material a node has left over.
func (n *Network) free(id, material int) float64 {
	if node := n.Node(id); node.Kind == Store {
		return node.Quantity - node.claimed
	}
	if rest := n.Rest(id, material); rest != none {
		return n.Link(rest).Quantity
	}
	return 0
}

// claim sends a quantity from a node to an input of another. The node must have it, or be resized at once.
func (n *Network) claim(from, material, to, input int, quantity float64) {
	for _, l := range slices.Backward(n.Node(to).In) {
		if link := n.Link(l); link.From == from && link.Material == material && link.input == input {
			n.carry(l, link.Quantity+quantity)
			return
		}
		// A line of thousands of lots gets each only once.
		if n.Node(from).Kind == Task && len(n.Node(from).Out) <= 1 {
			break
		}
	}
	ordered := n.Node(to).Kind == Delivery && n.Lines[to].Kind == model.WorkOrder
	n.carry(n.addLink(Link{From: from, To: to, Material: material, Ordered: ordered, input: input}), quantity)
}

// carry changes what a link carries, at the cost of what its source has left over. A link with nothing is deleted.
func (n *Network) carry(id int, quantity float64) {
	link := *n.Link(id)
	n.setQuantity(id, quantity)
	more := n.Link(id).Quantity - link.Quantity
	if n.Node(link.From).Kind == Store {
		n.edit(link.From).claimed += more
	} else if rest := n.Rest(link.From, link.Material); rest != none && !link.Ordered {
		n.setQuantity(rest, n.Link(rest).Quantity-more)
	}
	if n.Link(id).Quantity == 0 {
		n.deleteLink(id)
	}
}

func (n *Network) deleteLink(id int) {
	link := *n.Link(id)
	n.noteChange(&link)
	from := n.edit(link.From)
	from.Out = without(from.Out, id)
	if link.To != none {
		to := n.edit(link.To)
		to.In = without(to.In, id)
	}
	n.Links.Delete(id)
}

// drawn is how much of a material other nodes take from one, and how much of it a work order asks for.
func (n *Network) drawn(node *Node, material int) (taken, ordered float64) {
	for _, l := range node.Out {
		switch link := n.Link(l); {
		case link.To == none || link.Material != material:
		case link.Ordered:
			ordered += link.Quantity
		default:
			taken += link.Quantity
		}
	}
	return taken, ordered
}

// Allotted is how much a line gets of stock, and of work that has begun or is firm.
func (n *Network) Allotted(line int) (quantity float64) {
	for _, l := range n.Node(line).In {
		if link := n.Link(l); !n.flexible(n.Node(link.From)) {
			quantity += link.Quantity
		}
	}
	return quantity
}

// Tied reports that a link runs between two tasks, and that its material cannot simply wait.
func (n *Network) Tied(link *Link) bool {
	if link.To == none {
		return false
	}
	from, to := n.Node(link.From), n.Node(link.To)
	return from.Kind == Task && to.Kind == Task && (n.ties(n.Mode(from), n.Mode(to), link.Material) || n.Mode(to).Wastes)
}

// draws is how much of an input a node takes.
func (n *Network) draws(node *Node, input int) float64 {
	in := &node.inputs[input]
	if node.Kind == Delivery {
		return in.PerLot
	}
	return in.Each*(node.Quantity/n.Mode(node).Yield+node.Waste) + in.PerLot
}

// lacks is how much more of an input a node needs. It is negative if it gets too much.
func (n *Network) lacks(id, input int) float64 {
	node := n.Node(id)
	needed, got := n.draws(node, input), 0.0
	for _, l := range node.In {
		if link := n.Link(l); link.input == input {
			got += link.Quantity
		}
	}
	if !model.Exceeds(needed, got) && !model.Exceeds(got, needed) {
		return 0
	}
	return needed - got
}

// Idle is how much of a product is on hand, under way or firmly planned, and goes to nobody.
func (n *Network) Idle(product int) float64 {
	idle := -n.Node(n.storeOf(product)).claimed
	for _, stock := range n.Stores[product] {
		if n.Stock[stock].Arrives == 0 {
			idle += n.Stock[stock].Quantity
		}
	}
	idle = max(0, idle)
	materials := []int{model.Finished(product)}
	for _, step := range n.Products[product].Steps {
		materials = append(materials, model.AfterStep(step))
	}
	for _, material := range materials {
		for _, l := range n.spare.Items[material] {
			if link := n.Link(l); !n.flexible(n.Node(link.From)) || n.HasBegun(link.From) {
				idle += link.Quantity
			}
		}
	}
	return idle
}
