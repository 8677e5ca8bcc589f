package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// changes opens with what the floor must act on. The detail below it has every task.
func (v *view) changes(s *style.Sheet) {
	detail := v.changeTable()
	last := s.Fit(detail)
	s.HeadRows = s.AddRow(0)
	s.Put(s.HeadRows, 1, style.Text("Changes from the plan in force"), style.Title)
	s.Paragraph(last, v.changesInBrief(), style.Remark)
	// The columns are those of the detail: one for the machine, and the last four for the causes.
	act := style.Table{Columns: []style.Column{
		{Title: "Machine", Look: nameLook}, {Title: "What is different", Across: last - 6}, {Title: "Why", Across: 3},
	}}
	for _, l := range v.MachineLists {
		if len(l.Changes) > 0 {
			const mostCauses = 2
			act.Add(style.Text(l.Name), lines(l.Changes), lines(words.AtMost(mostCauses, words.Alike(l.Causes))))
		}
	}
	if len(act.Rows) > 0 {
		heading(s, "What the floor must act on")
		s.Table(act)
	}
	if len(detail.Rows) > 0 {
		heading(s, "Every task that has changed")
		s.Table(detail)
	}
}

func (v *view) changeTable() style.Table {
	t := style.Table{Filtered: true, Columns: []style.Column{
		{Title: "Machine", Look: nameLook}, {Title: "Part"}, {Title: "Order", Look: nameLook}, {Title: "Product"},
		{Title: "Batch", Look: nameLook, Optional: true}, {Title: "Step", Look: centreLook},
		{Title: "What changed", Most: 190}, {Title: "Start was", Look: timeLook}, {Title: "Start is now", Look: timeLook}, {Title: "End is now", Look: timeLook},
		{Title: "Why", Least: 300, Most: 400}, {Title: "Task"},
	}}
	shown := map[string]bool{}
	for _, l := range v.MachineLists {
		shown[planner.Key(l.Name)] = true
	}
	changes := slices.Clone(v.Changes)
	slices.SortStableFunc(changes, func(a, b planner.Change) int {
		return cmp.Or(slices.Index(parts, v.part(a))-slices.Index(parts, v.part(b)), felt(a).Compare(felt(b)))
	})
	for _, c := range changes {
		task, before, after := cmp.Or(c.After, c.Before), cmp.Or(c.Before, &planner.Task{}), cmp.Or(c.After, &planner.Task{})
		if v.Partial && !shown[planner.Key(before.Machine)] && !shown[planner.Key(after.Machine)] {
			continue
		}
		row := style.Row{Values: []style.Value{
			style.Text(task.Machine), style.Text(v.part(c)), style.Text(cmp.Or(task.Order, "Stock")), style.Text(task.Product), style.Text(task.Batch), style.Number(task.Step),
			style.Text(shopfloor.WhatChanged(c)), style.Time(before.Start), style.Time(after.Start), style.Time(after.End), style.Text(c.Cause), style.Text(task.ID),
		}}
		if v.MustAct(c) {
			row.Fill = style.PaleAmber
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// felt is when the floor first notices a change: the earlier of the old start and the new.
func felt(c planner.Change) time.Time {
	return slices.MinFunc([]time.Time{cmp.Or(c.After, c.Before).Start, cmp.Or(c.Before, c.After).Start}, time.Time.Compare)
}

// parts name where a change falls, in the order of the detail.
var parts = []string{"ACT", "frozen from now", "provisional", "done"}

func (v *view) part(c planner.Change) string {
	switch {
	case v.MustAct(c):
		return parts[0]
	case c.After != nil && c.After.Status == planner.Done:
		return parts[3]
	case c.Frozen:
		return parts[1]
	}
	return parts[2]
}

func (v *view) changesInBrief() string {
	return fmt.Sprintf("This plan carries on from %s. %s", cmp.Or(v.Source.Previous, "the plan in force"), v.ChangesInBrief())
}
