package main

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio"
)

func TestAMCCTableHasThePapersMean(t *testing.T) {
	var gaps []float64
	for _, row := range amccTable() {
		gaps = append(gaps, 100*(row.makespan/row.bound-1))
	}
	assert.Len(t, gaps, 58)
	assert.InDelta(t, 8.33, mean(gaps), 0.005)
}

func TestExample71ThroughItsWorkbook(t *testing.T) {
	plant, err := xlsxio.ReadPlant("../../testdata/cases/assembly.xlsx")
	require.NoError(t, err)
	tardiness, err := leastTardiness(t.Context(), plant, solver.Tuning{}, "shifting-bottleneck")
	require.NoError(t, err)
	assert.InDelta(t, 22, tardiness, 0)
}

func TestAssemblyShopsHaveTheirStatedShape(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, set := range assemblySets() {
		for _, c := range set.classes {
			plant, err := c.Generate(r)
			require.NoError(t, err)
			assert.Len(t, plant.Orders, c.Jobs)
			assert.Len(t, plant.Recipes, c.Jobs*c.Ops)
			assert.Len(t, plant.Components, 2*c.Jobs*(c.Ops/5), "one operation in five joins two parts")
			assert.Len(t, plant.Machines, c.Singles+2*c.Pairs+c.Ovens)
			assert.Equal(t, c.Setups, len(plant.Changeovers) > 0)
			assert.Empty(t, planner.Validate(plant))
		}
	}
}

func TestAssemblySetPrintsItsRow(t *testing.T) {
	set := assemblySet{"small", 36, []instance.Asadathorn{{Jobs: 4, Ops: 5, Singles: 1, Pairs: 1, Ovens: 1, Heavy: true, Setups: true}}}
	var out bytes.Buffer
	require.NoError(t, set.run(t.Context(), 2, solver.Tuning{}, rand.New(rand.NewPCG(1, 1)), &out))
	assert.Regexp(t, `^small +2 +\d+ +\d+ +\d+\.\d +36\n$`, out.String())
}

func TestBoundsFailWhenOneLiesAboveTheBest(t *testing.T) {
	folder := smallBenchmarks(t)
	out, err := rollbench(t, "bounds", folder, "job", "flow")
	require.NoError(t, err)
	assert.Contains(t, out, "job 1 1 0.00 flow 1 1 0.00")
	_, err = rollbench(t, "bounds", folder, "flex")
	assert.ErrorContains(t, err, "the bound 5 lies above the best known value 4")
}
