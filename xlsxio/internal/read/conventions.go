package read

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// conventions settle dates and numbers that are typed as text.
type conventions struct {
	order cell.DateOrder
	mark  cell.Mark
}

// inferConventions fills in what Settings leaves open from the cells that can be read in only one
// way. If those disagree, it stays open.
func (r *reader) inferConventions(tables []*table) {
	orders, marks := map[cell.DateOrder]planner.Problem{}, map[cell.Mark]bool{}
	r.least = map[*schema.Column]float64{}
	for _, t := range tables {
		for _, rec := range t.records {
			for i := range rec.places {
				switch p := &rec.places[i]; p.Kind {
				case schema.Date, schema.Days:
					if order := rec.At(p.at).DateOrder(); order != "" && orders[order].Message == "" {
						orders[order] = rec.problem(planner.Warning, p, "is in "+string(order)+" order")
					}
				case schema.Number, schema.Quantity, schema.Rate, schema.Share, schema.Duration:
					marks[rec.At(p.at).Mark()] = true
					if x, _, err := rec.At(p.at).Amount(0); err == nil && x > 0 {
						r.least[p.Column] = min(x, cmp.Or(r.least[p.Column], x))
					}
				}
			}
		}
		r.checkSwappedDates(t)
	}
	delete(marks, 0)
	r.used = conventions{cmp.Or(r.set.order, only(orders)), cmp.Or(r.set.mark, only(marks))}
	if len(orders) > 1 && r.set.order == "" {
		p := orders[cell.MonthDay]
		p.Message += " But " + orders[cell.DayMonth].String() + " Check the dates, and type them all one way."
		r.add(p)
	}
}

// markFor returns the decimal mark to read a cell by, and says so where that decides its value.
func (r *reader) markFor(rec record, p *place) cell.Mark {
	c := rec.At(p.at)
	small, large, two := c.Readings()
	if !two || r.set.mark != 0 {
		return r.set.mark
	}
	const implausible = 20 // times smaller than anything else in the column
	mark, why := r.used.mark, "going by the rest of the file"
	pieces := p.Kind == schema.Quantity && p.Of == "Product" && measures[schema.Fold(r.unitOf(rec, p))].dimension == "count"
	if mark == 0 && (pieces && small != math.Trunc(small) || small*implausible <= r.least[p.Column]) {
		if mark, why = cell.Comma, "going by the product and the rest of the column"; strings.Contains(c.Text, ",") {
			mark = cell.Point
		}
	}
	if x, _, err := c.Amount(mark); err == nil {
		other := small
		if x == small {
			other = large
		}
		r.remark(planner.Warning, rec, p, "mark", fmt.Sprintf("is read as %s and not as %s, %s. Add the setting Decimal mark to settle it", cell.Digits(x), cell.Digits(other), why))
	}
	return mark
}

// checkSwappedDates warns of what a spreadsheet does to dates pasted in the other order from its
// own: those up to the 12th become dates with day and month swapped, and the rest stay text.
func (r *reader) checkSwappedDates(t *table) {
	for _, column := range t.Columns {
		if column.Kind != schema.Date {
			continue
		}
		var suspect *record
		stayedText, harmless := false, false
		for i, rec := range t.records {
			c := rec.cell(column.Name)
			m, err := c.Date("")
			switch {
			case c.Kind == cell.Text:
				stayedText, harmless = stayedText || c.DateOrder() != "", harmless || err != nil
			case err != nil:
			case m.Wall.Day() > 12:
				harmless = true
			case suspect == nil && m.Wall.Day() != int(m.Wall.Month()):
				suspect = &t.records[i]
			}
		}
		if suspect != nil && stayedText && !harmless {
			r.add(suspect.problem(planner.Warning, suspect.find(column.Name),
				"may have its day and month swapped: in this column the dates after the 12th are text and the others are not, as after a paste from another country. Check them"))
		}
	}
}

// only returns the key of a map that has just one.
func only[K comparable, V any](m map[K]V) (key K) {
	if len(m) == 1 {
		for key = range m {
			break
		}
	}
	return key
}

// orderOf returns the order that a header such as "Due (dd/mm/yyyy)" gives.
func orderOf(unit string) cell.DateOrder {
	switch letters := strings.Join(schema.Words(unit), ""); {
	case strings.HasPrefix(letters, "ddmm"):
		return cell.DayMonth
	case strings.HasPrefix(letters, "mmdd"):
		return cell.MonthDay
	}
	return ""
}
