package solver

import (
	"github.com/rollplan/rollplan/solver/internal/insertion"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

type (
	// Drop puts tasks at another place in a plan.
	Drop = insertion.Drop
	// Landing is what became of a drop.
	Landing = insertion.Landing
)

// How near a drop has come to its place.
const (
	Landed      = insertion.Landed
	MovesPinned = insertion.MovesPinned
	TooLate     = insertion.TooLate
	OutOfTurn   = insertion.OutOfTurn
	Stuck       = insertion.Stuck
)

// Land makes room for a drop in the plan that a problem sets out from, and moves as little else as it can.
func Land(p *Problem, drop Drop) (Landing, error) {
	if err := model.Check(p); err != nil {
		return Landing{}, err
	}
	return insertion.NewPlan(pegging.NewPlant(p)).Land(drop), nil
}
