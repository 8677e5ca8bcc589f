package report

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Level is how much is in a bin at a time. It changes evenly until the next.
type Level struct {
	At       time.Time
	Quantity float64
}

func (a *analysis) bins() []Bin {
	bins, ledger := make([]Bin, len(a.Bins)), a.binLedger()
	for i, b := range a.Bins {
		bins[i] = Bin{Name: b.Name, Capacity: b.Capacity}
		for _, o := range ledger.Occupancies(i) {
			if o.From < o.To {
				h := a.holding(o, b.Contents)
				bins[i].Holdings, bins[i].Peak = append(bins[i].Holdings, h), max(bins[i].Peak, h.Peak)
			}
		}
	}
	return bins
}

// binLedger enters what the plan puts in each bin. An entry's Source is its place in the bin's Contents.
func (a *analysis) binLedger() *inventory.Ledger {
	ledger, materials := inventory.New(make([]inventory.Bin, len(a.Bins))), map[timeline.Material]int{}
	for bin, b := range a.Bins {
		for i, f := range b.Contents {
			if _, numbered := materials[f.Material()]; !numbered {
				materials[f.Material()] = len(materials)
			}
			ledger.Add(bin, inventory.Entry{
				Material: materials[f.Material()], From: f.Taken.From, To: f.Taken.To, Quantity: f.Quantity, Source: i, Sink: inventory.None,
			})
		}
	}
	return ledger
}

func (a *analysis) holding(s inventory.Occupancy, contents []*timeline.Flow) Holding {
	var flows []*timeline.Flow
	for _, e := range s.Entries {
		flows = append(flows, contents[e.Source])
	}
	product := flows[0].Product
	h := Holding{
		Span:    a.span(timeline.Span{From: max(0, s.From), To: min(s.To, a.period().To)}),
		Product: product.Name, Unit: product.Unit, Stays: s.To == timeline.Forever,
	}
	for _, f := range flows {
		h.Quantity += f.Quantity
		if name := orderOf(f); name != "" && !slices.Contains(h.Orders, name) {
			h.Orders = append(h.Orders, name)
		}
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
