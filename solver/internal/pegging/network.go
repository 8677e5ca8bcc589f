// Package pegging holds the lots of a plan, and which material goes to which task and order.
//
// A [Network] knows no times. Lines are added to it and removed from it one at a time, and every change is on
// trial until it is committed. Each task is as large as what is drawn from it, within the limits on its lot.
package pegging

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/journal"
	"github.com/rollplan/rollplan/solver/internal/model"
)

const none = model.None

// Kind says what a node is.
type Kind uint8

const (
	// Unused is a node that has been deleted.
	Unused Kind = iota
	// Delivery is a line. Its node has the number of the line.
	Delivery
	// Supply is a lot of stock in a bin, or one that a Fixed task makes.
	Supply
	// Store is all of a product's other stock, with its deliveries and what can be bought.
	Store
	// Task is one step for one lot.
	Task
)

// Node is a task, or where material comes from or goes to.
type Node struct {
	Kind Kind
	// Firm tasks are neither resized nor removed when what they serve changes.
	Firm bool
	// Short marks a task that goes on with a lot which came out too small for its limits.
	Short bool
	// Complete marks a delivery that has all that it wants.
	Complete bool
	// Discarded marks a supply of which what is left over is thrown away.
	Discarded bool
	// Early marks a delivery whose lots do not wait for room in the store.
	Early bool
	// In and Out are links. A store does not list its Out.
	In, Out []int
	// Given is the task of the problem that it is or takes the place of, or the lot of stock that it is, or None.
	Given int
	// Material is what it gives. Route has the steps that this has had.
	Material int
	Route    []int
	// Quantity is a task's good output, or what a store has in all.
	Quantity float64
	// Step and Way say which modes a task can take.
	Step, Way int
	// Waste is what its inputs allow for its setup to discard.
	Waste float64
	// WorkOrder is the line that it makes whether or not anything draws on it, or None.
	WorkOrder int

	// The next fields follow from what it serves. Line is the most urgent of that, or None.
	Line, Release int
	After         []int
	// CastAfter is the task that it follows back to back, or None.
	CastAfter int
	// Machines and Start are from pins, or else nil and None.
	Machines []int
	Start    int
	// notBefore is the Start of a pin on the first of the lots that it is one of, or else 0.
	notBefore int

	inputs []Input
	// runsOn marks a supply that has to leave its vessel, wanted or not.
	runsOn bool
	// least is the Min lot that it was sized for, and claimed what is drawn from a store.
	least, claimed float64
	costs          Costs
}

// Link is material on its way between two nodes. One with no To is what its source has left over.
type Link struct {
	From, To int
	Material int
	Quantity float64
	// Ordered marks the output of a work order, which stays free for other links.
	Ordered bool
	// input is the one of To that it supplies, or None.
	input int
}

// Costs is what a network costs, whatever its times.
type Costs struct {
	// Tasks counts those that have not begun.
	Tasks int
	// These count the tasks of the plan in force that it does without.
	FrozenGone, SteadyGone, LaterGone int
	// Surplus adds up the shares of lots that nothing draws.
	Surplus float64
	// Leftover does the same for co-products, and counts a little for each substitute that is used.
	Leftover float64
	// Unmet adds up the shares that complete stock targets lack.
	Unmet float64
	// StockUnmet does the same for forecasts and floors, by their stakes. Early counts the deliveries that are so.
	StockUnmet, Early float64
	// Overstock adds up the days by which lots are made before the store has room for all of them.
	Overstock float64
	// Spoiled is the quantity of awaited stock that nothing draws, and that does not keep.
	Spoiled float64
	// Discarded is the quantity that is thrown away though it keeps, and DiscardedEarly that which would spoil anyway.
	Discarded, DiscardedEarly float64
}

func (c *Costs) add(sign float64, more *Costs) {
	c.Tasks += int(sign) * more.Tasks
	c.Surplus += sign * more.Surplus
	c.Leftover += sign * more.Leftover
	c.Unmet += sign * more.Unmet
	c.StockUnmet += sign * more.StockUnmet
	c.Overstock += sign * more.Overstock
	c.Early += sign * more.Early
	c.Spoiled += sign * more.Spoiled
	c.Discarded += sign * more.Discarded
	c.DiscardedEarly += sign * more.DiscardedEarly
}

// Network is one thread's lots and links.
type Network struct {
	*Plant
	Nodes journal.List[Node]
	Links journal.List[Link]
	Costs Costs
	// Shared counts the lots that have been made larger for another line.
	Shared int
	// StartOf, which the owner sets, is about when a task runs.
	StartOf func(node int) int
	// InReach, which it sets too, reports that a task is near enough to be changed for the line in hand.
	InReach func(node int) bool

	// spare lists, for each material, the links of what is left over. makers lists the tasks that may be made larger.
	spare, makers journal.List[[]int]
	// pinned has one list: the tasks that pins fix.
	pinned journal.List[[]int]
	// nodeOf is the node of each given task, or None.
	nodeOf    journal.List[int]
	committed Costs
	// changed has the nodes whose booking must be made again, and stale those whose other fields may be out of date.
	changed, stale nodeSet
	sourcing
}

// New returns a network with the plant's stock, in which no line has anything.
func New(p *Plant) *Network {
	n := &Network{Plant: p, StartOf: func(int) int { return 0 }, InReach: func(int) bool { return true }}
	materials := 2 * max(len(p.Products), len(p.Steps))
	n.spare.Grow(materials, nil)
	n.makers.Grow(materials, nil)
	n.pinned.Grow(1, nil)
	n.nodeOf.Grow(len(p.Tasks), none)
	for line := range p.Lines {
		node := blank(Delivery)
		node.Line, node.Release, node.After = line, p.Lines[line].Release, p.Lines[line].After
		if p.Lines[line].Quantity > 0 {
			node.inputs = []Input{{Materials: []int{model.Finished(p.Lines[line].Product)}, PerLot: p.Lines[line].Quantity}}
		}
		n.Nodes.Add(node)
	}
	for task := range p.Tasks {
		n.countGone(task, 1)
	}
	for i := range p.Stock {
		n.addSupply(i)
	}
	for product := range p.Products {
		n.addStore(product)
	}
	return n
}

func blank(kind Kind) Node {
	return Node{Kind: kind, Given: none, Step: none, WorkOrder: none, Line: none, CastAfter: none, Start: none}
}

func (n *Network) addSupply(stock int) {
	if n.InStore(stock) {
		n.Nodes.Add(Node{})
		return
	}
	s, node := &n.Stock[stock], blank(Supply)
	node.Given, node.Material, node.Quantity, node.Route = stock, s.Material, s.Quantity, s.Route
	if s.Route == nil && model.ProductOf(s.Material) == none {
		node.Route = n.Recipes[model.StepOf(s.Material)].Route
	}
	id := n.Nodes.Add(node)
	n.setQuantity(n.addLink(Link{From: id, To: none, Material: s.Material, input: none}), s.Quantity)
	n.changed.add(id)
}

func (n *Network) addStore(product int) {
	node := blank(Store)
	node.Material = model.Finished(product)
	for _, stock := range n.Stores[product] {
		node.Quantity += n.Stock[stock].Quantity
	}
	if p := &n.Products[product]; p.Unlimited || p.LeadTime != none {
		node.Quantity = math.Inf(1)
	}
	n.Nodes.Add(node)
}

// SupplyOf is the node of a lot of stock that is not InStore.
func (n *Network) SupplyOf(stock int) int { return len(n.Lines) + stock }

func (n *Network) storeOf(product int) int { return len(n.Lines) + len(n.Stock) + product }

// NodeOf is the node that is or stands for a task of the problem, or None.
func (n *Network) NodeOf(task int) int { return n.nodeOf.Items[task] }

// Node returns a node to read. The pointer holds until a node is added.
func (n *Network) Node(id int) *Node { return &n.Nodes.Items[id] }

// Link returns a link to read. The pointer holds until a link is added.
func (n *Network) Link(id int) *Link { return &n.Links.Items[id] }

// Keep says how firmly a task holds its place in the plan in force.
func (n *Network) Keep(node *Node) model.Keep {
	if node.Kind != Task || node.Given == none {
		return model.New
	}
	return n.Tasks[node.Given].Keep
}

// ReleaseOf is the earliest start of a task's run, for what it serves and by a pin.
func (n *Network) ReleaseOf(node *Node) int {
	if node.Given != none {
		return max(node.Release, node.Start, node.notBefore, n.Tasks[node.Given].Release)
	}
	return max(node.Release, node.Start, node.notBefore)
}

// Mode is a mode that stands for all those that a task can take, in what it draws and gives.
func (n *Network) Mode(node *Node) *Mode { return &n.Recipes[node.Step].Modes[node.Way] }

// Allows reports that a task can take a mode.
func (node *Node) Allows(m *Mode) bool {
	return m.Way == node.Way && m.Fits(node.Quantity, node.Short) && (node.Machines == nil || slices.Contains(node.Machines, m.Machine))
}

// Maker is the task whose output a link carries, or None.
func (n *Network) Maker(link *Link) int {
	switch from := n.Node(link.From); {
	case from.Kind == Task:
		return link.From
	case from.Kind == Supply && n.Stock[from.Given].Maker != none:
		return n.NodeOf(n.Stock[from.Given].Maker)
	}
	return none
}

// IsCoProduct reports that a link leaves the first machine of its maker, as the rest of its throughput.
func (n *Network) IsCoProduct(link *Link) bool {
	maker := n.Maker(link)
	if maker == none || len(n.Products) == 0 {
		return false
	}
	product := model.ProductOf(link.Material)
	return product != none && product != n.Steps[n.Node(maker).Step].Product && !n.Products[product].Partial
}

// Before calls visit for each node that must be booked before one.
func (n *Network) Before(id int, visit func(int)) {
	node := n.Node(id)
	if node.CastAfter != none {
		visit(node.CastAfter)
	}
	if node.Kind == Task {
		for _, line := range node.After {
			visit(line)
		}
	}
	if node.Kind == Supply && n.Stock[node.Given].Maker != none {
		visit(n.NodeOf(n.Stock[node.Given].Maker))
	}
	if n.Keep(node) == model.Fixed {
		return
	}
	for _, l := range node.In {
		if from := n.Link(l).From; n.Node(from).Kind != Store {
			visit(from)
		}
	}
}

// Listed reports that a node has a place in a timetable.
func (node *Node) Listed() bool { return node.Kind == Task || node.Kind == Supply || node.Complete }

// Commit keeps the changes since the last one.
func (n *Network) Commit() {
	n.Nodes.Commit()
	n.Links.Commit()
	n.spare.Commit()
	n.makers.Commit()
	n.nodeOf.Commit()
	n.pinned.Commit()
	n.committed = n.Costs
}

// Rollback takes them back.
func (n *Network) Rollback() {
	n.Nodes.Rollback()
	n.Links.Rollback()
	n.spare.Rollback()
	n.makers.Rollback()
	n.nodeOf.Rollback()
	n.pinned.Rollback()
	n.Costs, n.reopened, n.castsChanged = n.committed, nil, false
	n.changed.clear()
	n.stale.clear()
}

// CopyFrom makes the network a copy of another of the same plant. Neither may have changes on trial.
func (n *Network) CopyFrom(other *Network) {
	n.Nodes.CopyFrom(&other.Nodes)
	n.Links.CopyFrom(&other.Links)
	n.spare.CopyFrom(&other.spare)
	n.makers.CopyFrom(&other.makers)
	n.nodeOf.CopyFrom(&other.nodeOf)
	n.pinned.CopyFrom(&other.pinned)
	n.limits.hasFirm = other.limits.hasFirm
	n.Costs, n.committed = other.Costs, other.Costs
	n.changed.clear()
	n.stale.clear()
}

// edit returns a node to change. What is appended to its lists does not reach its saved copy.
func (n *Network) edit(id int) *Node {
	node, first := n.Nodes.Edit(id)
	if first {
		node.In, node.Out = slices.Clip(node.In), slices.Clip(node.Out)
	}
	return node
}

// nodeSet is a list of nodes, each once.
type nodeSet struct {
	list []int
	has  []bool
}

func (s *nodeSet) add(id int) bool {
	for len(s.has) <= id {
		s.has = append(s.has, false)
	}
	if s.has[id] {
		return false
	}
	s.has[id], s.list = true, append(s.list, id)
	return true
}

func (s *nodeSet) pop() int {
	id := last(s.list)
	s.has[id], s.list = false, s.list[:len(s.list)-1]
	return id
}

func (s *nodeSet) clear() {
	for len(s.list) > 0 {
		s.pop()
	}
}

// without returns a copy of a list that lacks an item.
func without(list []int, item int) []int {
	i := slices.Index(list, item)
	if i < 0 {
		return list
	}
	return slices.Concat(list[:i], list[i+1:])
}

// join adds an item to one of several lists, and leave takes it out.
func join(lists *journal.List[[]int], i, item int) {
	list, first := lists.Edit(i)
	if first {
		*list = slices.Clone(*list)
	}
	*list = append(*list, item)
}

func leave(lists *journal.List[[]int], i, item int) {
	at := slices.Index(lists.Items[i], item)
	if at < 0 {
		return
	}
	list, first := lists.Edit(i)
	if first {
		*list = slices.Clone(*list)
	}
	*list = slices.Delete(*list, at, at+1)
}
