package timetable

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// plant builds small problems in which each lot is a chain of tasks for an order of its own.
type plant struct{ model.Problem }

func newPlant(machines int) *plant {
	p := &plant{}
	p.Objectives = []model.Objective{model.Makespan}
	for m := range machines {
		p.Machines = append(p.Machines, model.Machine{Stage: m, Family: none})
	}
	return p
}

func fixedOn(machine, minutes int) model.Mode {
	return model.Mode{Machine: machine, Fixed: float64(minutes), Yield: 1, MaxWait: none}
}

func flowingOn(machine int, perHour float64) model.Mode {
	return model.Mode{Machine: machine, PerUnit: 60 / perHour, Yield: 1, MaxWait: none, Transfer: model.Continuous}
}

// lot adds a chain with one mode a step, and returns its first task.
func (p *plant) lot(quantity float64, steps ...model.Mode) int {
	line, first := len(p.Lines), len(p.Tasks)
	p.Orders = append(p.Orders, model.Order{Weight: 1})
	p.Lines = append(p.Lines, model.Line{Order: line, Due: forever, Splits: 1})
	for i, mode := range steps {
		t := len(p.Tasks)
		p.Tasks = append(p.Tasks, model.Task{Line: line, Lot: line, Step: len(p.Steps), Quantity: quantity})
		p.Steps = append(p.Steps, model.Step{Modes: []model.Mode{mode}})
		link := model.Link{From: t, To: t + 1, Line: none, Material: t, Quantity: quantity, Each: 1, Previous: model.Passage{Bin: none}}
		if i == len(steps)-1 {
			link.To, link.Line = none, line
		}
		p.Links = append(p.Links, link)
	}
	return first
}

func (p *plant) bin(capacity float64, from, to int) {
	p.Bins = append(p.Bins, model.Bin{Capacity: capacity, FilledBy: []int{from}, Feeds: []int{to}})
}

// build places the lots in the order in which they were added.
func (p *plant) build() (*model.Solution, []model.Unplaced) {
	tt := New(NewLayout(&p.Problem))
	d := tt.ByDueDate()
	if unplaced := tt.Build(d); unplaced != nil {
		return nil, unplaced
	}
	return tt.Solution(d), nil
}

func (p *plant) solve(t *testing.T) *model.Solution {
	t.Helper()
	s, unplaced := p.build()
	require.Empty(t, unplaced)
	return s
}

func runs(s *model.Solution) [][2]int {
	var spans [][2]int
	for _, at := range s.Tasks {
		spans = append(spans, [2]int{at.Start, at.End})
	}
	return spans
}

// randomMill has three stages of two machines, with bins, setups, waste, a tool and nights.
func randomMill(random *rand.Rand, lots int) *plant {
	p := newPlant(6)
	p.Resources = []model.Resource{{Count: 1}}
	for day := range 3 * lots {
		p.Machines[5].Closed = append(p.Machines[5].Closed, model.Span{From: day*1440 + 960, To: (day + 1) * 1440})
	}
	for m := range 4 {
		p.Machines[m+2].SetupWaste = m < 2
		for _, capacity := range []float64{8, 30, math.Inf(1)} {
			p.Bins = append(p.Bins, model.Bin{Capacity: capacity, FilledBy: []int{m}, Feeds: []int{m/2*2 + 2, m/2*2 + 3}})
		}
	}
	for range lots {
		first := p.lot(float64(2+random.IntN(15)), flowingOn(0, 12), flowingOn(2, 3), flowingOn(4, 6))
		for stage := range 3 {
			step := &p.Steps[p.Tasks[first+stage].Step]
			mode := &step.Modes[0]
			mode.Family, mode.Setup = random.IntN(4), 10*stage
			if stage == 2 {
				mode.SetupNeeds = []int{0}
			}
			twin := *mode
			twin.Machine++
			step.Modes = append(step.Modes, twin)
		}
	}
	return p
}
