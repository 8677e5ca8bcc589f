package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

func byDueDate(t testing.TB, p *model.Problem) *Search {
	t.Helper()
	s, l := New(p), timetable.NewLayout(p)
	_, unplaced := s.Enter(timetable.New(l), l.ByDueDate())
	require.Empty(t, unplaced)
	return s
}

func everyRule(seed uint64, jobs int) *model.Problem {
	p := shoptest.Random(rand.New(rand.NewPCG(seed, 5)), jobs, math.MaxUint32).Problem
	p.Objectives = append(p.Objectives, model.MaxWeightedLateness, model.SetupTime)
	return p
}

var annealers = map[string]func(*Search, *budget.Budget) *Candidate{
	"timetable": func(s *Search, b *budget.Budget) *Candidate { return s.redraft(s.Best, anneal.Scope{}, b) },
	"schedule": func(s *Search, b *budget.Budget) *Candidate {
		best, _ := s.resequence(s.Best, shop.New(s.Scorer.Problem), b)
		return best
	},
}

// Both add up their score from move to move. What they claim must be what the solution measures.
func TestRunningScoreIsTheTrueOne(t *testing.T) {
	for name, run := range annealers {
		gains := 0
		for seed := range uint64(20) {
			s := byDueDate(t, everyRule(seed, 12))
			start, b := s.Best, budget.New(t.Context(), 0, 300)
			var claimed []float64
			b.Improved = func(values []float64) { claimed = values }
			end := run(s, b)
			require.False(t, s.Scorer.Better(&start.Score, &end.Score), name)
			if claimed != nil {
				assert.InDeltaSlice(t, end.Solution.Values, claimed, objective.Tolerance, name)
				gains++
			}
		}
		assert.Greater(t, gains, 15, name)
	}
}

// flowShop has jobs that visit every machine in turn, with changeovers that depend on their order.
func flowShop(seed uint64, jobs, machines, maxWait int) *model.Problem {
	random, b := rand.New(rand.NewPCG(seed, 3)), shoptest.New(machines, model.Makespan)
	for m := range b.Machines {
		b.Machines[m].Changeovers = map[model.Changeover]int{}
		for pair := range jobs * jobs {
			b.Machines[m].Changeovers[model.Changeover{From: pair / jobs, To: pair % jobs}] = random.IntN(15)
		}
	}
	for job := range jobs {
		var route []model.Step
		for m := range machines {
			route = append(route, shoptest.With(shoptest.On(1+random.IntN(20), m), func(m *model.Mode) { m.Family, m.MaxWait = job, maxWait }))
		}
		b.Job(model.Forever, 1, route...)
	}
	return b.Problem
}

// bestPermutation tries every order of a flow shop's jobs in the timetable.
func bestPermutation(p *model.Problem, order []int) float64 {
	if len(order) == len(p.Lines) {
		l := timetable.NewLayout(p)
		d, turn := l.NewDraft(), make([]int, len(order))
		for i, job := range order {
			turn[job] = i
		}
		l.Sort(d, func(a, b int) int { return turn[l.Blocks[a].Line] - turn[l.Blocks[b].Line] })
		c, _ := New(p).Enter(timetable.New(l), d)
		return c.Solution.Values[0]
	}
	best := math.Inf(1)
	for job := range p.Lines {
		if !slices.Contains(order, job) {
			best = min(best, bestPermutation(p, append(order[:len(order):len(order)], job)))
		}
	}
	return best
}

func TestFlowShopsWithChangeoversReachTheBestPermutation(t *testing.T) {
	for _, maxWait := range []int{model.None, 0} {
		for seed := range uint64(5) {
			p := flowShop(seed, 5, 3, maxWait)
			s := byDueDate(t, p)
			s.Improve(s.Best, shop.New(p), budget.New(t.Context(), 0, 400))
			assert.LessOrEqual(t, s.Best.Solution.Values[0], bestPermutation(p, nil), "seed %d, wait %d", seed, maxWait)
		}
	}
}

// Machine m runs the jobs m, m+machines, ... in 5 minutes each, with no changeover in that order.
// Anything else takes longer.
func TestParallelMachinesFindTheirCheapestChains(t *testing.T) {
	const machines, jobs = 4, 24
	random, b := rand.New(rand.NewPCG(1, 2)), shoptest.New(machines, model.Makespan)
	names := random.Perm(jobs)
	for m := range b.Machines {
		b.Machines[m].Changeovers = map[model.Changeover]int{}
		for pair := range jobs * jobs {
			from, to := pair/jobs, pair%jobs
			b.Machines[m].Changeovers[model.Changeover{From: from, To: to}] = min(1, (to-from-machines)*(to-from-machines)) * (1 + random.IntN(20))
		}
	}
	for _, job := range names {
		step := shoptest.With(shoptest.On(5, model.Indices(machines)...), func(m *model.Mode) {
			m.Family = job
			if m.Machine != job%machines {
				m.Fixed += float64(random.IntN(10))
			}
		})
		b.Job(model.Forever, 1, step)
	}
	s := byDueDate(t, b.Problem)
	s.Improve(s.Best, shop.New(b.Problem), budget.New(t.Context(), 0, 500))
	assert.InDelta(t, 5*jobs/machines, s.Best.Solution.Values[0], 0)
}

// In each hour, the job that is due first is released last. Taking it first makes the other late.
func TestALongDraftIsRepairedAllAlongItsLength(t *testing.T) {
	const hours = 200
	b := shoptest.New(1, model.LateOrders)
	for hour := range hours {
		b.Job(60*hour+30, 1, shoptest.On(20, 0))
		b.Tasks[len(b.Tasks)-1].Release = 60*hour + 5
		b.Job(60*hour+31, 1, shoptest.On(10, 0))
		b.Tasks[len(b.Tasks)-1].Release = 60 * hour
	}
	s := byDueDate(t, b.Problem)
	require.InDelta(t, hours, s.Best.Solution.Values[0], 0)
	end := s.redraft(s.Best, anneal.Scope{}, budget.New(t.Context(), 0, 40_000))
	assert.Zero(t, end.Solution.Values[0])
}

func BenchmarkAnneal(b *testing.B) {
	for name, run := range annealers {
		b.Run(name, func(b *testing.B) {
			p := everyRule(1, 60)
			p.Objectives = []model.Objective{model.WeightedFlowTime}
			s := byDueDate(b, p)
			b.ResetTimer()
			run(s, budget.New(b.Context(), 0, b.N))
		})
	}
}
