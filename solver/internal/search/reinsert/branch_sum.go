package reinsert

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

func (in *inserter) searchSum(job int32, limit float64) {
	s, ops := in.sum, in.jobs[job]
	s.version++
	s.own, s.bound = s.own[:0], limit
	for _, d := range s.Dues {
		if d.Op != ops[len(ops)-1] {
			continue
		}
		if i := slices.IndexFunc(s.own, func(own jobshop.Due) bool { return own.Order == d.Order }); i >= 0 {
			s.own[i].Time = min(s.own[i].Time, d.Time)
		} else {
			s.own = append(s.own, d)
		}
	}
	s.timeTails(in.graph)
	in.work += 2 * len(in.steps) * len(s.Least)
	late := s.Lateness(in.ends())
	in.branchSum(0, 0, state{late, s.Guide(late)})
}

// state is the lateness of each order with some levels placed, and its cost.
type state struct {
	late []int32
	cost float64
}

// branchSum tries the gaps of a level, the cheapest first.
func (in *inserter) branchSum(i int, ready int32, before state) {
	s, l := in.sum, &in.levels[i]
	s.options[i] = s.options[i][:0]
	for k := range in.shop.Choices[l.op] {
		in.listOptions(i, int32(k), max(ready, in.shop.Release[l.op]), before)
	}
	for _, o := range s.options[i] {
		if o.cost >= s.bound || in.left <= 0 {
			return
		}
		after, _ := in.occupy(i, o, before)
		if in.deadlocks(i, int(o.rank)) || in.dominated(i, o) {
			continue
		}
		in.gaps[i] = o.gap
		if i+1 < len(in.levels) {
			in.branchSum(i+1, l.leave+in.lagAfter(l.op), after)
			continue
		}
		s.bound, in.found = o.cost, true
		copy(in.best, in.gaps)
	}
}

// dominated reports whether the level has been in this gap before, no later and at no more cost.
func (in *inserter) dominated(i int, o option) bool {
	m := in.shop.Choices[in.levels[i].op][o.choice].Machine
	at := int32(in.shop.Ops) + m
	if ops := in.sequences[m]; int(o.rank) < len(ops) {
		at = ops[o.rank]
	}
	v := &in.sum.seen[at]
	if v.version == in.sum.version && v.level == int32(i) && v.start <= o.start && v.cost <= o.cost {
		return true
	}
	*v = visit{in.sum.version, int32(i), o.start, o.cost}
	return false
}

// listOptions looks at the gaps of one machine outwards from the time at which the level is ready.
func (in *inserter) listOptions(i int, choice, ready int32, before state) {
	m := in.shop.Choices[in.levels[i].op][choice].Machine
	ops := in.sequences[m]
	ready = max(ready, in.shop.Free[m])
	middle := 0
	for middle < len(ops) && in.head[in.nodes[ops[middle]].last] < ready {
		middle++
	}
	for rank := middle; rank <= len(ops); rank++ {
		if _, later := in.listOption(i, gap{choice, int32(rank)}, ready, before); !later {
			break
		}
	}
	for rank := middle - 1; rank >= 0; rank-- {
		if earlier, _ := in.listOption(i, gap{choice, int32(rank)}, ready, before); !earlier {
			break
		}
	}
}

// listOption notes a gap if it could beat the bound, and says whether earlier or later ones might.
func (in *inserter) listOption(i int, g gap, ready int32, before state) (earlier, later bool) {
	s, l := in.sum, &in.levels[i]
	c := in.shop.Choices[l.op][g.choice]
	in.left--
	o := option{gap: g, start: ready}
	if g.rank > 0 {
		var ok bool
		if o.start, ok = in.enter(i, &in.nodes[in.sequences[c.Machine][g.rank-1]], ready); !ok {
			return true, false
		}
		o.gate = l.gate
	}
	end := o.start + c.Time + l.rest
	if s.finish(before, end) >= s.bound {
		return o.start > ready, false
	}
	if l.op == in.barred && g == in.barredGap {
		return true, true
	}
	after, delays := in.occupy(i, o, before)
	if o.cost = s.finish(after, end); o.cost >= s.bound {
		return o.start > ready, delays
	}
	at := len(s.options[i])
	for at > 0 && s.options[i][at-1].cost > o.cost {
		at--
	}
	s.options[i] = slices.Insert(s.options[i], at, o)
	return true, delays || in.nodes[l.op].exit != l.op
}

// occupy puts a level in a gap, and reports whether that delays the operation after it.
func (in *inserter) occupy(i int, o option, st state) (after state, delays bool) {
	l := &in.levels[i]
	c := in.shop.Choices[l.op][o.choice]
	l.gate, l.next, l.leave = o.gate, 0, o.start+c.Time
	if ops := in.sequences[c.Machine]; int(o.rank) < len(ops) {
		l.next = in.nodes[ops[o.rank]].first
	}
	if in.blocks(i) {
		in.leaveBefore(i, o.start)
		st = in.vacate(&in.levels[i-1], 2*i, st)
	}
	return in.vacate(l, 2*i+1, st), l.next != 0 && l.leave > in.head[l.next]
}

// vacate is the state once the operation after a level waits for it to leave. It may use a row.
func (in *inserter) vacate(l *level, row int, st state) state {
	if l.next == 0 || l.leave <= in.head[l.next] {
		return st
	}
	late := in.sum.row(in.sum.rows, int32(row))
	in.work += 30 + 3*len(late)
	return state{late, in.sum.delay(late, st.late, l.next, l.leave)}
}
