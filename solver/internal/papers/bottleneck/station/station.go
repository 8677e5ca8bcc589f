// Package station has the sub-problems of the shifting bottleneck procedure: one workstation's
// operations with their heads, tails and delayed precedences, and the ways to sequence them.
// Sections are those of Asadathorn (1997) unless Schutten (1998) is named.
package station

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Station is a conflict set: machines that share work, with the tools that only they use; or a
// tool that several stations use; or one lot of an open shop (Schutten, sections 4.6 and 4.9).
type Station struct {
	// Ops are its operations. A task is a place in this list.
	Ops []int

	shop *shop.Shop
	// owner marks its arcs in the graph.
	owner int
	// units has the machine of each unit that can be busy, or model.None for a tool.
	units []int
	ways  [][]way
	kind  kind
	// setups and ovens say whether any of its machines has them.
	setups, ovens bool
}

type kind uint8

const (
	machines kind = iota
	sharedTool
	openLot
)

// way is a task on one unit.
type way struct {
	unit, minutes, family int
	// lag passes between the task before and this one, beyond any setup.
	lag     int
	hours   *timing.Hours
	noPause bool
	// also has the pools from each of which it holds one more unit.
	also []pool
}

// pool is the units from first up to, but not including, end.
type pool struct{ first, end int }

// Of divides a shop into its stations.
func Of(s *shop.Shop) []*Station {
	stations, stationOf := machineStations(s)
	users := make([][]int, len(s.Problem.Resources))
	for op := range s.Ops {
		for _, c := range s.Ops[op].Choices {
			for _, r := range c.Mode.Needs {
				if n := len(users[r]); n == 0 || users[r][n-1] != op {
					users[r] = append(users[r], op)
				}
			}
		}
	}
	own := make([]pool, len(users))
	for r, ops := range users {
		count := max(1, s.Problem.Resources[r].Count)
		switch {
		case len(ops) <= count || len(s.Problem.Machines) <= count:
		case !slices.ContainsFunc(ops, func(op int) bool { return stationOf[op] != stationOf[ops[0]] }):
			own[r] = stationOf[ops[0]].addUnits(count)
		default:
			ops = slices.DeleteFunc(ops, func(op int) bool { return stationOf[op].ovens || !alwaysNeeds(&s.Ops[op], r) })
			stations = appendSide(stations, s, sharedTool, ops, count)
		}
	}
	for _, ops := range openLots(s) {
		stations = appendSide(stations, s, openLot, slices.DeleteFunc(ops, func(op int) bool { return stationOf[op].ovens }), 1)
	}
	for i, st := range stations {
		if st.owner = i; st.kind == machines {
			st.addWays(own)
		}
	}
	return stations
}

func machineStations(s *shop.Shop) (stations, stationOf []*Station) {
	parts := model.NewPartition(len(s.Problem.Machines))
	for _, op := range s.Ops {
		for _, c := range op.Choices {
			parts.Join(op.Choices[0].Machine, c.Machine)
			for _, m := range c.Mode.InLine {
				parts.Join(c.Machine, m)
			}
		}
	}
	ofRoot := make([]*Station, len(parts))
	for i, op := range s.Ops {
		root := parts.Root(op.Choices[0].Machine)
		if ofRoot[root] == nil {
			ofRoot[root] = &Station{shop: s}
			stations = append(stations, ofRoot[root])
		}
		st := ofRoot[root]
		st.Ops, stationOf = append(st.Ops, i), append(stationOf, st)
		for _, c := range op.Choices {
			machine := &s.Problem.Machines[c.Machine]
			st.setups = st.setups || c.Mode.Setup > 0 || len(machine.Changeovers) > 0
			st.ovens = st.ovens || machine.BatchSize > 0
		}
	}
	for m := range parts {
		if st := ofRoot[parts.Root(m)]; st != nil {
			st.units = append(st.units, m)
		}
	}
	return stations, stationOf
}

func alwaysNeeds(op *shop.Op, tool int) bool {
	return !slices.ContainsFunc(op.Choices, func(c shop.Choice) bool { return !slices.Contains(c.Mode.Needs, tool) })
}

func openLots(s *shop.Shop) (lots [][]int) {
	index := map[int]int{}
	for op := range s.Ops {
		if group := s.Ops[op].Group; group > 0 {
			if _, ok := index[group]; !ok {
				index[group], lots = len(lots), append(lots, nil)
			}
			lots[index[group]] = append(lots[index[group]], op)
		}
	}
	return lots
}

// appendSide adds a station that is no machine, unless it has a unit for every operation.
// Its ways take their times from the graph whenever it is decomposed.
func appendSide(stations []*Station, s *shop.Shop, k kind, ops []int, count int) []*Station {
	if len(ops) <= count {
		return stations
	}
	st := &Station{shop: s, Ops: ops, kind: k, ways: make([][]way, len(ops))}
	st.addUnits(count)
	for task := range ops {
		for unit := range count {
			st.ways[task] = append(st.ways[task], way{unit: unit})
		}
	}
	return append(stations, st)
}

func (st *Station) addUnits(count int) pool {
	st.units = append(st.units, slices.Repeat([]int{model.None}, count)...)
	return pool{len(st.units) - count, len(st.units)}
}

// addWays gives each task a way for each of its choices, in their order.
func (st *Station) addWays(tools []pool) {
	for _, op := range st.Ops {
		var ways []way
		for _, c := range st.shop.Ops[op].Choices {
			w := way{unit: slices.Index(st.units, c.Machine), minutes: c.Minutes, family: c.Mode.Family, noPause: c.Mode.NoPause}
			if c.Hours.Setup != nil {
				w.hours = c.Hours
			}
			for _, m := range c.Mode.InLine {
				unit := slices.Index(st.units, m)
				w.also = append(w.also, pool{unit, unit + 1})
			}
			for _, r := range c.Mode.Needs {
				if tools[r].end > 0 {
					w.also = append(w.also, tools[r])
				}
			}
			ways = append(ways, w)
		}
		st.ways = append(st.ways, ways)
	}
}

// Single reports whether the station does one task at a time.
func (st *Station) Single() bool {
	return !st.ovens && (len(st.units) == 1 || st.kind == machines && st.units[1] == model.None)
}

// HasOvens reports whether the station runs loads.
func (st *Station) HasOvens() bool { return st.ovens }

// HasSetups reports whether the order of tasks may cost setups.
func (st *Station) HasSetups() bool { return st.setups }
