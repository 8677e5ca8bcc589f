package gjs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func buildBy(s *shop.Shop, r rule) *generator {
	b := newGenerator(newLayout(s), &budget.Budget{Iterations: 1})
	b.build(newAssignment(r, 1, len(b.centres)), math.MaxInt, math.MaxInt)
	return b
}

func TestEachRuleResolvesTheConflictItsOwnWay(t *testing.T) {
	// Machine 0 comes free at minute 10, and nothing can end there before 16.
	b := shoptest.New(3, model.MaxLateness)
	first := map[rule]int{}
	add := func(r rule, release, due int, route ...model.Step) {
		first[r] = len(b.Tasks)
		b.Job(due, 1, route...)[0].Release = release
	}
	add(earliestCompletion, 14, 900, on(2, 0))
	add(longestWait, 1, 900, on(20, 0))
	add(longestRemaining, 12, 900, on(20, 0), on(30, 1))
	add(earliestDue, 13, 50, on(20, 0))
	add(longestJob, 0, 900, on(15, 2), on(45, 0))
	first[longestJob]++
	b.Job(0, 1, on(500, 0))[0].Release = 16 // outside the conflict set
	first[earliestStart] = first[longestWait]
	s := b.Shop()
	s.Free[0] = 10
	for r, op := range first {
		start := buildBy(s, r).built.Start
		for other := range s.Ops {
			if other != op && s.Ops[other].Choices[0].Machine == 0 {
				assert.Less(t, start[op], start[other], "rule %d", r)
			}
		}
	}
}

func TestSetupsWidenTheConflictSet(t *testing.T) {
	// The long job arrives at 12, after the short one would end, but then waits for a setup.
	for setup, wantFirst := range map[int]int{0: 0, 5: 1} {
		b := shoptest.New(1, model.Makespan)
		b.Machines[0].Family = 0
		b.Job(0, 1, on(10, 0))
		b.Job(0, 1, shoptest.With(on(30, 0), func(m *model.Mode) { m.Family, m.Setup = 1, setup }))[0].Release = 12
		start := buildBy(b.Shop(), longestJob).built.Start
		assert.Equal(t, wantFirst, slices.Index(start, slices.Min(start)), "setup %d", setup)
	}
}

func TestMoreClassesThanCandidatesAreAllScheduled(t *testing.T) {
	s := shoptest.Random(rand.New(rand.NewPCG(1, 0)), 8*maxCandidates, math.MaxUint32).Shop()
	assert.NotContains(t, buildBy(s, earliestStart).built.Choice, model.None)
}

// lots is a flow shop with many like lots, two tools for each product at each centre, and setups.
func lots(each int) *shop.Shop {
	const centres, machines, products = 4, 3, 5
	r, b := rand.New(rand.NewPCG(2, 0)), shoptest.New(centres*machines, model.Makespan)
	for product := range products {
		var route []model.Step
		for c := range centres {
			route = append(route, shoptest.With(on(10+r.IntN(90), c*machines, c*machines+1, c*machines+2), func(m *model.Mode) {
				m.Family, m.Setup, m.Needs = product, 15, []int{len(b.Resources)}
			}))
			b.Resources = append(b.Resources, model.Resource{Count: 2})
		}
		step := len(b.Steps)
		for range each {
			for i, tasks := 0, b.Job(model.Forever, 1, route...); i < len(tasks); i++ {
				tasks[i].Step = step + i
			}
		}
	}
	return b.Shop()
}

func TestSearchBeatsEveryRuleAlone(t *testing.T) {
	s := lots(12)
	b := budget.New(t.Context(), 0, 300)
	b.Threads = 2
	found := shoptest.Values(s, Solve(s, 0, b))[0]
	for _, r := range newLayout(s).rules() {
		assert.Less(t, found, buildBy(s, r).built.Values()[0], "rule %d", r)
	}
}

func TestALargeShopIsCompleteWithNoTime(t *testing.T) {
	s := lots(150)
	p := Solve(s, 0, budget.New(t.Context(), 0, 0))
	assert.Len(t, p.Choice, len(s.Ops))
	assert.NotContains(t, p.Choice, model.None)
}

func TestWorkloadsNeverCutOffASchedule(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(3, seed))
		s := shoptest.Random(r, 15, shop.Features(r.Uint32())).Shop()
		b := buildBy(s, earliestStart)
		require.True(t, b.build(newAssignment(earliestStart, 1, len(b.centres)), math.MaxInt, slices.Max(b.built.End)), "seed %d", seed)
	}
}

func BenchmarkBuild(b *testing.B) {
	generator := buildBy(lots(100), earliestStart)
	p := newAssignment(earliestStart, 1, len(generator.centres))
	for b.Loop() {
		generator.build(p, math.MaxInt, math.MaxInt)
	}
}
