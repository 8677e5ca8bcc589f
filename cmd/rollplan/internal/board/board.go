// Package board serves the planning board: a Gantt in the browser whose tasks can be dragged. All
// its state and every rule are here, so a closed tab loses nothing. It plans, saves and issues with
// the code of the commands.
package board

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// Input is the workbook as it was read once, with the commands for the plans that are made from it.
type Input struct {
	Plant   *planner.Plant
	Options planner.Options
	Layout  xlsxio.Layout
	// StartNow is the Plan start of a plan that is made now. It is nil unless Plan start follows the clock.
	StartNow func() time.Time
	// Save writes a plan, and returns what it has to say.
	Save func(plan *planner.Plan) ([]string, error)
	// Issue saves a plan, puts it in force and writes the mail. It reports whether the plan is in
	// force, which it may be in spite of an error.
	Issue func(ctx context.Context, plan *planner.Plan) (said []string, inForce bool, err error)
	// kept is set for a trial that was kept, until the workbook has its changes.
	kept *kept
}

// version is a plan that has been on the board.
type version struct {
	plan  *planner.Plan
	input *Input
	// chosen has the ids of the tasks that the planner has placed: true for those that are locked.
	chosen map[string]bool
	// loading counts the readings of the workbook up to the last that it is true to.
	loading int
	// edited reports that it holds work by the planner, and saved that it is in a file.
	edited, saved bool
	// inForce reports that it has been issued, and stopped that its search was cut short.
	inForce, stopped bool
	// outcome is set once it has been shown.
	outcome outcome
}

// mostVersions is how far Undo goes.
const mostVersions = 50

// Board is one workbook on the board.
type Board struct {
	// load reads the workbook. It and the commands of its results are never called at once.
	load func() (*Input, error)
	// life ends with the program. Searches run in it, since they outlast their requests.
	life    context.Context
	workers sync.WaitGroup

	mutex sync.Mutex
	// changed is closed and replaced at each step, which wakes the tabs.
	changed chan struct{}
	// step counts all changes, and revision those of the plan that is shown.
	step, revision int
	versions       []*version
	at             int
	loading        int
	shown          *planView
	problems       []planner.Problem
	message        message
	trials         trials
	// confirmed has the losses in the exports that the planner has said are true.
	confirmed []planner.Problem
	// behind is by how many hours the clock has passed the plan's start.
	behind int
	// search is nil unless one is running.
	search *search
}

// search is work in the background. While it runs, the plan cannot be changed.
type search struct {
	title    string
	stop     context.CancelFunc
	done     chan struct{}
	began    time.Time
	progress []string
}

// New returns a board that is empty until [Board.Reload]. Its searches end with ctx.
func New(ctx context.Context, load func() (*Input, error)) *Board {
	// Counting from the time tells a tab that is left from an earlier run that it is out of date.
	first := int(time.Now().Unix() % (1 << 30))
	return &Board{load: load, life: ctx, changed: make(chan struct{}), step: first, revision: first}
}

// Close waits for the search to end, and saves edits that would otherwise be lost.
func (b *Board) Close() ([]string, error) {
	b.lockIdle()
	defer b.mutex.Unlock()
	b.workers.Wait()
	if v := b.current(); v != nil && v.edited && !v.saved {
		return v.input.Save(v.plan)
	}
	return nil, nil
}

// lockIdle stops the search, if one is running, and takes the lock.
func (b *Board) lockIdle() {
	for {
		b.mutex.Lock()
		s := b.search
		if s == nil {
			return
		}
		b.mutex.Unlock()
		s.stop()
		<-s.done
	}
}

// The methods below are called with the lock held.

func (b *Board) current() *version {
	if len(b.versions) == 0 {
		return nil
	}
	return b.versions[b.at]
}

// announce tells the tabs that something has changed.
func (b *Board) announce() {
	b.step++
	close(b.changed)
	b.changed = make(chan struct{})
}

// push shows a new version, and forgets those that had been undone.
func (b *Board) push(v *version) {
	if len(b.versions) > 0 {
		b.versions = b.versions[max(0, b.at+2-mostVersions) : b.at+1]
	}
	b.versions = append(b.versions, v)
	b.goTo(len(b.versions) - 1)
}

func (b *Board) goTo(at int) {
	b.at = at
	b.revision++
	b.behind = b.hoursBehind()
	b.shown = newPlanView(b.current())
}

// start runs work in the background. What that returns is then run with the lock held.
func (b *Board) start(title string, work func(ctx context.Context, s *search) (finish func())) {
	ctx, stop := context.WithCancel(b.life)
	s := &search{title: title, stop: stop, done: make(chan struct{}), began: time.Now()}
	b.search, b.message = s, message{}
	b.workers.Go(func() {
		defer close(s.done)
		defer stop()
		finish := b.guarded(func() func() { return work(ctx, s) })
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.search = nil
		finish()
		b.announce()
	})
}

// guarded keeps a fault in a search from ending the program, and with it the planner's edits.
func (b *Board) guarded(work func() func()) (finish func()) {
	defer func() {
		if cause := recover(); cause != nil {
			finish = func() {
				b.message = failure(fmt.Errorf("internal error: %v. Please report this with the workbook", cause))
			}
		}
	}()
	return work()
}
