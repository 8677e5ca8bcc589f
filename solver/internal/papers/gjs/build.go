package gjs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/pq"
)

// maxCandidates bounds the work of one step. Further classes wait their turn in order of arrival.
const maxCandidates = 100

// candidate is the first operation of its class, in its earliest slot.
type candidate struct {
	class, ready int
	slot         builder.Slot
}

// centre holds the assignable operations of a work centre.
type centre struct {
	candidates []candidate
	backlog    pq.Queue
	// soonest is the candidate that ends first, at end.
	soonest, end int
	workload     workload
}

// generator is the generalised Giffler-Thompson algorithm of section 3.
type generator struct {
	*layout
	built   *builder.Builder
	centres []centre
	// arrivals has each class's assignable operations, by their arrival.
	arrivals []pq.Queue
	// outOfTime is asked now and then, since one schedule of a large shop takes a while.
	outOfTime func() bool
}

func newGenerator(l *layout, b *budget.Budget) *generator {
	return &generator{
		layout: l, built: builder.New(l.shop),
		centres: make([]centre, len(l.longestSetup)), arrivals: make([]pq.Queue, len(l.classes)),
		outOfTime: func() bool { return b.Spent(0) >= 1 },
	}
}

// build schedules every operation in turn, resolving each conflict by the assignment's rule.
// It stops at the horizon. It gives up, and reports false, once a centre's workload puts the
// makespan above the cutoff or the time is up.
func (b *generator) build(p *assignment, horizon, cutoff int) bool {
	b.reset()
	for step := 1; ; step++ {
		b.admitReleased()
		first := 0
		for c := range b.centres {
			if b.centres[c].end < b.centres[first].end {
				first = c
			}
		}
		if b.centres[first].end >= horizon {
			return true
		}
		if b.centres[first].workload.finish() > cutoff || step%2048 == 0 && b.outOfTime() {
			return false
		}
		b.book(b.resolve(first, p.at(first, b.centres[first].end)))
	}
}

func (b *generator) reset() {
	b.built.Reset()
	for i, c := range b.centres {
		b.centres[i] = centre{candidates: c.candidates[:0], backlog: c.backlog[:0], end: math.MaxInt, workload: b.workloads[i]}
	}
	for k := range b.arrivals {
		b.arrivals[k] = b.arrivals[k][:0]
	}
}

// resolve returns the candidate that the rule prefers in the conflict set of the paper's theorem,
// given the centre of the operation k* that can end first.
func (b *generator) resolve(first int, w window) *candidate {
	star := &b.centres[first].candidates[b.centres[first].soonest]
	best, least := star, w.priority(star, &b.classes[star.class])
	for c := range b.centres {
		// Another centre is in conflict only through its setups.
		limit := star.slot.End + b.longestSetup[c]
		if c != first && b.centres[c].end >= limit {
			continue
		}
		for i := range b.centres[c].candidates {
			other := &b.centres[c].candidates[i]
			if other.slot.Start >= limit {
				continue
			}
			priority := w.priority(other, &b.classes[other.class])
			if (priority < least || priority == least && other.class < best.class) && (c != first || b.delays(other, star)) {
				best, least = other, priority
			}
		}
	}
	return best
}

// delays reports whether other would have to wait if star, of the same centre, went first.
func (b *generator) delays(other, star *candidate) bool {
	if other.slot.Start < star.slot.End {
		return true
	}
	family := b.shop.Ops[star.slot.Op].Choices[star.slot.Choice].Mode.Family
	return other.slot.Start < star.slot.End+b.shop.Setup(other.slot.Op, other.slot.Choice, family)
}

func (b *generator) book(chosen *candidate) {
	c := &b.centres[b.classes[chosen.class].centre]
	slot := b.built.Earliest(chosen.slot.Op, chosen.slot.Choice)
	if slot.End > chosen.slot.End {
		// Another centre has taken its tool, or its lot, meanwhile.
		*chosen = b.candidate(chosen.class)
		c.findSoonest()
		return
	}
	b.arrivals[chosen.class].Pop()
	c.workload.minutes += slot.End - b.built.Free[slot.Machine] - b.work[slot.Op].Minutes
	if b.built.IsOven(slot.Machine) {
		b.bookLoad(c, slot)
	} else {
		b.built.Book(slot)
	}
	b.refresh(c, slot)
}

// bookLoad fills an oven with what has arrived at its centre.
func (b *generator) bookLoad(c *centre, slot builder.Slot) {
	load := b.built.NewLoad(slot)
	for _, other := range c.candidates {
		for queue := &b.arrivals[other.class]; len(*queue) > 0; queue.Pop() {
			op := int((*queue)[0].ID)
			if choice := b.shop.Ops[op].ChoiceOn(slot.Machine); choice < 0 || !load.Add(op, choice) {
				break
			}
		}
	}
	load.Book()
}

// refresh works out again the slots that a booking has touched.
func (b *generator) refresh(c *centre, booked builder.Slot) {
	mode := b.shop.Ops[booked.Op].Choices[booked.Choice].Mode
	c.candidates = slices.DeleteFunc(c.candidates, func(other candidate) bool { return len(b.arrivals[other.class]) == 0 })
	for i := range c.candidates {
		other := &c.candidates[i]
		if other.slot.Machine == booked.Machine || b.built.Booked(other.slot.Op) ||
			len(mode.Needs) > 0 && slices.Equal(mode.Needs, b.shop.Ops[other.slot.Op].Choices[other.slot.Choice].Mode.Needs) {
			*other = b.candidate(other.class)
		}
	}
	for len(c.backlog) > 0 && len(c.candidates) < maxCandidates {
		c.candidates = append(c.candidates, b.candidate(int(c.backlog.Pop().ID)))
	}
	c.findSoonest()
}

func (b *generator) admitReleased() {
	for _, op := range b.built.Released() {
		k, ready := b.classOf[op], float64(b.built.Ready(op))
		c, queue := &b.centres[b.classes[k].centre], &b.arrivals[k]
		queue.Push(pq.Item{Key: ready, ID: int32(op)})
		switch {
		case int((*queue)[0].ID) != op:
			continue
		case len(*queue) > 1:
			if i := slices.IndexFunc(c.candidates, func(other candidate) bool { return other.class == k }); i >= 0 {
				c.candidates[i] = b.candidate(k)
			}
		case len(c.candidates) < maxCandidates:
			c.candidates = append(c.candidates, b.candidate(k))
		default:
			c.backlog.Push(pq.Item{Key: ready, ID: int32(k)})
		}
		c.findSoonest()
	}
}

func (b *generator) candidate(k int) candidate {
	first := b.arrivals[k][0]
	return candidate{k, int(first.Key), b.built.Best(int(first.ID))}
}

func (c *centre) findSoonest() {
	c.end = math.MaxInt
	for i := range c.candidates {
		if end := c.candidates[i].slot.End; end < c.end {
			c.soonest, c.end = i, end
		}
	}
}
