package pegging

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// sourcing is the state of one call of Supply.
type sourcing struct {
	line   int
	choice Choice
	throws int
	// making has the nodes that are getting their inputs, and made the tasks that have been added.
	making, made []int
	// onHand forbids new lots.
	onHand bool
	// enlarging counts the tasks that are being made larger, and emptying reports that one is taking all from a vessel.
	enlarging int
	emptying  bool
	obstacle  model.Obstacle
	reopened  []int
	// castsChanged reports that the casts are to be formed again.
	castsChanged bool
	limits       limits
	// stranded has the unfinished lots that could not run on in this call of Settle, and toppedUp the tasks that were made so that others could.
	stranded, toppedUp nodeSet
	seen               nodeSet
}

func (n *Network) begin(line int, c Choice) {
	n.line, n.choice, n.throws, n.made = line, c, 0, n.made[:0]
	n.obstacle = model.Because(model.ShortOfInput, none)
	n.limits.begin(c.Seed)
}

// Supply gets a line what it lacks, from what is left over or else from new lots. If it cannot, it reports what is
// in the way, and the line has nothing. If it can, the obstacle is what kept it from making more.
func (n *Network) Supply(line int, c Choice) (model.Obstacle, bool) {
	n.begin(line, c)
	l := &n.Lines[line]
	if l.Quantity == 0 || l.LeftOut {
		return model.Because(model.NoTime, none), n.Node(line).Complete
	}
	n.making = append(n.making, line)
	lacks := n.lacks(line, 0)
	supplied := lacks <= 0 || n.obtain(line, 0, lacks)
	if !supplied && l.Order == none {
		supplied = n.supplyPart(line)
	}
	n.making = n.making[:0]
	if !supplied {
		obstacle := n.obstacle
		n.Remove(line)
		return obstacle, false
	}
	n.edit(line).Complete = true
	n.changed.add(line)
	n.stale.add(line)
	return n.obstacle, true
}

// Resupply gives back all that a task draws, and gets its inputs anew. It reports whether it could.
func (n *Network) Resupply(id int, c Choice) bool {
	for _, source := range n.unlinkInputs(id) {
		n.trim(source)
	}
	n.begin(n.Node(id).Line, c)
	return n.matchInputs(id)
}

// supplyPart makes as much for a line as its scarcest input allows, and reports whether it now has anything.
func (n *Network) supplyPart(line int) bool {
	if short := n.obstacle; short.Cause == model.ShortOfInput && short.Missing < short.Needed {
		part := n.lacks(line, 0) * (1 - short.Missing/short.Needed)
		if part = model.RoundDown(part, n.Products[n.Lines[line].Product].LotGrain()); some(part) {
			n.obtain(line, 0, part)
		}
		n.obstacle = short
	}
	return len(n.Node(line).In) > 0
}

// need is a quantity that an input of a node still lacks.
type need struct {
	to, input int
	quantity  float64
	// route is set for an unfinished lot.
	route []int
}

func (d *need) met() bool { return !some(d.quantity) }

// obtain links a quantity to an input of a node: what is there in time, then what can be made, then what comes late.
func (n *Network) obtain(to, input int, quantity float64) bool {
	in := &n.Node(to).inputs[input]
	d := &need{to: to, input: input, quantity: quantity, route: in.Route}
	if n.Node(to).Kind == Delivery && n.Lines[to].Kind == model.WorkOrder {
		return n.makeProduct(d, in.Materials[0]) || n.fail(d, in.Materials[0])
	}
	materials := in.Materials
	if len(materials) > 1 && n.chance(n.choice.Substitute) {
		first := 1 + int(n.random()*float64(len(materials)-1))
		materials = slices.Concat(materials[first:first+1], materials[:first], materials[first+1:])
	}
	n.takeMore(d)
	// A lot that drew on a second batch would keep the first waiting.
	if n.enlarging > 0 && n.drawsOnBatch(n.Node(to), input) {
		return d.met()
	}
	for _, material := range materials {
		n.takeLeftOver(d, material, true)
		if n.choice.Wait && !n.leavesStock(d) {
			n.takeLeftOver(d, material, false)
		}
		if n.tolerated(d) || n.makeProduct(d, material) {
			return true
		}
	}
	for _, material := range materials {
		n.takeLeftOver(d, material, false)
	}
	return d.met() || slices.ContainsFunc(materials, func(material int) bool { return n.makeCoProduct(d, material) }) || n.fail(d, in.Materials[0])
}

func (n *Network) tolerated(d *need) bool {
	return d.met() || n.Node(d.to).Kind == Delivery && len(n.Node(d.to).In) > 0 && !model.Exceeds(d.quantity, n.Lines[d.to].Tolerance)
}

// fail notes a shortage, unless the making of the material has named what stood in its way.
func (n *Network) fail(d *need, material int) bool {
	if n.obstacle.Step == none && n.obstacle.Material == none {
		n.obstacle = model.Because(model.ShortOfInput, n.Node(d.to).Step)
		n.obstacle.Material, n.obstacle.Missing = material, d.quantity
		n.obstacle.Needed = n.draws(n.Node(d.to), d.input)
	}
	return false
}

func (n *Network) take(d *need, from, material int, most float64) {
	quantity := min(d.quantity, most)
	product := model.ProductOf(material)
	// A co-product comes in shares of pieces, which add up.
	if n.Node(d.to).Kind == Delivery && n.Products[product].Grain == model.Pieces && model.Whole(d.quantity) && !n.IsCoProduct(&Link{From: from, Material: material}) {
		quantity = model.RoundDown(quantity, 1)
	}
	if some(quantity) {
		n.claim(from, material, d.to, d.input, quantity)
		d.quantity -= quantity
	}
}

// takeMore turns to the tasks that supply an input already, and makes them larger if need be.
func (n *Network) takeMore(d *need) {
	for _, l := range slices.Backward(n.Node(d.to).In) {
		link := *n.Link(l)
		if d.met() || link.input != d.input || n.Node(link.From).Kind == Store {
			continue
		}
		n.take(d, link.From, link.Material, n.free(link.From, link.Material))
		if n.Node(d.to).Kind == Task && link.Material == n.Node(link.From).Material {
			n.enlarge(d, link.From, link.Material)
		}
	}
}

// takeLeftOver takes stock and what other lots have over, the first to expire first.
func (n *Network) takeLeftOver(d *need, material int, inTime bool) {
	if d.met() {
		return
	}
	product := model.ProductOf(material)
	offers := n.offers(d, material, inTime)
	stored := product == none
	for _, o := range offers {
		if !stored && !o.first {
			n.takeStored(d, product, inTime)
			stored = true
		}
		link := *n.Link(o.link)
		if d.met() || link.To != none || link.Quantity == 0 || inTime && !o.first && n.chance(n.choice.PassOver) {
			continue
		}
		// A lot in a bin that falls short is made larger, or else left alone, since a second one would take a second bin.
		if o.tied && model.Exceeds(d.quantity, link.Quantity) && link.Material == n.Node(link.From).Material {
			if n.choice.Share && n.Recipes[n.Node(link.From).Step].Shared && n.enlarge(d, link.From, link.Material) || n.choice.Cut != Merged || o.batch {
				continue
			}
		}
		n.take(d, link.From, link.Material, link.Quantity)
	}
	if !stored {
		n.takeStored(d, product, inTime)
	}
}

// offer is a link of what is left over, with when it is there and for how long.
type offer struct {
	link, ready, expires int
	// first marks what is there to be used: it would spoil, keeps a place taken, or was made to order.
	first bool
	// tied marks the lot of a task that may have to move, or to keep its bin for longer.
	tied bool
	// batch marks what is in a vessel or came out of one.
	batch bool
}

// offers lists what is left over of a material and could meet a need.
func (n *Network) offers(d *need, material int, inTime bool) []offer {
	links := n.spare.Items[material]
	if product := model.ProductOf(material); product != none {
		for _, version := range n.Products[product].Versions {
			links = slices.Concat(links, n.spare.Items[model.Finished(version)])
		}
	}
	var offers []offer
	for _, l := range links {
		o, usable := n.offerOf(d, l)
		if usable && (!inTime || o.first || o.ready <= n.due() && (n.Node(n.Link(l).From).Kind == Task || !n.leavesStock(d))) {
			offers = append(offers, o)
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int {
		if a.first != b.first {
			if a.first {
				return -1
			}
			return 1
		}
		if a.tied && b.tied {
			return cmp.Compare(distance(a.ready, n.choice.Near), distance(b.ready, n.choice.Near))
		}
		return cmp.Or(cmp.Compare(a.expires, b.expires), cmp.Compare(a.ready, b.ready))
	})
	return offers
}

func distance(a, b int) int { return max(a-b, b-a) }

// due is the time by which material is of use to the line in hand.
func (n *Network) due() int {
	if n.line == none {
		return model.Forever
	}
	return max(n.choice.Near, n.Lines[n.line].Due)
}

// usedAt is about when a need draws its material. A line has it until its Due.
func (n *Network) usedAt(d *need) int {
	if n.Node(d.to).Kind == Task {
		return n.choice.Near
	}
	return n.Lines[d.to].KeptUntil()
}

func (n *Network) offerOf(d *need, l int) (o offer, usable bool) {
	link := n.Link(l)
	from, to := n.Node(link.From), n.Node(d.to)
	if d.route != nil && n.productAt(last(d.route)).AnyOrder && !sameSteps(from.Route, d.route) {
		return o, false
	}
	if from.Kind == Supply {
		s := &n.Stock[from.Given]
		o = offer{link: l, ready: s.Arrives, expires: s.Expires}
		o.first = (s.Blocks || s.InVessel || s.Awaited && s.Expires != model.Forever) && !n.chance(n.choice.PassOver/2)
		return o, n.usedAt(d) <= s.Expires && !slices.Contains(n.choice.Without, from.Given) && (to.Kind != Task || s.Bin == none || n.feeds(s.Bin, to))
	}
	o = offer{link: l, ready: n.StartOf(link.From), expires: model.Forever, first: from.WorkOrder != none}
	if life := n.ShelfLife(link.Material); life != none && from.Firm {
		o.expires = n.Tasks[from.Given].Previous.End + life
	}
	if to.Kind == Task && !from.Firm && link.Material == from.Material {
		o.tied = n.ties(n.Mode(from), n.Mode(to), link.Material)
	}
	if o.batch = n.isBatch(from); o.batch {
		o.first = !n.chance(n.choice.PassOver / 2)
	}
	return o, n.usedAt(d) <= o.expires && (!o.tied || o.batch || n.choice.Share && n.InReach(link.From) || n.madeNow(link.From)) && !n.dependsOnMaking(link.From)
}

func sameSteps(a, b []int) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(step int) bool { return !slices.Contains(b, step) })
}

// feeds reports that a bin reaches a machine of a task's step.
func (n *Network) feeds(bin int, task *Node) bool {
	return slices.ContainsFunc(n.Recipes[task.Step].Modes, func(m Mode) bool {
		return m.Way == task.Way && slices.Contains(n.Bins[bin].Feeds, m.Machine)
	})
}

// madeNow reports that a task is one of the last that were added for the line in hand.
func (n *Network) madeNow(id int) bool {
	const recent = 64
	return slices.Contains(n.made[max(0, len(n.made)-recent):], id)
}

// dependsOnMaking reports that a task draws, at any remove, on one that is getting its inputs, or must follow the line in hand.
func (n *Network) dependsOnMaking(id int) bool {
	return n.dependsOn(id, func(at int) bool { return at == n.line || slices.Contains(n.making, at) })
}

// dependsOn reports that a node, or any that must be booked before it, passes a test.
func (n *Network) dependsOn(id int, passes func(int) bool) bool {
	defer n.seen.clear()
	n.seen.add(id)
	for i := 0; i < len(n.seen.list); i++ {
		at := n.seen.list[i]
		if passes(at) {
			return true
		}
		n.Before(at, func(before int) { n.seen.add(before) })
	}
	return false
}

// takeStored takes of a product's loose stock what should still be there, or else whatever can be had at any time.
func (n *Network) takeStored(d *need, product int, inTime bool) {
	store := n.storeOf(product)
	most := n.free(store, model.Finished(product))
	if inTime && !n.Products[product].Unlimited {
		most = n.stored(product, n.due(), n.usedAt(d))
		if most > 0 && len(n.Products[product].Steps) > 0 && (n.leavesStock(d) || n.chance(n.choice.PassOver)) {
			return
		}
	}
	n.take(d, store, model.Finished(product), most)
}

// stored is how much of a product's loose stock arrives by one time and keeps until another, if
// those who have a claim on it take what expires first.
func (n *Network) stored(product, by, until int) float64 {
	claimed, left := n.Node(n.storeOf(product)).claimed, 0.0
	for _, stock := range n.Stores[product] {
		s := &n.Stock[stock]
		taken := min(claimed, s.Quantity)
		claimed -= taken
		if s.Arrives <= by && until <= s.Expires {
			left += s.Quantity - taken
		}
	}
	return left
}

// LacksPart reports that a line is for stock, and has only a part of what it wants.
func (n *Network) LacksPart(line int) bool {
	return n.Node(line).costs.Unmet+n.Node(line).costs.StockUnmet > 0
}
