package shopfloor

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
)

func TestAJobThatHasOnlyANewIDIsNotDroppedAndAdded(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*planner.Task)
		want []string
	}{
		"the same":      {func(*planner.Task) {}, nil},
		"smaller":       {func(t *planner.Task) { t.Quantity = 200 }, []string{"Other quantity: A (Jar) at Mon 07:30 is 300, not 200."}},
		"elsewhere":     {func(t *planner.Task) { t.Machine = "Kettle" }, []string{"Moved here: A (Jar) at Mon 07:30."}},
		"another order": {func(t *planner.Task) { t.Order = "B" }, []string{"Do not run: B (Jar) of Mon 07:30.", "New: A (Jar) at Mon 07:30."}},
		"frozen":        {func(t *planner.Task) { t.Status = planner.Frozen }, []string{"Do not run: A (Jar) of Mon 07:30.", "New: A (Jar) at Mon 07:30."}},
	} {
		plan := kitchen()
		gone := plan.Tasks[1]
		gone.ID, gone.Status = "old", planner.Provisional
		c.edit(&gone)
		plan.Changes = []planner.Change{{Before: &gone, Frozen: gone.Status == planner.Frozen}, {After: &plan.Tasks[1], Frozen: true}}
		assert.Equal(t, c.want, Describe(plan).MachineLists[1].Changes, name)
		assert.Nil(t, plan.Changes[1].Before, "the plan keeps its own changes")
	}
}

func TestTheFloorIsNotToldOfAMoveThatItHasMadeItself(t *testing.T) {
	plan := kitchen()
	before, after := plan.Tasks[1], plan.Tasks[1]
	before.Machine, after.Status, after.Start = "Kettle", planner.Running, at(-60)
	assert.False(t, Describe(plan).MustAct(planner.Change{Before: &before, After: &after, Frozen: true}))
}
