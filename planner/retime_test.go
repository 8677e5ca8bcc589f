package planner_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
)

func TestAValidPlanCanAlwaysBeRetimed(t *testing.T) {
	kept := 0
	for _, seed := range []uint64{1, 2, 3, 4, 5, 6, 811, 933, 1283} {
		plant := randomplant.New(rand.New(rand.NewPCG(seed, 7)).IntN)
		plan := makeValid(t, plant, planner.Options{Iterations: 60, Seed: seed})
		again, err := planner.Retime(t.Context(), plan)
		require.NoError(t, err, "seed %d", seed)
		assert.Empty(t, planner.Verify(again), "seed %d", seed)
		if slices.ContainsFunc(again.Notes, func(p planner.Problem) bool { return strings.Contains(p.Message, "so they are kept") }) {
			kept++
			assert.Equal(t, plan.Tasks, again.Tasks, "seed %d", seed)
		}
	}
	assert.Positive(t, kept, "some seeds must draw a sequence that fails at its earliest times")
}
