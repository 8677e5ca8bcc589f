package pegging

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Settle works out all that follows from the changes so far, and returns the nodes that must be booked again or
// taken out of the timetable. The list holds until the next change.
func (n *Network) Settle() []int {
	for len(n.stale.list) > 0 {
		id := n.stale.pop()
		if kind := n.Node(id).Kind; kind == Task || kind == Supply {
			n.runOn(id)
			n.findLines(id)
			n.findCosts(id)
		} else if kind == Delivery && (n.Lines[id].Order == none || n.HasMaxStock(id)) {
			n.findShortfall(id)
		}
	}
	n.stranded.clear()
	n.toppedUp.clear()
	n.formCasts()
	n.applyPins()
	changed := n.changed.list
	for _, id := range changed {
		n.changed.has[id] = false
	}
	n.changed.list = changed[:0]
	return changed
}

// runOn sends what is left of an unfinished lot through its next step, unless it can wait for an order.
func (n *Network) runOn(id int) {
	node := *n.Node(id)
	rest := n.free(id, node.Material)
	if !some(rest) || !n.mustRunOn(id) || slices.Contains(n.stranded.list, id) {
		return
	}
	n.begin(node.Line, Choice{Near: n.StartOf(id)})
	// Otherwise two sides of a fork could top each other up for ever.
	n.onHand = n.dependsOn(id, func(at int) bool { return slices.Contains(n.toppedUp.list, at) })
	for _, l := range node.Out {
		if link := *n.Link(l); link.To != none && link.Material == node.Material && n.flexible(n.Node(link.To)) {
			n.takeAll(link.To, link.input, id)
		}
	}
	for more := model.ProductOf(node.Material) == none; more; {
		more = n.addNextStep(id)
	}
	n.onHand = false
	for _, made := range n.made {
		n.toppedUp.add(made)
	}
	// A next step that could not be supplied leaves the lot smaller, and its source would only fill it again.
	if some(n.free(id, node.Material)) || model.Exceeds(node.Quantity, n.Node(id).Quantity) {
		n.stranded.add(id)
	}
}

// mustRunOn holds for a lot that would keep its machine, and for what a planned lot makes only to reach its size.
func (n *Network) mustRunOn(id int) bool {
	node := n.Node(id)
	switch {
	case node.Kind == Supply:
		return n.Stock[node.Given].Blocks && !node.Discarded && !n.WaitsInVessel(id)
	case len(n.Products) == 0 || n.Keep(node) == model.Fixed:
		return false
	case n.Machines[n.Mode(node).Machine].Vessel:
		return true
	}
	return model.ProductOf(node.Material) == none && (!node.Firm || n.cannotWait(node))
}

func (n *Network) cannotWait(node *Node) bool {
	product := n.productAt(node.Step)
	return !product.AnyOrder && n.TakesAtOnce(product.Steps[len(node.Route)])
}

// takeAll makes a task larger by as much as it can take of what its source has left over.
func (n *Network) takeAll(id, input, source int) {
	node := n.Node(id)
	each, was := node.inputs[input].Each, node.Quantity
	most := 0.0
	for _, m := range n.Recipes[node.Step].Modes {
		if m.Way == node.Way {
			most = max(most, m.Most)
		}
	}
	if room := n.largestBin(model.Outlet(n.Mode(node).Mode, false), node.Material, none); room > 0 && n.vesselOf(node) != none {
		most = min(most, room)
	}
	size := model.RoundDown(min(most, was+n.free(source, n.Node(source).Material)/each*n.Mode(node).Yield), n.grain(node))
	if each > 0 && model.Exceeds(size, was) && !model.Exceeds(n.sizeFor(node, size), size) && !n.resize(id, size) {
		n.resize(id, was)
	}
}

// addNextStep adds a task that takes what is left of an unfinished lot, and reports whether it could.
func (n *Network) addNextStep(source int) bool {
	from := *n.Node(source)
	rest := n.free(source, from.Material)
	product := n.Steps[last(from.Route)].Product
	route := n.finish(from.Route, product)[:len(from.Route)+1]
	var best *Mode
	quantity, grain := 0.0, n.Products[product].LotGrain()
	// Only a lot that exists may be too small for its limits.
	exists := from.Kind == Supply || n.HasBegun(source)
	if exists {
		grain = pieces(&n.Products[product])
	}
	for k := range n.Recipes[last(route)].Modes {
		m := &n.Recipes[last(route)].Modes[k]
		size := model.RoundDown(min(rest*m.Yield, m.Most), grain)
		if model.Exceeds(size, quantity) && m.Fits(size, exists) || best != nil && !model.Exceeds(quantity, size) && m.MinLot < best.MinLot {
			best, quantity = m, size
		}
	}
	if best == nil || n.overflows(1) {
		return false
	}
	id := n.addTask(route, best, quantity)
	n.claim(source, from.Material, id, 0, quantity/best.Yield)
	n.making = append(n.making, source)
	supplied := n.matchInputs(id)
	if supplied {
		n.offer(id)
		n.inherit(id)
	} else {
		n.deleteTask(id)
	}
	n.making = n.making[:len(n.making)-1]
	return supplied
}

// findLines gives a task the most urgent line, the latest release and the forerunners of all that it is made for.
func (n *Network) findLines(id int) {
	node := n.Node(id)
	if node.Kind != Task || len(n.Products) == 0 || n.Keep(node) == model.Fixed {
		return
	}
	line, release, soonest := none, 0, model.Forever
	var after []int
	for _, forMain := range []bool{true, false} {
		for _, l := range node.Out {
			link := n.Link(l)
			if link.To == none || n.IsCoProduct(link) == forMain || node.WorkOrder != none && !link.Ordered {
				continue
			}
			to := n.Node(link.To)
			if to.Line != none && (line == none || n.Rank[to.Line] < n.Rank[line]) {
				line = to.Line
			}
			release, soonest = max(release, to.Release), min(soonest, to.Release)
			for _, first := range to.After {
				// A lot that the forerunner itself needs cannot wait for it.
				if !slices.Contains(after, first) && !n.dependsOn(first, func(other int) bool { return other == id }) {
					after = append(after, first)
				}
			}
		}
		if line != none {
			break
		}
	}
	// A line that is released too late for a pinned lot only takes what that has over.
	if node.Firm {
		release = min(release, soonest)
	}
	// What has been promised to the floor is held up only by the line that it was promised for.
	if n.isPromised(node) {
		given := &n.Tasks[node.Given]
		release = given.Release
		after = slices.DeleteFunc(after, func(first int) bool { return given.Line == none || !slices.Contains(n.Lines[given.Line].After, first) })
	}
	if node.Firm && n.Mode(node).BackToBack > 0 {
		line = n.Tasks[node.Given].Line
	}
	if line == node.Line && release == node.Release && slices.Equal(after, node.After) {
		return
	}
	n.noteCast(node)
	if release != node.Release || !slices.Equal(after, node.After) {
		n.changed.add(id)
	}
	node = n.edit(id)
	node.Line, node.Release, node.After = line, release, after
	n.noteCast(node)
	for _, l := range node.In {
		n.stale.add(n.Link(l).From)
	}
}

// substituteCost is the Leftover of drawing on a substitute, which is worth it if that uses up a co-product.
const substituteCost = 0.01

func (n *Network) findCosts(id int) {
	node := n.Node(id)
	costs := Costs{Tasks: node.costs.Tasks, Overstock: n.overstock(node)}
	for _, l := range node.Out {
		link := n.Link(l)
		switch {
		case link.To != none || link.Quantity == 0:
		case node.Kind == Supply:
			n.addStockCosts(&costs, node, link)
		case link.Material != node.Material:
			costs.Leftover += link.Quantity / (node.Quantity * n.gives(node, link.Material))
		case node.WorkOrder == none:
			costs.Surplus += link.Quantity / node.Quantity
		}
	}
	for _, l := range node.In {
		if link := n.Link(l); link.input != none && slices.Index(node.inputs[link.input].Materials, link.Material) > 0 {
			costs.Leftover += substituteCost
		}
	}
	n.setCosts(id, &costs)
}

func (n *Network) findShortfall(line int) {
	var costs Costs
	switch l, node := &n.Lines[line], n.Node(line); {
	case node.Early:
		costs.Early = 1
	case l.Order != none || !node.Complete:
	case l.Kind == model.StockTarget:
		costs.Unmet = max(0, n.lacks(line, 0)) / l.Quantity
	default:
		costs.StockUnmet = n.Stake(line) * max(0, n.lacks(line, 0)) / l.Quantity
	}
	n.setCosts(line, &costs)
}

func (n *Network) setCosts(id int, costs *Costs) {
	if node := n.Node(id); *costs != node.costs {
		n.Costs.add(-1, &node.costs)
		n.Costs.add(1, costs)
		n.edit(id).costs = *costs
	}
}

func (n *Network) addStockCosts(costs *Costs, supply *Node, rest *Link) {
	s := &n.Stock[supply.Given]
	perishes := s.Expires != model.Forever
	if perishes && s.Awaited {
		costs.Spoiled = max(0, rest.Quantity-s.Spare)
	}
	if supply.Discarded && perishes {
		costs.DiscardedEarly = rest.Quantity / s.Quantity
	} else if supply.Discarded {
		costs.Discarded = rest.Quantity
	}
	if s.Bin != none || n.IsCoProduct(rest) {
		costs.Leftover = rest.Quantity / s.Quantity
	}
}
