package bound

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

type machine struct {
	// booked is the time of its Fixed tasks; closed is that and the calendar's closed time.
	booked, closed []model.Span
	// firstSetup has, for each family that the machine can run, the least setup that must come
	// before the first task of that family.
	firstSetup map[int]int
}

func relaxMachines(p *model.Problem) []machine {
	machines := make([]machine, len(p.Machines))
	for m := range machines {
		machines[m].firstSetup = map[int]int{}
	}
	for m, modes := range modesByMachine(p) {
		machines[m].findFirstSetups(&p.Machines[m], modes)
	}
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.Keep != model.Fixed {
			continue
		}
		mode := &p.Steps[t.Step].Modes[t.Previous.Mode]
		machines[mode.Machine].firstSetup[mode.Family] = 0
		for _, m := range append([]int{mode.Machine}, mode.InLine...) {
			// New lots may join a Fixed load.
			if p.Machines[m].BatchSize == 0 && p.Machines[mode.Machine].BatchSize == 0 && t.Previous.End > 0 {
				machines[m].booked = append(machines[m].booked, model.Span{From: t.Previous.Begin, To: t.Previous.End})
			}
		}
	}
	for m := range machines {
		own := &machines[m]
		own.booked, own.closed = timing.Merge(own.booked), p.Machines[m].Closed
		if len(own.booked) > 0 {
			own.closed = timing.Merge(own.closed, own.booked)
		}
	}
	return machines
}

func modesByMachine(p *model.Problem) [][]*model.Mode {
	modes := make([][]*model.Mode, len(p.Machines))
	for _, step := range p.Steps {
		for k := range step.Modes {
			m := &step.Modes[k]
			modes[m.Machine] = append(modes[m.Machine], m)
		}
	}
	return modes
}

func (m *machine) findFirstSetups(spec *model.Machine, modes []*model.Mode) {
	const maxPairs = 20_000
	families := []int{spec.Family}
	if len(spec.Changeovers) > 0 {
		for _, mode := range modes {
			families = append(families, mode.Family)
		}
		slices.Sort(families)
		families = slices.Compact(families)
	}
	for _, mode := range modes {
		least := 0
		if mode.Family != spec.Family && (len(families) == 1 || len(families)*len(modes) <= maxPairs) {
			least = model.Forever
			for _, after := range families {
				if after != mode.Family {
					least = min(least, model.SetupMinutes(spec, mode, after, false))
				}
			}
		}
		if known, ok := m.firstSetup[mode.Family]; !ok || least < known {
			m.firstSetup[mode.Family] = least
		}
	}
}

// fit returns the earliest run from start that follows its family's first setup and spans no Fixed task.
func (m *machine) fit(start, minutes int, mode *model.Mode, hours *timing.Hours) (from, end int) {
	start = max(start, m.firstSetup[mode.Family])
	if minutes == 0 {
		return start, start
	}
	for {
		_, from, end = hours.Fit(start, 0, minutes, mode.NoPause)
		booked := timing.After(m.booked, from)
		if len(booked) == 0 || booked[0].From >= end {
			return from, end
		}
		start = booked[0].To
	}
}

// anyOpen returns the calendar that is open whenever one of the machines is.
func (r *relaxation) anyOpen(machines []int) *timing.Calendar {
	closed := r.machines[machines[0]].closed
	for _, m := range machines[1:] {
		closed = intersect(closed, r.machines[m].closed)
	}
	return timing.New(closed)
}

func intersect(a, b []model.Span) (both []model.Span) {
	for len(a) > 0 && len(b) > 0 {
		if s := (model.Span{From: max(a[0].From, b[0].From), To: min(a[0].To, b[0].To)}); s.From < s.To {
			both = append(both, s)
		}
		if a[0].To < b[0].To {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}

// clearance is the idle time that every one of the machines needs between two lots.
// It may pass in closed time, so only machines that are always open count it.
func (r *relaxation) clearance(machines []int) int {
	least := model.Forever
	for _, m := range machines {
		if len(r.machines[m].closed) > 0 || r.Machines[m].BatchSize > 0 {
			return 0
		}
		least = min(least, r.Machines[m].Clearance)
	}
	return least
}
