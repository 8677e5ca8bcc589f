package opening

import (
	"cmp"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Undated returns the place of what is there and keeps.
func Undated(product, bin int) Place { return Place{product, bin, netting.Undated()} }

// PlaceOf resolves a row of stock. What has arrived by a minute counts as having always been there.
func PlaceOf(p *index.Plant, clock index.Clock, s model.Stock, arrivedBy int) Place {
	at := Undated(p.Product(s.Product), p.BinNames.Find(s.Bin))
	if !s.Made.IsZero() {
		at.Made = clock.Minute(s.Made)
	}
	if !s.Arrives.IsZero() && clock.Minute(s.Arrives) > arrivedBy {
		at.Arrives = clock.Minute(s.Arrives)
	}
	if !s.Expires.IsZero() {
		at.Expires = clock.Minute(s.Expires)
	}
	return at
}

// Row returns stock as a plan lists it.
func (s Stock) Row(p *index.Plant, clock index.Clock) model.Stock {
	when := func(minute int) time.Time {
		if minute == netting.Always || minute == solver.Forever {
			return time.Time{}
		}
		return clock.Time(minute)
	}
	return model.Stock{
		Product: p.Products[s.Product].Name, Bin: p.BinName(s.Bin), Quantity: s.Quantity,
		Made: when(s.Made), Arrives: when(s.Arrives), Expires: when(s.Expires),
	}
}

// Compare orders places by bin, product and dates.
func (p Place) Compare(q Place) int {
	return cmp.Or(cmp.Compare(p.Bin, q.Bin), cmp.Compare(p.Product, q.Product),
		cmp.Compare(p.Expires, q.Expires), cmp.Compare(p.Made, q.Made), cmp.Compare(p.Arrives, q.Arrives))
}

// Purchase returns the place of what can be bought of a product with a Lead time.
func Purchase(p *index.Plant, product int) (at Place, possible bool) {
	lead := p.Products[product].LeadTime
	if lead == nil || len(p.Products[product].Steps) > 0 {
		return Place{}, false
	}
	at = Undated(product, None)
	at.Arrives, at.Bought = *lead, true
	return at, true
}
