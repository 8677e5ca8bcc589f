package unit

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// hungarian gives each row a column of its own for the least total cost, by shortest augmenting
// paths. It returns each column's row, or model.None. A matching of finite cost must exist.
func hungarian(costs [][]float64) []int {
	columns := len(costs[0])
	m := matching{
		costs: costs, rowOf: slices.Repeat([]int{model.None}, columns+1),
		rowPotential: make([]float64, len(costs)), columnPotential: make([]float64, columns+1),
	}
	for row := range costs {
		m.add(row)
	}
	return m.rowOf[:columns]
}

// matching has one column more than the costs, from which each new row sets out.
type matching struct {
	costs                         [][]float64
	rowOf                         []int
	rowPotential, columnPotential []float64
}

func (m *matching) add(row int) {
	origin := len(m.rowOf) - 1
	distance := slices.Repeat([]float64{math.Inf(1)}, origin+1)
	via, reached := make([]int, origin+1), make([]bool, origin+1)
	at := origin
	for m.rowOf[origin] = row; m.rowOf[at] != model.None; {
		reached[at] = true
		from, next, step := m.rowOf[at], model.None, math.Inf(1)
		for c, cost := range m.costs[from] {
			if reached[c] {
				continue
			}
			if d := cost - m.rowPotential[from] - m.columnPotential[c]; d < distance[c] {
				distance[c], via[c] = d, at
			}
			if distance[c] < step {
				next, step = c, distance[c]
			}
		}
		for c := range reached {
			distance[c] -= step
			if reached[c] {
				m.rowPotential[m.rowOf[c]] += step
				m.columnPotential[c] -= step
			}
		}
		at = next
	}
	for ; at != origin; at = via[at] {
		m.rowOf[at] = m.rowOf[via[at]]
	}
}
