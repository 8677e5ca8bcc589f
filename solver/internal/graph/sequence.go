package graph

import "github.com/rollplan/rollplan/solver/internal/model"

// Run is an operation's place in the sequence of a machine.
type Run struct {
	Op, Choice int
	// Joins puts it in one load with the run before it.
	Joins bool
}

// Sequence selects the order of one machine: it assigns the runs and joins them by arcs that
// hold the clearance and the setups.
func (g *Graph) Sequence(owner int, runs []Run) {
	previous := Source
	for len(runs) > 0 {
		size := 1
		for size < len(runs) && runs[size].Joins {
			size++
		}
		g.Load(owner, runs[:size])
		g.Add(g.Before(previous, runs[0].Op, owner))
		previous, runs = runs[0].Op, runs[size:]
	}
}

// Unsequence takes back an owner's sequences of the operations, and their choices.
func (g *Graph) Unsequence(owner int, ops []int) {
	g.Drop(owner, ops)
	for _, op := range ops {
		g.Assign(op, model.None)
	}
}

// Load assigns runs that go together. The first waits for the input of all and the others start
// with it, in place of the dummy node of Asadathorn (1997), section 6.2.
func (g *Graph) Load(owner int, runs []Run) {
	leader := runs[0].Op
	for _, r := range runs {
		g.Assign(r.Op, r.Choice)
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

// Before returns the arc that puts first, which may be Source, before second on the machine that
// both are assigned to. Before(a, b) and Before(b, a) are a pair of alternative arcs.
func (g *Graph) Before(first, second, owner int) Arc {
	s := g.Shop
	machine := s.Ops[second].Choices[g.Choice[second]].Machine
	arc := Arc{From: first, To: second, Owner: owner}
	if first == Source {
		arc.Lag, arc.Setup = s.Free[machine], s.Setup(second, g.Choice[second], s.Family[machine])
		return arc
	}
	arc.Lag = s.Problem.Machines[machine].Clearance
	arc.Setup = s.Setup(second, g.Choice[second], s.Ops[first].Choices[g.Choice[first]].Mode.Family)
	if cast := s.Ops[first].Cast; cast > 0 && cast == s.Ops[second].Cast && first < second {
		arc.Lag, arc.Setup = 0, 0
		return arc
	}
	for _, out := range s.Ops[first].Out {
		if g.tight && out.Blocking && out.To != second {
			arc.From, arc.Kind, arc.Lag = out.To, StartToStart, arc.Lag-out.Lag
			break
		}
	}
	return arc
}
