package amcc

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
)

const (
	undecided = -1
	// blockSize pairs share one entry in the search for the worst pair.
	blockSize = 128
	// stale marks a block that must be searched again.
	stale = -2
)

// selection is a consistent choice of arcs from some of the pairs.
type selection struct {
	*alternatives
	paths *longestPaths
	tie   TieBreak
	// side is the selected arc of each pair, or undecided.
	side []int8
	// open is incident without the pairs that are known to be decided.
	open [][]incidence
	// reached marks operations by the pair whose arc is being added, plus 1.
	reached []int
	// worst has the worst open pair of each block. Paths only grow, so a pair whose operation
	// has moved need only be compared with it.
	worst []criticality
	// implied is selected, and its paths still to add.
	implied []int
	deadEnd *pair
	work    int
}

// criticality ranks a pair by the path through its worse arc, then by the tie-break.
type criticality struct{ pair, path, tie int }

func (t criticality) exceeds(other criticality) bool {
	return cmp.Or(cmp.Compare(t.path, other.path), cmp.Compare(t.tie, other.tie), other.pair-t.pair) > 0
}

func newSelection(a *alternatives, g *graph.Graph, tie TieBreak) (*selection, bool) {
	paths, ok := newLongestPaths(g)
	s := &selection{
		alternatives: a, paths: paths, tie: tie, side: slices.Repeat([]int8{undecided}, len(a.pairs)),
		worst:   slices.Repeat([]criticality{{pair: stale}}, len(a.pairs)/blockSize+1),
		reached: make([]int, len(g.In)), work: len(g.In)*len(g.In) + len(a.pairs),
	}
	for _, list := range a.incident {
		s.open = append(s.open, slices.Clone(list))
	}
	return s, ok
}

// run completes the selection, starting with the pairs of jobs that follow their rank.
// If it fails it returns the pair that has no consistent arc, or nil when the time is up.
func (s *selection) run(ranked map[[2]int]bool, rank []float64, b *budget.Budget) (deadEnd *pair, complete bool) {
	for id := range s.pairs {
		p := &s.pairs[id]
		u, v := s.job[p.ops[0]], s.job[p.ops[1]]
		switch {
		case len(ranked) > 0 && u != v && ranked[s.jobs(p)]:
			s.decide(id, sideOf(cmp.Or(cmp.Compare(rank[u], rank[v]), u-v) < 0))
		case s.alike(p) && (u == v || rank == nil):
			s.decide(id, 0)
		default:
			s.imply(id)
		}
	}
	for step := 0; s.deadEnd == nil; step++ {
		if step%64 == 0 && b.Spent(0) >= 1 {
			return nil, false
		}
		if len(s.implied) == 0 {
			id := s.worstPair()
			if id == model.None {
				return nil, true
			}
			s.decide(id, sideOf(s.through(id, 0) <= s.through(id, 1)))
		}
		id := s.implied[0]
		s.implied = s.implied[1:]
		s.addArc(id)
	}
	return s.deadEnd, false
}

func sideOf(first bool) int8 {
	if first {
		return 0
	}
	return 1
}

// decide selects one arc of a pair. Two casts keep one order on all machines, as the lots of
// the paper's steel plant do.
func (s *selection) decide(id int, side int8) {
	if s.side[id] != undecided {
		return
	}
	s.mark(id, side)
	p := &s.pairs[id]
	if first, second := s.job[p.ops[side]], s.job[p.ops[1-side]]; first != second && s.casts[first] && s.casts[second] {
		for _, other := range s.between[s.jobs(p)] {
			if s.side[other] == undecided {
				s.mark(other, sideOf(s.job[s.pairs[other].ops[0]] == first))
			}
		}
	}
}

func (s *selection) mark(id int, side int8) {
	s.side[id], s.implied = side, append(s.implied, id)
	if w := &s.worst[id/blockSize]; w.pair == id {
		w.pair = stale
	}
}

func (s *selection) addArc(id int) {
	a := s.pairs[id].arcs[s.side[id]]
	if s.paths.Closes(a.from, a.to, a.length) {
		s.deadEnd = &s.pairs[id]
		return
	}
	s.paths.Add(a.from, a.to, a.length)
	if len(s.paths.Later) > 0 {
		s.work += len(s.open) + len(s.paths.Earlier)*len(s.paths.Later)
	}
	// An arc can have come to close a cycle only if it joins the two lists.
	few, many := s.paths.Earlier, s.paths.Later
	if len(few) > len(many) {
		few, many = many, few
	}
	for _, op := range many {
		s.reached[op] = id + 1
	}
	for _, op := range few {
		for _, t := range s.openAt(op) {
			if s.reached[t.other] == id+1 {
				s.imply(int(t.pair))
			}
		}
	}
	for _, op := range s.paths.Moved {
		for _, t := range s.openAt(op) {
			s.rank(int(t.pair))
		}
	}
}

func (s *selection) openAt(op int) []incidence {
	open := s.open[op][:0]
	for _, t := range s.open[op] {
		if s.side[t.pair] == undecided {
			open = append(open, t)
		}
	}
	s.open[op] = open
	s.work += 4 * len(open)
	return open
}

// imply selects one arc of a pair if the other would close a positive cycle.
func (s *selection) imply(id int) {
	for side, a := range &s.pairs[id].arcs {
		if s.paths.Closes(a.from, a.to, a.length) {
			s.decide(id, int8(1-side))
			return
		}
	}
}

func (s *selection) rank(id int) {
	w := &s.worst[id/blockSize]
	if w.pair == stale {
		return
	}
	if t := s.criticality(id); t.exceeds(*w) {
		*w = t
	} else if w.pair == id && t != *w {
		w.pair = stale
	}
}

func (s *selection) through(id, side int) int {
	a := &s.pairs[id].arcs[side]
	return s.paths.Through(a.from, a.to, a.length)
}

func (s *selection) criticality(id int) criticality {
	a, b := s.through(id, 0), s.through(id, 1)
	if s.tie == Smallest {
		return criticality{id, max(a, b), -min(a, b)}
	}
	return criticality{id, max(a, b), min(a, b)}
}

// worstPair returns the open pair with the greatest criticality, or model.None.
func (s *selection) worstPair() int {
	none := criticality{pair: model.None, path: math.MinInt}
	worst := none
	for block := range s.worst {
		w := &s.worst[block]
		if w.pair == stale {
			*w = none
			for id := block * blockSize; id < min(len(s.pairs), (block+1)*blockSize); id++ {
				if s.side[id] == undecided && s.criticality(id).exceeds(*w) {
					*w = s.criticality(id)
				}
			}
		}
		if w.path >= worst.path && w.exceeds(worst) {
			worst = *w
		}
	}
	s.work += len(s.worst) + blockSize
	return worst.pair
}

// addTo adds a complete selection to the graph and works out its heads, calendars included.
func (s *selection) addTo(g *graph.Graph) bool {
	for id, p := range s.pairs {
		g.Add(g.Before(p.set, p.ops[s.side[id]], p.ops[1-s.side[id]]))
	}
	return g.Heads()
}
