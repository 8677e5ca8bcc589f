// Package insertion builds a plan by inserting one line after another, and improves it by ruin and recreate
// (Schrimpf and others, 2000).
//
// A plan is a network of lots, and a list that says in which order they take their places in the timetable. Every change
// is a trial: the timetable is undone back to the first node that changed, and the list is booked again from there.
// A line that does not fit is unplanned, which is a cost and no failure.
package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

const none = model.None

// Plan is one thread's lots, list and timetable.
type Plan struct {
	*timetable.Timetable
	*Scorer
	// Work counts the effort so far, in about nanoseconds.
	Work int

	// list has every node after those that it draws on. place is each node's position in it, or none.
	list, place []int
	// The first booked nodes of the list are in the timetable, and the first known have slots that they can be put back in.
	booked, known int
	// marks and tallies have the timetable and the score before each position.
	marks   []timetable.Mark
	tallies []tally
	// unplanned is what the lines that are not complete cost.
	unplanned shortfall
	obstacles []model.Obstacle
	// keepsLots forbids the moves that make lots anew.
	keepsLots bool
	// anew marks a plan that has set out from the firm work alone.
	anew  bool
	guide guide
	trial trial
	listing
}

// trial is what has changed since the last commit.
type trial struct {
	// from is the first position that has changed, and floor the first that a tie may change.
	from, floor int
	// unchanged counts the nodes at the end of the list that are as they were.
	unchanged int
	// The list had old from listFrom on, for as long as it now has fresh.
	listFrom, fresh int
	old             []int
	unplanned       shortfall
	// differs reports that some node has been placed elsewhere than it was.
	differs bool
	// stuck is the node that found no place.
	stuck int
}

// NewPlan returns a plan that has the plant's stock, and nothing for any line.
func NewPlan(plant *pegging.Plant) *Plan {
	return newPlan(timetable.New(pegging.New(plant)), newScorer(plant))
}

// Blank returns a new plan for the same plant, which is scored as this one is.
func (p *Plan) Blank() *Plan { return newPlan(p.Timetable.Twin(pegging.New(p.Plant)), p.Scorer) }

func newPlan(table *timetable.Timetable, scorer *Scorer) *Plan {
	p := &Plan{Timetable: table, Scorer: scorer, obstacles: make([]model.Obstacle, len(table.Lines))}
	p.Patience, p.LookBack = fullPatience, fullLookBack
	p.init()
	for line := range p.Lines {
		p.unplanned.add(p.Scorer, line, 1)
	}
	// A first plan that makes to stock weighs the forecast against its setups, and holds the orders dear.
	p.aim(max(0, slices.Index(p.Goals, forecastLate)), nil)
	p.trial.unplanned = p.unplanned
	return p
}

// fullPatience is how often a first plan books a task again before it gives up a tie.
const fullPatience = 120

// fullLookBack is how many earlier gaps it tries.
const fullLookBack = 16

func (p *Plan) init() {
	p.marks, p.tallies = []timetable.Mark{p.Mark()}, []tally{emptyTally()}
	p.trial = trial{from: model.Forever, unchanged: model.Forever, listFrom: none, stuck: none}
	p.StartOf = func(id int) int {
		if id >= min(len(p.Slots.Items), len(p.place)) || p.place[id] == none {
			return p.near
		}
		return p.Slots.Items[id].Start
	}
	p.InReach = func(id int) bool { return id >= len(p.place) || p.place[id] == none || p.place[id] >= p.reachFrom }
}

// Twin returns a copy of the plan, which has no trial open.
func (p *Plan) Twin() *Plan {
	twin := &Plan{Timetable: p.Timetable.Twin(&pegging.Network{Plant: p.Plant}), Scorer: p.Scorer}
	twin.init()
	twin.CopyFrom(p)
	return twin
}

// CopyFrom makes the plan a copy of another. Neither has a trial open. Nothing is booked until it is needed.
func (p *Plan) CopyFrom(other *Plan) {
	p.undoTo(0)
	p.Network.CopyFrom(other.Network)
	p.Slots.CopyFrom(&other.Slots)
	p.Passages.CopyFrom(&other.Passages)
	p.list, p.place = append(p.list[:0], other.list...), append(p.place[:0], other.place...)
	p.obstacles = append(p.obstacles[:0], other.obstacles...)
	p.known, p.unplanned, p.trial.unplanned, p.guide = other.known, other.unplanned, other.unplanned, other.guide
	p.Work += copyWork * len(p.Nodes.Items)
}

// What things cost, in about nanoseconds.
const copyWork, rebookWork, placeWork, modeWork, binWork, listWork, stepWork = 40, 120, 180, 90, 35, 15, 300

func (p *Plan) undoTo(position int) {
	if position < p.booked {
		p.Undo(p.marks[position])
		p.booked = position
	}
}

// touch says that the node at a position, and all after it, must be placed again.
func (p *Plan) touch(position int) {
	p.trial.from = min(p.trial.from, position)
	p.undoTo(position)
}

// verdict is how far booking got.
type verdict uint8

const (
	fits verdict = iota
	stuck
	tooCostly
)

// book books the list. It gives up once the cost passes a limit.
func (p *Plan) book(limit float64) verdict { return p.bookBut(0, limit) }

// bookBut is book for all but the last so many nodes.
func (p *Plan) bookBut(spared int, limit float64) verdict {
	p.Grow()
	// Each node has only so much patience, but new lots for waste would have it anew.
	const spare = 8
	retries := p.Patience * (len(p.list) - p.booked + spare)
	for p.booked < len(p.list)-spared {
		i, id := p.booked, p.list[p.booked]
		if len(p.marks) < i+2 {
			p.marks, p.tallies = append(p.marks, timetable.Mark{}), append(p.tallies, tally{})
		}
		if i < min(p.known, p.trial.from) {
			p.Rebook(id)
			p.Work += rebookWork
		} else if v, placed := p.placeAt(i); !placed {
			if v != fits {
				return v
			}
			if retries--; retries < 0 && p.Node(id).Kind == pegging.Task {
				p.Obstacle = model.Because(model.CannotFollow, p.Node(id).Step)
				return stuck
			}
			continue
		}
		p.booked++
		p.marks[i+1] = p.Mark()
		p.count(id, &p.tallies[i], &p.tallies[i+1])
		if p.tallies[i+1].cost > limit {
			return tooCostly
		}
	}
	return fits
}

// placeAt places the node at a position. If it reports false, booking goes on from an earlier one unless the verdict says no.
func (p *Plan) placeAt(i int) (v verdict, placed bool) {
	id, tried, bins := p.list[i], p.Placings, p.BinsTried
	p.trial.from = min(p.trial.from, i)
	if slot := &p.Slots.Items[id]; slot.Mode == none && id >= len(p.Lines) && i > 0 {
		slot, _ = p.Slots.Edit(id)
		slot.Start = p.timeAt(i - 1)
	}
	was, rerouted := p.Slots.Items[id], p.Rerouted
	o := p.Place(id)
	p.Work += placeWork + modeWork*(p.Placings-tried) + binWork*(p.BinsTried-bins)
	if is := &p.Slots.Items[id]; o.Kind == timetable.Placed {
		p.trial.differs = p.trial.differs || is.Mode != was.Mode || is.Begin != was.Begin || is.Start != was.Start || is.End != was.End || p.Rerouted != rerouted
		return fits, true
	}
	p.Undo(p.marks[i])
	p.trial.stuck = id
	switch {
	case o.Kind == timetable.Again && p.place[o.Node] >= p.trial.floor:
		p.touch(p.place[o.Node])
	case o.Kind == timetable.Resize:
		if _, ok := p.SetWaste(id, o.Waste); !ok {
			p.Scarce(id)
		}
		if !p.relist() {
			return stuck, false
		}
	default:
		return stuck, false
	}
	return fits, false
}

// commit keeps the trial. The nodes after those that are booked will have to be placed again.
func (p *Plan) commit() {
	if p.trial.from < model.Forever {
		p.known = max(p.booked, min(p.known, p.trial.from))
	}
	p.Commit()
	p.endTrial()
}

func (p *Plan) rollback() {
	t := &p.trial
	p.undoTo(t.from)
	if t.listFrom != none {
		p.replace(t.listFrom, t.listFrom+t.fresh, t.old)
	}
	p.unplanned = t.unplanned
	p.Rollback()
	p.endTrial()
}

func (p *Plan) endTrial() {
	p.trial = trial{from: model.Forever, unchanged: model.Forever, listFrom: none, stuck: none, old: p.trial.old[:0], unplanned: p.unplanned}
	p.entries = p.entries[:0]
}

// Score books the list, and adds the costs of the lots.
func (p *Plan) Score() Score {
	if p.booked < len(p.list) {
		p.book(noLimit)
	}
	score := p.tallies[len(p.list)].Score
	p.addLotCosts(&score)
	return score
}

// Solution writes the plan out.
func (p *Plan) Solution() *model.Solution {
	score := p.Score()
	s := &model.Solution{Values: p.Values(&score), Tasks: make([]model.Planned, len(p.Tasks))}
	for t := range s.Tasks {
		s.Tasks[t] = model.Planned{Placement: model.Placement{Mode: none}, Step: p.Tasks[t].Step, Line: none}
	}
	taskOf := slices.Repeat([]int{none}, len(p.Nodes.Items))
	for _, id := range p.list {
		node, at := p.Node(id), p.At(id)
		if node.Kind == pegging.Supply && node.Discarded {
			s.Discarded = append(s.Discarded, node.Given)
		}
		if node.Kind != pegging.Task {
			continue
		}
		if taskOf[id] = node.Given; node.Given == none {
			taskOf[id], s.Tasks = len(s.Tasks), append(s.Tasks, model.Planned{})
		}
		s.Order = append(s.Order, taskOf[id])
		s.Tasks[taskOf[id]] = model.Planned{
			Placement: model.Placement{Mode: at.Mode, Begin: at.Begin, Start: at.Start, End: at.End, Quantity: node.Quantity},
			Step:      node.Step, Line: node.Line, Route: node.Route,
		}
	}
	for _, id := range p.list {
		s.Links = p.appendLinks(s.Links, id, taskOf)
	}
	for line := range p.Lines {
		if !p.Node(line).Complete || p.LacksPart(line) {
			s.Unplanned = append(s.Unplanned, model.Unplanned{Line: line, Obstacle: p.obstacles[line]})
		}
	}
	for i := range p.Pins {
		s.Pinned = append(s.Pinned, none)
		if lots := p.Pinned(&p.Pins[i]); len(lots) > 0 {
			s.Pinned[i] = taskOf[lots[0]]
		}
	}
	return s
}

// appendLinks adds what a node draws, and what it has left over.
func (p *Plan) appendLinks(links []model.Link, id int, taskOf []int) []model.Link {
	node := p.Node(id)
	for _, l := range slices.Concat(node.In, node.Out) {
		link, passage := p.Link(l), p.Passages.Items[l]
		if link.To != id && (link.To != none || link.Quantity == 0) {
			continue
		}
		out := model.Link{
			From: taskOf[link.From], To: none, Stock: none, Line: none, Material: link.Material, Quantity: link.Quantity,
			Bin: passage.Bin, Route: passage.Route, Arrives: passage.Arrives, Leaves: model.Forever,
		}
		if from := p.Node(link.From); from.Kind == pegging.Supply {
			out.Stock = from.Given
		}
		if passage.Bin != none {
			out.Leaves = p.Leaves(l)
		}
		switch {
		case link.To == none:
		case node.Kind == pegging.Delivery:
			out.Line = id
		default:
			out.To = taskOf[id]
		}
		links = append(links, out)
	}
	return links
}
