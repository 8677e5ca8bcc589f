package memetic

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// random takes the operations in a random topological order, each on the machine where it ends soonest.
func (s *search) random(th *runner.Thread) Seed {
	n := s.shop.Ops
	out := Seed{Order: make([]int32, 0, n), Choice: make([]int32, n), Work: s.work, Random: true}
	waiting, load := make([]int, n), slices.Clone(s.shop.Free)
	var ready []int32
	for v := range int32(n) {
		if waiting[v] = len(s.shop.In[v]); waiting[v] == 0 {
			ready = append(ready, v)
		}
	}
	for len(ready) > 0 {
		i := th.Below(len(ready))
		v := ready[i]
		ready[i], ready = ready[len(ready)-1], ready[:len(ready)-1]
		out.Order = append(out.Order, v)
		out.Choice[v] = jobshop.Soonest(s.shop.Choices[v], load, 0)
		c := s.shop.Choices[v][out.Choice[v]]
		load[c.Machine] += c.Time
		for _, a := range s.shop.Out[v] {
			if waiting[a.Op]--; waiting[a.Op] == 0 {
				ready = append(ready, a.Op)
			}
		}
	}
	return out
}

// relink goes part of the way from one plan to another. It swaps neighbours of a's order that b has the other
// way round, so every order on the way is topological and keeps what the two agree on.
func (s *search) relink(a, b *member, th *runner.Thread) Seed {
	share := 0.3 + 0.2*th.Float()
	order, choice := slices.Clone(a.order), slices.Clone(a.plan.Choice)
	goal := make([]int32, len(order))
	for i, v := range b.order {
		goal[v] = int32(i)
		if th.Float() < share {
			choice[v] = b.plan.Choice[v]
		}
	}
	// The sum of displacements is between one and two times the number of swaps that remain.
	swaps := 0.0
	for i, v := range order {
		swaps += float64(max(goal[v]-int32(i), int32(i)-goal[v]))
	}
	left := int(min(share*swaps*0.7, s.work/100))
	for tries := 20 * left; left > 0 && tries > 0; tries-- {
		// Carrying one operation for a while changes its machine's order, which single swaps seldom do.
		i := th.Below(len(order))
		step := 2*th.Below(2) - 1
		for j := i + step; j >= 0 && j < len(order) && (goal[order[i]] > goal[order[j]]) == (step > 0); i, j = j, j+step {
			order[i], order[j] = order[j], order[i]
			left--
		}
	}
	return Seed{Order: order, Choice: choice, Work: s.work}
}
