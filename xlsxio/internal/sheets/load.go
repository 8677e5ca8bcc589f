package sheets

import (
	"math"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// hasLoad reports that there is more than one week to compare.
func (v *view) hasLoad() bool { return len(v.Weeks) > 1 }

func (v *view) load(s *style.Sheet) {
	g := newGrid(s, Load+": "+v.Plant, "Hours of setups and runs, and in which a vessel is taken. Needed puts each task in the week that its goods are needed, and all that is overdue in the first. "+
		"Red: more is needed by then than has been open. Amber: more than the week has, so some must be made earlier. What is not planned is not counted.",
		"Hours of", each(v.Weeks, func(week planner.Span) string { return weekTitle(week.From) }))
	for _, w := range v.Workloads {
		var planned, needed, open, share []figure
		for _, week := range w.Weeks {
			var fill style.Colour
			if week.Overloaded {
				fill = style.PaleRed
			} else if week.Needed > week.Open+1 {
				fill = style.PaleAmber
			}
			planned, open = append(planned, figure{value: amount(week.Planned / 60)}), append(open, figure{value: amount(week.Open / 60)})
			needed, share = append(needed, figure{amount(week.Needed / 60), fill}), append(share, figure{style.Number(math.Round(100 * week.Needed / week.Open)), fill})
		}
		g.block([]string{w.Name, w.Kind}, []gridLine{{"Planned", planned, false}, {"Needed", needed, true}, {"Open", open, false}, {"Needed (%)", share, false}})
	}
}

// loadDecisions names what has more to do than time to do it in.
func (v *view) loadDecisions() []decision {
	var names []string
	for _, w := range v.Workloads {
		for i, week := range w.Weeks {
			if week.Overloaded {
				names = append(names, w.Name+" in the week of "+v.Weeks[i].From.Format("2 Jan"))
				break
			}
		}
	}
	// Where all is in time, the work has found room elsewhere.
	if names == nil || !v.hasLoad() || v.KPIs.LateOrders == 0 && v.KPIs.ForecastShort == 0 {
		return nil
	}
	return []decision{{text: "Overloaded: " + words.Some(names, mostNames) + ". The sheet " + Load + " has the hours."}}
}
