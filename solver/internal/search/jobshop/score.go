package jobshop

import "github.com/rollplan/rollplan/solver/internal/model"

// noise is the difference below which two costs are the same.
const noise = 1e-6

// Scorer scores plans by the first objective, and by the second where that ties. Each thread needs its own.
type Scorer struct {
	First, Second *Cost
}

// Score is a plan's first objective, its guide, and the guide of its second.
type Score struct {
	Value, Guide, Second float64
}

// NewScorer prepares the shop's objectives.
func NewScorer(s *Shop) Scorer {
	// Setups are as they usually are, so setup time stands for an objective that tells no plans apart.
	second := model.SetupTime
	for _, objective := range s.Objectives[1:] {
		if second == model.SetupTime && Follows(objective) {
			second = objective
		}
	}
	return Scorer{NewCost(s, s.Objective()), NewCost(s, second)}
}

// Follows reports whether a cost can follow an objective.
func Follows(o model.Objective) bool {
	return IsLongestPath(o) || o == model.MaxWeightedLateness || o == model.LateOrders || o == model.WeightedTardiness || o == model.WeightedFlowTime
}

// Score measures the operations' ends.
func (j Scorer) Score(end []int32) Score {
	var s Score
	s.Value, s.Guide = j.First.Of(end)
	if len(j.Second.Dues) > 0 {
		s.Second = j.Second.Guide(j.Second.Lateness(end))
	}
	return s
}

// Loss is how much worse a score is than another, in the Unit of the first cost that tells them apart.
func (j Scorer) Loss(next, now Score) float64 {
	if loss := next.Guide - now.Guide; loss > noise || loss < -noise {
		return loss / j.First.Unit
	}
	return (next.Second - now.Second) / j.Second.Unit
}

// Beats reports whether a score is better than another.
func (s Score) Beats(other Score) bool {
	return s.Value < other.Value-noise || s.Value < other.Value+noise && s.Second < other.Second-noise
}
