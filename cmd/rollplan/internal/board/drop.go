package board

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/shopfloor"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// longestDrop bounds each try at making room for a task.
const longestDrop = 2 * time.Second

// drop puts the tasks of a bar at another place in a machine's sequence, and times the plan again.
func (b *Board) drop(ctx context.Context, r request) error {
	v := b.current()
	dragged, err := v.movable(r.Tasks)
	if err != nil {
		return err
	}
	if v.chosen[r.Tasks[0]] {
		return errors.New("it is locked. Unlock it to move it")
	}
	first := v.plan.Tasks[dragged[0]]
	at := v.plan.Plant.Settings.PlanStart.Add(time.Duration(max(0, r.Minute)) * time.Minute)
	// The tab names no machine for a drop in the same row, which may be that of a machine in line.
	machine := cmp.Or(r.Machine, first.Machine)
	m := move{v, dragged, machine, placeInSequence(v.plan, dragged, machine, at).Sub(first.Start)}
	held := !m.reorders() && at.After(first.Start)
	if held {
		m.by = at.Sub(first.Start)
	} else if !m.reorders() {
		return errors.New("it is in that place in the sequence already. To see what it waits for, click it")
	}
	plan, err := m.retime(ctx, nil, held)
	if err != nil {
		plan = m.otherWay(ctx, at, held)
	}
	switch {
	case plan == nil && held:
		return fmt.Errorf("it cannot be held at %s: its machine or its people are not free then, or a step that is tied to it could not keep up. "+
			"Drop it at another time, or past another task", words.ShortTime(at))
	case plan == nil:
		return v.blameLock(err)
	}
	next := v.with(plan)
	for _, id := range r.Tasks {
		next.chosen[id] = held
	}
	b.push(next)
	b.message = message{Lines: append([]string{placed(plan, first.ID, held)}, effects(v.plan, plan)...)}
	return nil
}

// blameLock rewords a refusal that is about a locked task, which the planner would not find on Pins.
func (v *version) blameLock(refusal error) error {
	said := strings.Fields(refusal.Error())
	for _, t := range v.plan.Tasks {
		if v.chosen[t.ID] && slices.Contains(said, t.ID) && strings.Contains(strings.ToLower(refusal.Error()), "pin") {
			return fmt.Errorf("it would move %s (%s), which is locked on %s at %s. Unlock that first",
				shopfloor.OrderName(t.Order), t.Product, t.Machine, words.ShortTime(t.Start))
		}
	}
	return refusal
}

func placed(plan *planner.Plan, id string, held bool) string {
	t := plan.Tasks[slices.IndexFunc(plan.Tasks, func(t planner.Task) bool { return t.ID == id })]
	text := fmt.Sprintf("%s (%s) now starts on %s at %s.", shopfloor.OrderName(t.Order), t.Product, t.Machine, words.ShortTime(t.Start))
	if held {
		text += " It is locked there, since it could start sooner."
	}
	return text
}

// placeInSequence returns a start that sorts as the drop is meant: on the first half of another task
// is before it.
func placeInSequence(plan *planner.Plan, dragged []int, machine string, at time.Time) time.Time {
	for i, t := range plan.Tasks {
		if planner.Key(t.Machine) != planner.Key(machine) || started(t) || slices.Contains(dragged, i) {
			continue
		}
		if middle := t.Start.Add(t.End.Sub(t.Start) / 2); !at.Before(t.Start) && !at.After(middle) {
			return t.Start.Add(-time.Minute)
		}
	}
	return at
}

// move is a drop: some tasks of a version go to a machine, and so much later.
type move struct {
	*version
	dragged []int
	machine string
	by      time.Duration
}

// reorders reports whether the move changes a machine or a sequence.
func (m move) reorders() bool {
	first := m.plan.Tasks[m.dragged[0]]
	if planner.Key(first.Machine) != planner.Key(m.machine) {
		return true
	}
	for i, t := range m.plan.Tasks {
		passed := t.Start.Before(first.Start) != t.Start.Before(first.Start.Add(m.by))
		if t.Machine == first.Machine && !started(t) && !slices.Contains(m.dragged, i) && passed {
			return true
		}
	}
	return false
}

// otherWay is for a move that fails with every other sequence kept, as is common among bins. It
// returns nil if it finds no plan either.
func (m move) otherWay(ctx context.Context, at time.Time, held bool) *planner.Plan {
	// Steps that are tied by a bin or a Max wait can only move together.
	if plan, err := m.retime(ctx, m.lot(), held); err == nil {
		return plan
	}
	if plan := m.pinned(ctx, at); plan != nil || planner.Key(m.machine) == planner.Key(m.plan.Tasks[m.dragged[0]].Machine) {
		return plan
	}
	return m.pinned(ctx, time.Time{})
}

// pinned fixes the dragged tasks to their machine, and to a start unless that is zero, and lets the
// rest make room without a search.
func (m move) pinned(ctx context.Context, start time.Time) *planner.Plan {
	plant, options := m.lockedPlant(), m.input.Options
	options.Iterations, options.Threads = 1, 1
	for _, i := range m.dragged {
		plant.Pins = append(plant.Pins, planner.Pin{Task: m.plan.Tasks[i].ID, Machine: m.machine, Start: start})
	}
	ctx, cancel := context.WithTimeout(ctx, longestDrop)
	defer cancel()
	plan, err := m.searchOn(ctx, plant, options)
	if err != nil || len(plan.Unplanned) > len(m.plan.Unplanned) || len(plan.Scrap) > len(m.plan.Scrap) {
		return nil
	}
	for _, i := range m.dragged {
		isThere := func(t planner.Task) bool {
			return t.ID == m.plan.Tasks[i].ID && planner.Key(t.Machine) == planner.Key(m.machine) && (start.IsZero() || t.Start.Equal(start))
		}
		if !slices.ContainsFunc(plan.Tasks, isThere) {
			return nil
		}
	}
	return plan
}

// lot returns the indices of the other tasks that flows tie to the dragged ones, and that may move.
func (m move) lot() []int {
	index := make(map[string]int, len(m.plan.Tasks))
	for i, t := range m.plan.Tasks {
		if !started(t) && !m.chosen[t.ID] {
			index[t.ID] = i
		}
	}
	tied := map[int][]int{}
	for _, f := range m.plan.Flows {
		from, fromMoves := index[f.From]
		to, toMoves := index[f.To]
		if fromMoves && toMoves {
			tied[from], tied[to] = append(tied[from], to), append(tied[to], from)
		}
	}
	found := slices.Clone(m.dragged)
	for n := 0; n < len(found); n++ {
		for _, i := range tied[found[n]] {
			if !slices.Contains(found, i) {
				found = append(found, i)
			}
		}
	}
	return found[len(m.dragged):]
}

// retime edits the schedule as a planner would on the sheet, with some other tasks shifted too, and
// has it timed again. Held tasks are pinned at their new time.
func (m move) retime(ctx context.Context, others []int, held bool) (*planner.Plan, error) {
	edited := *m.plan
	edited.Plant, edited.Tasks = m.lockedPlant(), slices.Clone(m.plan.Tasks)
	issued := map[string]bool{}
	if m.input.Options.Previous != nil {
		for _, t := range m.input.Options.Previous.Tasks {
			issued[t.ID] = t.Status == planner.Frozen
		}
	}
	for i := range edited.Tasks {
		// A draft freezes nothing: what the floor has not been given may close up.
		if t := &edited.Tasks[i]; t.Status == planner.Frozen && !issued[t.ID] {
			t.Status = planner.Provisional
		}
	}
	for _, i := range slices.Concat(m.dragged, others) {
		t := &edited.Tasks[i]
		t.SetupStart, t.Start, t.End, t.Status = time.Time{}, t.Start.Add(m.by), t.End.Add(m.by), planner.Provisional
	}
	for _, i := range m.dragged {
		t := &edited.Tasks[i]
		t.Machine, t.Edited = m.machine, true
		if held {
			edited.Plant.Pins = append(edited.Plant.Pins, planner.Pin{Task: t.ID, Machine: t.Machine, Start: t.Start})
		}
	}
	plan, err := planner.Retime(ctx, &edited)
	if err != nil {
		return nil, err
	}
	plan.Plant.Pins = m.plan.Plant.Pins
	// A drop gives a place in a sequence, so a start that differs from it is nothing to warn of.
	plan.Notes = slices.DeleteFunc(plan.Notes, func(p planner.Problem) bool {
		return p.Severity == planner.Warning && !slices.Contains(m.plan.Notes, p)
	})
	plan.Changes = sinceIssue(m.plan, plan)
	return plan, nil
}

// sinceIssue mends the changes of a retimed plan, which take the edited rows for the issued ones
// where the draft listed no change.
func sinceIssue(draft, plan *planner.Plan) []planner.Change {
	if draft.Previous == "" {
		return nil
	}
	const cause = "The planner moved work on the board."
	listed, was := map[string]planner.Change{}, map[string]planner.Task{}
	var changes []planner.Change
	for _, c := range draft.Changes {
		if c.After == nil {
			changes = append(changes, c)
		} else {
			listed[c.After.ID] = c
		}
	}
	for _, t := range draft.Tasks {
		was[t.ID] = t
	}
	for _, t := range plan.Tasks {
		c, known := listed[t.ID]
		before := was[t.ID]
		moved := before.Machine != t.Machine || !before.Begin().Equal(t.Begin()) || !before.End.Equal(t.End)
		if !known {
			c = planner.Change{Kind: planner.Moved, Before: &before, Frozen: before.Status == planner.Frozen}
		}
		if moved && c.Before != nil {
			c.Cause = cause
		}
		if known || moved {
			c.After, c.Frozen = &t, c.Frozen || t.Status == planner.Frozen
			changes = append(changes, c)
		}
	}
	return changes
}
