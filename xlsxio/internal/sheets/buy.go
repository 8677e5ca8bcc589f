package sheets

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

func (v *view) hasPurchases() bool { return len(v.Source.Purchases) > 0 }

func (v *view) byOrderDate() []planner.Purchase {
	purchases := slices.Clone(v.Source.Purchases)
	slices.SortStableFunc(purchases, func(a, b planner.Purchase) int { return a.OrderBy.Compare(b.OrderBy) })
	return purchases
}

func mondayOf(t time.Time) string { return t.AddDate(0, 0, -int(t.Weekday()+6)%7).Format("2 January") }

// whatToBuy lists the purchases by the week in which they must be ordered.
func (v *view) whatToBuy(s *style.Sheet) {
	t := style.Table{Columns: []style.Column{
		{Title: "Product", Look: nameLook, Least: 260}, {Title: "Quantity", Look: amountLook, Least: 110}, {Title: "Unit", Look: centreLook, Least: 80},
		{Title: "Order by", Look: style.Look{Format: style.DateTime, Align: style.Left, Bold: true}, Least: 180}, {Title: "Needed from", Look: timeLook, Least: 180},
	}}
	if !slices.ContainsFunc(v.Source.Purchases, func(p planner.Purchase) bool { return p.Quantity != math.Round(p.Quantity) }) {
		t.Columns[1].Look = countLook
	}
	week := ""
	for _, buy := range v.byOrderDate() {
		if monday := mondayOf(buy.OrderBy); monday != week {
			week, t.Rows = monday, append(t.Rows, style.Row{Band: "Order in the week of " + monday})
		}
		t.Add(style.Text(buy.Product), quantity(buy.Quantity), style.Text(v.Unit(buy.Product)), style.Time(buy.OrderBy), style.Time(buy.Needed))
	}
	last := s.Fit(t)
	s.Put(s.AddRow(0), 1, style.Text(WhatToBuy+": "+v.Plant), style.Title)
	s.Paragraph(last, "Each purchase covers what stock and deliveries lack in one week, rounded up to the product's Min lot and Lot multiple. "+
		"Once it is ordered, list it on Deliveries.", style.Remark)
	s.HeadRows = s.Table(t).Top
}

// purchaseDecisions names what must be ordered within a week, and counts the rest.
func (v *view) purchaseDecisions() []decision {
	const mostLots = 4
	var soon []string
	purchases := v.byOrderDate()
	for _, p := range purchases {
		if p.OrderBy.Before(v.Start.AddDate(0, 0, 7)) {
			soon = append(soon, fmt.Sprintf("%s of %s by %s", words.Amount(p.Quantity, v.Unit(p.Product)), p.Product, words.ShortTime(p.OrderBy)))
		}
	}
	switch {
	case len(purchases) == 0:
		return nil
	case soon == nil:
		return []decision{{text: fmt.Sprintf("Nothing must be ordered before %s. %s has the list.", words.ShortTime(purchases[0].OrderBy), WhatToBuy)}}
	}
	return []decision{{text: fmt.Sprintf("The plan counts on your ordering %s. %s has the list.", words.Some(soon, mostLots), WhatToBuy)}}
}
