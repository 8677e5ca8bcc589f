package carry

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Flows do not say which delivery or which age of stock they draw, so each is tied to one here.

// draws returns the flows from limited stock that a test picks, the firmest and then the earliest first.
func (r *Roll) draws(picks func(*flow) bool) []*flow {
	var draws []*flow
	for f := range live(r.flows) {
		if f.from == nil && (r.plant.Products[f.product].Limited || f.bin != none) && picks(f) {
			draws = append(draws, f)
		}
	}
	firmness := func(f *flow) state {
		if f.to == nil {
			return kept
		}
		return max(running, min(f.to.state, kept))
	}
	slices.SortStableFunc(draws, func(a, b *flow) int {
		return cmp.Or(cmp.Compare(firmness(a), firmness(b)), cmp.Compare(r.drawnAt(a), r.drawnAt(b)))
	})
	return draws
}

// drawnAt is when a flow from stock is used. For an order that is its Due.
func (r *Roll) drawnAt(f *flow) int {
	switch {
	case f.to != nil && f.to.started():
		return f.to.start
	case f.to != nil:
		return max(0, f.to.drawStart())
	case f.line != none:
		return r.demand.Lines[f.line].Latest
	}
	return 0
}

// lots returns the stock that a flow could draw at a time, in the order in which it is used.
func (r *Roll) lots(f *flow, at int, left stock) []place {
	window := netting.Window{From: at, By: at, Life: r.plant.Products[f.product].Life()}
	if f.to == nil {
		// An order gets what is there before what is still to come.
		window.From = min(at, 0)
	}
	lots := slices.DeleteFunc(left.of(f.product, f.bin), func(lot place) bool { return left[lot] <= tolerance })
	if bought, possible := opening.Purchase(r.plant, f.product); possible && f.bin == none {
		lots, left[bought] = append(slices.DeleteFunc(lots, func(lot place) bool { return lot.Bought }), bought), math.Inf(1)
	}
	slices.SortStableFunc(lots, func(a, b place) int { return window.Compare(a.Dates, b.Dates) })
	return lots
}

func available(lots []place, left stock) float64 {
	sum := 0.0
	for _, lot := range lots {
		sum += left[lot]
	}
	return sum
}

// peg draws a flow from lots in turn, and splits it where one ends. The last gives what is missing.
// It returns when the last of it arrives.
func (r *Roll) peg(f *flow, lots []place, left stock) (arrives int) {
	arrives = netting.Always
	for i, lot := range lots {
		f.dates, arrives = lot.Dates, max(arrives, lot.Arrives)
		if i == len(lots)-1 || left[lot] >= f.quantity-tolerance {
			left[lot] -= f.quantity
			break
		}
		rest := *f
		f.quantity, rest.quantity, left[lot] = left[lot], f.quantity-left[lot], 0
		f = &rest
		r.addFlow(f)
	}
	return arrives
}

// pegStarted ties the work since the earlier plan to its stock. What was assumed to draw on a
// delivery that had not come has not started.
func (r *Roll) pegStarted() {
	left := maps.Clone(r.stock)
	for _, f := range r.draws(func(f *flow) bool { return f.to != nil && f.to.before.Status == model.Done }) {
		left[f.place()] -= f.quantity
	}
	for _, f := range r.draws(func(f *flow) bool { return f.to != nil && f.to.started() && f.to.before.Status != model.Done }) {
		t, at := f.to, max(f.to.start, r.since())
		if f.gone || !t.started() {
			continue
		}
		life := r.plant.Products[f.product].Life()
		all := slices.DeleteFunc(r.lots(f, at, left), func(lot place) bool { return lot.Bought })
		usable := slices.DeleteFunc(slices.Clone(all), func(lot place) bool { return lot.Arrives > at || lot.UseBy(life) < t.start })
		if available(usable, left) >= f.quantity-rounding {
			r.peg(f, usable, left)
			continue
		}
		cause := fmt.Sprintf("There was not enough %s for task %s on %s.", r.plant.Products[f.product].Name, t.row.ID, r.when(at))
		if t.assumed() {
			r.unstart(t, cause, cause)
			continue
		}
		r.noteDrawnEarly(f, all)
		r.peg(f, slices.Concat(usable, slices.DeleteFunc(all, func(lot place) bool { return slices.Contains(usable, lot) })), left)
	}
	// What started work has drawn was there, whatever its date.
	for _, f := range r.draws(func(f *flow) bool { return f.to != nil && f.to.started() && f.dates.Arrives > 0 }) {
		r.stock[f.place()] = max(0, r.stock[f.place()]-f.quantity)
		f.dates.Arrives = netting.Always
		r.stock[f.place()] += f.quantity
	}
}

// noteDrawnEarly names the rows by which reported work has used a delivery before it came.
func (r *Roll) noteDrawnEarly(f *flow, lots []place) {
	t := f.to
	for _, d := range r.plant.Typed.Deliveries {
		at := opening.PlaceOf(r.plant, r.clock, index.StockOf(d), r.since())
		if t.report != nil && at.Arrives > 0 && slices.Contains(lots, at) {
			r.progressProblem(t.report.row, model.Warning, "Status", "By this row task %s has used %s, which by %s does not arrive until %s. It is taken from that delivery. Correct one of the two rows.",
				t.row.ID, d.Product, rowName(d.Source, "Deliveries"), r.when(at.Arrives))
			return
		}
	}
}

// coverStarted stops the running tasks whose stock will run out. What has been drawn was there,
// whatever the count.
func (r *Roll) coverStarted() {
	left := maps.Clone(r.stock)
	for _, f := range r.draws(begun) {
		at, t := f.place(), f.to
		if f.quantity > left[at]+rounding && t.state == running && t.divisible() && t.share < 1 && !f.gone {
			r.stop(t, int(float64(t.end)*max(0, left[at]/f.quantity-t.share)/(1-t.share)), r.lessInStock(f))
		}
		if !f.gone && t.started() {
			r.stock[at] += max(0, f.quantity-left[at])
			left[at] = max(0, left[at]-f.quantity)
		}
	}
}

func (r *Roll) lessInStock(f *flow) string {
	return fmt.Sprintf("There is less %s in stock than the earlier plan counted on.", r.plant.Products[f.product].Name)
}

// pegWaiting ties the orders, and the tasks that have not started, to their stock. The least firm
// and the latest go without, or wait for a delivery.
func (r *Roll) pegWaiting() {
	left := r.undrawn()
	for _, f := range r.draws(waiting) {
		at, lots := r.drawnAt(f), r.unexpired(f, left)
		switch {
		case f.gone:
		case available(lots, left) < f.quantity-rounding && f.to == nil:
			f.gone, r.causes[f.line] = true, r.lessInStock(f)
		case available(lots, left) < f.quantity-rounding:
			r.drop(f.to, r.lessInStock(f))
		default:
			if arrives := r.peg(f, lots, left); f.to != nil && arrives > at {
				r.release(f.to, fmt.Sprintf("The %s for task %s does not arrive until %s.", r.plant.Products[f.product].Name, f.to.row.ID, r.when(arrives)))
			}
		}
	}
}

// pegEdited ties an edited plan's work to its stock. What there is no stock for is the verifier's to name.
func (r *Roll) pegEdited() {
	left := r.undrawn()
	for _, f := range r.draws(waiting) {
		lots := r.unexpired(f, left)
		if available(lots, left) < f.quantity-rounding {
			lots = r.lots(f, r.drawnAt(f), left)
		}
		r.peg(f, lots, left)
	}
}

func begun(f *flow) bool { return f.to != nil && f.to.started() }

func waiting(f *flow) bool { return !begun(f) }

// undrawn is the stock less what started work takes.
func (r *Roll) undrawn() stock {
	left := maps.Clone(r.stock)
	for f := range live(r.flows) {
		if f.from == nil && begun(f) {
			left[f.place()] -= f.quantity
		}
	}
	return left
}

// unexpired returns the lots that are still good when a flow is drawn.
func (r *Roll) unexpired(f *flow, left stock) []place {
	at, life := r.drawnAt(f), r.plant.Products[f.product].Life()
	return slices.DeleteFunc(r.lots(f, at, left), func(lot place) bool {
		return at != solver.Forever && lot.UseBy(life) < max(at, lot.Arrives)
	})
}

// arrived is how much is there of a flow from stock to an order. Of stock that has yet to be
// delivered in part, the orders that were due first have had theirs.
func (r *Roll) arrived(f *flow) float64 {
	if !r.plant.Products[f.product].Limited {
		return f.quantity
	}
	left := r.undrawn()
	lots := r.stock.of(f.product, f.bin)
	there := available(slices.DeleteFunc(slices.Clone(lots), func(lot place) bool { return lot.Arrives > 0 }), left)
	pending := r.plant.Products[f.product].LeadTime != nil || available(lots, left) > there+tolerance
	listedBefore := true
	for other := range live(r.flows) {
		listedBefore = listedBefore && other != f
		if other.from != nil || other.ordered == none || other.product != f.product || other.bin != f.bin {
			continue
		}
		if order := cmp.Compare(r.wasDue(other), r.wasDue(f)); (pending || other.ordered == f.ordered) && (order < 0 || order == 0 && listedBefore) {
			there -= other.quantity
		}
	}
	return max(0, min(f.quantity, there))
}

// wasDue is the Due that the earlier plan had for a flow's order.
func (r *Roll) wasDue(f *flow) int {
	return r.minuteOr(r.previous.Plant.Orders[f.ordered].Due, solver.Forever)
}

// ship takes out of stock what has gone to an order: of what would last until its Due, the oldest.
func (r *Roll) ship(f *flow, order *model.Order) {
	left := r.undrawn()
	life, quantity := r.plant.Products[f.product].Life(), f.quantity
	lots := r.lots(f, 0, left)
	for _, lasting := range []bool{true, false} {
		for _, lot := range lots {
			lasts := order.Due.IsZero() || lot.UseBy(life) >= r.clock.Minute(order.Due)
			if lasts == lasting && lot.Arrives <= 0 && !lot.Bought {
				taken := min(quantity, left[lot])
				r.stock[lot], quantity = r.stock[lot]-taken, quantity-taken
			}
		}
	}
}
