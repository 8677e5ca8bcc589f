package bottleneck

import (
	"maps"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/station"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
)

// gain is the least change of cost that counts as one.
const gain = 1e-6

// resequence solves a station's sub-problem again, and keeps the result unless it is worse.
// It reports whether it is better.
func (r *run) resequence(id int) bool {
	old, before := r.graph.Selected[id], r.cost()
	current := r.stations[id].InOrder(r.graph, old)
	r.fix(id, nil)
	r.fix(id, r.solveProblem(r.decompose(id), current))
	after := r.cost()
	r.record()
	if after > before+gain {
		r.fix(id, old)
	}
	return after < before-gain
}

// cycle sequences the stations again in turn, for so many rounds or until one gains nothing.
func (r *run) cycle(ids []int, rounds int, stop func() bool) {
	for failures, turn := 0, 0; failures < len(ids) && turn < rounds*len(ids) && !stop(); turn++ {
		failures++
		if r.resequence(ids[turn%len(ids)]) {
			failures = 1
		}
	}
}

// reoptimiseLocally sequences the latest bottlenecks again (section 7.2.7). The thesis takes four.
// This takes more while it is ahead of its share of the effort.
func (r *run) reoptimiseLocally() {
	const latest, rounds = 4, 3
	if len(r.done) < 2 {
		return
	}
	r.cycle(r.done[max(0, len(r.done)-latest-1):len(r.done)-1], 1, func() bool { return r.late() || r.used > r.effort })
	r.cycle(r.done, rounds, func() bool { return r.late() || 2*r.used > r.effort/len(r.stations)*len(r.done) })
}

// spent counts an iteration, and reports whether the global re-optimisation is over.
func (r *run) spent() bool {
	r.iterations++
	return r.used > r.effort || r.budget.Spent(r.iterations-1) >= 1 ||
		len(r.bestValues) == 1 && r.bestValues[0] <= r.budget.Bound+gain
}

// reoptimiseGlobally sequences every station again until none gains (section 7.2.8). Then, as
// Adams, Balas and Zawack do at the end, it takes several out together and puts them back one by one.
func (r *run) reoptimiseGlobally() {
	const leastFailures, failuresPerStation = 10, 3
	if r.removing {
		r.restoreRemoved()
	}
	r.cycle(r.done, math.MaxInt32, r.spent)
	for failures := 0; len(r.done) > 1 && failures < leastFailures+failuresPerStation*len(r.done) && !r.spent(); {
		failures++
		if r.rebuildSome() {
			failures = 0
		}
	}
}

func (r *run) rebuildSome() bool {
	const rounds = 2
	old, before := maps.Clone(r.graph.Selected), r.cost()
	r.random.Shuffle(len(r.done), func(i, j int) { r.done[i], r.done[j] = r.done[j], r.done[i] })
	count := min(len(r.done), 2+r.random.IntN(int(math.Sqrt(float64(len(r.done))))+1))
	for _, id := range r.done[:count] {
		r.graph.Select(id, nil)
	}
	r.graph.Heads()
	for _, id := range r.done[:count] {
		if r.spent() {
			r.restore(old)
			return false
		}
		r.fix(id, r.solveProblem(r.decompose(id)))
	}
	r.record()
	r.cycle(r.done, rounds, r.spent)
	after := r.cost()
	if after > before+gain {
		r.restore(old)
	}
	return after < before-gain
}

func (r *run) restore(selected map[int]*graph.Selection) {
	// Work centres come first, since the arcs of tools take their setups from them.
	for id := range r.stations {
		if r.graph.Selected[id] != selected[id] {
			r.graph.Select(id, selected[id])
		}
	}
	r.graph.Heads()
}

// removeLate gives up orders until none of the rest is late with the sequences so far (section 8.2).
// After each it sequences the bottlenecks again.
func (r *run) removeLate() {
	r.record()
	for !r.late() && r.used < r.effort {
		sink := r.goal.ToRemove(r.graph, r.alone)
		if sink == model.None {
			return
		}
		r.goal.Sinks[sink].Removed = true
		r.cycle(r.done, 1, func() bool {
			return r.late() || r.used > r.effort || slices.Max(r.goal.Lateness(r.graph)) <= 0
		})
	}
}

// restoreRemoved brings the removed orders back. From here the sub-problems count late orders
// themselves, so a removed one gains only where no other becomes late. Removal may have taken all
// the effort, which would leave those orders at the very end.
func (r *run) restoreRemoved() {
	r.effort = max(r.effort, r.used+r.effort/4)
	r.goal = station.NewGoal(r.graph, model.LateOrders)
}
