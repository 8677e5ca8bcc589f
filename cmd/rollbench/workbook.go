package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio"
)

func declareWorkbook(flags *pflag.FlagSet) action {
	made := new(changes)
	addChangeFlag(flags, made)
	return func(_ context.Context, args []string, out io.Writer) error {
		if err := made.check(); err != nil {
			return err
		}
		entries, err := choose(args[0], args[1:2])
		if err != nil {
			return err
		}
		if len(entries) > 1 {
			return fmt.Errorf("%q names %d instances: name one, as SET/INSTANCE", args[1], len(entries))
		}
		in, err := entries[0].read()
		if err != nil {
			return err
		}
		if err := writeWorkbook(args[2], in, *made); err != nil {
			return err
		}
		fmt.Fprintf(out, "Wrote %s. The best known %s is %.0f.\n", args[2], in.Objective, entries[0].best)
		return nil
	}
}

func writeWorkbook(path string, in *instance.Instance, made changes) error {
	plant, err := in.Plant()
	if err != nil {
		return err
	}
	made.apply(plant)
	return xlsxio.WritePlant(path, plant)
}

// solveAsWorkbook takes the way that a planner's file takes, and verifies the plan against the instance
// unless that has been changed.
func solveAsWorkbook(ctx context.Context, in *instance.Instance, made changes, o solver.Options) (value float64, err error) {
	folder, err := os.MkdirTemp("", "rollbench")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	path := filepath.Join(folder, "instance.xlsx")
	if err := writeWorkbook(path, in, made); err != nil {
		return 0, err
	}
	plan, err := planWorkbook(ctx, path, slices.Contains(made, carriedOn), o)
	switch {
	case err != nil:
		return 0, err
	case len(made) > 0:
		return changedValue(plan), nil
	}
	return in.VerifyPlan(plan)
}

// planWorkbook plans all of a workbook's orders, afresh or carried on from a plan by due date.
func planWorkbook(ctx context.Context, path string, carried bool, o solver.Options) (*planner.Plan, error) {
	plant, err := xlsxio.ReadPlant(path)
	if err != nil {
		return nil, err
	}
	options := planner.Options{
		Method: o.Method, TimeLimit: o.TimeLimit, Iterations: o.Iterations, Seed: o.Seed, Threads: o.Threads, Tuning: o.Tuning,
	}
	if carried {
		if options.Previous, err = planner.Make(ctx, plant, planner.Options{Method: "edd"}); err != nil {
			return nil, err
		}
	}
	plan, err := planner.Make(ctx, plant, options)
	if err == nil && len(plan.Unplanned) > 0 {
		err = fmt.Errorf("order %s is not planned: %s", plan.Unplanned[0].Order, plan.Unplanned[0].Reason)
	}
	return plan, err
}

// solveWorkbook plans a benchmark that is a workbook, and returns a KPI by its key in the JSON output.
func solveWorkbook(ctx context.Context, path, kpi string, o solver.Options) (float64, error) {
	plan, err := planWorkbook(ctx, path, false, o)
	if err != nil {
		return 0, err
	}
	text, err := json.Marshal(planner.Measure(plan))
	if err != nil {
		return 0, err
	}
	var values map[string]json.RawMessage
	if err := json.Unmarshal(text, &values); err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(string(values[kpi]), 64)
	if err != nil {
		return 0, fmt.Errorf("a plan has no KPI %q", kpi)
	}
	return value, nil
}
