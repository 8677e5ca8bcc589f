package dispatch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func TestEachRulePicksItsOwnTask(t *testing.T) {
	// Machine 0 is busy until minute 10. Machine 1 takes what follows.
	b := shoptest.New(2, model.Makespan)
	b.Job(0, 1, on(10, 0))
	first := map[string]int{}
	add := func(rule string, release, due int, weight float64, route ...model.Step) {
		first[rule] = len(b.Tasks)
		b.Job(due, weight, route...)[0].Release = release
	}
	add("edd", 5, 100, 1, on(10, 0))
	add("operation-edd", 5, 200, 1, on(10, 0), on(120, 1))
	add("minimum-slack", 5, 105, 1, on(40, 0))
	add("spt", 5, 900, 1, on(2, 0))
	add("lpt", 5, 900, 1, on(50, 0))
	add("wspt", 5, 900, 9, on(9, 0))
	add("fcfs", 1, 900, 1, on(10, 0))
	add("atc", 5, 110, 8, on(10, 0))
	for rule, task := range first {
		assert.Equal(t, 10, Run(b.Shop(), Named(rule)).Start[task], rule)
	}
}

func TestATCSStaysWithinAFamily(t *testing.T) {
	b := shoptest.New(1, model.SetupTime)
	for job := range 6 {
		b.Job(0, 1, shoptest.With(on(10, 0), func(m *model.Mode) { m.Family, m.Setup = job%2, 5 }))
	}
	assert.Equal(t, 30, Schedule(b.Shop(), Named("atc")).SetupMinutes)
	assert.Equal(t, 10, Schedule(b.Shop(), Named("atcs")).SetupMinutes)
}

func TestAMachineDoesNotWaitForATool(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	b.Resources = []model.Resource{{Count: 1}}
	tool := func(m *model.Mode) { m.Needs = []int{0} }
	b.Job(1, 1, shoptest.With(on(10, 0), tool))
	b.Job(2, 1, shoptest.With(on(10, 1), tool))
	b.Job(3, 1, on(4, 1))
	assert.Equal(t, []int{0, 10, 0}, Run(b.Shop(), Named("edd")).Start)
}

func TestOvensAreFilledByFamily(t *testing.T) {
	b := shoptest.New(1, model.Makespan)
	b.Machines[0].BatchSize = 2
	for job, family := range []int{0, 1, 0, 0} {
		b.Job(job, 1, shoptest.With(on(10+job, 0), func(m *model.Mode) { m.Family = family }))
	}
	assert.Equal(t, []int{0, 12, 0, 23}, Run(b.Shop(), Named("edd")).Start)
}

func TestACastKeepsItsMachineAndOrder(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	for job := range 3 {
		b.Job(9-job, 1, on(10, 0, 1))[0].Cast = 1
	}
	p := Run(b.Shop(), Named("edd"))
	assert.Equal(t, []int{0, 10, 20}, p.Start)
	assert.Equal(t, []int{0, 0, 0}, p.Choice)
}

func TestASlowMachineLeavesWorkToAFastOne(t *testing.T) {
	b := shoptest.New(2, model.Makespan)
	step := on(10, 0, 1)
	step.Modes[0].Fixed = 100
	b.Job(0, 1, step)
	b.Job(0, 1, step)
	assert.Equal(t, []int{1, 1}, Run(b.Shop(), Named("edd")).Choice)
}

func TestLongQueuesAreNotRankedAtEveryDecision(t *testing.T) {
	const jobs = 3000
	b := shoptest.New(1, model.MaxLateness)
	for _, due := range rand.New(rand.NewPCG(1, 0)).Perm(jobs) {
		b.Job(due, 1, on(1, 0))
	}
	calls := 0
	p := Run(b.Shop(), Rule{Priority: func(c Candidate) float64 { calls++; return float64(c.Due) }})
	assert.Less(t, calls, 2*rankedPerTask*jobs)
	for job, line := range b.Lines {
		require.Equal(t, line.Due, p.Start[job])
	}
}

func TestNaNGoesLast(t *testing.T) {
	b := shoptest.New(1, model.Makespan)
	b.Job(-1, 1, on(5, 0))
	b.Job(4, 1, on(5, 0))
	assert.Equal(t, []int{5, 0}, Run(b.Shop(), Rule{Priority: func(c Candidate) float64 { return math.Sqrt(float64(c.Due)) }}).Start)
}
