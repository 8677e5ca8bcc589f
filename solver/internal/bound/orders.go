package bound

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pq"
)

// share is all that one order needs of a pool, with the shortest of its tails.
type share struct{ order, work, tail int }

// shares sums a pool's jobs by order, leaving out some orders, and returns the earliest head.
func (r *relaxation) shares(p *pool, skip func(order int) bool) (shares []share, head int) {
	index := map[int]int{}
	head = -never
	for _, it := range p.jobs {
		order := r.orderOf(it.task)
		if skip(order) {
			continue
		}
		if _, ok := index[order]; !ok {
			index[order], shares = len(shares), append(shares, share{order: order, tail: it.tail})
		}
		s := &shares[index[order]]
		s.work, s.tail, head = s.work+it.work, min(s.tail, it.tail), min(head, it.head)
	}
	return shares, head
}

// lateOrders counts the orders that are late even alone, and of the others the lightest, as many
// as the rule of Moore (1968) finds late in the worst pool.
func (r *relaxation) lateOrders(outcomes []model.Outcome) float64 {
	r.setTails(sinceDue, true)
	most := 0.0
	for _, p := range r.pools() {
		shares, head := r.shares(p, func(order int) bool { return outcomes[order].Lateness > 0 })
		weights := make([]float64, len(shares))
		for i, s := range shares {
			weights[i] = outcomes[s.order].Weight
		}
		slices.Sort(weights)
		late := 0.0
		for _, w := range weights[:p.fewestLate(shares, head)] {
			late += w
		}
		most = max(most, late)
	}
	return objective.Value(model.LateOrders, outcomes, 0) + most
}

func (p *pool) fewestLate(shares []share, head int) (late int) {
	slices.SortFunc(shares, func(a, b share) int { return cmp.Compare(b.tail, a.tail) })
	var longest pq.Queue
	work := 0
	for i, s := range shares {
		work += s.work
		longest.Push(pq.Item{Key: -float64(s.work), ID: int32(i)})
		if p.at(p.clock(head)+work)+s.tail > 0 {
			work -= shares[longest.Pop().ID].work
			late++
		}
	}
	return late
}

// flowTime is the best bound of any pool that serves its orders by the rule of Smith (1956),
// while the other orders are as if alone.
func (r *relaxation) flowTime(outcomes []model.Outcome) float64 {
	r.setTails(sinceStart, true)
	most := 0.0
	for _, p := range r.pools() {
		shares, head := r.shares(p, func(order int) bool { return outcomes[order].Weight <= 0 })
		slices.SortFunc(shares, func(a, b share) int {
			return cmp.Compare(float64(a.work)/outcomes[a.order].Weight, float64(b.work)/outcomes[b.order].Weight)
		})
		extra, work := 0.0, 0
		for _, s := range shares {
			work += s.work
			o := outcomes[s.order]
			ready := float64(head+s.tail) + float64(work)/float64(p.units)
			extra += o.Weight * (ready - float64(max(o.Ready, o.Release)))
		}
		most = max(most, extra)
	}
	return objective.Value(model.WeightedFlowTime, outcomes, 0) + most
}
