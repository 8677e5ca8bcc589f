package station

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	// earliness is the reward for a minute early, against 1 for a minute late (section 7.2.2).
	earliness = 0.001
	// dominant makes one objective outweigh the next.
	dominant = 1e6
	// unreached is the lateness of a sink that nothing leads to.
	unreached = -4 * model.Forever
)

// Goal measures the sinks of the graph. The makespan and the maximum lateness have one sink;
// the other objectives have one for each order (section 8.1).
type Goal struct {
	Objective model.Objective
	Sinks     []Sink
}

// Sink is as late as the latest of its deliveries.
type Sink struct {
	Weight float64
	// Removed gives up its due time, so that its work goes last wherever there is a conflict.
	Removed    bool
	deliveries []delivery
	// least is the lateness that no sequence can change.
	least int
}

type delivery struct{ op, due int }

// NewGoal returns the goal for one of the objectives. A single sink takes the graph's due times.
func NewGoal(g *graph.Graph, objective model.Objective) *Goal {
	goal := &Goal{Objective: objective}
	if objective == model.Makespan || objective == model.MaxLateness {
		sink := Sink{Weight: 1, least: unreached}
		for op := range g.Shop.Ops {
			if len(g.Shop.Ops[op].Deliveries) > 0 {
				sink.deliveries = append(sink.deliveries, delivery{op, g.Due[op]})
			}
		}
		goal.Sinks = []Sink{sink}
		return goal
	}
	index := map[int]int{}
	for op := range g.Shop.Ops {
		for _, d := range g.Shop.Ops[op].Deliveries {
			if _, ok := index[d.Order]; !ok {
				index[d.Order], goal.Sinks = len(goal.Sinks), append(goal.Sinks, sinkOf(g.Shop, d.Order, objective))
			}
			if objective == model.WeightedFlowTime {
				d.Due = g.Shop.Orders[d.Order].Release
			}
			sink := &goal.Sinks[index[d.Order]]
			sink.deliveries = append(sink.deliveries, delivery{op, d.Due})
		}
	}
	return goal
}

func sinkOf(s *shop.Shop, order int, objective model.Objective) Sink {
	o := s.Orders[order]
	if objective == model.WeightedFlowTime {
		return Sink{Weight: o.Weight, least: o.Ready - o.Release}
	}
	return Sink{Weight: o.Weight, least: o.Lateness}
}

func (s *Sink) due(d delivery) int {
	if s.Removed {
		return model.Forever
	}
	return d.due
}

// Lateness is each sink's, at the graph's heads.
func (goal *Goal) Lateness(g *graph.Graph) []int {
	lateness := make([]int, len(goal.Sinks))
	for k := range goal.Sinks {
		sink := &goal.Sinks[k]
		lateness[k] = sink.least
		if sink.Removed {
			lateness[k] = unreached
		}
		for _, d := range sink.deliveries {
			lateness[k] = max(lateness[k], g.End[d.op]-sink.due(d))
		}
	}
	return lateness
}

// Worst reports whether only the worst sink counts.
func (goal *Goal) Worst() bool {
	return goal.Objective == model.Makespan || goal.Objective == model.MaxLateness || goal.Objective == model.MaxWeightedLateness
}

// Cost is the objective, and after it the time that is left to spare.
func (goal *Goal) Cost(lateness []int, setup int) float64 {
	worst, latest := math.Inf(-1), unreached
	var tardiness, early, late float64
	for k, minutes := range lateness {
		weight := goal.Sinks[k].Weight
		worst, latest = max(worst, weight*float64(minutes)), max(latest, minutes)
		if minutes > 0 {
			tardiness, late = tardiness+weight*float64(minutes), late+weight
		} else {
			early -= float64(minutes)
		}
	}
	switch {
	case goal.Worst() && len(lateness) > 0:
		return worst
	case goal.Objective == model.LateOrders:
		return dominant*late + float64(latest) + earliness*(tardiness+float64(setup))
	case goal.Objective == model.SetupTime:
		tardiness += dominant * float64(setup)
	}
	return tardiness - earliness*early
}
