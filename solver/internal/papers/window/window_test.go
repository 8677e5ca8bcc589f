package window

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

func TestPartsJoinIntoOneSchedule(t *testing.T) {
	const size = 20
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		s := shoptest.Random(r, 40, shop.Features(r.Uint32())).Shop()
		ctx, cancel := context.WithCancel(context.Background())
		parts, stopAt := 0, 1+r.IntN(20)
		p := Solve(s, Dispatch(s), size, budget.New(ctx, 0, 1), func(part *shop.Shop, initial *builder.Builder, _ *budget.Budget) shop.Proposal {
			require.LessOrEqual(t, len(part.Ops), size)
			if parts++; parts == stopAt {
				cancel()
			}
			return initial.Proposal()
		})
		cancel()
		require.LessOrEqual(t, parts, stopAt)
		require.NoError(t, shoptest.Clash(s, p), "seed %d", seed)
	}
}

func TestAPartSeesTheWorkThatFollowsIt(t *testing.T) {
	b := shoptest.New(3, model.Makespan)
	b.Job(model.Forever, 1, shoptest.On(5, 0), shoptest.On(30, 1))
	b.Job(model.Forever, 1, shoptest.On(5, 0), shoptest.On(10, 2))
	part := newRolling(b.Shop()).part([]int{0, 2})
	assert.Equal(t, []float64{35}, Dispatch(part).Values())
}

func TestNoPartCutsABlockingJob(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	for range 6 {
		b.Job(model.Forever, 1, shoptest.On(5, 0), shoptest.With(shoptest.On(9, 1), func(m *model.Mode) { m.Transfer = model.Blocking }))
	}
	s := b.Shop()
	var sizes []int
	Solve(s, Dispatch(s), 5, budget.New(context.Background(), 0, 1), func(part *shop.Shop, initial *builder.Builder, _ *budget.Budget) shop.Proposal {
		sizes = append(sizes, len(part.Ops))
		return initial.Proposal()
	})
	assert.Equal(t, []int{4, 4, 4}, sizes)
}

func TestValuesCountSetups(t *testing.T) {
	b := shoptest.Random(rand.New(rand.NewPCG(1, 1)), 20, shop.Setups|shop.Calendars)
	b.Objectives = []model.Objective{model.WeightedTardiness, model.SetupTime}
	s := b.Shop()
	initial := Dispatch(s)
	assert.Equal(t, initial.Values(), Values(s, initial.Proposal()))
}
