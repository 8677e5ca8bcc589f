package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rollplan/rollplan/cmd/internal/tuning"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio"
)

// planning holds the flags of every command that makes plans.
type planning struct {
	options            planner.Options
	start              moment
	objectives, orders string
	previous           string
	fresh              bool
}

func (p *planning) addSearchFlags(f *flags) {
	p.start.flag = "start"
	f.StringVar(&p.start.text, "start", "", "start the plan at this `TIME`, such as \"2027-03-01 06:00\" or \"tomorrow 06:00\"")
	f.StringVar(&p.objectives, "objective", "", "a `LIST` of what matters, most important first: "+strings.Join(solver.ObjectiveNames(), ", "))
	f.Func("time-limit", "search for this `DURATION`, such as 30s or 2m", func(text string) (err error) {
		p.options.TimeLimit, err = parseLimit(text)
		return err
	})
	f.IntVar(&p.options.Iterations, "iterations", 0, "search for `N` steps and not by the clock, so that the plan can be repeated exactly")
	f.Uint64Var(&p.options.Seed, "seed", 0, "another `N` takes the search another way")
	f.IntVar(&p.options.Threads, "threads", 0, "use `N` cores, not all of them")
	tuning.AddFlags(f.expert, &p.options.Tuning)
}

func (p *planning) addMethodFlag(f *flags) {
	f.StringVar(&p.options.Method, "method", "", "plan by this `METHOD`: "+strings.Join(solver.Methods(), ", "))
}

func (p *planning) addInputFlags(f *flags) {
	addOrdersFlag(f, &p.orders)
	f.StringVar(&p.previous, "previous", "", "carry on from this `PLAN`, not from the one in force")
	f.BoolVar(&p.fresh, "fresh", false, "ignore the plan in force")
	f.BoolVar(&p.options.TrustExports, "force", false, "believe an export that has lost most of its rows since the plan in force")
}

func addOrdersFlag(f *flags, path *string) {
	f.StringVar(path, "orders", "", "take the orders, or their operations, from this `FILE.csv`, not from the Orders sheet")
}

// check finds what is wrong with the flags before any file is read.
func (p *planning) check() (err error) {
	o := &p.options
	if p.fresh && p.previous != "" {
		return usagef("--fresh and --previous contradict each other. Give one of them.")
	}
	if o.Method != "" {
		if o.Method, err = choose("method", o.Method, solver.Methods()); err != nil {
			return err
		}
	}
	names, err := chooseAll("objective", p.objectives, solver.ObjectiveNames())
	if err != nil {
		return err
	}
	for _, name := range names {
		o.Objectives = append(o.Objectives, planner.Objective(name))
	}
	if err := (solver.Options{Iterations: o.Iterations, Threads: o.Threads, Tuning: o.Tuning}).Check(); err != nil {
		return usagef("%v.", err)
	}
	return nil
}

// job is an input that has been read, with all that is needed to plan it.
type job struct {
	input   string
	plant   *planner.Plant
	layout  xlsxio.Layout
	options planner.Options
	// inForce is the plan last issued for the input. previous is the path of the plan to carry on
	// from, which the flags may make another, or none.
	inForce  issued.Copy
	previous string
}

func (c *console) load(input string, p *planning) (*job, error) {
	plant, layout, err := xlsxio.ReadWorkbook(input, p.orders)
	if err != nil {
		return nil, inFile(input, err)
	}
	j := &job{input: input, plant: plant, layout: layout, options: p.options}
	if j.options.Start, err = p.start.in(plant.Settings.TimeZone, c.now()); err != nil {
		return nil, err
	}
	return j, j.findPrevious(p)
}

// introduce says what a job carries on from.
func (c *console) introduce(j *job) {
	switch {
	case j.previous != "" && j.previous == j.inForce.Path:
		c.sayf("Carrying on from the plan in force, %s.", j.previous)
	case j.previous != "":
		c.sayf("Carrying on from %s.", j.previous)
	case j.inForce.Path != "":
		c.sayf("Starting afresh: the plan in force, %s, is ignored.", j.inForce.Path)
	}
}

func readPlant(path, orders string) (*planner.Plant, error) {
	plant, err := xlsxio.ReadPlantWithOrders(path, orders)
	return plant, inFile(path, err)
}

// notPlan is the mistake of giving an input where a plan is needed.
type notPlan struct{ exit }

func (n notPlan) Unwrap() error { return n.exit }

func readPlan(path string) (*planner.Plan, error) {
	plan, err := xlsxio.ReadPlan(path)
	if errors.Is(err, xlsxio.ErrNotPlan) {
		return nil, notPlan{exit{exitUsage, path + " is not a plan. Give the workbook that \"rollplan plan\" wrote."}}
	}
	return plan, inFile(path, err)
}

// readWholePlan is for all that builds on a plan. Its visible sheets alone give the wrong stock.
func readWholePlan(path string) (*planner.Plan, error) {
	plan, err := readPlan(path)
	if err == nil && plan.Origin.Incomplete {
		return nil, fmt.Errorf("cannot read %s: %w", path, errLostData)
	}
	return plan, err
}

var errLostData = errors.New("it has lost its hidden sheet Plan data, which holds its stock. Go back to an earlier copy")

func isNotPlan(err error) bool {
	_, ok := errors.AsType[notPlan](err)
	return ok
}
