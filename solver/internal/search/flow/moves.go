package flow

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// nearby is how far a short move goes.
const nearby = 6

// changeEntry swaps two jobs or moves one, half of the time to a place nearby.
func changeEntry(_ *halves, t *timing, th *runner.Thread) (from, to int) {
	n := len(t.jobs)
	i, reach := th.Below(n), n
	if th.Below(4) == 0 {
		// The first and last jobs decide how the line fills and empties.
		i = (nearby*n - nearby + th.Below(2*nearby)) % n
	}
	if th.Below(2) == 0 {
		reach = nearby
	}
	j := other(i, reach, n, th)
	if th.Below(2) == 0 {
		i, j = j, i
	}
	move(t.jobs, i, j, th.Below(2) == 0)
	return min(i, j), max(i, j)
}

// changeTurns lets a job pass another of its half at a run of stages, or now and then trade all its turns
// with any other.
func changeTurns(h *halves, t *timing, th *runner.Thread) (from, to int) {
	n, stages := len(t.jobs), len(h.stages)
	i, low, high := th.Below(n), 0, h.middle
	if i >= h.middle {
		low, high = h.middle, n
	}
	if high-low < 2 || th.Below(10) == 0 {
		j := other(i, n, n, th)
		for row := range slices.Chunk(t.turns, n) {
			move(row, slices.Index(row, t.jobs[i]), slices.Index(row, t.jobs[j]), true)
		}
		move(t.jobs, i, j, true)
		return min(i, j), max(i, j)
	}
	stage, step, count := th.Below(stages), 2*th.Below(2)-1, 1
	if th.Below(3) > 0 {
		count += th.Below(stages)
	}
	p, swap := i-low, th.Below(2) == 0
	q := other(p, 1+th.Below(nearby), high-low, th)
	a, b := t.turns[stage*n+low+p], t.turns[stage*n+low+q]
	for ; stage >= 0 && stage < stages && count > 0; stage, count = stage+step, count-1 {
		row := t.turns[stage*n:][low:high]
		if x, y := slices.Index(row, a), slices.Index(row, b); (x < y) == (p < q) {
			move(row, x, y, swap)
		}
	}
	return i, i
}

// other picks one of n places, within reach of i.
func other(i, reach, n int, th *runner.Thread) int {
	low, high := max(0, i-reach), min(n-1, i+reach)
	j := low + th.Below(high-low)
	if j >= i {
		j++
	}
	return j
}

// move takes a job to another place. The job there takes its place, or all between close up.
func move(jobs []int32, from, to int, swap bool) {
	job := jobs[from]
	switch {
	case swap:
		jobs[from] = jobs[to]
	case from < to:
		copy(jobs[from:to], jobs[from+1:])
	default:
		copy(jobs[to+1:], jobs[to:from])
	}
	jobs[to] = job
}
