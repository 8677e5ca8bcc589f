package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// mix draws moves by what they have gained for their work.
type mix struct {
	moves []move
	total float64
	drawn int
}

// move is one way to change a plan. After a greedy one, each task that is booked again takes its best machine.
type move struct {
	propose      func(*walker) bool
	greedy       bool
	prior, share float64
	gain, work   float64
}

func (m *move) record(gain float64, work int) { m.gain, m.work = m.gain+gain, m.work+float64(work) }

func newMix(p *Plan) mix {
	var x mix
	add := func(propose func(*walker) bool, prior float64, applies bool) {
		if applies {
			x.moves = append(x.moves, move{propose: propose, prior: prior}, move{propose: propose, prior: prior, greedy: true})
		}
	}
	lots, carried := len(p.Products) > 0 && !p.keepsLots, slices.ContainsFunc(p.Tasks, func(t model.Task) bool { return t.Keep == model.Kept || t.Keep == model.Frozen })
	add((*walker).shift, 3, true)
	add((*walker).hasten, 1, true)
	add((*walker).postpone, 0.2, true)
	add((*walker).shiftRun, 0.5, true)
	add((*walker).swap, 2, true)
	add((*walker).group, 1, true)
	add((*walker).rechoose, 1, true)
	add((*walker).hold, 0.2, true)
	add((*walker).restore, 1, carried)
	add((*walker).discard, 0.1, len(p.Stock) > 0)
	add((*walker).relot, 1, lots)
	add((*walker).regroup, 0.7, lots)
	add((*walker).reallot, 0.7, lots)
	add((*walker).rebatch, 0.7, lots && p.HasVessels && p.MakesToStock())
	add((*walker).admit, 1, lots)
	add((*walker).overfill, 0.7, lots && p.HasRoom)
	add((*walker).resupply, 0.5, lots && len(p.Pins) > 0)
	add((*walker).putOff, 0.2, lots)
	add((*walker).rescue, 0.5, lots && len(p.Stock) > 0)
	x.reweigh()
	return x
}

// reweigh gives each move time by its prior and by what it has lately gained for its work.
func (x *mix) reweigh() {
	best := 1e-12
	for i := range x.moves {
		if m := &x.moves[i]; m.work > 0 {
			best = max(best, m.gain/m.work)
		}
	}
	greedy := x.greedyShare()
	x.total = 0
	for i := range x.moves {
		m := &x.moves[i]
		if m.share = m.prior * (1 - greedy); m.greedy {
			m.share = m.prior * greedy
		}
		if m.work > 0 {
			m.share *= leastYield + m.gain/m.work/best
		}
		m.gain, m.work = 0.9*m.gain, 0.9*m.work
		x.total += m.share
	}
}

// greedyShare goes by what all greedy moves have gained for their work, against all others. Most plants suit one kind far better.
func (x *mix) greedyShare() float64 {
	yield := func(greedy bool) float64 {
		gain, work := 1e-9, 1.0
		for i := range x.moves {
			if m := &x.moves[i]; m.greedy == greedy {
				gain, work = gain+m.gain, work+m.work
			}
		}
		return gain / work
	}
	return max(leastKind, min(1-leastKind, yield(true)/(yield(true)+yield(false))))
}

func (x *mix) draw(r *runner.Rand) *move {
	const reweighEvery = 500
	if x.drawn++; x.drawn%reweighEvery == 0 {
		x.reweigh()
	}
	left := r.Float() * x.total
	for i := range x.moves {
		if left -= x.moves[i].share; left < 0 {
			return &x.moves[i]
		}
	}
	return &x.moves[0]
}
