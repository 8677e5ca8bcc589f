package gjs

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/shop"
)

// assignment gives a rule to each time window of each work centre. The paper gives all centres the
// same rule in a window; letting a bottleneck keep its own brings the paper's radiator plant
// closer to its bound. Threads share assignments, so a neighbour is a copy.
type assignment struct {
	// windows has a row of centres for each window, and edges the times between the rows.
	windows []window
	centres int
	edges   []int

	values   []float64
	proposal shop.Proposal
}

func newAssignment(r rule, windows, centres int) *assignment {
	return &assignment{windows: slices.Repeat([]window{{rule: r}}, windows*centres), centres: centres}
}

// cut divides a span of time. The windows are shortest at its two ends, where the shop fills
// and empties and a bottleneck is most likely to stand idle.
func (p *assignment) cut(from, to int) {
	n := len(p.windows) / p.centres
	for i := 1; i < n; i++ {
		share := (1 - math.Cos(math.Pi*float64(i)/float64(n))) / 2
		p.edges = append(p.edges, from+int(share*float64(to-from)))
	}
}

func (p *assignment) at(centre, time int) window {
	i, _ := slices.BinarySearch(p.edges, time)
	return p.windows[i*p.centres+centre]
}

// clone returns the same rules, not yet built.
func (p *assignment) clone() *assignment {
	return &assignment{windows: slices.Clone(p.windows), centres: p.centres, edges: p.edges}
}

// neighbour has a new rule in one of the first n windows or in a run of them, at one centre or at
// all. One window at all centres is the paper's move.
func (p *assignment) neighbour(r *rand.Rand, rules []rule, n int) *assignment {
	next, w := p.clone(), window{rules[r.IntN(len(rules))], r.Uint64()}
	first, last := r.IntN(n), r.IntN(n)
	if r.IntN(2) == 0 {
		last = first
	}
	centre, everywhere := r.IntN(p.centres), r.IntN(3) == 0
	for i := min(first, last); i <= max(first, last); i++ {
		for c := range p.centres {
			if everywhere || c == centre {
				next.windows[i*p.centres+c] = w
			}
		}
	}
	return next
}
