package timetable

import (
	"sort"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// mounting is how things stand with a mode's mounted tools at some time.
type mounting struct {
	// moves reports that one of them has to come from another machine.
	moves bool
	// disturbs reports that using them now would change the setup of their next task.
	disturbs bool
	// until is the next start of a task that uses one, or forever.
	until int
}

// mountingAt looks at the tools of a mode for a run that starts at a time, or after it but before their next task.
func (tt *Timetable) mountingAt(w *modeSpec, start int) mounting {
	m := mounting{until: forever}
	for _, tool := range w.mounts {
		users, i := tt.usersOf(tool, start)
		last := tt.Problem.Resources[tool].On
		if i > 0 {
			last = tt.at[users[i-1]].spec.Machine
		}
		m.moves = m.moves || model.Moves(last, w.Machine)
		if i < len(users) {
			next := &tt.at[users[i]]
			changes := model.Moves(last, next.spec.Machine) != model.Moves(w.Machine, next.spec.Machine)
			m.disturbs = m.disturbs || changes && tt.hasSetups[next.spec.Machine]
			m.until = min(m.until, next.start)
		}
	}
	return m
}

// usersOf returns the tasks of a mounted tool, and the position of the first that starts at a time or later.
func (tt *Timetable) usersOf(tool, start int) ([]int32, int) {
	users := tt.queues[len(tt.Problem.Machines)+tool]
	return users, sort.Search(len(users), func(i int) bool { return tt.at[users[i]].start >= start })
}

// mount enters a booked task in the queues of its tools, behind those that start with it.
func (tt *Timetable) mount(t int) {
	for _, tool := range tt.at[t].spec.mounts {
		_, position := tt.usersOf(tool, tt.at[t].start+1)
		tt.enqueue(len(tt.Problem.Machines)+tool, position, t)
	}
}
