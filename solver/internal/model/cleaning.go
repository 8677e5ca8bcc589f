package model

// Wear is how much a machine runs between two cleanings. A load is one lot.
type Wear struct {
	Minutes, Lots int
}

// Plus returns the sum of two wears.
func (w Wear) Plus(more Wear) Wear { return Wear{w.Minutes + more.Minutes, w.Lots + more.Lots} }

// IsCleaned reports whether a machine has to be cleaned from time to time.
func IsCleaned(m *Machine) bool { return m.Cleaning > 0 && m.CleanAfter != Wear{} }

// Cleans reports whether a setup is long enough to count as a cleaning.
func Cleans(m *Machine, setup int) bool { return setup >= m.Cleaning && IsCleaned(m) }

// WearOfRun is what a run of so many working minutes adds. One that is reported wholly outside its
// hours counts from its start to its end.
func WearOfRun(start, end, working int) Wear {
	if working == 0 {
		return Wear{Minutes: end - start, Lots: 1}
	}
	return Wear{Minutes: working, Lots: 1}
}

// Overdue reports whether a wear is more than a machine may have.
func Overdue(m *Machine, w Wear) bool {
	limit := m.CleanAfter
	return m.Cleaning > 0 && (limit.Minutes > 0 && w.Minutes > limit.Minutes || limit.Lots > 0 && w.Lots > limit.Lots)
}

// WithCleaning lengthens the setup before a run to a cleaning if the machine would be overdue
// without one. It returns the wear after the run too, which is Overdue if the run alone is too long.
func WithCleaning(m *Machine, before, run Wear, setup int) (int, Wear) {
	if setup < m.Cleaning && !Overdue(m, before.Plus(run)) {
		return setup, before.Plus(run)
	}
	return max(setup, m.Cleaning), run
}
