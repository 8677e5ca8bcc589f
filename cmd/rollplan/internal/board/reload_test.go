package board

import (
	"context"
	"errors"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/planner"
)

// office stands in for the workbook, the clock and the folder of issued plans.
type office struct {
	*Board
	now     time.Time
	broken  bool
	inForce *planner.Plan
}

func newOffice(t *testing.T, name string) *office {
	o := &office{now: example(t, name).Settings.PlanStart}
	o.Board = New(t.Context(), func() (*Input, error) {
		if o.broken {
			return nil, errors.New("it is damaged")
		}
		in := &Input{Plant: example(t, name), Options: planner.Options{Start: o.now, Iterations: 30, Threads: 1}, StartNow: func() time.Time { return o.now }}
		if o.inForce != nil {
			in.Options.Previous, in.Options.PreviousName, in.Options.Iterations = o.inForce, "issued", 300
		}
		in.Issue = func(_ context.Context, plan *planner.Plan) ([]string, bool, error) {
			o.inForce = plan
			return nil, true, nil
		}
		return in, nil
	})
	o.settled(o.Reload)
	return o
}

// settled does something, and returns the state once any search has ended.
func (o *office) settled(do func()) state {
	do()
	o.workers.Wait()
	return o.state(0)
}

func (o *office) does(t *testing.T, act action, tasks ...string) state {
	return o.settled(func() {
		status, answer := o.perform(act, request{Revision: o.revision, Tasks: tasks})
		require.Equal(t, http.StatusOK, status, answer.Message)
	})
}

func (o *office) lastTask() string { return o.current().plan.Tasks[len(o.current().plan.Tasks)-1].ID }

func TestASaveThatChangesNothingKeepsLocksAndUndo(t *testing.T) {
	o := newOffice(t, "machine-shop")
	locked := o.lastTask()
	o.does(t, o.lock, locked)
	assert.Equal(t, []string{locked}, o.settled(o.Reload).Plan.Locked)

	o.broken = true
	assert.True(t, o.settled(o.Reload).Outdated)
	o.broken = false
	mended := o.settled(o.Reload)
	assert.Equal(t, []string{locked}, mended.Plan.Locked)
	assert.False(t, mended.Outdated || mended.Refused)
	assert.False(t, o.does(t, o.undo).Outdated)
}

func TestAfterAnIssueTheBoardShowsThatPlan(t *testing.T) {
	for _, name := range []string{"flour-mill", "sauces", "machine-shop", "steel", "brewery", "assembly", "moulding"} {
		o := newOffice(t, name)
		require.False(t, o.state(0).InForce)
		require.True(t, o.does(t, o.issue).InForce, name)
		differences, _ := issued.Differences(o.inForce, o.current().plan)
		assert.Empty(t, differences, name)
		assert.Equal(t, "issued", o.current().plan.Previous)
		assert.True(t, o.does(t, o.lock, o.lastTask()).InForce, name)
	}
	o := newOffice(t, "machine-shop")
	o.does(t, o.issue)
	assert.True(t, o.settled(o.Reload).InForce)
	assert.False(t, o.does(t, o.searchLonger).InForce)
	assert.True(t, o.does(t, o.undo).InForce)
}

func TestPlanStartMovesOnUnlessThatUndoesThePlannersWork(t *testing.T) {
	o := newOffice(t, "machine-shop")
	start := func() time.Time { return o.current().plan.Plant.Settings.PlanStart }
	first := start()
	o.now = first.Add(45 * time.Minute)
	o.settled(o.FollowClock)
	assert.Equal(t, first, start())

	o.now = first.Add(2 * time.Hour)
	assert.Zero(t, o.settled(o.FollowClock).Behind)
	assert.Equal(t, o.now, start())

	o.does(t, o.lock, o.lastTask())
	o.now = first.Add(5 * time.Hour)
	assert.Equal(t, 3, o.settled(o.FollowClock).Behind)
	assert.Zero(t, o.does(t, o.moveOn).Behind)
	assert.Equal(t, o.now, start())
	back := o.does(t, o.undo)
	assert.Len(t, back.Plan.Locked, 1)
	assert.False(t, back.Outdated)
}
