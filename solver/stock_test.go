package solver

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

func TestAnInterruptLosesNoOrderWhileWorkForStockIsAdded(t *testing.T) {
	// A lot that may not wait finds each machine in turn taken, and so is placed again many times.
	const machines = 120
	b := shoptest.New(machines, Makespan)
	var route []model.Step
	for m := range machines {
		route = append(route, shoptest.With(shoptest.On(1, m), func(mode *model.Mode) { mode.MaxWait = 0 }))
		taken := &b.Job(0, 1, shoptest.On(3*m+1, m))[0]
		taken.Keep, taken.Previous = Fixed, Placement{End: 3*m + 1}
	}
	b.Job(0, 1, route...)
	b.Job(0, 1, shoptest.On(1, 0))
	stock := &b.Lines[len(b.Lines)-1]
	stock.Order, stock.ToStock = None, true
	interrupted := false
	r := &run{problem: b.Problem, search: search.New(b.Problem), interrupt: func() bool { return interrupted }}
	require.Empty(t, r.begin())

	interrupted = true
	best := r.search.Best
	orders := len(b.Tasks) - 1
	assert.Equal(t, best.Solution.Tasks[machines:orders], r.withStock(best).Tasks[machines:orders])
}
