package board

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/planner"
)

// mostProgress is how many of a search's gains are listed.
const mostProgress = 5

// Reload reads the workbook and plans it, in the background. It stops a search that is running.
func (b *Board) Reload() {
	b.lockIdle()
	defer b.mutex.Unlock()
	b.reload(message{})
	b.announce()
}

// reload shows a plan by due date at once, and then the search's. The opening stays in the message.
func (b *Board) reload(opening message) {
	b.loading++
	before, loading := b.current(), b.loading
	b.start("Planning", func(ctx context.Context, s *search) func() {
		input, err := b.load()
		if err == nil && before != nil && before.edited && sameInput(before.input, input) {
			return func() {
				before.loading, b.problems = loading, nil
				b.message = message{Lines: []string{"The workbook was saved with no change to the plant or the orders, so your edits stay."}}
			}
		}
		if err == nil && before != nil {
			if finish := b.keepAfterSave(ctx, before, input, loading); finish != nil {
				return finish
			}
		}
		var plan *planner.Plan
		if err == nil {
			b.preview(ctx, input.Plant, input.Options)
			plan, err = planner.Make(ctx, input.Plant, b.watched(input.Options, s))
		}
		return func() {
			b.message, b.problems = opening, nil
			if err != nil {
				b.refuseInput(err)
				return
			}
			b.push(&version{plan: plan, input: input, loading: loading})
			if before != nil && before.edited {
				b.message.Lines = append(b.message.Lines, "The workbook was saved, so it has been planned again. Undo brings back the plan with your edits.")
			}
		}
	})
	b.message = opening
}

// sameInput tells a save that changed nothing, as a spreadsheet program's own saves often do.
func sameInput(a, b *Input) bool {
	return a.Options.PreviousName == b.Options.PreviousName && reflect.DeepEqual(a.Plant, b.Plant)
}

// preview fills an empty board while the first search runs.
func (b *Board) preview(ctx context.Context, plant *planner.Plant, options planner.Options) {
	b.mutex.Lock()
	empty := b.shown == nil
	b.mutex.Unlock()
	if !empty {
		return
	}
	options.Method, options.Baseline, options.TimeLimit = "edd", false, time.Second
	plan, err := planner.Make(ctx, plant, options)
	if err != nil {
		// The search that follows reports it.
		return
	}
	shown := newPlanView(&version{plan: plan})
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.shown = shown
	b.revision++
	b.announce()
}

// refuseInput lists what is wrong with the workbook. The last good plan stays in view.
func (b *Board) refuseInput(err error) {
	if b.current() == nil {
		b.shown = nil
		b.revision++
	}
	bad, ok := errors.AsType[*planner.InputError](err)
	if !ok {
		b.message = failure(err)
		return
	}
	b.problems = bad.Problems
	b.message = message{Bad: true, Lines: []string{"The workbook cannot be planned. Mend the errors and save it."}}
}

// watched has a search report its gains to the tabs.
func (b *Board) watched(options planner.Options, s *search) planner.Options {
	options.Improved = func(objectives []planner.Objective, values []float64) {
		line := fmt.Sprintf("%.1f s: %s", time.Since(s.began).Seconds(), summary.Values(objectives, values))
		b.mutex.Lock()
		defer b.mutex.Unlock()
		s.progress = append(s.progress[max(0, len(s.progress)+1-mostProgress):], line)
		b.announce()
	}
	return options
}

// searchLonger goes on from the plan that is shown. Only its locked and frozen tasks must stay.
func (b *Board) searchLonger(_ context.Context, _ request) error {
	v := b.current()
	b.start("Searching", func(ctx context.Context, s *search) func() {
		options := b.watched(v.input.Options, s)
		options.Seed += uint64(s.began.UnixNano())
		plan, err := v.searchOn(ctx, v.lockedPlant(), options)
		return func() {
			if err != nil {
				b.message = failure(err)
				return
			}
			next := v.with(plan)
			maps.DeleteFunc(next.chosen, func(_ string, locked bool) bool { return !locked })
			b.push(next)
			b.message = message{Lines: append([]string{"The search has ended."}, effects(v.outcome, next.outcome)...)}
		}
	})
	return nil
}

// searchOn plans a changed copy of the version's plant, starting from its plan. The result does not
// list the locks among its pins.
func (v *version) searchOn(ctx context.Context, plant *planner.Plant, options planner.Options) (*planner.Plan, error) {
	options.Draft = v.plan
	plan, err := planner.Make(ctx, plant, options)
	if err != nil {
		return nil, err
	}
	plan.Plant.Pins = v.plan.Plant.Pins
	return plan, nil
}
