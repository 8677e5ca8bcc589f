package shoptest

import (
	"fmt"

	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Clash reports a proposal that is incomplete, starts work before its input, or gives a machine
// two runs at once that are not one load.
func Clash(s *shop.Shop, p shop.Proposal) error {
	if len(p.Choice) != len(s.Ops) || len(p.Start) != len(s.Ops) {
		return fmt.Errorf("%d operations have %d choices and %d starts", len(s.Ops), len(p.Choice), len(p.Start))
	}
	ends, onMachine := make([]int, len(s.Ops)), make([][]int, len(s.Problem.Machines))
	for i, op := range s.Ops {
		if p.Choice[i] < 0 || p.Choice[i] >= len(op.Choices) || p.Start[i] < op.Release {
			return fmt.Errorf("operation %d has choice %d and start %d", i, p.Choice[i], p.Start[i])
		}
		c := op.Choices[p.Choice[i]]
		ends[i] = c.Hours.Run.Add(p.Start[i], c.Minutes)
		for _, a := range op.In {
			if p.Start[i] < ends[a.From]+a.Lag {
				return fmt.Errorf("operation %d starts too soon after operation %d", i, a.From)
			}
		}
		for _, j := range onMachine[c.Machine] {
			load := s.Problem.Machines[c.Machine].BatchSize > 0 && p.Start[i] == p.Start[j]
			if p.Start[i] < ends[j] && p.Start[j] < ends[i] && !load {
				return fmt.Errorf("operations %d and %d overlap on machine %d", j, i, c.Machine)
			}
		}
		onMachine[c.Machine] = append(onMachine[c.Machine], i)
	}
	return nil
}
