package search

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

var kinds = map[string]kind{
	"job shop":          {parallel: 1},
	"flexible":          {parallel: 2, unlike: true},
	"assembly":          {parallel: 2, unlike: true, assembly: true},
	"flow shop":         {parallel: 1, flow: true},
	"hybrid flow":       {parallel: 2, flow: true},
	"unlike flow":       {parallel: 2, flow: true, unlike: true},
	"blocking":          {parallel: 1, blocking: 1},
	"partly blocking":   {parallel: 1, blocking: 0.6},
	"flexible blocking": {parallel: 2, unlike: true, blocking: 1},
}

var objectives = []model.Objective{
	model.Makespan, model.MaxLateness, model.WeightedTardiness,
	model.MaxWeightedLateness, model.WeightedFlowTime, model.LateOrders,
}

func iterations(n, threads int) *budget.Budget {
	b := budget.New(context.Background(), 0, n)
	b.Threads = threads
	return b
}

func suits(s *shop.Shop) bool {
	return relaxes(s, s.Problem.Objectives) && jobShopSuits(jobshop.New(s, s.Problem.Objectives))
}

// improve runs the moves of a job shop until the budget's bound is met.
func improve(s *shop.Shop, start shop.Proposal, b *budget.Budget) shop.Proposal {
	relaxed := jobshop.New(s, s.Problem.Objectives)
	search := jobshop.NewSearch(runner.New(b), relaxed, func(p jobshop.Plan) bool {
		found := values(s, relaxed.Proposal(p))
		b.Improved(found)
		return found[0] <= b.Bound+1e-6
	})
	improveJobShop(search, start)
	return relaxed.Proposal(search.Best())
}

// eachShop runs a test on plain and awkward shops of every kind, with every objective that suits.
func eachShop(t *testing.T, jobs, stages int, seeds uint64, test func(*testing.T, *shop.Shop)) {
	for name, k := range kinds {
		for i, objective := range objectives {
			t.Run(name+"/"+string(objective), func(t *testing.T) {
				for seed := range seeds {
					k.jobs, k.stages, k.awkward = jobs, max(2, stages+1-k.parallel), seed > 0
					s := k.shop(seed+100*uint64(i), objective, objectives[(i+1)%len(objectives)])
					if k.assembly && !jobshop.IsLongestPath(objective) {
						continue
					}
					require.True(t, suits(s))
					test(t, s)
				}
			})
		}
	}
}

func TestTinyShopsAreSolvedToOptimality(t *testing.T) {
	eachShop(t, 3, 3, 3, func(t *testing.T, s *shop.Shop) {
		b := iterations(2000, 1)
		b.Bound = optimum(s)
		p := improve(s, shop.Proposal{}, b)
		require.Empty(t, fault(s, p))
		assert.InDelta(t, b.Bound, values(s, p)[0], 1e-6)
	})
}

func TestPlansAreValidAndNoWorseThanTheStart(t *testing.T) {
	eachShop(t, 9, 5, 3, func(t *testing.T, s *shop.Shop) {
		start := improve(s, shop.Proposal{}, iterations(20, 2))
		require.Empty(t, fault(s, start))
		p := improve(s, start, iterations(3, 1))
		require.Empty(t, fault(s, p))
		assert.False(t, model.Better(values(s, start), values(s, p)))
	})
}

func TestAnyStartIsRepairedEvenWithNoBudget(t *testing.T) {
	stopped, cancel := context.WithCancel(context.Background())
	cancel()
	eachShop(t, 9, 5, 3, func(t *testing.T, s *shop.Shop) {
		start := shop.Proposal{Choice: slices.Repeat([]int{model.None}, len(s.Ops))}
		for v := range s.Ops {
			start.Start = append(start.Start, v*7919%500-20)
		}
		assert.Empty(t, fault(s, improve(s, start, budget.New(stopped, 0, 1<<30))))
	})
}

func TestAShortBudgetKeepsTheJobsThatWerePlaced(t *testing.T) {
	s := kind{jobs: 200, stages: 10, parallel: 1, blocking: 1}.shop(1, model.Makespan)
	early, late := improve(s, shop.Proposal{}, iterations(10, 1)), improve(s, shop.Proposal{}, iterations(60, 1))
	assert.Empty(t, fault(s, late))
	assert.Less(t, values(s, late)[0], values(s, early)[0])
}

func TestIterationsGiveTheSamePlanEachTime(t *testing.T) {
	for _, c := range []struct {
		kind      string
		objective model.Objective
	}{{"assembly", model.Makespan}, {"hybrid flow", model.Makespan}, {"blocking", model.Makespan}} {
		k := kinds[c.kind]
		k.jobs, k.stages = 15, 6
		s := k.shop(1, c.objective)
		// Enough for the threads to meet between rounds.
		assert.Equal(t, improve(s, shop.Proposal{}, iterations(250, 2)), improve(s, shop.Proposal{}, iterations(250, 2)), c.kind)
	}
}

func TestEachGainIsReportedUntilTheBoundIsMet(t *testing.T) {
	s := kind{jobs: 10, stages: 5, parallel: 1}.shop(1, model.Makespan)
	b := iterations(1<<30, 2)
	b.Bound = values(s, improve(s, shop.Proposal{}, iterations(50, 1)))[0]
	var heard []float64
	b.Improved = func(values []float64) { heard = append(heard, values[0]) }
	p := improve(s, shop.Proposal{}, b)
	require.Greater(t, len(heard), 1)
	assert.IsDecreasing(t, heard)
	assert.Equal(t, values(s, p)[0], heard[len(heard)-1])
	assert.LessOrEqual(t, values(s, p)[0], b.Bound)
}

func TestTheSecondObjectiveBreaksTies(t *testing.T) {
	k := kind{jobs: 3, stages: 3, parallel: 1}
	s := k.shop(1, model.LateOrders, model.WeightedFlowTime)
	for v := range s.Ops {
		for i := range s.Ops[v].Deliveries {
			s.Ops[v].Deliveries[i].Due = 10_000
		}
	}
	want := []float64{0, optimum(k.shop(1, model.WeightedFlowTime))}
	assert.Equal(t, want, values(s, improve(s, shop.Proposal{}, iterations(100, 1))))
}

func TestShopsThatDoNotSuit(t *testing.T) {
	k := kind{jobs: 4, stages: 3, parallel: 1}
	long := k.shop(1, model.Makespan)
	long.Ops[0].Choices[0].Minutes = model.Forever
	for name, s := range map[string]*shop.Shop{
		"too long":          long,
		"setup time":        k.shop(1, model.SetupTime),
		"no work":           kind{stages: 1, parallel: 1}.shop(1, model.Makespan),
		"blocking assembly": kind{jobs: 6, stages: 3, parallel: 1, blocking: 1, assembly: true}.shop(1, model.Makespan),
	} {
		assert.False(t, suits(s), name)
	}
}

// BenchmarkImprove times one iteration of the budget, which is a fixed amount of each search's hot loop.
func BenchmarkImprove(b *testing.B) {
	for _, c := range []struct {
		name      string
		kind      kind
		objective model.Objective
	}{
		{"job shop", kind{jobs: 20, stages: 15, parallel: 1}, model.Makespan},
		{"flexible", kind{jobs: 20, stages: 10, parallel: 3, unlike: true}, model.Makespan},
		{"assembly", kind{jobs: 20, stages: 10, parallel: 3, unlike: true, assembly: true}, model.Makespan},
		{"hybrid flow", kind{jobs: 100, stages: 10, parallel: 3, flow: true}, model.Makespan},
		{"tardiness", kind{jobs: 20, stages: 10, parallel: 1}, model.WeightedTardiness},
		{"blocking", kind{jobs: 20, stages: 10, parallel: 1, blocking: 1}, model.Makespan},
		{"large", kind{jobs: 1500, stages: 20, parallel: 2}, model.Makespan},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := c.kind.shop(1, c.objective)
			b.ReportAllocs()
			b.ResetTimer()
			improve(s, shop.Proposal{}, iterations(b.N, 1))
		})
	}
}
