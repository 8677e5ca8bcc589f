package sheets

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/gantt"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

func (v *view) binPlan(s *style.Sheet) {
	if len(v.Bins) == 0 {
		const width = 500
		s.Widen(1, 1, width)
		s.Paragraph(1, BinPlan, style.Title)
		s.Paragraph(1, v.noBins(), style.Look{})
		return
	}
	c := v.chart(BinPlan, "A bin is taken from the start of filling to the end of drawing. Its level is drawn above each bar.",
		"Bin", "Capacity", "Peak fill")
	c.Legend = []gantt.Key{{Sample: gantt.Bar{Names: []string{"Material"}}, Meaning: "with its peak and its orders. Each material keeps its colour"}}
	c.ShowsLevels = true
	var empty []string
	for _, b := range v.Bins {
		if row := v.binRow(b); row.Bars != nil {
			c.Rows = append(c.Rows, row)
		} else {
			empty = append(empty, b.Name)
		}
	}
	if empty != nil {
		const mostNames = 200
		c.Footnote = "Empty all this time: " + words.Some(empty, mostNames) + "."
	}
	c.Continuous(s)
}

func (v *view) binRow(b planner.BinReport) gantt.Row {
	row := gantt.Row{Labels: []string{b.Name, "no limit", ""}}
	var fullest planner.Holding
	for _, h := range b.Holdings {
		if !v.shows(h.From, h.To) {
			continue
		}
		if h.Peak >= fullest.Peak {
			fullest = h
		}
		row.Bars = append(row.Bars, v.holdingBar(b, h))
	}
	if b.Capacity != nil {
		row.Labels[1] = words.Amount(*b.Capacity, fullest.Unit)
	}
	row.Labels[2] = fill(b, fullest)
	return row
}

func fill(b planner.BinReport, h planner.Holding) string {
	if b.Capacity == nil || *b.Capacity == 0 {
		return words.Amount(h.Peak, h.Unit)
	}
	return fmt.Sprintf("%s (%s)", words.Amount(h.Peak, h.Unit), words.Percent(h.Peak / *b.Capacity))
}

// holdingBar draws the level against the bin's capacity or, if it has none, against its peak.
func (v *view) holdingBar(b planner.BinReport, h planner.Holding) gantt.Bar {
	const mostOrders, mostBatches = 3, 2
	bar := gantt.Bar{Spans: []planner.Span{h.Span}, Names: []string{h.Product}, Tint: v.MaterialTint(h.Product)}
	owner, peak := cmp.Or(words.Some(h.Orders, mostOrders), "stock"), words.Amount(h.Peak, h.Unit)
	bar.Details = []string{"peak " + fill(b, h) + " for " + owner, peak + ", " + owner, "peak " + peak, peak}
	if batches := words.Some(h.Batches, mostBatches); batches != "" {
		bar.Details = slices.Concat(each(bar.Details, func(detail string) string { return batches + ", " + detail }), []string{batches})
	}
	if scrap := v.ScrapIn(b.Name, h); scrap != "" {
		bar.Details = []string{scrap + "; peak " + fill(b, h), scrap, "SCRAP"}
	}
	for _, level := range h.Levels {
		bar.Levels = append(bar.Levels, gantt.Level{At: level.At, Fill: shopfloor.Fill(b, level.Quantity)})
	}
	return bar
}

func (v *view) noBins() string {
	if v.Partial {
		return "This work uses no bins."
	}
	return "This plant has no bins."
}
