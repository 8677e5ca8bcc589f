package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// hold is so many of a resource, which a started task or its lot has until a minute.
type hold struct {
	// lot has that task, and then the started steps that keep its Needs.
	lot   []*task
	count float64
	until int
	// delay says why the lot keeps them for longer than was planned, if it does.
	delay string
}

// replayFixtures takes back the first task that was assumed to have taken a pallet or a fixture
// which a delayed lot still had. It reports whether there was one.
func (r *Roll) replayFixtures() bool {
	holds := map[int][]hold{}
	for _, t := range r.byStart() {
		if !t.started() || len(t.row.Resources) == 0 {
			continue
		}
		own := r.holdOf(t)
		for i := range t.row.Resources {
			a := &t.row.Resources[i]
			_, row := r.plant.GroupOf(a)
			if row == none || a.Setup || !a.From.IsZero() || !a.To.IsZero() {
				continue
			}
			holds[row] = slices.DeleteFunc(holds[row], func(h hold) bool { return h.until <= t.start })
			if slices.ContainsFunc(holds[row], func(h hold) bool { return slices.Contains(h.lot, t) }) {
				continue
			}
			own.count = a.Count
			holds[row] = append(holds[row], own)
			if cause := r.tooFew(a, row, holds[row]); cause != "" && t.assumed() {
				r.unstart(t, cause, cause)
				return true
			}
		}
	}
	return false
}

// tooFew words why the last of some holds on a row of Resources cannot have begun, or is blank.
func (r *Roll) tooFew(a *model.Assignment, row int, holds []hold) string {
	taken := 0.0
	for _, h := range holds {
		taken += h.count
	}
	late := slices.IndexFunc(holds[:len(holds)-1], func(h hold) bool { return h.delay != "" })
	if late < 0 || taken <= float64(index.Or(r.plant.Typed.Resources[row].Count, 1))+index.Noise {
		return ""
	}
	return fmt.Sprintf("The lot of task %s still had %s. %s", holds[late].lot[0].row.ID, a.Resource, holds[late].delay)
}

// holdOf follows a started task's lot up to the step under Hold until.
func (r *Roll) holdOf(t *task) hold {
	h := hold{lot: []*task{t}, until: t.end}
	if !t.loadsFixture() {
		return h
	}
	last := *t.mode.Row.HoldUntil
	for i := 0; i < len(h.lot); i++ {
		at := h.lot[i]
		h.until, h.delay = max(h.until, at.end), cmp.Or(h.delay, at.root)
		for f := range live(at.out) {
			switch next := f.to; {
			case at.row.Step >= last || f.product != t.product:
			case next == nil && f.cause != "":
				h.until, h.delay = solver.Forever, cmp.Or(h.delay, f.cause)
			case next == nil || next.product != t.product || next.row.Step > last || slices.Contains(h.lot, next):
			case next.started():
				h.lot = append(h.lot, next)
			default:
				h.until, h.delay = solver.Forever, cmp.Or(h.delay, next.root)
			}
		}
	}
	return h
}

// loadsFixture reports that a task's Needs stay with its lot.
func (t *task) loadsFixture() bool { return t.mode != nil && t.mode.Row.HoldUntil != nil }

// holdsFixtureOf reports that a task's lot keeps something that another task uses.
func (t *task) holdsFixtureOf(other *task) bool {
	return t.loadsFixture() && slices.ContainsFunc(t.row.Resources, func(own model.Assignment) bool {
		return !own.Setup && slices.ContainsFunc(other.row.Resources, func(a model.Assignment) bool { return model.Key(a.Resource) == model.Key(own.Resource) })
	})
}
