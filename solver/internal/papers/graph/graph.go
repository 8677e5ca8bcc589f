// Package graph is the alternative graph of Pacciarelli (2002): operations joined by fixed arcs
// and by arcs selected from alternatives, of any sign. A selection is consistent when it closes no
// cycle of positive length. Longest paths respect calendars, as in Schutten (1998), section 4.7.
package graph

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

const (
	// Source is the node that starts and ends at minute 0.
	Source = -1
	// Fixed is the owner of the shop's own arcs. Selected arcs have owners from 0.
	Fixed = -1
)

// Kind says which moments of its two operations an arc joins.
type Kind uint8

const (
	// EndToStart is a precedence. However negative its lag, To does not start before From does.
	EndToStart Kind = iota
	// StartToStart joins the lots of a load, or frees a blocked machine.
	StartToStart
	// StartToEnd holds an operation back so that its lot does not wait too long.
	StartToEnd
)

// Arc keeps To at least Lag minutes, and then Setup working minutes, behind From.
type Arc struct {
	From, To   int
	Lag, Setup int
	// Owner names the selection that the arc belongs to, so that it can be dropped again.
	Owner int
	Kind  Kind
}

// Graph has a node for each operation of a shop.
type Graph struct {
	Shop *shop.Shop
	// In lists the arcs into each operation.
	In [][]Arc
	// Choice is model.None until an operation is assigned; Minutes is then its shortest run.
	Choice, Minutes []int
	// Selected has each owner's selection, and Setup the setups that these give the operations.
	Selected map[int]*Selection
	Setup    []int
	// Due is what each operation's end is measured against, or model.Forever. It is the earliest
	// due time of its deliveries, or 0 for all of them when the first objective is the makespan.
	Due []int

	// Head and End are the earliest start and end, and Order has each operation after those with
	// arcs into it, as far as cycles allow. Heads sets them.
	Head, End, Order []int
	// Tail is the least time from an operation's end to the finish, due times subtracted. Tails sets it.
	Tail []int

	hours   []*timing.Hours
	noPause []bool
	// tight is set by Tighten; cyclic says that Order could not respect every arc.
	tight, cyclic bool
	state         []uint8
}

// New returns the graph of a shop's releases, routes and casts, which has no cycle.
func New(s *shop.Shop) *Graph {
	n := len(s.Ops)
	g := &Graph{
		Shop: s, In: make([][]Arc, n), Choice: make([]int, n), Minutes: make([]int, n), Due: make([]int, n),
		Head: make([]int, n), End: make([]int, n), Tail: make([]int, n), Setup: make([]int, n), Selected: map[int]*Selection{},
		hours: make([]*timing.Hours, n), noPause: make([]bool, n), state: make([]uint8, n),
	}
	for i := range s.Ops {
		g.assign(i, model.None)
		g.Due[i] = model.Forever
		for _, d := range s.Ops[i].Deliveries {
			g.Due[i] = min(g.Due[i], d.Due)
			if s.Objective() == model.Makespan {
				g.Due[i] = 0
			}
		}
		for _, a := range s.Ops[i].In {
			g.Add(Arc{From: a.From, To: i, Lag: a.Lag, Owner: Fixed})
		}
	}
	for op, previous := range s.PreviousInCast() {
		if previous != model.None {
			g.Add(Arc{From: previous, To: op, Owner: Fixed})
		}
	}
	return g
}

// Tighten adds the negative arcs of maximum waits and casts, and makes machine arcs respect
// blocking from now on. Many selections are then inconsistent.
func (g *Graph) Tighten() {
	g.tight = true
	for op, previous := range g.Shop.PreviousInCast() {
		if previous != model.None {
			g.Add(Arc{From: op, To: previous, Kind: StartToEnd, Owner: Fixed})
		}
		for _, a := range g.Shop.Ops[op].In {
			if a.MaxWait != model.None {
				g.Add(Arc{From: op, To: a.From, Kind: StartToEnd, Lag: -a.MaxWait, Owner: Fixed})
			}
		}
	}
}

// Add selects an arc.
func (g *Graph) Add(a Arc) {
	g.In[a.To] = append(g.In[a.To], a)
}

// assign gives an operation one of its choices, or model.None.
func (g *Graph) assign(op, choice int) {
	choices := g.Shop.Ops[op].Choices
	g.Choice[op], g.Setup[op] = choice, 0
	if choice != model.None {
		choices = choices[choice : choice+1]
	}
	minutes, hours := choices[0].Minutes, choices[0].Hours
	for _, c := range choices[1:] {
		minutes = min(minutes, c.Minutes)
		if hours != nil && (c.Hours.Run != hours.Run || c.Mode.NoPause != choices[0].Mode.NoPause) {
			hours = nil
		}
	}
	if hours != nil && hours.Setup == nil {
		hours = nil
	}
	g.Minutes[op], g.hours[op], g.noPause[op] = minutes, hours, choices[0].Mode.NoPause
}

// Mode is that of an operation's choice, or its first if it has none yet.
func (g *Graph) Mode(op int) *model.Mode { return g.Shop.Ops[op].Choices[max(0, g.Choice[op])].Mode }

// Hours returns the times at which an operation can work; nil if always, or if its choices differ.
func (g *Graph) Hours(op int) *timing.Hours { return g.hours[op] }

// Length is an arc's length from start to start, calendars aside.
func (g *Graph) Length(a Arc) int {
	switch {
	case a.Kind == StartToEnd:
		return a.Lag - g.Minutes[a.To]
	case a.Kind == EndToStart && a.From != Source:
		return max(0, g.Minutes[a.From]+a.Lag) + a.Setup
	}
	return a.Lag + a.Setup
}

// Proposal returns the choices and the heads.
func (g *Graph) Proposal() shop.Proposal {
	return shop.Proposal{Choice: slices.Clone(g.Choice), Start: slices.Clone(g.Head)}
}

// Subshop returns a shop of the operations alone, each released at its head.
func (g *Graph) Subshop(ops []int) *shop.Shop {
	sub := g.Shop.Apart(ops)
	for i, op := range ops {
		sub.Ops[i].Release = g.Head[op]
	}
	return sub
}

// SetupMinutes adds up the setups of all selections.
func (g *Graph) SetupMinutes() (minutes int) {
	for _, setup := range g.Setup {
		minutes += setup
	}
	return minutes
}

// Values measures the heads by each of the shop's objectives.
func (g *Graph) Values() []float64 { return g.Shop.Values(g.End, g.SetupMinutes()) }
