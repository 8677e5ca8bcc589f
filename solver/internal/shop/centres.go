package shop

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Centres numbers the work centres from 0: the smallest groups of machines that hold all the
// choices of each operation. They are the stages, unless an operation may run in several of those
// or a stage falls into parts that share no work.
func (s *Shop) Centres() (centreOf []int, centres int) {
	groups := model.NewPartition(len(s.Problem.Machines))
	for i := range s.Ops {
		for _, c := range s.Ops[i].Choices[1:] {
			groups.Join(c.Machine, s.Ops[i].Choices[0].Machine)
		}
	}
	centreOf = make([]int, len(groups))
	for m := range centreOf {
		if root := groups.Root(m); root != m {
			centreOf[m] = centreOf[root]
		} else {
			centreOf[m] = centres
			centres++
		}
	}
	return centreOf, centres
}

// ChoiceOn returns the operation's choice on a machine, or model.None.
func (o *Op) ChoiceOn(machine int) int {
	return slices.IndexFunc(o.Choices, func(c Choice) bool { return c.Machine == machine })
}
