package schedule

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Plan is a copy of a schedule. Once made, it is never changed.
type Plan struct {
	// Ops has the state of each Movable operation.
	Ops []State
	// Order may be nil. The operations are then taken in the order of their times.
	Order []int32
}

// Plan copies the schedule as it is now.
func (s *Schedule) Plan() Plan {
	plan := Plan{make([]State, s.Movable), slices.Clone(s.Order)}
	for v := range plan.Ops {
		plan.Ops[v] = s.nodes[v].State
	}
	s.Work += 10 * s.Movable
	return plan
}

// PlanOf reads a plan from placements by task. Tasks that share an oven and their times share a load.
func (s *Shop) PlanOf(tasks []model.Placement) Plan {
	plan := Plan{Ops: make([]State, s.Movable)}
	for v := range plan.Ops {
		at := tasks[s.Ops[v].Task]
		plan.Ops[v] = State{Begin: clamp(at.Begin), Start: clamp(at.Start), End: clamp(at.End), Choice: int32(at.Mode)}
	}
	return plan
}

// Write puts a plan into placements by task, and returns the setup minutes of its operations.
func (s *Shop) Write(plan Plan, tasks []model.Placement) (setup int) {
	for v, at := range plan.Ops {
		tasks[s.Ops[v].Task] = model.Placement{
			Mode: int(at.Choice), Begin: int(at.Begin), Start: int(at.Start), End: int(at.End), Quantity: s.Ops[v].quantity,
		}
		setup += int(at.Setup)
	}
	return setup
}

// Load takes a plan's choices, holds and order, and gives each operation its earliest time.
// It reports false, and leaves the schedule of no use, if those sequences break a rule.
func (s *Schedule) Load(plan Plan) bool {
	s.endTrial()
	s.empty()
	s.Order = s.Order[:0]
	for v := range int32(len(s.Ops)) {
		op, n := &s.Ops[v], &s.nodes[v]
		*n = node{firstSlot: op.firstSlot, place: None, latestStart: Forever, latestEnd: Forever}
		if fixed := op.Fixed; fixed != nil {
			n.State = State{Begin: clamp(fixed.Begin), Start: clamp(fixed.Start), End: clamp(fixed.End), Cause: None}
		} else {
			n.State = plan.Ops[v]
		}
		n.mode, n.kept = op.Choices[n.Choice].Mode, n.State
		if !op.Past {
			s.Order = append(s.Order, v)
		}
	}
	if plan.Order == nil {
		s.sortByTime()
	} else {
		copy(s.Order, plan.Order)
	}
	s.loads = 0
	for i, v := range s.Order {
		n := &s.nodes[v]
		n.place = int32(i)
		n.Load = s.NewLoad()
		if i > 0 && s.sameTurn(&s.nodes[s.Order[i-1]], n) {
			n.Load = s.nodes[s.Order[i-1]].Load
		}
		s.link(v, n.Choice)
	}
	for _, v := range s.Order {
		s.touch(v)
		s.keepTightWaits(v)
	}
	s.trial.stale = append(s.trial.stale, s.Order...)
	ok := s.retime(AnyDelay, delaysInLoad)
	s.Keep()
	return ok
}

// keepTightWaits holds the sources for which an operation waits as long as it may, which spares finding
// their times again one delay after another.
func (s *Schedule) keepTightWaits(v int32) {
	n := &s.nodes[v]
	n.freed = true
	for _, in := range s.Ops[v].In {
		if in.Op != None && n.mode.maxWait != None && n.Start-s.nodes[in.Op].End == n.mode.maxWait {
			s.nodes[in.Op].minEnd = s.nodes[in.Op].End
		}
	}
}

func (s *Schedule) sameTurn(a, b *node) bool {
	return a.mode.Oven && a.mode.machine == b.mode.machine && a.Start == b.Start && a.End == b.End
}

// sortByTime orders the operations by start, as far as their inputs allow, and keeps each load together.
func (s *Schedule) sortByTime() {
	slices.SortFunc(s.Order, func(v, w int32) int {
		a, b := &s.nodes[v], &s.nodes[w]
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.mode.machine, b.mode.machine), cmp.Compare(v, w))
	})
	sorted := slices.Clone(s.Order)
	s.Order = s.Order[:0]
	for _, v := range sorted {
		s.appendAfterInputs(v)
	}
	s.Work += 120 * len(sorted)
	if !s.HasOvens && slices.ContainsFunc(s.Sequences, func(q Sequence) bool { return q.Units > 1 }) {
		s.sortByBegin()
	}
}

// sortByBegin brings each operation forward to the begin of its setup, as far as its inputs, machines and
// tools allow. A pool's units are sure to go round only if they are taken in that order.
func (s *Schedule) sortByBegin() {
	keys, last := make([]int32, len(s.Ops)), make([]int32, len(s.Sequences))
	for _, v := range s.Order {
		op, n := &s.Ops[v], &s.nodes[v]
		turns := func(visit func(sequence int32)) {
			for _, u := range n.mode.uses {
				if s.Sequences[u.sequence].Units == 1 {
					visit(u.sequence)
				}
			}
			if op.group != None {
				visit(op.group)
			}
		}
		keys[v] = n.Begin
		for _, in := range op.In {
			if in.Op != None {
				keys[v] = max(keys[v], keys[in.Op])
			}
		}
		turns(func(q int32) { keys[v] = max(keys[v], last[q]) })
		turns(func(q int32) { last[q] = keys[v] })
	}
	slices.SortStableFunc(s.Order, func(v, w int32) int { return cmp.Compare(keys[v], keys[w]) })
}

func (s *Schedule) appendAfterInputs(v int32) {
	if v == None || s.Ops[v].Past || s.nodes[v].place != None {
		return
	}
	for _, in := range s.Ops[v].In {
		s.appendAfterInputs(in.Op)
	}
	s.nodes[v].place = int32(len(s.Order))
	s.Order = append(s.Order, v)
}
