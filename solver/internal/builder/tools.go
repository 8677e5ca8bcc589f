package builder

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// tools has, for each resource, the times at which its units come free, in order.
type tools [][]int

func newTools(s *shop.Shop) tools {
	p := s.Problem
	if len(p.Resources) == 0 {
		return nil
	}
	t := make(tools, len(p.Resources))
	most := 1
	for _, step := range p.Steps {
		for k := range step.Modes {
			most = max(most, len(step.Modes[k].Needs)+len(step.Modes[k].SetupNeeds))
		}
	}
	for r := range p.Resources {
		t[r] = make([]int, max(1, min(p.Resources[r].Count, len(p.Tasks)*most)))
	}
	for i := range p.Tasks {
		if task := &p.Tasks[i]; task.Keep == model.Fixed && task.Previous.End > 0 {
			at := task.Previous
			mode := &p.Steps[task.Step].Modes[at.Mode]
			t.hold(mode.Needs, at.Begin, at.End)
			if at.Begin < at.Start {
				t.hold(mode.SetupNeeds, at.Begin, at.Start)
			}
		}
	}
	return t
}

func (t *tools) copy(from tools) {
	*t = slices.Grow((*t)[:0], len(from))[:len(from)]
	for r, units := range *t {
		(*t)[r] = append(units[:0], from[r]...)
	}
}

// free is when enough units of each resource are free. The units of one resource stand together in needs.
func (t tools) free(needs []int) int {
	at, unit := 0, 0
	for i, r := range needs {
		unit++
		if i == 0 || needs[i-1] != r {
			unit = 0
		}
		at = max(at, t[r][min(unit, len(t[r])-1)])
	}
	return at
}

// hold takes of each resource the unit that came free last by from, which leaves the others
// to work that can begin sooner.
func (t tools) hold(needs []int, from, to int) {
	for _, r := range needs {
		units := t[r]
		i, _ := slices.BinarySearch(units, from+1)
		i = max(0, i-1)
		until := max(to, units[i])
		for ; i+1 < len(units) && units[i+1] < until; i++ {
			units[i] = units[i+1]
		}
		units[i] = until
	}
}
