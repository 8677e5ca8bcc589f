package carry

import (
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
)

// findCasts joins the lots that run back to back.
func (r *Roll) findCasts() {
	type end struct {
		cast    *cast
		machine string
		at      int
	}
	casts, ends, places := map[index.CastKey]*cast{}, map[end]*task{}, map[*task]int{}
	for _, t := range r.byStart() {
		if t.oldMode == nil || t.oldMode.Row.BackToBack == 0 {
			continue
		}
		product := r.old.ProductOf(t.before)
		steps := &r.old.Products[product]
		key := r.old.CastOf(t.before.Order, product, &steps.Steps[steps.StepOf(t.row.Step)], t.oldMode)
		if casts[key] == nil {
			casts[key] = &cast{}
		}
		t.cast = casts[key]
		t.cast.lots = append(t.cast.lots, t)
		if before := ends[end{t.cast, model.Key(t.row.Machine), t.start}]; before != nil && places[before]+1 < t.oldMode.Row.BackToBack {
			t.after, before.next, places[t] = before, t, places[before]+1
		}
		ends[end{t.cast, model.Key(t.row.Machine), t.end}] = t
	}
}
