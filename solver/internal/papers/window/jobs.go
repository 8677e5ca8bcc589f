package window

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Jobs numbers the jobs, with the lots that arcs or casts join as one, by their first operations.
func Jobs(s *shop.Shop) []int { return jobs(s, false) }

// jobs may follow only the arcs that block or have a maximum wait, which no part should cut.
func jobs(s *shop.Shop, onlyTight bool) []int {
	parts := model.NewPartition(len(s.Ops))
	for op, previous := range s.PreviousInCast() {
		if previous != model.None {
			parts.Join(op, previous)
		}
		for _, a := range s.Ops[op].In {
			if !onlyTight || a.Blocking || a.MaxWait != model.None {
				parts.Join(op, a.From)
			}
		}
	}
	job := make([]int, len(s.Ops))
	for op := range job {
		job[op] = parts.Root(op)
	}
	return job
}

// MeanStarts returns the mean start of each job's operations, by the job's number.
func MeanStarts(job, start []int) []float64 {
	mean, count := make([]float64, len(job)), make([]float64, len(job))
	for op, u := range job {
		count[u]++
		mean[u] += (float64(start[op]) - mean[u]) / count[u]
	}
	return mean
}

// byJob orders the operations by their job's mean start, but each after its predecessors.
func byJob(s *shop.Shop, job, start []int) []int {
	mean, ops := MeanStarts(job, start), model.Indices(len(job))
	slices.SortFunc(ops, func(a, b int) int {
		return cmp.Or(cmp.Compare(mean[job[a]], mean[job[b]]), job[a]-job[b], start[a]-start[b], a-b)
	})
	before := make([][]int, len(ops))
	for op := range s.Ops {
		for _, a := range s.Ops[op].In {
			before[op] = append(before[op], a.From)
		}
	}
	ops, _ = model.Sorted(before, ops)
	return ops
}

// cut is the length of the next part: whole jobs, unless the first is too large by itself.
func cut(ops, job []int, size int) int {
	if len(ops) <= size {
		return len(ops)
	}
	for n := size; n > 0; n-- {
		if job[ops[n]] != job[ops[n-1]] {
			return n
		}
	}
	return size
}
