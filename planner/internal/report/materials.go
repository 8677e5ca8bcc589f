package report

import (
	"cmp"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Material is the balance of a bought-in product of which there is only so much.
type Material struct {
	Product, Unit string
	// OnHand is there at Plan start, Coming arrives later, and ToBuy is in the plan's purchases.
	OnHand, Coming, ToBuy float64
	// Needed is what the plan draws.
	Needed float64
	// RunsOut is when the plan first draws more than is on hand, and NextDelivery when more first
	// arrives. Each is zero if there is no such time.
	RunsOut, NextDelivery time.Time
}

// Expiry is a quantity that the plan does not use, and that cannot be used after a time.
type Expiry struct {
	Product, Unit, Bin string
	Quantity           float64
	At                 time.Time
}

func (a *analysis) materials() []Material {
	balances := map[*timeline.Product]*Material{}
	balance := func(p *timeline.Product) *Material {
		if balances[p] == nil {
			balances[p] = &Material{Product: p.Name, Unit: p.Unit}
		}
		return balances[p]
	}
	for _, s := range a.Supplies {
		if s.Product.Bought() {
			balance(s.Product).add(s, a.Time(s.Arrives))
		}
	}
	draws := slices.DeleteFunc(slices.Clone(a.Flows), func(f *timeline.Flow) bool {
		return !f.FromStock() || !f.Product.Bought() || !f.Product.Limited
	})
	slices.SortStableFunc(draws, func(f, g *timeline.Flow) int { return cmp.Compare(drawnAt(f), drawnAt(g)) })
	for _, f := range draws {
		m := balance(f.Product)
		m.Needed += f.Quantity
		if m.RunsOut.IsZero() && m.Needed > m.OnHand+timeline.Slack(m.Needed) {
			m.RunsOut = a.Time(drawnAt(f))
		}
	}
	var all []Material
	for _, m := range balances {
		all = append(all, *m)
	}
	slices.SortFunc(all, func(m, n Material) int { return cmp.Compare(m.Product, n.Product) })
	return all
}

func (m *Material) add(s *timeline.Supply, arrives time.Time) {
	switch {
	case s.Purchase:
		m.ToBuy += s.Quantity
	case s.Arrives == 0:
		m.OnHand += s.Quantity
	default:
		m.Coming += s.Quantity
		if m.NextDelivery.IsZero() || arrives.Before(m.NextDelivery) {
			m.NextDelivery = arrives
		}
	}
}

func drawnAt(f *timeline.Flow) int {
	if f.Sink == nil {
		return f.Arrives
	}
	return max(0, f.Sink.DrawStart)
}

// expiries lists what is left of dated supplies, and of lots with a Shelf life, the soonest first.
func (a *analysis) expiries() []Expiry {
	var all []Expiry
	index := map[Expiry]int{}
	add := func(place timeline.Place, quantity float64, at int) {
		if quantity <= timeline.Slack(quantity) {
			return
		}
		e := Expiry{Product: place.Product.Name, Unit: place.Product.Unit, At: a.Time(at)}
		if place.Bin != nil {
			e.Bin = place.Bin.Name
		}
		if _, known := index[e]; !known {
			index[e], all = len(all), append(all, e)
		}
		all[index[e]].Quantity += quantity
	}
	for _, s := range a.Supplies {
		if s.Expires < timeline.Forever && s.Product.Forecast == nil {
			add(s.Place, s.Left, s.Expires)
		}
	}
	for _, f := range a.Flows {
		// Whole packs leave a little of each batch, which nobody can act on.
		const trace = 0.02
		toStock := f.Source != nil && f.Sink == nil && !f.Delivery && !f.Lost && (f.Source.Row.Batch == "" || f.Quantity > trace*f.Source.Quantity)
		if toStock && f.Product.ShelfLife > 0 && f.Product.Forecast == nil {
			add(timeline.Place{Product: f.Product}, f.Quantity, f.Source.End+f.Product.ShelfLife)
		}
	}
	// The forecast takes its share of what no flow does.
	for _, s := range a.stores {
		for day := 0; day < len(s.expired) && s.Forecast != nil; day++ {
			if s.expired[day] > 0 {
				add(timeline.Place{Product: s.Product}, s.expired[day], a.Wall(day+1, 0))
			}
		}
	}
	slices.SortStableFunc(all, func(e, f Expiry) int { return e.At.Compare(f.At) })
	return all
}
