package anneal

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

func firstTimetable(t testing.TB, p *model.Problem) (*Contest, *Candidate) {
	t.Helper()
	contest, l := NewContest(p), timetable.NewLayout(p)
	start, unplaced := contest.Enter(timetable.New(l), l.ByDueDate())
	require.Empty(t, unplaced)
	return contest, start
}

// The search adds up its score block by block and undoes it again. What it claims for its best
// draft must be what a timetable built from nothing gives.
func TestRunningScoreIsTheTrueOne(t *testing.T) {
	gains := 0
	for seed := range uint64(20) {
		p := shoptest.Random(rand.New(rand.NewPCG(seed, 5)), 12, math.MaxUint32).Problem
		p.Objectives = append(p.Objectives, model.MaxWeightedLateness, model.SetupTime)
		contest, start := firstTimetable(t, p)
		claimed := start.Solution.Values
		b := budget.New(t.Context(), 0, 600)
		b.Improved = func(values []float64) { claimed = values }
		end, unplaced := contest.Enter(timetable.New(start.Layout), Improve(start, nil, b))
		require.Empty(t, unplaced)
		assert.InDeltaSlice(t, end.Solution.Values, claimed, noise)
		require.False(t, contest.Better(start, end))
		if contest.Better(end, start) {
			gains++
		}
	}
	assert.Greater(t, gains, 15)
}

func BenchmarkImprove(b *testing.B) {
	p := shoptest.Random(rand.New(rand.NewPCG(1, 5)), 60, math.MaxUint32).Problem
	p.Objectives = []model.Objective{model.WeightedFlowTime}
	_, start := firstTimetable(b, p)
	for b.Loop() {
		Improve(start, nil, budget.New(b.Context(), 0, 1000))
	}
}
