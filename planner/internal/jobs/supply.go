package jobs

import (
	"maps"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// supply is material that nobody has to make: stock, a co-product, or free output of carried work.
type supply struct {
	opening.Place
	material int
	// from is nil for stock.
	from *task
	left float64
	// steps are those that unfinished work has had, in order.
	steps []int
	// owner is the line that has the first claim, or none.
	owner int
	// rest is the link to nowhere that takes what is left of a task's output.
	rest *link
	// fromWaste is the further co-product that came of a waste allowance in the earlier plan. No
	// order counts on it, but it takes room if the task keeps its place.
	fromWaste float64
	// free is the state's flow, for the output of fixed work, and fate what becomes of what is left.
	free *opening.Flow
	fate fate
}

// supplies lists those of each material.
type supplies map[int][]*supply

func (l supplies) add(s *supply) { l[s.material] = append(l[s.material], s) }

// free is what is left of a material, without buying any.
func (l supplies) free(material int) float64 {
	sum := 0.0
	for _, s := range l[material] {
		if !s.Bought {
			sum += s.left
		}
	}
	return sum
}

// all returns every supply, in an order that is the same in each build.
func (l supplies) all() []*supply {
	var all []*supply
	for _, material := range slices.Sorted(maps.Keys(l)) {
		all = append(all, l[material]...)
	}
	return all
}

// need is what a task or a line asks of a stage.
type need = netting.Need[user]

// user is whom a need is for.
type user struct {
	// to is nil for a line, and line is none for a task.
	to        *task
	line, lot int
	feed      *feed
	// draft is the user's, if that is not the one in hand.
	draft *draft
}

// mayTake reports whether the job in hand may draw on a supply.
func (c *cutter) mayTake(s *supply) bool {
	switch {
	case s.owner != none && s.owner != c.job.line && !c.started[s.owner], slices.Contains(c.cut.excluded, s.key()):
		return false
	case s.from != nil && s.from.origin == none && c.comesAfter(s.from.job, c.job):
		return false
	case c.beforeRelease(s):
		return false
	case c.floorOnly:
		return s.from == nil && s.Bin == none
	case c.job.line == none && s.from != nil:
		// Work for stock must not tie an order's lots.
		return s.from.Keep == solver.Fixed || s.from.job == c.job
	}
	return true
}

// beforeRelease reports that a supply is the lot of a frozen task, which would then work for the line in hand before its Release.
func (c *cutter) beforeRelease(s *supply) bool {
	t := s.from
	if t == nil || t.was == nil || t.was.Status != model.Frozen || t.product != s.Product || c.job.line == none {
		return false
	}
	release := c.Lines[c.job.line].Earliest
	return release > 0 && c.Clock.Minute(t.was.Start) < release
}

// supplyKey tells a supply from the others from one build to the next.
type supplyKey struct {
	opening.Place
	material int
	from     string
}

func (s *supply) key() supplyKey {
	k := supplyKey{Place: s.Place, material: s.material}
	if s.from != nil && s.from.origin != none {
		k.from = s.from.id
	} else if s.from != nil {
		k.from = "*"
	}
	return k
}

// window is when the job in hand can draw on a stage.
func (c *cutter) window(s *stage) netting.Window {
	w := netting.Window{By: solver.Forever, Life: none}
	if s.final {
		w.Life = c.product(s.product).Life()
	}
	if c.job.line == none {
		return w
	}
	l := &c.Lines[c.job.line]
	w.From = l.Earliest
	if l.Latest != solver.Forever {
		w.By = l.Latest - c.leadMinutes(l)
	}
	return w
}

// leadMinutes is about how long the steps of a line's own product take, nights included.
func (w *Work) leadMinutes(l *index.Line) int {
	total := 0.0
	for _, step := range w.product(l.Makes).Steps {
		total += elapsed(&step.Modes[0], l.Quantity)
	}
	return int(min(total, index.MaxMinutes))
}

// inTime reports that a supply's dates suit the job in hand. What is delivered must last until its
// Due, and what can be made is not waited for if that would be late.
func (c *cutter) inTime(x *supply, s *stage, w netting.Window, delivered bool) bool {
	used := max(w.From, x.Arrives)
	if delivered && c.job.line != none {
		used = max(0, x.Arrives)
		if due := c.Lines[c.job.line].Latest; due != solver.Forever {
			used, w.By = max(used, due), due
		}
	}
	if !delivered && x.UseBy(c.Plant.Keeps(x.Product, x.steps)) < max(w.From, c.cut.notBefore) {
		return false
	}
	return x.UseBy(w.Life) >= used && (!s.makeable() || c.cut.patient || x.Arrives <= max(w.From, w.By))
}

// supplies lists what a stage's output can be taken from, the line's own first. A supply in a bin
// must be able to reach one of the given machines, unless it is delivered as it is.
func (c *cutter) supplies(s *stage, machines []int, delivered bool) []*supply {
	var own, others []*supply
	window := c.window(s)
	for _, x := range c.stock[s.material] {
		switch {
		case x.left <= noise || !c.mayTake(x) || !c.inTime(x, s, window, delivered):
		case c.cut.fromScratch && !delivered && s.makeable() && (x.Bin != none || x.from != nil || x.UseBy(window.Life) < solver.Forever):
		case x.Bin != none && !delivered && !slices.ContainsFunc(c.Plant.Bins[x.Bin].Feeds, func(m int) bool { return slices.Contains(machines, m) }):
		case !s.final && c.product(s.product).AnyOrder && !slices.Equal(slices.Sorted(slices.Values(x.steps)), stepsBehind(s)):
		case x.owner != none && x.owner == c.job.line:
			own = append(own, x)
		default:
			others = append(others, x)
		}
	}
	slices.SortStableFunc(others, func(a, b *supply) int { return window.Compare(a.Dates, b.Dates) })
	return append(own, others...)
}

func (w *Work) machinesOf(t *task) []int {
	if t == nil {
		return nil
	}
	return w.stepOf(t).MachinesOf(t.modes)
}

// net takes what it can of a need from supplies, and returns what is left to make.
func (c *cutter) net(s *stage, n need) need {
	p, to := c.product(s.product), n.For.to
	if !p.Limited {
		c.take(&supply{Place: opening.Undated(s.product, none), material: s.material, left: math.Inf(1)}, n)
		return need{}
	}
	c.stock[s.material] = slices.DeleteFunc(c.stock[s.material], c.spent)
	if len(c.stock[s.material]) == 0 {
		return n
	}
	sources := c.supplies(s, c.machinesOf(to), to == nil)
	if to != nil && slices.ContainsFunc(sources, func(x *supply) bool { return x.from != nil && x.from.Keep != solver.Fixed }) {
		later := c.behind(to, c.draft.tasks)
		sources = slices.DeleteFunc(sources, func(x *supply) bool { return later[x.from] })
	}
	if c.choices.recycleEarly && to != nil {
		later := func(x *supply) bool { return x.from == nil || x.from.job != c.job || x.from.Lot >= to.Lot }
		recycled := slices.DeleteFunc(slices.Clone(sources), later)
		sources = slices.Concat(recycled, slices.DeleteFunc(sources, func(x *supply) bool { return !later(x) }))
	}
	offers := make([]netting.Offer, len(sources))
	for i, x := range sources {
		offers[i] = netting.Offer{Left: x.left, InBin: x.Bin != none, Arrives: x.Arrives, UseBy: x.UseBy(p.Life())}
	}
	takes, rest := netting.Cover(n, offers, netting.Policy{
		Product: p, ToTask: to != nil, Makeable: s.makeable(), MakeAllowance: c.cut.makeAllowance, OneSource: c.cut.oneSource,
	})
	for _, take := range takes {
		c.take(sources[take.Offer], take.Need)
	}
	return rest
}

// spent reports that a task's output is used up, and that no draft in hand can give any back.
func (c *cutter) spent(s *supply) bool {
	if s.left > noise || s.from == nil {
		return false
	}
	_, touched := c.before[s]
	return !touched
}

// take draws a need from a supply, and sets aside what it can of the allowance.
func (c *cutter) take(s *supply, n need) {
	if _, known := c.before[s]; !known {
		c.before[s] = s.left
	}
	l := c.linkFor(n, s.from, s.Product, s.material)
	l.supply, l.Previous.Bin, l.CoProduct = s, s.Bin, s.from != nil && s.from.product != s.Product
	if !c.scarce[s.Product] || s.Bought {
		l.Spare = max(0, min(n.Extra, s.left-n.Quantity))
	}
	s.setLeft(max(0, s.left-l.Quantity-l.Spare))
}

func (s *supply) setLeft(left float64) {
	s.left = left
	if s.rest != nil {
		s.rest.Quantity = left
	}
	if s.fromWaste > noise {
		s.rest.Previous.Quantity = left + s.fromWaste
	}
}
