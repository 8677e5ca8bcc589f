package graph

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Run is an operation with one of its choices.
type Run struct{ Op, Choice int }

// ConflictSet is operations that run one at a time: on a machine, with one unit of a tool, or on
// one lot of an open shop. The first operation of a load stands for all of it.
type ConflictSet struct {
	Ops []int
	// Machine is model.None for a tool and for a lot.
	Machine int
	Lot     bool
}

// Selection is the solution of a sub-problem: its loads, and the order within each conflict set.
type Selection struct {
	// Loads have one run each, except in ovens.
	Loads [][]Run
	Sets  []ConflictSet
}

// SelectionOf reads a selection off the schedule of a Subshop of the operations.
// The subshop may have left out some of their choices.
func (g *Graph) SelectionOf(built *builder.Builder, ops []int) *Selection {
	loads := LoadsOf(built)
	sets := ConflictSets(built, loads)
	for _, load := range loads {
		for i, r := range load {
			op, mode := ops[r.Op], built.Chosen(r.Op).Mode
			load[i] = Run{op, slices.IndexFunc(g.Shop.Ops[op].Choices, func(c shop.Choice) bool { return c.Mode == mode })}
		}
	}
	for _, set := range sets {
		for i, op := range set.Ops {
			set.Ops[i] = ops[op]
		}
	}
	return &Selection{loads, sets}
}

// LoadsOf returns the loads of a schedule, in the order of their starts.
func LoadsOf(built *builder.Builder) (loads [][]Run) {
	for i, op := range built.Order {
		machine, run := built.Chosen(op).Machine, Run{op, built.Choice[op]}
		before := built.Order[max(0, i-1)]
		if i > 0 && built.IsOven(machine) && built.Chosen(before).Machine == machine && built.Start[op] < built.End[before] {
			loads[len(loads)-1] = append(loads[len(loads)-1], run)
		} else {
			loads = append(loads, []Run{run})
		}
	}
	slices.SortStableFunc(loads, func(a, b []Run) int { return built.Start[a[0].Op] - built.Start[b[0].Op] })
	return loads
}

// ConflictSets puts the loads of a schedule into sets, in their order. The machines' sets come
// first. Of like tools, each load takes the one that comes free first.
func ConflictSets(built *builder.Builder, loads [][]Run) []ConflictSet {
	s := built.Shop
	sets := make([]ConflictSet, len(s.Problem.Machines))
	for m := range sets {
		sets[m].Machine = m
	}
	last := func(set int) int { return sets[set].Ops[len(sets[set].Ops)-1] }
	// join adds an operation to one of at most count like sets, and returns them.
	join := func(op int, like []int, count int, lot bool) []int {
		if len(like) < count {
			sets = append(sets, ConflictSet{Ops: []int{op}, Machine: model.None, Lot: lot})
			return append(like, len(sets)-1)
		}
		set := slices.MinFunc(like, func(a, b int) int { return built.End[last(a)] - built.End[last(b)] })
		if last(set) != op {
			sets[set].Ops = append(sets[set].Ops, op)
		}
		return like
	}
	ofTool, ofLot := map[int][]int{}, map[int][]int{}
	for _, load := range loads {
		op := load[0].Op
		mode := s.Ops[op].Choices[load[0].Choice].Mode
		for _, m := range append([]int{mode.Machine}, mode.InLine...) {
			sets[m].Ops = append(sets[m].Ops, op)
		}
		for _, r := range mode.Needs {
			if s.Scarce[r] {
				ofTool[r] = join(op, ofTool[r], max(1, s.Problem.Resources[r].Count), false)
			}
		}
		if lot := s.Ops[op].Group; lot > 0 {
			ofLot[lot] = join(op, ofLot[lot], 1, true)
		}
	}
	return slices.DeleteFunc(sets, func(set ConflictSet) bool { return len(set.Ops) == 0 })
}

// Select gives an owner a selection, or none, in place of the one that it had.
func (g *Graph) Select(owner int, sel *Selection) {
	if old := g.Selected[owner]; old != nil {
		g.drop(owner, old)
	}
	g.Selected[owner] = sel
	if sel == nil {
		return
	}
	for _, load := range sel.Loads {
		g.Load(owner, load)
	}
	for i := range sel.Sets {
		g.sequence(owner, &sel.Sets[i])
	}
}

func (g *Graph) drop(owner int, sel *Selection) {
	owned := func(a Arc) bool { return a.Owner == owner }
	for _, load := range sel.Loads {
		for _, r := range load {
			g.In[r.Op] = slices.DeleteFunc(g.In[r.Op], owned)
			g.assign(r.Op, model.None)
		}
	}
	for _, set := range sel.Sets {
		for _, op := range set.Ops {
			g.In[op] = slices.DeleteFunc(g.In[op], owned)
		}
	}
}

// sequence joins the operations of a set in their order. Tools and machines in line are held
// during the setup that an operation has on its own machine.
func (g *Graph) sequence(owner int, set *ConflictSet) {
	previous := Source
	for _, op := range set.Ops {
		arc := g.Before(set, previous, op)
		if g.runsOn(op, set.Machine) {
			g.Setup[op] = arc.Setup
		} else if !set.Lot {
			arc.Setup = g.Setup[op]
		}
		arc.Owner, previous = owner, op
		g.Add(arc)
	}
}

// Load assigns runs that go together. The first waits for the input of all and the others start
// with it, in place of the dummy node of Asadathorn (1997), section 6.2.
func (g *Graph) Load(owner int, runs []Run) {
	leader := runs[0].Op
	for _, r := range runs {
		g.assign(r.Op, r.Choice)
		g.Minutes[leader] = max(g.Minutes[leader], g.Minutes[r.Op])
		g.noPause[leader] = g.noPause[leader] || g.noPause[r.Op]
	}
	for _, r := range runs[1:] {
		g.Minutes[r.Op], g.hours[r.Op], g.noPause[r.Op] = g.Minutes[leader], g.hours[leader], g.noPause[leader]
		g.Add(Arc{From: Source, To: leader, Lag: g.Shop.Ops[r.Op].Release, Owner: owner})
		for _, a := range g.In[r.Op] {
			if a.Owner == Fixed {
				a.To, a.Owner = leader, owner
				g.Add(a)
			}
		}
		g.Add(Arc{From: leader, To: r.Op, Kind: StartToStart, Owner: owner})
	}
}

// Before returns the arc that puts first, which may be Source, before second in a conflict set.
// Before(set, a, b) and Before(set, b, a) are a pair of alternative arcs.
func (g *Graph) Before(set *ConflictSet, first, second int) Arc {
	s, machine := g.Shop, set.Machine
	arc := Arc{From: first, To: second}
	var family int
	switch {
	case set.Lot && first != Source:
		arc.Lag = g.Mode(second).MinWait
		return arc
	case machine == model.None:
		return arc
	case first == Source:
		arc.Lag, family = s.Free[machine], s.Family[machine]
	case s.Ops[first].Cast > 0 && s.Ops[first].Cast == s.Ops[second].Cast && first < second:
		return arc
	default:
		arc.Lag, family = s.Problem.Machines[machine].Clearance, g.Mode(first).Family
		if g.tight && g.runsOn(first, machine) {
			g.block(&arc)
		}
	}
	if g.runsOn(second, machine) {
		arc.Setup = s.Setup(second, g.Choice[second], family)
	}
	return arc
}

// block makes a machine's arc start from the step that takes the lot off the machine.
func (g *Graph) block(arc *Arc) {
	for _, out := range g.Shop.Ops[arc.From].Out {
		if out.Blocking && out.To != arc.To {
			arc.From, arc.Kind, arc.Lag = out.To, StartToStart, arc.Lag-out.Lag
			return
		}
	}
}

func (g *Graph) runsOn(op, machine int) bool { return g.Mode(op).Machine == machine }
