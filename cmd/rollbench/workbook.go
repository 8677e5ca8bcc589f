package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio"
)

func declareWorkbook(*pflag.FlagSet) action {
	return func(_ context.Context, args []string, out io.Writer) error {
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
		if err := writeWorkbook(args[2], in); err != nil {
			return err
		}
		fmt.Fprintf(out, "Wrote %s. The best known %s is %.0f.\n", args[2], in.Objective, entries[0].best)
		return nil
	}
}

func writeWorkbook(path string, in *instance.Instance) error {
	plant, err := in.Plant()
	if err != nil {
		return err
	}
	return xlsxio.WritePlant(path, plant)
}

// solveAsWorkbook takes the way that a planner's file takes, and verifies the plan against the instance.
func solveAsWorkbook(ctx context.Context, in *instance.Instance, o solver.Options) (value float64, err error) {
	folder, err := os.MkdirTemp("", "rollbench")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	path := filepath.Join(folder, "instance.xlsx")
	if err := writeWorkbook(path, in); err != nil {
		return 0, err
	}
	plant, err := xlsxio.ReadPlant(path)
	if err != nil {
		return 0, err
	}
	plan, err := planner.Make(ctx, plant, planner.Options{
		Method: o.Method, TimeLimit: o.TimeLimit, Iterations: o.Iterations, Seed: o.Seed, Threads: o.Threads, Tuning: o.Tuning,
	})
	if err != nil {
		return 0, err
	}
	return in.VerifyPlan(plan)
}
