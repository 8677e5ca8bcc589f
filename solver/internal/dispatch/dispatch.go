// Package dispatch schedules by a priority rule: whenever a machine is free, it takes the best
// of the tasks that can begin at once. That task goes to another machine if it ends sooner there.
package dispatch

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/pq"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const never = math.MaxInt

type dispatcher struct {
	shop   *shop.Shop
	rule   Rule
	built  *builder.Builder
	work   []builder.Work
	queues []queue
	// events has the machines by the time of their next decision.
	events pq.Queue
}

// Run schedules every operation by the rule.
func Run(s *shop.Shop, r Rule) shop.Proposal { return Schedule(s, r).Proposal() }

// Schedule is Run for callers that also want the ends and the objective values.
func Schedule(s *shop.Shop, r Rule) *builder.Builder {
	d := dispatcher{shop: s, rule: r, built: builder.New(s), work: builder.WorkOf(s), queues: newQueues(s)}
	d.enqueueReleased()
	for len(d.events) > 0 {
		next := d.events.Pop()
		if m, now := int(next.ID), int(next.Key); d.queues[m].wake == now {
			d.queues[m].wake = never
			d.decide(m, now)
		}
	}
	return d.built
}

func (d *dispatcher) enqueueReleased() {
	for _, op := range d.built.Released() {
		ready := d.arrival(op)
		for k, c := range d.shop.Ops[op].Choices {
			if d.built.Allows(op, k) {
				d.queues[c.Machine].arriving.Push(pq.Item{Key: float64(ready), ID: int32(op), Tag: int32(k)})
				d.wake(c.Machine, ready)
			}
		}
	}
}

// arrival is when a released operation joins its queues.
func (d *dispatcher) arrival(op int) int {
	if d.rule.Waits {
		return 0
	}
	return d.built.Ready(op)
}

func (d *dispatcher) wake(m, at int) {
	at = max(at, d.built.Free[m])
	if at < d.queues[m].wake {
		d.queues[m].wake = at
		d.events.Push(pq.Item{Key: float64(at), ID: int32(m)})
	}
}

func (d *dispatcher) decide(m, now int) {
	if d.built.Free[m] > now {
		d.wake(m, now)
		return
	}
	d.admit(m, now)
	slot, next := d.pick(m, now)
	if next == now {
		d.queues[m].allowance += rankedPerTask
		slot = d.built.Soonest(slot)
		if d.built.IsOven(slot.Machine) {
			d.bookLoad(slot)
		} else {
			d.built.Book(slot)
		}
		d.enqueueReleased()
	} else if arriving := d.queues[m].arriving; len(arriving) > 0 {
		next = min(next, int(arriving[0].Key))
	}
	d.wake(m, next)
}

// admit moves what has arrived into the classes, and keeps their ranking fresh.
func (d *dispatcher) admit(m, now int) {
	q := &d.queues[m]
	if !d.rule.Static && q.dueForRanking() {
		for i, class := range q.classes {
			q.classes[i] = class[:0]
			for _, item := range class {
				if !d.built.Booked(int(item.ID)) {
					q.classes[i] = append(q.classes[i], d.ranked(item, now))
				}
			}
			q.classes[i].Fix()
		}
	}
	for len(q.arriving) > 0 && int(q.arriving[0].Key) <= now {
		if item := q.arriving.Pop(); !d.built.Booked(int(item.ID)) {
			mode := d.shop.Ops[item.ID].Choices[item.Tag].Mode
			q.class(&d.shop.Problem.Machines[m], mode).Push(d.ranked(item, now))
		}
	}
}

// pick returns the best slot that can begin now, and now; or else the time at which one can.
func (d *dispatcher) pick(m, now int) (best builder.Slot, at int) {
	q := &d.queues[m]
	var first pq.Item
	at = never
	for i := range q.classes {
		item, ok := d.head(q, &q.classes[i], now)
		if !ok {
			continue
		}
		if !d.rule.Static {
			item = d.ranked(item, now)
		}
		if at == now && !item.Before(first) {
			continue
		}
		if slot := d.built.Earliest(int(item.ID), int(item.Tag)); slot.Begin <= now || d.rule.Waits {
			best, first, at = slot, item, now
		} else {
			at = min(at, slot.Begin)
		}
	}
	return best, at
}

// head returns the best task of a class. One whose lot is at another step of its group arrives again.
func (d *dispatcher) head(q *queue, class *pq.Queue, now int) (pq.Item, bool) {
	for ; len(*class) > 0; class.Pop() {
		item := (*class)[0]
		if d.built.Booked(int(item.ID)) {
			continue
		}
		ready := d.arrival(int(item.ID))
		if ready <= now {
			return item, true
		}
		item.Key = float64(ready)
		q.arriving.Push(item)
	}
	return pq.Item{}, false
}

// bookLoad fills an oven from the class of the slot's task, best first.
func (d *dispatcher) bookLoad(slot builder.Slot) {
	const maxRefused = 16
	d.admit(slot.Machine, slot.Start)
	q, load := &d.queues[slot.Machine], d.built.NewLoad(slot)
	class := q.class(&d.shop.Problem.Machines[slot.Machine], d.shop.Ops[slot.Op].Choices[slot.Choice].Mode)
	var refused []pq.Item
	for len(*class) > 0 && len(refused) < maxRefused {
		if item := class.Pop(); !d.built.Booked(int(item.ID)) && !load.Add(int(item.ID), int(item.Tag)) {
			refused = append(refused, item)
		}
	}
	for _, item := range refused {
		class.Push(item)
	}
	load.Book()
}

func (d *dispatcher) ranked(item pq.Item, now int) pq.Item {
	i := int(item.ID)
	op, work := &d.shop.Ops[i], d.work[i]
	c := &op.Choices[item.Tag]
	q := &d.queues[c.Machine]
	item.Key = d.rule.Priority(Candidate{
		Task: op.Task, Machine: c.Machine, Now: now, Ready: d.built.Ready(i),
		Minutes: c.Minutes, Setup: d.shop.Setup(i, int(item.Tag), d.built.Family[c.Machine]),
		Remaining: c.Minutes + work.Tail, Due: op.Due, OperationDue: work.Due, Weight: op.Weight,
		MeanMinutes: q.meanMinutes, MeanSetup: q.meanSetup,
	})
	if math.IsNaN(item.Key) {
		item.Key = math.Inf(1)
	}
	return item
}
