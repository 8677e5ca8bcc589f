package main

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/internal/disk"
	"github.com/rollplan/rollplan/internal/together"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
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
	AtRisk     []riskJSON          `json:"at_risk"`
	Shipped    []shippedJSON       `json:"shipped"`
	Scrap      []scrapJSON         `json:"scrap"`
	Purchases  []purchaseJSON      `json:"purchases"`
	HTML       string              `json:"html,omitempty"`
	Advice     []remedyJSON        `json:"advice,omitempty"`
}

type unplannedJSON struct {
	Order    string  `json:"order"`
	Line     int     `json:"line"`
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Reason   string  `json:"reason"`
}

type riskJSON struct {
	Order   string  `json:"order"`
	Line    int     `json:"line"`
	Product string  `json:"product"`
	Chance  float64 `json:"chance"`
	Machine string  `json:"machine"`
}

type shippedJSON struct {
	Order    string  `json:"order"`
	Line     int     `json:"line"`
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Ready    string  `json:"ready"`
	Lateness int     `json:"lateness_min"`
}

type scrapJSON struct {
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	Unit     string  `json:"unit"`
	Bin      string  `json:"bin"`
	EmptyBy  string  `json:"empty_by"`
	Cause    string  `json:"cause"`
	Task     string  `json:"task"`
	Order    string  `json:"order"`
	Lost     bool    `json:"lost"`
}

type purchaseJSON struct {
	Product  string  `json:"product"`
	Quantity float64 `json:"quantity"`
	OrderBy  string  `json:"order_by"`
	Needed   string  `json:"needed"`
}

type remedyJSON struct {
	Action  string         `json:"action"`
	Effect  string         `json:"effect"`
	KPIs    planner.KPIs   `json:"kpis"`
	Entries []xlsxio.Entry `json:"entries"`
}

// save writes a plan and tells what is in it.
func (c *console) save(plan *planner.Plan, path string, options xlsxio.WriteOptions) (*planResult, error) {
	defer limitMemory(plan)()
	var report *planner.Report
	var digest string
	together.Run(func() { report = planner.Analyse(plan) }, func() { digest = issued.Digest(plan) })
	plan.Origin.Digest, plan.Origin.WriteBack = digest, options.WriteBack != ""
	options.Version, options.Report = programVersion(), report
	written, err := xlsxio.WritePlan(path, plan, options)
	if err != nil {
		return nil, err
	}
	settings := plan.Plant.Settings
	r := &planResult{
		Output: written, Method: methodOf(plan), Objectives: settings.Objectives, Start: stamp(report.Start, plan.Plant),
		Seed: plan.Seed, KPIs: report.KPIs, Unplanned: []unplannedJSON{}, AtRisk: []riskJSON{}, Shipped: []shippedJSON{}, Scrap: []scrapJSON{},
	}
	r.Problems, r.Purchases = problemsJSON(plan.Notes), []purchaseJSON{}
	for _, p := range plan.Purchases {
		r.Purchases = append(r.Purchases, purchaseJSON{p.Product, p.Quantity, stamp(p.OrderBy, plan.Plant), stamp(p.Needed, plan.Plant)})
	}
	for _, u := range plan.Unplanned {
		r.Unplanned = append(r.Unplanned, unplannedJSON{u.Order, u.Line, u.Product, u.Quantity, u.Reason})
	}
	for _, o := range report.Orders {
		if shopfloor.AtRisk(o) {
			r.AtRisk = append(r.AtRisk, riskJSON{o.Name, o.Line, o.Product, shopfloor.Chance(o), o.Chance.DependsOn})
		}
		if o.Stage == planner.StageShipped {
			r.Shipped = append(r.Shipped, shippedJSON{o.Name, o.Line, o.Product, o.Quantity, stamp(o.Ready, plan.Plant), o.Lateness})
		}
	}
	c.result = r

	c.sayWarnings(plan.Notes)
	c.sayf("%s\n%s", summary.Period(report), summary.Outcome(report))
	if len(plan.Plant.Recipes) == 0 {
		c.sayf("To make a plan, fill in the sheets Machines, Recipes and Orders.")
	}
	c.list(words.AtMost(max(5, min(20, len(plan.Unplanned))), summary.Troubles(report)))
	if len(plan.Scrap) > 0 {
		r.Scrap = c.sayScrap(shopfloor.FromReport(plan, report))
	}
	c.sayf("Wrote %s", written)
	return r, nil
}

// limitMemory has garbage collected sooner while a large plan is written, when most is in use. Left
// alone, the heap would grow to twice that. It returns what lifts the limit.
func limitMemory(plan *planner.Plan) (lift func()) {
	const leastBytes, bytesPerTask = 550 << 20, 5_500
	before := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(before, max(leastBytes, bytesPerTask*int64(len(plan.Tasks)))))
	return func() { debug.SetMemoryLimit(before) }
}

func (c *console) sayScrap(floor *shopfloor.Plan) []scrapJSON {
	if len(floor.Scrap) > 0 {
		c.sayf("Scrap: %s.", words.Line(shopfloor.Total(floor.Scrap)))
		c.list(words.AtMost(5, floor.ScrapLines()))
	}
	if len(floor.Lost) > 0 {
		c.sayf("%s", floor.Losses())
	}
	var all []scrapJSON
	for _, s := range floor.Source.Scrap {
		if s.Lost {
			s.At = time.Time{} // there is nothing to empty
		}
		all = append(all, scrapJSON{s.Product, s.Quantity, floor.Unit(s.Product), s.Bin, stamp(s.At, floor.Source.Plant), s.Cause, s.Task, s.Order, s.Lost})
	}
	return all
}

// savePage writes the page for a phone beside a saved plan, under the same name.
func (c *console) savePage(plan *planner.Plan, saved *planResult, out *output) error {
	html, err := page.Draft(shopfloor.Describe(plan))
	if err != nil {
		return err
	}
	html = append(disk.Seal(append(html, "<!-- "...), ""), " -->\n"...)
	path := files.Beside(saved.Output, ".html")
	if saved.HTML, err = disk.Save(path, html, nil); err != nil {
		return err
	}
	c.sayf("Wrote %s", saved.HTML)
	return out.confirm(path, saved.HTML)
}

func (c *console) sayWarnings(notes []planner.Problem) {
	for _, line := range words.AtMost(5, describe(ofSeverity(notes, planner.Warning))) {
		fmt.Fprintln(c.stderr, line)
	}
}
