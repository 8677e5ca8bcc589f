package insertion

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
)

// noLimit is a cost that no plan reaches.
var noLimit = math.Inf(1)

// guide is the one cost, in minutes, that the search follows while it works on a goal. The goals before that
// one are dear, and those after it cheap.
type guide struct {
	prices Score
	// held has the values up to which a maximum costs nothing.
	held Score
	// smooth stands for the goal if that is one over orders.
	smooth objective.Guide
	// frontier is the price of a minute by which a machine comes free later for the lines that have yet to be inserted.
	frontier float64
	// busy, unless it is nil, has the price of a working minute on each machine.
	busy []float64
	// reach is the lateness, in typical tasks, from which an order counts as lost.
	reach float64
	// stress, unless it is nil, has how much more than its weight each order counts for.
	stress []float64
}

// order is what an order's outcome costs beyond the prices.
func (g *guide) order(order int, o *model.Outcome) float64 {
	cost := dearDeadline * g.late(o.Overdue)
	if g.smooth.Goal == objective.LateOrders {
		weight := o.Weight / g.smooth.Weight
		if g.stress != nil {
			weight *= 1 + g.stress[order]
		}
		return cost + weight*(g.late(o.Lateness)+g.late(o.Slipped))
	}
	return cost + g.smooth.Order(o)
}

// late is what it costs to be so many minutes late. A count of late orders is flat, and gives orders up too soon. This
// grows with the minutes while an order may yet be saved, and then levels off.
func (g *guide) late(minutes int) float64 {
	if minutes <= 0 {
		return 0
	}
	by := float64(minutes) / g.smooth.Scale
	return g.smooth.Scale * (lateStep + by/(1+by/g.reach) + lateSlope*(math.Sqrt(1+by)-1))
}

// aim sets the guide to work on the first goal from an index on. Best is the best score so far, or nil.
func (p *Plan) aim(index int, best *Score) {
	index = max(index, p.Firm)
	g := &p.guide
	*g = guide{smooth: objective.Guide{Goal: p.Goals[index], Scale: p.scale, Weight: p.weight, Blur: blur}, reach: lateReach}
	if best != nil {
		g.held = *best
		if p.Goals[index].OverOrders() {
			g.smooth.Best = objective.Finite(best[p.Goals[index]])
		}
	}
	cheap := 1.0
	for i, goal := range p.Goals {
		price := p.minutesPer(goal)
		switch {
		case i < p.Firm:
			price *= dearFirm * math.Pow(dearer, float64(p.Firm-1-i))
		case i < index:
			price *= dearHeld
		case i == index && goal.OverOrders():
			price = 0
		case i > index && goal == atRisk && p.Mends():
			price *= mendingRisk
		case i > index && (goal.OverOrders() || goal == atRisk && p.Goals[index] != objective.Margin && p.Goals[index].OverOrders()):
			price *= cheapOrders
		case i > index && goal == unsteady && p.Goals[index] == forecastLate:
			price *= steadyStock
		case i > index && goal == retimed:
			price *= cheaper
		case i > index && (goal >= overfilled && goal <= floorLate || goal == overstock):
			price *= stockPrice(goal, p.Goals[index].OverOrders())
		case i > index:
			cheap *= cheaper
			price *= max(cheap, leastPrice(goal))
		}
		if goal.IsMaximum() && (i > index || best == nil) {
			price = 0
		}
		g.prices[goal] = price
	}
	// The tallies are in the old prices.
	p.undoTo(0)
}

// minutesPer is what a unit of a goal is worth in minutes.
func (p *Plan) minutesPer(g objective.Goal) float64 {
	switch g {
	case spoiled, discarded:
		most := 1e-9
		for i := range p.Stock {
			if !p.InStore(i) {
				most = max(most, p.Stock[i].Quantity)
			}
		}
		return p.scale / most
	case atRisk:
		return riskPrice * p.scale
	case retimed:
		return passed * p.scale
	case frozenMoved, overstock, unplannedLines, targetsUnmet, unsteady, discardedEarly, leftover, overfilled, stockUnmet, forecastLate, floorLate:
		return p.scale
	}
	return p.guide.smooth.Minutes(g, 1)
}

// lotCost is what the network costs by the guide, whatever its times.
func (p *Plan) lotCost() float64 {
	var lots Score
	p.addLotCosts(&lots)
	cost := 0.0
	for _, g := range p.Goals {
		cost += p.guide.prices[g] * lots[g]
	}
	return cost
}

// cost is that of the list, once it is booked.
func (p *Plan) cost() float64 {
	t := &p.tallies[len(p.list)]
	return t.cost + p.lotCost() + p.guide.frontier*float64(t.frontier)
}

// stockPrice is for a goal of making to stock that has yet to have its turn.
func stockPrice(g objective.Goal, ordersInHand bool) float64 {
	switch {
	case g == stockUnmet:
		return unmetStockPrice
	case ordersInHand:
		return cheapStock
	}
	return cheaper
}

func leastPrice(g objective.Goal) float64 {
	switch g {
	case objective.SetupTime:
		return leastSetupPrice
	case objective.TaskCount:
		return leastTaskPrice
	case targetsUnmet:
		return leastTargetPrice
	case unsteady:
		return leastUnsteadyPrice
	}
	return 0
}
