package live

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

const noise = 1e-6

var never = time.Date(9999, time.January, 1, 0, 0, 0, 0, time.UTC)

// Sales adds up the goods that have a forecast, whatever their units.
type Sales struct {
	// Shipped is the part of Asked that was there on its day. The rest is lost.
	Asked, Shipped, Expired float64
	// Held adds up the stock of each midnight.
	Held float64
}

func (s *Sales) add(other Sales) {
	s.Asked, s.Shipped, s.Expired, s.Held = s.Asked+other.Asked, s.Shipped+other.Shipped, s.Expired+other.Expired, s.Held+other.Held
}

// store keeps the real stock of the products that have a forecast, apart from what the planner believes.
type store struct {
	Sales
	// shelves are by the key of their product.
	shelves map[string]*shelf
	// entries are by task.
	entries map[string][]entry
	shipped map[orderLine]bool
}

type orderLine struct {
	order string
	line  int
}

// entry is what a task adds to a shelf for each unit that it makes, or draws if that is negative.
type entry struct {
	shelf           *shelf
	perUnit, booked float64
}

type shelf struct {
	product string
	life    time.Duration
	// lots have the first to expire first.
	lots []lot
}

type lot struct {
	ready, expires time.Time
	quantity       float64
}

func newStore(plant *planner.Plant) *store {
	s := &store{shelves: map[string]*shelf{}, entries: map[string][]entry{}, shipped: map[orderLine]bool{}}
	for _, row := range plant.Forecasts {
		s.shelves[planner.Key(row.Product)] = &shelf{product: row.Product}
	}
	for _, p := range plant.Products {
		if sh := s.shelves[planner.Key(p.Name)]; sh != nil {
			sh.life = time.Duration(p.ShelfLife) * time.Minute
			sh.add(lot{ready: plant.Settings.PlanStart, quantity: *cmp.Or(p.Stock, new(0.0))})
		}
	}
	return s
}

func (sh *shelf) add(l lot) {
	switch {
	case !l.expires.IsZero():
	case sh.life > 0 && !l.ready.IsZero():
		l.expires = l.ready.Add(sh.life)
	default:
		l.expires = never
	}
	sh.lots = append(sh.lots, l)
	slices.SortStableFunc(sh.lots, func(a, b lot) int { return a.expires.Compare(b.expires) })
}

func (sh *shelf) onHand(at time.Time) (quantity float64) {
	for _, l := range sh.lots {
		if !l.ready.After(at) {
			quantity += l.quantity
		}
	}
	return quantity
}

func (sh *shelf) take(quantity float64, at time.Time) {
	for i := range sh.lots {
		if l := &sh.lots[i]; !l.ready.After(at) {
			taken := min(quantity, l.quantity)
			l.quantity, quantity = l.quantity-taken, quantity-taken
		}
	}
	sh.lots = slices.DeleteFunc(sh.lots, func(l lot) bool { return l.quantity < noise })
}

func (s *store) expire(sh *shelf, at time.Time) {
	for ; len(sh.lots) > 0 && sh.lots[0].expires.Before(at); sh.lots = sh.lots[1:] {
		s.Expired += sh.lots[0].quantity
	}
}

func (s *store) deliver(rows []planner.Delivery) {
	for _, d := range rows {
		if sh := s.shelves[planner.Key(d.Product)]; sh != nil {
			sh.add(lot{d.Date, d.Expires, d.Quantity})
		}
	}
}

// follow takes in a new plan: the orders that have gone, what is bought before the next plan, and what the tasks will make and draw.
func (s *store) follow(plan *planner.Plan, report *planner.Report) error {
	for key, sh := range s.shelves {
		// What is unlimited has no balance.
		if !slices.ContainsFunc(report.Stock, func(b planner.StockReport) bool { return same(b.Product, sh.product) }) {
			delete(s.shelves, key)
		}
	}
	for _, o := range report.Orders {
		if sh, line := s.shelves[planner.Key(o.Product)], (orderLine{o.Name, o.Line}); sh != nil && o.Stage == planner.StageShipped && o.For == "" && !s.shipped[line] {
			sh.take(o.Quantity, report.Start)
			s.shipped[line] = true
		}
	}
	for _, p := range plan.Purchases {
		if p.OrderBy.Before(report.Start.AddDate(0, 0, 1)) {
			s.deliver([]planner.Delivery{{Product: p.Product, Quantity: p.Quantity, Date: p.Needed}})
		}
	}
	return s.enter(newWork(plan, report, nil, report.Start))
}

// enter notes what each task does to the shelves. Once a task has begun, that stays as it is.
func (s *store) enter(w *work) error {
	entries := map[string][]entry{}
	for _, flow := range w.plan.Flows {
		sh, from, to := s.shelves[planner.Key(flow.Product)], w.tasks[flow.From], w.tasks[flow.To]
		if sh == nil || to != nil && same(to.Product, flow.Product) {
			continue
		}
		if flow.Bin != "" {
			return fmt.Errorf("%s has a forecast and lies in bin %s, but sales are only played from stock outside bins", flow.Product, flow.Bin)
		}
		if from != nil && from.Quantity > 0 {
			entries[from.ID] = append(entries[from.ID], entry{shelf: sh, perUnit: flow.Quantity / from.Quantity})
		}
		if to != nil && to.Quantity > 0 {
			entries[to.ID] = append(entries[to.ID], entry{shelf: sh, perUnit: -flow.Quantity / to.Quantity})
		}
	}
	for _, t := range w.Tasks {
		if known := s.entries[t.ID]; known != nil && (t.Status == planner.Done || t.Status == planner.Running) {
			entries[t.ID] = known
		}
	}
	s.entries = entries
	return nil
}

// book moves the goods of the work that has been done. A lot can be sold once its run has ended.
func (s *store) book(w *work) {
	for i := range w.Tasks {
		t := &w.Tasks[i]
		for k := range s.entries[t.ID] {
			e, units := &s.entries[t.ID][k], w.made(t)
			switch running := w.begun(t) && !w.done(t); {
			case running && e.perUnit > 0:
				continue
			case running && !w.byTheUnit(t):
				units = t.Quantity
			}
			if more := e.perUnit*units - e.booked; more > noise {
				e.shelf.add(lot{ready: w.ran(t).To, quantity: more})
			} else if more < -noise {
				e.shelf.take(-more, w.now)
			}
			e.booked = e.perUnit * units
		}
	}
}

// sell ships as much of a day's sales as is there at its midnight, and returns that.
func (s *store) sell(sh *shelf, asked float64, midnight time.Time, w *work) float64 {
	s.expire(sh, midnight)
	sold := max(0, min(asked, math.Floor(sh.onHand(midnight)-s.spokenFor(sh, midnight, w)+noise)))
	sh.take(sold, midnight)
	s.add(Sales{Asked: asked, Shipped: sold, Held: sh.onHand(midnight)})
	return sold
}

// spokenFor is the stock that orders and tasks need, since no more is to come in time for them.
func (s *store) spokenFor(sh *shelf, at time.Time, w *work) (most float64) {
	var moves []lot
	for _, l := range sh.lots {
		if l.ready.After(at) {
			moves = append(moves, l)
		}
	}
	for _, t := range w.Tasks {
		for _, e := range s.entries[t.ID] {
			when := t.End
			if e.perUnit < 0 {
				when = t.Start
			}
			if e.shelf == sh && !w.done(&t) {
				moves = append(moves, lot{ready: when, quantity: e.perUnit*t.Quantity - e.booked})
			}
		}
	}
	for _, o := range s.waiting(sh, w) {
		moves = append(moves, lot{ready: leaves(o), quantity: -o.Quantity})
	}
	slices.SortStableFunc(moves, func(a, b lot) int { return a.ready.Compare(b.ready) })
	needed := 0.0
	for _, m := range moves {
		needed -= m.quantity
		most = max(most, needed)
	}
	return most
}

// waiting lists the planned order lines that are still to leave a shelf.
func (s *store) waiting(sh *shelf, w *work) (lines []planner.OrderReport) {
	for _, o := range w.Orders {
		if !o.Unplanned && o.For == "" && o.Stage != planner.StageShipped && same(o.Product, sh.product) {
			lines = append(lines, o)
		}
	}
	return lines
}

func leaves(o planner.OrderReport) time.Time {
	if o.Ready.After(o.Due) {
		return o.Ready
	}
	return o.Due
}

// count is what the storekeeper finds in the morning: without the orders that have left, and with what is still being made.
func (s *store) count(sh *shelf, w *work) float64 {
	s.expire(sh, w.now)
	there := sh.onHand(w.now)
	for _, o := range s.waiting(sh, w) {
		if !o.Due.IsZero() && !leaves(o).After(w.now) && o.Quantity <= there+noise {
			there -= o.Quantity
		}
	}
	for _, t := range w.Tasks {
		for _, e := range s.entries[t.ID] {
			if e.shelf == sh && e.perUnit > 0 && !w.done(&t) {
				there += e.perUnit * w.made(&t)
			}
		}
	}
	return max(0, math.Round(there*1000)/1000)
}
