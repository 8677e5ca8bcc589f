// Package runner runs a search on several threads within a budget. Threads work apart for a round and
// meet between rounds, so that a search that is bounded by iterations does not depend on which is faster.
package runner

import (
	"math"
	"sync"
	"time"

	"github.com/rollplan/rollplan/solver/internal/budget"
)

// Runner is the threads of one search.
type Runner struct {
	Threads []*Thread
	Budget  *budget.Budget
}

// New returns a runner that has done no work.
func New(b *budget.Budget) *Runner {
	r := &Runner{Budget: b}
	for i := range max(1, b.Threads) {
		r.Threads = append(r.Threads, &Thread{Index: i, Rand: Rand{b.Rand(i).Uint64()}, budget: b})
	}
	return r
}

// Spent is the share of the budget that is gone.
func (r *Runner) Spent() float64 { return r.Threads[0].Spent() }

// Work is about how much work each thread can do in the whole budget.
func (r *Runner) Work() float64 { return r.Budget.Work() }

// Round runs work on every thread, each until its Tick says stop: after a length of work, or when a share
// of the budget is gone. It does nothing and reports false if that share is gone already.
func (r *Runner) Round(until, length float64, work func(*Thread)) bool {
	if r.Spent() >= until {
		return false
	}
	length = min(length, math.MaxInt64/4)
	endWork, endTime := r.Threads[0].work+int64(length), time.Now().Add(time.Duration(length))
	for _, th := range r.Threads {
		th.until, th.endWork, th.endTime, th.stopped = until, endWork, endTime, false
	}
	r.Each(work)
	return true
}

// Each runs work on every thread, and waits for them all.
func (r *Runner) Each(work func(*Thread)) {
	var running sync.WaitGroup
	for _, th := range r.Threads[1:] {
		running.Go(func() { work(th) })
	}
	work(r.Threads[0])
	running.Wait()
}

// Thread counts the work of one thread and holds its random numbers.
type Thread struct {
	Rand
	Index               int
	budget              *budget.Budget
	work, look, endWork int64
	endTime             time.Time
	until               float64
	stopped             bool
	_                   [64]byte // Keeps the counters of two threads off one cache line.
}

// Tick counts work that has been done, and reports whether the round goes on.
func (th *Thread) Tick(work int) bool {
	th.work += int64(work)
	if th.work >= th.look {
		th.check()
	}
	return !th.stopped
}

func (th *Thread) check() {
	th.look = th.work + budget.IterationWork
	if th.budget.Iterations > 0 {
		th.stopped = th.work >= th.endWork
	} else {
		th.stopped = time.Now().After(th.endTime)
	}
	th.stopped = th.stopped || th.Spent() >= th.until
}

// Spent is the share of the budget that is gone. It reads the clock.
func (th *Thread) Spent() float64 { return th.budget.Spent(int(th.work / budget.IterationWork)) }
