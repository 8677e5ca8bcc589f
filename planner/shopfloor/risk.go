package shopfloor

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// SafeChance is the chance on time under which an order line is at risk.
const SafeChance = 0.8

// AtRisk reports a line whose chance on time is under [SafeChance].
func AtRisk(o planner.OrderReport) bool { return o.Chance != nil && o.Chance.OnTime < SafeChance }

// Chance is a line's chance on time, rounded down to a whole per cent so that a line at risk never shows a safe figure.
func Chance(o planner.OrderReport) float64 { return math.Floor(100*o.Chance.OnTime+1e-9) / 100 }

// Risks words the lines that are on time in the plan but at risk, the least likely first, and of those the first that is due.
func Risks(r *planner.Report) (lines []string) {
	orders := slices.DeleteFunc(slices.Clone(r.Orders), func(o planner.OrderReport) bool { return o.Late || !AtRisk(o) })
	slices.SortStableFunc(orders, func(a, b planner.OrderReport) int {
		return cmp.Or(cmp.Compare(a.Chance.OnTime, b.Chance.OnTime), a.Due.Compare(b.Due))
	})
	for _, o := range orders {
		line := fmt.Sprintf("Order %s (%s) has %s to spare, and its chance on time is %s.", o.Name, o.Product, words.Minutes(-o.Lateness), words.Percent(Chance(o)))
		if o.Chance.DependsOn != "" {
			line += " It depends on " + o.Chance.DependsOn + "."
		}
		lines = append(lines, words.Line(line))
	}
	return lines
}
