package carry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// replayBins takes back the work that was assumed to have filled a bin, or used a machine or a fixture, which
// delayed work had not left. Each task that is taken back may hold up another.
func (r *Roll) replayBins() {
	for changed := true; changed; {
		changed = r.replayBlocking() || r.replayFixtures()
		flows := make([][]*flow, len(r.plant.Bins))
		for f := range live(r.flows) {
			if f.bin != none && (f.from == nil || f.from.started()) {
				flows[r.binNow(f)] = append(flows[r.binNow(f)], f)
			}
		}
		for bin := range flows {
			changed = changed || r.replayBin(bin, flows[bin])
		}
	}
}

// replayBlocking takes back what was to follow a lot on the machine that it still blocks.
func (r *Roll) replayBlocking() (changed bool) {
	for f := range live(r.flows) {
		if f.from == nil || f.to == nil || !f.from.started() || f.to.started() || f.to.cause == "" || f.to.mode == nil || f.to.mode.Transfer != solver.Blocking {
			continue
		}
		for _, t := range r.tasks {
			if t.assumed() && t.start > f.from.start && shareMachine(t, f.from) {
				cause := fmt.Sprintf("The lot of task %s has not left %s. %s", f.from.row.ID, f.from.row.Machine, f.to.root)
				r.unstart(t, cause, cause)
				changed = true
			}
		}
	}
	return changed
}

// filling is what one task, or the stock, has put into a bin of one material.
type filling struct {
	source   *task
	material int
	flows    []*flow
	// there is how much of it is in the bin at the new start, and most how much was at once.
	there, most float64
	// overstays reports that the earlier plan had it gone by now, or less of it there.
	overstays bool
}

func (f *filling) start() int {
	if f.source == nil {
		return netting.Always
	}
	return f.source.start
}

// putBack reports that a filling is in its bin again, because work that had drawn it is no longer done.
func (f *filling) putBack() bool {
	if f.source == nil {
		return slices.ContainsFunc(f.flows, (*flow).putBack)
	}
	return slices.ContainsFunc(f.source.out, (*flow).putBack)
}

func (f *flow) putBack() bool {
	return f.to != nil && f.to.before != nil && f.to.before.Status == model.Done && (f.to.state != done || f.to.row.Quantity < f.to.before.Quantity)
}

// fillings sums up a bin's flows, in order of time.
func (r *Roll) fillings(flows []*flow) []*filling {
	type key struct {
		source   *task
		material int
	}
	var all []*filling
	known := map[key]*filling{}
	for f := range live(flows) {
		k := key{f.from, r.material(f)}
		if known[k] == nil {
			known[k] = &filling{source: k.source, material: k.material}
			all = append(all, known[k])
		}
		lot, there := known[k], r.inBin(f)
		lot.flows, lot.there = append(lot.flows, f), lot.there+there
		lot.overstays = lot.overstays || there > tolerance && (f.cause != "" || f.to != nil && f.to.cause != "")
		// A lot that moves on whole was all in the bin once, even if it has left since.
		if f.to != nil && f.to.overlaps() {
			lot.most += there
		} else {
			lot.most += f.quantity * progress(f.from, 1)
		}
	}
	slices.SortStableFunc(all, func(a, b *filling) int { return cmp.Compare(a.start(), b.start()) })
	return all
}

// inBin is how much of a flow is in its bin at the new start.
func (r *Roll) inBin(f *flow) float64 {
	if f.ordered != none || r.hasLeft(f) {
		return 0
	}
	there := f.quantity * (progress(f.from, 1) - progress(f.to, 0))
	if f.to != nil && f.to.state != done {
		// The bin is taken until the draw ends, however closely that follows the filling.
		return max(there, 2*tolerance)
	}
	return max(0, there)
}

// hasLeft reports that a free flow has been taken out of its bin, as the earlier plan said.
func (r *Roll) hasLeft(f *flow) bool {
	if !f.free() || f.from.state != done {
		return false
	}
	return f.thrownAway || f.surplus && !slices.ContainsFunc(f.from.out, func(other *flow) bool {
		return !other.gone && other.place() == f.place() && (other.cause != "" || other.to != nil && other.to.state != done)
	})
}

// replayBin enters a bin's fillings in turn, up to the first that cannot have been. It reports
// whether it has changed anything.
func (r *Roll) replayBin(bin int, flows []*flow) bool {
	ledger := r.plant.NewLedger()
	var earlier []*filling
	var delayed *filling
	for _, lot := range r.fillings(flows) {
		t := lot.source
		entry := inventory.Entry{Material: lot.material, From: lot.start(), To: inventory.Forever, Source: none, Sink: none}
		if t != nil && ledger.TakenUntil(bin, &entry) != none {
			// A lot that takes no time can pass through in the minute in which another comes.
			passes := lot.there <= tolerance && t.start == t.end
			for _, other := range earlier {
				// The earlier plan has settled what its done work passed through, unless a correction puts a lot back.
				if t.past() && lot.there <= tolerance && !other.putBack() {
					continue
				}
				if other.material != lot.material && (!passes || other.start() < t.start) && r.resolveMixing(bin, other, lot) {
					return true
				}
			}
		}
		entry.Quantity = lot.most - rounding
		if delayed != nil && t != nil && t.assumed() && ledger.TakenUntil(bin, &entry) != none {
			r.keepOut(bin, delayed, t)
			return true
		}
		if lot.overstays && r.cutToFit(bin, lot) {
			return true
		}
		if lot.there > tolerance {
			entry.Quantity, earlier = lot.there, append(earlier, lot)
			ledger.Add(bin, entry)
		}
		if lot.overstays {
			delayed = lot
		}
	}
	return false
}

func (r *Roll) keepOut(bin int, holder *filling, t *task) {
	cause := fmt.Sprintf("Bin %s had no room for task %s: it still holds %s.", r.plant.BinName(bin), t.row.ID, r.amount(holder.flows[0].product, holder.there))
	if why := holder.cause(); why != "" {
		cause += " " + why
	}
	r.unstart(t, cause, cause)
}

// cause says why a filling is still in its bin, if that was not planned.
func (f *filling) cause() string {
	for _, flow := range f.flows {
		if flow.cause != "" {
			return flow.cause
		}
		if flow.to != nil && flow.to.state != done && flow.to.root != "" {
			return flow.to.root
		}
	}
	return ""
}

// cutToFit shortens a task that was to stream through a bin, and can only have filled it.
func (r *Roll) cutToFit(bin int, lot *filling) bool {
	t, excess := lot.source, lot.there-r.plant.Capacity(bin)
	if t == nil || t.report != nil || t.past() || excess <= rounding {
		return false
	}
	whole := 0.0
	for _, f := range lot.flows {
		whole += f.quantity
	}
	share := max(0, t.share-excess/whole)
	if !t.divisible() {
		share = 0
	}
	cause := strings.TrimSpace(fmt.Sprintf("Task %s had to stop when bin %s was full. %s", t.row.ID, r.plant.BinName(bin), lot.cause()))
	r.cut(t, r.roundDown(t.product, share*t.row.Quantity), min(0, t.start+int(share*float64(t.end-t.start))), cause, cause)
	return true
}

// resolveMixing settles which of two materials is in a bin, and reports whether it has changed
// anything. What is only assumed gives way. Where both are reported, the older one must have been
// thrown away.
func (r *Roll) resolveMixing(bin int, older, newer *filling) bool {
	t := newer.source
	if t.assumed() {
		r.keepOut(bin, older, t)
		return true
	}
	cause := fmt.Sprintf("Task %s has filled bin %s since.", t.row.ID, r.plant.BinName(bin))
	drawn := slices.ContainsFunc(older.flows, func(f *flow) bool { return f.to != nil && f.to.started() })
	if older.source != nil && older.source.assumed() && !drawn {
		r.unstart(older.source, cause, cause)
		return true
	}
	for _, f := range older.flows {
		if f.to != nil && f.to.state == running && f.to.report == nil {
			r.stop(f.to, 0, cause)
			return true
		}
	}
	r.noteMixing(bin, older, t)
	return r.writeOff(bin, older, t.start, cause)
}

// noteMixing names the rows of Progress by which a bin would hold two materials.
func (r *Roll) noteMixing(bin int, older *filling, t *task) {
	var other *task
	for _, f := range older.flows {
		for _, draw := range cmp.Or(f.from, &task{out: []*flow{f}}).out {
			if draw.to != nil && draw.to.report != nil && (draw.to.cause != "" || draw.to.state != done) {
				other = draw.to
			}
		}
	}
	held := r.amount(older.flows[0].product, older.there)
	text := fmt.Sprintf("Task %s has filled bin %s, but %s would still have been in it.", t.row.ID, r.plant.BinName(bin), held)
	if other != nil && t.report != nil {
		text = fmt.Sprintf("By this row task %s has filled bin %s, but by %s (task %s) %s was still in it.",
			t.row.ID, r.plant.BinName(bin), rowName(other.report.row.Source, "Progress"), other.row.ID, held)
	}
	text += " That is taken to have been thrown away. If it was not, correct Progress."
	if reported := cmp.Or(t.report, cmp.Or(other, t).report); reported != nil {
		r.progressProblem(reported.row, model.Warning, "Status", "%s", text)
	} else {
		r.notef(model.Warning, "%s", strings.TrimSpace(text+" "+older.cause()))
	}
}

// goneBy is the time of scrap that must have left its bin when that was filled again. It is before
// Plan start, which tells it from scrap that the floor has yet to throw away.
func (r *Roll) goneBy(refilled int) time.Time { return r.clock.Time(min(-1, refilled)) }

// writeOff scraps what lies still of a filling whose bin was refilled at a minute, and reports whether there was any.
func (r *Roll) writeOff(bin int, lot *filling, refilled int, cause string) bool {
	if why := lot.cause(); why != cause {
		cause = strings.TrimSpace(why + " " + cause)
	}
	scrap := model.Scrap{Product: r.plant.Products[lot.flows[0].product].Name, Bin: r.plant.BinName(bin), At: r.goneBy(refilled), Cause: cause}
	if t := lot.source; t != nil && t.state != done {
		return false
	} else if t != nil {
		scrap.Task, scrap.Order, scrap.At = t.row.ID, t.row.Order, r.goneBy(max(refilled, t.end))
	}
	for f := range live(lot.flows) {
		if r.inBin(f) <= tolerance || f.to != nil && f.to.started() {
			continue
		}
		f.gone, scrap.Quantity = true, scrap.Quantity+f.quantity+f.spare
		if f.from == nil {
			r.stock[f.place()] -= f.quantity
		}
		if f.to != nil {
			r.drop(f.to, scrap.Cause)
		}
	}
	if scrap.Quantity > 0 {
		r.scrap = append(r.scrap, scrap)
	}
	return scrap.Quantity > 0
}

// clearOut carries out what the earlier plan said of finished lots: scrap is gone, and surplus has
// left its bin and is free.
func (r *Roll) clearOut() {
	var left []*flow
	for f := range live(r.flows) {
		if r.hasLeft(f) {
			left = append(left, f)
		}
	}
	for _, f := range left {
		f.gone, f.bin, f.surplus = f.thrownAway, none, false
	}
	for f := range live(r.flows) {
		if f.ordered != none && f.bin != none && progress(f.from, 1) == 1 && r.refilled(f) {
			r.takeOutOfBin(f)
		}
		if f.spare > 0 && f.to.state == done && f.from.state == done {
			r.leave(f.from, f.product, none, f.spare).owner = none
			f.spare = 0
		}
	}
}

// refilled reports that started work has put another material into a flow's bin, or that the bin
// is being cleaned for one.
func (r *Roll) refilled(f *flow) bool {
	cleaned := r.plant.Bins[f.bin].Cleaning > 0 && f.from == nil && r.since() < 0
	return slices.ContainsFunc(r.flows, func(other *flow) bool {
		return !other.gone && r.passesThrough(other, f.bin) && r.material(other) != r.material(f) && (cleaned || other.entered(f.bin))
	})
}

// passesThrough reports that a flow is filled into a bin, or is moved on into it.
func (r *Roll) passesThrough(f *flow, bin int) bool {
	return f.from != nil && f.bin == bin || f.route > 0 && slices.Contains(r.plant.Bins[f.bin].Routes[f.route-1].Bins, bin)
}

// entered reports that a flow has begun to fill one of the bins that it passes through.
func (f *flow) entered(bin int) bool {
	if f.bin == bin {
		return f.from.started()
	}
	return f.to.started()
}

// takeOutOfBin puts what was set aside for an order on the floor, where it stays if the order goes.
func (r *Roll) takeOutOfBin(f *flow) {
	left := f.quantity
	if f.from == nil {
		r.cleared[f.bin] = r.material(f)
	}
	for _, at := range r.stock.of(f.product, f.bin) {
		if f.from == nil {
			moved := r.takeOut(at, left)
			at.Bin, left = none, left-moved
			r.stock[at] += moved
		}
	}
	f.bin = none
}

// emptied returns the last use of each bin that needs cleaning.
func (r *Roll) emptied() map[int]opening.LastUse {
	last := map[int]opening.LastUse{}
	use := func(bin, material, until int) {
		if bin == none || r.plant.Bins[bin].Cleaning == 0 {
			return
		}
		next := opening.LastUse{Material: material, Until: until}
		if known, ok := last[bin]; ok {
			next = known.And(next, r.plant.Bins[bin].Cleaning)
		}
		last[bin] = next
	}
	for _, s := range r.scrap {
		material := r.plant.Products[r.plant.Product(s.Product)].Material
		if maker := r.task(s.Task); maker != nil && model.Key(maker.row.Product) == model.Key(s.Product) {
			material = r.material(&flow{from: maker, product: maker.product})
		}
		use(r.plant.BinNames.Find(s.Bin), material, r.clock.Minute(s.At))
	}
	for bin, material := range r.cleared {
		use(bin, material, r.since())
	}
	for _, f := range r.flows {
		if !f.gone && f.to != nil && f.to.state == done {
			use(f.bin, r.material(f), f.to.end)
			use(r.binNow(f), r.material(f), f.to.end)
		}
	}
	if r.previous != nil {
		for _, s := range r.previous.Scrap {
			if at := r.clock.Minute(s.At); at <= 0 {
				use(r.plant.BinNames.Find(s.Bin), r.plant.Products[r.plant.Product(s.Product)].Material, at)
			}
		}
	}
	return last
}

// noteIdleBins names the bins that unused stock takes up, since they may be why a line is unplanned.
func (r *Roll) noteIdleBins(plan *model.Plan) {
	if len(plan.Unplanned) == 0 {
		return
	}
	left := stock{}
	at := func(product, bin string) place {
		return opening.Undated(r.plant.Product(product), r.plant.BinNames.Find(bin))
	}
	for _, s := range plan.Stock {
		left[at(s.Product, s.Bin)] += s.Quantity
	}
	for _, f := range plan.Flows {
		if to := r.task(f.To); f.From == "" && (to == nil || to.state != done) {
			left[at(f.Product, f.Bin)] -= f.Quantity
		}
	}
	for _, p := range left.places() {
		if p.Bin != none && left[p] >= rounding {
			plan.Notes = append(plan.Notes, model.Problem{Severity: model.Note, Message: fmt.Sprintf(
				"Bin %s keeps %s that no order uses, so it takes nothing else. If it has been emptied, name the product under Holds on Bins, with a Quantity of 0.",
				r.plant.BinName(p.Bin), r.amount(p.Product, left[p]))})
		}
	}
}
