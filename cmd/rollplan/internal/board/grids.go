package board

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// mostDays is how far Stock and Load go day by day.
const mostDays = 28

// grid is a table with a name at the head of each row.
type grid struct {
	Title string   `json:"title"`
	Note  string   `json:"note"`
	Head  []string `json:"head"`
	Rows  [][]cell `json:"rows"`
}

type cell struct {
	Text string `json:"text"`
	Mark mark   `json:"mark,omitempty"`
}

// mark is a cell's class in trials.css.
type mark string

const (
	good    mark = "good"
	bad     mark = "bad"
	warning mark = "warning"
	high    mark = "high"
)

func dayTitles(start time.Time, days int) (titles []string) {
	for day := range days {
		titles = append(titles, start.AddDate(0, 0, day).Format("Mon 2 Jan"))
	}
	return titles
}

// stockGrids has the products that are kept in stock, the bought-in materials that are counted, and the bins.
func stockGrids(r *planner.Report) (grids []grid) {
	if len(r.Stock) > 0 {
		grids = append(grids, stockByDay(r))
	}
	if len(r.Materials) > 0 {
		grids = append(grids, materials(r))
	}
	if len(r.Bins) > 0 {
		grids = append(grids, binsByDay(r))
	}
	return grids
}

func stockByDay(r *planner.Report) grid {
	days := min(mostDays, len(r.Stock[0].Days))
	g := grid{
		Title: "On hand at the end of each day", Note: "Red: the forecast is not all there. Amber: under Min stock. Blue: above Max stock.",
		Head: append([]string{"Product", "Min", "Max", "Now"}, dayTitles(r.Start, days)...),
	}
	if days < len(r.Stock[0].Days) {
		g.Note += " The saved plan has the later weeks."
	}
	for _, s := range r.Stock {
		row := []cell{named(s.Product, s.Unit), {Text: unlessZero(s.Min)}, {Text: unlessZero(s.Max)}, {Text: amount(s.Opening)}}
		for _, d := range s.Days[:days] {
			c := cell{Text: amount(d.OnHand)}
			switch {
			case d.Short > 0:
				c = cell{amount(d.Short) + " short", bad}
			case d.Low:
				c.Mark = warning
			case d.High:
				c.Mark = high
			}
			row = append(row, c)
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func materials(r *planner.Report) grid {
	g := grid{Title: "Bought-in materials", Head: []string{"Material", "On hand", "Coming", "To buy", "Needed", "On hand lasts until", "Next delivery"}}
	when := func(t time.Time) cell {
		if t.IsZero() {
			return cell{}
		}
		return cell{Text: words.ShortTime(t)}
	}
	for _, m := range r.Materials {
		g.Rows = append(g.Rows, []cell{
			named(m.Product, m.Unit), {Text: amount(m.OnHand)}, {Text: unlessZero(m.Coming)}, {Text: unlessZero(m.ToBuy)}, {Text: amount(m.Needed)},
			when(m.RunsOut), when(m.NextDelivery),
		})
	}
	return g
}

func binsByDay(r *planner.Report) grid {
	days := r.Days[:min(mostDays, len(r.Days))]
	g := grid{Title: "What passes through the bins", Head: append([]string{"Bin", "Capacity", "Peak"}, dayTitles(r.Start, len(days))...)}
	for _, bin := range r.Bins {
		row := []cell{{Text: bin.Name}, {}, {Text: amount(bin.Peak)}}
		if bin.Capacity != nil {
			row[1].Text = amount(*bin.Capacity)
		}
		for _, day := range days {
			var products []string
			for _, h := range bin.Holdings {
				if h.From.Before(day.To) && h.To.After(day.From) && !slices.Contains(products, h.Product) {
					products = append(products, h.Product)
				}
			}
			row = append(row, cell{Text: words.Some(products, 2)})
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func loadGrids(r *planner.Report) []grid { return []grid{loadByDay(r), loadByWeek(r)} }

func loadByDay(r *planner.Report) grid {
	const nearlyFull = 0.9
	days := min(mostDays, len(r.Days))
	g := grid{
		Title: "Machines by day", Note: "The share of the open hours that goes on setups and runs. Amber: nine tenths or more.",
		Head: append([]string{"Machine"}, dayTitles(r.Start, days)...),
	}
	for _, m := range r.Machines {
		row := []cell{{Text: m.Name}}
		for _, use := range m.ByDay[:days] {
			c := cell{Text: words.Percent(use.Busy())}
			if use.Run+use.Setup+use.Blocked+use.Idle == 0 {
				c.Text = "closed"
			} else if use.Busy() >= nearlyFull {
				c.Mark = warning
			}
			row = append(row, c)
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func loadByWeek(r *planner.Report) grid {
	g := grid{
		Title: "Hours needed by week, of those that are open", Head: []string{"Hours of"},
		Note: "Each task counts in the week that its goods are needed. Red: more is needed by then than has been open. Amber: some must be made in an earlier week.",
	}
	for _, week := range r.Weeks {
		g.Head = append(g.Head, week.From.Format("From 2 Jan"))
	}
	for _, w := range r.Workloads {
		row := []cell{named(w.Name, w.Kind)}
		for _, week := range w.Weeks {
			c := cell{Text: fmt.Sprintf("%.0f of %.0f", week.Needed/60, week.Open/60)}
			if week.Overloaded {
				c.Mark = bad
			} else if week.Needed > week.Open+1 {
				c.Mark = warning
			}
			row = append(row, c)
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func named(name, detail string) cell {
	if detail != "" {
		name += " (" + detail + ")"
	}
	return cell{Text: name}
}

// amount drops the fractions that spreading a forecast leaves.
func amount(quantity float64) string {
	if quantity >= 10 {
		quantity = math.Round(quantity)
	}
	return words.Amount(quantity, "")
}

func unlessZero(quantity float64) string {
	if quantity == 0 {
		return ""
	}
	return amount(quantity)
}
