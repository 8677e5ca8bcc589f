package bound_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/solver/internal/bound"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func boundOf(b shoptest.Builder, o model.Objective) int {
	value, _ := bound.Of(b.Shop(), o)
	return int(value)
}

func repeat(b shoptest.Builder, jobs int, route ...model.Step) {
	for range jobs {
		b.Job(model.Forever, 1, route...)
	}
}

func TestOneMachineWithHeadsAndTails(t *testing.T) {
	// The two later jobs reach machine 0 at 10, need 12 minutes there, and 20 after it.
	b := shoptest.New(5)
	repeat(b, 1, on(3, 0))
	repeat(b, 1, on(10, 1), on(6, 0), on(20, 2))
	repeat(b, 1, on(10, 3), on(6, 0), on(20, 4))
	assert.Equal(t, 42, boundOf(b, model.Makespan))
}

func TestEachMachineOfAStageWaitsForAJob(t *testing.T) {
	// The pair gets its first jobs at 1 and 5: (1 + 5 + 40) / 2.
	b := shoptest.New(6)
	for m, job := range [][2]int{{1, 12}, {5, 11}, {5, 9}, {5, 8}} {
		repeat(b, 1, on(job[0], 2+m), on(job[1], 0, 1))
	}
	assert.Equal(t, 23, boundOf(b, model.Makespan))
}

func TestToolsLimitLikeLots(t *testing.T) {
	// The example of Zäpfel and Wasner, section 4.2: two tools take three radiators in two rounds.
	b := shoptest.New(80)
	b.Resources = []model.Resource{{Count: 2}}
	var route []model.Step
	for i, minutes := range []int{263, 24, 297, 167, 291, 69, 118, 123} {
		route = append(route, on(minutes, 3*i, 3*i+1, 3*i+2))
	}
	shoptest.With(route[2], func(m *model.Mode) { m.Needs = []int{0} })
	repeat(b, 3, route...)
	assert.Equal(t, 1649, boundOf(b, model.Makespan))
}

func TestSlowMachinesDoLess(t *testing.T) {
	// In 60 minutes the fast machine does six jobs and the slow one two.
	b := shoptest.New(2)
	step := on(10, 0, 1)
	step.Modes[1].Fixed = 30
	repeat(b, 8, step)
	assert.Equal(t, 60, boundOf(b, model.Makespan))
}

func TestClearanceAndClosedTimeCount(t *testing.T) {
	b := shoptest.New(1)
	repeat(b, 3, on(10, 0))
	b.Machines[0].Clearance = 2
	assert.Equal(t, 34, boundOf(b, model.Makespan))
	b.Machines[0].Closed = []model.Span{{From: 15, To: 115}}
	assert.Equal(t, 130, boundOf(b, model.Makespan))
}

func TestWorkMayGoBeforeAFixedTask(t *testing.T) {
	b := shoptest.New(1)
	repeat(b, 2, on(10, 0))
	fixed := &b.Job(model.Forever, 1, on(5, 0))[0]
	fixed.Keep, fixed.Previous = model.Fixed, model.Placement{Begin: 10, Start: 10, End: 15}
	assert.Equal(t, 25, boundOf(b, model.Makespan))
}

func TestEachFamilyIsSetUpOnce(t *testing.T) {
	b := shoptest.New(1)
	b.Machines[0].Family = 0
	for family := range 3 {
		repeat(b, 2, shoptest.With(on(10, 0), func(m *model.Mode) { m.Family, m.Setup = family, 7 }))
	}
	assert.Equal(t, 14, boundOf(b, model.SetupTime))
	assert.Equal(t, 74, boundOf(b, model.Makespan))
}

func TestDueDateObjectives(t *testing.T) {
	// In any order the jobs end at 10, 20 and 30, all due at 15.
	b := shoptest.New(1)
	for weight := range 3 {
		b.Job(15, float64(weight+2), on(10, 0))
	}
	for objective, want := range map[model.Objective]int{
		model.MaxLateness: 15, model.MaxWeightedLateness: 2 * 15, model.WeightedTardiness: 2 * 15,
		model.LateOrders: 2 + 3, model.WeightedFlowTime: 4*10 + 3*20 + 2*30,
	} {
		assert.Equal(t, want, boundOf(b, objective), objective)
	}
}

func TestNoWorkAndNoDueTimes(t *testing.T) {
	b := shoptest.New(1)
	for _, objective := range objectives {
		assert.Zero(t, boundOf(b, objective), objective)
	}
	repeat(b, 2, on(10, 0))
	assert.Zero(t, boundOf(b, model.MaxLateness))
	_, ok := bound.Of(b.Shop(), "happiness")
	assert.False(t, ok)
}

func BenchmarkOf(b *testing.B) {
	// About 31,500 operations, each with a step of its own.
	s := shoptest.Random(rand.New(rand.NewPCG(1, 1)), 10_500, shop.Setups|shop.Resources|shop.Calendars).Shop()
	for _, objective := range objectives {
		b.Run(string(objective), func(b *testing.B) {
			for b.Loop() {
				bound.Of(s, objective)
			}
		})
	}
}
