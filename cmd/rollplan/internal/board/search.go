package board

import (
	"context"
	"fmt"
	"maps"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/planner"
)

// mostProgress is how many of a search's gains are listed.
const mostProgress = 5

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
