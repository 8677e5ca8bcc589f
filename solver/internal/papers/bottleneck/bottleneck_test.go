package bottleneck

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/station"
	"github.com/rollplan/rollplan/solver/internal/papers/window"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func iterations(n int) *budget.Budget { return budget.New(context.Background(), 0, n) }

// own is the procedure's result, with no rule to fall back on.
func own(s *shop.Shop, o Options, n int) *run {
	r := newRun(s, o, iterations(n), totalEffort)
	r.solve()
	return r
}

// assembly is example 3-1 of Asadathorn, with one machine at each workstation.
func assembly(objective model.Objective) *shop.Shop {
	b := shoptest.New(3, objective)
	b.Job(19, 1, on(3, 0), on(4, 0), on(6, 2), on(2, 1), on(6, 2))
	b.Job(14, 2, on(5, 0), on(5, 1), on(3, 0), on(4, 2), on(2, 1))
	b.Job(25, 1, on(6, 0), on(2, 1), on(4, 0), on(5, 2), on(3, 1))
	for from, to := range map[int]int{0: 2, 2: 4, 5: 8, 6: 8, 11: 13} {
		b.Links[from].To = to
	}
	for i := range b.Tasks {
		b.Tasks[i].Release = b.Tasks[i].Line
	}
	return b.Shop()
}

func TestExample71(t *testing.T) {
	for _, when := range []Reoptimise{Both, Local, Global, Never} {
		assert.Equal(t, []float64{22}, own(assembly(model.WeightedTardiness), Options{Reoptimise: when}, 1000).bestValues, when)
	}
}

func TestSchuttensExamples(t *testing.T) {
	b := shoptest.New(3, model.Makespan)
	b.Job(model.Forever, 1, on(4, 0), on(7, 2), on(6, 1))
	b.Job(model.Forever, 1, on(3, 1), on(5, 0), on(8, 2))
	b.Job(model.Forever, 1, on(2, 2), on(6, 1), on(7, 0))
	assert.Equal(t, []float64{19}, own(b.Shop(), Options{}, 100).bestValues, "table 1")

	b = shoptest.New(2, model.Makespan)
	for j, minutes := range [][2]int{{7, 9}, {3, 5}} {
		tasks := b.Job(model.Forever, 1, on(minutes[0], 0), on(minutes[1], 1))
		tasks[0].Group, tasks[1].Group = j+1, j+1
		b.Links[2*j].To, b.Links[2*j].Line = model.None, j
	}
	assert.Equal(t, []float64{16}, own(b.Shop(), Options{}, 100).bestValues, "the open shop of table 2")
}

func TestRemovingOneOrderSavesTheOthers(t *testing.T) {
	// The least tardiness runs the long job first, and the three others end a minute late.
	b := shoptest.New(1, model.LateOrders)
	b.Job(10, 1, on(10, 0))
	for j := range 3 {
		b.Job(14+5*j, 1, on(5, 0))
	}
	assert.Equal(t, []float64{3}, own(b.Shop(), Options{LateOrders: Keep}, 100).bestValues)
	assert.Equal(t, []float64{1}, own(b.Shop(), Options{Reoptimise: Never}, 100).bestValues)
}

func TestAToolOfTwoStationsIsSequencedToo(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	b.Resources = []model.Resource{{Count: 1}}
	for m := range 2 {
		b.Job(model.Forever, 1, shoptest.With(on(60, m), func(m *model.Mode) { m.Needs = []int{0} }))
	}
	assert.Equal(t, []float64{120}, own(b.Shop(), Options{}, 100).bestValues)
}

func variants() (all []Options) {
	for _, v := range []OneMachine{Auto, Carlier, TER, TERCPI} {
		all = append(all, Options{OneMachine: v})
	}
	for _, v := range []Reoptimise{Local, Global, Never} {
		all = append(all, Options{Reoptimise: v})
	}
	return append(all, Options{Parallel: PEDDO}, Options{BeamWidth: 1}, Options{Ovens: BEDDO}, Options{LateOrders: Keep})
}

func TestEveryVariantSchedulesEveryShop(t *testing.T) {
	for seed := range uint64(176) {
		r := rand.New(rand.NewPCG(seed, 0))
		b := shoptest.Random(r, 1+r.IntN(8), shop.Features(r.Uint32()|r.Uint32()))
		if seed%2 == 0 {
			for i := range b.Steps {
				b.Steps[i].Modes = b.Steps[i].Modes[:1]
			}
		}
		s, o := b.Shop(), variants()[int(seed)%len(variants())]
		got := own(s, o, 12)
		require.NoError(t, shoptest.Clash(s, got.best), "seed %d", seed)
		if seed%10 == 0 {
			require.Equal(t, got.best, own(s, o, 12).best, "seed %d repeats", seed)
		}
	}
}

func TestSequencesStayPossibleWhenOthersChange(t *testing.T) {
	// Two ovens have a job each, listed first job first. Then machine 2 takes the second job first.
	b := shoptest.New(3, model.WeightedTardiness)
	b.Machines[0].BatchSize, b.Machines[1].BatchSize = 1, 1
	b.Job(100, 1, on(5, 2), on(5, 0, 1))
	b.Job(100, 1, on(5, 1), on(5, 2))
	r := newRun(b.Shop(), Options{}, iterations(1), totalEffort)
	const machine, ovens = 0, 1
	stale := station.Sequence{{0}, {1}}
	r.fix(ovens, r.decompose(ovens).Select(r.graph, stale))
	r.fix(machine, r.decompose(machine).Select(r.graph, station.Sequence{{1}, {0}}))
	require.True(t, r.graph.Heads())
	assert.Equal(t, station.Sequence{{1}, {0}}, r.stations[ovens].InOrder(r.graph, r.graph.Selected[ovens]))
	r.until, r.done = 1, []int{ovens, machine}
	r.resequence(ovens)
	assert.NoError(t, shoptest.Clash(r.graph.Shop, r.best))
}

func TestEachStepGains(t *testing.T) {
	var rule, once, again float64
	for seed := range uint64(6) {
		b := shoptest.Random(rand.New(rand.NewPCG(seed, 1)), 14, shop.Setups)
		b.Objectives[0] = model.WeightedTardiness
		for i := range b.Lines {
			b.Lines[i].Due /= 6
		}
		s := b.Shop()
		rule += window.Dispatch(s).Values()[0]
		once += own(s, Options{Reoptimise: Never}, 1).bestValues[0]
		again += own(s, Options{}, 15).bestValues[0]
	}
	assert.Less(t, once, rule)
	assert.Less(t, again, once)
}

func TestAnswersWithNoTimeOrNoWork(t *testing.T) {
	s := shoptest.Random(rand.New(rand.NewPCG(1, 1)), 50, 0).Shop()
	require.NoError(t, shoptest.Clash(s, Solve(s, Options{}, budget.New(context.Background(), -time.Second, 0))))
	assert.Empty(t, Solve(shoptest.New(2).Shop(), Options{}, iterations(1)).Start)
}

func BenchmarkSolve(b *testing.B) {
	s := shoptest.Random(rand.New(rand.NewPCG(1, 1)), 60, shop.Setups|shop.Batches).Shop()
	for b.Loop() {
		Solve(s, Options{}, iterations(20))
	}
}
