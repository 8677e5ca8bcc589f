package main

import (
	"context"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio"
)

// advise adds remedies to the plan. They are an extra: no failure here may cost the plan itself.
func (c planCommand) advise(ctx context.Context, j *job, plan *planner.Plan) {
	if !shopfloor.StillLate(plan) {
		c.sayf("No order is late, so there are no remedies to try.")
		return
	}
	line := c.startProgress("Trying remedies")
	advice, err := planner.Advise(ctx, plan, j.options)
	line.stop()
	plan.Advice = advice
	var note string
	switch {
	case ctx.Err() != nil:
		note = "The search for remedies was stopped, so not all were tried."
	case err != nil:
		c.warnf("not all remedies were tried: %v", err)
	case len(advice) == 0:
		note = "Remedies for the late orders were tried by planning again, and none helped."
	}
	if note != "" {
		c.sayf("%s", note)
		plan.Notes = append(plan.Notes, planner.Problem{Severity: planner.Note, Message: note})
	}
}

// sayAdvice gives each remedy with what to paste into the workbook.
func (c planCommand) sayAdvice(j *job, plan *planner.Plan) (advice []remedyJSON) {
	for _, remedy := range plan.Advice {
		entries := append([]xlsxio.Entry{}, j.layout.Entries(plan.Plant, remedy.Trial.Plant)...)
		advice = append(advice, remedyJSON{remedy.Action, remedy.Effect, remedy.KPIs, entries})
		c.sayf("What would help: %s %s", words.Line(remedy.Action), remedy.Effect)
		c.sayEntries(entries)
	}
	return advice
}

// sayEntries leaves the rows unindented, so that they can be copied as they are.
func (c *console) sayEntries(entries []xlsxio.Entry) {
	for _, e := range entries {
		c.sayf("  %s", words.Line(e.Step))
		for row := range strings.SplitSeq(e.Text(), "\n") {
			c.sayf("%s", row)
		}
	}
}
