package main

import (
	"context"
	"path/filepath"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/watch"
	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

var planManual = manual{
	usage: "plan FILE",
	about: `Plans the orders in a workbook and writes the plan to a new one. Your own workbook is never
changed. The plan is a draft until you issue it; it carries on from the plan last issued for the
same workbook. Flags override the Settings sheet. Ctrl-C stops the search and writes the best
plan so far.`,
	examples: []string{
		"rollplan plan mill.xlsx",
		`rollplan plan mill.xlsx --start "tomorrow 06:00" --time-limit 30s --advise`,
		"rollplan plan mill.xlsx --orders export.csv -o monday.xlsx",
		"rollplan plan mill.xlsx --watch",
	},
}

type planCommand struct{ *console }

// planRequest is what the flags of plan ask for.
type planRequest struct {
	planning
	input                   string
	output                  output
	writeBack, advise, html bool
	// ending follows the day in the usual name of the plan.
	ending string
}

func (r *planRequest) addFlags(f *flags) {
	r.output.addFlags(f, "beside the input, named for it and the day")
	r.addMethodFlag(f)
	r.addSearchFlags(f)
	f.BoolVar(&r.html, "html", false, "also write the plan as one page for a phone, beside the workbook")
	f.BoolVar(&r.advise, "advise", false, "if orders are late, try remedies by planning again, and report those that help")
}

// Run plans a workbook.
func (c planCommand) Run(ctx context.Context, args []string) (err error) {
	var r planRequest
	f := c.newFlags(planManual)
	r.addFlags(f)
	r.addInputFlags(f)
	f.BoolVar(&r.writeBack, "write-back", false, "put the plan into a copy of your workbook, with your other sheets")
	watching := f.Bool("watch", false, "plan again whenever the workbook is saved, until Ctrl-C")
	if r.input, err = f.parseFile(args); err != nil {
		return err
	}
	if err := r.check(); err != nil {
		return err
	}
	if *watching {
		return c.watch(ctx, &r)
	}
	return c.once(ctx, &r)
}

func (r *planRequest) check() error {
	if err := r.planning.check(); err != nil {
		return err
	}
	if err := r.output.check(r.extension(), r.input, r.orders); err != nil {
		return err
	}
	if r.html && r.output.named() {
		return replaceable(files.Beside(r.output.path, ".html"))
	}
	return nil
}

func (r *planRequest) extension() string {
	if r.writeBack {
		return extensionOf(r.input)
	}
	return ".xlsx"
}

func (c planCommand) once(ctx context.Context, r *planRequest) error {
	return c.explain(c.planAndSave(ctx, r), r.output.folder(), r.output.open)
}

func (c planCommand) planAndSave(ctx context.Context, r *planRequest) error {
	j, err := c.load(r.input, &r.planning)
	if err != nil {
		return err
	}
	c.introduce(j)
	j.options.Baseline = true
	plan, err := c.search(ctx, "Planning", j)
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		c.sayf("Stopped early: this is the best plan so far.")
	} else if r.advise {
		c.advise(ctx, j, plan)
	}
	saved, err := c.saveDraft(r, j, plan)
	if err != nil {
		return err
	}
	if err := r.output.confirm(r.output.path, saved.Output); err != nil {
		return err
	}
	saved.Advice = c.sayAdvice(j, plan)
	if r.html {
		if err := c.savePage(plan, saved, &r.output); err != nil {
			return err
		}
	}
	if !c.desktop {
		c.sayf("It is a draft. To put it in force: rollplan issue %s", quoted(saved.Output))
	}
	if r.output.open {
		c.show(saved.Output)
	}
	return judge(saved.KPIs)
}

// saveDraft writes a job's plan where the flags say, with its origin.
func (c *console) saveDraft(r *planRequest, j *job, plan *planner.Plan) (*planResult, error) {
	day := plan.Plant.Settings.PlanStart.Format(time.DateOnly)
	path := r.output.choose(files.Beside(r.input, "-plan-"+day+r.ending+r.extension()), r.input, j.previous)
	plan.Origin = model.Origin{Input: files.Relative(filepath.Dir(path), r.input), Replaces: j.inForce.Name()}
	options := xlsxio.WriteOptions{Owner: r.output.owner}
	if r.writeBack {
		options.WriteBack = r.input
	}
	saved, err := c.save(plan, path, options)
	if err != nil {
		return nil, err
	}
	forgetProblems(r.input, r.output.folder())
	saved.Input, saved.Previous = r.input, j.previous
	return saved, nil
}

// search makes a job's plan under a progress line.
func (c *console) search(ctx context.Context, label string, j *job) (*planner.Plan, error) {
	line := c.startProgress(label)
	defer line.stop()
	options := j.options
	options.Improved = line.improved
	plan, err := planner.Make(ctx, j.plant, options)
	return plan, inFile(j.input, err)
}

// watch plans on every save. A workbook with problems is reported and the watch goes on.
func (c planCommand) watch(ctx context.Context, r *planRequest) error {
	if c.json {
		return usagef("--watch makes many plans and --json reports one. Give one of them.")
	}
	paths := r.watched()
	for _, path := range paths {
		if !files.Exists(path) {
			return c.once(ctx, r)
		}
	}
	// Noted before each plan, so that a save during the search is not missed.
	saved := watch.New(paths...)
	ticker := time.NewTicker(c.poll)
	defer ticker.Stop()
	for {
		c.finish(c.once(ctx, r))
		if ctx.Err() == nil {
			c.sayf("\nWaiting for %s to be saved. Ctrl-C ends the watch.", strings.Join(paths, " or "))
		}
		if !saved.Wait(ctx, ticker.C) {
			return nil
		}
	}
}

// watched lists the files that a plan is made from.
func (r *planRequest) watched() []string {
	paths := []string{r.input}
	if r.orders != "" {
		paths = append(paths, r.orders)
	}
	return append(paths, xlsxio.Exports(r.input)...)
}
