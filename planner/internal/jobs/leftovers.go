package jobs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// fate is what becomes of a supply that no order takes.
type fate uint8

const (
	// stays keeps its place, and its bin.
	stays fate = iota
	// leaves is surplus: it is taken out of its bin when the last draw on its lot ends.
	leaves
	// scrapped has perished, or would in its bin. It is thrown away by then, or when the bin is needed.
	scrapped
	// cleared would keep, but is in an order's way. It is thrown away if and when the bin is needed.
	cleared
)

// decideLeftovers tells the solver what the bins hold beside the lots that tasks draw.
func (w *Work) decideLeftovers() {
	bins := w.Problem.Bins
	for bin, last := range w.state.Emptied {
		bins[bin].Last, bins[bin].Emptied = last.Material, last.Until
	}
	for _, s := range w.stock.all() {
		if s.rest != nil {
			s.rest.Quantity = s.left
		}
		if s.left <= noise || s.from != nil && s.free == nil {
			continue
		}
		s.fate = w.fateOf(s)
		if s.from != nil {
			s.rest.toStock = s.fate == stays && w.becomesStock(s)
			s.rest.Removed = s.fate == scrapped || s.fate == cleared || s.fate == leaves && !w.drawnLater(s)
		}
		switch {
		case s.Bin == none:
		case s.fate != stays:
			bin, last := &bins[s.Bin], opening.LastUse{Material: s.material}
			if bin.Last != none {
				last = last.And(opening.LastUse{Material: bin.Last, Until: bin.Emptied}, bin.Cleaning)
			}
			bin.Last, bin.Emptied = last.Material, last.Until
		case s.from == nil || s.rest.toStock:
			bins[s.Bin].Leftover += s.left
			bins[s.Bin].Material = s.material
		}
	}
}

func (w *Work) fateOf(s *supply) fate {
	switch {
	case s.Bin == none && w.state.Rolled && w.useBy(s) < 0:
		return scrapped
	case s.Bin == none && (s.free == nil || !s.free.Perishing):
		return stays
	case s.Bin != none && s.from != nil && s.free.Surplus && !s.free.Perishing && (s.free.Drawn || w.drawnLater(s)):
		return leaves
	case w.useBy(s) < solver.Forever:
		return scrapped
	case w.isLeftover(s) && (slices.Contains(w.cleared, s.Bin) || s.free != nil && s.free.Perishing):
		return cleared
	}
	return stays
}

// becomesStock reports that a task's output is stock if it stays.
func (w *Work) becomesStock(s *supply) bool {
	return w.state.Rolled && s.from.was.Status == model.Done && s.material == w.product(s.Product).Material && !w.Plant.Unfinished(s.Product)
}

// isLeftover reports that work has left a supply in its bin. What the planner has typed under Holds is not.
func (w *Work) isLeftover(s *supply) bool {
	if s.Bin == none || !w.state.Rolled {
		return false
	}
	return s.free != nil || s.from == nil && w.Plant.ProductNames.Find(w.Plant.Typed.Bins[s.Bin].Holds) != s.Product
}

// Clear gives up the smallest leftover that takes one of the bins which a conflict's lot could use.
// It reports whether there was one.
func (w *Work) Clear(c Conflict, bins []int) bool {
	var least *supply
	for _, s := range w.stock.all() {
		idle := s.left > noise && s.fate == stays && w.isLeftover(s) && !slices.Contains(w.cleared, s.Bin)
		if idle && slices.Contains(bins, s.Bin) && w.Plant.Takes(s.Bin, c.link.product) && (least == nil || s.left < least.left) {
			least = s
		}
	}
	if least != nil {
		w.cleared = append(slices.Clip(w.cleared), least.Bin)
	}
	return least != nil
}

// drawnLater reports that some task of an order has yet to draw on a supply's lot, from its bin.
func (w *Work) drawnLater(s *supply) bool {
	return slices.ContainsFunc(s.from.out, func(l *link) bool {
		return l.to != nil && l.product == s.Product && l.Previous.Bin == s.Bin && (l.to.job.line != none || l.to.Keep == solver.Fixed)
	})
}

// useBy is when a supply is too old for any use, or solver.Forever.
func (w *Work) useBy(s *supply) int { return s.UseBy(w.Plant.Keeps(s.Product, s.steps)) }

// readScrap lists what is thrown away, each at the latest time that the plan allows.
func (r *reading) readScrap() {
	r.plan.Scrap = slices.Clone(r.state.Scrap)
	lost := map[*supply]float64{}
	supplies := r.stock.all()
	for _, l := range r.links {
		if !r.perishesUnused(l) {
			continue
		}
		lost[l.supply] += l.Quantity + l.Spare
		// One that is all spoken for may have left the stock.
		if !slices.Contains(supplies, l.supply) {
			supplies = append(supplies, l.supply)
		}
	}
	for _, s := range supplies {
		if s.fate == cleared && r.neededAt(s) == solver.Forever {
			r.spare(s)
		} else if s.fate == scrapped || s.fate == cleared {
			lost[s] += s.left
		}
		if lost[s] == 0 {
			continue
		}
		p, useBy := r.product(s.Product), r.useBy(s)
		scrap := model.Scrap{Product: p.Name, Quantity: tidy(lost[s]), Bin: r.Plant.BinName(s.Bin)}
		switch {
		case s.fate == cleared:
			scrap.Cause = "No order uses it, and an order needs its bin."
		case useBy < 0:
			scrap.Cause = fmt.Sprintf("It has been too old to use since %s.", r.when(useBy))
		default:
			scrap.Cause = fmt.Sprintf("No order can use it by %s, when it is too old.", r.when(useBy))
		}
		if s.from != nil {
			scrap.Task, scrap.Order = s.from.id, s.from.was.Order
			scrap.Cause = strings.TrimSpace(s.free.Cause + " " + scrap.Cause)
		}
		scrap.At = r.Clock.Time(max(0, s.Made, min(useBy, r.neededAt(s))))
		r.plan.Scrap = append(r.plan.Scrap, scrap)
	}
	slices.SortStableFunc(r.plan.Scrap, func(a, b model.Scrap) int { return a.At.Compare(b.At) })
}

// spare leaves a leftover in its bin, which no lot has needed after all.
func (r *reading) spare(s *supply) {
	if s.from == nil || r.becomesStock(s) {
		r.spared = append(r.spared, s)
	} else {
		r.addFlow(s.from, nil, none, s.Product, solver.Passage{Bin: s.Bin, Quantity: s.left})
	}
}

// perishesUnused reports that a link was to take a fixed task's perishable lot out of its bin, to
// work for stock that has found no room.
func (r *reading) perishesUnused(l *link) bool {
	s := l.supply
	return s != nil && s.free != nil && s.Bin != none && !r.placed(l.to) && r.useBy(s) < solver.Forever
}

// neededAt is when a supply must have left its bin for the next lot to be filled in.
func (r *reading) neededAt(s *supply) int {
	needed := solver.Forever
	for _, m := range r.plan.Moves {
		if at := r.Clock.Minute(m.At); s.Bin != none && r.Plant.BinNames.Find(m.To) == s.Bin && at >= 0 {
			needed = min(needed, at-r.Plant.Bins[s.Bin].Cleaning)
		}
	}
	for i, l := range r.links {
		if s.Bin == none || l.from == nil || l.from == s.from || !r.placed(l.from) || r.solution.Links[i].Bin != s.Bin {
			continue
		}
		at := r.solution.Tasks[l.from.number]
		if l.Material != s.material {
			at.Start -= r.Plant.Bins[s.Bin].Cleaning
		}
		if at.End > max(0, s.Made) || at.Start >= max(0, s.Made) {
			needed = min(needed, at.Start)
		}
	}
	return needed
}

// addSurplus lists a task's surplus, with its removal from the bin if the floor has to see to that.
func (r *reading) addSurplus(t *task, product int, passage solver.Passage, listed bool) {
	r.addFlow(t, nil, none, product, passage)
	if !listed || passage.Bin == none || passage.Quantity <= noise {
		return
	}
	last := 0
	for _, l := range t.out {
		if l.to != nil && l.product == product && r.placed(l.to) && r.solution.Links[l.number].Bin == passage.Bin {
			last = max(last, r.solution.Tasks[l.to.number].End)
		}
	}
	r.plan.Moves = append(r.plan.Moves, model.Move{
		Product: r.product(product).Name, Quantity: tidy(passage.Quantity), From: r.Plant.BinName(passage.Bin), At: r.Clock.Time(last), Maker: t.id,
	})
}

func (r *reading) readStock() {
	if !r.state.Rolled {
		return
	}
	stock := map[opening.Place]float64{}
	for _, s := range r.state.Stock {
		stock[s.Place] += s.Quantity
	}
	for _, s := range r.stock.all() {
		spared := slices.Contains(r.spared, s)
		switch {
		case s.from == nil && (s.fate == scrapped || s.fate == cleared && !spared):
			stock[s.Place] -= s.left
		case s.from != nil && (s.rest.toStock || spared):
			at := s.Place
			if r.useBy(s) == solver.Forever {
				at.Made = netting.Always
			}
			stock[at] += s.left
		}
	}
	for _, at := range slices.SortedFunc(maps.Keys(stock), opening.Place.Compare) {
		if stock[at] > noise {
			r.plan.Stock = append(r.plan.Stock, opening.Stock{Place: at, Quantity: tidy(stock[at])}.Row(r.Plant, r.Clock))
		}
	}
}

// readPurchases lists what is to be bought: one purchase for each product and time of need.
func (r *reading) readPurchases() {
	type key struct{ needed, product int }
	bought := map[key]float64{}
	for i, l := range r.links {
		if l.supply == nil || !l.supply.Bought || !r.placed(l.to) {
			continue
		}
		needed := l.Arrives
		if l.to != nil {
			needed = max(needed, r.drawStart(r.inTimeOrder(l.to)[0]))
		}
		bought[key{needed, l.product}] += r.solution.Links[i].Quantity
	}
	for _, k := range slices.SortedFunc(maps.Keys(bought), func(a, b key) int { return cmp.Or(a.needed-b.needed, a.product-b.product) }) {
		p := r.product(k.product)
		r.plan.Purchases = append(r.plan.Purchases, model.Purchase{
			Product: p.Name, Quantity: tidy(bought[k]), OrderBy: r.Clock.Time(k.needed - *p.LeadTime), Needed: r.Clock.Time(k.needed),
		})
	}
}
