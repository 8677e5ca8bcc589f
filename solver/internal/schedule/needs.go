package schedule

import "slices"

// Need is some units of a sequence.
type Need struct {
	Sequence, Units int32
	SetupOnly       bool
}

// Needs lists what each choice of each Movable operation takes, its machine last.
func (s *Shop) Needs() [][][]Need {
	needs, known := make([][][]Need, s.Movable), map[*Mode][]Need{}
	for v := range needs {
		op := &s.Ops[v]
		for _, c := range op.Choices {
			if known[c.Mode] == nil {
				for _, u := range slices.Backward(c.Mode.uses) {
					known[c.Mode] = append(known[c.Mode], Need{u.sequence, u.units, u.span == setupOnly})
				}
			}
			list := known[c.Mode]
			if op.group != None {
				list = append([]Need{{Sequence: op.group, Units: 1}}, list...)
			}
			needs[v] = append(needs[v], list)
		}
	}
	return needs
}

// Shared reports whether some operation stands in another sequence than its machine's.
func (s *Shop) Shared() bool { return int(s.slots) > len(s.Sequences)+len(s.Ops) }

// Opening has when each unit is first free, in order.
func (q *Sequence) Opening() []int32 { return q.opening }

// Family is what a machine is set up for at first.
func (q *Sequence) Family() int32 { return q.family }
