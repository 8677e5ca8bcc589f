package anneal

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// guide is what the search climbs while it works on one goal. A count or a maximum is flat almost
// everywhere, so the guide sums something smooth over the orders, in minutes. It only grows as
// blocks are placed, so a poor sequence can be dropped half way.
type guide struct {
	goal goal
	// best is the goal's best value so far.
	best float64
	// scale is the minutes of a typical block, and weight that of a typical order.
	scale, weight float64
	// blur falls from 1 in the course of the search, and the guide comes ever closer to the goal.
	blur float64
}

const (
	// Orders that end early, few setups and few lots leave room for the next move, whatever the goal.
	earlyShare, setupShare, taskShare = 0.05, 0.5, 0.001
	// lateStep is what it costs to be late at all, in typical blocks.
	lateStep = 0.05
)

// delivery is what a delivery adds, when it takes its order from one outcome to another.
func (g *guide) delivery(line *model.Line, at int, was, is *model.Outcome) float64 {
	cost := g.blur * earlyShare * float64(is.Ready-was.Ready)
	late, weight := float64(at-line.Due), is.Weight/g.weight
	switch g.goal {
	case deadlinesMissed:
		if line.Deadline {
			cost += g.lateness(at - line.Due)
		}
	case lateOrders:
		cost += weight * (g.lateness(is.Lateness) - g.lateness(was.Lateness))
	case weightedTardiness:
		cost += weight * float64(max(0, is.Lateness)-max(0, was.Lateness))
	case weightedFlowTime:
		cost += weight * float64(max(0, is.Ready-is.Release)-max(0, was.Ready-is.Release))
	case maxLateness:
		cost += g.nearBest(late - g.best)
	case maxWeightedLateness:
		if line.Due != model.Forever {
			cost += g.nearBest(weight*late - g.best/g.weight)
		}
	case makespan:
		cost += g.nearBest(float64(at) - g.best)
	default:
	}
	return cost
}

// lateness is concave, so that one order very late beats many a little late.
func (g *guide) lateness(minutes int) float64 {
	if minutes <= 0 {
		return 0
	}
	return g.scale * (lateStep + 2*(math.Sqrt(1+float64(minutes)/g.scale)-1))
}

// nearBest charges for whatever comes close to the best maximum, and fully for what passes it.
func (g *guide) nearBest(beyond float64) float64 {
	width := 1 + g.blur*g.scale
	x := beyond + width
	switch {
	case x <= 0:
		return 0
	case x < width:
		return x * x / (2 * width)
	}
	return x - width/2
}

// whole is what the timetable as a whole adds.
func (g *guide) whole(s *score) float64 {
	cost := taskShare * g.scale * s[taskCount]
	switch g.goal {
	case setupTime:
		return cost + s[setupTime]
	case tasksMoved, pinsMissed, taskCount:
		return cost + s[g.goal]*g.scale
	default:
		return g.blur * (cost + setupShare*s[setupTime])
	}
}
