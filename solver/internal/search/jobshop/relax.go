package jobshop

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// usualCalendar is the one that most of the work runs on, if there is such a one (Boyer and Moore's vote).
func usualCalendar(s *shop.Shop) *timing.Calendar {
	var usual, last *timing.Calendar
	lead, same := 0, true
	for i := range s.Ops {
		hours := s.Ops[i].Choices[0].Hours.Run
		if lead == 0 {
			usual, last, same = hours, hours, true
		}
		if hours != last {
			last, same = hours, hours.Equal(usual)
		}
		if same {
			lead++
		} else {
			lead--
		}
	}
	return usual
}

// usualSetups gives each mode the mean of its setups after the other families of its machine.
type usualSetups struct {
	problem *model.Problem
	// uses counts the operations that can run in each family of each machine, and families lists a few of those.
	uses     []map[int]int
	families [][]int
	vary     bool
}

func newUsualSetups(s *shop.Shop) *usualSetups {
	const sampled = 16
	machines := len(s.Problem.Machines)
	u := &usualSetups{problem: s.Problem, uses: make([]map[int]int, machines), families: make([][]int, machines)}
	for m := range u.uses {
		u.uses[m] = map[int]int{}
	}
	for i := 0; i < len(s.Ops) && s.Features&shop.Setups != 0; i++ {
		for _, c := range s.Ops[i].Choices {
			u.uses[c.Machine][c.Mode.Family]++
			if u.uses[c.Machine][c.Mode.Family] == 1 && len(u.families[c.Machine]) < sampled {
				u.families[c.Machine] = append(u.families[c.Machine], c.Mode.Family)
			}
		}
	}
	return u
}

func (u *usualSetups) of(m *model.Mode) int {
	machine := &u.problem.Machines[m.Machine]
	first := model.SetupMinutes(machine, m, model.None, false)
	sum, count := 0, 0
	for _, family := range u.families[m.Machine] {
		if family == m.Family && u.uses[m.Machine][family] == 1 {
			continue
		}
		setup := model.SetupMinutes(machine, m, family, false)
		u.vary = u.vary || setup != first
		if family != m.Family {
			sum, count = sum+setup, count+1
		}
	}
	if count == 0 {
		return machine.Clearance
	}
	u.vary = u.vary || first > 0 && u.uses[m.Machine][m.Family] > 1
	return machine.Clearance + (sum+count/2)/count
}
