package planner

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/solver"
)

// The lots are searched for in rounds. Each has the solver improve the timetable of the present
// lots, and then tries other lots on that timetable by late acceptance hill climbing (Burke and
// Bykov). The shares are of the whole limit.
const (
	lotRounds                = 6
	firstShare               = 0.03
	regroupShare, solveShare = 0.08, 0.07
	// carriedShare goes first to the lots of the plan in force, which others have to beat.
	carriedShare = 0.15
	// lateAcceptance is how many trials ago the score was that a trial has to match.
	lateAcceptance = 20
	// A trial builds a whole problem, which is worth about so many of the solver's iterations.
	iterationsPerTrial = 20
	// trialsPerOption ends a round early where there is little to choose.
	trialsPerOption = 25
)

// trial is a way of making the lots, with a timetable.
type trial struct {
	work     *jobs.Work
	solution *solver.Solution
	score    jobs.Score
	// solved reports that the timetable is the solver's, with its work for stock.
	solved bool
}

// lotSearch chooses which orders share lots, in which vessels, and with which substitutes.
type lotSearch struct {
	*run
	search solver.Options
	state  *opening.State
	makers []*jobs.Maker
	random *rand.Rand
	// limit is the time that the search began with, and spent the share of it that has been handed out.
	limit time.Duration
	spent float64
}

// searchLots returns the best lots and timetable that it finds, or the given work with what fits
// nowhere. Lots of the plan in force are given up only for a gain.
func (r *run) searchLots(ctx context.Context, state *opening.State, work *jobs.Work) (*jobs.Work, *solver.Solution, error) {
	s := &lotSearch{run: r, search: r.search, state: state, random: rand.New(rand.NewPCG(r.options.Seed, 0)), limit: time.Until(r.deadline)}
	var reopened *jobs.Work
	if ctx.Err() == nil {
		reopened = s.reopen(state)
	}
	if !r.choosesLots() || len(work.Openings()) == 0 && reopened == nil {
		solution, err := s.solve(ctx, work, 1)
		return work, solution, err
	}
	s.search.Improved = onlyBetter(r.search.Improved)
	share := firstShare
	if reopened != nil {
		share = carriedShare
	}
	solution, err := s.solve(ctx, work, share)
	if err != nil || len(solution.Unplaced) > 0 {
		return work, solution, err
	}
	first := trial{work, solution, work.Score(solution), true}
	best := first
	if reopened != nil {
		best = s.construct(ctx, reopened, first)
	}
	if best.work != nil {
		best = s.improve(ctx, best)
	}
	if best.work == nil || reopened != nil && best.score.CompareGoals(first.score) >= 0 {
		best = first
	}
	best = s.resolve(ctx, best, 1)
	return best.work, best.solution, nil
}

// onlyBetter passes on the values that beat all before them, over several calls of the solver.
func onlyBetter(improved func([]float64)) func([]float64) {
	var best []float64
	return func(values []float64) {
		if improved != nil && (best == nil || slices.Compare(values, best) < 0) {
			best = slices.Clone(values)
			improved(values)
		}
	}
}

// choosesLots reports that the method is the default one. The others keep to the first lots.
func (r *run) choosesLots() bool { return r.search.Rule == nil && Key(r.search.Method) == "auto" }

// reopen returns the work with the unfrozen shared lots of the plan in force made anew, if there are any.
func (s *lotSearch) reopen(state *opening.State) *jobs.Work {
	open := state.Reopen(s.maker.Demand)
	if open == nil || !s.choosesLots() {
		return nil
	}
	work, err := s.maker.Clone().Build(open, jobs.Choices{})
	if err != nil || work.Options() == 0 {
		return nil
	}
	s.state = open
	return work
}

func (s *lotSearch) improve(ctx context.Context, best trial) trial {
	for range cmp.Or(s.options.Threads, runtime.GOMAXPROCS(0)) {
		s.makers = append(s.makers, s.maker.Clone())
	}
	best = s.open(ctx, best)
	for round := 0; round < lotRounds && ctx.Err() == nil && s.spent+regroupShare+solveShare <= 1; round++ {
		found, exhausted := s.regroup(ctx, best)
		if exhausted && found.score.Compare(best.score) >= 0 {
			break
		}
		found = s.resolve(ctx, found, solveShare)
		if found.score.Compare(best.score) < 0 {
			best = found
		}
	}
	return best
}

// open gives each way of beginning a short search, and returns the best.
func (s *lotSearch) open(ctx context.Context, best trial) trial {
	if !best.solved {
		best = s.resolve(ctx, best, firstShare)
	}
	tried := []jobs.Score{best.score}
	for _, choices := range best.work.Openings() {
		if ctx.Err() != nil {
			break
		}
		work, err := s.makers[0].Build(s.state, choices)
		asMany := func(t jobs.Score) bool { return t.Tasks == len(work.Problem.Tasks) }
		if err != nil || ctx.Err() != nil || choices.Regroups() && slices.ContainsFunc(tried, asMany) {
			continue
		}
		solution, err := s.solve(ctx, work, firstShare)
		if err != nil || len(solution.Unplaced) > 0 {
			continue
		}
		t := trial{work, solution, work.Score(solution), true}
		tried = append(tried, t.score)
		if t.score.Compare(best.score) < 0 {
			best = t
		}
	}
	return best
}

// regroup returns the best of a round's trials, and reports whether it ran out of things to try.
func (s *lotSearch) regroup(ctx context.Context, from trial) (best trial, exhausted bool) {
	options, until := from.work.Options(), s.take(regroupShare)
	trials := trialsPerOption * options
	if n := s.options.Iterations; n > 0 {
		trials = min(trials, max(1, int(regroupShare*float64(n))/iterationsPerTrial))
	}
	best, current := from, from
	var history []jobs.Score
	for i := 0; i < trials; i++ {
		if ctx.Err() != nil || s.options.Iterations == 0 && time.Now().After(until) || current.work.Options() == 0 {
			return best, false
		}
		next := s.vary(ctx, current)
		switch {
		case next.work == nil:
		case history == nil:
			// One timetable seldom matches the solver's best, so the first trial sets the standard.
			best, current, history = next, next, slices.Repeat([]jobs.Score{next.score}, lateAcceptance)
		case next.score.Compare(current.score) <= 0 || next.score.Compare(history[i%lateAcceptance]) <= 0:
			current = next
		}
		if history != nil {
			history[i%lateAcceptance] = current.score
		}
		if current.score.Compare(best.score) < 0 {
			best = current
		}
	}
	return best, trials == trialsPerOption*options
}

// vary tries a change on each thread, and returns the best. Its work is nil if none could be built.
func (s *lotSearch) vary(ctx context.Context, from trial) (best trial) {
	results := make([]trial, len(s.makers))
	var wg sync.WaitGroup
	for i, maker := range s.makers {
		choices, ok := from.work.Vary(from.solution, s.random)
		if !ok {
			continue
		}
		wg.Go(func() {
			// A choice that breaks a pin is no error in the input.
			if work, err := maker.Build(s.state, choices); err == nil {
				results[i] = s.construct(ctx, work, from)
			}
		})
	}
	wg.Wait()
	for _, t := range results {
		if t.work != nil && (best.work == nil || t.score.Compare(best.score) < 0) {
			best = t
		}
	}
	return best
}

// construct gives some lots one timetable like another trial's. Its work is nil if some fit nowhere.
func (s *lotSearch) construct(ctx context.Context, work *jobs.Work, like trial) trial {
	if s.options.Iterations == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, s.deadline)
		defer cancel()
	}
	work.StartLike(like.work, like.solution)
	solution, err := solver.Construct(ctx, work.Problem)
	if err != nil || len(solution.Unplaced) > 0 {
		return trial{}
	}
	return trial{work, solution, work.Score(solution), false}
}

// resolve has the solver improve a trial's timetable.
func (s *lotSearch) resolve(ctx context.Context, t trial, share float64) trial {
	t.work.StartLike(t.work, t.solution)
	solution, err := s.solve(ctx, t.work, share)
	if err != nil || len(solution.Unplaced) > 0 {
		return t
	}
	if score := t.work.Score(solution); score.CompareGoals(t.score) <= 0 || !t.solved {
		return trial{t.work, solution, score, true}
	}
	return t
}

// solve runs the solver for a share of the limit, or for all that is left of it.
func (s *lotSearch) solve(ctx context.Context, work *jobs.Work, share float64) (*solver.Solution, error) {
	o := s.search
	share = min(share, 1-s.spent)
	if o.Iterations > 0 {
		o.Iterations = max(1, int(share*float64(o.Iterations)))
	}
	if s.spent > 0 {
		o.Seed += s.random.Uint64()
	}
	o.TimeLimit = max(time.Millisecond, time.Until(s.take(share)))
	return solver.Solve(ctx, work.Problem, o)
}

// take hands out a share of the limit, and returns when that is used up.
func (s *lotSearch) take(share float64) time.Time {
	s.spent += share
	return s.deadline.Add(-time.Duration((1 - s.spent) * float64(s.limit)))
}
