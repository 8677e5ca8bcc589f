package carry

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// holdBins takes back the work that was assumed to have filled a bin which delayed work has not
// yet emptied. Each task that is taken back may hold up another bin.
func (r *Roll) holdBins() {
	flows := make([][]*flow, len(r.plant.Bins))
	for _, f := range r.flows {
		if f.bin != none && f.ordered == none {
			flows[f.bin] = append(flows[f.bin], f)
		}
	}
	for changed := true; changed; {
		changed = false
		for bin := range flows {
			if t, holder := r.intruder(bin, flows[bin]); t != nil {
				cause := fmt.Sprintf("Bin %s has no room for task %s until task %s has drawn from it.", r.plant.BinName(bin), t.row.ID, holder.row.ID)
				r.unstart(t, cause, cause)
				changed = true
			}
		}
	}
}

// intruder returns the last assumed task that cannot have filled a bin, and the task that holds it up.
func (r *Roll) intruder(bin int, flows []*flow) (last, holder *task) {
	for held := range live(flows) {
		if held.to == nil || held.to.cause == "" || held.to.state == done || progress(held.from, 1) == 0 {
			continue
		}
		capacity := r.plant.Capacity(bin) + 1e-3
		full := r.level(held.place(), flows) > capacity
		room := capacity - held.quantity*(progress(held.from, 1)-progress(held.to, 0))
		for f := range live(flows) {
			t := f.from
			if t == nil || t == held.to || !t.assumed() || held.from != nil && t.start <= held.from.start {
				continue
			}
			// A lot that moves on whole was all in the bin once, even if it has left since.
			tooLarge := (f.to == nil || !f.to.overlaps()) && f.quantity*progress(t, 0) > room
			if (f.product != held.product || tooLarge || full && progress(f.to, 0) < 1) && (last == nil || t.start > last.start) {
				last, holder = t, held.to
			}
		}
	}
	return last, holder
}

// assumed reports that nothing but the earlier plan's times says that the task has started.
func (t *task) assumed() bool {
	return t.started() && t.report == nil && t.before != nil && t.before.Status != model.Done && t.before.Status != model.Running
}

// level is how much a place holds at the new start.
func (r *Roll) level(at place, flows []*flow) float64 {
	level := r.stock[at]
	for f := range live(flows) {
		if f.product == at.product {
			level += f.quantity * (progress(f.from, 0) - progress(f.to, 0))
		}
	}
	return level
}

// clearPerished writes off what is left in bins and already too old for any step.
func (r *Roll) clearPerished() {
	for f := range live(r.flows) {
		if life := r.shelfLife(f); life != none && f.from.end+life < 0 {
			r.writeOff(f, fmt.Sprintf("is past its Max wait of %d minutes", life))
		}
	}
}

// clearPerishable empties one of some bins of the leftovers that would otherwise perish there.
// It spares those that their own order may still use, if it can.
func (r *Roll) clearPerishable(bins []int) bool {
	left := slices.DeleteFunc(slices.Collect(live(r.flows)), func(f *flow) bool { return !slices.Contains(bins, f.bin) || r.shelfLife(f) == none })
	if len(left) == 0 {
		return false
	}
	bin := left[max(0, slices.IndexFunc(left, func(f *flow) bool { return f.from.line == none }))].bin
	for _, f := range left {
		if f.bin == bin {
			r.writeOff(f, fmt.Sprintf("has a Max wait of %d minutes, and an order needs the bin", r.shelfLife(f)))
		}
	}
	return true
}

func (r *Roll) writeOff(f *flow, why string) {
	f.gone = true
	r.notef(model.Warning, "The %s that task %s has left in bin %s %s. It is written off: have the bin emptied.",
		r.amount(f.product, f.quantity), f.from.row.ID, r.plant.BinName(f.bin), why)
}

// shelfLife is the longest Max wait of the steps that could draw what a done task has left in a bin.
// It is none for any other flow, and if some use of it has no limit.
func (r *Roll) shelfLife(f *flow) int {
	if f.bin == none || !f.free() || f.from == nil || f.from.state != done {
		return none
	}
	life := none
	for _, step := range r.takers(f) {
		for _, m := range step.Modes {
			if m.MaxWait == none {
				return none
			}
			life = max(life, m.MaxWait)
		}
	}
	return life
}

// takers lists the steps that could draw a flow, or none if it is wanted as it is.
func (r *Roll) takers(f *flow) []index.Step {
	p := &r.plant.Products[f.product]
	if !r.finished(f) {
		return nextSteps(p, len(r.steps(f.from)))
	}
	if p.StockTarget > 0 || slices.ContainsFunc(r.plant.Typed.Orders, func(o model.Order) bool { return r.plant.Product(o.Product) == f.product }) {
		return nil
	}
	var steps []index.Step
	for n := range r.plant.Products {
		user := &r.plant.Products[n]
		if slices.ContainsFunc(user.Inputs, func(in index.Input) bool { return in.Product == f.product }) {
			steps = append(steps, nextSteps(user, 0)...)
		}
	}
	return steps
}

// nextSteps lists those that may follow when so many of a product's steps are done.
func nextSteps(p *index.Product, behind int) []index.Step {
	if p.AnyOrder || behind >= len(p.Steps) {
		return p.Steps
	}
	return p.Steps[behind : behind+1]
}

// noteIdleBins names the bins that unused stock takes up, since they may be why a line is unplanned.
func (r *Roll) noteIdleBins(plan *model.Plan) {
	if len(plan.Unplanned) == 0 {
		return
	}
	left := stock{}
	at := func(product, bin string) place { return place{r.plant.Product(product), r.plant.BinNames.Find(bin)} }
	for _, s := range plan.Stock {
		left[at(s.Product, s.Bin)] += s.Quantity
	}
	for _, f := range plan.Flows {
		if to := r.task(f.To); f.From == "" && (to == nil || to.state != done) {
			left[at(f.Product, f.Bin)] -= f.Quantity
		}
	}
	maps.DeleteFunc(left, func(p place, quantity float64) bool { return p.bin == none || quantity < 1e-3 })
	for _, p := range left.places() {
		plan.Notes = append(plan.Notes, model.Problem{Severity: model.Note, Message: fmt.Sprintf(
			"Bin %s keeps %s that no order uses, so it takes nothing else. If it has been emptied, name the product under Holds on Bins, with a Quantity of 0.",
			r.plant.BinName(p.bin), r.amount(p.product, left[p]))})
	}
}
