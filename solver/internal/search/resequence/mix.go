package resequence

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// proposal rearranges the schedule from an operation, and reports whether that is worth timing.
type proposal func(w *walker, v int32) bool

// move is one kind of move, from the operations of one source.
type move struct {
	propose proposal
	source  source
	// gain and work are its record, in which the past fades.
	gain, work float64
	tries      float64
}

// source is a kind of operation that moves start from.
type source uint8

const (
	anyOp source = iota
	// criticalOp lies on a longest path to something that costs.
	criticalOp
	// waitingOp keeps its machine idle.
	waitingOp
	sources
)

func (m *move) record(gain float64, work int) {
	m.gain, m.work, m.tries = m.gain+math.Sqrt(gain), m.work+float64(work), m.tries+1
}

// mix draws the kinds of move. Those that have gained most for their work get most of the work, so no
// mix has to be tuned to a kind of shop.
type mix struct {
	moves []move
	// table holds each move as often as it is to be drawn.
	table [256]uint8
}

func (x *mix) empty() bool { return len(x.moves) == 0 }

func (x *mix) reset(kinds []proposal) {
	x.moves = x.moves[:0]
	for _, propose := range kinds {
		for from := range sources {
			x.moves = append(x.moves, move{propose: propose, source: from})
		}
	}
	x.reweigh()
}

func (x *mix) draw(th *runner.Thread) *move { return &x.moves[x.table[th.Below(len(x.table))]] }

func (x *mix) reweigh() {
	const fading = 0.6
	best := 0.0
	for _, m := range x.moves {
		best = max(best, m.gain/(1+m.work))
	}
	weights, total := make([]float64, len(x.moves)), 0.0
	for i := range x.moves {
		m := &x.moves[i]
		yield := 1.0
		if best > 0 {
			yield = max(leastYield, m.gain/(1+m.work)/best)
		}
		weights[i] = yield * (1 + m.tries) / (1 + m.work)
		total += weights[i]
		m.gain, m.work, m.tries = fading*m.gain, fading*m.work, fading*m.tries
	}
	at, sum, spare := 0, 0.0, float64(len(x.table)-len(x.moves))
	for i, weight := range weights {
		sum += weight
		for end := i + 1 + int(spare*sum/total+0.5); at < min(end, len(x.table)); at++ {
			x.table[at] = uint8(i)
		}
	}
}
