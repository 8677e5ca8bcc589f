package shop

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// scarce reports which resources could run short. A machine holds them for one task at a time, but an
// oven may for any number, and fixtures leave with their lots. Mounted tools count too, for their setups.
func scarce(p *model.Problem) []bool {
	most := make([]map[int]int, len(p.Resources))
	for s := range p.Steps {
		for _, m := range p.Steps[s].Modes {
			needs := slices.Concat(m.Needs, m.SetupNeeds)
			slices.Sort(needs)
			for first := 0; first < len(needs); {
				r, units := needs[first], 0
				for ; first < len(needs) && needs[first] == r; first++ {
					units++
				}
				if p.Machines[m.Machine].BatchSize > 0 {
					units = model.Forever
				}
				if most[r] == nil {
					most[r] = map[int]int{}
				}
				most[r][m.Machine] = max(most[r][m.Machine], units)
			}
		}
	}
	short := make([]bool, len(p.Resources))
	for r := range short {
		asked := 0
		for _, units := range most[r] {
			asked += units
		}
		short[r] = asked > p.Resources[r].Count || p.Resources[r].Mounted
	}
	for _, l := range p.Links {
		if !l.Holds {
			continue
		}
		for _, m := range p.Steps[p.Tasks[l.From].Step].Modes {
			for _, r := range m.Needs {
				short[r] = true
			}
		}
	}
	return short
}
