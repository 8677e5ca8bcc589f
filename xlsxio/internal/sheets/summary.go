package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// Summary is laid out on equal columns, which its tiles and tables span.
const (
	summaryColumns = 28
	summaryColumn  = 44
)

func (v *view) summary(s *style.Sheet) {
	s.Widen(1, summaryColumns, summaryColumn)
	s.Paragraph(summaryColumns, v.plant()+": production plan", style.Title)
	s.Paragraph(summaryColumns, v.period(), style.Look{Size: 11})
	s.HeadRows = 1
	tiles(s, v.tiles())
	if b := v.plan.Baseline; b != nil && b.LateOrders > v.KPIs.LateOrders {
		s.Paragraph(summaryColumns, fmt.Sprintf("Simply working by due date would make %s late.", words.Count(b.LateOrders, "order")), style.Look{})
	}
	if v.follows() {
		s.Paragraph(summaryColumns, v.changesInBrief(), style.Look{})
	}
	heading(s, "What needs a decision")
	for _, d := range v.decisions() {
		s.Paragraph(summaryColumns, "•  "+d, style.Look{})
	}
	v.advice(s)
	v.ordersToWatch(s)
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
	onTime := 0
	for _, o := range v.orderStates() {
		if !o.late && !o.unplanned {
			onTime++
		}
	}
	all := []tile{
		{"Orders on time", fmt.Sprintf("%d of %d", onTime, k.Orders), words.Percent(v.OnTimeShare), style.Navy, style.PaleBlue},
		{"Late", words.Count(k.LateOrders, "order"), "", style.Navy, style.PaleBlue},
		{"Not planned", words.Count(k.UnplannedOrders, "order"), "", style.Navy, style.PaleBlue},
		{"Bottleneck (busiest machine)", "None", "no machine has work", style.Navy, style.PaleBlue},
		{"All work is done by", words.ShortTime(v.End), words.Count(k.Setups, "setup") + ", " + words.Minutes(k.Setup) + " in all", style.Navy, style.PaleBlue},
	}
	if k.Orders == 0 {
		all[0].figure, all[0].remark = "No orders", ""
	} else if onTime == k.Orders {
		all[0].ink, all[0].fill = style.Green, style.PaleGreen
	}
	if k.LateOrders > 0 {
		all[1].remark, all[1].ink, all[1].fill = "the worst by "+words.Minutes(k.MaxLateness), style.Red, style.PaleRed
	}
	if k.UnplannedOrders > 0 {
		all[2].remark, all[2].ink, all[2].fill = "the reasons are below", style.Red, style.PaleRed
	}
	if v.Bottleneck >= 0 {
		m := v.Machines[v.Bottleneck]
		all[3].figure, all[3].remark = m.Name, "busy "+words.Percent(m.Use.Busy())+" of its open time"
	}
	if len(v.Tasks) == 0 {
		all[4].figure, all[4].remark = "No work", ""
	}
	return all
}

func tiles(s *style.Sheet, all []tile) {
	const gap = 6
	s.AddRow(gap)
	top, middle, bottom := s.AddRow(0), s.AddRow(0), s.AddRow(0)
	first := 1
	for i, columns := range []int{5, 5, 5, 6, 7} {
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

// orderState is how an order fares in all its lines.
type orderState struct {
	name                    string
	late, unplanned, missed bool
}

func (v *view) orderStates() []orderState {
	var states []orderState
	index := map[string]int{}
	for _, o := range v.Orders {
		key := planner.Key(o.Name)
		if _, ok := index[key]; !ok {
			index[key], states = len(states), append(states, orderState{name: o.Name})
		}
		s := &states[index[key]]
		s.late, s.unplanned, s.missed = s.late || o.Late, s.unplanned || o.Unplanned, s.missed || o.Late && o.Deadline
	}
	return states
}

func (v *view) decisions() []string {
	const mostNames = 6
	var unplanned, missed, late, decisions []string
	for _, o := range v.orderStates() {
		if o.unplanned {
			unplanned = append(unplanned, o.name)
		}
		if o.missed {
			missed = append(missed, o.name)
		} else if o.late {
			late = append(late, o.name)
		}
	}
	add := func(n int, format string, what string) {
		if n > 0 {
			decisions = append(decisions, fmt.Sprintf(format, what))
		}
	}
	add(len(unplanned), "Cannot be made: %s. Mend the cause given below and plan again, or tell the customer.", words.Some(unplanned, mostNames))
	add(len(missed), "Deadline missed: %s. Find more capacity, or agree a new date.", words.Some(missed, mostNames))
	add(len(late), "Late: %s. Agree later dates, or add working time where they wait.", words.Some(late, mostNames))
	broken := v.brokenPromises()
	add(broken, "Frozen work has changed (%s). Tell the floor: see "+Changes+".", words.Count(broken, "task"))
	add(v.frozenChanges()-broken, "Work that is frozen from now on differs from the plan in force (%s). Hand out the new work lists.", words.Count(v.frozenChanges()-broken, "task"))
	warnings := 0
	for _, p := range v.remarks() {
		if p.Severity != planner.Note {
			warnings++
		}
	}
	add(warnings, "Check %s: see "+Notes+".", words.Count(warnings, "warning"))
	if decisions == nil {
		return []string{"Nothing."}
	}
	return decisions
}

func (v *view) advice(s *style.Sheet) {
	if len(v.plan.Advice) == 0 {
		return
	}
	heading(s, "What would help (each was tried by planning again)")
	t := style.Table{Columns: []style.Column{{Title: "Remedy", Across: 13}, {Title: "Effect", Across: 13}}}
	for _, r := range v.plan.Advice {
		t.Add(style.Text(r.Action), style.Text(r.Effect))
	}
	s.Table(t)
}

// ordersToWatch lists every late or unplanned order, or else those that come nearest to being late.
func (v *view) ordersToWatch(s *style.Sheet) {
	const fewOrders = 4
	orders := v.byUrgency()
	trouble := slices.IndexFunc(append(orders, planner.OrderReport{}), func(o planner.OrderReport) bool { return !o.Late && !o.Unplanned })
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
		{Title: "Order", Look: nameLook, Across: 2}, {Title: "Product", Across: 3}, {Title: "Due", Look: timeLook, Across: 2},
		{Title: "Ready", Look: timeLook, Across: 2}, {Title: "Status", Across: 2}, {Title: last, Across: 11},
	}}
	if trouble > fewOrders {
		t.Columns[len(t.Columns)-1].Title = "Why, in brief (" + OrderStatus + " has more)"
	}
	for _, o := range orders {
		remark := cmp.Or(o.Why, o.Customer)
		if o.Late && trouble > fewOrders {
			remark = firstSentence(remark)
		}
		t.Add(style.Text(o.Name), style.Text(words.Amount(o.Quantity, o.Unit)+" of "+o.Product), dueValue(o.Due), style.Time(o.Ready),
			style.Text(standing(o)), style.Text(remark))
	}
	heading(s, title)
	s.Table(t)
}

func standing(o planner.OrderReport) string {
	switch {
	case o.Unplanned:
		return "NOT PLANNED"
	case o.Late:
		return words.Minutes(o.Lateness) + " late"
	}
	return words.Minutes(-o.Lateness) + " spare"
}

// dueValue names the day that a midnight ends, since Fri 00:00 is easily taken for Friday.
func dueValue(due time.Time) style.Value {
	if !due.IsZero() && due.Hour() == 0 && due.Minute() == 0 {
		return style.Text(due.AddDate(0, 0, -1).Format("end of Mon 2 Jan"))
	}
	return style.Time(due)
}
