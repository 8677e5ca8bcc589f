package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// because words the cause for a task that changes for the sake of another.
func because(other *task, relation string) string {
	return fmt.Sprintf("It %s task %s. %s", relation, other.row.ID, other.root)
}

// blame records the first cause of a task's change. The root is the cause at the start of the chain.
func (t *task) blame(cause, root string) {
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
	if t.row.Order == "" || !t.needed() {
		r.dropFor(t, cause, root)
		return
	}
	t.state = released
	t.blame(cause, root)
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
	t.blame(cause, root)
	if t.line != none {
		r.causes[t.line] = cmp.Or(r.causes[t.line], t.root)
	}
	for f := range live(t.out) {
		if f.gone = true; f.to != nil {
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
// Other work that made it is dropped.
func (r *Roll) unlink(f *flow, quantity float64, root string) {
	source := f.from
	if f.quantity -= quantity; f.quantity <= crumb {
		f.gone, quantity = true, quantity+f.spare
	}
	if source == nil || source.state == dropped || quantity <= crumb {
		return
	}
	cause := root
	if f.to != nil {
		cause = because(f.to, "feeds")
	}
	overflows := quantity > r.plant.Capacity(f.bin)+crumb
	if !source.started() && (overflows || !source.fixed() && f.product == source.product) {
		r.dropFor(source, cause, root)
		return
	}
	r.addFlow(&flow{from: source, line: none, ordered: none, product: f.product, bin: f.bin, quantity: quantity})
	if source.state == running && overflows {
		source.blame(cause, root)
		r.stop(source, 0, cause)
	}
}

// unstart takes back the assumption that a task has started, for it and for all that it feeds.
func (r *Roll) unstart(t *task, cause, root string) {
	if !t.started() {
		return
	}
	r.takeBack(t, 0)
	t.state, t.share, t.row.Status = kept, 0, ""
	t.blame(cause, root)
	for f := range live(t.out) {
		if f.to != nil {
			r.unstart(f.to, because(t, "waits for"), t.root)
		}
	}
	if r.fed(t) {
		r.releaseFor(t, cause, root)
	} else {
		r.dropFor(t, cause, root)
	}
}

// fed reports that a task's flows still bring all its inputs. Those of old work may be gone.
func (r *Roll) fed(t *task) bool {
	if t.oldMode == nil {
		return false
	}
	brought := map[int]float64{}
	for f := range live(t.in) {
		brought[f.product] += f.quantity
	}
	p, throughput := &r.plant.Products[t.product], t.row.Quantity/t.oldMode.Yield
	if brought[t.product] > 0 || p.StepOf(t.row.Step) > 0 && !p.AnyOrder {
		return brought[t.product] >= throughput-1e-3
	}
	for _, in := range p.Inputs {
		if r.plant.Products[in.Product].Limited && brought[in.Product] < in.Each*throughput-1e-3 {
			return false
		}
	}
	return true
}
