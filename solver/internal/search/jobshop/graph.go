package jobshop

import "slices"

// Graph is the disjunctive graph of one plan. It keeps a topological order through each move, so that
// only the heads after the move and the tails before it are worked out again.
type Graph struct {
	Shop         *Shop
	Heads, Tails Side
	// Order is topological, and Place is each operation's index in it.
	Order, Place    []int32
	Choice, Machine []int32
	// Sequences lists each machine's operations, and Rank is each operation's index there.
	Sequences [][]int32
	Rank      []int32
	marked    []bool
	held      []int32
}

// NewGraph returns a graph to Load.
func NewGraph(s *Shop) *Graph {
	n, machines := s.Ops, len(s.Free)
	g := &Graph{
		Shop: s, Heads: newSide(s.In, s.Release, machines), Tails: newSide(s.Out, s.Tail, machines),
		Order: make([]int32, n), Place: make([]int32, n), Choice: make([]int32, n), Machine: make([]int32, n),
		Sequences: make([][]int32, machines), Rank: make([]int32, n),
		marked: make([]bool, n+machines+1), held: make([]int32, 0, n),
	}
	copy(g.Heads.Length[n:], s.Free)
	return g
}

// Load sequences the machines by a topological order, and works out heads and tails.
func (g *Graph) Load(order, choice []int32) {
	copy(g.Order, order)
	for m := range g.Sequences {
		g.Sequences[m] = g.Sequences[m][:0]
	}
	for i, v := range order {
		g.Place[v] = int32(i)
		g.link(v, choice[v], int32(len(g.Sequences[g.Shop.Choices[v][choice[v]].Machine])))
	}
	g.UpdateHeads(0)
	g.UpdateTails(int32(len(order) - 1))
}

// UpdateHeads works out the heads from a place in the order on.
func (g *Graph) UpdateHeads(from int32) { g.Heads.forwards(g.Order[from:]) }

// UpdateTails works out the tails from a place in the order back.
func (g *Graph) UpdateTails(to int32) { g.Tails.backwards(g.Order[:to+1]) }

// Start is an operation's head.
func (g *Graph) Start(v int32) int32 { return g.Heads.Length[v] - g.Heads.Links[v].Time }

// IsOp tells an operation from a machine's end.
func (g *Graph) IsOp(v int32) bool { return int(v) < len(g.Order) }

// Move gives an operation a choice and a rank on that machine, which must make no cycle.
// Heads are then stale from one place in the order, and tails up to another.
func (g *Graph) Move(v, choice, rank int32) (from, to int32) {
	from, to = g.Place[v], g.Place[v]
	g.unlink(v)
	g.link(v, choice, rank)
	if before := g.Heads.Links[v].Machine; g.IsOp(before) && g.Place[before] > to {
		to = g.Place[before]
		g.carry(&g.Heads, from, to, 1)
	} else if after := g.Tails.Links[v].Machine; g.IsOp(after) && g.Place[after] < from {
		from = g.Place[after]
		g.carry(&g.Tails, to, from, -1)
	}
	return from, to
}

func (g *Graph) unlink(v int32) {
	before, after := g.Heads.Links[v].Machine, g.Tails.Links[v].Machine
	g.Tails.Links[before].Machine, g.Heads.Links[after].Machine = after, before
	ops := g.Sequences[g.Machine[v]]
	for i := int(g.Rank[v]) + 1; i < len(ops); i++ {
		ops[i-1] = ops[i]
		g.Rank[ops[i]]--
	}
	g.Sequences[g.Machine[v]] = ops[:len(ops)-1]
}

func (g *Graph) link(v, choice, rank int32) {
	c := g.Shop.Choices[v][choice]
	before, after := g.Gap(c.Machine, rank)
	g.Tails.Links[before].Machine, g.Heads.Links[after].Machine = v, v
	head, tail := &g.Heads.Links[v], &g.Tails.Links[v]
	head.Machine, head.Time, tail.Machine, tail.Time = before, c.Time, after, c.Time
	ops := slices.Grow(g.Sequences[c.Machine], 1)
	ops = ops[:len(ops)+1]
	for i := len(ops) - 1; i > int(rank); i-- {
		ops[i] = ops[i-1]
		g.Rank[ops[i]]++
	}
	ops[rank], g.Sequences[c.Machine] = v, ops
	g.Choice[v], g.Machine[v], g.Rank[v] = choice, c.Machine, rank
}

// Gap returns the neighbours that a new operation would have at a rank on a machine.
func (g *Graph) Gap(machine, rank int32) (before, after int32) {
	ops := g.Sequences[machine]
	before = int32(len(g.Order)) + machine
	after = before
	if rank > 0 {
		before = ops[rank-1]
	}
	if int(rank) < len(ops) {
		after = ops[rank]
	}
	return before, after
}

// carry takes the operation at one place past the one at another, along with all that follow it
// on that side (Marchetti-Spaccamela, Nanni and Rohnert).
func (g *Graph) carry(side *Side, from, past, step int32) {
	order, place, marked := g.Order, g.Place, g.marked
	held := g.held[:1]
	held[0], marked[order[from]] = order[from], true
	at := from
	for i := from + step; i != past+step; i += step {
		if v := order[i]; side.follows(v, marked) {
			marked[v] = true
			held = append(held, v)
		} else {
			order[at], place[v] = v, at
			at += step
		}
	}
	for _, v := range held {
		order[at], place[v], marked[v] = v, at, false
		at += step
	}
}

// CanFollow reports that v can go straight after w without a cycle: nothing that waits for v's output
// leads to w.
func (g *Graph) CanFollow(v, w int32) bool {
	for _, a := range g.Shop.Out[v] {
		if g.mayLead(a.Op, w) {
			return false
		}
	}
	return true
}

// CanPrecede is the like of CanFollow for v straight before w.
func (g *Graph) CanPrecede(v, w int32) bool {
	for _, a := range g.Shop.In[v] {
		if g.mayLead(w, a.Op) {
			return false
		}
	}
	return true
}

func (g *Graph) mayLead(from, to int32) bool {
	return from == to || g.Place[from] < g.Place[to] && g.Heads.Length[from] <= g.Start(to)+g.Shop.Setup[to] &&
		g.Tails.Length[from]-g.Tails.Links[from].Time >= g.Tails.Length[to]-g.Shop.Setup[to]
}

// CanEnter reports that v can go in a Gap of another machine without a cycle.
func (g *Graph) CanEnter(v, before, after int32) bool {
	return (!g.IsOp(before) || g.CanFollow(v, before)) && (!g.IsOp(after) || g.CanPrecede(v, after))
}

// FirstAfter is the rank of the first operation of a machine that ends after a time.
func (g *Graph) FirstAfter(machine, time int32) int32 {
	ops, end := g.Sequences[machine], g.Heads.Length
	low, high := 0, len(ops)
	for low < high {
		if middle := (low + high) >> 1; end[ops[middle]] > time {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return int32(low)
}
