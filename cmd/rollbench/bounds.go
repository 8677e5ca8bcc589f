package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/solver"
)

func declareBounds(*pflag.FlagSet) action {
	return func(ctx context.Context, args []string, out io.Writer) error {
		entries, err := choose(args[0], args[1:])
		if err != nil {
			return err
		}
		var sets []string
		below, met := map[string][]float64{}, map[string]int{}
		for _, e := range entries {
			bound, err := boundOf(ctx, e)
			if err != nil {
				return fmt.Errorf("%s/%s: %w", e.set, e.name(), err)
			}
			if below[e.set] == nil {
				sets = append(sets, e.set)
			}
			if below[e.set] = append(below[e.set], 0-e.gap(bound)); bound == e.best {
				met[e.set]++
			}
		}
		fmt.Fprintf(out, "%-12s %9s %8s %13s\n", "set", "instances", "at best", "mean below %")
		for _, set := range sets {
			fmt.Fprintf(out, "%-12s %9d %8d %13.2f\n", set, len(below[set]), met[set], mean(below[set]))
		}
		return nil
	}
}

// boundOf takes the bound from the solution of a quick rule.
func boundOf(ctx context.Context, e entry) (float64, error) {
	in, err := e.read()
	if err != nil {
		return 0, err
	}
	solution, err := solver.Solve(ctx, in.Problem(), solver.Options{Method: "spt", Iterations: 1})
	if err = errors.Join(err, ctx.Err()); err != nil {
		return 0, err
	}
	if solution.Bound > e.best {
		return 0, fmt.Errorf("the bound %v lies above the best known value %v", solution.Bound, e.best)
	}
	return solution.Bound, nil
}
