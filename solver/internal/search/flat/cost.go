package flat

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Cost measures the ends of operations by one objective, in a form that a search can climb.
type Cost struct {
	// Unit is about what one operation's delay adds: the scale for temperatures.
	Unit      float64
	objective model.Objective
	orders    []order
	// more holds the deliveries of orders after their first.
	more []delivery
	// near is the lateness from which a late order counts as hard to save.
	near float64
}

// order is late by the most that any delivery is, or by floor. All objectives are put so:
// flow time is lateness against the release, and makespan is lateness against 0.
type order struct {
	delivery
	weight   float64
	floor    int32
	from, to int32
}

type delivery struct {
	op, due int32
}

// NewCost prepares an objective. Orders that no operation can change are left out.
func NewCost(s *Shop, objective model.Objective) *Cost {
	c := &Cost{objective: objective, near: 4 * s.MeanTime}
	weights := 0.0
	for i, list := range deliveries(s, objective) {
		if len(list) == 0 {
			continue
		}
		o := order{delivery: list[0], from: int32(len(c.more))}
		o.weight, o.floor = weightAndFloor(objective, s.Source.Orders[i])
		c.more = append(c.more, list[1:]...)
		o.to = int32(len(c.more))
		c.orders = append(c.orders, o)
		weights += o.weight
	}
	c.Unit = s.MeanTime
	if weights > 0 {
		c.Unit *= weights / float64(len(c.orders))
	}
	return c
}

func deliveries(s *Shop, objective model.Objective) [][]delivery {
	lists := make([][]delivery, len(s.Source.Orders))
	for _, v := range s.Ends {
		for _, d := range s.Source.Ops[v].Deliveries {
			due := d.Due
			switch objective {
			case model.Makespan:
				due = 0
			case model.WeightedFlowTime:
				due = s.Source.Orders[d.Order].Release
			default:
			}
			if due < model.Forever && objective != model.SetupTime {
				lists[d.Order] = append(lists[d.Order], delivery{v, int32(max(due, -model.Forever))})
			}
		}
	}
	return lists
}

func weightAndFloor(objective model.Objective, o model.Outcome) (float64, int32) {
	switch objective {
	case model.Makespan:
		return 1, int32(o.Ready)
	case model.MaxLateness:
		return 1, int32(o.Lateness)
	case model.MaxWeightedLateness:
		return o.Weight, int32(o.Lateness)
	case model.WeightedFlowTime:
		return o.Weight, int32(max(0, o.Ready-o.Release))
	default:
		return o.Weight, int32(max(0, o.Lateness))
	}
}

// late is an order's lateness, and the operation that decides it.
func (c *Cost) late(o *order, end []int32) (late, op int32) {
	late, op = end[o.op]-o.due, o.op
	for i := o.from; i < o.to; i++ {
		if d := c.more[i]; end[d.op]-d.due > late {
			late, op = end[d.op]-d.due, d.op
		}
	}
	return max(late, o.floor), op
}

// Of returns the objective's value, and a guide to follow. They differ only for late orders,
// where the guide also falls as a late order comes closer to its due time.
func (c *Cost) Of(end []int32) (value, guide float64) {
	switch c.objective {
	case model.WeightedTardiness, model.WeightedFlowTime, model.SetupTime:
		for i := range c.orders {
			late, _ := c.late(&c.orders[i], end)
			value += c.orders[i].weight * float64(late)
		}
	case model.LateOrders:
		return c.lateOrders(end)
	default:
		value = -math.MaxFloat32
		for i := range c.orders {
			late, _ := c.late(&c.orders[i], end)
			value = max(value, c.orders[i].weight*float64(late))
		}
	}
	return value, value
}

func (c *Cost) lateOrders(end []int32) (value, guide float64) {
	for i := range c.orders {
		o := &c.orders[i]
		if late, _ := c.late(o, end); late > 0 {
			value += o.weight
			guide += o.weight * c.near * (0.25 + float64(late)/(float64(late)+c.near))
		}
	}
	return value, guide
}

// Culprits appends the operations whose earlier end could lower the cost.
func (c *Cost) Culprits(ops, end []int32) []int32 {
	worst := math.Inf(-1)
	if IsLongestPath(c.objective) || c.objective == model.MaxWeightedLateness {
		worst, _ = c.Of(end)
	}
	ops = slices.Grow(ops, len(c.orders))
	for i := range c.orders {
		o := &c.orders[i]
		if late, op := c.late(o, end); late > o.floor && o.weight*float64(late) >= worst {
			ops = append(ops, op)
		}
	}
	return ops
}
