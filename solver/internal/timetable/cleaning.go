package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// wearBefore is how much a machine has run since its last cleaning, at a position in its queue.
func (tt *Timetable) wearBefore(machine, position int) model.Wear {
	var wear model.Wear
	for i := position - 1; i >= 0; i-- {
		t := int(tt.queues[machine][i])
		b := &tt.at[t]
		if b.spec.Machine != machine || model.Ended(&tt.Problem.Tasks[t]) {
			continue
		}
		wear = wear.Plus(model.WearOfRun(b.start, b.end, b.minutes))
		if model.Cleans(b.spec.machine, b.setup) {
			return wear
		}
	}
	return wear.Plus(tt.Problem.Machines[machine].Wear)
}

// wearAfter is how much a machine runs from a position in its queue until its next cleaning.
func (tt *Timetable) wearAfter(machine, position int) model.Wear {
	var wear model.Wear
	for _, t := range tt.queues[machine][position:] {
		b := &tt.at[t]
		if b.spec.Machine != machine {
			continue
		}
		if model.Cleans(b.spec.machine, b.setup) {
			break
		}
		wear = wear.Plus(model.Wear{Minutes: b.minutes, Lots: 1})
	}
	return wear
}

// clean makes a slot's setup a cleaning if its run, or those that follow, would be overdue without one.
// It reports false if they would be even so.
func (tt *Timetable) clean(t int, s *slot) bool {
	w := s.spec
	run := model.Wear{Minutes: s.minutes, Lots: 1}
	if model.Overdue(w.machine, run) {
		return tt.fail(t, model.RunTooLong, none)
	}
	// A cast cannot stop for a cleaning.
	for _, lot := range tt.tasks[t].restOfCast {
		run = run.Plus(model.Wear{Minutes: model.RunMinutes(w.Mode, tt.limits[lot].quantity), Lots: 1})
	}
	if model.Overdue(w.machine, run) {
		return tt.fail(t, model.CannotFollow, none)
	}
	run = run.Plus(tt.wearAfter(w.Machine, s.position))
	s.setup, s.wear = model.WithCleaning(w.machine, tt.wearBefore(w.Machine, s.position), run, s.setup)
	return !model.Overdue(w.machine, s.wear)
}

// keepCleaning returns the setup of the task at a position once s comes before it, given its plain
// setup. A cleaning stays one if it is Fixed or still needed.
func (tt *Timetable) keepCleaning(position, setup int, s *slot) int {
	machine := s.spec.Machine
	n := int(tt.queues[machine][position])
	next := &tt.at[n]
	if !model.Cleans(next.spec.machine, next.setup) {
		return setup
	}
	wear := s.wear.Plus(model.Wear{Minutes: next.minutes, Lots: 1}).Plus(tt.wearAfter(machine, position+1))
	if tt.fixed(n) || model.Overdue(next.spec.machine, wear) {
		return max(setup, next.spec.machine.Cleaning)
	}
	return setup
}

// mayRunLonger reports that the load of a slot can take so many more minutes before its machine is overdue.
func (tt *Timetable) mayRunLonger(s *slot, more int) bool {
	w := s.spec
	if !w.cleaned {
		return true
	}
	wear := tt.wearBefore(w.Machine, s.position+1).Plus(tt.wearAfter(w.Machine, s.position+1))
	return !model.Overdue(w.machine, wear.Plus(model.Wear{Minutes: more}))
}
