package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// result is one verified run.
type result struct {
	entry
	method         string
	seed           uint64
	value, seconds float64
}

// report prints each result as it comes, and at the end the means of each set.
type report struct {
	out     io.Writer
	file    *os.File
	csv     *csv.Writer
	results []result
}

func newReport(out io.Writer, csvPath string) (*report, error) {
	r := &report{out: out, csv: csv.NewWriter(io.Discard)}
	if csvPath != "" {
		var err error
		if r.file, err = os.Create(csvPath); err != nil {
			return nil, err
		}
		r.csv = csv.NewWriter(r.file)
	}
	r.writeRow(strings.Fields("set file variant method seed value best gap_percent seconds")...)
	fmt.Fprintf(out, "%-14s %-28s %4s %8s %8s %8s %8s\n", "set", "instance", "seed", "value", "best", "gap %", "seconds")
	return r, nil
}

// writeRow leaves any error in the writer, for finish.
func (r *report) writeRow(cells ...string) {
	if r.csv.Write(cells) == nil {
		r.csv.Flush()
	}
}

func (r *report) add(res result) {
	r.results = append(r.results, res)
	gap := res.gap(res.value)
	fmt.Fprintf(r.out, "%-14s %-28s %4d %8.0f %8.0f %8.2f %8.2f", res.set, res.name(), res.seed, res.value, res.best, gap, res.seconds)
	if res.peer > 0 {
		fmt.Fprintf(r.out, "  CP-SAT %.0f", res.peer)
		if res.value > res.peer {
			fmt.Fprint(r.out, " is better")
		}
	}
	fmt.Fprintln(r.out)
	r.writeRow(res.set, res.file, res.variant, res.method, fmt.Sprint(res.seed), fmt.Sprintf("%.10g", res.value),
		fmt.Sprintf("%.10g", res.best), fmt.Sprintf("%.3f", gap), fmt.Sprintf("%.3f", res.seconds))
}

func (r *report) remark(e entry, what string, why error) {
	fmt.Fprintf(r.out, "%-14s %-28s %s: %v\n", e.set, e.name(), what, why)
}

func (r *report) finish() error {
	fmt.Fprintf(r.out, "\n%-14s %5s %8s %11s %12s %13s\n", "set", "runs", "at best", "mean gap %", "worst gap %", "mean seconds")
	for rest := r.results; len(rest) > 0; {
		set := rest[0].set
		r.printMeans(set)
		rest = slices.DeleteFunc(slices.Clone(rest), func(res result) bool { return res.set == set })
	}
	if r.file == nil {
		return nil
	}
	return errors.Join(r.csv.Error(), r.file.Close())
}

func (r *report) printMeans(set string) {
	var gaps, seconds []float64
	atBest := 0
	for _, res := range r.results {
		if res.set == set {
			gaps, seconds = append(gaps, res.gap(res.value)), append(seconds, res.seconds)
			if res.value <= res.best {
				atBest++
			}
		}
	}
	fmt.Fprintf(r.out, "%-14s %5d %8d %11.2f %12.2f %13.2f\n", set, len(gaps), atBest, mean(gaps), slices.Max(gaps), mean(seconds))
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
