package problem

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/replay"
	"github.com/rollplan/rollplan/solver"
)

// Drop makes the problem that of putting some tasks of the plan that it sets out from on a machine, at about a start.
func (p *Problem) Drop(plan, inForce *model.Plan, ids []string, machine string, start time.Time) (solver.Drop, error) {
	objectives := p.Objectives
	p.KeepTurns(plan, false)
	p.Objectives = objectives
	drop, told := solver.Drop{Start: p.clock.Minute(start), Told: make([]bool, len(p.Tasks))}, byID(inForce)
	for _, t := range p.openAs {
		was := told[model.Key(p.tasks[t].ID)]
		drop.Told[t] = was != nil && was.Status == model.Frozen
	}
	for _, id := range ids {
		open := slices.IndexFunc(p.state.Open, func(t replay.Task) bool { return t.ID == id })
		if open == none {
			return drop, fmt.Errorf("task %s has begun", id)
		}
		t, row := p.openAs[open], p.state.Open[open].Task
		task := &p.Tasks[t]
		row.Machine = machine
		mode := p.plant.ModeOf(p.stepAt(task.Step), &row)
		if mode == none {
			return drop, fmt.Errorf("%q cannot run task %s. Choose %s", machine, id, p.machinesOf(task.Step, false))
		}
		task.Keep, p.Start[t].Mode, drop.Tasks = solver.Kept, mode, append(drop.Tasks, t)
	}
	return drop, nil
}

// TaskID names one of the solver's tasks. It is blank for none.
func (p *Problem) TaskID(t int) string {
	if t == none {
		return ""
	}
	return p.tasks[t].ID
}

// WhyStuck words the obstacle of a drop after which some task has no place.
func (p *Problem) WhyStuck(l solver.Landing) string { return p.explain(max(0, l.Line), l.Obstacle) }

// Nearest writes the plan of a drop that has not landed, which need not keep its pins.
func (p *Problem) Nearest(l solver.Landing) (*model.Plan, error) {
	p.Pins = nil
	return p.Plan(l.Solution)
}
