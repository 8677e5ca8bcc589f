package solver

import (
	"slices"
	"sync"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// progress passes on the values of solutions, one at a time and only when they are better.
type progress struct {
	mu   sync.Mutex
	hear func([]float64)
	best []float64
}

func newProgress(hear func([]float64)) *progress { return &progress{hear: hear} }

func (p *progress) announce(values []float64) {
	if p.hear == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.best == nil || model.Better(values, p.best) {
		p.best = slices.Clone(values)
		p.hear(slices.Clone(values))
	}
}
