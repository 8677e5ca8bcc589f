package verify

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// checkPins holds the tasks to their rows on Pins. A pin on work that is gone or has started, or on
// a time that has passed, binds nothing.
func (c *checker) checkPins() { EachPin(c.Timeline, c.plan.Plant.Pins, c.checkPin) }

// EachPin visits each pin with the machines that it allows and the lots that it means.
func EachPin(tl *timeline.Timeline, pins []model.Pin, visit func(model.Pin, []*timeline.Machine, []*timeline.Task)) {
	if len(pins) == 0 {
		return
	}
	byOrder := map[*timeline.Order][]*timeline.Task{}
	for _, t := range tl.Tasks {
		for _, order := range t.Orders {
			byOrder[order] = append(byOrder[order], t)
		}
	}
	for _, pin := range pins {
		machines := tl.Expand(pin.Machine)
		if t := tl.Task(pin.Task); t != nil {
			visit(pin, machines, []*timeline.Task{t})
		} else if pin.Task == "" {
			visit(pin, machines, pinnedStep(pin, machines, byOrder[tl.Order(pin.Order)]))
		}
	}
}

func (c *checker) checkPin(pin model.Pin, machines []*timeline.Machine, lots []*timeline.Task) {
	row := "Pins"
	if pin.Source.Row > 0 {
		row = fmt.Sprintf("row %d of Pins", pin.Source.Row)
	}
	for _, t := range lots {
		if !t.Fact && len(machines) > 0 && !slices.Contains(machines, t.Machine) {
			c.blame(Pin, t, fmt.Sprintf("is pinned to %s by %s", pin.Machine, row))
		}
	}
	start := c.Minute(pin.Start)
	keeps := func(t *timeline.Task) bool { return t.Fact || !t.Timed || t.Start == start }
	if len(lots) > 0 && !pin.Start.IsZero() && start >= 0 && !slices.ContainsFunc(lots, keeps) {
		c.blame(Pin, lots[0], fmt.Sprintf("is pinned to start at %s by %s", c.Say(start), row))
	}
}

// pinnedStep returns the lots that a pin on an order means. Of the steps that fit its row, that is
// one which its machine can run, then one of the ordered product, then the first.
func pinnedStep(pin model.Pin, machines []*timeline.Machine, tasks []*timeline.Task) []*timeline.Task {
	var lots []*timeline.Task
	var best []float64
	for _, t := range tasks {
		if pin.Product != "" && model.Key(pin.Product) != model.Key(t.Row.Product) || pin.Step != nil && *pin.Step != t.Row.Step {
			continue
		}
		rank := []float64{1, 1, float64(t.Product.Index), t.Row.Step}
		if slices.ContainsFunc(machines, t.MayRunOn) {
			rank[0] = 0
		}
		if slices.ContainsFunc(t.Lines, func(l *timeline.Line) bool { return l.Product == t.Product }) {
			rank[1] = 0
		}
		switch order := slices.Compare(rank, best); {
		case best == nil || order < 0:
			lots, best = []*timeline.Task{t}, rank
		case order == 0:
			lots = append(lots, t)
		}
	}
	return lots
}
