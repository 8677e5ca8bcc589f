package station

import (
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// noise is less than any real gain.
const noise = 1e-9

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
	if cost := d.p.Cost(d.trial); cost < d.cost-noise {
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
	for task := critical[sink]; task != model.None; task = d.timed.cause[task] {
		cluster = append(cluster, d.position[task])
	}
	last, first := cluster[0], cluster[len(cluster)-1]
	for _, at := range cluster[1:] {
		if d.effort.left() <= 0 {
			return
		}
		d.postpone(at, last)
		if last > at+1 {
			d.advance(last, at)
		}
		if at > first && at != last {
			d.advance(at, first)
		}
	}
}

// postpone tries the load at from, and those that wait for it, behind the load at to.
func (d *descent) postpone(from, to int) {
	d.stamp++
	kept, moved := d.trial[:from], d.moved[:0]
	copy(kept, d.seq)
	for at := from; at <= to; at++ {
		load := d.seq[at]
		if at != from && !slices.ContainsFunc(load, d.marked) {
			kept = append(kept, load)
			continue
		}
		moved = append(moved, load)
		for _, task := range load {
			for _, next := range d.p.tasks[task].before {
				d.mark[next.to] = d.stamp
			}
		}
	}
	d.trial = append(append(kept, moved...), d.seq[to+1:]...)
	if d.moved = moved; len(kept) > from {
		d.try()
	}
}

// advance tries the load at from, and those that it waits for, before the load at to.
func (d *descent) advance(from, to int) {
	d.stamp++
	holdsUp := func(task int) bool {
		return slices.ContainsFunc(d.p.tasks[task].before, func(next span) bool { return d.marked(next.to) })
	}
	d.trial = append(d.trial[:0], d.seq...)
	moved, back := d.moved[:0], from
	for at := from; at >= to; at-- {
		load := d.seq[at]
		if at != from && !slices.ContainsFunc(load, holdsUp) {
			d.trial[back], back = load, back-1
			continue
		}
		moved = append(moved, load)
		for _, task := range load {
			d.mark[task] = d.stamp
		}
	}
	slices.Reverse(moved)
	copy(d.trial[to:], moved)
	if d.moved = moved; back < from {
		d.try()
	}
}

func (d *descent) marked(task int) bool { return d.mark[task] == d.stamp }

// Interchange is the random search for sequences with setups (section 4.8). Beside swapping two
// loads, it tries bringing one next to another of its family.
func (p *Problem) Interchange(seq Sequence, random *rand.Rand, e *Effort) Sequence {
	const leastTrials, trialsPerLoad, reach = 70, 5, 12
	d := p.descend(seq, e)
	family := func(at int) int { return p.ways[d.seq[at][0]][0].family }
	for left := max(leastTrials, trialsPerLoad*len(seq)); left > 0 && len(seq) > 1 && e.left() > 0; left-- {
		a := random.IntN(len(seq) - 1)
		b := a + 1 + random.IntN(min(reach, len(seq)-1-a))
		if family(a) == family(b) && b > a+1 {
			d.advance(b, a+1)
			d.postpone(a, b-1)
		}
		d.trial = append(d.trial[:0], d.seq...)
		d.trial[a], d.trial[b] = d.trial[b], d.trial[a]
		d.try()
		d.step()
	}
	return d.seq
}
