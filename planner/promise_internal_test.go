package planner

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestAPromiseSearchesALargePlantForFewerIterations(t *testing.T) {
	start := time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)
	iterations := func(o Options, lines, dueInDays int) int {
		o.TimeLimit = 10 * time.Second
		brief, _ := promising(o, slices.Repeat([]Order{{Due: start.AddDate(0, 0, dueInDays)}}, lines), start)
		return brief.Iterations
	}
	assert.Equal(t, 10000, iterations(Options{}, 50, 1))
	assert.Equal(t, 2000, iterations(Options{}, 500, 1))
	assert.Equal(t, 10000, iterations(Options{}, 500, -1), "shipped orders do not count")
	assert.Equal(t, 7000, iterations(Options{Iterations: 7000}, 500, 1))
}
