package schedule

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// fillOven works out the length of a load, and reports whether its operations can share it.
func (s *Schedule) fillOven(load []int32, family int32, r *request) bool {
	const tolerance = 1e-7
	head := &s.nodes[load[0]]
	quantity, throughput := 0.0, 0.0
	for _, v := range load {
		op, mode := &s.Ops[v], s.nodes[v].mode
		quantity += op.quantity
		throughput += op.quantity / mode.Source.Yield
		if (op.Fixed == nil) != (s.Ops[load[0]].Fixed == nil) {
			return false
		}
		if op.Fixed != nil || v == load[0] {
			continue
		}
		fed := slices.ContainsFunc(op.In, func(in Input) bool { return in.Op != None && s.nodes[in.Op].place >= head.place })
		if fed || !Shareable(mode, head.mode) || mode.SetupAfter(family) != r.setup {
			return false
		}
	}
	if s.Ops[load[0]].Fixed != nil {
		return true
	}
	for _, v := range load {
		n := &s.nodes[v]
		r.minutes = max(r.minutes, n.minutes)
		if len(load) > 1 && n.mode.Source.PerUnit > 0 {
			r.minutes = max(r.minutes, clamp(model.LoadMinutes(n.mode.Source, throughput)))
		}
	}
	return quantity <= s.Source.Problem.Machines[head.mode.machine].BatchSize+tolerance
}

// Shareable reports whether two modes can be in one load.
func Shareable(a, b *Mode) bool {
	return a.Oven && a.machine == b.machine && a.Family == b.Family && a.Hours.Run == b.Hours.Run && a.Hours.Setup == b.Hours.Setup &&
		len(a.Source.InLine)+len(b.Source.InLine) == 0 && !a.mounts && !b.mounts
}

// Room is how much more an operation's load could take, in units of another operation.
func (s *Schedule) Room(v, other int32) float64 {
	first, last := s.LoadOf(v)
	room := s.Source.Problem.Machines[s.Machine(v)].BatchSize
	for _, w := range s.Order[first : last+1] {
		room -= s.Ops[w].quantity
	}
	return room / s.Ops[other].quantity
}
