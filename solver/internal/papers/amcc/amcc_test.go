package amcc

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/window"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func untimed() *budget.Budget { return budget.New(context.Background(), 0, 1) }

func jobShop(r *rand.Rand, jobs, machines int, change func(*model.Mode)) *shop.Shop {
	b := shoptest.New(machines, model.Makespan)
	for range jobs {
		var route []model.Step
		for _, m := range r.Perm(machines) {
			route = append(route, shoptest.With(on(1+r.IntN(20), m), change))
		}
		b.Job(model.Forever, 1, route...)
	}
	return b.Shop()
}

// figure7 is the procedure as the paper states it, with every path worked out anew at each step.
func figure7(a *alternatives, tie TieBreak) []int {
	g := a.graph()
	decided := make([]bool, len(a.pairs))
	for range a.pairs {
		paths, _ := newLongestPaths(g)
		pick, side, worst := -1, 0, criticality{}
		for id, p := range a.pairs {
			x, y := p.arcs[0], p.arcs[1]
			if decided[id] {
				continue
			}
			if closes := paths.Closes(x.from, x.to, x.length); closes || paths.Closes(y.from, y.to, y.length) {
				pick, side = id, int(sideOf(!closes))
				break
			}
			first, second := paths.Through(x.from, x.to, x.length), paths.Through(y.from, y.to, y.length)
			t := criticality{id, max(first, second), min(first, second)}
			if tie == Smallest {
				t.tie = -t.tie
			}
			if pick < 0 || t.exceeds(worst) {
				pick, side, worst = id, int(sideOf(first <= second)), t
			}
		}
		p := a.pairs[pick]
		decided[pick] = true
		g.Add(g.Before(p.set, p.ops[side], p.ops[1-side]))
	}
	g.Heads()
	return g.Head
}

func TestSelectsWhatThePaperDoes(t *testing.T) {
	differ := 0
	for seed := range uint64(15) {
		s := jobShop(rand.New(rand.NewPCG(seed, 0)), 9, 4, func(*model.Mode) {})
		var values []int
		for _, tie := range []TieBreak{Smallest, Largest} {
			p := Solve(s, tie, untimed())
			require.Equal(t, figure7(newAlternatives(s, window.Dispatch(s)), tie), p.Start, "seed %d, %s", seed, tie)
			values = append(values, int(shoptest.Values(s, p)[0]))
		}
		require.EqualValues(t, min(values[0], values[1]), shoptest.Values(s, Solve(s, Both, untimed()))[0])
		if values[0] != values[1] {
			differ++
		}
	}
	assert.Positive(t, differ, "the tie-break should matter somewhere")
}

func TestKeepsToBlockingAndMaximumWaits(t *testing.T) {
	for name, change := range map[string]func(*model.Mode){
		"blocking":   func(m *model.Mode) { m.Transfer = model.Blocking },
		"no wait":    func(m *model.Mode) { m.MaxWait = 0 },
		"perishable": func(m *model.Mode) { m.MinWait, m.MaxWait = 1, 6 },
	} {
		for seed := range uint64(20) {
			s := jobShop(rand.New(rand.NewPCG(seed, 1)), 7, 4, change)
			p := Solve(s, Both, untimed())
			require.NoError(t, shoptest.Clash(s, p), name)
			for _, op := range s.Ops {
				for _, a := range op.In {
					before := s.Ops[a.From].Choices[0]
					end := p.Start[a.From] + before.Minutes
					require.True(t, a.MaxWait == model.None || p.Start[a.To]-end <= a.MaxWait, "%s, seed %d", name, seed)
					for other, start := range p.Start {
						held := a.Blocking && s.Ops[other].Choices[0].Machine == before.Machine
						require.False(t, held && end <= start && start < p.Start[a.To], "%s, seed %d", name, seed)
					}
				}
			}
		}
	}
}

func TestCastsRunWithoutAGap(t *testing.T) {
	// The furnace takes 30 for each of six ladles, and the last is cast 20 after it.
	b := shoptest.New(4, model.Makespan)
	blocking := func(m *model.Mode) { m.Transfer = model.Blocking }
	for ladle := range 6 {
		b.Job(model.Forever, 1, on(30, 0), shoptest.With(on(0, 1, 2), blocking), shoptest.With(on(20, 3), blocking))[2].Cast = 1 + ladle/3
	}
	s := b.Shop()
	p := Solve(s, Both, untimed())
	assert.Equal(t, []float64{200}, shoptest.Values(s, p))
	for op, previous := range s.PreviousInCast() {
		if previous != model.None {
			assert.Equal(t, p.Start[previous]+20, p.Start[op])
		}
	}
}

func TestSchedulesEveryShop(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 2))
		s := shoptest.Random(r, 1+r.IntN(12), shop.Features(r.Uint32()|r.Uint32())).Shop()
		require.NoError(t, shoptest.Clash(s, Solve(s, Both, untimed())), "seed %d", seed)
	}
	s := shoptest.Random(rand.New(rand.NewPCG(1, 3)), 450, shop.Setups).Shop()
	require.Greater(t, len(s.Ops), wholeOps)
	require.NoError(t, shoptest.Clash(s, Solve(s, Both, untimed())))
	require.NoError(t, shoptest.Clash(s, Solve(s, Both, budget.New(context.Background(), -time.Second, 0))))
}

func BenchmarkSolve(b *testing.B) {
	s := jobShop(rand.New(rand.NewPCG(1, 1)), 20, 15, func(*model.Mode) {})
	for b.Loop() {
		Solve(s, Both, untimed())
	}
}
