package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
	"github.com/rollplan/rollplan/solver"
)

// millsVariant has the index of a level for each factor. The zero value is the recommended variant.
type millsVariant [4]int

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

func (v millsVariant) tuning() (t solver.Tuning) {
	for i, f := range millsFactors() {
		f.set(&t, f.levels[v[i]])
	}
	return t
}

// millsFraction returns the fifth of the 150 variants that a shop gets. Each level of a factor is
// as frequent in it as the others, and five shops in a row get all variants.
func millsFraction(shop int) []millsVariant {
	var variants []millsVariant
	for i := range 2 * 5 * 3 {
		decomposition, order, heuristic := i%2, i%5, i%3
		variants = append(variants, millsVariant{decomposition, order, heuristic, (3*decomposition + order + heuristic + shop) % 5})
	}
	return variants
}

// millsLevel has, for each shop, the mean of the fraction's variants with that level, and the
// value of the recommended variant with only that level changed.
type millsLevel struct{ overall, advised []float64 }

type millsTable [4]map[string]millsLevel

func (t *millsTable) addShop(ctx context.Context, in *instance.Instance, shop int) (err error) {
	known := map[millsVariant]float64{}
	value := func(v millsVariant) float64 {
		if _, ok := known[v]; !ok && err == nil {
			known[v], err = solveByStages(ctx, in, v.tuning(), uint64(shop))
		}
		return known[v]
	}
	for i, f := range millsFactors() {
		for k, name := range f.levels {
			var values []float64
			for _, v := range millsFraction(shop) {
				if v[i] == k {
					values = append(values, value(v))
				}
			}
			var changed millsVariant
			changed[i] = k
			level := t[i][name]
			t[i][name] = millsLevel{append(level.overall, mean(values)), append(level.advised, value(changed))}
		}
	}
	return err
}

func rankMills(ctx context.Context, shops int, r *rand.Rand, out io.Writer) error {
	if shops == 0 {
		return nil
	}
	classes, table := millsClasses([]int{10, 100}, []int{3, 10, 20}), millsTable{{}, {}, {}, {}}
	order := r.Perm(len(classes))
	fmt.Fprintf(out, "Mean max lateness on %d shops ", shops)
	for shop := range shops {
		if err := table.addShop(ctx, classes[order[shop%len(order)]].Generate(r), shop); err != nil {
			return fmt.Errorf("shop %d: %w", shop+1, err)
		}
		fmt.Fprint(out, ".")
	}
	fmt.Fprintln(out)
	for i, f := range millsFactors() {
		printFactor(out, f, table[i])
	}
	return nil
}

func printFactor(out io.Writer, f millsFactor, levels map[string]millsLevel) {
	fmt.Fprintf(out, "\n--%-18s %12s %26s\n", f.flag, "all variants", "the others as recommended")
	for _, level := range f.levels {
		fmt.Fprintf(out, "  %-18s %12.1f %26.1f\n", level, mean(levels[level].overall), mean(levels[level].advised))
	}
	for _, pair := range f.ranking {
		gain, margin := pairedGain(levels[pair[0]].overall, levels[pair[1]].overall)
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
