package reinsert

import (
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

// sum prices insertions when the cost is no single longest path. Each step has a tail for each order,
// so delaying a step gives every order's new lateness at once (Mati, Dauzère-Pérès and Lahlou).
type sum struct {
	*jobshop.Cost
	// tails has a row of orders for each step, and rows has two for each level.
	tails, rows []int32
	// own lists the deliveries at the end of the job that is being inserted.
	own []jobshop.Due
	// bound is the cost to beat.
	bound   float64
	options [][]option
	// seen holds the best visit to the gap before each operation, and at each machine's end.
	seen    []visit
	version int32
}

// option is a gap with the start that it allows, and the least cost that it leads to.
type option struct {
	gap
	start, gate int32
	cost        float64
}

type visit struct {
	version, level, start int32
	cost                  float64
}

func newSum(g *graph, cost *jobshop.Cost, levels int) *sum {
	orders := len(cost.Least)
	return &sum{
		Cost: cost, tails: make([]int32, len(g.head)*orders), rows: make([]int32, 2*levels*orders),
		options: make([][]option, levels), seen: make([]visit, g.shop.Ops+len(g.sequences)),
	}
}

func (s *sum) row(rows []int32, i int32) []int32 {
	return rows[int(i)*len(s.Least):][:len(s.Least)]
}

func (s *sum) timeTails(g *graph) {
	tails := s.tails[:len(g.steps)*len(s.Least)]
	if len(tails) == 0 {
		return
	}
	tails[0] = unreached
	for filled := 1; filled < len(tails); filled *= 2 {
		copy(tails[filled:], tails[:filled])
	}
	for _, d := range s.Dues {
		if n := &g.nodes[d.Op]; g.placed[g.jobOf[d.Op]] {
			row := s.row(tails, n.last)
			row[d.Order] = max(row[d.Order], n.time-d.Time)
		}
	}
	for i := int32(len(g.steps) - 1); i > 0; i-- {
		st := g.steps[i]
		spread(s.row(tails, i), s.row(tails, st.a), s.row(tails, st.b), st.aLag, st.bLag)
	}
}

// spread passes a step's tails back along its two arcs.
func spread(row, a, b []int32, aLag, bLag int32) {
	a, b = a[:len(row)], b[:len(row)]
	for o, tail := range row {
		a[o] = max(a[o], tail+aLag)
		b[o] = max(b[o], tail+bLag)
	}
}

// delay writes the lateness that follows if a step starts no sooner than a time, and returns the cost.
func (s *sum) delay(to, from []int32, step, time int32) float64 {
	tails := s.row(s.tails, step)[:len(from)]
	to = to[:len(from)]
	for o, late := range from {
		to[o] = max(late, time+tails[o])
	}
	return s.Guide(to)
}

// finish is the cost if the job ends at a time.
func (s *sum) finish(st state, end int32) float64 {
	cost := st.cost
	for _, d := range s.own {
		cost = s.Raised(cost, d.Order, st.late[d.Order], end-d.Time)
	}
	return cost
}
