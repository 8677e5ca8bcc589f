package main

import (
	"fmt"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/internal/shopfloor"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

type planResult struct {
	outcome
	Input      string              `json:"input"`
	Output     string              `json:"output"`
	Previous   string              `json:"previous,omitempty"`
	Method     string              `json:"method"`
	Objectives []planner.Objective `json:"objectives"`
	Start      string              `json:"start"`
	Seed       uint64              `json:"seed"`
	KPIs       planner.KPIs        `json:"kpis"`
	Unplanned  []unplannedJSON     `json:"unplanned"`
	Advice     []remedyJSON        `json:"advice,omitempty"`
}

type unplannedJSON struct {
	Order    string  `json:"order"`
	Line     int     `json:"line"`
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Reason   string  `json:"reason"`
}

type remedyJSON struct {
	Action string       `json:"action"`
	Effect string       `json:"effect"`
	KPIs   planner.KPIs `json:"kpis"`
}

// save writes a plan and tells what is in it. writeBack is the planner's workbook, if it is to be copied.
func (c *console) save(plan *planner.Plan, path, writeBack string) (*planResult, error) {
	plan.Origin.Digest, plan.Origin.WriteBack = issued.Digest(plan), writeBack != ""
	written, err := xlsxio.WritePlan(path, plan, xlsxio.WriteOptions{Version: programVersion(), WriteBack: writeBack})
	if err != nil {
		return nil, err
	}
	report, settings := planner.Analyse(plan), plan.Plant.Settings
	r := &planResult{
		Output: written, Method: methodOf(plan), Objectives: settings.Objectives, Start: stamp(report.Start, plan.Plant),
		Seed: plan.Seed, KPIs: report.KPIs, Unplanned: []unplannedJSON{},
	}
	r.Problems = problemsJSON(plan.Notes)
	for _, u := range plan.Unplanned {
		r.Unplanned = append(r.Unplanned, unplannedJSON{u.Order, u.Line, u.Product, u.Quantity, u.Reason})
	}
	c.result = r

	c.sayWarnings(plan.Notes)
	c.sayf("%s\n%s", shopfloor.Period(report), shopfloor.Outcome(report.KPIs))
	c.list(words.AtMost(max(5, min(20, len(plan.Unplanned))), shopfloor.Troubles(report)))
	for _, remedy := range plan.Advice {
		r.Advice = append(r.Advice, remedyJSON(remedy))
		c.sayf("What would help: %s %s", words.Line(remedy.Action), remedy.Effect)
	}
	c.sayWritten(path, written)
	return r, nil
}

func (c *console) sayWarnings(notes []planner.Problem) {
	for _, line := range words.AtMost(5, describe(ofSeverity(notes, planner.Warning))) {
		fmt.Fprintln(c.stderr, line)
	}
}

func (c *console) sayWritten(path, written string) {
	if written != path {
		c.sayf("%s is open in another program, so the result has another name.", path)
	}
	c.sayf("Wrote %s", written)
}
