package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// openEquipment gives the machines their wear, and the mounted tools their machines.
func (w *Work) openEquipment() {
	for _, wear := range w.state.Wear {
		if m := w.Plant.MachineNames.Find(wear.Machine); m != none {
			w.Problem.Machines[m].Wear = solver.Wear{Minutes: wear.Minutes, Lots: wear.Lots}
		}
	}
	for _, mount := range w.state.Mounts {
		if tool, _ := w.Plant.GroupOf(&model.Assignment{Resource: mount.Tool}); tool != none {
			w.Problem.Resources[tool].On = w.Plant.MachineNames.Find(mount.Machine)
		}
	}
}

// addPlaces gives each task its own copy of any unlimited machine, so that no method has to know of those.
func (w *Work) addPlaces() {
	p := w.Problem
	type key struct{ machine, task int }
	places, copies := map[key]int{}, map[int][]int{}
	unlimited := func(m solver.Mode) bool {
		return w.Plant.Unlimited(m.Machine) || slices.ContainsFunc(m.InLine, w.Plant.Unlimited)
	}
	for n, t := range w.tasks {
		if t.ended() || !slices.ContainsFunc(p.Steps[t.Step].Modes, unlimited) {
			continue
		}
		placeOn := func(machine int) int {
			if !w.Plant.Unlimited(machine) {
				return machine
			}
			k := key{machine, n}
			if _, known := places[k]; !known {
				places[k], copies[machine] = len(p.Machines), append(copies[machine], len(p.Machines))
				p.Machines = append(p.Machines, p.Machines[machine])
			}
			return places[k]
		}
		modes := slices.Clone(p.Steps[t.Step].Modes)
		for k := range modes {
			m := &modes[k]
			m.Machine, m.InLine = placeOn(m.Machine), slices.Clone(m.InLine)
			for i, machine := range m.InLine {
				m.InLine[i] = placeOn(machine)
			}
		}
		t.Step, p.Tasks[n].Step, p.Steps = len(p.Steps), len(p.Steps), append(p.Steps, solver.Step{Modes: modes})
	}
	withCopies := func(machines []int) []int {
		for _, m := range machines {
			machines = append(slices.Clip(machines), copies[m]...)
		}
		return machines
	}
	for i := range p.Machines {
		p.Machines[i].Feeds = withCopies(p.Machines[i].Feeds)
	}
	for i := range p.Bins {
		bin := &p.Bins[i]
		bin.FilledBy, bin.Feeds, bin.Routes = withCopies(bin.FilledBy), withCopies(bin.Feeds), slices.Clone(bin.Routes)
		for k := range bin.Routes {
			bin.Routes[k].Feeds = withCopies(bin.Routes[k].Feeds)
		}
	}
}
