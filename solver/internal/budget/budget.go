// Package budget tells a search how long it may go on.
package budget

import (
	"context"
	"math"
	"math/rand/v2"
	"time"
)

// Budget bounds a search by time or by iterations. A search that is bounded by iterations
// must give the same result for the same Seed and Threads, so it may not look at the clock.
type Budget struct {
	// Done is closed when the user stops the search. It may be nil.
	Done <-chan struct{}
	// Start and Deadline bound the search when Iterations is 0.
	Start, Deadline time.Time
	// Iterations bounds each thread, in the search's own steps.
	Iterations int
	Seed       uint64
	Threads    int
	// Bound is a value of the first objective that cannot be beaten; -Inf if none is known.
	Bound float64
	// Improved hears the objective values of each new best solution. It is never nil, and
	// may be called from any thread.
	Improved func(values []float64)
}

// Spent is the share of the budget that is gone after so many iterations; 1 or more means stop.
// It reads the clock, so hot loops call it now and then. Methods that do not iterate pass 0.
func (b *Budget) Spent(iterations int) float64 {
	select {
	case <-b.Done:
		return 1
	default:
	}
	if b.Iterations > 0 {
		return float64(iterations) / float64(b.Iterations)
	}
	whole := b.Deadline.Sub(b.Start)
	if whole <= 0 {
		return 1
	}
	return float64(time.Since(b.Start)) / float64(whole)
}

// IterationWork is the work of one iteration. Searches count work in about nanoseconds.
const IterationWork = 100_000

// Work is about how much work each thread can do in the whole budget.
func (b *Budget) Work() float64 {
	if b.Iterations > 0 {
		return float64(b.Iterations) * IterationWork
	}
	return float64(b.Deadline.Sub(b.Start))
}

// Share returns a budget that starts now, for that share of the iterations or of the time left.
func (b *Budget) Share(share float64) *Budget {
	part := *b
	if b.Iterations > 0 {
		part.Iterations = max(1, int(share*float64(b.Iterations)))
		return &part
	}
	part.Start = time.Now()
	part.Deadline = part.Start.Add(time.Duration(share * float64(b.Deadline.Sub(part.Start))))
	return &part
}

// Rand returns the random numbers of one thread.
func (b *Budget) Rand(thread int) *rand.Rand {
	return rand.New(rand.NewPCG(b.Seed, uint64(thread)))
}

// New returns a one-thread budget of so many iterations or, if there are none, of the time limit.
func New(ctx context.Context, limit time.Duration, iterations int) *Budget {
	now := time.Now()
	return &Budget{
		Done: ctx.Done(), Start: now, Deadline: now.Add(limit), Iterations: iterations,
		Threads: 1, Bound: math.Inf(-1), Improved: func([]float64) {},
	}
}
