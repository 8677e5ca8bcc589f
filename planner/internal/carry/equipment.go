package carry

import (
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// newlyDone lists, in order of start, the done tasks that the earlier plan's Wear and Mounts do not count yet.
func (r *Roll) newlyDone() []*task {
	return slices.DeleteFunc(r.byStart(), func(t *task) bool {
		return t.state != done || t.before != nil && t.before.Status == model.Done
	})
}

// wear returns how much each machine has run since it was cleaned, once the done tasks have ended.
func (r *Roll) wear() []model.Wear {
	if r.previous == nil {
		return nil
	}
	all := make([]model.Wear, len(r.plant.Machines))
	for _, wear := range r.previous.Wear {
		if m := r.plant.MachineNames.Find(wear.Machine); m != none {
			all[m] = wear
		}
	}
	last := make([]*task, len(all))
	for _, t := range r.newlyDone() {
		m := r.plant.MachineNames.Find(t.row.Machine)
		if m == none || last[m] != nil && r.plant.Machines[m].BatchSize > 0 && last[m].start == t.start && last[m].end == t.end {
			continue
		}
		if last[m] = t; t.row.Cleaning {
			all[m] = model.Wear{}
		}
		all[m].Minutes += working(r.hours, t.mode, t.start, t.end)
		all[m].Lots++
	}
	var worn []model.Wear
	for m, wear := range all {
		if wear.Lots > 0 && r.plant.Machines[m].CleanAfter != (solver.Wear{}) {
			wear.Machine = r.plant.Typed.Machines[m].Name
			worn = append(worn, wear)
		}
	}
	return worn
}

// mounts returns the machine that each mounted tool is on, once the done tasks have ended.
func (r *Roll) mounts() []model.Mount {
	if r.previous == nil {
		return nil
	}
	on := make([]string, len(r.plant.Groups))
	for _, mount := range r.previous.Mounts {
		if tool, _ := r.plant.GroupOf(&model.Assignment{Resource: mount.Tool}); tool != none {
			on[tool] = mount.Machine
		}
	}
	for _, t := range r.newlyDone() {
		for _, tool := range r.mountedFor(t) {
			on[tool] = t.row.Machine
		}
	}
	var mounts []model.Mount
	for tool, machine := range on {
		if group := &r.plant.Groups[tool]; group.Mounted && machine != "" {
			mounts = append(mounts, model.Mount{Tool: r.plant.Typed.Resources[group.Rows[0]].Name, Machine: machine})
		}
	}
	return mounts
}

// mountedFor lists the mounted tools that a task uses.
func (r *Roll) mountedFor(t *task) []int {
	tools := r.plant.Taken(&t.row, false)
	if t.row.Resources == nil && t.mode != nil {
		tools = slices.Clone(t.mode.Needs)
	}
	return slices.DeleteFunc(tools, func(tool int) bool { return !r.plant.Groups[tool].Mounted })
}

// equipment is a machine, by its key, or else a mounted tool.
type equipment struct {
	machine string
	tool    int
}

// setUpWith lists the equipment whose earlier work decides a task's setup.
func (r *Roll) setUpWith(t *task) []equipment {
	all := []equipment{{machine: model.Key(t.row.Machine), tool: none}}
	for _, tool := range r.mountedFor(t) {
		all = append(all, equipment{tool: tool})
	}
	return all
}

// rival names what two tasks cannot have at once: a machine, a person or a tool. It is blank if there is none.
func (r *Roll) rival(t, other *task) string {
	if shareMachine(t, other) && !r.plant.Unlimited(r.plant.MachineNames.Find(t.row.Machine)) {
		return t.row.Machine
	}
	return r.plant.SharedOne(&t.row, &other.row)
}
