package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// loosen withdraws the word that a task, and all that waits for it, can stay where it was.
func loosen(t *task) {
	if t == nil || t.Keep != solver.Kept {
		return
	}
	t.Keep = solver.Near
	for _, l := range t.out {
		loosen(l.to)
	}
	for _, later := range t.followers {
		loosen(later)
	}
}

// equipment is a machine or a mounted tool, whose last use decides the next setup.
type equipment struct{ machine, tool int }

// loosenForSetups loosens the Kept tasks that count on the setup of one which may no longer come before them.
func (w *Work) loosenForSetups() {
	type use struct {
		row *model.Task
		// task is nil for a shared lot that is made anew.
		task *task
	}
	var uses []use
	for i := range w.state.Dropped {
		if t := &w.state.Dropped[i]; t.Keep == solver.Kept {
			uses = append(uses, use{row: &t.Task})
		}
	}
	for i, t := range w.tasks[:len(w.state.Tasks)] {
		if w.state.Tasks[i].Keep >= solver.Kept {
			uses = append(uses, use{t.was, t})
		}
	}
	left := func(u use) bool { return u.task == nil || u.task.Keep < solver.Kept }
	if w.state.Edited || !slices.ContainsFunc(uses, left) {
		return
	}
	slices.SortStableFunc(uses, func(a, b use) int { return a.row.Start.Compare(b.row.Start) })
	// sure is how the tasks that stay leave the equipment, and unsure marks where a setup since may not happen.
	sure, unsure := map[equipment]int{}, map[equipment]bool{}
	for _, u := range uses {
		setUp := w.setUpBy(u.row)
		for e := range setUp {
			if unsure[e] {
				loosen(u.task)
			}
		}
		for e, state := range setUp {
			if was, known := sure[e]; left(u) {
				unsure[e] = (unsure[e] || !u.row.SetupStart.IsZero()) && (!known || was != state)
			} else {
				sure[e], unsure[e] = state, false
			}
		}
	}
}

// setUpBy returns the family that a task leaves its machine set up for, and the machine that it leaves each mounted tool on.
func (w *Work) setUpBy(row *model.Task) map[equipment]int {
	p := w.product(w.Plant.ProductOf(row))
	step := p.StepOf(row.Step)
	if step == none || w.Plant.ModeOf(&p.Steps[step], row) == none {
		return nil
	}
	m := &p.Steps[step].Modes[w.Plant.ModeOf(&p.Steps[step], row)]
	setUp := map[equipment]int{}
	if !w.Plant.Unlimited(m.Machine) {
		setUp[equipment{m.Machine, none}] = m.Family
	}
	for _, tool := range m.Needs {
		if w.Plant.Groups[tool].Mounted {
			setUp[equipment{none, tool}] = m.Machine
		}
	}
	return setUp
}
