package amcc

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/papers/graph"
)

const noPath = math.MinInt32

// longestPaths keeps the longest path between every two operations as arcs are added, calendars aside.
// Its memory grows with the square of their number.
type longestPaths struct {
	// Head is the longest path to each operation's start, and Rest that from its start to the finish.
	Head, Rest []int
	// Earlier and Later list the operations from which, and to which, the last Add lengthened a path.
	Earlier, Later []int
	// Moved lists those whose Head or Rest it raised.
	Moved []int

	length []int32
}

// newLongestPaths returns the paths over a graph's arcs. It reports false if they close a positive cycle.
func newLongestPaths(g *graph.Graph) (*longestPaths, bool) {
	n := len(g.In)
	p := &longestPaths{Head: make([]int, n), Rest: make([]int, n), length: slices.Repeat([]int32{noPath}, n*n)}
	for op := range n {
		p.length[op*n+op] = 0
		p.Head[op], p.Rest[op] = g.Shop.Ops[op].Release, g.Minutes[op]-g.Due[op]
		for _, a := range g.In[op] {
			if a.From == graph.Source {
				p.Head[op] = max(p.Head[op], g.Length(a))
			}
		}
	}
	for _, arcs := range g.In {
		for _, a := range arcs {
			if a.From == graph.Source {
				continue
			}
			if p.Closes(a.From, a.To, g.Length(a)) {
				return nil, false
			}
			p.Add(a.From, a.To, g.Length(a))
		}
	}
	return p, true
}

// Closes reports whether an arc of that length from start to start would close a positive cycle.
func (p *longestPaths) Closes(from, to, length int) bool {
	back := p.length[to*len(p.Head)+from]
	return back != noPath && int(back)+length > 0
}

// Through is the longest path to the finish that an arc would open.
func (p *longestPaths) Through(from, to, length int) int { return p.Head[from] + length + p.Rest[to] }

// Add adds an arc that closes no positive cycle.
func (p *longestPaths) Add(from, to, length int) {
	n := len(p.Head)
	p.Earlier, p.Later, p.Moved = p.Earlier[:0], p.Later[:0], p.Moved[:0]
	if int(p.length[from*n+to]) >= length {
		return
	}
	before, onward := p.length[from*n:][:n], p.length[to*n:][:n]
	for v, rest := range onward {
		if rest != noPath && length+int(rest) > int(before[v]) {
			p.Later = append(p.Later, v)
			p.raise(p.Head, v, p.Head[from]+length+int(rest))
		}
	}
	for u := range n {
		row := p.length[u*n:][:n]
		reach := int(row[from]) + length
		if row[from] == noPath || reach <= int(row[to]) {
			continue
		}
		p.Earlier = append(p.Earlier, u)
		p.raise(p.Rest, u, reach+p.Rest[to])
		for _, v := range p.Later {
			row[v] = int32(max(int(row[v]), reach+int(onward[v])))
		}
	}
}

func (p *longestPaths) raise(paths []int, op, length int) {
	if length > paths[op] {
		paths[op], p.Moved = length, append(p.Moved, op)
	}
}
