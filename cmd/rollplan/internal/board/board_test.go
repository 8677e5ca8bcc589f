package board

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/planner"
)

// TestEveryPlanOnTheBoardIsSound drags, locks and searches at random, in a first plan and in one that is carried on.
func TestEveryPlanOnTheBoardIsSound(t *testing.T) {
	names := []string{"assembly", "flour-mill", "sauces", "machine-shop"}
	if testing.Short() {
		// The race detector is slow, and one plant starts the same goroutines as four.
		names = names[:1]
	}
	for _, name := range names {
		plant, options := example(t, name), planner.Options{Iterations: 30, Threads: 1}
		for _, carried := range []bool{false, true} {
			b, random, kept := planned(t, plant, options), rand.New(rand.NewPCG(2, 2)), 0
			first := b.current().plan
			for range 15 {
				before := b.current()
				status, answer := b.perform(b.drop, randomDrop(b, random))
				if status != http.StatusOK {
					require.Same(t, before, b.current())
					require.NotEmpty(t, answer.Message.Lines)
					continue
				}
				kept++
				require.Empty(t, planner.Verify(b.current().plan))
			}
			assert.Greater(t, kept, 1, name)

			last := b.current().plan.Tasks[len(b.current().plan.Tasks)-1]
			if !b.current().chosen[last.ID] {
				b.perform(b.lock, request{Revision: b.revision, Tasks: []string{last.ID}})
			}
			b.perform(b.searchLonger, request{Revision: b.revision})
			b.workers.Wait()
			require.False(t, b.message.Bad, b.message.Lines)
			plan := b.current().plan
			require.Empty(t, planner.Verify(plan))
			assert.Equal(t, first.Previous, plan.Previous)
			assert.Equal(t, plant.Pins, plan.Plant.Pins, "locks are not saved as pins")
			assert.Equal(t, last.Start, plan.Tasks[slices.IndexFunc(plan.Tasks, func(t planner.Task) bool { return t.ID == last.ID })].Start)
			if carried {
				assertChangesAreListed(t, options.Previous, plan)
			}
			options.Previous, options.Start = first, first.Plant.Settings.PlanStart.Add(3*time.Hour)
		}
	}
}

// assertChangesAreListed checks that Changes has each task that is not where the plan in force has it.
func assertChangesAreListed(t *testing.T, inForce, plan *planner.Plan) {
	place := func(t planner.Task) string { return fmt.Sprint(t.Machine, t.Start) }
	was := map[string]string{}
	for _, task := range inForce.Tasks {
		was[task.ID] = place(task)
	}
	for _, c := range plan.Changes {
		if c.Before != nil {
			assert.Equal(t, was[c.Before.ID], place(*c.Before))
		}
		if c.After != nil {
			was[c.After.ID] = place(*c.After)
		}
	}
	for _, task := range plan.Tasks {
		assert.Equal(t, was[task.ID], place(task), task.ID)
	}
}

// TestACookThatIsDraggedEarlierStartsEarlier covers lots that are tied to their tanks and their packing.
func TestACookThatIsDraggedEarlierStartsEarlier(t *testing.T) {
	b, landed := planned(t, example(t, "sauces"), planner.Options{Iterations: 300, Threads: 1}), 0
	cooks := slices.DeleteFunc(slices.Clone(b.shown.Chart.Rows[0].Bars), func(bar page.Bar) bool { return bar.Tasks == nil })
	for i := 3; i < len(cooks); i++ {
		passed := cooks[i-1-i%3]
		status, answer := b.perform(b.drop, request{Revision: b.revision, Tasks: cooks[i].Tasks, Minute: passed.Start})
		if status != http.StatusOK {
			assert.Regexp(t, `may never follow|The soonest start that was found .* It waits`, answer.Message.Lines[0])
			continue
		}
		bars := answer.Plan.Chart.Rows[0].Bars
		at := slices.IndexFunc(bars, func(bar page.Bar) bool { return slices.Equal(bar.Tasks, cooks[i].Tasks) })
		assert.Less(t, bars[at].Start, cooks[i].Start)
		assert.LessOrEqual(t, bars[at].Begin, passed.End)
		b.perform(b.undo, request{Revision: b.revision})
		landed++
	}
	assert.Greater(t, landed, len(cooks)/2)
}

func TestATaskThatNeedsAPersonMovesToAnotherMachine(t *testing.T) {
	b, moved := planned(t, example(t, "machine-shop"), planner.Options{Iterations: 30, Threads: 1}), 0
	first := b.current().plan
	for _, task := range first.Tasks {
		if task.Machine != "MILL 1" || moved == 3 {
			continue
		}
		minute := int(task.Start.Sub(first.Plant.Settings.PlanStart).Minutes())
		status, answer := b.perform(b.drop, request{Revision: b.revision, Tasks: []string{task.ID}, Machine: "MILL 2", Minute: minute})
		if status != http.StatusOK {
			require.Contains(t, answer.Message.Lines[0], "cannot run task")
			continue
		}
		assert.Contains(t, answer.Message.Lines[0], "now starts on MILL 2")
		b.perform(b.undo, request{Revision: b.revision})
		moved++
	}
	assert.Equal(t, 3, moved)
}
