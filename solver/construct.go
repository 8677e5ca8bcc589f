package solver

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// Construct returns one solution with no search: in the order of the problem's Start, or else by due
// date. It leaves out make-to-stock work. Once ctx is done, work that is slow to fit is Unplaced.
func Construct(ctx context.Context, p *Problem) (*Solution, error) {
	if err := model.Check(p); err != nil {
		return nil, err
	}
	table := timetable.New(timetable.NewLayout(p))
	table.Interrupt = func() bool { return ctx.Err() != nil }
	draft := table.ByDueDate()
	if unplaced := table.Build(draft); len(unplaced) > 0 {
		return &Solution{Unplaced: unplaced}, nil
	}
	return table.Solution(draft), nil
}

// overtime is how long a first timetable may still take once the budget is spent. It lets even the
// shortest run place the work that is merely slow to fit.
const overtime = 100 * time.Millisecond

// interrupter returns the Interrupt for the timetables of a budget. Any thread may call it.
func interrupter(b *budget.Budget) func() bool {
	var spentAt atomic.Pointer[time.Time]
	return func() bool {
		if b.Spent(0) < 1 {
			return false
		}
		spentAt.CompareAndSwap(nil, new(time.Now()))
		return time.Since(*spentAt.Load()) > overtime
	}
}
