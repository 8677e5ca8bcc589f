package edits

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

// Pins returns the pin that holds each task, by id. Its Start is zero if it holds only the task's machine.
func Pins(plan *model.Plan) map[string]model.Pin {
	pins := map[string]model.Pin{}
	if len(plan.Plant.Pins) == 0 {
		return pins
	}
	verify.EachPin(timeline.New(plan), plan.Plant.Pins, func(pin model.Pin, _ []*timeline.Machine, lots []*timeline.Task) {
		for _, t := range lots {
			holds := pin
			if !t.Row.Start.Equal(pin.Start) {
				holds.Start = time.Time{}
			}
			if !t.Fact && pins[t.Row.ID].Start.IsZero() && (holds.Machine != "" || !holds.Start.IsZero()) {
				pins[t.Row.ID] = holds
			}
		}
	})
	return pins
}

// Place is where tasks were dropped: on a machine, between two others, from a time. Before and After may be blank.
type Place struct {
	Tasks                  []string
	Machine, Before, After string
	From                   time.Time
}

// Typed returns a copy of a plan in which the tasks are in the place, as a planner would have typed it, and nothing else has moved.
func (p Place) Typed(plan *model.Plan) *model.Plan {
	typed, start := *plan, p.From
	typed.Tasks = slices.Clone(plan.Tasks)
	for _, t := range plan.Tasks {
		if t.ID == p.After && !start.Before(t.Start) {
			start = t.Start.Add(-time.Minute)
		}
	}
	for i := range typed.Tasks {
		if t := &typed.Tasks[i]; slices.Contains(p.Tasks, t.ID) {
			t.Machine, t.SetupStart, t.Start, t.End, t.Edited = p.Machine, time.Time{}, start, start.Add(t.End.Sub(t.Start)), true
		}
	}
	return &typed
}

// Forbidden names what no timing can mend about the place, or else is blank. With routes, a bin that does not lead there counts.
func (p Place) Forbidden(plan *model.Plan, routes bool) string {
	typed := p.Typed(plan)
	for _, f := range verify.Plan(typed) {
		switch moved := slices.ContainsFunc(f.Tasks, func(id string) bool { return slices.Contains(p.Tasks, id) }); {
		case f.Rule == verify.Succession, moved && columnAtFault(f) == "Machine" && (routes || f.Rule != verify.BinRoute && f.Rule != verify.WrongLine):
			return f.Message
		}
	}
	t := timeline.New(typed).Task(p.Tasks[0])
	if relation := outOfTurn(t); relation != "" && routes {
		return fmt.Sprintf("It would come %s so neither could start.", relation)
	}
	return ""
}

// WhyMissed says why the tasks are not in the place, given the plan that comes nearest.
func (p Place) WhyMissed(nearest *model.Plan) string {
	tl := timeline.New(nearest)
	t := tl.Task(p.Tasks[0])
	if t == nil {
		return ""
	}
	if slices.Contains(linked(t, func(t *timeline.Task) []*timeline.Flow { return t.In }), tl.Task(p.After)) {
		return fmt.Sprintf("It cannot come before task %s, which makes its input.", p.After)
	}
	if before := tl.Task(p.Before); before != nil && before.Start > t.Start {
		return fmt.Sprintf("It cannot come after task %s, which has to follow it.", p.Before)
	}
	switch waits := t.Row.Begin().After(p.From); {
	case !waits && p.Before != "":
		return fmt.Sprintf("It can start no sooner behind task %s. To pass that, drop it on its first half.", p.Before)
	case !waits:
		return fmt.Sprintf("It can start no sooner than %s, after its setup.", words.ShortTime(t.Row.Start))
	}
	return fmt.Sprintf("The soonest start that was found on %s is %s. %s", p.Machine, words.ShortTime(t.Row.Start), cmp.Or(
		report.WhyNotFrom(nearest, t.Row.ID, p.From), "The steps that are tied to it, by a bin, a Max wait or a sequence run back to back, cannot keep up with it sooner."))
}
