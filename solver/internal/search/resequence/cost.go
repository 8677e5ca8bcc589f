package resequence

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/anneal"
)

// cost follows a schedule's goals and guide from move to move. A plan may stray beyond a held goal, at a
// price that rises for as long as it does (strategic oscillation).
type cost struct {
	s *schedule.Schedule
	*index
	guide objective.Guide
	// goals are the held ones and then the one in hand, with the best value of each.
	goals []objective.Goal
	best  []float64
	// onTasks reports that some goal other than setup time adds up over tasks.
	onTasks bool
	// now and next are the sums before and after the move on trial.
	now, next sums
	penalty   float64
	// setupShare weighs setups, and packShare how late the work as a whole is done.
	setupShare, packShare float64
	prices                []price
	moments               []float64

	outcomes   []model.Outcome
	orderCosts []float64
	endCosts   []float64
	// These have the changes that the move on trial makes.
	changedOrders           []changedOrder
	changedEnds, changedOps []change
	listed                  []bool
}

// sums has the guide and, for each goal, its value. For a maximum that is how far the orders pass the best.
type sums struct {
	guide  float64
	values [maxGoals]float64
}

const maxGoals = len(objective.Score{})

type changedOrder struct {
	order   int
	outcome model.Outcome
	cost    float64
}

// change is the new cost of an operation or a sequence.
type change struct {
	index int32
	cost  float64
}

func newCost(s *schedule.Schedule, shared *index) cost {
	orders := len(s.Source.Orders)
	return cost{
		s: s, index: shared, penalty: 1, prices: make([]price, s.Movable), moments: make([]float64, s.Movable), outcomes: make([]model.Outcome, orders), orderCosts: make([]float64, orders),
		endCosts: make([]float64, len(s.Sequences)), listed: make([]bool, orders),
		guide: objective.Guide{Scale: shared.scale, Weight: objective.TypicalWeight(s.Source.Problem)},
	}
}

// aim takes up a stage, and works out the sums afresh.
func (c *cost) aim(stage *anneal.Stage) {
	g := &c.guide
	g.Goal, g.Best = stage.Goal, stage.Best[stage.Goal]
	g.Blur = math.Pow(sharpening, stage.Progress)
	g.LateStep, g.LateRamp, g.LateSlope = lateStep, lateRamp, lateSlope*g.Blur
	c.setupShare, c.packShare = setupShare*g.Blur, packShare*g.Blur*quench(stage)*c.together/c.workload
	if g.Goal == objective.LateOrders || !g.Goal.OverOrders() || waitsHelp(g.Goal) {
		c.packShare *= packLess
	}
	if g.Goal == objective.SetupTime {
		c.setupShare = 1
	}
	c.goals, c.best, c.onTasks = append(append(c.goals[:0], stage.Held...), stage.Goal), c.best[:0], false
	for _, goal := range c.goals {
		c.best = append(c.best, stage.Best[goal])
		c.onTasks = c.onTasks || !goal.OverOrders() && goal != objective.SetupTime
	}
	c.next = sums{}
	for o := range c.outcomes {
		c.outcomes[o] = c.outcome(o)
		c.orderCosts[o] = c.orderCost(&c.outcomes[o])
		c.next.guide += c.orderCosts[o]
		c.addOrder(&c.outcomes[o], 1)
	}
	opening, _ := c.scorer.Opening()
	opening[objective.SetupTime] = float64(c.scorer.RestSetup)
	for i, goal := range c.goals {
		if !goal.OverOrders() {
			c.next.values[i] += opening[goal]
		}
	}
	for v := range int32(c.s.Movable) {
		c.addSetup(c.s.At(v).Setup)
		c.addTask(v, c.s.At(v), 1)
		c.moments[v] = c.moment(v)
		c.next.guide += c.moments[v]
	}
	for q := range c.endCosts {
		c.endCosts[q] = c.endCost(int32(q))
		c.next.guide += c.endCosts[q]
	}
	c.now = c.next
	c.s.Work += 10*c.s.Movable + 60*len(c.outcomes)
}

func (c *cost) outcome(order int) model.Outcome {
	outcome, list := c.s.Source.Orders[order], c.deliveries[order]
	ready := int32(0)
	for i, d := range list {
		ready = max(ready, c.s.At(d.op).End)
		if i+1 == len(list) || list[i+1].line != d.line {
			outcome.Complete(&c.s.Source.Problem.Lines[d.line], int(ready))
			ready = 0
		}
	}
	c.s.Work += 25 + 3*len(list)
	return outcome
}

// moment is an operation's minutes times when it runs. The sum of these does not depend on the order of
// the work on a busy machine, but falls wherever idle time is cut, even off the longest paths.
func (c *cost) moment(v int32) float64 {
	at := c.s.At(v)
	minutes := float64(c.s.Busy(v))
	return c.packShare * minutes * (float64(c.s.Sequences[c.s.Machine(v)].Calendar.Clock(int(at.End))) - minutes/2)
}

func (c *cost) orderCost(o *model.Outcome) float64 {
	if c.guide.Goal == objective.Makespan {
		return 0
	}
	return c.guide.Order(o)
}

// endCost is the guide of a makespan: how near each unit of a sequence comes to the best, in its own working minutes.
func (c *cost) endCost(sequence int32) float64 {
	if c.guide.Goal != objective.Makespan {
		return 0
	}
	sum, hours := 0.0, c.s.Sequences[sequence].Calendar
	c.s.Ends(sequence, func(free, _ int32) {
		sum += c.guide.NearBest(float64(hours.Between(int(c.guide.Best), int(max(0, free)))))
	})
	c.s.Work += 10 * int(c.s.Sequences[sequence].Units)
	return sum
}

func (c *cost) addOrder(o *model.Outcome, sign float64) {
	for i, goal := range c.goals {
		if !goal.OverOrders() {
			continue
		}
		term := goal.Term(o)
		if goal.IsMaximum() {
			term = max(0, term-c.ceiling(i))
		}
		c.next.values[i] += sign * term
	}
}

// ceiling is the most that an order may have of a maximum: the best if it is held, and else a little less.
func (c *cost) ceiling(i int) float64 {
	const gain = 1e-3
	if i == len(c.goals)-1 {
		return c.best[i] - gain
	}
	return c.best[i]
}

func (c *cost) addSetup(minutes int32) {
	c.next.guide += c.setupShare * float64(minutes)
	for i, goal := range c.goals {
		if goal == objective.SetupTime {
			c.next.values[i] += float64(minutes)
		}
	}
}

func (c *cost) addTask(v int32, at *schedule.State, sign float64) {
	if !c.onTasks {
		return
	}
	op := &c.s.Ops[v]
	task, mode := &c.s.Source.Problem.Tasks[op.Task], op.Choices[at.Choice].Mode.Source
	for i, goal := range c.goals {
		term := sign * goal.TaskTerm(task, mode, model.Placement{Mode: int(at.Choice), Start: int(at.Start)})
		c.next.values[i] += term
		if i < len(c.goals)-1 {
			continue
		}
		c.next.guide += c.guide.Minutes(goal, term)
		if goal == objective.PinsMissed && task.Pinned {
			c.next.guide += sign * float64(at.Start-op.Release)
		}
	}
	c.s.Work += 10 * len(c.goals)
}

// try returns what the move on trial adds to the cost.
func (c *cost) try() float64 {
	setup := int32(0)
	for _, v := range c.s.Touched() {
		if int(v) >= c.s.Movable {
			continue
		}
		is, was := c.s.At(v), c.s.Was(v)
		setup += is.Setup - was.Setup
		if c.onTasks {
			c.addTask(v, was, -1)
			c.addTask(v, is, 1)
		}
		if is.End != was.End || is.Setup != was.Setup || is.Choice != was.Choice || c.s.HasOvens {
			moment := c.moment(v)
			c.next.guide += moment - c.moments[v]
			c.changedOps = append(c.changedOps, change{v, moment})
		}
		if is.End == was.End {
			continue
		}
		for _, d := range c.s.Source.Ops[v].Deliveries {
			c.tryOrder(d.Order)
		}
	}
	c.addSetup(setup)
	for _, q := range c.s.Ended() {
		c.changedEnds = append(c.changedEnds, change{q, c.endCost(q)})
		c.next.guide += c.changedEnds[len(c.changedEnds)-1].cost - c.endCosts[q]
	}
	return c.next.guide - c.now.guide + c.penalty*(c.excess(&c.next)-c.excess(&c.now))
}

func (c *cost) tryOrder(order int) {
	if c.listed[order] {
		return
	}
	c.listed[order] = true
	c.changedOrders = append(c.changedOrders, changedOrder{order: order, outcome: c.outcome(order)})
	changed := &c.changedOrders[len(c.changedOrders)-1]
	changed.cost = c.orderCost(&changed.outcome)
	c.next.guide += changed.cost - c.orderCosts[order]
	c.addOrder(&c.outcomes[order], -1)
	c.addOrder(&changed.outcome, 1)
}

// beyond is by how much some sums pass the best of a goal.
func (c *cost) beyond(s *sums, i int) float64 {
	if c.goals[i].IsMaximum() {
		return s.values[i]
	}
	return s.values[i] - c.best[i]
}

// excess is how far some sums stray beyond the held goals, in minutes.
func (c *cost) excess(s *sums) float64 {
	sum := 0.0
	for i, goal := range c.goals[:len(c.goals)-1] {
		if by := c.beyond(s, i); by > objective.Tolerance {
			sum += c.guide.Minutes(goal, by)
		}
	}
	return sum
}

// gains reports whether the move on trial, or else the schedule as it is, seems to beat the best.
func (c *cost) gains() bool {
	for i, goal := range c.goals {
		by := c.beyond(&c.next, i)
		if goal.IsMaximum() && i == len(c.goals)-1 {
			return by <= objective.Tolerance
		}
		if math.Abs(by) > objective.Tolerance {
			return by < 0
		}
	}
	return false
}

func (c *cost) total() float64 { return c.now.guide + c.penalty*c.excess(&c.now) }

// steer raises the price of straying while the plan strays, and lowers it while it does not.
// The move has taken a share of the cooling.
func (c *cost) steer(share float64) {
	const speed, lowest, highest = 100, 0.05, 100
	rate := min(0.1, speed*share)
	if len(c.goals) == 1 {
		return
	}
	if c.excess(&c.now) > 0 {
		c.penalty = min(highest, c.penalty*(1+2*rate))
	} else {
		c.penalty = max(lowest, c.penalty*(1-rate))
	}
}

func (c *cost) keep() {
	for i := range c.changedOrders {
		changed := &c.changedOrders[i]
		c.outcomes[changed.order], c.orderCosts[changed.order] = changed.outcome, changed.cost
	}
	for _, changed := range c.changedEnds {
		c.endCosts[changed.index] = changed.cost
	}
	for _, changed := range c.changedOps {
		c.moments[changed.index] = changed.cost
	}
	c.now = c.next
	c.endTrial()
}

func (c *cost) undo() {
	c.next = c.now
	c.endTrial()
}

func (c *cost) endTrial() {
	for i := range c.changedOrders {
		c.listed[c.changedOrders[i].order] = false
	}
	c.changedOrders, c.changedEnds, c.changedOps = c.changedOrders[:0], c.changedEnds[:0], c.changedOps[:0]
}
