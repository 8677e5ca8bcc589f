package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/internal/tuning"
	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/solver"
)

// benchmark is a run of one method over entries of a catalogue.
type benchmark struct {
	options  solver.Options
	seeds    []uint
	workbook bool
	changes  changes
	csvPath  string
}

// addLimitFlags declares the flags that bound a search.
func addLimitFlags(flags *pflag.FlagSet, o *solver.Options) {
	flags.DurationVar(&o.TimeLimit, "time-limit", 10*time.Second, "time for each search")
	flags.IntVar(&o.Iterations, "iterations", 0, "bound each search by steps instead of time, so that it repeats exactly")
	flags.IntVar(&o.Threads, "threads", 0, "cores to use (default all)")
}

func addChangeFlag(flags *pflag.FlagSet, c *changes) {
	flags.StringSliceVar((*[]string)(c), "change", nil, "make a textbook shop more real, by any of "+strings.Join(allChanges, ", "))
}

func declareRun(flags *pflag.FlagSet) action {
	var b benchmark
	flags.StringVar(&b.options.Method, "method", "auto", "the method, as for rollplan plan")
	addLimitFlags(flags, &b.options)
	flags.UintSliceVar(&b.seeds, "seed", []uint{1}, "a list of seeds: each instance runs once with each")
	flags.BoolVar(&b.workbook, "workbook", false, "write each instance as a workbook, read it back and plan that")
	addChangeFlag(flags, &b.changes)
	flags.StringVar(&b.csvPath, "csv", "", "also write a row for each run to this file")
	tuning.AddFlags(flags, &b.options.Tuning)
	return func(ctx context.Context, args []string, out io.Writer) error {
		if err := errors.Join(b.options.Check(), b.changes.check()); err != nil {
			return err
		}
		entries, err := choose(args[0], args[1:])
		if err != nil {
			return err
		}
		return b.run(ctx, entries, out)
	}
}

// run goes on past an instance that fails, and reports it at the end. Ctrl-C drops the run under way.
func (b *benchmark) run(ctx context.Context, entries []entry, out io.Writer) error {
	r, err := newReport(out, b.csvPath)
	if err != nil {
		return err
	}
	var failures []error
	for _, e := range entries {
		for _, seed := range b.seeds {
			if ctx.Err() != nil {
				break
			}
			res, err := b.solve(ctx, e, uint64(seed))
			switch {
			case ctx.Err() != nil:
			case errors.Is(err, instance.ErrNoWorkbook):
				r.remark(e, "skipped", err)
			case err != nil:
				r.remark(e, "FAILED", err)
				failures = append(failures, fmt.Errorf("%s/%s, seed %d: %w", e.set, e.name(), seed, err))
			default:
				r.add(res)
			}
		}
	}
	return errors.Join(append(failures, ctx.Err(), r.finish())...)
}

func (b *benchmark) solve(ctx context.Context, e entry, seed uint64) (result, error) {
	res := result{entry: e, method: b.options.Method, seed: seed}
	o, start := b.options, time.Now()
	o.Seed = seed
	var err error
	res.value, err = b.value(ctx, e, o)
	res.seconds = time.Since(start).Seconds()
	return res, err
}

func (b *benchmark) value(ctx context.Context, e entry, o solver.Options) (float64, error) {
	if e.kpi != "" && len(b.changes) > 0 {
		return 0, errors.New("only a textbook shop can be changed")
	}
	if e.kpi != "" {
		return solveWorkbook(ctx, e.path(), e.kpi, o)
	}
	in, err := e.read()
	if err != nil {
		return 0, err
	}
	if b.workbook || len(b.changes) > 0 {
		return solveAsWorkbook(ctx, in, b.changes, o)
	}
	return in.Solve(ctx, o)
}
