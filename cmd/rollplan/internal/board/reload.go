package board

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// cause is why the workbook is read again.
type cause int

const (
	workbookSaved cause = iota
	clockMoved
	planIssued
)

// Reload reads the workbook and plans it, in the background. It stops a search that is running.
func (b *Board) Reload() {
	b.lockIdle()
	defer b.mutex.Unlock()
	b.reload(workbookSaved, message{})
	b.announce()
}

// FollowClock plans again once Plan start is an hour behind the clock. A plan that the planner is working on
// stays, and the tabs are told how far behind it is.
func (b *Board) FollowClock() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	v, hours := b.current(), b.hoursBehind()
	if b.search != nil || hours == b.behind {
		return
	}
	b.behind, b.message = hours, message{}
	if hours > 0 && v.loading == b.loading && !b.isInHand(v) {
		b.reload(clockMoved, message{})
	}
	b.announce()
}

// isInHand reports that the plan which is shown has choices, steps to redo or trials that planning again would lose.
func (b *Board) isInHand(v *version) bool {
	return v.hasChoices() && !v.inForce || b.at < len(b.versions)-1 || b.trials.of == v && len(b.trials.list) > 0
}

func (b *Board) hoursBehind() int {
	v := b.current()
	if v == nil || v.input.StartNow == nil {
		return 0
	}
	return max(0, int(v.input.StartNow().Sub(v.plan.Plant.Settings.PlanStart).Hours()))
}

func (b *Board) moveOn(context.Context, request) error {
	b.reload(clockMoved, message{})
	return nil
}

// confirmLosses believes the exports, for as long as they have lost just what the planner has been shown.
func (b *Board) confirmLosses() {
	if lost := losses(b.problems); lost != nil && b.search == nil {
		b.confirmed = lost
		b.reload(workbookSaved, message{})
		b.announce()
	}
}

// byFlag is how a problem says that it can be overruled.
const byFlag = " with --force"

// losses picks the errors about exports that have lost most of their rows.
func losses(problems []planner.Problem) (lost []planner.Problem) {
	for _, p := range problems {
		if strings.Contains(p.Message, byFlag) {
			lost = append(lost, p)
		}
	}
	return lost
}

// reload reads the workbook in the background, and plans it if it must. The opening stays in the message.
func (b *Board) reload(why cause, opening message) {
	b.loading++
	before, versions, loading, confirmed := b.current(), slices.Clone(b.versions), b.loading, b.confirmed
	b.start("Planning", func(ctx context.Context, s *search) func() {
		input, err := b.load()
		if err != nil {
			return func() { b.refuseInput(err, opening) }
		}
		holding := slices.DeleteFunc(versions, func(v *version) bool { return !sameInput(v.input, input) })
		var finish func()
		switch {
		case why == planIssued:
			finish = b.goOnFromIssued(ctx, before, input, loading)
		case why == clockMoved || before == nil:
		case slices.Contains(holding, before) && (!before.stopped || before.hasChoices()):
			finish = func() {
				b.message.Lines = []string{"The workbook was saved with no change to the plant or the orders, so this plan stays."}
			}
		default:
			finish = b.keepAfterSave(ctx, before, input, loading)
		}
		if finish == nil {
			plan, err := b.plan(ctx, input, confirmed, s)
			if err != nil {
				return func() { b.refuseInput(err, opening) }
			}
			next := &version{plan: plan, input: input, loading: loading, stopped: ctx.Err() != nil}
			finish = func() {
				b.push(next)
				b.message.Lines = append(b.message.Lines, plannedAgain(why, before, next)...)
			}
		}
		return func() {
			b.message, b.problems = opening, nil
			for _, v := range holding {
				v.loading = loading
			}
			finish()
		}
	})
	b.message = opening
}

// sameInput tells a save that changed nothing, as a spreadsheet program's own saves often do.
func sameInput(a, b *Input) bool {
	return a.Options.PreviousName == b.Options.PreviousName && reflect.DeepEqual(a.Plant, b.Plant)
}

func plannedAgain(why cause, before, next *version) (lines []string) {
	switch {
	case before == nil || why == planIssued:
		return nil
	case why == clockMoved:
		lines = []string{"Plan start has moved on to " + words.ShortTime(next.plan.Plant.Settings.PlanStart) + ", so the workbook has been planned again."}
	default:
		lines = []string{"The workbook was saved, so it has been planned again."}
	}
	if before.hasChoices() && !before.inForce {
		lines = append(lines, "Undo brings back the plan with your edits and locks.")
	}
	return lines
}

// goOnFromIssued restates the plan that was just issued as one that carries on from itself, so that an edit to it is a change
// to tell the floor. It returns nil if the workbook has changed meanwhile.
func (b *Board) goOnFromIssued(ctx context.Context, was *version, input *Input, loading int) (finish func()) {
	options := input.Options
	if options.Previous == nil || !reflect.DeepEqual(was.input.Plant, input.Plant) {
		return nil
	}
	options.Start, options.NoSearch = was.plan.Plant.Settings.PlanStart, true
	plan, err := planner.Make(ctx, input.Plant, options)
	if err != nil {
		return nil
	}
	differences, _ := issued.Differences(options.Previous, plan)
	next := &version{plan: plan, input: input, loading: loading, chosen: maps.Clone(was.chosen), inForce: len(differences) == 0}
	return func() {
		b.versions = nil
		b.push(next)
	}
}

// plan shows a plan by due date at once if the board is empty, and returns the search's.
func (b *Board) plan(ctx context.Context, input *Input, confirmed []planner.Problem, s *search) (*planner.Plan, error) {
	b.preview(ctx, input.Plant, input.Options)
	plan, err := planner.Make(ctx, input.Plant, b.watched(input.Options, s))
	if bad, ok := errors.AsType[*planner.InputError](err); ok && confirmed != nil && slices.Equal(losses(bad.Problems), confirmed) {
		input.Options.TrustExports = true
		return b.plan(ctx, input, nil, s)
	}
	return plan, err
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

// refuseInput lists what is wrong with the workbook, until it is read again. The last good plan stays in view.
func (b *Board) refuseInput(err error, opening message) {
	if b.current() == nil {
		b.shown = nil
		b.revision++
	}
	b.message, b.problems = opening, []planner.Problem{{Severity: planner.Error, Message: words.Capital(err.Error())}}
	if bad, ok := errors.AsType[*planner.InputError](err); ok {
		b.problems = bad.Problems
	}
}
