package reinsert

import (
	"math"
	"sort"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

const (
	// tries is the most gaps that one insertion looks into for each operation of the job, and allTries in all.
	tries    = 100
	allTries = 20_000
	// recall is how many of the job's earlier operations are checked for delays and deadlocks that come
	// back to it. Any that is missed is found when the graph is timed.
	recall = 64
	// endless is longer than any path.
	endless = 3 * jobshop.Limit
)

// gap is a place for an operation: before the one of that rank on the machine of a choice.
type gap struct {
	choice, rank int32
}

// level is the state of the branch and bound at one operation of the job.
type level struct {
	op int32
	// rest is the job's own longest path from the operation's end.
	rest int32
	// gate is the step that frees the machine, or 0, and next is the first step of the operation
	// that comes next on it, or 0.
	gate, next int32
	// leave is when the operation gives up the machine, once that is known.
	leave int32
	paths *paths
}

// inserter finds where a job fits with the shortest longest path through it, keeping the order of
// all other operations (the job insertion problem of Gröflin and Klinkert).
type inserter struct {
	*graph
	thread     *runner.Thread
	levels     []level
	gaps, best []gap
	// bound is the length to beat.
	bound int32
	found bool
	left  int
	// barred is an operation that may not go in the gap barredGap.
	barred    int32
	barredGap gap
	cache     pathCache
	work      int
	// sum is nil if the cost is the longest path.
	sum    *sum
	scorer jobshop.Scorer
}

func newInserter(g *graph, thread *runner.Thread) *inserter {
	longest := 0
	for _, ops := range g.jobs {
		longest = max(longest, len(ops))
	}
	in := &inserter{
		graph: g, thread: thread, levels: make([]level, longest), gaps: make([]gap, longest), best: make([]gap, longest),
		cache: newPathCache(longest, g.shop.Ops), barred: none, scorer: jobshop.NewScorer(g.shop),
	}
	if !jobshop.IsLongestPath(g.shop.Objective()) {
		in.sum = newSum(g, in.scorer.First, longest)
	}
	return in
}

// insert adds a job to a timed graph and times it again. It reports false if it finds no way
// that costs less than limit; the graph is then of no use.
func (in *inserter) insert(job int32, limit float64) bool {
	ops := in.jobs[job]
	in.levels = in.levels[:len(ops)]
	rest := int32(0)
	for i := len(ops) - 1; i >= 0; i-- {
		v := ops[i]
		if in.sum == nil {
			rest = max(rest, in.shop.Tail[v])
		}
		in.levels[i] = level{op: v, rest: rest}
		rest += in.shop.Shortest(v) + in.nodes[v].lag
	}
	allowed := min(tries*len(ops), allTries+len(ops))
	in.found, in.left = false, allowed
	in.cache.forget()
	if in.sum != nil {
		in.searchSum(job, limit)
	} else {
		in.bound = int32(math.Ceil(min(limit, endless)))
		in.branch(0, 0, 0)
	}
	in.work += (60 + 3*min(len(ops), recall)) * (allowed - in.left)
	if !in.found {
		return false
	}
	in.add(job, in.best)
	return in.retime() && in.cost() < limit
}

// cost measures a timed graph.
func (in *inserter) cost() float64 {
	if in.sum != nil {
		return in.sum.Guide(in.sum.Lateness(in.ends()))
	}
	return float64(in.length)
}

func (in *inserter) retime() bool {
	in.work += 20 * len(in.nodes)
	return in.time()
}

// branch places the operation of a level, which is ready then, after others that make a path so long.
func (in *inserter) branch(i int, ready, length int32) {
	if i == len(in.levels) {
		in.bound, in.found = length, true
		copy(in.best, in.gaps[:i])
		return
	}
	v := in.levels[i].op
	ready = max(ready, in.shop.Release[v])
	choices := in.shop.Choices[v]
	k := in.thread.Below(len(choices))
	for range choices {
		k = (k + 1) % len(choices)
		in.branchOn(i, int32(k), ready, length)
	}
}

// branchOn tries the gaps of one machine, from the first whose next operation can wait long enough.
func (in *inserter) branchOn(i int, choice, ready, length int32) {
	l := &in.levels[i]
	c := in.shop.Choices[l.op][choice]
	ops := in.sequences[c.Machine]
	ready = max(ready, in.shop.Free[c.Machine])
	rank := sort.Search(len(ops), func(r int) bool { return ready+c.Time+in.tail[in.nodes[ops[r]].first] < in.bound })
	for ; rank <= len(ops) && in.left > 0; rank++ {
		in.left--
		start := ready
		l.gate, l.next = 0, 0
		if rank > 0 {
			var ok bool
			if start, ok = in.enter(i, &in.nodes[ops[rank-1]], ready); !ok {
				return
			}
		}
		// Later gaps start no sooner, so what fails for its start fails for them too.
		through := max(length, start+c.Time+l.rest, in.leaveBefore(i, start))
		if through >= in.bound {
			return
		}
		if rank < len(ops) {
			l.next = in.nodes[ops[rank]].first
			through = max(through, start+c.Time+in.tail[l.next])
		}
		in.gaps[i], l.leave = gap{choice, int32(rank)}, start+c.Time
		if through < in.bound && (l.op != in.barred || in.gaps[i] != in.barredGap) && !in.deadlocks(i, rank) {
			in.branch(i+1, l.leave+in.lagAfter(l.op), through)
		}
	}
}

func (in *inserter) lagAfter(v int32) int32 {
	if after := in.nodes[v].after; after != none {
		return in.nodes[after].lag
	}
	return 0
}

// blocks reports whether the level before holds its machine until this one starts.
func (in *inserter) blocks(i int) bool {
	return i > 0 && in.nodes[in.levels[i-1].op].exit == in.levels[i].op
}

// enter is when a level can start after another operation, which the job's earlier operations may
// have delayed. It reports false if that operation waits for this very start, other than in a swap.
func (in *inserter) enter(i int, before *node, ready int32) (int32, bool) {
	gate := in.nodes[before.exit].last
	in.levels[i].gate = gate
	free := in.head[gate]
	for j := i - 1; j >= max(0, i-recall); j-- {
		l := &in.levels[j]
		if l.next == 0 || l.next > gate {
			continue
		}
		path := l.paths.to(gate, in.steps)
		if j == i-1 && in.blocks(i) && path+before.hold > 0 {
			return 0, false
		}
		free = max(free, l.leave+path)
	}
	return max(ready, free+before.hold), true
}

// leaveBefore notes when the level before gives up its machine, and returns the longest path that way.
func (in *inserter) leaveBefore(i int, start int32) int32 {
	if !in.blocks(i) {
		return 0
	}
	l := &in.levels[i-1]
	l.leave = start - in.nodes[in.levels[i].op].lag
	if l.next == 0 {
		return 0
	}
	return l.leave + in.tail[l.next]
}

// deadlocks reports whether the operation that would come next leads to one that the job has waited for.
func (in *inserter) deadlocks(i, rank int) bool {
	l := &in.levels[i]
	if l.next == 0 {
		return false
	}
	l.paths = in.cache.from(i, rank, l.next)
	for j := i; j >= max(0, i-recall); j-- {
		if gate := in.levels[j].gate; gate >= l.next && l.paths.to(gate, in.steps) > unreached/2 {
			return true
		}
	}
	return false
}
