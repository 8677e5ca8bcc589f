package bottleneck

import (
	"cmp"

	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/station"
)

const defaultBeamWidth = 3

func (r *run) byCarlier() bool {
	return r.OneMachine == Carlier || cmp.Or(r.OneMachine, Auto) == Auto && r.goal.Worst() && len(r.goal.Sinks) == 1
}

// estimate sequences a station quickly, to see how much of a bottleneck it is (section 7.4.2).
func (r *run) estimate(p *station.Problem, e *station.Effort) station.Sequence {
	switch {
	case p.Ovens && r.Ovens == BEDDO:
		return p.BEDDO(station.WaitUntilFull)
	case p.Ovens:
		return p.Batching(p.BEDDO(station.WaitBriefly), e)
	case !p.Single():
		return p.PEDDO()
	case r.byCarlier():
		return p.Carlier(e)
	}
	return p.TER()
}

// sequence solves a sub-problem as well as the options ask (sections 7.4.1 and 7.4.4).
// It improves the station's earlier sequences too, if any are given.
func (r *run) sequence(p *station.Problem, e *station.Effort, earlier ...station.Sequence) station.Sequence {
	if p.Ovens && r.Ovens == BEDDO || p.Single() && (r.OneMachine == TER || r.byCarlier() && p.Exact()) {
		return r.estimate(p, e)
	}
	var starts []station.Sequence
	switch {
	case p.Ovens:
		for _, wait := range []station.Wait{station.WaitBriefly, station.WaitUntilFull, station.NoWait} {
			starts = append(starts, p.Batching(p.BEDDO(wait), e))
		}
	case p.Single():
		starts = append(starts, r.estimate(p, e), p.PEDDO())
	case r.Parallel == PEDDO:
		starts = append(starts, p.PEDDO())
	default:
		e.Limit /= 2
		starts = append(starts, p.Beam(cmp.Or(r.BeamWidth, defaultBeamWidth), e))
		e.Limit *= 2
	}
	if p.Setups && !p.Ovens {
		starts = append(starts, p.ByFamily())
	}
	// The effort may not last for all, so the best start has it first.
	starts = p.Ranked(append(starts, earlier...))
	for i, seq := range starts {
		starts[i] = r.improve(p, seq, e)
	}
	return p.Ranked(starts)[0]
}

func (r *run) improve(p *station.Problem, seq station.Sequence, e *station.Effort) station.Sequence {
	seq = p.CPI(seq, e)
	if p.Setups {
		seq = p.Interchange(seq, r.random, e)
	}
	if p.Ovens {
		seq = p.Batching(seq, e)
	}
	return seq
}
