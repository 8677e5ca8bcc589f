package jobs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// checkPins names the pinned starts that no plan can keep, so that no search is spent on them.
func (w *Work) checkPins() {
	pinned := slices.DeleteFunc(slices.Clone(w.tasks), func(t *task) bool { return !t.startPinned() })
	if len(pinned) == 0 || w.state.Edited {
		return
	}
	slices.SortStableFunc(pinned, func(a, b *task) int { return cmp.Compare(a.Release, b.Release) })
	inputs := map[*task][]*task{}
	for _, l := range w.links {
		if l.from != nil && l.to != nil {
			inputs[l.to] = append(inputs[l.to], l.from)
		}
	}
	known, lastOn := map[*task]earliest{}, map[int]*task{}
	for _, t := range pinned {
		if ready := w.inputReady(t, inputs, known); ready.start > t.Release {
			w.contradict(t, fmt.Sprintf("its input cannot be there before %s", w.when(ready.start)), ready.pinned)
		} else if w.runEnd(t, t.Release, true) == solver.Forever {
			w.contradict(t, fmt.Sprintf("%s is closed or down then, or before the run could end", w.machineNames(t, false)), nil)
		} else if machines := w.machinesOf(t); len(machines) == 1 && !w.Plant.Unlimited(machines[0]) {
			w.checkMachineFree(t, lastOn)
		}
	}
}

func (w *Work) when(minute int) string { return say.Time(w.Clock.Time(minute)) }

func (w *Work) contradict(t *task, why string, other *task) {
	if other != nil {
		why += fmt.Sprintf(", because of %s (task %s)", pinRow(other.pin.start), other.id)
	}
	w.errors = append(w.errors, w.pinProblem(t, fmt.Sprintf("cannot be kept: it starts on %s, but %s. Move or remove a pin.", w.when(t.Release), why)))
}

func (w *Work) checkMachineFree(t *task, lastOn map[int]*task) {
	for _, m := range w.stepOf(t).Modes[t.modes[0]].Machines() {
		machine, other := &w.Plant.Machines[m], lastOn[m]
		if other != nil && (machine.BatchSize == 0 || other.Release != t.Release) {
			if free := w.runEnd(other, other.Release, false) + machine.Clearance; free > t.Release {
				w.contradict(t, fmt.Sprintf("%s is busy until %s", w.Plant.Typed.Machines[m].Name, w.when(free)), other)
				return
			}
		}
		lastOn[m] = t
	}
}

// earliest bounds a task's run from below, and names the pinned task that sets the bound.
type earliest struct {
	start, end int
	pinned     *task
}

func (w *Work) inputReady(t *task, inputs map[*task][]*task, known map[*task]earliest) earliest {
	var ready earliest
	for _, from := range inputs[t] {
		source := w.earliestRun(from, inputs, known)
		start := solver.Forever
		for _, k := range t.modes {
			m, at := &w.stepOf(t).Modes[k], source.end
			if m.Transfer == solver.Continuous || m.TransferBatch > 0 {
				at = source.start
			}
			start = min(start, at+m.MinWait)
		}
		if start > ready.start {
			ready = earliest{start: start, pinned: source.pinned}
		}
	}
	return ready
}

func (w *Work) earliestRun(t *task, inputs map[*task][]*task, known map[*task]earliest) earliest {
	if t.Keep == solver.Fixed {
		return earliest{start: t.Previous.Start, end: t.Previous.End}
	}
	run, ok := known[t]
	if !ok {
		if run = (earliest{start: t.Release, pinned: t}); !t.startPinned() {
			run = w.inputReady(t, inputs, known)
			run.start = max(run.start, t.Release)
		}
		run.end = w.runEnd(t, run.start, false)
		known[t] = run
	}
	return run
}

// runEnd is the soonest that a run from a start can end. If it must start exactly then, modes that
// are closed, or would meet a stop, do not count.
func (w *Work) runEnd(t *task, start int, exactly bool) int {
	hours, soonest := index.Hours{Machines: w.Problem.Machines, Resources: w.Problem.Resources}, solver.Forever
	for _, k := range t.modes {
		m := &w.stepOf(t).Modes[k]
		minutes := m.WholeMinutes(t.Quantity)
		end := hours.Add(m, start, minutes)
		if exactly && minutes > 0 && (hours.Add(m, start, 1) > start+1 || m.NoPause && end > start+minutes || hours.Stop(m, solver.Span{From: start, To: end}) != nil) {
			continue
		}
		soonest = min(soonest, end)
	}
	return soonest
}

// MissedPins returns a problem for each pinned start that a solution does not keep.
func (w *Work) MissedPins(s *solver.Solution) []model.Problem {
	var problems []model.Problem
	for _, t := range w.tasks {
		if at := s.Tasks[t.number]; t.startPinned() && at.Mode != none && at.Start != t.Release {
			problems = append(problems, w.pinProblem(t, fmt.Sprintf(
				"cannot be kept: it starts on %s, but with the other pins, the frozen work, its setup and its inputs the nearest start found is %s. Move or remove a pin.",
				w.when(t.Release), w.when(at.Start))))
		}
	}
	return problems
}
