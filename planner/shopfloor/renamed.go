package shopfloor

import (
	"slices"

	"github.com/rollplan/rollplan/planner"
)

// joinRenamed makes one change of a provisional task that is gone and a newly frozen one that does the
// same step for one of its orders. The search has cut the lot anew, but to the floor it is the same job.
func joinRenamed(changes []planner.Change) []planner.Change {
	joined := slices.Clone(changes)
	for i := range joined {
		added := &joined[i]
		if added.Before != nil || added.After == nil || added.After.Status != planner.Frozen {
			continue
		}
		// Changes are in order of time, so this is the job that was to come first.
		if k := slices.IndexFunc(joined, func(c planner.Change) bool {
			return c.After == nil && c.Before != nil && c.Before.Status == planner.Provisional && sameWork(c.Before, added.After)
		}); k >= 0 {
			added.Kind, added.Before, joined[k].Before = planner.Moved, joined[k].Before, nil
		}
	}
	return slices.DeleteFunc(joined, func(c planner.Change) bool { return c.Before == nil && c.After == nil })
}

func sameWork(a, b *planner.Task) bool {
	isFor := func(order string) bool {
		return order != "" && (order == b.Order || slices.Contains(b.Orders, order))
	}
	return a.Step == b.Step && planner.Key(a.Product) == planner.Key(b.Product) && a.Batch == b.Batch &&
		(isFor(a.Order) || slices.ContainsFunc(a.Orders, isFor))
}
