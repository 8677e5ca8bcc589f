package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/solver"
)

// amccRow is an instance's lower bound and AMCC's makespan in table 1 of Pacciarelli (2002).
type amccRow struct{ bound, makespan float64 }

func amccTable() map[string]amccRow {
	return map[string]amccRow{
		"abz5": {1234, 1318}, "abz6": {943, 985}, "abz7": {655, 753}, "abz8": {638, 783}, "abz9": {656, 777},
		"ft06": {55, 55}, "ft10": {930, 985}, "ft20": {1165, 1338}, "orb01": {1059, 1213}, "orb02": {888, 924},
		"orb03": {1005, 1113}, "orb04": {1005, 1108}, "orb05": {887, 924}, "orb06": {1010, 1107}, "orb07": {397, 440},
		"orb08": {899, 950}, "orb09": {934, 1015}, "orb10": {944, 1030}, "la01": {666, 666}, "la02": {655, 694},
		"la03": {597, 735}, "la04": {590, 679}, "la05": {593, 593}, "la06": {926, 926}, "la07": {890, 984},
		"la08": {863, 873}, "la09": {951, 986}, "la10": {958, 1009}, "la11": {1222, 1239}, "la12": {1039, 1039},
		"la13": {1150, 1161}, "la14": {1292, 1305}, "la15": {1207, 1369}, "la16": {945, 979}, "la17": {784, 800},
		"la18": {848, 916}, "la19": {842, 846}, "la20": {902, 930}, "la21": {1046, 1241}, "la22": {927, 1032},
		"la23": {1032, 1131}, "la24": {935, 999}, "la25": {977, 1071}, "la26": {1218, 1378}, "la27": {1235, 1353},
		"la28": {1216, 1322}, "la29": {1130, 1392}, "la30": {1355, 1476}, "la31": {1784, 1871}, "la32": {1850, 1942},
		"la33": {1719, 1897}, "la34": {1721, 1934}, "la35": {1888, 2017}, "la36": {1268, 1347}, "la37": {1397, 1547},
		"la38": {1196, 1342}, "la39": {1233, 1361}, "la40": {1222, 1340},
	}
}

func declareAMCC(flags *pflag.FlagSet) action {
	o := solver.Options{Method: "amcc", Iterations: math.MaxInt32, Threads: 1}
	flags.StringVar(&o.Tuning.TieBreak, "tie-break", "", "both (default), smallest or largest")
	return func(ctx context.Context, args []string, out io.Writer) error {
		entries, err := choose(args[0], []string{"classic"})
		if err != nil {
			return err
		}
		return compareAMCC(ctx, entries, o, out)
	}
}

func compareAMCC(ctx context.Context, entries []entry, o solver.Options, out io.Writer) error {
	var paper, ours []float64
	same, table := 0, amccTable()
	fmt.Fprintf(out, "%-9s %6s %6s %6s\n", "instance", "bound", "paper", "ours")
	for _, e := range entries {
		row, ok := table[e.name()]
		if !ok {
			return fmt.Errorf("%s is not in the paper's table", e.name())
		}
		in, err := e.read()
		if err != nil {
			return err
		}
		value, err := in.Solve(ctx, o)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return fmt.Errorf("%s: %w", e.name(), err)
		}
		if value == row.makespan {
			same++
		}
		paper, ours = append(paper, 100*(row.makespan/row.bound-1)), append(ours, 100*(value/row.bound-1))
		fmt.Fprintf(out, "%-9s %6.0f %6.0f %6.0f\n", e.name(), row.bound, row.makespan, value)
	}
	fmt.Fprintf(out, "\nMean above the paper's bounds on %d instances: %.2f%% (the paper: %.2f%%). The makespan is the same on %d.\n",
		len(ours), mean(ours), mean(paper), same)
	return nil
}
