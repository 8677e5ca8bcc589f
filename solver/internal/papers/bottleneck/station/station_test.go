package station

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

var on = shoptest.On

func ample() *Effort { return &Effort{Limit: math.MaxInt32, Late: func() bool { return false }} }

// firstStation is the sub-problem of the station of the first operation.
func firstStation(b shoptest.Builder) *Problem {
	g := graph.New(b.Shop())
	g.Heads()
	return Of(g.Shop)[0].Decompose(g, NewGoal(g, b.Objectives[0]))
}

// tailed has jobs on the given machines, each followed by a tail on a machine of its own.
func tailed(r *rand.Rand, jobs int, objective model.Objective, machines ...int) shoptest.Builder {
	b := shoptest.New(len(machines)+jobs, objective)
	for j := range jobs {
		b.Job(5+r.IntN(25), float64(1+r.IntN(4)), on(1+r.IntN(9), machines...), on(r.IntN(10), len(machines)+j))[0].Release = r.IntN(12)
	}
	return b
}

func bestOfAllOrders(p *Problem, seq Sequence) float64 {
	if len(seq) == len(p.tasks) {
		return p.Cost(seq)
	}
	best := math.Inf(1)
	for task := range p.tasks {
		if !slices.Contains(slices.Concat(seq...), task) {
			best = min(best, bestOfAllOrders(p, append(seq, p.alone[task])))
		}
	}
	return best
}

// cutting is the first workstation of example 3-1, with the tails of table 3-5.
func cutting(machines ...int) *Problem {
	b := shoptest.New(8, model.WeightedTardiness)
	for i, op := range [][5]int{{0, 0, 3, 12, 19}, {0, 0, 4, 12, 19}, {1, 1, 5, 6, 14}, {1, 1, 3, 6, 14}, {2, 2, 6, 10, 25}, {2, 2, 4, 8, 25}} {
		b.Job(op[4], 1, on(op[2], machines...), on(op[3], 2+i))[0].Release = op[1]
		b.Lines[i].Order = op[0]
	}
	b.Orders[1].Weight = 2
	return firstStation(b)
}

func TestExample41(t *testing.T) {
	p := cutting(0)
	ter := p.TER()
	assert.Equal(t, []int{1, 2, 3, 0, 4, 5}, slices.Concat(ter...), "operations 2, 6, 8, 1, 11, 13")
	assert.InDelta(t, 24, p.Cost(ter), 0.1)
	assert.InDelta(t, bestOfAllOrders(p, nil), p.Cost(p.CPI(ter, ample())), 0.1)
}

func TestExample51(t *testing.T) {
	p := cutting(0, 1)
	assert.InDelta(t, 0, p.Cost(p.Beam(3, ample())), 0.1)
}

func TestSearchesComeCloseToTheBestOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for name, c := range map[string]struct {
		machines []int
		rule     func(*Problem) Sequence
		search   func(*Problem) Sequence
	}{
		"CPI":  {[]int{0}, (*Problem).TER, func(p *Problem) Sequence { return p.CPI(p.TER(), ample()) }},
		"beam": {[]int{0, 1}, (*Problem).PEDDO, func(p *Problem) Sequence { return p.Beam(3, ample()) }},
	} {
		var rule, search, best float64
		for range 60 {
			p := firstStation(tailed(r, 6, model.WeightedTardiness, c.machines...))
			ruled, searched := p.Cost(c.rule(p)), p.Cost(c.search(p))
			require.LessOrEqual(t, searched, ruled, name)
			rule, search, best = rule+ruled, search+searched, best+bestOfAllOrders(p, nil)
		}
		assert.Less(t, search-best, (rule-best)/4, name)
	}
}

func TestCarlierCountsClearance(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		b := tailed(r, 5, model.MaxLateness, 0)
		b.Machines[0].Clearance = r.IntN(3)
		p := firstStation(b)
		require.True(t, p.Exact())
		require.InDelta(t, bestOfAllOrders(p, nil), p.Cost(p.Carlier(ample())), 0.1)
	}
}

func TestBatchingFindsTheBestLoads(t *testing.T) {
	const jobs = 7
	r := rand.New(rand.NewPCG(7, 8))
	for trial := range 300 {
		b := tailed(r, jobs, model.MaxLateness, 0)
		b.Machines[0].BatchSize = float64(2 + trial%3)
		for j := range jobs {
			b.Steps[2*j].Modes[0].Family = r.IntN(4) / 3
		}
		p := firstStation(b)
		order, best := r.Perm(jobs), math.Inf(1)
		var single Sequence
		for cuts := range 1 << (jobs - 1) {
			seq := Sequence{{order[0]}}
			for i, task := range order[1:] {
				if cuts>>i&1 == 1 {
					seq = append(seq, nil)
				}
				seq[len(seq)-1] = append(seq[len(seq)-1], task)
			}
			best, single = min(best, p.Cost(seq)), seq
		}
		require.InDelta(t, best, p.Cost(p.Batching(single, ample())), 0.1, "trial %d", trial)
	}
}

func TestBEDDOWaitsAsLongAsItIsTold(t *testing.T) {
	b := shoptest.New(1, model.WeightedTardiness)
	b.Machines[0].BatchSize = 3
	for _, release := range []int{0, 5, 50} {
		b.Job(100, 1, on(10, 0))[0].Release = release
	}
	p := firstStation(b)
	assert.Equal(t, Sequence{{0, 1, 2}}, p.BEDDO(WaitUntilFull))
	assert.Equal(t, Sequence{{0, 1}, {2}}, p.BEDDO(WaitBriefly))
	assert.Equal(t, Sequence{{0}, {1}, {2}}, p.BEDDO(NoWait))
}

func TestInterchangeSavesSetups(t *testing.T) {
	b := shoptest.New(1, model.SetupTime)
	for j := range 6 {
		b.Job(100+j, 1, shoptest.With(on(5, 0), func(m *model.Mode) { m.Family, m.Setup = j%2, 10 }))
	}
	p := firstStation(b)
	setup := func(seq Sequence) int {
		p.Cost(seq)
		return p.scratch.SetupMinutes
	}
	assert.Equal(t, 60, setup(p.PEDDO()))
	assert.Equal(t, 20, setup(p.ByFamily()))
	assert.Equal(t, 20, setup(p.Interchange(p.PEDDO(), rand.New(rand.NewPCG(1, 1)), ample())))
}

// A sequence costs in its sub-problem what it costs in the graph. Calendars make that an estimate,
// and the graph has no arcs for setup needs or for the tools of a load's further lots.
func TestSubProblemsAgreeWithTheGraph(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		b := shoptest.Random(r, 8, shop.Setups|shop.AnyOrder|shop.Clearance|[]shop.Features{shop.Resources, shop.Batches}[seed%2])
		for _, step := range b.Steps {
			shoptest.With(step, func(m *model.Mode) { m.SetupNeeds = nil })
		}
		s := b.Shop()
		g := graph.New(s)
		goal := NewGoal(g, s.Problem.Objectives[0])
		for id, st := range Of(s) {
			require.True(t, g.Heads())
			p := st.Decompose(g, goal)
			seq := p.PEDDO()
			if p.Ovens {
				seq = p.Batching(p.BEDDO(WaitUntilFull), ample())
			}
			p.Cost(seq)
			want := slices.Clone(p.scratch.lateness)
			g.Select(id, p.Select(g, seq))
			require.True(t, g.Heads())
			require.Equal(t, want, goal.Lateness(g), "seed %d", seed)
		}
	}
}
