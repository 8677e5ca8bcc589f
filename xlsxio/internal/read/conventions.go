package read

import (
	"cmp"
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
	for _, t := range tables {
		for _, rec := range t.records {
			for i := range rec.places {
				p := &rec.places[i]
				switch c := rec.At(p.at); p.Kind {
				case schema.Date:
					if order := c.DateOrder(); order != "" && orders[order].Message == "" {
						orders[order] = rec.problem(planner.Warning, p, "has the "+string(order[:strings.Index(string(order), "-")])+" first")
					}
				case schema.Number, schema.Quantity, schema.Rate, schema.Share, schema.Duration:
					marks[c.Mark()] = true
				}
			}
		}
	}
	delete(marks, 0)
	r.used = conventions{cmp.Or(r.set.order, only(orders)), cmp.Or(r.set.mark, only(marks))}
	if len(orders) > 1 && r.set.order == "" {
		p := orders[cell.MonthDay]
		p.Message += " Other dates do not: " + orders[cell.DayMonth].String() + " Check them, and type them all one way."
		r.add(p)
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
