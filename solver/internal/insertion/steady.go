package insertion

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
)

const (
	// passed is the cost of a pair that has changed places and is not side by side. Without it,
	// a task that must jump its queue could take others with it for nothing.
	passed = 1.0 / 16
	// A task is compared with turnsMet tasks of the plan in force on either side, among turnReach in all.
	turnsMet, turnReach = 6, 64
)

// countTurn charges for a task that has changed its machine, or its turn with a neighbour there.
// To undo what was edited by hand is to miss a pin.
func (p *Plan) countTurn(id int, resized bool, t *tally) {
	charge := func(other int, amount float64) {
		if p.Tasks[p.Node(id).Given].Edited || p.Tasks[p.Node(other).Given].Edited {
			p.charge(t, objective.PinsMissed, amount)
		}
		p.charge(t, unsteady, amount)
	}
	machine := p.At(id).Machine()
	start, known := p.startOn(id, machine)
	if !known {
		charge(id, 1)
		return
	}
	if resized {
		charge(id, 0.25)
	}
	before, after := p.Neighbours(id)
	for side, queue := range [][]int32{before, after} {
		for i, met := 0, 0; i < min(len(queue), turnReach) && met < turnsMet; i++ {
			other := int(queue[i])
			if side == 0 {
				other = int(queue[len(queue)-1-i])
			}
			was, known := p.startOn(other, machine)
			if !known {
				continue
			}
			if met++; was == start || was > start != (side == 0) {
				continue
			}
			if met == 1 {
				charge(other, 1)
			} else {
				p.charge(t, unsteady, passed)
			}
		}
	}
}

// startOn is a task's start in the plan in force, if it was on a machine then.
func (p *Plan) startOn(id, machine int) (start int, known bool) {
	if id == none || p.Keep(p.Node(id)) == model.New {
		return 0, false
	}
	task := &p.Tasks[p.Node(id).Given]
	return task.Previous.Start, task.Previous.Mode != none && p.Steps[task.Step].Modes[task.Previous.Mode].Machine == machine
}

// toll is what a plan must gain in a goal for what it changes within Steady. Without it, a minute would be reason enough to change all.
func (s *Scorer) toll(g objective.Goal, score *Score) float64 {
	switch g {
	case objective.LateOrders:
		return s.weight * math.Floor(score[unsteady]/changesPerOrder)
	case objective.WeightedTardiness:
		return s.weight * s.scale * tardinessPerChange * score[unsteady]
	default:
		return 0
	}
}

// MayRebuild reports that a plan which kept nothing within Steady could yet be better than this one.
func (p *Plan) MayRebuild() bool {
	score, ideal := p.Score(), p.Bounds
	ideal[unsteady] = float64(p.steady)
	return p.steady == 0 || p.compare(&ideal, &score, slices.Index(p.Goals, unsteady)) < 0
}

// Mends reports that the plan has set out from a plan in force, and is to keep that within Steady.
func (p *Plan) Mends() bool { return p.steady > 0 && !p.anew }
