package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// Summary is laid out on equal columns, which its tiles and tables span.
const (
	summaryColumns = 28
	summaryColumn  = 44
)

func (v *view) summary(s *style.Sheet) {
	s.Widen(1, summaryColumns, summaryColumn)
	s.Paragraph(summaryColumns, v.Plant+": production plan", style.Title)
	s.Paragraph(summaryColumns, v.period(), style.Look{Size: 11})
	s.HeadRows, s.OnePage = 1, true
	tiles(s, v.tiles())
	if b := v.Source.Baseline; b != nil && b.LateOrders > v.KPIs.LateOrders {
		s.Paragraph(summaryColumns, fmt.Sprintf("Simply working by due date would make %s late.", words.Count(b.LateOrders, "order")), style.Look{})
	}
	if v.Follows() {
		s.Paragraph(summaryColumns, v.changesInBrief(), style.Look{})
	}
	for _, text := range []string{shopfloor.PastOrders(v.Report), v.Losses(), v.closedOrders()} {
		if text != "" {
			s.Paragraph(summaryColumns, text, style.Look{})
		}
	}
	heading(s, "What needs a decision")
	for _, d := range v.decisions() {
		if d.detail {
			s.Span(s.AddRow(0), 2, summaryColumns, style.Text(d.text), style.Look{Wrap: true, Size: 9})
		} else {
			s.Paragraph(summaryColumns, "•  "+d.text, style.Look{Bold: true})
		}
	}
	v.advice(s)
	v.ordersToWatch(s)
}

// closedOrders counts the orders that have lines on hold or cancelled, and those that were shipped long ago.
func (v *view) closedOrders() string {
	var counts []string
	for _, status := range []model.OrderStatus{planner.OrderOnHold, planner.OrderCancelled} {
		var names []string
		for _, o := range v.Source.Plant.Closed {
			if o.Status == status {
				names = append(names, o.Name)
			}
		}
		if names = slices.Compact(slices.Sorted(slices.Values(names))); len(names) > 0 {
			counts = append(counts, fmt.Sprintf("%s %s (%s)", words.Count(len(names), "order"), status, words.Some(names, mostNames)))
		}
	}
	if names := v.Source.Retired; len(names) > 0 {
		counts = append(counts, fmt.Sprintf("%s shipped over twelve weeks ago (%s)", words.Count(len(names), "order"), words.Some(names, mostNames)))
	}
	if counts == nil {
		return ""
	}
	return "Left out of the plan: " + strings.Join(counts, "; ") + "."
}

func (v *view) period() string {
	frozen := "Nothing is frozen."
	if v.FrozenEnd.After(v.Start) {
		frozen = fmt.Sprintf("Frozen until %s: once the plan is issued, that work stays as it is.", words.ShortTime(v.FrozenEnd))
	}
	return fmt.Sprintf("%s to %s. %s", words.Time(v.Start), words.Time(v.HorizonEnd), frozen)
}

// tile is a headline figure with its name above and a remark below.
type tile struct {
	name, figure, remark string
	ink, fill            style.Colour
}

func (v *view) tiles() []tile {
	k := v.KPIs
	onTime := k.Orders - k.LateOrders - k.UnplannedOrders
	all := []tile{
		{"Orders on time", fmt.Sprintf("%d of %d", onTime, k.Orders), words.Percent(v.OnTimeShare), style.Navy, style.PaleBlue},
		{"Late", words.Count(k.LateOrders, "order"), "", style.Navy, style.PaleBlue},
		{"Not planned", words.Count(k.UnplannedOrders, "order"), "", style.Navy, style.PaleBlue},
		{"Scrap", "None", "", style.Navy, style.PaleBlue},
		{"Bottleneck (the busiest)", "None", "no machine has work", style.Navy, style.PaleBlue},
		{"All work is done by", words.ShortTime(v.End), words.Count(k.Setups, "setup") + ", " + words.Hours(k.Setup) + " in all", style.Navy, style.PaleBlue},
	}
	if k.Orders == 0 {
		all[0].figure, all[0].remark = "No orders", ""
	} else if onTime == k.Orders {
		all[0].ink, all[0].fill = style.Green, style.PaleGreen
	}
	if slices.ContainsFunc(v.orderStates(), func(o orderState) bool { return o.late && k.LateOrders > 0 }) {
		all[1].remark, all[1].ink, all[1].fill = "the worst by "+words.Minutes(k.MaxLateness), style.Red, style.PaleRed
	} else if k.LateOrders > 0 {
		all[1].remark = "all in the past"
	}
	if v.Forecast > 0 && k.UnplannedOrders == 0 {
		all[2].name, all[2].figure, all[2].remark = "Forecast", shopfloor.ForecastMet(v.Report), "is there on its day"
		if k.ForecastShort > 0 {
			all[2].fill = style.PaleAmber
		}
	}
	if v.End.After(v.Start.AddDate(0, 6, 0)) {
		all[5].figure = v.End.Format("Mon 2 Jan 2006")
	}
	if k.UnplannedOrders > 0 {
		all[2].remark, all[2].ink, all[2].fill = "the reasons are below", style.Red, style.PaleRed
	}
	switch total := shopfloor.Total(v.Scrap, v.Lost); {
	case len(v.Scrap) > 0:
		all[3].figure, all[3].remark, all[3].ink, all[3].fill = total, "the causes are below", style.Red, style.PaleRed
	case len(v.Lost) > 0:
		all[3].figure, all[3].remark, all[3].fill = total, "lost in the making", style.PaleAmber
	case len(v.Expiries) > 0 && !v.Expiries[0].At.After(v.HorizonEnd):
		all[3].figure, all[3].remark, all[3].fill = "None yet", "but material will expire", style.PaleAmber
	}
	if v.Bottleneck >= 0 {
		m := v.Machines[v.Bottleneck]
		all[4].figure, all[4].remark = m.Name, "busy "+words.Percent(m.Use.Busy())+" of its open time"
		most := m.Use.Busy()
		for _, r := range v.Resources {
			if r.Load.Busy() > most {
				most = r.Load.Busy()
				all[4].figure, all[4].remark = r.Name, "busy "+words.Percent(most)+" of the time there"
			}
		}
	}
	if len(v.Tasks) == 0 {
		all[5].figure, all[5].remark = "No work", ""
	}
	return all
}

func tiles(s *style.Sheet, all []tile) {
	const gap = 6
	s.AddRow(gap)
	top, middle, bottom := s.AddRow(0), s.AddRow(0), s.AddRow(0)
	first := 1
	for i, columns := range []int{4, 4, 4, 4, 6, 6} {
		t, last, side := all[i], first+columns-1, style.Line{Stroke: style.Thick, Colour: style.White}
		look := style.Look{Fill: t.fill, Ink: style.Slate, Align: style.Centre, Wrap: true, Edges: style.Edges{Left: side, Right: side}}
		s.Span(top, first, last, style.Text(t.name), look)
		s.Span(bottom, first, last, style.Text(t.remark), look)
		look.Size, look.Bold, look.Ink = 18, true, t.ink
		if look.Lines(t.figure, s.Width(first, last)) > 1 {
			look.Size = 11
		}
		s.Span(middle, first, last, style.Text(t.figure), look)
		first = last + 1
	}
	s.AddRow(gap)
}

func (v *view) advice(s *style.Sheet) {
	if len(v.Source.Advice) == 0 {
		return
	}
	heading(s, "What would help (each was tried by planning again)")
	t := style.Table{Columns: []style.Column{{Title: "Remedy", Across: 13}, {Title: "Effect", Across: 13}}}
	for _, r := range v.Source.Advice {
		t.Add(style.Text(r.Action), style.Text(r.Effect))
	}
	s.Table(t)
}

// ordersToWatch lists the late and unplanned orders as far as the page goes, or else those that come
// nearest to being late.
func (v *view) ordersToWatch(s *style.Sheet) {
	const fewOrders = 4
	orders := shopfloor.ByUrgency(v.Orders)
	trouble := slices.IndexFunc(append(orders, planner.OrderReport{}), func(o planner.OrderReport) bool { return !shopfloor.NeedsDecision(o) })
	title, last := "Late and unplanned orders", "Why"
	if trouble > 0 {
		orders = orders[:trouble]
	} else {
		title, last = "Orders with the least time to spare", "Customer"
		orders = slices.DeleteFunc(orders, func(o planner.OrderReport) bool { return o.Due.IsZero() || !o.Ready.After(v.Start) })
		orders = orders[:min(len(orders), fewOrders)]
	}
	if len(orders) == 0 {
		return
	}
	t := style.Table{Columns: []style.Column{
		{Title: "Order", Look: nameLook, Across: 2}, {Title: "Product", Across: 4}, {Title: "Due", Across: 2},
		{Title: "Ready", Look: timeLook, Across: 2}, {Title: "Status", Across: 2}, {Title: last, Look: style.Look{Size: 9}, Across: 10},
	}}
	if trouble > fewOrders {
		t.Columns[len(t.Columns)-1].Title = "The largest cause"
	}
	heading(s, title)
	s.Table(t)
	// The page keeps room for one more row of three lines, and for the count of the rest.
	room := style.PageHeight(s.Width(1, summaryColumns)) - 5*style.Look{}.LineHeight()
	for i, o := range orders {
		if i >= fewOrders && i < len(orders)-1 && s.Height(1, s.Rows()) > room {
			s.Paragraph(summaryColumns, restOf(orders[i:]), style.Look{Bold: true})
			return
		}
		remark := cmp.Or(o.Why, shopfloor.Customer(o))
		if o.Late && trouble > fewOrders {
			remark = firstSentence(remark)
		}
		s.MoreRows(t, style.Row{Values: []style.Value{
			style.Text(o.Name), style.Text(words.Amount(o.Quantity, o.Unit) + " of " + o.Product), dueValue(o.Due), style.Time(o.Ready),
			style.Text(shopfloor.Standing(o)), style.Text(remark),
		}})
	}
}

// restOf sums up the order lines that the page has no room for.
func restOf(orders []planner.OrderReport) string {
	unplanned, worst := 0, 0
	for _, o := range orders {
		if o.Unplanned {
			unplanned++
		}
		worst = max(worst, o.Lateness)
	}
	var parts []string
	if unplanned > 0 {
		parts = append(parts, fmt.Sprint(unplanned, " not planned"))
	}
	if late := len(orders) - unplanned; late > 0 {
		parts = append(parts, fmt.Sprintf("%d late, by %s at most", late, words.Minutes(worst)))
	}
	return fmt.Sprintf("And %d more order lines: %s. %s lists them all.", len(orders), strings.Join(parts, " and "), OrderStatus)
}

func dueValue(due time.Time) style.Value {
	if due.IsZero() {
		return style.Blank
	}
	return style.Text(words.Due(due))
}
