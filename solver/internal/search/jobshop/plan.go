package jobshop

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Plan gives each operation a choice and a start. Once made, it is never changed.
type Plan struct {
	Choice, Start []int32
}

// NewPlan returns a plan to fill in.
func (s *Shop) NewPlan() Plan { return Plan{make([]int32, s.Ops), make([]int32, s.Ops)} }

// Adopt turns any proposal into a plan that keeps the precedences, though perhaps not the machines'
// capacity. A missing choice becomes the machine that is least loaded so far.
func (s *Shop) Adopt(from shop.Proposal) Plan {
	p := s.NewPlan()
	load := slices.Clone(s.Free)
	for v := range int32(s.Ops) {
		if int(v) < len(from.Choice) && from.Choice[v] >= 0 && from.Choice[v] < len(s.Choices[v]) {
			p.Choice[v] = int32(from.Choice[v])
		} else {
			p.Choice[v] = Soonest(s.Choices[v], load, 0)
		}
		c := s.Choices[v][p.Choice[v]]
		load[c.Machine] += c.Time
		p.Start[v] = max(s.ready(p, v), s.Free[c.Machine])
		if int(v) < len(from.Start) {
			p.Start[v] = max(p.Start[v], int32(min(max(0, s.Clock.Clock(from.Start[v])), 8*Limit))-s.Setup[v])
		}
	}
	return p
}

// Soonest is the choice that ends first, for machines that are free and an operation that is ready then.
func Soonest(choices []Choice, free []int32, ready int32) int32 {
	best, soonest := 0, int32(1<<31-1)
	for k, c := range choices {
		if end := max(ready, free[c.Machine]) + c.Time; end < soonest {
			best, soonest = k, end
		}
	}
	return int32(best)
}

func (s *Shop) ready(p Plan, v int32) int32 {
	ready := s.Release[v]
	for _, a := range s.In[v] {
		ready = max(ready, s.End(p, a.Op)+a.Lag)
	}
	return ready
}

// End is when an operation's run ends.
func (s *Shop) End(p Plan, v int32) int32 { return p.Start[v] + s.Choices[v][p.Choice[v]].Time }

// Leave is when an operation gives up its machine.
func (s *Shop) Leave(p Plan, v int32) int32 {
	leave := s.End(p, v)
	for _, a := range s.Out[v] {
		if a.Blocking {
			leave = max(leave, p.Start[a.Op]-a.Lag)
		}
	}
	return leave
}

// Order lists the operations by the start of their runs. It is topological if the plan keeps the precedences.
func (s *Shop) Order(p Plan) []int32 {
	// Operations that take no time go before the others that start with them.
	keys := make([]uint64, s.Ops)
	for v := range int32(s.Ops) {
		keys[v] = uint64(p.Start[v]+s.Setup[v])<<33 | uint64(min(1, s.End(p, v)-p.Start[v]-s.Setup[v]))<<32 | uint64(v)
	}
	slices.Sort(keys)
	order := make([]int32, s.Ops)
	for i, key := range keys {
		order[i] = int32(uint32(key))
	}
	return order
}

// Occupation lists the operations in the order in which they hold their machines, blocking included.
func (s *Shop) Occupation(p Plan) []int32 {
	order := s.Order(p)
	slices.SortStableFunc(order, func(a, b int32) int {
		if p.Start[a] != p.Start[b] {
			return cmp.Compare(p.Start[a], p.Start[b])
		}
		return cmp.Compare(s.Leave(p, a), s.Leave(p, b))
	})
	return order
}

// Fits reports whether no machine of the plan holds two operations at once.
func (s *Shop) Fits(p Plan) bool {
	free := slices.Clone(s.Free)
	for _, v := range s.Occupation(p) {
		m := s.Choices[v][p.Choice[v]].Machine
		if p.Start[v] < free[m] {
			return false
		}
		free[m] = s.Leave(p, v)
	}
	return true
}

// Timed starts each operation as early as a topological order allows, without blocking.
func (s *Shop) Timed(order, choice []int32) Plan {
	p := Plan{slices.Clone(choice), make([]int32, s.Ops)}
	free := slices.Clone(s.Free)
	for _, v := range order {
		c := s.Choices[v][choice[v]]
		p.Start[v] = max(s.ready(p, v), free[c.Machine])
		free[c.Machine] = p.Start[v] + c.Time
	}
	return p
}

// Proposal is a plan in real time.
func (s *Shop) Proposal(p Plan) shop.Proposal {
	out := shop.Proposal{Choice: make([]int, s.Ops), Start: make([]int, s.Ops)}
	for v := range int32(s.Ops) {
		out.Choice[v], out.Start[v] = int(p.Choice[v]), s.Clock.Last(int(p.Start[v]+s.Setup[v]))
	}
	return out
}

// ByStart numbers the Chains in the order in which a plan starts them.
func (p Plan) ByStart(chains [][]int32) []int32 {
	order := make([]int32, len(chains))
	for j := range order {
		order[j] = int32(j)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(p.Start[chains[a][0]], p.Start[chains[b][0]]) })
	return order
}
