package pegging

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// addTask adds a task that has no inputs and no links yet.
func (n *Network) addTask(route []int, mode *Mode, quantity float64) int {
	node := blank(Task)
	node.Step, node.Way, node.Route, node.Material = last(route), mode.Way, route, n.output(route)
	node.Quantity, node.least, node.inputs = quantity, mode.MinLot, n.inputsOf(route)
	node.Short = !mode.Fits(quantity, false) || model.Exceeds(model.RoundUp(quantity, n.productAt(node.Step).LotMultiple), quantity)
	node.costs.Tasks = 1
	n.Costs.Tasks++
	id := n.Nodes.Add(node)
	n.changed.add(id)
	n.stale.add(id)
	n.noteCast(&node)
	return id
}

// offer makes what a task has left over known to others. That waits until it has its inputs, so that it never feeds itself.
func (n *Network) offer(id int) {
	node := *n.Node(id)
	n.addLink(Link{From: id, To: none, Material: node.Material, input: none})
	for _, co := range n.Mode(&node).CoProducts {
		n.addLink(Link{From: id, To: none, Material: model.Finished(co.Product), input: none})
	}
	n.setRests(id)
	if n.mayShare(&node) {
		join(&n.makers, node.Material, id)
	}
}

func (n *Network) mayShare(node *Node) bool {
	shares := n.Recipes[node.Step].Shared && (model.ProductOf(node.Material) != none || !n.productAt(node.Step).AnyOrder)
	return shares || len(n.Mode(node).CoProducts) > 0
}

// gives is how much of a material a task makes for each unit of its good output.
func (n *Network) gives(node *Node, material int) float64 {
	if material == node.Material {
		return 1
	}
	return coProductShare(n.Mode(node), material)
}

func coProductShare(m *Mode, material int) float64 {
	for _, co := range m.CoProducts {
		if model.Finished(co.Product) == material {
			return co.Share / m.Yield
		}
	}
	return 0
}

func (n *Network) setRests(id int) {
	node := n.Node(id)
	for _, l := range node.Out {
		if link := n.Link(l); link.To == none {
			taken, _ := n.drawn(node, link.Material)
			n.setQuantity(l, node.Quantity*n.gives(node, link.Material)-taken)
		}
	}
}

// needed is the least good output with which a task gives all that is drawn from it.
func (n *Network) needed(node *Node) float64 {
	needed := 0.0
	for _, l := range node.Out {
		if link := n.Link(l); link.To == none {
			taken, ordered := n.drawn(node, link.Material)
			if wanted := max(taken, ordered); some(wanted) {
				needed = max(needed, wanted/n.gives(node, link.Material))
			}
		}
	}
	return needed
}

// grain is what a task's quantity is a multiple of, or 0.
func (n *Network) grain(node *Node) float64 {
	product := n.productAt(node.Step)
	if node.Short && product.Grain == model.Pieces {
		return 1
	} else if node.Short {
		return 0
	}
	return product.LotGrain()
}

// sizeFor is the least quantity that a task may have and that is enough, or +Inf.
func (n *Network) sizeFor(node *Node, needed float64) float64 {
	size := math.Inf(1)
	for k := range n.Recipes[node.Step].Modes {
		m := &n.Recipes[node.Step].Modes[k]
		least := max(node.least, m.MinLot)
		if node.Short {
			least = 0
		}
		if quantity := model.RoundUp(max(needed, least), n.grain(node)); m.Way == node.Way && m.Fits(quantity, node.Short) {
			size = min(size, quantity)
		}
	}
	return size
}

// resize gives a task another quantity, and its inputs to match. It reports false if they cannot be had.
func (n *Network) resize(id int, quantity float64) bool {
	n.edit(id).Quantity = quantity
	n.changed.add(id)
	n.setRests(id)
	return n.matchInputs(id)
}

// matchInputs gets what a node lacks, and gives back what it has too much of.
func (n *Network) matchInputs(id int) bool {
	n.making = append(n.making, id)
	defer func() { n.making = n.making[:len(n.making)-1] }()
	for input := range n.Node(id).inputs {
		lacks := n.lacks(id, input)
		if lacks < 0 {
			n.giveBack(id, input, -lacks)
		} else if lacks > 0 && !n.obtain(id, input, lacks) {
			return false
		}
	}
	n.emptyVessel(id)
	return true
}

// giveBack returns a quantity of an input: first to tasks that can make less, and otherwise to the source that came last.
func (n *Network) giveBack(id, input int, quantity float64) {
	var sources []int
	for _, flexible := range []bool{true, false} {
		for _, l := range slices.Backward(n.Node(id).In) {
			link := *n.Link(l)
			if link.input == input && some(quantity) && n.flexible(n.Node(link.From)) == flexible {
				returned := min(quantity, link.Quantity)
				n.carry(l, link.Quantity-returned)
				quantity, sources = quantity-returned, append(sources, link.From)
			}
		}
	}
	for _, source := range sources {
		n.trim(source)
	}
}

func (n *Network) flexible(node *Node) bool { return node.Kind == Task && !node.Firm }

// trim makes a task no larger than it has to be, and deletes one that serves nothing.
func (n *Network) trim(id int) {
	if !n.flexible(n.Node(id)) || slices.Contains(n.making, id) {
		return
	}
	// The later steps of its lot may have been made larger only to take all of it.
	n.making = append(n.making, id)
	for _, next := range n.NextSteps(id) {
		n.trim(next)
	}
	n.making = n.making[:len(n.making)-1]
	node := n.Node(id)
	needed := n.needed(node)
	if !some(needed) {
		n.deleteTask(id)
	} else if size := n.sizeFor(node, needed); model.Exceeds(node.Quantity, size) {
		n.resize(id, size)
	}
}

// NextSteps lists the tasks that go on with a node's unfinished lot.
func (n *Network) NextSteps(id int) []int {
	node := n.Node(id)
	if model.ProductOf(node.Material) != none {
		return nil
	}
	var next []int
	for _, l := range node.Out {
		if link := n.Link(l); link.To != none && link.Material == node.Material {
			next = append(next, link.To)
		}
	}
	return next
}

// HasBegun reports that some of a task's lot has had an earlier step already.
func (n *Network) HasBegun(id int) bool {
	node := n.Node(id)
	return slices.ContainsFunc(node.In, func(l int) bool {
		link := n.Link(l)
		return link.input != none && node.inputs[link.input].Route != nil && (n.Node(link.From).Kind == Supply || n.HasBegun(link.From))
	})
}

// deleteTask takes out a task that nothing draws on.
func (n *Network) deleteTask(id int) {
	sources := n.unlinkInputs(id)
	for _, l := range n.Node(id).Out {
		n.setQuantity(l, 0)
		n.Links.Delete(l)
	}
	node := n.Node(id)
	if node.Given != none {
		n.nodeOf.Set(node.Given, none)
		n.countGone(node.Given, 1)
	}
	if node.Material != none && len(n.makers.Items[node.Material]) > 0 {
		leave(&n.makers, node.Material, id)
	}
	n.Costs.add(-1, &node.costs)
	n.noteCast(node)
	n.Nodes.Delete(id)
	n.changed.add(id)
	for _, source := range sources {
		n.trim(source)
	}
}

// identify makes a node stand for a task of the problem.
func (n *Network) identify(id, task int) {
	n.edit(id).Given = task
	n.nodeOf.Set(task, id)
	n.countGone(task, -1)
}

func (n *Network) countGone(task, more int) {
	switch t := &n.Tasks[task]; {
	case t.Keep == model.Frozen:
		n.Costs.FrozenGone += more
	case t.Keep == model.Kept && t.Previous.Start < n.Steady:
		n.Costs.SteadyGone += more
	case t.Keep == model.Kept:
		n.Costs.LaterGone += more
	}
}

// unlinkInputs gives back all that a node draws, and returns its sources.
func (n *Network) unlinkInputs(id int) (sources []int) {
	links := n.Node(id).In
	n.edit(id).In = nil
	for _, l := range links {
		sources = append(sources, n.Link(l).From)
		n.carry(l, 0)
	}
	return sources
}

// Remove takes from a line all that it has. The tasks that served it alone go, and those that it shared shrink.
func (n *Network) Remove(line int) {
	n.reopen(line)
	if n.Lines[line].Kind == model.WorkOrder {
		for _, l := range n.Node(line).In {
			if link := n.Link(l); link.To == line && n.flexible(n.Node(link.From)) {
				n.Drop(link.From)
			}
		}
	}
	for _, source := range n.unlinkInputs(line) {
		n.trim(source)
	}
}

// Drop deletes a task, firm or not, with all that draws on it. The lines that it served are no longer complete.
func (n *Network) Drop(id int) {
	if n.Node(id).Kind != Task {
		return
	}
	// It would otherwise be trimmed away from under this call.
	n.edit(id).Firm = true
	n.Withhold(id)
	n.deleteTask(id)
}

// Withhold takes a node's material from all that has yet to draw on it.
func (n *Network) Withhold(id int) {
	for _, l := range n.Node(id).Out {
		link := *n.Link(l)
		switch {
		case link.From != id || link.To == none || n.Node(link.To).Kind == Unused:
		case n.Node(link.To).Kind == Delivery:
			n.reopen(link.To)
			n.carry(l, 0)
		case n.Keep(n.Node(link.To)) != model.Fixed:
			n.Drop(link.To)
		}
	}
}

func (n *Network) reopen(line int) {
	if n.Node(line).Complete {
		n.edit(line).Complete = false
		n.changed.add(line)
		n.stale.add(line)
		n.reopened = append(n.reopened, line)
	}
}

// Reopened returns the lines that have lost some of their material since it was last called.
func (n *Network) Reopened() []int {
	lines := n.reopened
	n.reopened = nil
	return lines
}

// SetWaste gives a task the inputs for a setup that discards so much. If they cannot be had, it keeps those that it has.
func (n *Network) SetWaste(id int, waste float64) (model.Obstacle, bool) {
	n.begin(n.Node(id).Line, Choice{Near: n.StartOf(id)})
	was := n.Node(id).Waste
	if node := n.Node(id); waste > was && !some(n.needed(node)) && len(node.Route) > 1 {
		// It only finishes a lot, and nothing is made for its sake.
		size := model.RoundDown(node.Quantity-(waste-was)*n.Mode(node).Yield, n.grain(node))
		if !some(size) || model.Exceeds(n.sizeFor(node, size), size) {
			return n.obstacle, false
		}
		n.edit(id).Waste = waste
		return n.obstacle, n.resize(id, size)
	}
	n.edit(id).Waste = waste
	n.changed.add(id)
	if n.matchInputs(id) {
		return model.Obstacle{}, true
	}
	obstacle := n.obstacle
	n.edit(id).Waste = was
	n.matchInputs(id)
	return obstacle, false
}

// Discard says whether what is left over of a supply is thrown away. One that waits in a vessel goes through its next step instead.
func (n *Network) Discard(id int, discarded bool) {
	if discarded && n.WaitsInVessel(id) {
		n.edit(id).runsOn = true
	} else {
		n.edit(id).Discarded = discarded
	}
	n.changed.add(id)
	n.stale.add(id)
}

// Reorder gives the tasks of an open-shop lot, which follow each other as in chain, the steps of those in order.
func (n *Network) Reorder(chain, order []int) {
	was := make([]Node, len(order))
	for i, id := range order {
		was[i] = *n.Node(id)
	}
	route := slices.Clone(n.Node(chain[0]).Route[:len(n.Node(chain[0]).Route)-1])
	for i, id := range chain {
		route = append(route, was[i].Step)
		node := n.edit(id)
		node.Step, node.Way, node.Given, node.least = was[i].Step, was[i].Way, was[i].Given, was[i].least
		node.Route, node.Material, node.inputs = slices.Clip(route), n.output(route), n.inputsOf(route)
		if node.Given != none {
			n.nodeOf.Set(node.Given, id)
		}
		for _, l := range node.Out {
			link, _ := n.Links.Edit(l)
			link.Material = node.Material
		}
		n.changed.add(id)
	}
}
