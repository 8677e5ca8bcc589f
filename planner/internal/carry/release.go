package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// because words the cause for a task that changes for the sake of another.
func because(other *task, relation string) string {
	return fmt.Sprintf("It %s task %s. %s", relation, other.row.ID, other.root)
}

// setCause records the first cause of a task's change. The root is the cause at the start of the chain.
func (t *task) setCause(cause, root string) {
	if t.cause == "" {
		t.cause, t.root = cause, root
	}
}

// release frees a task from its place, with all that cannot then keep theirs.
func (r *Roll) release(t *task, cause string) { r.releaseFor(t, cause, cause) }

func (r *Roll) releaseFor(t *task, cause, root string) {
	if t.started() || t.state >= released {
		return
	}
	if t.row.Order == "" || !t.needed() || !r.shared(t) && r.servesOthers(t) {
		r.dropFor(t, cause, root)
		return
	}
	t.state = released
	t.setCause(cause, root)
	for f := range live(t.out) {
		if f.to != nil {
			r.releaseFor(f.to, because(t, "waits for"), t.root)
		}
	}
	if t.next != nil {
		r.releaseFor(t.next, because(t, "runs back to back after"), t.root)
	}
	for f := range live(t.in) {
		if f.from != nil && f.from.state == kept && r.tight(f) {
			r.releaseFor(f.from, because(t, "feeds"), t.root)
		}
	}
}

// servesOthers reports that some of a task's lot goes to other orders alone, as what fixed work had over may.
func (r *Roll) servesOthers(t *task) bool {
	own := func(order string) bool { return model.Key(order) == model.Key(t.row.Order) }
	return len(t.row.Orders) > 1 && slices.ContainsFunc(t.out, func(f *flow) bool {
		if f.gone || f.product != t.product {
			return false
		}
		if f.to != nil {
			return !slices.ContainsFunc(f.to.orders(), own)
		}
		return f.line != none && !own(r.demand.Lines[f.line].Name)
	})
}

// tight reports that the flow's sink cannot wait as long as it likes.
func (r *Roll) tight(f *flow) bool {
	m := f.to.mode
	return f.bin != none || m == nil || m.MaxWait != none || m.Transfer == solver.Blocking || m.Waste > 0
}

// needed reports that something waits for the task's own product.
func (t *task) needed() bool {
	return slices.ContainsFunc(t.out, func(f *flow) bool { return !f.gone && f.product == t.product && !f.free() })
}

// drop takes out a task that has not started, with all that it feeds, and frees its inputs.
func (r *Roll) drop(t *task, cause string) { r.dropFor(t, cause, cause) }

func (r *Roll) dropFor(t *task, cause, root string) {
	if t.started() || t.state == dropped {
		return
	}
	t.state = dropped
	t.setCause(cause, root)
	if t.line != none {
		r.causes[t.line] = cmp.Or(r.causes[t.line], t.root)
	}
	for f := range live(t.out) {
		f.gone = true
		if f.to != nil {
			r.dropFor(f.to, because(t, "waits for"), t.root)
		}
	}
	for f := range live(t.in) {
		r.unlink(f, f.quantity, t.root)
	}
	// The lots that are left must still form as few sequences as can be.
	if t.cast != nil && !t.cast.dropping {
		t.cast.dropping = true
		whole := !slices.ContainsFunc(t.cast.lots, (*task).fixed)
		for _, lot := range t.cast.lots {
			if whole || lot.start > t.start {
				r.dropFor(lot, because(t, "runs back to back with"), t.root)
			}
		}
		t.cast.dropping = false
	}
}

// unlink frees so much of a flow. Stock goes back, and the output of fixed work stays where it is.
// Other work that made it is dropped, unless it is a lot that other orders share.
func (r *Roll) unlink(f *flow, quantity float64, root string) {
	source := f.from
	f.quantity -= quantity
	if f.quantity <= tolerance {
		f.gone, quantity = true, quantity+f.spare
	}
	if source == nil || source.state == dropped || quantity <= tolerance {
		return
	}
	cause := root
	if f.to != nil {
		cause = because(f.to, "feeds")
	}
	overflows := quantity > r.plant.Capacity(f.bin)+tolerance
	stays := source.fixed() || f.product != source.product || r.shared(source) && source.needed()
	if !source.started() && !source.vouched && (overflows || !stays) {
		r.dropFor(source, cause, root)
		return
	}
	left := r.leave(source, f.product, r.binNow(f), quantity)
	left.cause = root
	if f.product == source.product && len(source.row.Orders) > 1 {
		left.owner = f.lineServed()
	}
	if !source.fixed() && !source.vouched && f.product == source.product {
		source.setCause(cause, root)
	}
	if source.state == running && overflows {
		source.setCause(cause, root)
		r.stop(source, 0, cause)
	}
}

// unstart takes back the assumption that a task has started, for it and for all that it feeds.
func (r *Roll) unstart(t *task, cause, root string) {
	// Dropping a task cuts flows, so none is dropped until the flows have led to all of them.
	for _, undone := range r.undo(t, cause, root) {
		if r.fed(undone) {
			r.releaseFor(undone, undone.cause, undone.root)
		} else {
			r.dropFor(undone, undone.cause, undone.root)
		}
	}
}

// undo marks a started task, and the started work that it feeds, as not started. It returns them, each after those that it feeds.
func (r *Roll) undo(t *task, cause, root string) (undone []*task) {
	if t == nil || !t.started() {
		return nil
	}
	r.takeBack(t, 0)
	t.state, t.share, t.row.Status = kept, 0, ""
	t.setCause(cause, root)
	for f := range live(t.out) {
		undone = append(undone, r.undo(f.to, because(t, "waits for"), t.root)...)
	}
	return append(undone, t)
}

// fed reports that a task's flows still bring all its inputs. Those of old work may be gone.
func (r *Roll) fed(t *task) bool {
	if t.oldMode == nil {
		return false
	}
	throughput := t.row.Quantity / t.oldMode.Yield
	if !r.runsFirst(t) && t.brought([]int{t.product}) < throughput-rounding {
		return false
	}
	return !slices.ContainsFunc(r.inputsOf(t), func(in index.Input) bool {
		return r.plant.Products[in.Product].Limited && t.brought(in.Options()) < in.Each*throughput+in.PerLot-rounding
	})
}

// runsFirst reports that no step of its own product comes before a task.
func (r *Roll) runsFirst(t *task) bool {
	p := &r.plant.Products[t.product]
	return t.brought([]int{t.product}) == 0 && (p.AnyOrder || p.StepOf(t.row.Step) <= 0)
}

// inputsOf returns the components that a task draws.
func (r *Roll) inputsOf(t *task) []index.Input {
	p := &r.plant.Products[t.product]
	return slices.DeleteFunc(slices.Clone(p.Inputs), func(in index.Input) bool { return !in.DrawnBy(p.StepOf(t.row.Step), r.runsFirst(t)) })
}

// brought is what a task's flows bring of some products.
func (t *task) brought(products []int) float64 {
	sum := 0.0
	for f := range live(t.in) {
		if slices.Contains(products, f.product) {
			sum += f.quantity
		}
	}
	return sum
}
