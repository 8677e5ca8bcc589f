package insertion

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// stockGoals are the goals that come between those for lateness and the rest. A plant has only those that it needs.
// Refilling a floor is no reason to unsettle the plan in force, since new work can go between the old.
func stockGoals(p *pegging.Plant) []objective.Goal {
	if !p.HasRoom && !slices.ContainsFunc(p.Lines, func(l model.Line) bool { return l.Days > 0 }) {
		return []objective.Goal{targetsUnmet, unsteady, retimed}
	}
	return []objective.Goal{overfilled, stockUnmet, forecastLate, targetsUnmet, unsteady, retimed, floorLate, overstock}
}

// MakesToStock reports that some line is a forecast or a floor, or waits for room in the store.
func (s *Scorer) MakesToStock() bool { return slices.Contains(s.Goals, overfilled) }

// CostsOrders reports that a goal is open which comes before those of making to stock.
func (p *Plan) CostsOrders() bool {
	score := p.Score()
	return slices.ContainsFunc(p.Goals[:slices.Index(p.Goals, overfilled)], func(g objective.Goal) bool { return !p.Reached(&score, g) })
}

// countStock charges for each day that some of a forecast or a floor is late, by the days of demand that this is.
// The guide also charges for the minutes, so that the search sees a lot come nearer.
func (p *Plan) countStock(line int, t *tally) {
	const day = 24 * 60
	l, goal := &p.Lines[line], forecastLate
	if l.Days == 0 || p.At(line).End <= l.Due {
		return
	}
	if l.Kind == model.Floor {
		goal = floorLate
	}
	from := 0.0
	for _, id := range p.Node(line).In {
		link, ready := p.Link(id), p.Passages.Items[id].Arrives
		if p.Node(link.From).Kind != pegging.Store {
			ready = p.At(link.From).End
		}
		to, late := from+float64(l.Days)*link.Quantity/l.Quantity, float64(ready-l.Due)/day
		for d := math.Floor(from); d < min(to, late); d++ {
			share := min(to, d+1) - max(from, d)
			p.charge(t, goal, share*math.Ceil(late-d))
			t.cost += p.guide.prices[goal] * share * (late - d)
		}
		from = to
	}
}

// overfill lets an order's goods be made before the store has room for them, or has them wait for it again.
func (w *walker) overfill() bool {
	line := w.anyLine()
	if w.lines = w.lines[:0]; !w.addLine(line) || w.Lines[line].Order == none || !w.HasMaxStock(line) {
		return false
	}
	early := !w.Node(line).Early
	if early && !w.guide.smooth.Goal.OverOrders() {
		return false
	}
	w.SetEarly(line, early)
	if w.Chance(0.7) {
		return true
	}
	w.addRivals(line, w.Below(3), true)
	return w.recreate(0, false)
}

// OrdersFirst returns a plan in which all making to stock gives way, up to the last order that this plan fails.
// Inserted by their Due, forecasts and floors may have taken the stock or the time that it needed.
func (p *Plan) OrdersFirst(hurry func() bool) *Plan {
	p.Score()
	lines := slices.DeleteFunc(p.pinnedFirst(), func(line int) bool { return p.Lines[line].Order == none })
	for len(lines) > 0 && p.Node(last(lines)).Complete && p.At(last(lines)).End <= p.Lines[last(lines)].Due {
		lines = lines[:len(lines)-1]
	}
	other := p.Blank()
	other.Begin(OnlyFirm)
	for line := range p.Lines {
		if p.Lines[line].Order == none {
			other.Remove(line)
		}
	}
	for _, line := range lines {
		other.SetEarly(line, true)
	}
	other.Reopened()
	other.relist()
	other.bookAll()
	other.insertLines(lines, hurry)
	other.InsertAll(hurry)
	return other
}
