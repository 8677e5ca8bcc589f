package pegging

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Load adds the problem's tasks that keep says so, with as much of their links as there is material for.
// A task whose lot has come out short goes on with what there is. One that serves nothing is left out, unless it is frozen.
func (n *Network) Load(keep func(task int) bool) {
	order, _ := model.Topological(n.Problem)
	order = slices.DeleteFunc(order, func(t int) bool { return n.Tasks[t].Keep != model.Fixed && !keep(t) })
	lastOfCast := map[int]int{}
	for _, t := range order {
		if id := n.addGiven(t); id != none && n.Tasks[t].Cast > 0 {
			if before, follows := lastOfCast[n.Tasks[t].Cast]; follows {
				n.edit(id).CastAfter = before
			}
			lastOfCast[n.Tasks[t].Cast] = id
		}
	}
	// What has begun has its input for certain.
	for _, begun := range []bool{true, false} {
		for i := range n.Problem.Links {
			if link := &n.Problem.Links[i]; begun == (link.To != none && n.Tasks[link.To].Keep == model.Fixed) {
				n.addGivenLink(link)
			}
		}
	}
	if len(n.Products) == 0 {
		for line := range n.Lines {
			n.edit(line).Complete = true
			n.changed.add(line)
		}
		return
	}
	// No line may take from work that has to follow it.
	for _, t := range slices.Backward(order) {
		if id := n.NodeOf(t); id != none {
			n.findLines(id)
		}
	}
	for _, t := range order {
		if id := n.NodeOf(t); id != none && n.Tasks[t].Keep != model.Fixed {
			n.keepPacked(id)
			n.completeGiven(id)
		}
	}
	n.completeLines()
	n.trimGiven(order)
	n.reopened = nil
}

// StartOfGiven is the place from which a task of the problem sets out.
func (p *Plant) StartOfGiven(task int) model.Placement {
	switch {
	case p.Start != nil && p.Tasks[task].Keep != model.Fixed:
		return p.Start[task]
	case p.Tasks[task].Keep == model.New:
		return model.Placement{Mode: none, Quantity: p.Tasks[task].Quantity}
	}
	return p.Tasks[task].Previous
}

// addGiven returns None for a task whose quantity no mode allows any more.
func (n *Network) addGiven(t int) int {
	task, at := &n.Tasks[t], n.StartOfGiven(t)
	recipe := &n.Recipes[task.Step]
	var id int
	if task.Keep == model.Fixed || len(n.Products) == 0 {
		node := blank(Task)
		node.Step, node.Quantity, node.Firm, node.Short = task.Step, task.Quantity, true, true
		node.Way, node.Material, node.Line, node.Release = recipe.Modes[max(0, at.Mode)].Way, none, task.Line, task.Release
		id = n.Nodes.Add(node)
		n.changed.add(id)
	} else {
		route := task.Route
		if route == nil {
			route = recipe.Route
		}
		short := task.Short && len(route) > 1
		k := at.Mode
		if k == none || !recipe.Modes[k].Fits(at.Quantity, short) {
			k = slices.IndexFunc(recipe.Modes, func(m Mode) bool { return m.Fits(at.Quantity, short) })
		}
		if k == none || !short && model.Exceeds(model.RoundUp(at.Quantity, n.productAt(task.Step).LotMultiple), at.Quantity) {
			return none
		}
		mode := &recipe.Modes[k]
		id = n.addTask(route, mode, at.Quantity)
		node := n.edit(id)
		node.Waste = mode.WasteOf(mode.Hours.Setup.Between(at.Begin, at.Start))
		node.Firm = task.Keep == model.Frozen || task.Sized || slices.ContainsFunc(n.Pins, func(pin model.Pin) bool { return pin.Task == t })
		if task.Filled {
			node.Machines = []int{mode.Machine}
		}
		n.limits.hasFirm = n.limits.hasFirm || node.Firm
		n.offer(id)
	}
	n.identify(id, t)
	n.noteCast(n.Node(id))
	return id
}

func (n *Network) addGivenLink(given *model.Link) {
	from, to := none, given.Line
	switch product := model.ProductOf(given.Material); {
	case given.From != none:
		from = n.NodeOf(given.From)
	case len(n.Products) == 0:
	case given.Stock != none && !n.InStore(given.Stock):
		from = n.SupplyOf(given.Stock)
	case product != none:
		from = n.storeOf(product)
	}
	if given.To != none {
		to = n.NodeOf(given.To)
	}
	switch {
	case from == none || to == none:
	case len(n.Products) == 0:
		n.addLink(Link{From: from, To: to, Material: given.Material, Quantity: given.Quantity, input: none})
	case n.Keep(n.Node(to)) == model.Fixed:
		n.claim(from, given.Material, to, none, min(given.Quantity, n.free(from, given.Material)))
	case n.Node(to).Kind == Delivery && n.Lines[to].Kind == model.WorkOrder:
		if node := n.Node(from); node.Kind == Task && node.Material == model.Finished(n.Lines[to].Product) {
			n.edit(from).WorkOrder = to
			n.claim(from, given.Material, to, 0, min(given.Quantity, n.lacks(to, 0)))
		}
	case n.flexible(n.Node(from)) && slices.Contains(n.Restocked, given.Material):
		// Stock comes before work that has yet to start, so this is allotted as in a fresh plan.
		if n.Node(to).Kind == Delivery {
			n.reopened = append(n.reopened, to)
		}
	default:
		n.edit(from).runsOn = n.Node(from).Kind == Supply
		n.claimGiven(from, to, given)
	}
}

func (n *Network) claimGiven(from, to int, given *model.Link) {
	left := min(given.Quantity, n.free(from, given.Material))
	for input, in := range n.Node(to).inputs {
		if !slices.ContainsFunc(in.Materials, func(m int) bool { return n.standsFor(given.Material, m) }) ||
			in.Route != nil && !sameSteps(n.Node(from).Route, in.Route) || !n.keepsFor(from, to) {
			continue
		}
		d := need{to: to, input: input, quantity: max(0, n.lacks(to, input))}
		wanted := d.quantity
		n.take(&d, from, given.Material, left)
		left -= wanted - d.quantity
	}
}

func (n *Network) standsFor(material, wanted int) bool {
	product := model.ProductOf(wanted)
	return material == wanted || product != none && slices.Contains(n.Products[product].Versions, model.ProductOf(material))
}

// keepsFor reports that stock is still good when a line is due. Whether it is for a task, the timetable says.
func (n *Network) keepsFor(from, to int) bool {
	if n.Node(from).Kind != Supply || n.Node(to).Kind != Delivery {
		return true
	}
	return n.usedAt(&need{to: to}) <= n.Stock[n.Node(from).Given].Expires
}

// completeGiven gets a task the input that it lacks. One that has part of its lot is cut down to that, if its line may be split.
func (n *Network) completeGiven(id int) {
	node := n.Node(id)
	n.begin(n.Tasks[node.Given].Line, Choice{Near: n.StartOfGiven(node.Given).Start, Share: true, Cut: Merged})
	n.onHand = true
	complete := n.matchInputs(id)
	n.onHand = false
	if complete {
		return
	}
	if size := n.sizeOfInputs(id); some(size) && model.Exceeds(n.Node(id).Quantity, size) && !n.staysWhole(n.line) {
		n.cutDown(id, size)
	}
	n.begin(n.line, Choice{Near: n.choice.Near})
	if !n.matchInputs(id) {
		n.Drop(id)
	}
}

// sizeOfInputs is the most that a task can make from what earlier tasks give it, or 0 if its limits do not allow that.
func (n *Network) sizeOfInputs(id int) float64 {
	node := n.Node(id)
	size, own := node.Quantity, false
	for input, in := range node.inputs {
		made := slices.ContainsFunc(node.In, func(l int) bool { return n.Link(l).input == input && n.Maker(n.Link(l)) != none })
		if lacks := n.lacks(id, input); lacks > 0 && in.Each > 0 && made {
			size, own = min(size, node.Quantity-lacks/in.Each*n.Mode(node).Yield), own || in.Route != nil
		}
	}
	product := n.productAt(node.Step)
	if own {
		return max(0, model.RoundDown(size, pieces(product)))
	}
	if size = model.RoundDown(size, product.LotGrain()); !n.Mode(node).Fits(size, node.Short) {
		return 0
	}
	return size
}

// cutDown makes a task smaller than what is drawn from it. The least urgent of its takers go short.
func (n *Network) cutDown(id int, size float64) {
	node := n.edit(id)
	product := n.productAt(node.Step)
	node.Quantity, node.least = size, min(node.least, size)
	node.Short = !n.Mode(node).Fits(size, false) || model.Exceeds(model.RoundUp(size, product.LotMultiple), size)
	for _, l := range slices.Backward(node.Out) {
		link := *n.Link(l)
		taken, ordered := n.drawn(n.Node(id), link.Material)
		if link.Ordered {
			taken = ordered
		}
		if over := taken - size*n.gives(n.Node(id), link.Material); link.To != none && some(over) {
			n.carry(l, max(0, link.Quantity-over))
		}
	}
	n.setRests(id)
}

// completeLines marks the lines that have all that they want. If frozen work has lost its order, the others get their pick of it.
func (n *Network) completeLines() {
	withdrawn := slices.ContainsFunc(n.Tasks, func(t model.Task) bool { return t.Withdrawn })
	restocked := n.Reopened()
	for _, line := range n.ByUrgency() {
		n.keepEarly(line)
		enough := !model.Exceeds(n.lacks(line, 0), n.Lines[line].Tolerance) || n.Lines[line].Kind == model.StockTarget
		if withdrawn || slices.Contains(restocked, line) || len(n.Node(line).In) > 0 && enough {
			n.Supply(line, Choice{})
		}
	}
}

// ByUrgency lists the lines, each after those that it must follow, and work orders before all that may need them.
func (p *Plant) ByUrgency() []int {
	lines, before := make([]int, len(p.Lines)), make([][]int, len(p.Lines))
	for line, rank := range p.Rank {
		lines[rank], before[line] = line, p.Lines[line].After
	}
	class := func(line int) int {
		switch l := &p.Lines[line]; {
		case l.Kind == model.WorkOrder:
			return -p.depth(l.Product)
		case l.Reserved:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(lines, func(a, b int) int { return class(a) - class(b) })
	lines, _ = model.Sorted(before, lines)
	return lines
}

// depth is minus the number of levels of products that go into one.
func (p *Plant) depth(product int) int {
	depth := 0
	for _, in := range p.Products[product].Inputs {
		for _, part := range append([]int{in.Products[0]}, p.Products[in.Products[0]].Versions...) {
			depth = min(depth, p.depth(part)-1)
		}
	}
	return depth
}

func (n *Network) trimGiven(order []int) {
	for _, t := range slices.Backward(order) {
		id := n.NodeOf(t)
		if id == none || n.Tasks[t].Keep == model.Fixed || n.packsWantedBatch(id) {
			continue
		}
		if node := n.Node(id); node.Firm && !n.Tasks[t].Sized && (n.Tasks[t].Withdrawn || n.Tasks[t].Keep != model.Frozen) && !some(n.needed(node)) {
			n.deleteTask(id)
		} else {
			n.trim(id)
		}
	}
}
