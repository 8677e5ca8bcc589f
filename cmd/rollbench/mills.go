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

// millsFactor is one choice among the variants of stages.
type millsFactor struct {
	flag   string
	set    func(*solver.Tuning, string)
	levels []string
	// ranking has pairs of levels of which the thesis finds the first better (sections 9.7.1 and 9.8.1).
	ranking [][2]string
}

func millsFactors() []millsFactor {
	return []millsFactor{
		{
			"decomposition", func(t *solver.Tuning, v string) { t.Decomposition = v },
			[]string{"execution-set", "stage"},
			[][2]string{{"stage", "execution-set"}},
		},
		{
			"stage-order", func(t *solver.Tuning, v string) { t.StageOrder = v },
			[]string{"stage", "reverse", "workload", "nlbw", "random"},
			[][2]string{{"stage", "reverse"}, {"stage", "random"}, {"stage", "workload"}, {"stage", "nlbw"}, {"reverse", "nlbw"}, {"random", "nlbw"}},
		},
		{
			"stage-solver", func(t *solver.Tuning, v string) { t.StageSolver = v },
			[]string{"edd", "jackson", "nested-jackson"},
			[][2]string{{"edd", "jackson"}, {"edd", "nested-jackson"}, {"nested-jackson", "jackson"}},
		},
		{
			"backtracking", func(t *solver.Tuning, v string) { t.Backtracking = v },
			[]string{"multiple-pass", "none", "single-pass", "tree", "steepest-descent"},
			[][2]string{{"none", "single-pass"}, {"none", "multiple-pass"}},
		},
	}
}

func declareMills(flags *pflag.FlagSet) action {
	timed := flags.Int("timed", 18, "shops of 200 jobs and 10 stages on which the recommended variant is timed")
	ranked := flags.Int("ranked", 108, "shops on which all 150 variants are ranked; 108 is one of each class of table 9.8")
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

// millsVariant has a level of each factor.
type millsVariant struct {
	levels []string
	tuning solver.Tuning
	// values has its maximum lateness on each shop.
	values []float64
}

// millsVariants returns every combination, the recommended one first.
func millsVariants() []millsVariant {
	variants := []millsVariant{{}}
	for _, f := range millsFactors() {
		var more []millsVariant
		for _, v := range variants {
			for _, level := range f.levels {
				f.set(&v.tuning, level)
				more = append(more, millsVariant{levels: append(slices.Clone(v.levels), level), tuning: v.tuning})
			}
		}
		variants = more
	}
	return variants
}

func rankMills(ctx context.Context, shops int, r *rand.Rand, out io.Writer) error {
	if shops == 0 {
		return nil
	}
	classes, variants := millsClasses([]int{10, 100}, []int{3, 10, 20}), millsVariants()
	order := r.Perm(len(classes))
	fmt.Fprintf(out, "Mean max lateness of %d variants on %d shops ", len(variants), shops)
	for i := range shops {
		in := classes[order[i%len(order)]].Generate(r)
		for k := range variants {
			value, err := solveByStages(ctx, in, variants[k].tuning, uint64(i))
			if err != nil {
				return fmt.Errorf("shop %d, variant %v: %w", i+1, variants[k].levels, err)
			}
			variants[k].values = append(variants[k].values, value)
		}
		fmt.Fprint(out, ".")
	}
	fmt.Fprintln(out)
	for i, f := range millsFactors() {
		printFactor(out, f, func(level string) []float64 { return meansByShop(variants, i, level) })
	}
	printPlaces(out, variants)
	return nil
}

// meansByShop averages the variants that have a level of a factor.
func meansByShop(variants []millsVariant, factor int, level string) []float64 {
	means := make([]float64, len(variants[0].values))
	for shop := range means {
		var values []float64
		for _, v := range variants {
			if v.levels[factor] == level {
				values = append(values, v.values[shop])
			}
		}
		means[shop] = mean(values)
	}
	return means
}

func printFactor(out io.Writer, f millsFactor, valuesOf func(level string) []float64) {
	fmt.Fprintf(out, "\n--%s\n", f.flag)
	for _, level := range f.levels {
		fmt.Fprintf(out, "  %-18s %7.1f\n", level, mean(valuesOf(level)))
	}
	for _, pair := range f.ranking {
		gain, margin := pairedGain(valuesOf(pair[0]), valuesOf(pair[1]))
		verdict := "is not settled"
		if gain > margin {
			verdict = "holds"
		} else if gain < -margin {
			verdict = "is reversed"
		}
		fmt.Fprintf(out, "  the thesis's \"%s beats %s\" %s: by %.1f ± %.1f\n", pair[0], pair[1], verdict, gain, margin)
	}
}

// pairedGain is how much lower a is than b on average, and twice the standard error of that.
func pairedGain(a, b []float64) (gain, margin float64) {
	gain = mean(b) - mean(a)
	squares, n := 0.0, float64(len(a))
	for i := range a {
		d := b[i] - a[i] - gain
		squares += d * d
	}
	return gain, 2 * math.Sqrt(squares/(n-1)/n)
}

func printPlaces(out io.Writer, variants []millsVariant) {
	recommended, best, place := variants[0], variants[0], 1
	for _, v := range variants {
		if mean(v.values) < mean(recommended.values) {
			place++
		}
		if mean(v.values) < mean(best.values) {
			best = v
		}
	}
	fmt.Fprintf(out, "\nRecommended: %v, %.1f, place %d of %d.\n", recommended.levels, mean(recommended.values), place, len(variants))
	fmt.Fprintf(out, "Best:        %v, %.1f.\n", best.levels, mean(best.values))
}
