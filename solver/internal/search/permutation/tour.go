package permutation

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

const (
	// mostInTour bounds the table of distances.
	mostInTour = 2000
	// nearest is the number of best successors of a job that a move chooses from.
	nearest = 12
	// Temperatures are in typical operations, as measured on flow shops of 50 to 200 jobs.
	tourHot, tourCold = 0.12, 0.02
)

// tour anneals jobs that never wait and have no choice. The least time between the starts of two of them is
// then fixed, so their order is a travelling salesman's tour (Wismer 1972). The last index stands for the empty line.
type tour struct {
	*Line
	distance   [][]int32
	successors [][]int32
	// cycle lists the jobs, and place has the index of each in it.
	cycle, place, scratch []int32
	length                int32
	best                  order
}

func (l *Line) distances() [][]int32 {
	count, choices := len(l.jobs), make([]int32, l.shop.Movable)
	steps := make([][]step, count)
	for job := range steps {
		steps[job] = l.stepsOf(nil, int32(job), choices)
	}
	startOf := func(job int, edges []edge) int32 { return edges[steps[job][0].Machine].length - steps[job][0].Minutes }
	table, after, next := make([][]int32, count+1), slices.Clone(l.opening), slices.Clone(l.opening)
	for from := range table {
		table[from] = make([]int32, count+1)
		copy(after, l.opening)
		start := int32(0)
		if from < count {
			l.forwards(steps[from], after)
			start = startOf(from, after)
			table[from][count] = after[steps[from][len(steps[from])-1].Machine].length - start
		}
		for to := range count {
			copy(next, after)
			l.forwards(steps[to], next)
			table[from][to] = startOf(to, next) - start
		}
	}
	return table
}

func newTour(l *Line, distance [][]int32) *tour {
	t := &tour{Line: l, distance: distance, place: make([]int32, len(distance))}
	// A job that is long at the end is far from all others, so nearness is measured from the best that can precede it.
	least := slices.Repeat([]int32{1 << 30}, len(distance))
	for from, row := range distance {
		for to, d := range row {
			if to != from {
				least[to] = min(least[to], d)
			}
		}
	}
	for from, row := range distance {
		var others []int32
		for to := range int32(len(row)) {
			if int(to) != from {
				others = append(others, to)
			}
		}
		slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(row[a]-least[a], row[b]-least[b]) })
		t.successors = append(t.successors, slices.Clone(others[:min(len(others), nearest)]))
	}
	return t
}

func (t *tour) restart(from *order) {
	t.best.set(from)
	t.cycle, t.length = append(slices.Clone(from.jobs), int32(len(t.jobs))), 0
	for i, job := range t.cycle {
		t.place[job] = int32(i)
		t.length += t.distance[job][t.cycle[(i+1)%len(t.cycle)]]
	}
}

func (t *tour) walk(th *runner.Thread, share float64) *order {
	const moves, moveWork = 64, 20
	temperature := t.shop.MeanMinutes * runner.Cooled(tourHot, tourCold, share)
	for going := true; going; going = th.Tick(moves * moveWork) {
		allowed := int32(th.Allowance(temperature))
		for range moves {
			if t.try(th, allowed) {
				allowed = int32(th.Allowance(temperature))
			}
		}
	}
	return &t.best
}

func (t *tour) successor(th *runner.Thread, job int32) int32 {
	if th.Below(8) == 0 {
		return int32(th.Below(len(t.cycle)))
	}
	return t.successors[job][th.Below(len(t.successors[job]))]
}

// try lets two stretches that follow each other change places, which turns nothing round.
func (t *tour) try(th *runner.Thread, allowed int32) bool {
	size := int32(len(t.cycle))
	first := int32(th.Below(int(size)))
	at := func(i int32) int32 {
		if i += first; i >= size {
			i -= size
		}
		return t.cycle[i]
	}
	index := func(job int32) int32 { return (t.place[job] - first + size) % size }
	b := index(t.successor(th, at(0)))
	if b < 2 {
		return false
	}
	c := index(t.successor(th, at(b-1)))
	if c == 0 {
		c = size
	}
	if c <= b {
		return false
	}
	d, last := t.distance, at(c%size)
	loss := d[at(0)][at(b)] + d[at(c-1)][at(1)] + d[at(b-1)][last] - d[at(0)][at(1)] - d[at(b-1)][at(b)] - d[at(c-1)][last]
	if loss > allowed {
		return false
	}
	t.scratch = t.scratch[:0]
	for i := range c - 1 {
		t.scratch = append(t.scratch, at(1+(b-1+i)%(c-1)))
	}
	for i, job := range t.scratch {
		place := (first + 1 + int32(i)) % size
		t.cycle[place], t.place[job] = job, place
	}
	t.length += loss
	if t.length < t.best.length {
		empty := t.place[len(t.jobs)]
		t.best.jobs, t.best.length = append(append(t.best.jobs[:0], t.cycle[empty+1:]...), t.cycle[:empty]...), t.length
	}
	return true
}
