package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

func (v *view) changes(s *style.Sheet) {
	t := style.Table{Columns: []style.Column{
		{Title: "Part"}, {Title: "Machine", Look: nameLook}, {Title: "Order", Look: nameLook}, {Title: "Product"}, {Title: "Step", Look: centreLook},
		{Title: "What changed", Most: 190}, {Title: "Start was", Look: timeLook}, {Title: "Start is now", Look: timeLook}, {Title: "End is now", Look: timeLook},
		{Title: "Why", Optional: true, Most: 440}, {Title: "Task"},
	}}
	changes := slices.Clone(v.plan.Changes)
	slices.SortStableFunc(changes, func(a, b planner.Change) int {
		return cmp.Or(strings.Compare(part(a), part(b)), felt(a).Compare(felt(b)))
	})
	for _, c := range changes {
		task, before, after := cmp.Or(c.After, c.Before), cmp.Or(c.Before, &planner.Task{}), cmp.Or(c.After, &planner.Task{})
		row := style.Row{Values: []style.Value{
			style.Text(part(c)), style.Text(task.Machine), style.Text(orderName(task.Order)), style.Text(task.Product), style.Number(task.Step),
			style.Text(whatChanged(c)), style.Time(before.Start), style.Time(after.Start), style.Time(after.End), style.Text(c.Cause), style.Text(task.ID),
		}}
		if c.Frozen {
			row.Fill = style.PaleAmber
		}
		t.Rows = append(t.Rows, row)
	}
	list(s, "Changes from the plan in force", v.changesInBrief()+" The frozen part comes first.", t, "Nothing has changed.")
}

// felt is when the floor first notices a change: the earlier of the old start and the new.
func felt(c planner.Change) time.Time {
	return slices.MinFunc([]time.Time{cmp.Or(c.After, c.Before).Start, cmp.Or(c.Before, c.After).Start}, time.Time.Compare)
}

// part names where a change falls. The frozen part sorts first.
func part(c planner.Change) string {
	if c.Frozen {
		return "FROZEN"
	}
	return "provisional"
}

func whatChanged(c planner.Change) string {
	switch {
	case c.Before == nil:
		return "new task, quantity " + words.Amount(c.After.Quantity, "")
	case c.After == nil:
		return "removed"
	}
	var what []string
	if planner.Key(c.Before.Machine) != planner.Key(c.After.Machine) {
		what = append(what, "moved from "+c.Before.Machine)
	}
	if shift := shift(c.After.Start.Sub(c.Before.Start).Minutes()); shift != "" {
		what = append(what, shift)
	}
	if was, is := words.Amount(c.Before.Quantity, ""), words.Amount(c.After.Quantity, ""); was != is {
		what = append(what, fmt.Sprintf("quantity %s, was %s", is, was))
	}
	if shift := shift(c.After.End.Sub(c.Before.End).Minutes()); what == nil && shift != "" {
		return "ends " + shift
	}
	if what == nil && c.Kind == planner.Moved {
		if c.Before.SetupStart.Equal(c.After.SetupStart) {
			return "another bin"
		}
		return "another setup"
	}
	return cmp.Or(strings.Join(what, "; "), string(c.Kind))
}

func shift(minutes float64) string {
	switch {
	case minutes > 0:
		return words.Minutes(int(minutes)) + " later"
	case minutes < 0:
		return words.Minutes(int(-minutes)) + " earlier"
	}
	return ""
}

func (v *view) frozenChanges() int {
	n := 0
	for _, c := range v.plan.Changes {
		if c.Frozen {
			n++
		}
	}
	return n
}

// brokenPromises counts the changes to work that the plan in force had already fixed.
func (v *view) brokenPromises() int {
	n := 0
	for _, c := range v.plan.Changes {
		if c.Frozen && c.Before != nil && c.Before.Status != planner.Provisional && c.Before.Status != planner.Later {
			n++
		}
	}
	return n
}

func (v *view) changesInBrief() string {
	previous := cmp.Or(v.plan.Previous, "the plan in force")
	if len(v.plan.Changes) == 0 {
		return "This plan carries on from " + previous + " with no change."
	}
	return fmt.Sprintf("This plan carries on from %s with %s, %d of them in the frozen part.", previous, words.Count(len(v.plan.Changes), "change"), v.frozenChanges())
}
