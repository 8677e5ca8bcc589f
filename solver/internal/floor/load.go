package floor

import "slices"

// Load gathers operations that run together in an oven.
type Load struct {
	floor   *Floor
	members []Slot
	room    float64
	minutes int
}

// IsOven reports whether a machine runs loads.
func (f *Floor) IsOven(machine int) bool { return f.shop.Problem.Machines[machine].BatchSize > 0 }

// NewLoad opens a load with the operation of a slot on an oven.
func (f *Floor) NewLoad(first Slot) Load {
	return Load{
		floor: f, members: []Slot{first},
		room:    f.shop.Problem.Machines[first.Machine].BatchSize - f.quantity(first.Op),
		minutes: f.shop.Ops[first.Op].Choices[first.Choice].Minutes,
	}
}

func (f *Floor) quantity(op int) float64 { return f.shop.Problem.Tasks[f.shop.Ops[op].Task].Quantity }

// Add puts a released operation in the load if it is of the load's family, has arrived and fits.
func (l *Load) Add(op, choice int) bool {
	const noise = 1e-9
	f, first := l.floor, l.members[0]
	c := &f.shop.Ops[op].Choices[choice]
	if c.Mode.Family != f.shop.Ops[first.Op].Choices[first.Choice].Mode.Family ||
		f.quantity(op) > l.room+noise || f.Ready(op) > first.Start || l.clashes(op, c.Mode.Needs) {
		return false
	}
	l.members = append(l.members, Slot{Op: op, Choice: choice, Machine: first.Machine})
	l.room -= f.quantity(op)
	l.minutes = max(l.minutes, c.Minutes)
	return true
}

// clashes reports whether the operation, another of its group, or the last of its tools is in the load.
func (l *Load) clashes(op int, needs []int) bool {
	ops := l.floor.shop.Ops
	for _, m := range l.members {
		if m.Op == op || ops[op].Group > 0 && ops[m.Op].Group == ops[op].Group {
			return true
		}
	}
	for _, r := range needs {
		taken := 0
		for _, m := range l.members {
			if slices.Contains(ops[m.Op].Choices[m.Choice].Mode.Needs, r) {
				taken++
			}
		}
		if units := l.floor.tools.units[r]; taken >= len(units) || units[taken] > l.members[0].Begin {
			return true
		}
	}
	return false
}

// Book runs the load for as long as its longest operation takes.
func (l *Load) Book() {
	first := l.floor.earliest(l.members[0].Op, l.members[0].Choice, l.minutes)
	l.floor.Book(first)
	for _, m := range l.members[1:] {
		m.Begin, m.Start, m.End = first.Begin, first.Start, first.End
		l.floor.Book(m)
	}
}
