package carry

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// stop ends a running task at a minute, with what it has made by then.
func (r *Roll) stop(t *task, at int, cause string) {
	share := t.share * float64(r.planned(t, t.start, at)) / float64(max(1, r.planned(t, t.start, min(0, t.end))))
	if at >= 0 {
		share = t.share + (1-t.share)*float64(working(r.hours, t.mode, 0, at))/float64(max(1, working(r.hours, t.mode, 0, t.end)))
	}
	if !t.divisible() {
		share = 0
	}
	made := max(r.roundDown(t.product, share*t.row.Quantity), t.usedUp()*t.row.Quantity)
	r.cut(t, made, at, cause, cmp.Or(t.root, cause))
}

// usedUp is the share of a running task's lot that has gone into work which was done in the earlier
// plan already. So much is made, whatever has happened since.
func (t *task) usedUp() (share float64) {
	drawn := map[int]float64{}
	for f := range live(t.out) {
		if f.to != nil && f.to.past() {
			drawn[f.product] += f.quantity
			share = max(share, drawn[f.product]/max(tolerance, t.sent(f.product)))
		}
	}
	return share
}

// cut shortens a started task to the quantity that it makes by a minute. The rest of its inputs is
// free, and what waits for the rest of its output is cut or dropped in turn.
func (r *Roll) cut(t *task, made float64, end int, cause, root string) {
	whole := t.row.Quantity
	if made <= tolerance {
		r.unstart(t, cause, root)
		return
	}
	t.setCause(cause, root)
	if t.line != none {
		r.causes[t.line], r.short[t.line] = cmp.Or(r.causes[t.line], t.root), true
	}
	r.addRemainder(t, whole-made)
	unused := (whole - made) / (whole + r.wasted(t))
	r.takeBack(t, made)
	t.row.Quantity, t.end, t.share = made, max(t.start, end), min(1, t.share*whole/made)
	if t.end <= 0 {
		t.state = done
	}
	r.shareOut(t, made/whole)
	variable := r.variableShares(t)
	for f := range live(t.in) {
		r.unlink(f, f.quantity*cmp.Or(variable[f.product], 1)*unused, t.root)
	}
	if t.next != nil {
		r.releaseFor(t.next, because(t, "runs back to back after"), t.root)
	}
}

// variableShares returns, for the inputs with a Per lot, the share that depends on the quantity made.
func (r *Roll) variableShares(t *task) map[int]float64 {
	shares := map[int]float64{}
	for _, in := range r.inputsOf(t) {
		for _, option := range in.Options() {
			if in.PerLot > 0 {
				shares[option] = max(tolerance*tolerance, 1-in.PerLot/max(in.PerLot, t.brought(in.Options())))
			}
		}
	}
	return shares
}

// wasted is the output that a task's setup waste would have given.
func (r *Roll) wasted(t *task) float64 {
	if m := t.oldMode; m != nil && m.Waste > 0 {
		return m.Yield * float64(r.planned(t, t.begin, t.start)) / m.PerUnit
	}
	return 0
}

// resume marks a task as running. If the earlier plan had it done, what went to stock is its own again.
func (r *Roll) resume(t *task) {
	if t.past() {
		taken := r.takeBack(t, 0)
		for _, at := range taken.places() {
			if at.Product != t.product {
				r.leave(t, at.Product, at.Bin, taken[at])
			}
		}
		if missing := t.unsent(); missing > tolerance {
			r.leave(t, t.product, none, missing)
		}
		for _, fork := range r.plant.Forks(t.product, t.row.Step) {
			if missing := t.unsentOf(fork.Product); missing > tolerance {
				r.leave(t, fork.Product, none, missing)
			}
		}
	}
	t.state = running
}

// unsent is what a task makes of its own product that no flow carries.
func (t *task) unsent() float64 { return t.unsentOf(t.product) }

// unsentOf is the same for any way out of the task that takes its whole lot.
func (t *task) unsentOf(product int) float64 { return t.row.Quantity - t.sent(product) }

// sent is what a task's flows carry of a product.
func (t *task) sent(product int) float64 {
	sum := 0.0
	for f := range live(t.out) {
		if f.product == product {
			sum += f.quantity + f.spare
		}
	}
	return sum
}

// addRemainder leaves an id, and a place to stay near, for the lot that makes the rest.
func (r *Roll) addRemainder(t *task, quantity float64) {
	rest := &task{row: t.row, state: dropped, product: t.product, line: t.line, cause: t.cause, end: max(0, t.end)}
	for rest.row.Quantity = quantity; r.task(rest.row.ID) != nil; {
		rest.row.ID += "+"
	}
	r.register(rest)
	r.remainders = append(r.remainders, rest)
}

// shareOut shares out what a shortened task makes: to started work first, and then by time.
func (r *Roll) shareOut(t *task, share float64) {
	left := map[int]float64{t.product: t.row.Quantity}
	flows := slices.Collect(live(t.out))
	for _, f := range flows {
		if f.product != t.product {
			left[f.product] += f.quantity * share
		}
	}
	turn := func(f *flow) int {
		switch {
		case f.to != nil && f.to.started():
			return f.to.start - solver.Forever
		case f.to != nil:
			return f.to.start
		case f.free():
			return solver.Forever
		}
		return solver.Forever - 1
	}
	slices.SortStableFunc(flows, func(a, b *flow) int { return cmp.Compare(turn(a), turn(b)) })
	var short []*flow
	got, missing := map[*flow]float64{}, map[*flow]float64{}
	for _, f := range flows {
		quantity := min(f.quantity, left[f.product])
		left[f.product] -= quantity
		if line := f.lineServed(); line != none && quantity < f.quantity-tolerance {
			r.causes[line], r.short[line] = cmp.Or(r.causes[line], t.root), true
		}
		if f.to != nil && quantity < f.quantity-tolerance {
			short, got[f], missing[f] = append(short, f), quantity/f.quantity, f.quantity-quantity
		}
		f.quantity, f.gone = quantity, quantity <= tolerance
	}
	for _, f := range flows {
		f.spare = min(f.spare, left[f.product])
		left[f.product] -= f.spare
	}
	for _, f := range short {
		if f.wentOn() {
			r.runOnLess(f, missing)
		} else {
			r.shortenSink(f, got[f])
		}
	}
}

// wentOn reports that a flow's sink is taken to have started as planned, on a lot that was made short.
func (f *flow) wentOn() bool {
	t := f.to
	unreported := t.report == nil || t.report.status == model.ReportedRunning
	return f.from.short && t.started() && unreported && f.from.end <= t.start
}

// runOnLess cuts a started task to what it can make without the missing part of a flow's product.
func (r *Roll) runOnLess(f *flow, missing map[*flow]float64) {
	t, lost := f.to, 0.0
	var used []*flow
	for _, in := range t.in {
		if in.product != f.product {
			continue
		}
		lost += missing[in]
		delete(missing, in)
		if !in.gone {
			used = append(used, in)
		}
	}
	if lost == 0 {
		return
	}
	brought := t.brought([]int{f.product})
	share, end := brought/(brought+lost), t.end
	if t.state == running && t.report == nil && t.divisible() {
		end = r.endOfShare(t, share)
	}
	t.short = true
	r.cutShort(t, f.from, used, r.madeFrom(t, share), end)
}

// madeFrom is what a task makes from a share of its input.
func (r *Roll) madeFrom(t *task, share float64) float64 {
	return r.roundDown(t.product, share*(t.row.Quantity+r.wasted(t))-r.wasted(t))
}

// endOfShare is when a started task has run for a share of its time.
func (r *Roll) endOfShare(t *task, share float64) int {
	if t.mode != nil && t.state == running {
		return r.hours.Add(t.mode, t.start, int(float64(working(r.hours, t.mode, t.start, t.end))*share+0.5))
	}
	return t.start + int(float64(t.end-t.start)*share)
}

// shortenSink deals with a task that gets only a share of one input.
func (r *Roll) shortenSink(f *flow, share float64) {
	t, source := f.to, f.from
	cause := because(source, "waits for")
	switch {
	case t.state == done && t.report != nil:
	case t.started() && t.overlaps() && t.divisible() && share > 0:
		end := r.endOfShare(t, share)
		if t.state == done {
			end = min(end, 0)
		}
		end = max(end, source.end)
		if end > 0 {
			r.resume(t)
		}
		r.cutShort(t, source, []*flow{f}, r.madeFrom(t, share), end)
	default:
		r.unstart(t, cause, source.root)
		r.dropFor(t, cause, source.root)
	}
}

// cutShort cuts a task to which a source sends too little. It uses up all that some flows bring.
func (r *Roll) cutShort(t, source *task, used []*flow, made float64, end int) {
	// Those flows are set aside, since they have no unused part to give back.
	for _, f := range used {
		f.gone = true
	}
	r.cut(t, made, end, because(source, "waits for"), source.root)
	for _, f := range used {
		f.gone = false
	}
	if t.started() {
		return
	}
	r.dropFor(t, t.cause, t.root)
	for f := range live(used) {
		r.unlink(f, f.quantity, t.root)
	}
}

func (r *Roll) roundDown(product int, quantity float64) float64 {
	const grain = 1000
	return r.plant.Products[product].RoundDown(math.Floor(quantity*grain+1e-6) / grain)
}
