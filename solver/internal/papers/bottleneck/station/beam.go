package station

import (
	"cmp"
	"math"
	"slices"
)

// node is a partial sequence, ranked by the cost of completing it by PEDDO.
type node struct {
	state *state
	// whole is that completion, of which state has placed the first depth loads.
	whole Sequence
	cost  float64
}

// Beam is beam search over linear sequences (section 5.5). With little effort to spend it tries
// only the most urgent tasks at each place.
func (p *Problem) Beam(width int, e *Effort) Sequence {
	whole := p.PEDDO()
	beam := []node{{p.empty, whole, p.scratch.cost()}}
	for depth := 0; depth < len(p.tasks)-1 && e.left() > 0; depth++ {
		branches := max(2, e.left()/(p.size*(len(p.tasks)-depth))/width)
		var next []node
		for _, n := range beam {
			for _, task := range n.state.queue().active(n.whole[depth][0], branches) {
				if len(next) == 0 || task == n.whole[depth][0] || e.left() > 0 {
					next = append(next, n.branch(depth, task, e))
				}
			}
		}
		slices.SortStableFunc(next, func(a, b node) int { return cmp.Compare(a.cost, b.cost) })
		// Equal costs are nearly always one schedule, with two machines' tasks listed in another order.
		next = slices.CompactFunc(next, func(a, b node) bool { return a.cost == b.cost })
		beam = next[:min(width, len(next))]
	}
	return beam[0].whole
}

// active returns the given task and the most urgent others that arrive before any could end.
func (q *queue) active(given, most int) []int {
	firstEnd := math.MaxInt
	for _, task := range q.tasks {
		if q.Ready(task) < firstEnd {
			firstEnd = min(firstEnd, q.Best(task).End)
		}
	}
	active := []int{given}
	for _, task := range q.tasks {
		if task != given && q.Ready(task) < firstEnd && len(active) < most {
			active = append(active, task)
		}
	}
	return active
}

func (n node) branch(depth, task int, e *Effort) node {
	p := n.state.p
	n.state = n.state.clone()
	n.state.add(p.alone[task])
	if task != n.whole[depth][0] {
		p.scratch.copy(n.state)
		q := p.scratch.queue()
		n.whole = q.complete(append(append(make(Sequence, 0, len(p.tasks)), n.whole[:depth]...), p.alone[task]), earliestDue)
		n.cost = q.cost()
		e.spend(p.size + 2*q.looked)
	}
	return n
}
