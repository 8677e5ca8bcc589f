package insertion

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// heedsRisk reports that margin is asked for, and that times vary.
func heedsRisk(p *model.Problem) bool {
	return slices.Contains(p.Objectives, model.Margin) && slices.ContainsFunc(p.Machines, func(m model.Machine) bool { return m.Overrun > 0 })
}

// countRisk charges for a line whose slack is less than its last machine may have fallen behind by then. Both are in
// working minutes, so a night is no slack. The score goes in steps, so that a few minutes do not outweigh any number of setups.
func (p *Plan) countRisk(line int, t *tally) {
	const day, steps = 24 * 60, 4
	due, risk := p.Lines[line].Due, 0.0
	for _, l := range p.Node(line).In {
		id := p.Link(l).From
		if p.Node(id).Kind != pegging.Task || due == model.Forever {
			continue
		}
		at := p.At(id)
		hours := p.Recipes[p.Node(id).Step].Modes[at.Mode].Run
		// Work beyond Steady is planned again before it has fallen behind.
		behind := p.Machines[at.Machine()].Overrun * float64(hours.Between(max(0, at.End-max(day, p.Steady)), at.End))
		if slack := float64(hours.Between(at.End, due)); at.End > due {
			risk = 1
		} else if slack < behind {
			risk = max(risk, (1-slack/behind)*(1-slack/behind))
		}
	}
	weight := p.Weight(line) / p.weight
	t.Score[atRisk] += weight * math.Round(steps*risk) / steps
	t.cost += p.guide.prices[atRisk] * weight * risk
}
