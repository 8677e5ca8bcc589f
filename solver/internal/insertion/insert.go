package insertion

import (
	"iter"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// InsertAll inserts the lines that are not complete at the end of the list, the most urgent first. One that does not fit
// is tried again after the others, which may have made room or material for it, and then with leftovers thrown out of its way.
// Once hurry says so, a line gets few tries.
func (p *Plan) InsertAll(hurry func() bool) {
	p.insertLines(p.pinnedFirst(), hurry)
	p.measureScale()
}

// unexplained is the obstacle of a line that has not been tried since it was taken out.
var unexplained model.Obstacle

// ExplainUnplanned tries the lines that the search has left out for others, to learn what stands in their way.
func (p *Plan) ExplainUnplanned() {
	for _, line := range p.ByUrgency() {
		if !p.Node(line).Complete && p.obstacles[line] == unexplained {
			p.book(noLimit)
			p.insert(line, fewTries, false, p.cost())
		}
	}
}

// pinnedFirst lists the lines by the starts that pins fix, and otherwise by urgency.
func (p *Plan) pinnedFirst() []int {
	lines := p.ByUrgency()
	slices.SortStableFunc(lines, func(a, b int) int { return p.pinnedAt(a) - p.pinnedAt(b) })
	return lines
}

func (p *Plan) insertLines(lines []int, hurry func() bool) {
	lookBack := p.LookBack
	for _, round := range []struct {
		tries, lookBack int
		discard         bool
	}{{fewTries, lookBack, false}, {manyTries, model.Forever, false}, {fewTries, model.Forever, true}} {
		p.LookBack = round.lookBack
		for _, line := range lines {
			if tries := round.tries; !p.Node(line).Complete {
				// A forecast has many lines, and what stops one stops them all.
				if hurry() || p.Lines[line].Days > 0 {
					tries = fewTries
				}
				p.insert(line, tries, round.discard, noLimit)
			}
		}
	}
	p.LookBack = lookBack
	for line := p.halfSupplied(); line != none; line = p.halfSupplied() {
		p.clear(line)
	}
}

// halfSupplied returns a line that is unplanned and yet holds material, or none.
func (p *Plan) halfSupplied() int {
	return slices.IndexFunc(p.Nodes.Items[:len(p.Lines)], func(line pegging.Node) bool {
		return !line.Complete && len(line.In) > 0 && p.Lines[line.Line].Quantity > 0
	})
}

// clear takes from a line all that it has, and books the rest again.
func (p *Plan) clear(line int) {
	p.Remove(line)
	p.relist()
	p.bookAll()
}

const fewTries, manyTries = 6, 40

// pinnedAt is the first start that a pin fixes for a line's order, or Forever.
func (p *Plan) pinnedAt(line int) int {
	start := model.Forever
	for _, pin := range p.Pins {
		if pin.Task == none && pin.Order == p.Lines[line].Order && pin.Start != none {
			start = min(start, pin.Start)
		}
	}
	return start
}

// insert tries some choices for a line, and keeps the first that fits, unless the plan then costs more than a limit.
func (p *Plan) insert(line, tries int, discard bool, limit float64) {
	p.entersAt = len(p.list)
	var tooOld []int
	for try, choice := range p.choices(line, tries) {
		choice.Without = tooOld
		cost, fitted := p.tryChoice(line, choice, discard)
		if fitted && cost <= limit {
			p.commit()
			p.packOut(line)
			return
		}
		obstacle, own := p.Obstacle, !fitted && p.isStuckItself(line)
		p.rollback()
		if fitted {
			return
		}
		if try == 0 {
			p.obstacles[line] = model.Because(model.NoTime, none)
		}
		if own && (try == 0 || p.isByChoice(p.obstacles[line]) && !p.isByChoice(obstacle)) {
			p.obstacles[line] = obstacle
		}
		if obstacle.Cause == model.Expired && obstacle.Stock != none {
			tooOld = append(tooOld, obstacle.Stock)
		}
		if obstacle.Cause == model.TooManyLots {
			break
		}
		// What the line has kept may be what is in the way.
		if len(p.Node(line).In) > 0 && try >= min(tries-1, 2) && p.Lines[line].Quantity > 0 {
			p.clear(line)
		}
		p.entersAt = p.nextEntry(obstacle, try)
	}
}

// nextEntry is the position at which to try a line that has met an obstacle. What may not come last may go between others.
func (p *Plan) nextEntry(o model.Obstacle, try int) int {
	first := p.frozenEnd()
	if o.Cause != model.Forbidden {
		back := []int{0, 3, 9, 27, 81, 243}[try%6]
		return max(first, len(p.list)-back*min(1, try/fewTries))
	}
	// It goes before the last run of the family that it may not follow.
	entry := len(p.list)
	for at := min(p.entersAt, len(p.list)) - 1; at >= first; at-- {
		node := p.Node(p.list[at])
		if node.Kind != pegging.Task {
			continue
		}
		mode := &p.Steps[node.Step].Modes[p.Slots.Items[p.list[at]].Mode]
		if !slices.ContainsFunc(p.Steps[o.Step].Modes, func(m model.Mode) bool { return m.Machine == mode.Machine }) {
			continue
		}
		if mode.Family != o.Family && entry < len(p.list) {
			break
		}
		entry = at
	}
	return entry
}

// tryChoice is tryLine, but shares a lot only if a lot of the line's own is no better.
func (p *Plan) tryChoice(line int, c pegging.Choice, discard bool) (cost float64, fitted bool) {
	shared := p.Shared
	if cost, fitted = p.tryLine(line, c, discard); !fitted || !c.Share || p.Shared == shared {
		return cost, fitted
	}
	p.rollback()
	own := c
	own.Share = false
	if alone, ok := p.tryLine(line, own, discard); ok && alone < cost {
		return alone, true
	}
	p.rollback()
	return p.tryLine(line, c, discard)
}

// isStuckItself reports that a trial failed on a line's own work, and not on other work that this has displaced.
func (p *Plan) isStuckItself(line int) bool {
	id := p.trial.stuck
	return id == none || id == line || slices.Contains(p.Nodes.Added(), id) || slices.Contains(p.Serving(line), id)
}

// isByChoice reports that another choice may avoid an obstacle: a lot of another size, or one that is made and not taken from stock.
func (p *Plan) isByChoice(o model.Obstacle) bool {
	if o.Cause == model.ShortOfInput && o.Material != none && model.ProductOf(o.Material) != none {
		return len(p.Products[model.ProductOf(o.Material)].Steps) > 0
	}
	return o.Cause == model.NoTime && o.Step == none || o.Cause == model.BinTooSmall || o.Cause == model.NoLotSize || o.Cause == model.Expired && o.Stock != none
}

// supply gets a line its lots, and asks for the machines that the choice binds them to.
func (p *Plan) supply(line int, c pegging.Choice) (model.Obstacle, bool) {
	obstacle, ok := p.Supply(line, c)
	if ok && c.Binds {
		p.Grow()
		for _, id := range p.Serving(line) {
			if mode := p.PickMode(id); p.Slots.Items[id].Mode == none && mode != none {
				p.Bind(id, mode)
			}
		}
	}
	return obstacle, ok
}

// tryLine supplies a line and books it at the end of the list. The caller ends the trial.
func (p *Plan) tryLine(line int, c pegging.Choice, discard bool) (cost float64, fitted bool) {
	// To share a lot from long before would book all the work since again.
	const reach = 120
	if p.near, p.reachFrom = c.Near, len(p.list)-reach; c.Seed != 0 {
		p.reachFrom = 0
	}
	unmade, ok := p.supply(line, c)
	if !ok {
		p.Obstacle = unmade
		return 0, false
	}
	p.enter(line, min(p.entersAt, len(p.list)), p.entersAt >= len(p.list))
	if !p.relist() {
		p.Obstacle = model.Because(model.Unready, none)
		return 0, false
	}
	for v := p.bookNoSooner(); v != fits; v = p.book(noLimit) {
		// Stock that does not suffice was the last resort, for what could not be made.
		if p.Obstacle.Cause == model.ShortOfInput && unmade.Material != none {
			p.Obstacle = unmade
		}
		stock := p.Obstacle.Stock
		if p.Obstacle.Cause != model.BinsTaken || !p.mayDiscard(stock) || !discard && p.Stock[stock].Expires == model.Forever {
			return 0, false
		}
		p.Discard(p.SupplyOf(stock), true)
		p.relist()
	}
	if p.LacksPart(line) {
		p.obstacles[line] = unmade
	}
	return p.cost(), true
}

// bookNoSooner books a trial. The work behind its first change fitted where it was, and might not any sooner.
func (p *Plan) bookNoSooner() verdict {
	for _, id := range p.list[min(p.trial.from, len(p.list)):] {
		if p.Slots.Items[id].Mode != none {
			p.NoSooner(id)
		}
	}
	return p.book(noLimit)
}

// choices yields so many ways to supply a line: the plain one first, and then ever bolder ones.
func (p *Plan) choices(line, count int) iter.Seq2[int, pegging.Choice] {
	near := max(p.front(), p.EarliestFor(line))
	plain := []pegging.Choice{
		{Near: near, Share: true},
		{Near: near, Cut: pegging.Merged},
		{Near: max(0, p.Lines[line].Release), Smaller: 0.5},
		{Near: near, PassOver: 1, Cut: pegging.Full},
		{Near: near, Substitute: 1, Seed: 1},
		{Near: near, Wait: true, Share: true, Cut: pegging.Merged},
	}
	return func(yield func(int, pegging.Choice) bool) {
		random := runner.NewRand(uint64(line))
		for try := range count {
			choice := plain[min(try, len(plain)-1)]
			if try >= len(plain) {
				choice = boldChoice(&random, near)
			}
			if !yield(try, choice) {
				return
			}
		}
	}
}

// front is about when the last work of the list starts. Some of that may be held back for later.
func (p *Plan) front() int {
	const sample = 12
	front := model.Forever
	for _, id := range p.list[max(0, len(p.list)-sample):] {
		if p.Node(id).Kind == pegging.Task {
			front = min(front, p.Slots.Items[id].Start)
		}
	}
	if front == model.Forever {
		return p.timeAt(len(p.list))
	}
	return max(0, front)
}

// measureScale finds the minutes of a typical task.
func (p *Plan) measureScale() {
	minutes, tasks := 0.0, 0.0
	for _, id := range p.list {
		if node := p.Node(id); node.Kind == pegging.Task && p.Keep(node) != model.Fixed {
			minutes += math.Sqrt(float64(model.RunMinutes(&p.Steps[node.Step].Modes[p.Slots.Items[id].Mode], node.Quantity)))
			tasks++
		}
	}
	if tasks > 0 {
		p.scale = max(1, minutes*minutes/(tasks*tasks))
	}
}
