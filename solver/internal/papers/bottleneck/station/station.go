// Package station has the sub-problems of the shifting bottleneck procedure: one workstation's
// operations with their heads, tails and delayed precedences, and the ways to sequence them.
// Sections are those of Asadathorn (1997) unless Schutten (1998) is named.
package station

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Station is a work centre; or a tool that several centres use; or one lot of an open shop
// (Schutten, sections 4.6 and 4.9).
type Station struct {
	// Ops are its operations, in order. A task is a place in this list.
	Ops []int
	// machines are those of a work centre. The other kinds number their units from 0.
	machines []int
	kind     kind
}

type kind uint8

const (
	workCentre kind = iota
	sharedTool
	openLot
)

// Of divides a shop into its stations. Work in ovens belongs to its work centre alone.
func Of(s *shop.Shop) (stations []*Station) {
	centres, _ := s.Centres()
	centreOf := make([]int, len(s.Ops))
	users, lots := make([][]int, len(s.Problem.Resources)), map[int][]int{}
	for i, c := range centres {
		if len(c.Ops) > 0 {
			stations = append(stations, &Station{Ops: c.Ops, machines: c.Machines})
		}
		for _, op := range c.Ops {
			centreOf[op] = i
			if hasOvens(s, c.Machines) {
				continue
			}
			for _, r := range toolsOf(&s.Ops[op]) {
				users[r] = append(users[r], op)
			}
			if lot := s.Ops[op].Group; lot > 0 {
				lots[lot] = append(lots[lot], op)
			}
		}
	}
	slices.SortFunc(stations, func(a, b *Station) int { return a.Ops[0] - b.Ops[0] })
	add := func(k kind, ops []int, units int) {
		if len(ops) > units && centreOf[ops[0]] != centreOf[ops[len(ops)-1]] {
			stations = append(stations, &Station{Ops: slices.Sorted(slices.Values(ops)), machines: model.Indices(units), kind: k})
		}
	}
	for r, ops := range users {
		if s.Scarce[r] {
			add(sharedTool, ops, max(1, s.Problem.Resources[r].Count))
		}
	}
	for _, lot := range slices.Sorted(maps.Keys(lots)) {
		add(openLot, lots[lot], 1)
	}
	return stations
}

func hasOvens(s *shop.Shop, machines []int) bool {
	return slices.ContainsFunc(machines, func(m int) bool { return s.Problem.Machines[m].BatchSize > 0 })
}

// toolsOf returns the tools that an operation needs whatever its choice.
func toolsOf(op *shop.Op) []int {
	return slices.DeleteFunc(slices.Compact(slices.Clone(op.Choices[0].Mode.Needs)), func(tool int) bool {
		return slices.ContainsFunc(op.Choices, func(c shop.Choice) bool { return !slices.Contains(c.Mode.Needs, tool) })
	})
}

// asMachines makes the units of a tool, or a lot, the machines of a sub-problem. On them each task
// has the times that the graph gives it on its own machine.
func (st *Station) asMachines(sub *shop.Shop, g *graph.Graph) {
	units := len(st.machines)
	sub.Problem = &model.Problem{Machines: make([]model.Machine, units), Tasks: sub.Problem.Tasks}
	sub.Free, sub.Family = make([]int, units), slices.Repeat([]int{model.None}, units)
	for task, op := range st.Ops {
		sub.Ops[task].Choices = nil
		for unit := range units {
			mode := &model.Mode{Machine: unit, Family: task, NoPause: g.Mode(op).NoPause, MinWait: g.Mode(op).MinWait}
			if st.kind == sharedTool {
				mode.Setup = g.Setup[op]
			}
			choice := shop.Choice{Machine: unit, Minutes: g.Minutes[op], Mode: mode, Hours: cmp.Or(g.Hours(op), &timing.Hours{})}
			sub.Ops[task].Choices = append(sub.Ops[task].Choices, choice)
		}
	}
}

// Select turns a sequence into a selection for the graph.
func (p *Problem) Select(g *graph.Graph, seq Sequence) *graph.Selection {
	p.scratch.run(seq)
	sel := g.SelectionOf(p.scratch.Builder, p.Ops)
	if p.kind != workCentre {
		sel.Loads = nil
		for i := range sel.Sets {
			sel.Sets[i].Machine, sel.Sets[i].Lot = model.None, sel.Sets[i].Lot || p.kind == openLot
		}
	}
	return sel
}

// InOrder returns the loads of the station's selection by their heads. The graph keeps no order
// between two machines, so other stations may since have made the sequence that it came from impossible.
func (st *Station) InOrder(g *graph.Graph, sel *graph.Selection) (seq Sequence) {
	place := make([]int, len(g.Order))
	for at, op := range g.Order {
		place[op] = at
	}
	for _, runs := range sel.Loads {
		load := make([]int, len(runs))
		for i, r := range runs {
			load[i], _ = slices.BinarySearch(st.Ops, r.Op)
		}
		seq = append(seq, load)
	}
	if st.kind != workCentre {
		seq = oneByOne(len(st.Ops))
	}
	slices.SortFunc(seq, func(a, b []int) int {
		x, y := st.Ops[a[0]], st.Ops[b[0]]
		return cmp.Or(g.Head[x]-g.Head[y], place[x]-place[y])
	})
	return seq
}
