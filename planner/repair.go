package planner

import (
	"context"
	"time"

	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/solver"
)

const (
	// repairShare is the part of the time limit that may go into finding room for awkward orders.
	// The rest is for the search.
	repairShare = 0.6
	// However short the limit, repairs go on for this long and this often beyond it, since most
	// orders that need any need only a few.
	repairOvertime = 300 * time.Millisecond
	leastRepairs   = 3
	// longestOvertime ends even those, where each is slow.
	longestOvertime = 450 * time.Millisecond
)

// repair gives up part of the earlier plan if that may be in the way, and otherwise cuts lines anew.
func (r *run) repair(ctx context.Context, work *jobs.Work, unplaced []solver.Unplaced) error {
	r.failed, r.unplaced = work.Problem, unplaced
	conflicts := work.Conflicts(unplaced)
	carried := make([]opening.Conflict, len(conflicts))
	for i, c := range conflicts {
		carried[i] = c.Conflict
	}
	r.repairs++
	if r.overdue(ctx) && (r.repairs > leastRepairs || time.Since(r.overdueAt) > longestOvertime) {
		r.giveUp(work, conflicts, carried)
		return nil
	}
	if r.roll.Ease(carried) {
		return nil
	}
	for _, c := range conflicts {
		err := work.Repair(c)
		if bins := work.Lacking(c); r.roll.Vacate(bins) || work.Clear(c, bins) {
			work.Retry(c)
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// outOfTime reports that the time for finding room is up.
func (r *run) outOfTime(ctx context.Context) bool {
	return ctx.Err() != nil || r.options.Iterations == 0 && time.Since(r.began).Seconds() > repairShare*r.end.Sub(r.began).Seconds()
}

// overdue reports that no more ways of cutting lots are to be tried, not even quick ones.
func (r *run) overdue(ctx context.Context) bool {
	if !r.outOfTime(ctx) {
		return false
	}
	if r.overdueAt.IsZero() {
		r.overdueAt = time.Now()
	}
	return time.Since(r.overdueAt) > repairOvertime
}

// giveUp lists the lines that have found no room as unplanned, and says that the time is to blame.
func (r *run) giveUp(work *jobs.Work, conflicts []jobs.Conflict, carried []opening.Conflict) {
	for _, c := range conflicts {
		work.GiveUp(c)
		if work.Clear(c, work.Lacking(c)) {
			work.Retry(c)
		}
	}
	r.roll.GiveUp(carried)
}
