package whatif

import (
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Unfrozen returns a copy of the base plan to search on from, in which only the work that its
// previous plan froze is frozen.
func (b Base) Unfrozen() *model.Plan { return b.loose(b.Plan) }

// Replace makes a plan that was searched on from the base take the base's place: it then follows
// the same previous plan, and its changes are those from that plan.
func (b Base) Replace(plan *model.Plan) {
	draft := b.Plan
	plan.Previous, plan.Baseline, plan.Origin = draft.Previous, draft.Baseline, draft.Origin
	plan.History = draft.History
	if draft.Previous == "" {
		plan.Stock, plan.Changes = draft.Stock, nil
	} else {
		plan.Changes = chain(draft.Changes, plan.Changes)
	}
	for _, s := range draft.Scrap {
		same := func(t model.Scrap) bool { return s.Product == t.Product && s.Bin == t.Bin && s.Task == t.Task }
		if !slices.ContainsFunc(plan.Scrap, same) {
			plan.Scrap = append(plan.Scrap, s)
		}
	}
	// What the search noted about carrying on is about the draft, which nobody else has seen.
	warnings := slices.DeleteFunc(plan.Notes, func(p model.Problem) bool { return p.Severity == model.Note || slices.Contains(draft.Notes, p) })
	plan.Notes = slices.Concat(draft.Notes, warnings)
}

// chain joins two lists of changes, the second of which follows on the first.
func chain(first, second []model.Change) []model.Change {
	changes, index := slices.Clone(first), map[string]int{}
	for i, c := range first {
		index[idOf(c)] = i
	}
	for _, c := range second {
		i, known := index[idOf(c)]
		if !known {
			changes = append(changes, c)
			continue
		}
		joined := &changes[i]
		joined.After, joined.Frozen = c.After, joined.Frozen || c.Frozen
		switch {
		case c.After == nil:
			joined.Kind = model.Removed
		case joined.Kind == model.Removed:
			joined.Kind = c.Kind
		}
	}
	return slices.DeleteFunc(changes, func(c model.Change) bool { return c.Before == nil && c.After == nil })
}

func idOf(c model.Change) string {
	if c.After != nil {
		return model.Key(c.After.ID)
	}
	return model.Key(c.Before.ID)
}
