package flat

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Cost measures plans by one objective, in a form that a search can climb. It puts every objective
// as lateness: flow time is lateness against the release, and makespan is lateness against 0.
// Each thread needs its own.
type Cost struct {
	// Unit is about what one operation's delay adds: the scale for temperatures.
	Unit float64
	// Debts lists the deliveries. Orders that have none are left out, since no search can change them.
	Debts []Debt
	// Floors has the least lateness that counts for each order.
	Floors  []int32
	weights []float64
	shape   shape
	// near is the lateness from which a late order counts as hard to save.
	near float64
	late []int32
}

// Debt says that an order is late by as much as an operation ends after a time.
type Debt struct {
	Op, Order, Due int32
}

// shape is how the orders' lateness adds up.
type shape uint8

const (
	sum shape = iota
	worst
	count
)

// NewCost prepares an objective.
func NewCost(s *Shop, objective model.Objective) *Cost {
	c := &Cost{Unit: s.MeanTime, near: 4 * s.MeanTime}
	if objective == model.LateOrders {
		c.shape = count
	} else if IsLongestPath(objective) || objective == model.MaxWeightedLateness {
		c.shape = worst
	}
	number, total := slices.Repeat([]int32{model.None}, len(s.Source.Orders)), 0.0
	for _, v := range s.Ends {
		for _, d := range s.Source.Ops[v].Deliveries {
			weight, floor, due := term(objective, s.Source.Orders[d.Order], d.Due)
			if due >= model.Forever {
				continue
			}
			if number[d.Order] == model.None {
				number[d.Order], total = int32(len(c.Floors)), total+weight
				c.Floors, c.weights = append(c.Floors, int32(floor)), append(c.weights, weight)
			}
			c.Debts = append(c.Debts, Debt{v, number[d.Order], int32(min(max(due, -2*Limit), 2*Limit))})
		}
	}
	if total > 0 {
		c.Unit *= total / float64(len(c.Floors))
	}
	c.late = make([]int32, len(c.Floors))
	return c
}

func term(objective model.Objective, o model.Outcome, lineDue int) (weight float64, floor, due int) {
	switch objective {
	case model.Makespan:
		return 1, o.Ready, 0
	case model.MaxLateness:
		return 1, max(o.Lateness, -2*Limit), lineDue
	case model.MaxWeightedLateness:
		return o.Weight, max(o.Lateness, -2*Limit), lineDue
	case model.WeightedFlowTime:
		return o.Weight, max(0, o.Ready-o.Release), o.Release
	case model.SetupTime:
		return 0, 0, model.Forever
	default:
		return o.Weight, max(0, o.Lateness), lineDue
	}
}

// Lateness returns each order's lateness for the operations' ends. The next call overwrites it.
func (c *Cost) Lateness(end []int32) []int32 {
	late := c.late
	copy(late, c.Floors)
	for _, d := range c.Debts {
		late[d.Order] = max(late[d.Order], end[d.Op]-d.Due)
	}
	return late
}

// Guide is the objective for each order's lateness, except that for late orders it also falls
// as a late order comes closer to its due time.
func (c *Cost) Guide(late []int32) float64 {
	guide, weights := 0.0, c.weights[:len(late)]
	switch c.shape {
	case sum:
		for o, by := range late {
			guide += weights[o] * float64(by)
		}
	case worst:
		for o, by := range late {
			if cost := weights[o] * float64(by); o == 0 || cost > guide {
				guide = cost
			}
		}
	case count:
		for o, by := range late {
			guide += weights[o] * c.counted(by)
		}
	}
	return guide
}

func (c *Cost) counted(late int32) float64 {
	if late <= 0 {
		return 0
	}
	return c.near * (1 + 2*float64(late)/(float64(late)+c.near))
}

// Raised is the guide once one order's lateness rises.
func (c *Cost) Raised(guide float64, order, from, to int32) float64 {
	switch {
	case to <= from:
		return guide
	case c.shape == sum:
		return guide + c.weights[order]*float64(to-from)
	case c.shape == worst:
		return max(guide, c.weights[order]*float64(to))
	}
	return guide + c.weights[order]*(c.counted(to)-c.counted(from))
}

// Of returns the objective's value and its Guide, for the operations' ends.
func (c *Cost) Of(end []int32) (value, guide float64) {
	late := c.Lateness(end)
	guide = c.Guide(late)
	if c.shape != count {
		return guide, guide
	}
	for o, by := range late {
		if by > 0 {
			value += c.weights[o]
		}
	}
	return value, guide
}

// Culprits appends the operations whose earlier end could lower the cost.
func (c *Cost) Culprits(ops, end []int32) []int32 {
	late, least := c.Lateness(end), math.Inf(-1)
	if c.shape == worst {
		least = c.Guide(late)
	}
	for _, d := range c.Debts {
		if by := end[d.Op] - d.Due; by == late[d.Order] && by > c.Floors[d.Order] && c.weights[d.Order]*float64(by) >= least {
			ops = append(ops, d.Op)
		}
	}
	return ops
}
