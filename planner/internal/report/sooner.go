package report

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// WhyNotFrom says what keeps a task from beginning at an earlier time. It is blank if the plan shows nothing that does.
func WhyNotFrom(plan *model.Plan, id string, from time.Time) string {
	a := newAnalysis(read(plan), 0)
	return newObstacles(a).whyNotFrom(a.Task(id), a.Minute(from))
}

func (o *obstacles) whyNotFrom(t *timeline.Task, from int) string {
	in, ready := lastInput(t)
	c := &chain{}
	o.divide(c, []*timeline.Task{t}, max(from, min(ready, t.Start)), t.Begin)
	for _, out := range t.Out {
		if holdsBack(out) {
			for _, obstacle := range o.before(out.Sink) {
				c.charge(obstacle, timeline.Merge([]timeline.Span{{From: max(from, ready), To: t.Begin}}), out.Sink.Begin-t.Begin)
			}
		}
	}
	c.waits = slices.DeleteFunc(c.waits, func(w *wait) bool { return w.kind == unexplained })
	if len(c.waits) > 0 {
		if longest := slices.MaxFunc(c.waits, func(v, w *wait) int { return v.minutes - w.minutes }); longest.minutes > ready-from {
			return longest.say(cmp.Or(t.Order, &timeline.Order{}))
		}
	}
	arrives, product := lastDelivery(t)
	switch _, forerunner := lastForerunner(t); {
	case ready <= from:
		return ""
	case in != nil:
		source := in.Source.Row
		return fmt.Sprintf("Its input from task %s (%s, on %s) is not ready for it before %s.", source.ID, source.Product, source.Machine, o.Say(ready))
	case ready == t.Release():
		return fmt.Sprintf("It may not start before its Release at %s.", o.Say(ready))
	case ready == arrives:
		return fmt.Sprintf("Its %s arrives at %s.", product.Name, o.Say(ready))
	default:
		return fmt.Sprintf("It follows order %s, which is ready at %s.", forerunner.Name, o.Say(ready))
	}
}
