package schedule

import "github.com/rollplan/rollplan/solver/internal/model"

// longestLine bounds how many operations in a row follow one to another line.
const longestLine = 32

// feeds reports whether one operation's mode may pass its output to another's.
func (s *Schedule) feeds(from, to int32, fromMode, toMode *Mode) bool {
	for _, in := range s.Ops[to].In {
		if in.Op == from && in.Link != nil && !model.Feeds(s.Source.Problem, in.Link, fromMode.Source, toMode.Source) {
			return false
		}
	}
	return true
}

// bringAlong moves the neighbours of an operation, other than the one that it has followed, to its line.
func (s *Schedule) bringAlong(v, followed int32, depth int) bool {
	mode := s.nodes[v].mode
	for _, in := range s.Ops[v].In {
		connects := func(m *Mode) bool { return s.feeds(in.Op, v, m, mode) }
		if in.Op != None && in.Op != followed && !s.connect(in.Op, v, depth, connects) {
			return false
		}
	}
	for _, w := range s.Ops[v].Out {
		connects := func(m *Mode) bool { return s.feeds(v, w, mode, m) }
		if w != followed && !s.connect(w, v, depth, connects) {
			return false
		}
	}
	return true
}

// connect gives an operation the quickest choice that connects it with a neighbour, unless it has one that does.
func (s *Schedule) connect(v, neighbour int32, depth int, connects func(*Mode) bool) bool {
	if connects(s.nodes[v].mode) {
		return true
	}
	choices, best := s.Ops[v].Choices, None
	for k, c := range choices {
		if connects(c.Mode) && (best == None || c.Minutes < choices[best].Minutes) {
			best = k
		}
	}
	s.Work += 10 * len(choices)
	return best != None && depth < longestLine && s.move(v, int32(best), s.NewLoad(), s.nodes[v].place) && s.bringAlong(v, neighbour, depth+1)
}
