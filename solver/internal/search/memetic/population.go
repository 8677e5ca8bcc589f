package memetic

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

type member struct {
	plan  jobshop.Plan
	cost  float64
	order []int32
	// rank is each operation's place on its machine.
	rank []int32
}

func newMember(s *jobshop.Shop, plan jobshop.Plan, cost float64) *member {
	m := &member{plan, cost, s.Order(plan), make([]int32, s.Ops)}
	count := make([]int32, len(s.Free))
	for _, v := range m.order {
		machine := s.Choices[v][plan.Choice[v]].Machine
		m.rank[v] = count[machine]
		count[machine]++
	}
	return m
}

// distance adds up how far each operation has moved on its machine.
func distance(a, b *member) int {
	const otherMachine = 4
	sum := 0
	for v, rank := range a.rank {
		d := max(rank-b.rank[v], b.rank[v]-rank)
		if a.plan.Choice[v] != b.plan.Choice[v] {
			d = otherMachine
		}
		sum += int(d)
	}
	return sum
}

// admit picks the survivors when a share of the budget is left.
func (s *search) admit(born []*member, left float64) {
	if len(born) == 0 {
		return
	}
	// Newcomers go first so that they win ties, and the population drifts across plateaus.
	pool := slices.Concat(born, s.members)
	slices.SortStableFunc(pool, func(a, b *member) int { return cmp.Compare(a.cost, b.cost) })
	if len(pool) <= s.size {
		s.members = pool
		return
	}
	if s.distance == 0 {
		for i, m := range pool[1:] {
			s.distance += float64(distance(pool[i], m)) / float64(len(pool)-1)
		}
	}
	s.members = survivors(pool, s.size, max(1, int(spacing*s.distance*left)))
}

// survivors takes from a sorted pool the best that is far enough from those taken, or else the farthest.
func survivors(pool []*member, size, apart int) []*member {
	nearest := slices.Repeat([]int{math.MaxInt}, len(pool))
	taken := make([]*member, 0, size)
	for len(taken) < size {
		i := slices.IndexFunc(nearest, func(d int) bool { return d >= apart })
		if i < 0 {
			i = slices.Index(nearest, slices.Max(nearest))
		}
		m := pool[i]
		taken = append(taken, m)
		pool, nearest = slices.Delete(pool, i, i+1), slices.Delete(nearest, i, i+1)
		for j, other := range pool {
			nearest[j] = min(nearest[j], distance(m, other))
		}
	}
	return taken
}
