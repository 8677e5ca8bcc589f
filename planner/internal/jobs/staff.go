package jobs

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/staffing"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// earlierMode returns the position, among a task's modes, of the one that it had in the earlier plan.
// If it may not have those people any more, it is another on that machine, or else none.
func (w *Work) earlierMode(t *task) int {
	if t.step == none {
		return none
	}
	step := w.stepOf(t)
	if at := slices.Index(t.modes, w.Plant.ModeOf(step, t.was)); at != none {
		return at
	}
	machine := w.Plant.MachineNames.Find(t.was.Machine)
	return slices.IndexFunc(t.modes, func(k int) bool { return step.Modes[k].Machine == machine })
}

// asStaffed returns the mode of a Fixed task with the people and tools that it names. It reports false
// if the mode has them already.
func (w *Work) asStaffed(t *task, m *index.Mode) (solver.Mode, bool) {
	own := m.Mode
	if t.ended() || t.was.Resources == nil || w.Plant.Uses(m, t.was) {
		return own, false
	}
	own.Needs, own.SetupNeeds = w.Plant.Taken(t.was, false), w.Plant.Taken(t.was, true)
	return own, true
}

// staff names the people and tools of the plan's tasks, which are still in the order of the problem.
func (r *reading) staff() {
	var tasks []staffing.Task
	noted := false
	for _, t := range r.tasks {
		if !r.placed(t) {
			continue
		}
		own := staffing.Task{Row: &r.plan.Tasks[len(tasks)], At: r.solution.Tasks[t.number], Fixed: t.Keep == solver.Fixed, Was: t.was}
		if !own.Fixed {
			own.Mode = r.modeOf(t)
		} else if at := r.earlierMode(t); at != none {
			own.Mode = &r.stepOf(t).Modes[t.modes[at]]
		}
		if !noted && !own.Fixed && own.Mode.Thinned {
			noted, r.plan.Notes = true, append(r.plan.Notes, own.Mode.Row.Source.Problem(model.Note, "Needs", fmt.Sprintf(
				"There are too many ways to staff %s to try them all. A spread of them was tried, with everyone in at least one.", r.describe(t))))
		}
		tasks = append(tasks, own)
	}
	staffing.Complete(r.Plant, index.Hours{Machines: r.Problem.Machines, Resources: r.Problem.Resources}, r.Clock, tasks)
}

// modeOf returns the mode that the solver has given a task that is not Fixed.
func (r *reading) modeOf(t *task) *index.Mode {
	return &r.stepOf(t).Modes[t.modes[r.solution.Tasks[t.number].Mode]]
}
