package carry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// interrupt holds running work against the new shifts and downtime: a pause delays it, and a
// stop cuts it short.
func (r *Roll) interrupt() {
	for _, t := range r.tasks {
		if t.state != running {
			continue
		}
		if r.plant.MachineNames.Find(t.row.Machine) == none {
			r.stop(t, 0, fmt.Sprintf("%s is no longer on Machines.", t.row.Machine))
			continue
		}
		if t.mode == nil {
			continue
		}
		since := 0
		if t.report == nil && t.cause == "" {
			since = max(t.start, r.clock.Minute(r.previous.Plant.Settings.PlanStart))
			r.pause(t)
		}
		if stop := r.hours.Stop(t.mode, solver.Span{From: since, To: t.end}); stop != nil {
			r.stop(t, max(since, stop.From), r.downtime(t, *stop))
		} else if open := r.hours.Working(t.mode, solver.Span{To: t.end}); t.mode.NoPause && t.cause != "" && t.report == nil && len(open) > 0 && open[0] != (solver.Span{To: t.end}) {
			r.stop(t, 0, fmt.Sprintf("Task %s cannot pause, and %s now closes before it ends.", t.row.ID, t.row.Machine))
		}
	}
	r.passOnDelays()
}

// doubt warns where the workbook now speaks against what is taken over.
func (r *Roll) doubt() {
	worked := map[int]bool{}
	for _, t := range r.tasks {
		if t.mode == nil || !t.started() {
			continue
		}
		worked[t.mode.Machine] = true
		if t.state == done && !t.past() && t.report == nil && r.hours.Stop(t.mode, solver.Span{From: t.start, To: t.end}) != nil {
			r.notef(model.Warning, "Task %s counts as done, though %s was down while it was to run. If it is not done, say so on Progress.", t.row.ID, t.row.Machine)
		}
	}
	for n, m := range r.plant.Typed.Machines {
		if old := r.old.MachineNames.Find(m.Name); worked[n] && old != none && model.Key(m.SetUpFor) != model.Key(r.old.Typed.Machines[old].SetUpFor) {
			r.notes = append(r.notes, m.Source.Problem(model.Warning, "Set up for", fmt.Sprintf(
				"Set up for has changed, but %s is taken to be set up for its last task. Plan afresh to use this cell.", m.Name)))
		}
	}
}

func (r *Roll) pause(t *task) {
	left := r.planned(t, 0, t.end)
	if left == working(r.hours, t.mode, 0, t.end) {
		return
	}
	t.end = r.hours.Add(t.mode, 0, max(1, left))
	if r.hours.Stop(t.mode, solver.Span{To: t.end}) == nil {
		cause := fmt.Sprintf("The working hours have changed, so task %s now ends on %s.", t.row.ID, r.when(t.end))
		t.blame(cause, cause)
	}
}

func (r *Roll) downtime(t *task, stop solver.Span) string {
	reason := ""
	for _, d := range r.plant.Typed.Downtime {
		if d.Reason != "" && r.clock.Minute(d.From) == stop.From && slices.ContainsFunc(r.plant.Expand(d.Machines...), func(m int) bool { return slices.Contains(t.mode.Machines(), m) }) {
			reason = " (" + d.Reason + ")"
		}
	}
	return fmt.Sprintf("Task %s on %s is stopped by downtime from %s to %s%s.", t.row.ID, t.row.Machine, r.when(stop.From), r.when(stop.To), reason)
}

// followRecipes drops the lots that were cut by a recipe that has changed.
func (r *Roll) followRecipes() {
	changed := map[int]bool{}
	for _, t := range r.tasks {
		p := &r.plant.Products[t.product]
		if _, known := changed[t.product]; !known {
			changed[t.product] = structure(r.plant, p.Name) != structure(r.old, p.Name)
		}
		if changed[t.product] || p.StepOf(t.row.Step) == none {
			r.drop(t, fmt.Sprintf("The recipe or the Max lot of %s has changed.", p.Name))
		} else if t.mode == nil {
			r.release(t, fmt.Sprintf("%s may no longer run task %s.", t.row.Machine, t.row.ID))
		}
	}
}

// structure words all that decides the quantities of a product's lots.
func structure(plant *index.Plant, name string) string {
	n := plant.ProductNames.Find(name)
	if n == none {
		return ""
	}
	p := &plant.Products[n]
	parts := []string{fmt.Sprint(p.MaxLot, p.AnyOrder, p.Grain == index.Pieces)}
	for _, in := range p.Inputs {
		if input := &plant.Products[in.Product]; input.Limited {
			parts = append(parts, fmt.Sprint(model.Key(input.Name), in.Each))
		}
	}
	for _, step := range p.Steps {
		for _, m := range step.Modes {
			parts = append(parts, fmt.Sprint(step.Number, m.Yield, m.Row.BackToBack, model.Key(m.Row.CoProduct)))
		}
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), "\n")
}

// followOrders deals with the lines that are gone, or whose quantity has changed.
func (r *Roll) followOrders() {
	deliveries, tasks := make([][]*flow, len(r.previous.Plant.Orders)), map[int][]*task{}
	for f := range live(r.flows) {
		if f.ordered != none {
			deliveries[f.ordered] = append(deliveries[f.ordered], f)
		}
	}
	for _, t := range r.tasks {
		tasks[t.line] = append(tasks[t.line], t)
	}
	for i, line := range r.matchLines() {
		was := &r.previous.Plant.Orders[i]
		if line == none {
			r.closeLine(was, deliveries[i])
		} else if now := r.maker.Lines[line].Quantity; now != was.Quantity {
			r.resize(line, was.Quantity, deliveries[i], tasks[line])
		}
	}
	for _, t := range slices.Backward(tasks[none]) {
		if t.row.Order == "" {
			continue
		}
		cause := cancelled(t.row.Order)
		if r.drop(t, cause); t.state == running && t.divisible() && !slices.ContainsFunc(t.out, func(f *flow) bool { return !f.gone && !f.free() && (f.to == nil || f.to.state != done) }) {
			r.stop(t, 0, cause)
		}
	}
}

func cancelled(order string) string {
	return fmt.Sprintf("Order %s, or this line of it, is no longer on Orders.", order)
}

// closeLine takes a line that is off the sheet as shipped if it was ready, and otherwise as cancelled.
func (r *Roll) closeLine(was *model.Order, deliveries []*flow) {
	ready := 0.0
	for f := range live(deliveries) {
		if f.from == nil || f.from.state == done {
			ready += f.quantity
		}
	}
	shipped := ready >= was.Quantity-1e-3
	for f := range live(deliveries) {
		if !shipped {
			r.unlink(f, f.quantity, cancelled(was.Name))
		} else if f.gone = true; f.from == nil {
			r.stock[f.place()] -= f.quantity
		}
	}
	if !shipped && ready > crumb {
		r.notef(model.Note, "Order %s left Orders before it was ready, so it is taken as cancelled, and the %s that was there for it is free stock.",
			was.Name, r.amount(r.plant.Product(was.Product), ready))
	}
}

// resize cuts a line afresh if none of it is fixed. Otherwise it takes out the last lots that are
// too many, and leaves what is missing to new lots.
func (r *Roll) resize(line int, was float64, deliveries []*flow, tasks []*task) {
	l := &r.maker.Lines[line]
	cause := fmt.Sprintf("The quantity of order %s has changed from %s to %s.", l.Name, say.Number(was), say.Number(l.Quantity))
	r.causes[line] = cause
	if !slices.ContainsFunc(tasks, (*task).fixed) {
		for _, t := range tasks {
			r.drop(t, cause)
		}
	}
	firmness := func(f *flow) int {
		if f.from == nil {
			return 0
		}
		return f.from.end + int(f.from.state)*solver.Forever/8 - solver.Forever/4
	}
	slices.SortStableFunc(deliveries, func(a, b *flow) int { return cmp.Compare(firmness(a), firmness(b)) })
	left := l.Quantity
	for f := range live(deliveries) {
		excess := f.quantity - left
		switch left = max(0, -excess); {
		case excess <= crumb:
		case f.from != nil && f.from.state == frozen && f.product == f.from.product:
			r.drop(f.from, cause)
		default:
			r.unlink(f, excess, cause)
		}
	}
	for _, t := range slices.Backward(tasks) {
		if l.Quantity < was && !t.needed() {
			r.drop(t, cause)
		}
	}
}

// followPins releases the tasks that are not where a pin wants them.
func (r *Roll) followPins() {
	if len(r.plant.Typed.Pins) == 0 {
		return
	}
	byOrder := map[string][]*task{}
	for _, t := range r.byStart() {
		if t.state != dropped {
			byOrder[model.Key(t.row.Order)] = append(byOrder[model.Key(t.row.Order)], t)
		}
	}
	for i := range r.plant.Typed.Pins {
		pin := &r.plant.Typed.Pins[i]
		tasks := []*task{r.task(pin.Task)}
		if pin.Task == "" {
			tasks = jobs.PinnedWork(r.maker, pin, byOrder[model.Key(pin.Order)], func(t *task) (int, int, int) {
				return t.line, t.product, r.plant.Products[t.product].StepOf(t.row.Step)
			})
		}
		for k, t := range tasks {
			if t != nil {
				r.followPin(pin, t, k == 0 && !pin.Start.Before(r.clock.Start))
			}
		}
	}
}

func (r *Roll) followPin(pin *model.Pin, t *task, timed bool) {
	elsewhere := pin.Machine != "" && !slices.Contains(r.plant.Expand(pin.Machine), r.plant.MachineNames.Find(t.row.Machine))
	if !elsewhere && (!timed || r.clock.Minute(pin.Start) == t.start) {
		return
	}
	if t.started() {
		r.notes = append(r.notes, pin.Source.Problem(model.Warning, "Task", fmt.Sprintf("Task %s has started, so its pin is ignored.", t.row.ID)))
		return
	}
	cause := fmt.Sprintf("Task %s is pinned.", t.row.ID)
	r.release(t, cause)
	t.pinned = true
	if !timed || r.clock.Minute(pin.Start) >= t.start {
		return
	}
	// What feeds it may have to come forward too.
	for queue := []*task{t}; len(queue) > 0; queue = queue[1:] {
		for f := range live(queue[0].in) {
			if f.from != nil && !f.from.started() && !f.from.pinned && f.from.end > r.clock.Minute(pin.Start)-(t.start-queue[0].start) {
				r.releaseFor(f.from, because(queue[0], "feeds"), cause)
				f.from.pinned, queue = true, append(queue, f.from)
			}
		}
	}
}
