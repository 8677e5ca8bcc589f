package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/solver"
)

func declareMills(flags *pflag.FlagSet) action {
	timed := flags.Int("timed", 18, "shops of 200 jobs and 10 stages on which the recommended variant is timed")
	ranked := flags.Int("ranked", 108, "shops on which the variants are ranked; 108 is one of each class of table 9.8")
	seed := flags.Uint64("seed", 1, "seed of the shops")
	return func(ctx context.Context, _ []string, out io.Writer) error {
		if *timed < 0 || *ranked < 0 || *ranked == 1 {
			return errors.New("--timed takes 0 or more shops, and --ranked 0, or 2 or more")
		}
		if err := timeMills(ctx, *timed, rand.New(rand.NewPCG(*seed, 0)), out); err != nil {
			return err
		}
		return rankMills(ctx, *ranked, rand.New(rand.NewPCG(*seed, 1)), out)
	}
}

// millsClasses returns the classes of table 9.8 for the given sizes.
func millsClasses(jobs, stages []int) []instance.Mills {
	var classes []instance.Mills
	c := instance.Mills{MeanMinutes: 10, Skew: 0.5}
	for _, c.Jobs = range jobs {
		for _, c.Stages = range stages {
			for _, c.Missing = range []float64{0, 0.5, 0.9} {
				for _, c.JobsPerMachine = range []float64{10, 3} {
					for _, c.Selection = range []float64{0.1, 0.3, 0.9} {
						classes = append(classes, c)
					}
				}
			}
		}
	}
	return classes
}

// solveByStages lets a variant run to its end.
func solveByStages(ctx context.Context, in *instance.Instance, t solver.Tuning, seed uint64) (float64, error) {
	value, err := in.Solve(ctx, solver.Options{Method: "stages", Tuning: t, Iterations: math.MaxInt32, Seed: seed, Threads: 1})
	return value, errors.Join(err, ctx.Err())
}

func timeMills(ctx context.Context, shops int, r *rand.Rand, out io.Writer) error {
	classes := millsClasses([]int{200}, []int{10})
	var seconds []float64
	for i := range shops {
		c := classes[i%len(classes)]
		in, start := c.Generate(r), time.Now()
		value, err := solveByStages(ctx, in, solver.Tuning{}, 0)
		if err != nil {
			return err
		}
		seconds = append(seconds, time.Since(start).Seconds())
		fmt.Fprintf(out, "%4d operations on %3d machines, %2.0f%% of the processing sets: max lateness %4.0f in %.3f s\n",
			len(in.Ops), len(in.Stages), 100*c.Selection, value, seconds[i])
	}
	if shops > 0 {
		fmt.Fprintf(out, "The recommended variant, 200 jobs and 10 stages: mean %.3f s, longest %.3f s (the thesis: up to 5 minutes).\n\n",
			mean(seconds), slices.Max(seconds))
	}
	return nil
}
