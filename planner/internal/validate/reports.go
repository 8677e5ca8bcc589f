package validate

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

func (c *checker) progress() {
	statuses := []string{string(model.ReportedDone), string(model.ReportedRunning), string(model.ReportedNotStarted)}
	for _, p := range c.Typed.Progress {
		r := c.row("Progress", p.Source)
		r.subject(p.Task, p.Order, p.Product)
		r.quantity("Made", index.Or(p.Made, 0))
		switch {
		case p.Status != "" && !slices.Contains(statuses, string(p.Status)):
			r.errorf("Status", "%q is not a status. %s", p.Status, c.choose(string(p.Status), "Status", statuses))
		case p.Status == model.ReportedNotStarted && index.Or(p.Made, 0) > 0:
			r.errorf("Made", "This work is not started, yet %s of it is made. Correct one of them.", say.Number(*p.Made))
		case !p.Start.IsZero() && !p.End.IsZero() && p.End.Before(p.Start):
			r.errorf("Actual end", "This work ended on %s, before it started on %s. Correct one of them.", say.Time(p.End), say.Time(p.Start))
		}
	}
}

func (c *checker) pins() {
	for _, pin := range c.Typed.Pins {
		r := c.row("Pins", pin.Source)
		r.subject(pin.Task, pin.Order, pin.Product)
		r.machines("Machine", pin.Machine)
		if pin.Machine == "" && pin.Start.IsZero() {
			r.errorf("Machine", "This pin has no Machine and no Start. Give one or both, or delete the row.")
		}
		if !pin.Start.IsZero() && c.clock.Minute(pin.Start) > index.MaxMinutes {
			r.errorf("Start", "%s is beyond the limit of %d years from Plan start. Check the year.", say.Time(pin.Start), index.MaxYears)
		}
	}
}

// subject checks what a row of Progress or Pins is about. Whether that task or order exists
// depends on the plan in force, and is settled in planning.
func (r row) subject(task, order, product string) {
	if task != "" {
		return
	}
	if order == "" {
		r.errorf("Task", "This row names no Task and no Order. Give one of them, or delete the row.")
	}
	r.knownProduct("Product", product, &r.c.ProductNames)
}
