package station

import (
	"cmp"
	"slices"
	"sort"
)

// Wait says which tasks a load waits for.
type Wait uint8

const (
	// WaitUntilFull waits for the most urgent tasks that fill it: BEDD-O itself (section 6.3.1).
	WaitUntilFull Wait = iota
	// WaitBriefly waits for those that arrive before it could end: the modified EDD-O of section 6.5.
	WaitBriefly
	// NoWait takes only those that have arrived.
	NoWait
)

// BEDDO opens a load with the most urgent waiting task, and fills it by operation due date.
func (p *Problem) BEDDO(wait Wait) Sequence {
	return p.byRule(func(q *queue) []int {
		first, _ := q.first()
		load, at := []int{first}, q.Best(first)
		until := [...]int{WaitUntilFull: -unreached, WaitBriefly: at.End - 1, NoWait: at.Start}[wait]
		for _, task := range q.tasks {
			if task == first || q.Ready(task) > until {
				continue
			}
			// In order of arrival, so that batching can split off the latecomers.
			place := sort.Search(len(load), func(i int) bool { return q.Ready(load[i]) > q.Ready(task) })
			load = slices.Insert(load, place, task)
			if q.loadOn(at.Machine, load) == nil {
				load = slices.Delete(load, place, place+1)
			}
		}
		return load
	})
}

// label is one way to have placed the first tasks of a linear sequence.
type label struct {
	state  *state
	cost   float64
	free   int
	load   []int
	parent *label
}

// Batching cuts the tasks of a sequence, in their order, into loads by the dynamic programme of
// section 6.3.2. The thesis keeps the cheapest way to each place; this keeps also those that free
// the ovens sooner, which makes it exact for one oven and one sink without delays.
func (p *Problem) Batching(seq Sequence, e *Effort) Sequence {
	const mostLabels = 8
	tasks := slices.Concat(seq...)
	labels := make([][]*label, len(tasks)+1)
	labels[0] = []*label{{state: p.empty}}
	for from := range tasks {
		for _, parent := range cheapest(labels[from], mostLabels) {
			for to := from + 1; to <= len(tasks); to++ {
				p.scratch.copy(parent.state)
				if !p.scratch.add(tasks[from:to]) {
					break
				}
				labels[to] = p.offer(labels[to], parent, tasks[from:to])
				if !e.spend(len(tasks) + len(p.lateness)/2 + 16*(to-from)) {
					return seq
				}
			}
			parent.state = nil
		}
		labels[from] = nil
	}
	var batched Sequence
	for l := cheapest(labels[len(tasks)], 1)[0]; l.parent != nil; l = l.parent {
		batched = append(batched, l.load)
	}
	slices.Reverse(batched)
	return p.Ranked([]Sequence{seq, batched})[0]
}

// offer adds the scratch state to the labels, unless one of them is as cheap and as soon free.
func (p *Problem) offer(labels []*label, parent *label, load []int) []*label {
	l := &label{cost: p.scratch.cost(), load: load, parent: parent}
	for _, m := range p.machines {
		l.free += p.scratch.Free[m]
	}
	if slices.ContainsFunc(labels, func(other *label) bool { return other.cost <= l.cost && other.free <= l.free }) {
		return labels
	}
	l.state = p.scratch.clone()
	return append(slices.DeleteFunc(labels, func(other *label) bool { return l.cost <= other.cost && l.free <= other.free }), l)
}

// cheapest returns the cheapest labels and, if there is room for two, the one that is free first.
func cheapest(labels []*label, most int) []*label {
	slices.SortFunc(labels, func(a, b *label) int { return cmp.Compare(a.cost, b.cost) })
	if len(labels) > most && most > 1 {
		labels[most-1] = labels[len(labels)-1]
	}
	return labels[:min(most, len(labels))]
}
