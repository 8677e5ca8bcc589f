package main

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// figure is a row of the comparison.
type figure struct {
	label, value string
}

func figures(k planner.KPIs) []figure {
	hours := func(minutes float64) string { return fmt.Sprintf("%.2f", minutes/60) }
	return []figure{
		{"Orders", fmt.Sprint(k.Orders)},
		{"Not planned", fmt.Sprint(k.UnplannedOrders)},
		{"Deadlines missed", fmt.Sprint(k.MissedDeadlines)},
		{"Late orders", fmt.Sprint(k.LateOrders)},
		{"Late orders, weighted", fmt.Sprintf("%.6g", k.LateWeight)},
		{"Max lateness (h)", hours(float64(k.MaxLateness))},
		{"Max weighted lateness (h)", hours(k.MaxWeightedLateness)},
		{"Weighted tardiness (h)", hours(k.WeightedTardiness)},
		{"Weighted flow time (h)", hours(k.WeightedFlowTime)},
		{"All done after (h)", hours(float64(k.Makespan))},
		{"Setup time (h)", hours(float64(k.Setup))},
		{"Setups", fmt.Sprint(k.Setups)},
		{"Earliness (h)", hours(float64(k.Earliness))},
		{"Margin lacking (h)", hours(float64(k.MarginShortfall))},
		{"Surplus (lots)", fmt.Sprintf("%.2f", k.Surplus)},
		{"Scrap", words.Amount(k.Scrap, "")},
		{"Tasks", fmt.Sprint(k.Tasks)},
	}
}

// printComparison prints a column for each plan, in as many blocks as the width demands.
func printComparison(w io.Writer, plans []xlsxio.Compared, width int) {
	labels := []string{""}
	for _, f := range figures(planner.KPIs{}) {
		labels = append(labels, f.label)
	}
	var block []string
	flush := func() {
		for _, line := range block {
			fmt.Fprintln(w, line)
		}
		fmt.Fprintln(w)
		block = nil
	}
	for _, p := range plans {
		cells := []string{words.Line(p.Name)}
		for _, f := range figures(p.KPIs) {
			cells = append(cells, f.value)
		}
		column := widest(cells) + 2
		if block != nil && widest(block)+column >= width {
			flush()
		}
		for row, cell := range cells {
			if row == len(block) {
				block = append(block, fmt.Sprintf("%-*s", widest(labels), labels[row]))
			}
			block[row] += fmt.Sprintf("%*s", column, cell)
		}
	}
	flush()
}

func widest(texts []string) int {
	width := 0
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(text))
	}
	return width
}
