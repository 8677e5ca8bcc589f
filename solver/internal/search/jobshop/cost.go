package jobshop

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Cost measures plans by one objective, in a form that a search can climb. It puts every objective
// as lateness: flow time is lateness against the release, and makespan is lateness against 0.
// Each thread needs its own.
type Cost struct {
	// Unit is about what one operation's delay adds: the scale for temperatures.
	Unit float64
	// Dues lists the deliveries. Orders that have none are left out, since no search can change them.
	Dues []Due
	// Least has the least lateness that counts for each order.
	Least   []int32
	weights []float64
	shape   shape
	// near is the lateness from which a late order counts as hard to save.
	near float64
	late []int32
	// Where the plant closes, an order is late by the clock on the wall. real has that time for each
	// working minute, and dues each order's due time on both clocks.
	real []int32
	dues []dueTime
}

type dueTime struct {
	working, real int32
}

// Due says that an order is late by as much as an operation ends after a time.
type Due struct {
	Op, Order, Time int32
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
			weight, least, due := term(objective, s.Source.Orders[d.Order], d.Due)
			if due >= model.Forever {
				continue
			}
			working := int32(min(max(s.Clock.Clock(due), -2*Limit), 2*Limit))
			if number[d.Order] == model.None {
				if least > 0 {
					least = s.Clock.Between(due, due+least)
				}
				c.dues = append(c.dues, dueTime{working, int32(due)})
				number[d.Order], total = int32(len(c.Least)), total+weight
				c.Least, c.weights = append(c.Least, int32(least)), append(c.weights, weight)
			}
			c.Dues = append(c.Dues, Due{v, number[d.Order], working})
		}
	}
	if total > 0 {
		c.Unit *= total / float64(len(c.Least))
	}
	c.late = make([]int32, len(c.Least))
	if c.shape == sum && s.Clock != nil {
		c.followWallClock(s)
	}
	return c
}

func (c *Cost) followWallClock(s *Shop) {
	const longest = 1 << 18
	c.real = make([]int32, min(longest, Horizon(s.Source))+2)
	for working := range c.real {
		c.real[working] = int32(s.Clock.First(working))
	}
	c.Unit *= float64(c.real[len(c.real)-1]) / float64(len(c.real)-1)
}

// onWallClock is an order's lateness in real minutes.
func (c *Cost) onWallClock(order int, late int32) float64 {
	if late <= 0 || c.real == nil {
		return float64(late)
	}
	due := c.dues[order]
	end := max(0, due.working+late)
	known := min(end, int32(len(c.real)-1))
	return float64(c.real[known] + end - known - due.real)
}

func term(objective model.Objective, o model.Outcome, lineDue int) (weight float64, least, due int) {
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
	copy(late, c.Least)
	for _, d := range c.Dues {
		late[d.Order] = max(late[d.Order], end[d.Op]-d.Time)
	}
	return late
}

// Guide is the objective for each order's lateness, except that for late orders it also falls
// as a late order comes closer to its due time.
func (c *Cost) Guide(late []int32) float64 {
	guide, weights := 0.0, c.weights[:len(late)]
	switch {
	case c.real != nil:
		for o, by := range late {
			guide += weights[o] * c.onWallClock(o, by)
		}
	case c.shape == sum:
		for o, by := range late {
			guide += weights[o] * float64(by)
		}
	case c.shape == worst:
		for o, by := range late {
			if cost := weights[o] * float64(by); o == 0 || cost > guide {
				guide = cost
			}
		}
	case c.shape == count:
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
		return guide + c.weights[order]*(c.onWallClock(int(order), to)-c.onWallClock(int(order), from))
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
