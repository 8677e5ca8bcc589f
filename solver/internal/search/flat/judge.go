package flat

import "github.com/rollplan/rollplan/solver/internal/model"

// noise is the difference below which two costs are the same.
const noise = 1e-6

// Judge scores plans by the first objective, and by the second where that ties. Each thread needs its own.
type Judge struct {
	First, Second *Cost
}

// Score is a plan's first objective, its guide, and the guide of its second.
type Score struct {
	Value, Guide, Second float64
}

// NewJudge prepares the shop's objectives.
func NewJudge(s *Shop) Judge {
	// These shops have no setups, so setup time stands for an objective that tells no plans apart.
	second := model.SetupTime
	for _, objective := range s.Source.Problem.Objectives[1:] {
		if second == model.SetupTime {
			second = objective
		}
	}
	return Judge{NewCost(s, s.Objective()), NewCost(s, second)}
}

// Score measures the operations' ends.
func (j Judge) Score(end []int32) Score {
	var s Score
	s.Value, s.Guide = j.First.Of(end)
	if len(j.Second.Debts) > 0 {
		s.Second = j.Second.Guide(j.Second.Lateness(end))
	}
	return s
}

// Loss is how much worse a score is than another, in the Unit of the first cost that tells them apart.
func (j Judge) Loss(next, now Score) float64 {
	if loss := next.Guide - now.Guide; loss > noise || loss < -noise {
		return loss / j.First.Unit
	}
	return (next.Second - now.Second) / j.Second.Unit
}

// Beats reports whether a score is better than another.
func (s Score) Beats(other Score) bool {
	return s.Value < other.Value-noise || s.Value < other.Value+noise && s.Second < other.Second-noise
}
