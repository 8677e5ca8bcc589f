package planner_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
	"github.com/rollplan/rollplan/solver"
)

// randomDrop puts a task that has not started, with its load, anywhere near another on a machine that the plan uses for its step.
func randomDrop(plan *planner.Plan, random *rand.Rand) (planner.Drop, bool) {
	open := slices.DeleteFunc(slices.Clone(plan.Tasks), hasStarted)
	if len(open) == 0 {
		return planner.Drop{}, false
	}
	task := open[random.IntN(len(open))]
	alike := slices.DeleteFunc(slices.Clone(open), func(t planner.Task) bool { return t.Product != task.Product || t.Step != task.Step })
	d := planner.Drop{Machine: alike[random.IntN(len(alike))].Machine}
	for _, t := range open {
		if t.ID == task.ID || t.Machine == task.Machine && t.Start.Equal(task.Start) && machineOf(plan, t.Machine).BatchSize > 0 {
			d.Tasks = append(d.Tasks, t.ID)
		}
	}
	queue := slices.DeleteFunc(open, func(t planner.Task) bool { return t.Machine != d.Machine })
	now, _ := slices.BinarySearchFunc(queue, task.Start, func(t planner.Task, at time.Time) int { return t.Start.Compare(at) })
	near := queue[max(0, min(len(queue)-1, now-3+random.IntN(7)))]
	d.Start = near.Start.Add(time.Duration(random.IntN(1+int(1.5*near.End.Sub(near.Start).Minutes()))) * time.Minute)
	return d, true
}

func machineOf(plan *planner.Plan, name string) planner.Machine {
	return plan.Plant.Machines[slices.IndexFunc(plan.Plant.Machines, func(m planner.Machine) bool { return m.Name == name })]
}

// requireLanded checks a drop by the rows of the two plans alone.
func requireLanded(t *testing.T, before, after *planner.Plan, d planner.Drop, where string) {
	require.Empty(t, planner.Verify(after), where)
	require.Len(t, after.Unplanned, len(before.Unplanned), where)
	was, is := taskOf(t, before, d.Tasks[0]), taskOf(t, after, d.Tasks[0])
	require.Equal(t, d.Machine, is.Machine, where)
	if was.Machine == d.Machine && d.Start.Before(was.Start) {
		require.True(t, is.Start.Before(was.Start), "%s: it was put earlier, and starts at %v", where, is.Start)
	}
	var last, next *planner.Task
	for i, other := range before.Tasks {
		switch middle := other.Start.Add(other.End.Sub(other.Start) / 2).Truncate(time.Minute); {
		case other.Machine != d.Machine || slices.Contains(d.Tasks, other.ID) || machineOf(before, d.Machine).Unlimited:
		case hasStarted(other) || other.Begin().Before(before.Plant.Settings.PlanStart) || d.Start.After(middle):
			last = &before.Tasks[i]
		case next == nil:
			next = &before.Tasks[i]
		}
	}
	put := d.Start
	if last != nil {
		require.False(t, taskOf(t, after, last.ID).Start.After(is.Start), "%s: it is not after %s", where, last.ID)
		put = latest(put, last.End)
	}
	if next != nil {
		now := taskOf(t, after, next.ID)
		require.False(t, now.Machine == d.Machine && now.Start.Before(is.Start), "%s: it is not before %s", where, next.ID)
		put = latest(put, next.End)
	}
	require.LessOrEqual(t, openMinutes(after, []planner.Task{*was, *is}, put, is.Begin()), int(is.End.Sub(is.Start).Minutes()), "%s: it begins at %v", where, is.Begin())
}

// openMinutes counts those in which the machines and the resources of some tasks can all work.
func openMinutes(plan *planner.Plan, tasks []planner.Task, from, to time.Time) (minutes int) {
	var closed []planner.Closure
	report := planner.Outline(plan)
	for _, t := range tasks {
		for _, m := range report.Machines {
			if slices.ContainsFunc(m.Tasks, func(i int) bool { return report.Tasks[i].ID == t.ID }) {
				closed = append(closed, m.Closed...)
			}
		}
		for _, r := range report.Resources {
			if slices.ContainsFunc(t.Resources, func(a planner.Assignment) bool { return a.Resource == r.Name }) {
				closed = append(closed, r.Closed...)
			}
		}
	}
	for at := from; at.Before(to); at = at.Add(time.Minute) {
		if !slices.ContainsFunc(closed, func(c planner.Closure) bool { return !at.Before(c.From) && at.Before(c.To) }) {
			minutes++
		}
	}
	return minutes
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// dropAtRandom drops tasks one after another, with one task pinned for half of the drops.
func dropAtRandom(t *testing.T, name string, plan *planner.Plan, random *rand.Rand, drops int) (landed, refused int) {
	for n := range drops {
		d, found := randomDrop(plan, random)
		if !found {
			break
		}
		draft := *plan
		if pinned := plan.Tasks[random.IntN(len(plan.Tasks))]; n%2 == 1 && !hasStarted(pinned) {
			draft.Plant = new(*plan.Plant)
			draft.Plant.Pins = append(slices.Clip(plan.Plant.Pins), planner.Pin{Task: pinned.ID, Machine: pinned.Machine, Start: pinned.Start})
		}
		where := fmt.Sprintf("%s, drop %d: %v", name, n, d)
		landing, err := planner.Land(&draft, d)
		if err != nil {
			if _, pinned := errors.AsType[*planner.PinnedError](err); !pinned {
				assert.Regexp(t, `^it cannot go there\. .{20}|cannot run task .* Choose`, err.Error(), where)
			}
			refused++
			continue
		}
		requireLanded(t, &draft, landing.Plan, d, where)
		landing.Plant.Pins = plan.Plant.Pins
		plan, landed = landing.Plan, landed+1
	}
	return landed, refused
}

func TestADropLandsWhereItWasPutOrIsRefusedWithAReason(t *testing.T) {
	const drops = 12
	for _, name := range plantsToEdit {
		for kind, plan := range plansToEdit(t, name, 5) {
			landed, _ := dropAtRandom(t, name+", "+kind, plan, rand.New(rand.NewPCG(1, 2)), drops)
			assert.GreaterOrEqual(t, landed, drops/2, "%s, %s", name, kind)
		}
	}
}

// The plants have ovens, casts, vessels, open shops and work for stock.
func TestADropOnARandomPlantLandsOrIsRefusedWithAReason(t *testing.T) {
	landed, refused := 0, 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 7))
		plan := makeValid(t, randomplant.New(random.IntN), planner.Options{Iterations: 5, Seed: seed})
		kept, not := dropAtRandom(t, fmt.Sprint("seed ", seed), plan, random, 8)
		landed, refused = landed+kept, refused+not
	}
	t.Logf("%d landed, %d refused", landed, refused)
	assert.Greater(t, landed, refused)
}

// fourCooks cooks four lots, an hour each, and packs each within 30 minutes. The Lab has work of its own, which is held back.
func fourCooks(t *testing.T, change func(works)) *planner.Plan {
	w := newWorks("Kettle", "Filler", "Lab")
	w.Settings.Objectives = []planner.Objective{solver.LateOrders}
	w.batch("Sauce", 60, "Kettle")
	w.batch("Sauce", 60, "Filler").MaxWait = new(30)
	w.batch("Test", 60, "Lab")
	for i, name := range []string{"A", "B", "C", "D"} {
		w.order(name, "Sauce", 1).Due = testplan.At(1000 + i)
		w.Orders[i].Release = testplan.At(0)
	}
	w.order("T", "Test", 1)
	w.Recipes[0].MaxLot = 1
	change(w)
	plan := makeValid(t, w.Plant, planner.Options{Method: "edd"})
	landing, err := planner.Land(plan, planner.Drop{Tasks: []string{"T-A1"}, Machine: "Lab", Start: testplan.At(500)})
	require.NoError(t, err)
	require.True(t, landing.Delayed)
	return landing.Plan
}

func startsOn(plan *planner.Plan, machine string) (starts []string) {
	for _, t := range plan.Tasks {
		if t.Machine == machine {
			starts = append(starts, fmt.Sprint(t.Order, "@", t.Start.Sub(testplan.Start).Minutes()))
		}
	}
	return starts
}

func TestADropTakesItsTiedWorkAlongAndLeavesTheRest(t *testing.T) {
	for _, d := range []planner.Drop{
		{Tasks: []string{"C-A1"}, Machine: "Kettle", Start: testplan.At(70)},
		{Tasks: []string{"C-A2"}, Machine: "Filler", Start: testplan.At(130)},
		{Tasks: []string{"B-A1"}, Machine: "Kettle", Start: testplan.At(170)},
	} {
		landing, err := planner.Land(fourCooks(t, func(works) {}), d)
		require.NoError(t, err)
		assert.Equal(t, []string{"A@0", "C@60", "B@120", "D@180"}, startsOn(landing.Plan, "Kettle"), d)
		assert.Equal(t, []string{"A@60", "C@120", "B@180", "D@240"}, startsOn(landing.Plan, "Filler"), d)
		assert.Equal(t, []string{"T@500"}, startsOn(landing.Plan, "Lab"))
		assert.False(t, landing.Delayed)
	}
}

func TestARefusedDropNamesTheObstacle(t *testing.T) {
	first := planner.Drop{Tasks: []string{"D-A1"}, Machine: "Kettle", Start: testplan.At(0)}
	pin := func(id string, minute int) func(works) {
		return func(w works) {
			w.Pins = []planner.Pin{{Task: id, Start: testplan.At(minute), Source: planner.Source{Row: 3}}}
		}
	}
	for want, c := range map[string]struct {
		change func(works)
		drop   planner.Drop
	}{
		"It may not start before its Release at Mon 4 Jan 09:00.": {func(w works) { w.Orders[3].Release = testplan.At(180) }, first},
		"task A-A1 (Sauce) would have to move, but row 3 of Pins": {pin("A-A1", 0), first},
		"task D-A1 (Sauce) would have to move, but row 3 of Pins": {pin("D-A1", 180), first},
		`"Lab" cannot run task D-A1. Choose`:                      {func(works) {}, planner.Drop{Tasks: first.Tasks, Machine: "Lab"}},
		"Its input from task A-A1 (Sauce, on Kettle) is not ready for it before Mon 4 Jan 07:00.": {
			func(works) {}, planner.Drop{Tasks: []string{"A-A2"}, Machine: "Filler", Start: testplan.At(10)},
		},
		"It can start no sooner behind task A-A1.": {
			func(works) {}, planner.Drop{Tasks: []string{"B-A1"}, Machine: "Kettle", Start: testplan.At(50)},
		},
		"for downtime on Lab (audit)": {
			func(w works) {
				w.Downtime = []planner.Downtime{{Machines: []string{"Lab"}, From: testplan.At(100), To: testplan.At(500), Reason: "audit"}}
			},
			planner.Drop{Tasks: []string{"T-A1"}, Machine: "Lab", Start: testplan.At(150)},
		},
	} {
		_, err := planner.Land(fourCooks(t, c.change), c.drop)
		assert.ErrorContains(t, err, want)
	}
}
