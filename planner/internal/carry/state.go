package carry

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// State returns what the new plan starts from.
func (r *Roll) State() *opening.State {
	c := &opening.State{
		Stock: r.freeStock(), Rolled: r.previous != nil, Scrap: r.scrap, Families: r.families(), Emptied: r.emptied(), Short: r.short,
		LeftOut: r.leftOut(),
		Wear:    r.wear(), Mounts: r.mounts(),
	}
	stays := r.staying()
	numbers := map[*task]int{nil: none}
	for _, t := range slices.Concat(r.remainders, r.byStart()) {
		carried := opening.Task{Task: r.rowOf(t), Line: t.line, After: none, Steps: r.steps(t), Keep: solver.Fixed}
		carried.Promised = !t.fixed() && t.wasFrozen() && t.start >= 0 && !t.pinned
		switch {
		case t.state == dropped:
			c.Dropped = append(c.Dropped, carried)
			continue
		case !stays[t]:
			c.Retired = append(c.Retired, t.row.ID)
			continue
		case t.state == kept:
			carried.Keep = solver.Kept
		case t.state == released:
			carried.Keep = solver.Near
		}
		if n, known := numbers[t.after]; known && t.after != nil && (t.state != released || t.after.end >= 0 || !t.after.fixed()) {
			carried.After = n
		}
		numbers[t], c.Tasks = len(c.Tasks), append(c.Tasks, carried)
	}
	for f := range live(r.flows) {
		from, hasSource := numbers[f.from]
		to, hasSink := numbers[f.to]
		switch {
		case !hasSource || !hasSink:
		case f.to != nil && f.to.state == done:
			c.History = append(c.History, r.flowRows(f)...)
		default:
			c.Flows = append(c.Flows, r.flowOf(f, from, to))
		}
	}
	return c
}

func (r *Roll) flowOf(f *flow, from, to int) opening.Flow {
	carried := opening.Flow{
		From: from, To: to, Line: f.line, Place: today(f.place()), Material: r.material(f),
		Quantity: f.quantity, Spare: f.spare, Owner: f.owner, Route: f.route, Cause: f.cause, Perishing: f.perishing,
	}
	if !f.free() || f.product != f.from.product {
		return carried
	}
	// Finished product that a done task was not meant to leave stays in its bin, as stock.
	leaves := f.surplus || r.shared(f.from)
	carried.Surplus = leaves || f.from.state != done || !r.finished(f)
	carried.Drawn = leaves && slices.ContainsFunc(f.from.out, func(draw *flow) bool {
		return !draw.gone && draw.to != nil && draw.to.state == done && draw.place() == f.place()
	})
	return carried
}

// material is the solver's number for what a flow carries.
func (r *Roll) material(f *flow) int {
	p := &r.plant.Products[f.product]
	if r.finished(f) {
		return p.Material
	}
	steps := r.steps(f.from)
	return p.Steps[steps[len(steps)-1]].Material
}

// binNow is the bin that a flow lies in at the new start. It moves on when its draw starts.
func (r *Roll) binNow(f *flow) int {
	if f.route == 0 || !f.to.started() {
		return f.bin
	}
	bins := r.plant.Bins[f.bin].Routes[f.route-1].Bins
	return bins[len(bins)-1]
}

// drawStart is when a task begins to take its input.
func (t *task) drawStart() int {
	if t.mode != nil && t.mode.Waste > 0 {
		return t.begin
	}
	return t.start
}

// keeps is how long what a flow carries can be used after it is made, or none.
func (r *Roll) keeps(f *flow) int {
	if r.finished(f) {
		return r.plant.Keeps(f.product, nil)
	}
	return r.plant.Keeps(f.product, r.steps(f.from))
}

// families returns what each machine that has worked is set up for.
func (r *Roll) families() map[int]int {
	families := map[int]int{}
	for _, t := range r.byStart() {
		if t.started() && t.mode != nil && !r.plant.Unlimited(t.mode.Machine) {
			families[t.mode.Machine] = t.mode.Family
		}
	}
	return families
}

// staying marks the tasks that the new plan lists. A done task is listed once, and then while its
// order is or its output is there. So is the last on each machine, which left it set up.
func (r *Roll) staying() map[*task]bool {
	stays, last := map[*task]bool{}, map[string]*task{}
	for _, t := range r.tasks {
		machine := model.Key(t.row.Machine)
		if other := last[machine]; t.started() && machine != "" && (other == nil || t.start > other.start || t.start == other.start && t.end >= other.end) {
			last[machine] = t
		}
	}
	for _, t := range slices.Backward(r.tasks) {
		stays[t] = !t.past() || t.line != none || last[model.Key(t.row.Machine)] == t
		for f := range live(t.out) {
			// Only its flows tell which steps an open shop's lot has had.
			traced := f.to != nil && f.to.product == t.product && r.plant.Products[t.product].AnyOrder && stays[f.to]
			stays[t] = stays[t] || f.to == nil || !f.to.past() || traced || r.inCleaning(f)
		}
		// A source that still runs has to account for all that it makes, and a bin for its cleaning.
		for f := range live(t.in) {
			stays[t] = stays[t] || f.from != nil && f.from.state != done || r.inCleaning(f)
		}
	}
	return stays
}

// inCleaning reports that a flow has left its bin too lately for that to have been cleaned.
func (r *Roll) inCleaning(f *flow) bool {
	return f.bin != none && f.to != nil && f.to.end+r.plant.Bins[f.bin].Cleaning > 0
}

// past reports that the task was already done in the earlier plan.
func (t *task) past() bool {
	return t.state == done && t.before != nil && t.before.Status == model.Done
}

// steps returns the positions of the steps that a task's output has had, or nil if it is finished.
func (r *Roll) steps(t *task) []int {
	p := &r.plant.Products[t.product]
	var steps []int
	for at := t; p.AnyOrder && at != nil && len(steps) < len(p.Steps); at = at.stepBefore() {
		if step := p.StepOf(at.row.Step); step != none {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	for step := 0; !p.AnyOrder && step < len(p.Steps) && (step == 0 || p.Steps[step].Number <= t.row.Step); step++ {
		steps = append(steps, step)
	}
	if len(steps) == len(p.Steps) {
		return nil
	}
	return steps
}

func (t *task) stepBefore() *task {
	for f := range live(t.in) {
		if f.from != nil && f.product == t.product && f.from.product == t.product {
			return f.from
		}
	}
	return nil
}

// finished reports that a flow carries finished product.
func (r *Roll) finished(f *flow) bool {
	return f.from == nil || f.product != f.from.product || r.steps(f.from) == nil
}

// rowOf returns a task as it now stands.
func (r *Roll) rowOf(t *task) model.Task {
	row := t.row
	row.SetupStart, row.Start, row.End, row.Source = time.Time{}, r.clock.Time(t.start), r.clock.Time(t.end), model.Source{}
	if t.begin < t.start {
		row.SetupStart = r.clock.Time(t.begin)
	}
	if len(row.Orders) > 0 {
		row.Orders = r.ordersServed(t)
	}
	row.Status = [...]model.Status{model.Done, model.Running, model.Frozen, model.Later, model.Later, model.Later}[t.state]
	return row
}

// ordersServed returns those of a shared lot's orders that are still listed, or nil if that is one.
func (r *Roll) ordersServed(t *task) []string {
	orders := []string{t.row.Order}
	for _, order := range t.row.Orders {
		if r.listed.Find(order) != none && model.Key(order) != model.Key(t.row.Order) {
			orders = append(orders, order)
		}
	}
	if len(orders) == 1 {
		return nil
	}
	return orders
}

// flowRows returns a flow as rows of Flows: itself, and any surplus that goes with it.
func (r *Roll) flowRows(f *flow) []model.Flow {
	row := model.Flow{Product: r.plant.Products[f.product].Name, Quantity: f.quantity, Bin: r.plant.BinName(f.bin)}
	if f.from != nil {
		row.From = f.from.row.ID
	}
	surplus := row
	surplus.Quantity = f.spare
	if f.to != nil {
		row.To, row.Order = f.to.row.ID, f.to.row.Order
	} else if f.line != none {
		row.Order, row.Line = r.demand.Lines[f.line].Name, r.demand.Lines[f.line].Number
	}
	if f.spare > tolerance {
		return []model.Flow{row, surplus}
	}
	return []model.Flow{row}
}

func (r *Roll) leftOut() map[int]bool {
	lines := map[int]bool{}
	for i := 0; r.previous != nil && i < len(r.previous.Unplanned); i++ {
		u := &r.previous.Unplanned[i]
		for line, o := range r.plant.Typed.Orders {
			if model.Key(o.Name) == model.Key(u.Order) && model.Key(o.Product) == model.Key(u.Product) {
				lines[line] = true
			}
		}
	}
	return lines
}
