package report

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/timeline"
)

func (a *analysis) bins() []Bin {
	bins := make([]Bin, len(a.Bins))
	for i, b := range a.Bins {
		bins[i] = Bin{Name: b.Name, Capacity: b.Capacity}
		for rest := b.Contents; len(rest) > 0; {
			// Materials that overlap do so only in a plan with faults; the first then names the holding.
			n, until := 1, rest[0].Taken.To
			for ; n < len(rest) && rest[n].Taken.From < until; n++ {
				until = max(until, rest[n].Taken.To)
			}
			if until > rest[0].Taken.From {
				h := a.holding(rest[:n], until)
				bins[i].Holdings, bins[i].Peak = append(bins[i].Holdings, h), max(bins[i].Peak, h.Peak)
			}
			rest = rest[n:]
		}
	}
	return bins
}

func (a *analysis) holding(flows []*timeline.Flow, until int) Holding {
	first := flows[0]
	h := Holding{
		Span:    a.span(timeline.Span{From: max(0, first.Taken.From), To: min(until, a.period().To)}),
		Product: first.Product.Name, Unit: first.Product.Unit, Stays: until == timeline.Forever,
	}
	for _, f := range flows {
		h.Quantity += f.Quantity
		if name := orderOf(f); name != "" && !slices.Contains(h.Orders, name) {
			h.Orders = append(h.Orders, name)
		}
	}
	for _, level := range timeline.Levels(flows) {
		h.Peak = max(h.Peak, level.Quantity)
	}
	return h
}

// orderOf names the order that a flow serves, if any.
func orderOf(f *timeline.Flow) string {
	switch {
	case f.Line != nil:
		return f.Line.Order.Name
	case f.Sink != nil && f.Sink.Order != nil:
		return f.Sink.Order.Name
	}
	return ""
}
