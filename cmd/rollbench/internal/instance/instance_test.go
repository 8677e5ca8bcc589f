package instance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver"
)

func TestEveryFormatReadsTheSameShop(t *testing.T) {
	want := []Op{
		{0, []Choice{{0, 3}}, nil}, {0, []Choice{{1, 0}}, []int{0}},
		{1, []Choice{{0, 4}}, nil}, {1, []Choice{{1, 5}}, []int{2}},
	}
	for format, text := range map[string]string{
		".txt": "2 2\n0 3 1 0\n0 4 1 5\n",
		".fjs": "2 2 1.0\n2 1 1 3 1 2 0\n2 1 1 4 1 2 5\n",
		".hfs": "2 2\r\n1 1\r\n3 0\r\n4 5\r\n",
		".dag": "4 2 2\n0 1\n2 3\n1 0 3\n1 1 0\n1 0 4\n1 1 5",
	} {
		in, err := parse(format, text)
		require.NoError(t, err, format)
		assert.Equal(t, want, in.Ops, format)
		assert.Len(t, in.Jobs, 2, format)
		_, err = parse(format, text+" 7")
		assert.ErrorContains(t, err, "left over", format)
		_, err = parse(format, text[:len(text)-4])
		assert.ErrorContains(t, err, "ends too soon", format)
	}
}

func TestBadNumbersAreNamed(t *testing.T) {
	for text, message := range map[string]string{
		"1 1 1 5": `number 3 is "1", but a machine is from 0 to 0`, "1 1 0 -5": "a time", "1 x": "a count of machines", "0 1": "a count of jobs",
	} {
		_, err := parse(".txt", text)
		assert.ErrorContains(t, err, message)
	}
}

func TestTardinessVariant(t *testing.T) {
	in, err := parse(".txt", "5 1  0 10  0 11  0 12  0 13  0 14")
	require.NoError(t, err)
	require.NoError(t, in.applyVariant("tardiness-1.3"))
	assert.Equal(t, []Job{{13, 4}, {14, 2}, {15, 2}, {16, 2}, {18, 1}}, in.Jobs)
	assert.Error(t, in.applyVariant("no-wait"))
}

func TestVerifyCatchesEachFault(t *testing.T) {
	in, err := parse(".txt", "2 2  0 3 1 2  0 4 1 1")
	require.NoError(t, err)
	valid := []Run{{0, 0, 3}, {1, 4, 6}, {0, 3, 7}, {1, 7, 8}}
	in.Jobs = []Job{{1, 2}, {9, 1}}
	for objective, want := range map[solver.Objective]float64{solver.Makespan: 8, solver.WeightedTardiness: 10, solver.MaxLateness: 5} {
		in.Objective = objective
		value, err := in.Verify(valid)
		require.NoError(t, err)
		assert.Equal(t, want, value)
	}
	for _, fault := range []struct {
		op      int
		run     Run
		message string
	}{
		{0, Run{1, 0, 3}, "cannot run"}, {0, Run{0, 0, 2}, "cannot run"}, {0, Run{0, -1, 2}, "cannot run"},
		{1, Run{1, 2, 4}, "starts before"}, {2, Run{0, 2, 6}, "holds two"},
	} {
		runs := slices.Clone(valid)
		runs[fault.op] = fault.run
		_, err := in.Verify(runs)
		assert.ErrorContains(t, err, fault.message)
	}
	_, err = in.Verify(valid[1:])
	assert.Error(t, err)
	in.Blocking = true
	_, err = in.Verify(valid)
	assert.ErrorContains(t, err, "machine 0 holds two operations at 3")
}

func TestMillsShopsFollowTheirParameters(t *testing.T) {
	c := Mills{Jobs: 600, Stages: 4, JobsPerMachine: 100, MeanMinutes: 10, Skew: 0.5, Selection: 0.9, Missing: 0.25, Bottlenecks: 1}
	in := c.Generate(rand.New(rand.NewPCG(1, 0)))
	assert.InEpsilon(t, 0.75*600*4, len(in.Ops), 0.05)
	machines, work, total := make([]float64, c.Stages), make([]float64, c.Stages), 0.0
	for _, stage := range in.Stages {
		machines[stage]++
	}
	sets := map[uint]bool{}
	for _, op := range in.Ops {
		stage, set := in.Stages[op.Choices[0].Machine], uint(0)
		work[stage] += float64(op.Choices[0].Minutes) / machines[stage]
		total += float64(op.Choices[0].Minutes)
		for _, choice := range op.Choices {
			set |= 1 << choice.Machine
		}
		sets[set] = true
	}
	assert.InEpsilon(t, 10, total/float64(len(in.Ops)), 0.05)
	slices.Sort(work)
	assert.InEpsilon(t, 1, work[2]/work[0], 0.15)
	assert.InEpsilon(t, 2, work[3]/work[1], 0.15)
	assert.Greater(t, len(sets), len(in.Stages))
	for a := range sets {
		for b := range sets {
			require.Contains(t, []uint{0, a, b}, a&b, "the sets are not nested")
		}
	}
	for _, job := range in.Jobs {
		require.True(t, job.Due >= 30 && job.Due <= 3000)
	}
}
