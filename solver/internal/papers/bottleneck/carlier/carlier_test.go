package carlier

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomJobs(r *rand.Rand, n int, delays float64) []Job {
	jobs, rank := make([]Job, n), r.Perm(n)
	for i := range jobs {
		jobs[i] = Job{Head: r.IntN(4 * n), Minutes: r.IntN(10), Tail: r.IntN(4*n) - 10}
		for j := range jobs {
			if rank[i] < rank[j] && r.Float64() < delays {
				jobs[i].Before = append(jobs[i].Before, Delay{j, r.IntN(12)})
			}
		}
	}
	return jobs
}

// valueOf is math.MaxInt for an order that breaks a delay.
func valueOf(jobs []Job, order []int) int {
	ends, now, value := make([]int, len(jobs)), 0, math.MinInt
	for at, j := range order {
		now = max(now, jobs[j].Head)
		for i := range jobs {
			for _, d := range jobs[i].Before {
				if d.Job == j && !slices.Contains(order[:at], i) {
					return math.MaxInt
				} else if d.Job == j {
					now = max(now, ends[i]+d.Minutes)
				}
			}
		}
		now += jobs[j].Minutes
		ends[j], value = now, max(value, now+jobs[j].Tail)
	}
	return value
}

func bestOfAllOrders(jobs []Job, order []int) int {
	value := valueOf(jobs, order)
	if len(order) == len(jobs) || value == math.MaxInt {
		return value
	}
	best := math.MaxInt
	for j := range jobs {
		if !slices.Contains(order, j) {
			best = min(best, bestOfAllOrders(jobs, append(order, j)))
		}
	}
	return best
}

func TestFindsTheBestOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 840 {
		jobs := randomJobs(r, 1+trial%7, []float64{0, 0.1, 0.3}[trial%3])
		order, value := Solve(jobs, func() bool { return true })
		require.Len(t, order, len(jobs))
		require.Equal(t, valueOf(jobs, order), value, "trial %d", trial)
		require.Equal(t, bestOfAllOrders(jobs, nil), value, "trial %d", trial)
	}
}

func TestStoppedAtOnceItGivesSchragesOrder(t *testing.T) {
	// Schrage starts the long job at 0, so the urgent one ends at 11 and its tail at 31.
	jobs := []Job{{Minutes: 10}, {Head: 1, Minutes: 1, Tail: 20}}
	_, value := Solve(jobs, func() bool { return false })
	assert.Equal(t, 31, value)
	_, value = Solve(jobs, func() bool { return true })
	assert.Equal(t, 22, value)
}

func BenchmarkSolve(b *testing.B) {
	jobs := randomJobs(rand.New(rand.NewPCG(1, 2)), 50, 0.02)
	for b.Loop() {
		nodes := 0
		Solve(jobs, func() bool { nodes++; return nodes < 1000 })
	}
}
