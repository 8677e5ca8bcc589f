package resequence

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
)

// findLimits writes the latest end of each operation that would cost nothing more, and calls costly for
// those whose earlier end would lower the cost.
func (c *cost) findLimits(limits []int32, costly func(v int32)) {
	problem := c.s.Source.Problem
	for v := range limits {
		limits[v] = schedule.Forever
	}
	for o, list := range c.deliveries {
		outcome := &c.outcomes[o]
		for _, d := range list {
			end, line := int(c.s.At(d.op).End), &problem.Lines[d.line]
			for i := range c.goals {
				limit, costs := c.limit(i, outcome, line, end)
				limits[d.op] = min(limits[d.op], int32(max(end, min(limit, schedule.Forever))))
				if costs && (i == len(c.goals)-1 || c.beyond(&c.now, i) > objective.Tolerance) {
					costly(d.op)
				}
			}
		}
		c.s.Work += 10 * len(list) * len(c.goals)
	}
	if c.onTasks || c.guide.Goal == objective.SetupTime {
		c.findCostlyTasks(costly)
	}
}

// limit is the latest that a line can be ready without adding to a goal, and whether a delivery at end adds to it now.
func (c *cost) limit(i int, o *model.Outcome, line *model.Line, end int) (limit int, costs bool) {
	goal, near := c.goals[i], int(c.guide.Blur*c.guide.Scale)
	switch {
	case goal == objective.Makespan:
		return int(c.best[i]), end >= int(c.best[i])-near
	case goal == objective.WeightedFlowTime:
		return o.Ready, end == o.Ready
	case line.Due == model.Forever || !goal.OverOrders() || goal == objective.Earliness:
		return model.Forever, false
	case goal == objective.DeadlinesMissed && !line.Deadline:
		return model.Forever, false
	case goal == objective.MaxLateness:
		return line.Due + int(c.best[i]), end >= line.Due+int(c.best[i])-near
	case goal == objective.MaxWeightedLateness:
		limit = line.Due + int(min(model.Forever, c.best[i]/max(o.Weight, objective.Tolerance)))
		return limit, end >= limit-near
	case goal == objective.Margin:
		return line.Due + max(o.Lateness, -o.Margin), end-line.Due == o.Lateness && o.Lateness > -o.Margin
	case goal == objective.LateOrders && o.Lateness > 0:
		return model.Forever, end > line.Due
	}
	return line.Due + max(0, o.Lateness), end > line.Due
}

func (c *cost) findCostlyTasks(costly func(v int32)) {
	for v := range int32(c.s.Movable) {
		op, at := &c.s.Ops[v], c.s.At(v)
		task := &c.s.Source.Problem.Tasks[op.Task]
		missed := task.Pinned && at.Start > op.Release
		moved := c.guide.Goal == objective.TasksMoved && objective.Movable(task) && int(at.Start) != task.Previous.Start
		if missed || moved {
			costly(v)
		}
	}
}
