package board

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// kept is a trial that has become the draft, while the workbook lacks its changes.
type kept struct {
	// wanted is the workbook as it must be, and saved as it was last read.
	wanted, saved *planner.Plant
	pending       []entry
}

// wanted is the workbook with the changes that have been kept, and some more.
func (in *Input) wanted(proposals []*planner.Proposal) *planner.Plant {
	if in.kept != nil {
		return planner.Apply(in.kept.wanted, proposals...)
	}
	return planner.Apply(in.Plant, proposals...)
}

// entriesFor returns what is to be pasted for the workbook to be as wanted.
func (in *Input) entriesFor(wanted *planner.Plant) []entry {
	entries := in.Layout.Entries(in.Plant, wanted)
	if in.kept != nil {
		lacking := xlsxio.Differences(in.kept.saved, wanted)
		entries = slices.DeleteFunc(entries, func(e xlsxio.Entry) bool { return !slices.Contains(lacking, e.Table) })
	}
	return newEntries(entries)
}

// keepTrial takes a trial as the draft.
func (b *Board) keepTrial(_ context.Context, r request) error {
	if len(r.Trials) != 1 || b.trial(r.Trials[0]) == nil {
		return errors.New("choose the trial to keep")
	}
	v, t := b.current(), b.trial(r.Trials[0])
	next, said := v.keeping(t), t.title()+" is now the draft."
	if len(t.Proposals) > 0 {
		said += " Paste the rows below into your workbook and save it: the plan then stays as it is."
	}
	b.push(next)
	b.message = message{Lines: append([]string{said}, effects(v.outcome, next.outcome)...)}
	return nil
}

func (v *version) keeping(t *trial) *version {
	plan, plant := *t.Plan, *t.Plan.Plant
	// The locks were pins only for the search.
	plan.Plant, plant.Pins = &plant, v.plan.Plant.Pins
	next := v.with(&plan)
	maps.DeleteFunc(next.chosen, func(_ string, locked bool) bool { return !locked })
	if len(t.Proposals) > 0 {
		next.input = v.input.awaiting(t.Proposals)
	}
	return next
}

// pastedTrial returns the latest trial of a version that has just the changes which a workbook now has, or nil.
func (b *Board) pastedTrial(v *version, workbook *planner.Plant) *trial {
	b.mutex.Lock()
	s := b.trials
	b.mutex.Unlock()
	for _, t := range slices.Backward(s.list) {
		if s.of == v && len(t.Proposals) > 0 && len(xlsxio.Differences(workbook, v.input.wanted(t.Proposals))) == 0 {
			return t
		}
	}
	return nil
}

// awaiting returns the input of a plan that needs some proposals carried out. It cannot be issued,
// since tomorrow's plan is made from the workbook and would undo it.
func (in *Input) awaiting(proposals []*planner.Proposal) *Input {
	next, k := *in, &kept{wanted: in.wanted(proposals), saved: in.Plant}
	if in.kept != nil {
		k.saved = in.kept.saved
	}
	next.kept, k.pending = k, in.entriesFor(k.wanted)
	next.Issue = func(context.Context, *planner.Plan) ([]string, bool, error) {
		return nil, false, errors.New("not issued: your workbook lacks the changes that this plan needs. Paste the rows below into it, and save it")
	}
	return &next
}

// factSheets say what has happened, or how to plan. A change to them needs a plan from the beginning.
var factSheets = []string{"Settings", "Progress", "In progress", "Products", "Forecast"}

// keepAfterSave carries a plan that was kept over a save of the workbook. It runs in the background, and returns
// what is to be done with the lock held, or nil where the workbook must be planned again.
func (b *Board) keepAfterSave(ctx context.Context, before *version, input *Input, loading int) (finish func()) {
	shown, which := before.outcome, "the plan that you kept"
	// To paste a trial's rows is to keep it.
	if t := b.pastedTrial(before, input.Plant); t != nil {
		before, which = before.keeping(t), fmt.Sprint("the plan of trial ", t.number)
	}
	k := before.input.kept
	if k == nil {
		return nil
	}
	lacking, changed := xlsxio.Differences(input.Plant, k.wanted), xlsxio.Differences(input.Plant, k.saved)
	otherwise := slices.DeleteFunc(slices.Clone(lacking), func(sheet string) bool { return !slices.Contains(changed, sheet) })
	if input.Options.PreviousName != before.input.Options.PreviousName || !input.Plant.Counted.Equal(k.saved.Counted) ||
		slices.ContainsFunc(otherwise, func(sheet string) bool { return slices.Contains(factSheets, sheet) }) {
		return nil
	}
	if len(lacking) > 0 && len(otherwise) == 0 {
		return func() {
			k.saved, before.loading, b.problems = input.Plant, loading, nil
			k.pending = before.input.entriesFor(k.wanted)
			b.message = message{Lines: []string{"The plan that you kept stays. Your workbook still lacks the rows for " + strings.Join(lacking, " and ") + "."}}
		}
	}
	var plan *planner.Plan
	if len(lacking) == 0 {
		plan = planner.Restate(before.plan, input.Plant, input.Options.Previous)
	}
	next, said := before.with(plan), "Your workbook now has the changes, and "+which+" stays as it is."
	if plan == nil {
		options := input.Options
		options.Draft = before.plan
		var err error
		if next.plan, err = planner.Make(ctx, input.Plant, options); err != nil {
			return nil
		}
		clear(next.chosen)
		said = "Your workbook is not quite as in the trial, so the search has gone on from " + which + "."
	}
	return func() {
		next.input, next.loading, b.problems = input, loading, nil
		b.push(next)
		if b.message = (message{Lines: []string{said}}); plan == nil {
			b.message.Lines = append(b.message.Lines, effects(shown, next.outcome)...)
		}
	}
}
