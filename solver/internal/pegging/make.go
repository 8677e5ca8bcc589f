package pegging

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// makeProduct meets a need by a material's own recipe: with a lot that is planned already, or else with new ones.
func (n *Network) makeProduct(d *need, material int) bool {
	route := d.route
	if route == nil {
		route = n.routeFor(model.ProductOf(material))
	}
	if route == nil || n.onHand {
		return false
	}
	return n.share(d, material, route) || n.makeLots(d, route, material)
}

// makeCoProduct meets a need by making more of what gives the material on the side.
func (n *Network) makeCoProduct(d *need, material int) bool {
	product := model.ProductOf(material)
	if product == none || n.onHand {
		return false
	}
	mains := n.mains[product]
	for i := range mains {
		step := mains[(i+n.choice.pick(product, len(mains)))%len(mains)]
		if n.choice.Seed == 0 {
			step = mains[i]
		}
		// In a recycle loop, making more would only need more.
		if slices.ContainsFunc(n.making, func(id int) bool { return n.Node(id).Step == step }) {
			continue
		}
		if n.share(d, material, n.Recipes[step].Route) || n.makeLots(d, n.Recipes[step].Route, material) {
			return true
		}
	}
	return false
}

// routeFor returns the steps by which a product is made, or nil. An open-shop lot that is under way goes on first.
func (n *Network) routeFor(product int) []int {
	p := &n.Products[product]
	if !p.AnyOrder || len(p.Steps) == 0 {
		return p.Steps
	}
	var route []int
	for _, step := range p.Steps {
		for _, l := range n.spare.Items[model.AfterStep(step)] {
			if from := n.Node(n.Link(l).From); len(from.Route) > len(route) && !n.flexible(from) {
				route = from.Route
			}
		}
	}
	return n.finish(route, product)
}

// finish returns a route with the rest of a product's steps.
func (n *Network) finish(route []int, product int) []int {
	p := &n.Products[product]
	if !p.AnyOrder {
		return p.Steps
	}
	rest := slices.DeleteFunc(slices.Clone(p.Steps), func(step int) bool { return slices.Contains(route, step) })
	for i := len(rest) - 1; i > 0 && n.choice.Seed != 0; i-- {
		k := n.choice.pick(len(n.Steps)+rest[i], i+1)
		rest[i], rest[k] = rest[k], rest[i]
	}
	return slices.Concat(route, rest)
}

// share makes a planned lot of a step larger: the line's own last one if that saves a Fixed time, or else the
// nearest in time of other lines.
func (n *Network) share(d *need, material int, route []int) bool {
	step := last(route)
	if n.Node(d.to).Kind == Delivery && (n.Lines[d.to].Kind == model.WorkOrder || n.choice.Parts > 1) {
		return false
	}
	if own := n.lastMade(step); own != none && n.savesTime(d, own, material) && n.enlarge(d, own, material) {
		return true
	}
	output := n.output(route)
	if !n.choice.Share || !n.Recipes[step].Shared && material == output {
		return false
	}
	const mostTried = 200
	makers := n.makers.Items[output]
	nearest, least := none, math.MaxInt
	for _, id := range makers[max(0, len(makers)-mostTried):] {
		gap := distance(n.StartOf(id), n.choice.Near)
		if gap < least && n.InReach(id) && sameSteps(n.Node(id).Route, route) && n.hasRoom(id, material, d.quantity) && !n.chance(n.choice.PassOver) {
			nearest, least = id, gap
		}
	}
	return nearest != none && n.enlarge(d, nearest, material)
}

func (n *Network) lastMade(step int) int {
	const recent = 64
	for _, id := range slices.Backward(n.made[max(0, len(n.made)-recent):]) {
		if node := n.Node(id); node.Kind == Task && node.Step == step {
			return id
		}
	}
	return none
}

// savesTime reports that one lot should serve several tasks of a line, because each lot takes a Fixed time or a least size.
func (n *Network) savesTime(d *need, own, material int) bool {
	from, to := n.Node(own), n.Node(d.to)
	if to.Kind != Task || n.choice.Smaller > 0 || d.route != nil && !sameSteps(from.Route, d.route) {
		return false
	}
	mode := n.Mode(from)
	if d.route != nil && d.quantity >= from.least && n.takesWhole(to.Step, to.Quantity/d.quantity*(from.Quantity+d.quantity)) {
		// A lot stays whole from step to step wherever some machine could take it so.
		return false
	}
	return from.least > 0 || mode.Fixed > 0 && (!n.presses(mode, n.Mode(to), material) || n.choice.Cut == Merged)
}

func (n *Network) takesWhole(step int, quantity float64) bool {
	return slices.ContainsFunc(n.Recipes[step].Modes, func(m Mode) bool { return !model.Exceeds(quantity, m.Most) })
}

// hasRoom reports that a task can give so much more of a material.
func (n *Network) hasRoom(id, material int, more float64) bool {
	node := n.Node(id)
	if !n.flexible(node) || node.Short || node.WorkOrder != none || n.gives(node, material) == 0 {
		return false
	}
	size := n.sizeFor(node, node.Quantity+(more-n.free(id, material))/n.gives(node, material))
	return !model.Exceeds(size, max(node.Quantity, n.largestShared(node)))
}

// enlarge meets all of a need from a task that is planned already, and reports whether it could.
func (n *Network) enlarge(d *need, id, material int) bool {
	if d.met() {
		return true
	}
	if n.onHand || n.choice.KeepBatches && n.isBatch(n.Node(id)) || !n.hasRoom(id, material, d.quantity) || n.dependsOnMaking(id) {
		return false
	}
	obstacle, was := n.obstacle, n.Node(id).Quantity
	size := n.sizeFor(n.Node(id), was+(d.quantity-n.free(id, material))/n.gives(n.Node(id), material))
	n.enlarging++
	grown := !model.Exceeds(size, was) || n.resize(id, size)
	n.enlarging--
	if !grown {
		n.resize(id, was)
		n.obstacle = obstacle
		return false
	}
	if !n.madeNow(id) {
		n.Shared++
	}
	n.claim(id, material, d.to, d.input, d.quantity)
	d.quantity = 0
	return true
}

// makeLots meets a need with new tasks for the last step of a route, which give the material or have it as a co-product.
func (n *Network) makeLots(d *need, route []int, material int) bool {
	for lot := 0; !d.met(); lot++ {
		mode, quantity, gives := n.nextLot(d, route, material, lot)
		if mode == nil {
			n.obstacle = model.Because(model.NoLotSize, last(route))
			return false
		}
		// The first lots may be small, to use up what is waiting.
		const few = 100
		if n.overflows(1) || lot >= few && n.overflows(d.quantity/(gives*quantity)) {
			n.obstacle = model.Because(model.TooManyLots, last(route))
			return false
		}
		id := n.addTask(route, mode, quantity)
		if !n.matchInputs(id) {
			n.deleteTask(id)
			n.scaleShortage(d.quantity / (gives * quantity))
			return false
		}
		n.offer(id)
		n.inherit(id)
		n.made = append(n.made, id)
		if n.Node(d.to).Kind == Delivery && n.Lines[d.to].Kind == model.WorkOrder {
			n.edit(id).WorkOrder = d.to
		}
		given := min(d.quantity, gives*quantity)
		n.claim(id, material, d.to, d.input, given)
		d.quantity -= given
	}
	return true
}

// overflows reports that the plan may not have so many more tasks.
func (n *Network) overflows(more float64) bool {
	return n.MaxTasks > 0 && float64(n.Costs.Tasks)+more > float64(n.MaxTasks)
}

// scaleShortage turns what one lot lacks into what all that remain of a need do.
func (n *Network) scaleShortage(lots float64) {
	if more := (lots - 1) * n.obstacle.Needed; more > 0 {
		n.obstacle.Needed, n.obstacle.Missing = n.obstacle.Needed+more, n.obstacle.Missing+more
	}
}

// inherit lets a new task take the place of one of the plan in force that did the same for the same line or for stock, and
// is gone. Of several, it is the one with its quantity that was nearest in time.
func (n *Network) inherit(id int) {
	node := n.Node(id)
	forStock := n.line == none || n.Lines[n.line].Order == none
	heir, least := none, [2]int{}
	for _, t := range n.givenAt[node.Step] {
		task := &n.Tasks[t]
		if n.NodeOf(t) != none || task.Line != n.line && (task.Line != none || !forStock || task.Keep != model.Kept) {
			continue
		}
		var unlike [2]int
		if model.Exceeds(math.Abs(task.Quantity-node.Quantity), 0) {
			unlike[0] = 1
		}
		if task.Line == none {
			unlike[1] = distance(task.Previous.Start, n.choice.Near)
		}
		if heir == none || slices.Compare(unlike[:], least[:]) < 0 {
			heir, least = t, unlike
		}
		if least == [2]int{} {
			break
		}
	}
	if heir != none {
		n.identify(id, heir)
	}
}
