package graph

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

// inOrder is the selection that runs operations of one choice one by one, on the machine of the first.
func inOrder(g *Graph, ops ...int) *Selection {
	sel := &Selection{Sets: []ConflictSet{{Ops: ops, Machine: g.Mode(ops[0]).Machine}}}
	for _, op := range ops {
		sel.Loads = append(sel.Loads, []Run{{Op: op}})
	}
	return sel
}

func TestHeadsAndTailsOfASelection(t *testing.T) {
	// Schutten's table 1 and figure 2.
	b := shoptest.New(3, model.Makespan)
	b.Job(model.Forever, 1, on(4, 0), on(7, 2), on(6, 1))
	b.Job(model.Forever, 1, on(3, 1), on(5, 0), on(8, 2))
	b.Job(model.Forever, 1, on(2, 2), on(6, 1), on(7, 0))
	g := New(b.Shop())
	for m, ops := range [][]int{{0, 4, 8}, {3, 7, 2}, {6, 1, 5}} {
		g.Select(m, inOrder(g, ops...))
	}
	require.True(t, g.Heads())
	g.Tails()
	assert.Equal(t, 19, g.Value())
	assert.Equal(t, []int{0, 4, 11, 0, 4, 11, 0, 3, 9}, g.Head)
	assert.Equal(t, []int{15, 8, 0, 13, 8, 0, 15, 7, 0}, g.Tail)

	g.Select(0, inOrder(g, 8, 0, 4))
	g.Select(1, inOrder(g, 2, 7, 3))
	assert.False(t, g.Heads(), "0 waits for 8, 8 for 7, 7 for 2, and 2 for 0")
}

func TestSetupsClearanceAndLoads(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	b.Machines[1].BatchSize, b.Machines[1].Clearance = 2, 1
	family := func(f int) func(*model.Mode) { return func(m *model.Mode) { m.Family, m.Setup = f, 3 } }
	b.Job(model.Forever, 1, shoptest.With(on(10, 1), family(0)))
	b.Job(model.Forever, 1, on(8, 0), shoptest.With(on(20, 1), family(0)))
	b.Job(model.Forever, 1, shoptest.With(on(5, 1), family(1)))
	g := New(b.Shop())
	g.Select(0, &Selection{Loads: [][]Run{{{Op: 0}, {Op: 2}}, {{Op: 3}}}, Sets: []ConflictSet{{Ops: []int{0, 3}, Machine: 1}}})
	require.True(t, g.Heads())
	assert.Equal(t, []int{8, 0, 8, 32}, g.Head)
	assert.Equal(t, []int{28, 8, 28, 37}, g.End)
}

func TestMaximumWaitHoldsTheFirstStepBack(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	b.Job(model.Forever, 1, on(10, 0), shoptest.With(on(5, 1), func(m *model.Mode) { m.MaxWait = 4 }))
	b.Job(model.Forever, 1, on(50, 1))
	g := New(b.Shop())
	g.Tighten()
	g.Select(1, inOrder(g, 2, 1))
	require.True(t, g.Heads())
	assert.Equal(t, []int{36, 50, 0}, g.Head)

	g.Add(Arc{From: 0, To: 2})
	assert.False(t, g.Heads(), "50 minutes do not fit in a wait of 4")
}

func TestBlockingHasNoExtension(t *testing.T) {
	// Pacciarelli's figure 8: one job cannot overtake the other in a blocking flow shop.
	b := shoptest.New(3, model.Makespan)
	blocking := func(m *model.Mode) { m.Transfer = model.Blocking }
	for range 2 {
		b.Job(model.Forever, 1, on(1, 0), shoptest.With(on(1, 1), blocking), shoptest.With(on(1, 2), blocking))
	}
	for _, middle := range [][]int{{1, 4}, {4, 1}} {
		g := New(b.Shop())
		g.Tighten()
		g.Select(0, inOrder(g, 0, 3))
		g.Select(2, inOrder(g, 5, 2))
		require.True(t, g.Heads())
		g.Select(1, inOrder(g, middle...))
		assert.False(t, g.Heads())
	}
}

func TestPathsRespectCalendars(t *testing.T) {
	b := shoptest.New(2, model.MaxLateness)
	b.Machines[1].Closed = []model.Span{{From: 20, To: 100}}
	b.Job(105, 1, on(15, 0), on(10, 1))
	g := New(b.Shop())
	require.True(t, g.Heads())
	g.Tails()
	assert.Equal(t, []int{15, 105}, g.End, "five minutes before the break and five after")
	assert.Equal(t, []int{-15, -105}, g.Tail)

	b.Steps[1].Modes[0].NoPause, b.Steps[1].Modes[0].MaxWait = true, 0
	g = New(b.Shop())
	g.Tighten()
	require.True(t, g.Heads())
	assert.Equal(t, []int{85, 100}, g.Head, "the whole job waits for the morning")

	b.Machines[0].Closed = []model.Span{{From: 50, To: 130}}
	g = New(b.Shop())
	g.Tighten()
	require.True(t, g.Heads())
	assert.Equal(t, g.End[0], g.Head[1], "the first step ends with the night's work behind it")
}

func BenchmarkHeadsAndTails(b *testing.B) {
	g := New(shoptest.Random(rand.New(rand.NewPCG(1, 1)), 1000, 0).Shop())
	for b.Loop() {
		g.Heads()
		g.Tails()
	}
}
