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
	// scale is the minutes of a typical block.
	scale float64
	// blur falls from 1 in the course of the search, and the guide comes ever closer to the goal.
	blur float64
}

// Lots that end early and few setups leave room for the next move, whatever the goal.
var (
	earlyShare = knob("early", 0.05)
	setupShare = knob("setup", 0.05)
	taskShare  = knob("task", 0.003)
	lateStep   = knob("latestep", 0.3)
	lateRoot   = knob("lateroot", 1)
	band       = knob("band", 1)
)

// delivery is what a delivery adds, when it takes its order from one outcome to another.
func (g *guide) delivery(line *model.Line, at int, was, is *model.Outcome) float64 {
	cost := g.blur * earlyShare * float64(is.Ready-was.Ready)
	late := float64(at - line.Due)
	switch g.goal {
	case deadlinesMissed:
		if line.Deadline {
			cost += g.lateness(at - line.Due)
		}
	case lateOrders:
		cost += is.Weight * (g.lateness(is.Lateness) - g.lateness(was.Lateness))
	case weightedTardiness:
		cost += is.Weight * float64(max(0, is.Lateness)-max(0, was.Lateness))
	case weightedFlowTime:
		cost += is.Weight * float64(max(0, is.Ready-is.Release)-max(0, was.Ready-is.Release))
	case maxLateness:
		cost += g.nearBest(late)
	case maxWeightedLateness:
		if line.Due != model.Forever {
			cost += g.nearBest(is.Weight * late)
		}
	case makespan:
		cost += g.nearBest(float64(at))
	default:
	}
	return cost
}

// lateness is concave, so that one order very late beats many a little late.
func (g *guide) lateness(minutes int) float64 {
	if minutes <= 0 {
		return 0
	}
	s := lateRoot * g.scale
	return lateStep*g.scale + 2*s*(math.Sqrt(1+float64(minutes)/s)-1)
}

// nearBest charges for whatever comes close to the best maximum, and fully for what passes it.
func (g *guide) nearBest(value float64) float64 {
	width := 1 + g.blur*band*g.scale
	x := value - g.best + width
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
	case tasksMoved, pinsMissed:
		return cost + s[g.goal]*g.scale
	default:
		return g.blur * (cost + setupShare*s[setupTime])
	}
}
