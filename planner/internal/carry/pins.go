package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// followPins releases the tasks that are not where a pin wants them.
func (r *Roll) followPins() {
	if len(r.plant.Typed.Pins) == 0 {
		return
	}
	byOrder := map[string][]*task{}
	for _, t := range r.byStart() {
		for _, order := range t.orders() {
			if t.state != dropped {
				byOrder[model.Key(order)] = append(byOrder[model.Key(order)], t)
			}
		}
	}
	for i := range r.plant.Typed.Pins {
		pin := &r.plant.Typed.Pins[i]
		tasks := []*task{r.task(pin.Task)}
		if pin.Task == "" {
			tasks = index.PinnedWork(r.demand, pin, byOrder[model.Key(pin.Order)], func(t *task) (int, int, int) {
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
