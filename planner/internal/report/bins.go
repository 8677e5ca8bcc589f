package report

import (
	"time"

	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Level is how much is in a bin at a time. It changes evenly until the next.
type Level struct {
	At       time.Time
	Quantity float64
}

func (a *analysis) bins() []Bin {
	bins := make([]Bin, len(a.Bins))
	for i, b := range a.Bins {
		bins[i] = Bin{Name: b.Name, Capacity: b.Capacity}
		for _, s := range stays(b.Contents) {
			if s.From < s.To {
				h := a.holding(s.Span, s.flows)
				bins[i].Holdings, bins[i].Peak = append(bins[i].Holdings, h), max(bins[i].Peak, h.Peak)
			}
		}
	}
	return bins
}

// stay is an unbroken time for which a bin holds one material.
type stay struct {
	timeline.Span
	flows []*timeline.Flow
}

// stays joins a bin's contents, which are in order of arrival.
func stays(contents []*timeline.Flow) []*stay {
	var all []*stay
	last := map[timeline.Material]*stay{}
	for _, f := range contents {
		s := last[f.Material()]
		if s == nil || f.Taken.From >= s.To {
			s = &stay{Span: f.Taken}
			all, last[f.Material()] = append(all, s), s
		}
		s.To, s.flows = max(s.To, f.Taken.To), append(s.flows, f)
	}
	return all
}

func (a *analysis) holding(s timeline.Span, flows []*timeline.Flow) Holding {
	product := flows[0].Product
	h := Holding{
		Span:    a.span(timeline.Span{From: max(0, s.From), To: min(s.To, a.period().To)}),
		Product: product.Name, Unit: product.Unit, Stays: s.To == timeline.Forever,
	}
	for _, f := range flows {
		h.Quantity += f.Quantity
		if f.Source != nil {
			h.Batches = appendName(h.Batches, f.Source.Row.Batch)
		}
		h.Orders = appendName(h.Orders, orderOf(f))
	}
	for _, level := range timeline.Levels(flows) {
		h.Peak = max(h.Peak, level.Quantity)
		h.Levels = append(h.Levels, Level{a.Time(level.At), max(0, level.Quantity)})
	}
	if n := len(h.Levels); n > 0 && h.Stays {
		h.Levels = append(h.Levels, Level{h.To, h.Levels[n-1].Quantity})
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
