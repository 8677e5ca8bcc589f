package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// Outset says what a first plan takes over of the problem's tasks.
type Outset uint8

const (
	// AsTheyWere keeps their machines, and starts none sooner than it was to.
	AsTheyWere Outset = iota
	// Earliest keeps their machines and their turns.
	Earliest
	// OnlyFirm keeps those that are frozen or pinned.
	OnlyFirm
)

// Begin sets out from the problem's tasks. The lines that those leave short are unplanned.
func (p *Plan) Begin(from Outset) {
	p.anew = from == OnlyFirm
	firm := p.firmTasks()
	p.Load(func(t int) bool { return (p.Start == nil || p.Start[t].Mode != none) && (from != OnlyFirm || firm[t]) })
	p.Settle()
	p.Grow()
	p.wishGiven(from != Earliest)
	p.Yielding = true
	p.reorder(p.givenKey())
	if from == Earliest && p.book(noLimit) != fits {
		// A task that was moved alone may have left behind the work that is tied to it.
		p.undoTo(0)
		p.Forget()
		p.wishGiven(false)
		p.reorder(p.blockKeys(p.givenKey()))
	}
	p.bookAll()
	p.Yielding = false
	p.noteSlides()
}

// noteSlides records how far delays have moved the frozen work. From then on it is to be no later than that.
func (p *Plan) noteSlides() {
	if p.slid != nil {
		return
	}
	p.slid = make([]int, len(p.Tasks))
	for _, t := range p.FrozenTasks {
		if id := p.NodeOf(t); id == none || !p.Node(id).Firm {
			p.slid[t] = model.Forever
		} else if at, was := p.At(id), &p.Tasks[t].Previous; at.Mode != was.Mode || at.Start != was.Start {
			p.slid[t] = max(1, at.Start)
		}
	}
	p.undoTo(0)
	p.Bounds[frozenMoved] = p.Score()[frozenMoved]
}

// firmTasks marks the given tasks that are not merely kept, those that are pinned, and those that the lots of any of these cannot wait for.
func (p *Plan) firmTasks() []bool {
	firm := make([]bool, len(p.Tasks))
	for t := range p.Tasks {
		firm[t] = p.Tasks[t].Keep != model.Kept || slices.ContainsFunc(p.Pins, func(pin model.Pin) bool { return pin.Task == t })
	}
	for grown := true; grown; {
		grown = false
		for _, link := range p.Problem.Links {
			if link.From != none && link.To != none && firm[link.From] && !firm[link.To] && p.TakesAtOnce(p.Tasks[link.To].Step) {
				firm[link.To], grown = true, true
			}
		}
	}
	return firm
}

// wishGiven asks for each given task where it was, and in the bins that it had.
func (p *Plan) wishGiven(held bool) {
	for t := range p.Tasks {
		id, at := p.NodeOf(t), p.StartOfGiven(t)
		if id == none || at.Mode == none || p.Tasks[t].Keep == model.Fixed {
			continue
		}
		slot := timetable.Slot{Mode: at.Mode, Begin: at.Begin, Start: at.Start, End: at.End, Hold: at.Start}
		if pinned := p.Node(id).Start; pinned != none && pinned != at.Start || !held {
			slot.Hold, slot.InTurn = 0, !held
		}
		p.Slots.Set(id, slot)
	}
	for _, given := range p.Problem.Links {
		if given.From == none || given.Bin == none || len(p.Bins) == 0 || p.NodeOf(given.From) == none {
			continue
		}
		for _, l := range p.Node(p.NodeOf(given.From)).Out {
			link := p.Link(l)
			same := link.To == none && given.To == none || link.To != none && given.To != none && link.To == p.NodeOf(given.To)
			if link.Material == given.Material && (same || p.Passages.Items[l].Bin == none) {
				p.Passages.Set(l, timetable.Passage{Bin: given.Bin})
			}
		}
	}
}

// givenKey lists tasks by their starts. Those that have none come last, the most urgent first, and lot by lot.
func (p *Plan) givenKey() func(id int) int {
	const unplaced = 1 << 52
	return func(id int) int {
		node, slot := p.Node(id), &p.Slots.Items[id]
		switch {
		case slot.Mode != none:
			return p.turn(id, model.Placement{Mode: slot.Mode, Start: slot.Start, End: slot.End})
		case node.Line == none:
			return 2 * unplaced
		}
		return unplaced + p.Rank[node.Line]
	}
}

// bookAll books the whole list and commits. Work that has no place any more is taken out, and its lines are left short.
func (p *Plan) bookAll() {
	for p.book(noLimit) != fits {
		p.evict(p.trial.stuck)
		p.relist()
	}
	p.commit()
}

// evict makes way for a node that is stuck, or else takes it out.
func (p *Plan) evict(id int) {
	node, obstacle := p.Node(id), p.Obstacle
	if stock := obstacle.Stock; obstacle.Cause == model.BinsTaken && p.mayDiscard(stock) {
		p.Discard(p.SupplyOf(stock), true)
		return
	}
	switch {
	case node.Kind == pegging.Delivery:
		p.Remove(id)
	case node.Line == none:
		p.dropLot(p.lastTakerOf(id))
	default:
		p.Drop(id)
	}
	for _, line := range p.Reopened() {
		p.obstacles[line] = obstacle
	}
}

func (p *Plan) mayDiscard(stock int) bool {
	if stock == none || !p.Stock[stock].Disposable {
		return false
	}
	supply := p.SupplyOf(stock)
	return !p.Node(supply).Discarded && p.Link(p.Rest(supply, p.Stock[stock].Material)).Quantity > 0
}

// lastTakerOf follows a task's output to the task that ends its lot.
func (p *Plan) lastTakerOf(id int) int {
	for _, l := range p.Node(id).Out {
		if link := p.Link(l); link.To != none && !p.IsCoProduct(link) && p.Node(link.To).Kind == pegging.Task {
			return p.lastTakerOf(link.To)
		}
	}
	return id
}

// dropLot takes out a task that only finishes a lot, with the steps before it. A lot that exists is thrown away.
func (p *Plan) dropLot(id int) {
	var sources []int
	for _, l := range p.Node(id).In {
		if from := p.Link(l).From; slices.Contains(p.NextSteps(from), id) {
			sources = append(sources, from)
		}
	}
	for _, source := range sources {
		if p.Node(source).Kind == pegging.Supply {
			p.Discard(source, true)
		} else if p.Node(source).Kind == pegging.Task {
			p.dropLot(source)
		}
	}
	p.Drop(id)
}
