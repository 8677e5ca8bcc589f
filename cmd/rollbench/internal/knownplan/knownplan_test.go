package knownplan_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/knownplan"
	"github.com/rollplan/rollplan/planner"
)

// The search misses the plans of a few plants in a thousand, as docs/benchmarks.md says.
func TestAPlantWithAKnownPlanSeldomHasALineUnplanned(t *testing.T) {
	var missed []uint64
	for seed := range uint64(60) {
		known, err := knownplan.New(t.Context(), seed, 0)
		require.NoError(t, err)
		require.Empty(t, planner.Verify(known), "seed %d", seed)
		require.Empty(t, known.Unplanned, "seed %d", seed)
		plan, err := planner.Make(t.Context(), known.Plant, planner.Options{Iterations: 1000, Threads: 1})
		require.NoError(t, err)
		if len(plan.Unplanned) > 0 {
			missed = append(missed, seed)
		}
	}
	assert.LessOrEqual(t, len(missed), 1, "seeds %v", missed)
}
