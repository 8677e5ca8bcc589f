package amcc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shoptest"
)

// floyd returns the longest paths, or false if there is a positive cycle.
func floyd(n int, arcs []graph.Arc) ([][]int, bool) {
	const none = -1 << 40
	length := make([][]int, n)
	for i := range length {
		length[i] = slices.Repeat([]int{none}, n)
		length[i][i] = 0
	}
	for _, a := range arcs {
		length[a.From][a.To] = max(length[a.From][a.To], a.Lag)
	}
	for k := range n {
		for i := range n {
			for j := range n {
				length[i][j] = max(length[i][j], length[i][k]+length[k][j])
			}
			if length[i][i] > 0 {
				return nil, false
			}
		}
	}
	return length, true
}

func TestPathsAgreeWithFloydAndWarshall(t *testing.T) {
	const n = 7
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		b := shoptest.New(1, model.Makespan)
		for range n {
			b.Job(model.Forever, 1, on(0, 0))
		}
		g := graph.New(b.Shop())
		paths, _ := newLongestPaths(g)
		var arcs []graph.Arc
		for {
			a := graph.Arc{From: r.IntN(n), To: r.IntN(n), Lag: r.IntN(30) - 20, Kind: graph.StartToStart}
			arcs = append(arcs, a)
			g.Add(a)
			length, consistent := floyd(n, arcs)
			require.Equal(t, consistent, g.Heads(), "trial %d", trial)
			require.Equal(t, consistent, !paths.Closes(a.From, a.To, a.Lag), "trial %d", trial)
			if !consistent {
				break
			}
			paths.Add(a.From, a.To, a.Lag)
			for op := range n {
				head := 0
				for from := range n {
					head = max(head, length[from][op])
				}
				tail := slices.Max(length[op])
				require.Equal(t, []int{head, head, tail}, []int{g.Head[op], paths.Head[op], paths.Rest[op]})
			}
		}
	}
}
