package planner

import (
	"context"
	"reflect"

	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/solver"
)

const (
	// repairsPerNarrowing is how often a line that has been given up is cut anew under one narrowing,
	// and buildsPerNarrowing bounds the repairs of the lines that it disturbs.
	repairsPerNarrowing, buildsPerNarrowing = 1, 24
	// narrowedTasks is how many tasks may be built in all, which leaves a large plant its time to search.
	narrowedTasks = 30_000
)

// narrower looks for narrowings under which more lines are made. It changes nothing of the earlier plan.
type narrower struct {
	*run
	state *opening.State
	// built counts the tasks and the lines of its builds.
	built int
}

// planMore returns work that makes all the lines that the given work does, and any more that a
// narrowing allows. If the given work does not fit itself, it returns what has no room.
func (r *run) planMore(ctx context.Context, state *opening.State, work *jobs.Work) (*jobs.Work, []solver.Unplaced, error) {
	narrowings := work.Narrowings()
	if len(narrowings) == 0 {
		return work, nil, nil
	}
	solution, err := r.byDueDate(ctx, work)
	if err != nil {
		return nil, nil, err
	}
	if len(solution.Unplaced) > 0 {
		return work, solution.Unplaced, nil
	}
	s := &narrower{run: r, state: state}
	for len(narrowings) > 0 && s.built < narrowedTasks && !r.overdue(ctx) {
		n := narrowings[0]
		narrowings = narrowings[1:]
		if more := s.try(ctx, work, n); more != nil {
			more = s.widen(ctx, work, more, n)
			more.KeepReasons(work)
			work, narrowings = more, more.Narrowings()
		}
	}
	if r.outOfTime(ctx) {
		// Even the tries that were made may have been cut short.
		work.TimeUp()
	}
	if work.Maker == r.maker {
		return work, nil, nil
	}
	r.maker = work.Maker
	work, err = r.maker.Build(state, jobs.Choices{})
	return work, nil, err
}

// try returns work under a narrowing that fits and makes more lines than the base, or nil.
func (s *narrower) try(ctx context.Context, base *jobs.Work, n jobs.Narrowing) *jobs.Work {
	maker := base.Narrowed(n)
	var failed *solver.Problem
	var solution *solver.Solution
	for build, repairs := 0, 0; build < buildsPerNarrowing && !s.overdue(ctx); build++ {
		work, err := maker.Build(s.state, base.Trial())
		if err != nil {
			return nil
		}
		s.built += len(work.Problem.Tasks) + len(work.Lines)
		if !work.Covers(base) || work.Unplanned() == base.Unplanned() || len(work.Stranded()) > 0 {
			return nil
		}
		if !reflect.DeepEqual(work.Problem, failed) {
			solution, err = s.byDueDate(ctx, work)
			repairs++
		}
		switch {
		case err != nil, len(solution.Unplaced) == 0 && len(work.MissedPins(solution)) > 0:
			return nil
		case len(solution.Unplaced) == 0:
			return work
		}
		failed = work.Problem
		if !repairOrAbandon(work, base, solution.Unplaced, repairs > repairsPerNarrowing && !n.Thorough) {
			return nil
		}
	}
	return nil
}

// repairOrAbandon answers each conflict of a try, and reports whether the try can still succeed.
func repairOrAbandon(work, base *jobs.Work, unplaced []solver.Unplaced, abandon bool) bool {
	for _, c := range work.Conflicts(unplaced) {
		switch {
		case c.Carried:
			return false
		case abandon && base.Lacks(c):
			work.Abandon(c)
		case work.Repair(c) != nil:
			return false
		}
	}
	return work.MayBeat(base)
}

// widen lifts each part of a narrowing that the lines which it has won can do without. It lifts many
// at once first, since most parts in a large plant have nothing to do with those lines.
func (s *narrower) widen(ctx context.Context, base, found *jobs.Work, n jobs.Narrowing) *jobs.Work {
	half := func() int { return max(1, n.Parts()/2) }
	for size := half(); size > 0; size = min(size/2, half()) {
		for end := n.Parts(); end > 0 && s.built < 2*narrowedTasks && !s.overdue(ctx); end -= size {
			wider := n.Without(max(0, end-size), end)
			if work := s.try(ctx, base, wider); work != nil && work.Covers(found) {
				found, n = work, wider
			}
		}
	}
	return found
}
