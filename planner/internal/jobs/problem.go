package jobs

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

const defaultSafetyMargin = 60

// commit writes the jobs into the problem.
func (w *Work) commit() {
	p := &solver.Problem{Orders: w.Orders, Objectives: w.Plant.Typed.Settings.Objectives, Bins: slices.Clone(w.Plant.Bins)}
	p.SafetyMargin = index.Or(w.Plant.Typed.Settings.SafetyMargin, defaultSafetyMargin)
	w.Problem = p
	w.decideLeftovers()
	steps, lots, groups := map[stepKey][]knownStep{}, 0, 0
	for n, j := range w.jobs {
		p.Lines = append(p.Lines, w.solverLine(j))
		for split, d := range j.splits {
			for _, t := range d.tasks {
				if t.siblings != nil && t.siblings[0] == t {
					groups++
				}
				if t.siblings != nil {
					t.Group = groups
				}
				t.Line, t.Split, t.Lot = n, split, lots+t.Lot
				t.Release = max(t.Release, p.Lines[n].Release)
				t.Step = w.solverStep(t, steps)
				w.tasks = append(w.tasks, t)
			}
			lots += d.lots
		}
	}
	// A cast runs in the order of its tasks, and a carried one may span several lines.
	slices.SortFunc(w.tasks[:len(w.state.Tasks)], func(a, b *task) int { return a.origin - b.origin })
	w.formCasts()
	w.addDates()
	for n, t := range w.tasks {
		t.number, p.Tasks = n, append(p.Tasks, t.Task)
	}
	for n, j := range w.jobs {
		for _, d := range j.splits {
			for _, l := range d.links {
				w.addLink(l, n)
			}
		}
	}
	w.addLateLeaving()
	w.keepMaxEarly()
	w.addSuccessions()
	w.addFixtures()
	w.loosenForSetups()
	for n, t := range w.tasks {
		p.Tasks[n] = t.Task
	}
	w.addHours()
	w.openEquipment()
	w.addPlaces()
}

func (w *Work) solverLine(j *job) solver.Line {
	if j.line == none {
		return solver.Line{Order: none, Due: solver.Forever, Splits: 1, ToStock: true}
	}
	l := &w.Lines[j.line]
	return solver.Line{
		Order: l.Owner, Release: l.Earliest, Due: l.Latest, Deadline: l.Firm(), Splits: len(j.splits),
	}
}

// knownStep is a step of the problem, with the modes that it allows.
type knownStep struct {
	modes  []int
	number int
}

// solverStep returns the problem's step for a task, and sets the task's earlier place.
func (w *Work) solverStep(t *task, known map[stepKey][]knownStep) int {
	p := w.Problem
	if t.was != nil {
		machine := w.Plant.MachineNames.Find(t.was.Machine)
		t.Previous = w.placement(t)
		t.Previous.Mode = w.earlierMode(t)
		switch {
		case t.Previous.Mode != none && t.Keep == solver.Fixed:
			if m, differs := w.asStaffed(t, &w.stepOf(t).Modes[t.modes[t.Previous.Mode]]); differs {
				t.modes = t.modes[t.Previous.Mode:][:1]
				t.Previous.Mode, p.Steps = 0, append(p.Steps, solver.Step{Modes: []solver.Mode{m}})
				return len(p.Steps) - 1
			}
		case t.Previous.Mode != none:
		case t.Keep == solver.Fixed:
			t.Previous.Mode, p.Steps = 0, append(p.Steps, w.formerStep(t, machine))
			return len(p.Steps) - 1
		default:
			t.Keep, t.Previous = solver.New, solver.Placement{}
		}
	}
	key := stepKey{t.product, t.step}
	for _, k := range known[key] {
		if slices.Equal(k.modes, t.modes) {
			return k.number
		}
	}
	step := solver.Step{Modes: make([]solver.Mode, len(t.modes))}
	for i, k := range t.modes {
		step.Modes[i] = w.stepOf(t).Modes[k].Mode
	}
	known[key], p.Steps = append(known[key], knownStep{t.modes, len(p.Steps)}), append(p.Steps, step)
	return len(p.Steps) - 1
}

func (w *Work) placement(t *task) solver.Placement {
	at := solver.Placement{Start: w.Clock.Minute(t.was.Start), End: w.Clock.Minute(t.was.End), Quantity: t.was.Quantity}
	at.Begin = w.Clock.Minute(t.was.Begin())
	if t.Keep == solver.Fixed && t.was.Status == model.Running {
		// Not even a task of no length fits in before it.
		at.Begin = min(at.Begin, -1)
	}
	if t.Keep == solver.Fixed && at.Start < 0 {
		// What it made for work that is over, or for stock, is no surplus in anyone's bin.
		at.Quantity = math.SmallestNonzeroFloat64 // The solver takes 0 for not given.
		for _, l := range t.out {
			if !l.CoProduct && !l.Removed && !l.toStock {
				at.Quantity += l.Quantity + l.Spare
			}
		}
	}
	return at
}

// formerStep stands in for work that was begun under a recipe, or on a machine, that is gone.
// Such a machine is one more after the plant's own.
func (w *Work) formerStep(t *task, machine int) solver.Step {
	p := w.product(t.product)
	m := solver.Mode{Yield: 1, MaxWait: none, Family: w.Plant.FamilyNames.Add(cmp.Or(p.Family, p.Name))}
	if t.step != none {
		m, _ = w.asStaffed(t, &w.stepOf(t).Modes[0])
	}
	if t.ended() {
		// The opening state says where it has left its tools.
		m.Needs, m.SetupNeeds = nil, nil
	}
	if m.Machine = machine; machine == none {
		m.Machine, m.InLine = len(w.Plant.Machines), nil
	}
	return solver.Step{Modes: []solver.Mode{m}}
}

// addLink writes a link into the problem. One that touches an open shop's lot is repeated, as a
// plain precedence, for each of its other steps.
func (w *Work) addLink(l *link, line int) {
	if l.from != nil && l.from.Keep == solver.Fixed && l.to == nil && l.line == none && (l.Quantity <= noise || l.toStock) {
		return
	}
	for _, from := range withSiblings(l.from) {
		for _, to := range withSiblings(l.to) {
			written := l
			if from != l.from || to != l.to {
				if from == nil || to == nil && l.line == none {
					continue
				}
				written = &link{from: from, to: to, line: l.line, product: none, Link: solver.Link{Material: l.Material, Previous: solver.Passage{Bin: none}}}
			}
			written.From, written.To, written.Line = numberOf(from), numberOf(to), none
			if l.line != none {
				written.Line = line
			}
			written.InBin = l.line != none && w.blends(from) && !l.CoProduct
			if l.CoProduct && w.Plant.Unfinished(l.product) {
				written.Share = none
			}
			written.number = len(w.links)
			w.links, w.Problem.Links = append(w.links, written), append(w.Problem.Links, written.Link)
		}
	}
}

func withSiblings(t *task) []*task {
	if t != nil && t.siblings != nil {
		return t.siblings
	}
	return []*task{t}
}

func numberOf(t *task) int {
	if t == nil {
		return none
	}
	return t.number
}

// addHours sets the horizon, and the closed times up to it.
func (w *Work) addHours() {
	p := w.Problem
	period := solver.Span{To: w.horizon()}
	for _, t := range w.tasks {
		if t.Keep == solver.Fixed && t.Previous.End+w.longestMinWait(t) > 0 {
			period.From = min(period.From, t.Previous.Begin)
		}
	}
	if len(w.Plant.Typed.Shifts) > 0 {
		p.Horizon = period.To
	}
	hours := w.Plant.Hours(w.Clock, period)
	p.Machines, p.Resources = hours.Machines, hours.Resources
	for m, family := range w.state.Families {
		p.Machines[m].Family = family
	}
	if slices.ContainsFunc(p.Steps, func(s solver.Step) bool { return s.Modes[0].Machine == len(p.Machines) }) {
		stage := 0
		for _, m := range p.Machines {
			stage = max(stage, m.Stage+1)
		}
		p.Machines = append(p.Machines, solver.Machine{Stage: stage, Family: none})
	}
}

// longestMinWait is how long after a task's end its hours can still decide when its lot may be drawn.
func (w *Work) longestMinWait(t *task) int {
	longest := 0
	for _, l := range t.out {
		if l.to == nil || l.to.step == none {
			continue
		}
		for _, k := range l.to.modes {
			longest = max(longest, w.stepOf(l.to).Modes[k].MinWait)
		}
	}
	return longest
}

// horizon is time enough to run every task on its own, one after the other, after the last
// release and the last downtime.
func (w *Work) horizon() int {
	from, work := w.Plant.Regular(w.Clock), 0.0
	for _, t := range w.tasks {
		from = max(from, t.Release, t.MinEnd, t.Previous.End)
		if t.Keep == solver.Fixed || t.Split > 0 {
			continue
		}
		longest := 0.0
		for _, k := range t.modes {
			m := &w.stepOf(t).Modes[k]
			longest = max(longest, elapsed(m, t.worst)+float64(w.Plant.Machines[m.Machine].Cleaning*week/max(1, m.Week.Open)))
		}
		work += longest
	}
	return int(min(index.MaxMinutes, float64(from)+float64(w.stretch)*(8*week+2*work)))
}

const week = 7 * 24 * 60

// elapsed is about how long a lot takes in a mode, with its setup, its wait and the closed hours.
func elapsed(m *index.Mode, quantity float64) float64 {
	return (m.Minutes(quantity)+float64(m.Setup))*week/float64(max(1, m.Week.Open)) + float64(m.MinWait)
}

// blends reports that a task that has yet to be placed runs in a bin.
func (w *Work) blends(t *task) bool {
	return t != nil && t.Keep != solver.Fixed && slices.ContainsFunc(w.machinesOf(t), w.Plant.IsBlender)
}
