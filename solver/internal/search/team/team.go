// Package team runs a search on several threads within a budget, and keeps the best plan.
// Threads work apart for a round and meet between rounds, so that a search that is bounded by
// iterations does not depend on which thread is faster.
package team

import (
	"sync"
	"time"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/flat"
)

// Searches count their work in units of about a nanosecond.
const (
	iterationWork = 100_000
	// A round takes roundWork, and opWork more for each operation to outweigh the pooling of plans.
	roundWork = 20_000_000
	opWork    = 4000
)

// Team is the threads of one search.
type Team struct {
	Shop    *flat.Shop
	Threads []*Thread
	budget  *budget.Budget
	best    flat.Plan
	values  []float64
}

// New returns a team that has no plan yet.
func New(s *flat.Shop, b *budget.Budget) *Team {
	t := &Team{Shop: s, budget: b}
	for i := range max(1, b.Threads) {
		t.Threads = append(t.Threads, &Thread{Index: i, Rand: Rand{b.Rand(i).Uint64()}, budget: b})
	}
	return t
}

// Offer keeps and reports a valid plan if it is the best so far. Call it between rounds.
func (t *Team) Offer(p flat.Plan) {
	if values := t.Shop.Values(p); t.values == nil || model.Better(values, t.values) {
		t.best, t.values = p, values
		t.budget.Improved(values)
	}
}

// Best is the best plan so far.
func (t *Team) Best() flat.Plan { return t.best }

// Spent is the share of the budget that is gone.
func (t *Team) Spent() float64 { return t.Threads[0].Spent() }

// Work is about how much work each thread can do in the whole budget.
func (t *Team) Work() float64 {
	if t.budget.Iterations > 0 {
		return float64(t.budget.Iterations) * iterationWork
	}
	return float64(t.budget.Deadline.Sub(t.budget.Start))
}

// Round runs work on every thread, each until its Tick says stop. It does nothing and reports false
// if that share of the budget is gone or the bound is met.
func (t *Team) Round(until float64, work func(*Thread)) bool {
	const noise = 1e-6
	if t.Spent() >= until || t.values != nil && t.values[0] <= t.budget.Bound+noise {
		return false
	}
	var running sync.WaitGroup
	length := roundWork + opWork*int64(t.Shop.Ops)
	endWork, endTime := t.Threads[0].work+length, time.Now().Add(time.Duration(length))
	for _, th := range t.Threads {
		th.until, th.endWork, th.endTime, th.stopped = until, endWork, endTime, false
	}
	for _, th := range t.Threads[1:] {
		running.Go(func() { work(th) })
	}
	work(t.Threads[0])
	running.Wait()
	return true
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
	th.look = th.work + iterationWork
	if th.budget.Iterations > 0 {
		th.stopped = th.work >= th.endWork
	} else {
		th.stopped = time.Now().After(th.endTime)
	}
	th.stopped = th.stopped || th.Spent() >= th.until
}

// Spent is the share of the budget that is gone. It reads the clock.
func (th *Thread) Spent() float64 { return th.budget.Spent(int(th.work / iterationWork)) }
