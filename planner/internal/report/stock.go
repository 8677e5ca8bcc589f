package report

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Stock is the balance of a product that has a forecast, a Min stock, a Max stock or a Stock target.
type Stock struct {
	Product, Unit string
	// Min and Max are 0 for none. Opening is there at Plan start.
	Min, Max, Opening float64
	// Bought reports that the plant does not make it.
	Bought bool
	// Days are calendar days from that of Plan start. All products have as many.
	Days []StockDay
}

// StockDay is what a day does to a product's stock.
type StockDay struct {
	// In is made or delivered. Out is what orders, tasks and the forecast ask for, and what expires.
	In, Out float64
	// OnHand is there at midnight. Short is the part of the day's forecast that is not there, and is still owed.
	OnHand, Short float64
	// Cover is the days that OnHand would last if no more came, or -1 if it outlasts the demand.
	Cover float64
	// Low reports that OnHand is under Min stock, and High that goods have come in and left it above Max stock.
	Low, High bool
}

// store follows the stock of one product.
type store struct {
	*timeline.Product
	lots []storedLot
	// taken has what orders and tasks take on each day, and expired what is lost.
	taken, expired []float64
}

type storedLot struct {
	ready, expires int
	quantity       float64
	// flow is nil for what no task makes.
	flow *timeline.Flow
}

// stores lists the products whose stock is followed, with all that comes in and all that the plan takes out.
func stores(tl *timeline.Timeline) []*store {
	var all []*store
	of := map[*timeline.Product]*store{}
	for _, p := range tl.Products {
		if p.Limited && (p.Stocked() || p.MaxStock > 0 || p.StockTarget > 0) {
			of[p] = &store{Product: p}
			all = append(all, of[p])
		}
	}
	if all == nil {
		return nil
	}
	days := stockDays(tl, of)
	for _, s := range all {
		s.taken, s.expired = make([]float64, days), make([]float64, days)
	}
	for _, supply := range tl.Supplies {
		if s := of[supply.Product]; s != nil {
			s.lots = append(s.lots, storedLot{max(supply.Arrives, supply.Needed), supply.Expires, supply.Quantity, nil})
		}
	}
	for _, f := range tl.Flows {
		if s := of[f.Product]; s != nil && f.Finished() && !f.Sink.Over() && !f.Lost {
			s.add(tl, f)
		}
	}
	for _, s := range all {
		slices.SortStableFunc(s.lots, func(a, b storedLot) int { return cmp.Compare(a.ready, b.ready) })
		s.expire(tl)
	}
	return all
}

// stockDays counts the days up to the end of the horizon, the work, the forecasts and the next two years' orders.
func stockDays(tl *timeline.Timeline, of map[*timeline.Product]*store) int {
	const farthest = 2 * 366 * 24 * 60
	end, days := minutesOf(24*cmp.Or(tl.Settings.HorizonDays, horizonDays)), 1
	for _, t := range tl.Tasks {
		end = max(end, min(t.End, farthest))
	}
	for _, l := range tl.Lines {
		if of[l.Product] != nil && l.Due < farthest {
			end = max(end, l.Due)
		}
	}
	for p := range of {
		days = max(days, len(p.Forecast))
	}
	return max(days, 1+dayEnding(tl, end))
}

// dayEnding is the day that a minute belongs to if midnight ends a day. The past counts as today.
func dayEnding(tl *timeline.Timeline, minute int) int { return tl.Day(max(0, minute-1)) }

func (s *store) add(tl *timeline.Timeline, f *timeline.Flow) {
	if f.Source != nil {
		lot := storedLot{f.Source.End, timeline.Forever, f.Net(), f}
		if s.ShelfLife > 0 {
			lot.expires = lot.ready + s.ShelfLife
		}
		s.lots = append(s.lots, lot)
	}
	leaves := timeline.Forever
	switch {
	case f.Sink != nil:
		leaves = max(f.Sink.DrawStart+1, f.Made())
	case f.Line != nil && f.Line.Due != timeline.Forever:
		leaves = max(f.Line.Due, f.Line.Ready)
	case f.Line != nil:
		leaves = f.Line.Ready
	}
	if day := dayEnding(tl, leaves); day < len(s.taken) {
		s.taken[day] += f.Net()
	}
}

func (s *store) forecast(day int) float64 {
	if day < len(s.Forecast) {
		return s.Forecast[day]
	}
	return 0
}

// expire finds what grows too old, if the first to expire is always the first to go.
func (s *store) expire(tl *timeline.Timeline) {
	lots := slices.Clone(s.lots)
	slices.SortStableFunc(lots, func(a, b storedLot) int { return cmp.Compare(a.expires, b.expires) })
	owed := 0.0
	for day := 0; day < len(s.taken) && len(lots) > 0 && lots[0].expires < timeline.Forever; day++ {
		midnight := tl.Wall(day+1, 0)
		owed += s.taken[day] + s.forecast(day)
		for i := range lots {
			if lot := &lots[i]; lot.ready <= midnight {
				taken := min(owed, lot.quantity)
				lot.quantity, owed = lot.quantity-taken, owed-taken
			}
		}
		for ; len(lots) > 0 && lots[0].expires < midnight; lots = lots[1:] {
			s.expired[day] += lots[0].quantity
		}
	}
}

// balance serves the forecast from what no later order or task needs.
func (s *store) balance(tl *timeline.Timeline) Stock {
	b := Stock{Product: s.Name, Unit: s.Unit, Min: s.MinStock, Max: s.MaxStock, Bought: s.Bought(), Days: make([]StockDay, len(s.taken))}
	for _, lot := range s.lots {
		if day := dayEnding(tl, lot.ready); lot.ready <= 0 {
			b.Opening += lot.quantity
		} else if day < len(b.Days) {
			b.Days[day].In += lot.quantity
		}
	}
	level, free := b.Opening, make([]float64, len(b.Days))
	for i := range b.Days {
		level += b.Days[i].In - s.taken[i] - s.expired[i]
		b.Days[i].OnHand, free[i] = level, level
	}
	for i := len(free) - 2; i >= 0; i-- {
		free[i] = min(free[i], free[i+1])
	}
	wanted := 0.0
	for i := range b.Days {
		d := &b.Days[i]
		wanted += s.forecast(i)
		served := min(wanted, max(0, free[i]))
		if owed := wanted - served; owed > timeline.Slack(wanted) {
			d.Short = min(owed, s.forecast(i))
		}
		d.Out, d.OnHand = s.taken[i]+s.expired[i]+s.forecast(i), max(0, d.OnHand-served)
		d.Low = d.OnHand < b.Min-timeline.Slack(b.Min)
		d.High = b.Max > 0 && d.In > 0 && d.OnHand > b.Max+1
	}
	return b
}

func (b *Stock) findCover() {
	for i := range b.Days {
		left := b.Days[i].OnHand
		b.Days[i].Cover = -1
		for days, later := range b.Days[i+1:] {
			if later.Out > left+timeline.Slack(left) {
				b.Days[i].Cover = float64(days) + max(0, left)/later.Out
				break
			}
			left -= later.Out
		}
	}
}

func (a *analysis) stock() (all []Stock) {
	for _, s := range a.stores {
		b := s.balance(a.Timeline)
		b.findCover()
		all = append(all, b)
	}
	return all
}

func (a *analysis) forecast() (total float64) {
	for _, s := range a.stores {
		for _, quantity := range s.Forecast {
			total += quantity
		}
	}
	return total
}

func measureStock(tl *timeline.Timeline, k *model.KPIs) {
	for _, s := range stores(tl) {
		for _, day := range s.balance(tl).Days {
			if k.ForecastShort += day.Short; day.Low {
				k.DaysBelowMinStock++
			}
		}
	}
}
