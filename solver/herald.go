package solver

import (
	"slices"
	"sync"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// herald passes on the values of solutions, one at a time and only when they are better.
type herald struct {
	mu   sync.Mutex
	hear func([]float64)
	best []float64
}

func newHerald(hear func([]float64)) *herald { return &herald{hear: hear} }

func (h *herald) announce(values []float64) {
	if h.hear == nil {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.best == nil || model.Better(values, h.best) {
		h.best = slices.Clone(values)
		h.hear(slices.Clone(values))
	}
}
