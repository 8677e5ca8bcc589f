package carry

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/model"
)

// Complete adds to a new plan its changes from the earlier one, and the notes on carrying on.
func (r *Roll) Complete(plan *model.Plan) {
	plan.Notes = slices.Concat(r.notes, plan.Notes)
	if r.previous == nil {
		return
	}
	counts := map[model.Status]int{}
	for _, t := range plan.Tasks {
		counts[t.Status]++
	}
	plan.Notes = slices.Insert(plan.Notes, 0, model.Problem{Severity: model.Note, Message: fmt.Sprintf(
		"This plan carries on from %s, with %d tasks done and %d running. Stock figures that are unchanged since then are adjusted by what the work has used and made.",
		plan.Previous, counts[model.Done], counts[model.Running])})
	r.noteUndone(plan)
	r.noteUnfinished(plan)
	r.noteIdleBins(plan)
	plan.Changes = r.changes(plan)
}

// undone reports that less of a task is taken to have happened than the earlier plan had by now,
// though no row of Progress says so.
func (t *task) undone() bool {
	switch {
	case t.before == nil || t.report != nil || t.due > running:
		return false
	case !t.started():
		return true
	}
	return t.due == done && !t.short && (t.state != done || t.row.Quantity < t.before.Quantity-tolerance)
}

// noteUndone warns of such work, once for each cause. What waits for a task that is reported not
// started needs no warning: that is what the row means.
func (r *Roll) noteUndone(plan *model.Plan) {
	const mostNamed = 12
	var causes []string
	ids, reported := map[string][]string{}, map[string]bool{}
	for _, t := range r.tasks {
		if t.report != nil && t.report.status == model.ReportedNotStarted {
			reported[t.root] = true
		}
	}
	for _, t := range r.byStart() {
		if !t.undone() || reported[t.root] {
			continue
		}
		if ids[t.root] == nil {
			causes = append(causes, t.root)
		}
		ids[t.root] = append(ids[t.root], t.row.ID)
	}
	for _, cause := range causes {
		plan.Notes = append(plan.Notes, model.Problem{Severity: model.Warning, Message: fmt.Sprintf(
			"Work that was to be done or under way by now is taken NOT to have run as planned: %s. %s If it did run, say so on Progress.",
			strings.Join(words.AtMost(mostNamed, ids[cause]), ", "), cause)})
	}
}

// noteUnfinished points out half-made lots that no order needs.
func (r *Roll) noteUnfinished(plan *model.Plan) {
	for _, f := range plan.Flows {
		t := r.task(f.From)
		if t == nil || f.To != "" || f.Order != "" || !t.started() || r.steps(t) == nil || model.Key(f.Product) != model.Key(t.row.Product) {
			continue
		}
		if slices.ContainsFunc(t.out, func(out *flow) bool { return !out.gone && out.free() }) && f.Quantity >= 1e-3 {
			plan.Notes = append(plan.Notes, model.Problem{Severity: model.Note, Message: fmt.Sprintf(
				"%s is left unfinished after task %s, and waits for an order that can use it.", r.amount(t.product, f.Quantity), t.row.ID)})
		}
	}
}

func (r *Roll) changes(plan *model.Plan) []model.Change {
	var changes []model.Change
	oldBins, newBins := binsOf(r.previous), binsOf(plan)
	listed := map[*task]bool{}
	causes := r.orderCauses()
	for _, after := range plan.Tasks {
		t := r.task(after.ID)
		listed[t] = true
		c := model.Change{Kind: model.Added, After: &after, Frozen: after.Status == model.Frozen, Cause: causes[model.Key(after.Order)]}
		if t != nil {
			c.Cause = t.cause
		}
		if t != nil && t.before != nil {
			c.Before, c.Frozen = new(*t.before), c.Frozen || t.wasFrozen() || t.state == running
			c.Kind = difference(c.Before, c.After, oldBins[model.Key(after.ID)] != newBins[model.Key(after.ID)] && !t.fixed(), t.state)
			c.Cause = cmp.Or(c.Cause, "It was moved to make the plan better, or to make room.")
		}
		if c.Kind != "" && (after.Status != model.Done || c.Kind == model.Resized) {
			changes = append(changes, c)
		}
	}
	for _, t := range r.tasks {
		if !t.started() && !listed[t] {
			cause := cmp.Or(t.cause, "Its work is grouped into other lots, to make the plan better.")
			changes = append(changes, model.Change{Kind: model.Removed, Before: new(*t.before), Frozen: t.wasFrozen(), Cause: cause})
		}
	}
	sortChanges(changes)
	return changes
}

// orderCauses says why each order has new tasks.
func (r *Roll) orderCauses() map[string]string {
	causes := map[string]string{"": "It is made for stock."}
	for _, l := range r.demand.Lines {
		causes[model.Key(l.Name)] = fmt.Sprintf("Order %s is new.", l.Name)
	}
	for _, o := range r.previous.Plant.Orders {
		causes[model.Key(o.Name)] = fmt.Sprintf("Order %s has work that the earlier plan did not have.", o.Name)
	}
	for line, l := range r.demand.Lines {
		if cause := r.causes[line]; cause != "" {
			causes[model.Key(l.Name)] = cause
		}
	}
	return causes
}

// difference is the kind of a task's change, or blank. A new waste allowance is part of a move.
func difference(before, after *model.Task, rebinned bool, s state) model.ChangeKind {
	moved := rebinned || s > running && restaffed(before, after) || model.Key(before.Machine) != model.Key(after.Machine) ||
		!before.Start.Equal(after.Start) || !before.End.Equal(after.End) || !before.Begin().Equal(after.Begin())
	switch resized := math.Abs(before.Quantity-after.Quantity) > 1e-4; {
	case resized && (!moved || s != kept && s != released):
		return model.Resized
	case moved:
		return model.Moved
	}
	return ""
}

// restaffed reports that a task has other people or tools. A plan that names none has had no choice of them.
func restaffed(before, after *model.Task) bool {
	names := func(t *model.Task) (keys []string) {
		for _, a := range t.Resources {
			keys = append(keys, model.Key(a.Resource))
		}
		slices.Sort(keys)
		return slices.Compact(keys)
	}
	return before.Resources != nil && after.Resources != nil && !slices.Equal(names(before), names(after))
}

// binsOf words the bins that each task fills and draws from.
func binsOf(plan *model.Plan) map[string]string {
	bins := map[string][]string{}
	for _, f := range plan.Flows {
		if f.Bin != "" {
			bins[model.Key(f.From)] = append(bins[model.Key(f.From)], "to "+model.Key(f.Bin))
			bins[model.Key(f.To)] = append(bins[model.Key(f.To)], "from "+model.Key(f.Bin))
		}
	}
	words := make(map[string]string, len(bins))
	for id, names := range bins {
		slices.Sort(names)
		words[id] = strings.Join(slices.Compact(names), ",")
	}
	return words
}

// sortChanges puts the frozen part first, and each part in order of time.
func sortChanges(changes []model.Change) {
	slices.SortStableFunc(changes, func(a, b model.Change) int {
		if a.Frozen != b.Frozen {
			if a.Frozen {
				return -1
			}
			return 1
		}
		return cmp.Or(a.After, a.Before).Start.Compare(cmp.Or(b.After, b.Before).Start)
	})
}
