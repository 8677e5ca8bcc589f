package builder

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// Work is what follows an operation, counted on the fastest machines and with no queues.
type Work struct {
	// Minutes is the operation's own shortest run, and Tail the longest chain after its end.
	Minutes, Tail int
	// Due is the latest end that makes nothing late, or model.Forever.
	Due int
}

// WorkOf returns the work of each operation.
func WorkOf(s *shop.Shop) []Work {
	work := make([]Work, len(s.Ops))
	for i := len(s.Ops) - 1; i >= 0; i-- {
		op := &s.Ops[i]
		w := Work{Minutes: model.Forever, Due: op.Due}
		for _, c := range op.Choices {
			w.Minutes = min(w.Minutes, c.Minutes)
		}
		for _, d := range op.Deliveries {
			w.Due = min(w.Due, d.Due)
		}
		for _, arc := range op.Out {
			next := work[arc.To]
			w.Tail = max(w.Tail, arc.Lag+next.Minutes+next.Tail)
			if next.Due != model.Forever {
				w.Due = min(w.Due, next.Due-next.Minutes-arc.Lag)
			}
		}
		work[i] = w
	}
	return work
}
