package unit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

func (p *Problem) value(o model.Objective, sequences Sequences) float64 {
	var outcomes []model.Outcome
	for _, jobs := range sequences {
		slot := 0
		for _, j := range jobs {
			slot = max(slot, p.Jobs[j].First) + 1
			outcomes = append(outcomes, model.Outcome{Weight: p.Jobs[j].Weight, Ready: slot * p.Length, Lateness: slot*p.Length - p.Jobs[j].Due})
		}
	}
	return objective.Value(o, outcomes, 0)
}

// bruteForce tries job j, and those after it, at every place on every machine.
func (p *Problem) bruteForce(o model.Objective, sequences Sequences, j int) float64 {
	if j == len(p.Jobs) {
		return p.value(o, sequences)
	}
	best := math.Inf(1)
	for _, m := range p.Jobs[j].Set {
		for at := range len(sequences[m]) + 1 {
			sequences[m] = slices.Insert(sequences[m], at, j)
			best = min(best, p.bruteForce(o, sequences, j+1))
			sequences[m] = slices.Delete(sequences[m], at, at+1)
		}
	}
	return best
}

// randomProblem goes through every mix of kinds of sets, weights and releases as n counts up,
// which reaches each algorithm.
func randomProblem(n int) *Problem {
	r := rand.New(rand.NewPCG(1, uint64(n)))
	p, names := &Problem{Machines: 3, Length: 1 + r.IntN(4)}, r.Perm(3)
	for range 1 + r.IntN(6) {
		job := Job{Set: names, Due: r.IntN(4*p.Length) - 1, Weight: 1}
		switch n % 3 {
		case 1:
			job.Set = [][]int{names[:1], names[:1], names[1:2], names[:2], names[2:], names}[r.IntN(6)]
		case 2:
			job.Set = shoptest.Subset(r, 0, p.Machines)
		}
		if n%2 == 0 {
			job.Weight = float64(r.IntN(5))
		}
		if n%5 == 0 {
			job.First = r.IntN(3)
		}
		p.Jobs = append(p.Jobs, job)
	}
	return p
}

func TestSolveMatchesBruteForce(t *testing.T) {
	for _, objective := range []model.Objective{model.Makespan, model.WeightedFlowTime, model.WeightedTardiness, model.LateOrders, model.MaxLateness} {
		for n := range 300 {
			p := randomProblem(n)
			sequences := p.Solve(objective)
			placed := slices.Sorted(slices.Values(slices.Concat(sequences...)))
			require.Equal(t, p.sorted(func(Job, Job) int { return 0 }), placed, "%s, problem %d", objective, n)
			for m, jobs := range sequences {
				for _, j := range jobs {
					require.Contains(t, p.Jobs[j].Set, m)
				}
			}
			require.Equal(t, p.bruteForce(objective, make(Sequences, p.Machines), 0), p.value(objective, sequences), "%s, problem %d", objective, n)
		}
	}
}

func TestNested(t *testing.T) {
	assert.True(t, Nested([][]int{{0}, {2, 3}, {0, 1, 2, 3}, {3}, {3, 2}}, 4))
	assert.False(t, Nested([][]int{{0, 1}, {1, 2}}, 3))
	assert.False(t, Nested([][]int{{0, 1, 2, 3}, {0, 1}, {2, 3}, {1, 2}}, 4))
}

func TestOnlyMatchingIsLimitedInSize(t *testing.T) {
	p := Problem{Machines: 2, Length: 5, Jobs: slices.Repeat([]Job{{Set: []int{0, 1}, Due: 100, Weight: 1}}, 2000)}
	assert.Nil(t, p.Solve(model.WeightedTardiness))
	assert.Equal(t, 4900.0, p.value(model.MaxLateness, p.Solve(model.MaxLateness)))
}
