package station

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// tolerance is less than any real gain.
const tolerance = 1e-9

// descent holds the best sequence so far, and tries changes to it.
type descent struct {
	p                *Problem
	effort           *Effort
	seq, trial, next Sequence
	moved            Sequence
	cost             float64
	timed            *state
	position, mark   []int
	stamp            int
}

func (p *Problem) descend(seq Sequence, e *Effort) *descent {
	d := &descent{
		p: p, effort: e, seq: slices.Clone(seq), trial: slices.Clone(seq), timed: p.empty.clone(),
		position: make([]int, len(p.tasks)), mark: make([]int, len(p.tasks)),
	}
	d.cost = d.timed.run(seq)
	d.index()
	return d
}

func (d *descent) index() {
	for at, load := range d.seq {
		for _, task := range load {
			d.position[task] = at
		}
	}
}

// try keeps the trial as the next sequence if it is the best so far.
func (d *descent) try() {
	d.effort.spend(d.p.size)
	if cost := d.p.Cost(d.trial); cost < d.cost-tolerance {
		d.next, d.cost = append(d.next[:0], d.trial...), cost
	}
}

// step moves on to the next sequence, if a trial has found one.
func (d *descent) step() bool {
	if len(d.next) == 0 {
		return false
	}
	d.seq, d.next = d.next, d.seq[:0]
	d.timed.run(d.seq)
	d.index()
	return true
}

// CPI is critical path improvement (section 4.7). A critical path runs through a cluster of
// loads to the one whose tail sets a sink's time. It is shortened by moving a load of the
// cluster behind that last one, or to the front of the cluster, or the last one forward.
func (p *Problem) CPI(seq Sequence, e *Effort) Sequence {
	d := p.descend(seq, e)
	// An earlier sequence may have a load that its tools or hours no longer allow.
	if math.IsInf(d.cost, 1) {
		return seq
	}
	for {
		for sink := range p.lateness {
			d.shorten(sink)
		}
		if !d.step() {
			return d.seq
		}
	}
}

func (d *descent) shorten(sink int) {
	critical := d.timed.critical
	if critical[sink] == model.None || slices.Contains(critical[:sink], critical[sink]) {
		return
	}
	var cluster []int
	for at := d.position[critical[sink]]; at != model.None; at = d.cause(at) {
		cluster = append(cluster, at)
	}
	last, first := cluster[0], cluster[len(cluster)-1]
	for _, at := range cluster[1:] {
		if d.effort.left() <= 0 {
			return
		}
		d.move(at, last)
		if last > at+1 {
			d.move(last, at)
		}
		if at > first && at != last {
			d.move(at, first)
		}
	}
}

// move tries the load at from on the other side of the load at to. The loads between them that
// delays tie to it go along.
func (d *descent) move(from, to int) {
	d.stamp++
	d.trial, d.moved = append(d.trial[:0], d.seq...), d.moved[:0]
	step, gap := cmp.Compare(to, from), from
	for at := from; at != to+step; at += step {
		load := d.seq[at]
		if at != from && !slices.ContainsFunc(load, func(task int) bool { return d.mark[task] == d.stamp }) {
			d.trial[gap], gap = load, gap+step
			continue
		}
		d.moved = append(d.moved, load)
		// Only the tasks on the side of to are still to come, so both sides may be marked.
		for _, task := range load {
			for _, a := range d.p.tasks[task].Out {
				d.mark[a.To] = d.stamp
			}
			for _, a := range d.p.tasks[task].In {
				d.mark[a.From] = d.stamp
			}
		}
	}
	for i, load := range d.moved {
		d.trial[gap+i*step] = load
	}
	if gap != from {
		d.try()
	}
}

// cause returns the place of the load that holds up the one at a place, or model.None: the last
// to leave its machine or a tool of it, unless the load waits longer for a delay or for its head.
func (d *descent) cause(at int) int {
	s, leader := d.timed, d.seq[at][0]
	cause, ready := model.None, 0
	for _, task := range d.seq[at] {
		if d.p.tasks[task].Release > ready {
			cause, ready = model.None, d.p.tasks[task].Release
		}
		for _, a := range d.p.tasks[task].In {
			if s.End[a.From]+a.Lag > ready {
				cause, ready = d.position[a.From], s.End[a.From]+a.Lag
			}
		}
	}
	mode, start := s.Chosen(leader).Mode, s.Start[leader]
	previous, latest := model.None, math.MinInt
	for before, load := range d.seq[:at] {
		other, end := s.Chosen(load[0]).Mode, s.End[load[0]]
		conflict := other.Machine == mode.Machine || shares(other.Needs, mode.Needs) || shares(other.InLine, mode.InLine)
		if conflict && end >= latest && end <= start {
			previous, latest = before, end
		}
	}
	if previous == model.None {
		return cause
	}
	setup := s.Shop.Setup(leader, s.Choice[leader], s.Chosen(d.seq[previous][0]).Mode.Family)
	if ready < start || latest+setup >= start {
		return previous
	}
	return cause
}

func shares(a, b []int) bool {
	return slices.ContainsFunc(a, func(x int) bool { return slices.Contains(b, x) })
}

// Interchange is the random search for sequences with setups (section 4.8). Beside swapping two
// loads, it tries bringing one next to another of its family.
func (p *Problem) Interchange(seq Sequence, random *rand.Rand, e *Effort) Sequence {
	const leastTrials, trialsPerLoad, reach = 70, 5, 12
	d := p.descend(seq, e)
	family := func(at int) int { return p.tasks[d.seq[at][0]].Choices[0].Mode.Family }
	for left := max(leastTrials, trialsPerLoad*len(seq)); left > 0 && len(seq) > 1 && e.left() > 0; left-- {
		a := random.IntN(len(seq) - 1)
		b := a + 1 + random.IntN(min(reach, len(seq)-1-a))
		if family(a) == family(b) && b > a+1 {
			d.move(b, a+1)
			d.move(a, b-1)
		}
		d.trial = append(d.trial[:0], d.seq...)
		d.trial[a], d.trial[b] = d.trial[b], d.trial[a]
		d.try()
		d.step()
	}
	return d.seq
}
