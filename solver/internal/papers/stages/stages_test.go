package stages

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func unbounded(t testing.TB) *budget.Budget { return budget.New(t.Context(), 0, math.MaxInt32) }

func valueOf(t *testing.T, s *shop.Shop, o Options) float64 {
	return shoptest.Values(s, Solve(s, o, unbounded(t)))[0]
}

func newSchedule(t *testing.T, s *shop.Shop, o Options) *schedule {
	sc := &schedule{Options: o, shop: s, graph: graph.New(s), budget: unbounded(t)}
	sc.update()
	return sc
}

func machinesInOrder(t *testing.T, s *shop.Shop, o Options) (machines [][]int) {
	for _, p := range newSchedule(t, s, o).decompose() {
		machines = append(machines, p.machines)
	}
	return machines
}

func TestDecompositionsAndOrders(t *testing.T) {
	// The example of section 7.5.2, with the stages numbered against the flow: the first, on
	// machines 2 and 3, has 15 minutes a machine and the second 10, but 18 of those fall on machine 1.
	b := shoptest.New(4, model.MaxLateness)
	b.Job(0, 1, on(3, 2, 3), on(2, 0, 1))
	for range 9 {
		b.Job(0, 1, on(3, 2, 3), on(2, 1))
	}
	for o, want := range map[Options][][]int{
		{}:                       {{2, 3}, {1}, {0}},
		{Order: ReverseOrder}:    {{1}, {0}, {2, 3}},
		{Order: WorkloadOrder}:   {{1}, {2, 3}, {0}},
		{Decomposition: ByStage}: {{2, 3}, {0, 1}},
		{Decomposition: ByStage, Order: WorkloadOrder}:         {{2, 3}, {0, 1}},
		{Decomposition: ByStage, Order: BalancedWorkloadOrder}: {{0, 1}, {2, 3}},
	} {
		assert.Equal(t, want, machinesInOrder(t, b.Shop(), o), "%+v", o)
	}
}

func TestMaxFlowFindsTheBusiestMachines(t *testing.T) {
	const machines = 5
	for seed := range 200 {
		r := rand.New(rand.NewPCG(1, uint64(seed)))
		b := shoptest.New(machines, model.Makespan)
		b.Job(0, 1, on(1, 0, 1))
		b.Job(0, 1, on(1, 1, 2))
		for range 6 {
			set := shoptest.Subset(r, 0, machines)
			b.Job(0, 1, on(1+r.IntN(30), set[:min(3, len(set))]...))
		}
		stage := newPart(b.Shop(), model.Indices(machines), model.Indices(len(b.Tasks)))
		busiest := 0.0
		for bits := 1; bits < 1<<machines; bits++ {
			var some []int
			for m := range machines {
				if bits>>m&1 == 1 {
					some = append(some, m)
				}
			}
			_, mean := meanWork(stage.sets, some)
			busiest = max(busiest, mean)
		}
		sets := executionSets(stage, unbounded(t))
		require.InDelta(t, busiest, sets[0].workload, 1e-9, "seed %d", seed)
		for i := 1; i < len(sets); i++ {
			require.LessOrEqual(t, sets[i].workload, sets[i-1].workload, "seed %d", seed)
		}
	}
}

func TestEDDWaitsWhereJacksonDoesNot(t *testing.T) {
	b := shoptest.New(1, model.MaxLateness)
	b.Job(20, 1, on(10, 0))
	b.Job(15, 1, on(4, 0))[0].Release = 3
	assert.Equal(t, []int{7, 3}, Solve(b.Shop(), Options{Heuristic: EDD}, unbounded(t)).Start)
	assert.Equal(t, []int{0, 10}, Solve(b.Shop(), Options{Heuristic: Jackson}, unbounded(t)).Start)
}

func TestNestedJacksonKeepsTheMachinesOfInnerSets(t *testing.T) {
	// Alone, the last two jobs take machines 0 and 1. The urgent job then delays the one on
	// machine 0, which plain Jackson would have moved behind the short one.
	b := shoptest.New(3, model.MaxLateness)
	b.Job(1, 1, on(9, 0, 1, 2))
	b.Job(2, 1, on(5, 0, 1))
	b.Job(3, 1, on(4, 0, 1))
	assert.Equal(t, []int{0, 0, 5}, Solve(b.Shop(), Options{Decomposition: ByStage, Heuristic: Jackson}, unbounded(t)).Start)
	assert.Equal(t, []int{0, 9, 0}, Solve(b.Shop(), Options{Decomposition: ByStage, Heuristic: NestedJackson}, unbounded(t)).Start)
}

func TestEquallyLongTasksAreSolvedExactly(t *testing.T) {
	// By due date all three are late. Giving up the first saves the other two.
	lengths := func(last int) *shop.Shop {
		b := shoptest.New(1, model.LateOrders)
		b.Job(5, 1, on(10, 0))
		b.Job(10, 1, on(10, 0))
		b.Job(21, 1, on(last, 0))
		return b.Shop()
	}
	assert.Equal(t, 3.0, valueOf(t, lengths(11), Options{}))
	assert.Equal(t, 1.0, valueOf(t, lengths(10), Options{}))
}

// flowShop has nested processing sets at each stage.
func flowShop(seed uint64, jobs, stages, machines int) *shop.Shop {
	r := rand.New(rand.NewPCG(2, seed))
	b := shoptest.New(stages*machines, model.MaxLateness)
	for range jobs {
		var route []model.Step
		for stage := range stages {
			size := machines >> r.IntN(3)
			first := stage*machines + size*r.IntN(machines/size)
			route = append(route, on(1+r.IntN(19), model.Indices(first + size)[first:]...))
		}
		b.Job(10*stages+r.IntN(10*jobs/machines), 1, route...)
	}
	return b.Shop()
}

func TestEveryBacktrackingGains(t *testing.T) {
	total := func(backtracking Backtracking) (sum float64) {
		for seed := range uint64(10) {
			sum += valueOf(t, flowShop(seed, 30, 4, 4), Options{Order: ReverseOrder, Heuristic: Jackson, Backtracking: backtracking})
		}
		return sum
	}
	none := total(NoBacktracking)
	for _, backtracking := range []Backtracking{SinglePass, MultiplePass, Tree, SteepestDescent} {
		assert.Less(t, total(backtracking), none, backtracking)
	}
}

func TestTreeFollowsTheMostSharedJobs(t *testing.T) {
	// Machine 3 shares two jobs with 2 and one with 0; 2 shares three with 0; 1 shares none.
	b := shoptest.New(4, model.Makespan)
	for _, pair := range [][2]int{{2, 3}, {2, 3}, {0, 3}, {0, 2}, {0, 2}, {0, 2}, {1, 1}} {
		b.Job(0, 1, on(1, pair[0]), on(1, pair[1]))
	}
	sc := newSchedule(t, b.Shop(), Options{})
	sc.solved = sc.decompose()
	require.Equal(t, [][]int{{0}, {1}, {2}, {3}}, machinesInOrder(t, b.Shop(), Options{}))
	assert.Equal(t, []int{3, 2, 0}, sc.treeOrder())
}

func BenchmarkRecommendedVariant(b *testing.B) {
	s := flowShop(1, 200, 10, 20)
	for b.Loop() {
		Solve(s, Options{}, unbounded(b))
	}
}

func TestSparingSubproblemsChangesNothing(t *testing.T) {
	for seed := range uint64(60) {
		b := shoptest.Random(rand.New(rand.NewPCG(3, seed)), 15, shop.Setups|shop.Clearance)
		o := Options{Order: []Order{StageOrder, ReverseOrder, WorkloadOrder, BalancedWorkloadOrder, RandomOrder}[seed%5], Backtracking: []Backtracking{SinglePass, Tree, SteepestDescent, MultiplePass}[seed%4]}
		b.Objectives = []model.Objective{model.MaxLateness}
		spared := Solve(b.Shop(), o, unbounded(t))
		// With two objectives, every sub-problem is solved again.
		b.Objectives = []model.Objective{model.MaxLateness, model.MaxLateness}
		require.Equal(t, Solve(b.Shop(), o, unbounded(t)), spared, "seed %d", seed)
	}
}
