package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/internal/tuning"
	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// assemblySet is the shops behind one or two tables of Asadathorn (1997).
type assemblySet struct {
	name string
	// thesis is the mean per cent by which its tardiness lies below the best rule's.
	thesis  int
	classes []instance.Asadathorn
}

func assemblySets() []assemblySet {
	singles := []instance.Asadathorn{
		{Jobs: 5, Ops: 10, Singles: 5}, {Jobs: 10, Ops: 10, Singles: 5},
		{Jobs: 10, Ops: 10, Singles: 10}, {Jobs: 10, Ops: 15, Singles: 10},
	}
	mixed := []instance.Asadathorn{
		{Jobs: 5, Ops: 10, Singles: 2, Pairs: 1, Ovens: 1}, {Jobs: 10, Ops: 10, Singles: 2, Pairs: 1, Ovens: 1},
		{Jobs: 10, Ops: 10, Singles: 4, Pairs: 2, Ovens: 1}, {Jobs: 10, Ops: 15, Singles: 4, Pairs: 2, Ovens: 1},
	}
	loaded := func(classes []instance.Asadathorn, setups bool) (both []instance.Asadathorn) {
		for _, c := range classes {
			for _, c.Heavy = range []bool{false, true} {
				c.Setups = setups
				both = append(both, c)
			}
		}
		return both
	}
	return []assemblySet{
		{"single machines", 36, loaded(singles, false)},
		{"single machines, setups", 19, loaded(singles, true)},
		{"mixed workstations", 55, loaded(mixed, false)},
		{"mixed workstations, setups", 47, loaded(mixed, true)},
	}
}

func declareAsadathorn(flags *pflag.FlagSet) action {
	shops := flags.Int("shops", 40, "shops in each of the four sets; 40 is five of each class")
	seed := flags.Uint64("seed", 1, "seed of the shops")
	var t solver.Tuning
	tuning.AddFlags(flags, &t)
	return func(ctx context.Context, _ []string, out io.Writer) error {
		if *shops < 1 {
			return errors.New("--shops takes 1 or more")
		}
		fmt.Fprintf(out, "Weighted tardiness of shifting-bottleneck against the best rule on each shop\n%-28s %6s %10s %11s %13s %9s\n",
			"set", "shops", "best rule", "bottleneck", "mean lower %", "thesis %")
		for i, set := range assemblySets() {
			if err := set.run(ctx, *shops, t, rand.New(rand.NewPCG(*seed, uint64(i))), out); err != nil {
				return fmt.Errorf("%s: %w", set.name, err)
			}
		}
		return nil
	}
}

// run counts a shop on which a rule has nothing late as no gain, as the thesis does.
func (set assemblySet) run(ctx context.Context, shops int, t solver.Tuning, r *rand.Rand, out io.Writer) error {
	var rules, ours, gains []float64
	for i := range shops {
		plant, err := set.classes[i%len(set.classes)].Generate(r)
		if err != nil {
			return err
		}
		rule, err := leastTardiness(ctx, plant, t, ruleNames()...)
		if err != nil {
			return err
		}
		own, err := leastTardiness(ctx, plant, t, "shifting-bottleneck")
		if err != nil {
			return err
		}
		rules, ours, gains = append(rules, rule), append(ours, own), append(gains, 100*(rule-own)/max(1, rule))
	}
	fmt.Fprintf(out, "%-28s %6d %10.0f %11.0f %13.1f %9d\n", set.name, shops, mean(rules), mean(ours), mean(gains), set.thesis)
	return nil
}

func ruleNames() []string {
	others := []string{"auto", "stages", "shifting-bottleneck", "amcc", "gjs"}
	return slices.DeleteFunc(solver.Methods(), func(name string) bool { return slices.Contains(others, name) })
}

// leastTardiness lets each method run to its end. Make verifies every plan.
func leastTardiness(ctx context.Context, plant *planner.Plant, t solver.Tuning, methods ...string) (float64, error) {
	least := math.Inf(1)
	for _, method := range methods {
		plan, err := planner.Make(ctx, plant, planner.Options{Method: method, Tuning: t, Iterations: math.MaxInt32, Threads: 1})
		if err = errors.Join(err, ctx.Err()); err != nil {
			return 0, err
		}
		kpis := planner.Measure(plan)
		if kpis.UnplannedOrders > 0 {
			return 0, fmt.Errorf("%s leaves %d orders unplanned", method, kpis.UnplannedOrders)
		}
		least = min(least, kpis.WeightedTardiness)
	}
	return least, nil
}
