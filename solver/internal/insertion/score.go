package insertion

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// The goals that only a search of lots has, beside those of package objective.
const (
	spoiled = objective.Goals + iota
	frozenMoved
	unplannedLines
	discarded
	// overfilled counts the order lines that are made before the store has room, and stockUnmet what forecasts and floors lack.
	overfilled
	stockUnmet
	// forecastLate and floorLate are days of demand, times the days that they are late.
	forecastLate
	floorLate
	targetsUnmet
	// unsteady counts the tasks within Steady that change machine or turn.
	unsteady
	// retimed counts those that change their time on a quiet day.
	retimed
	// overstock is the days by which lots come before the store has room for all of them.
	overstock
	// atRisk counts the lines that are late if work runs over, each by how little of an overrun it takes.
	atRisk
	discardedEarly
	leftover
	// slipped is no goal. It is the part of the late orders that counts a second time.
	slipped
	goalCount
)

// Score has the value of each goal.
type Score [goalCount]float64

// Scorer says which of two plans is better. All threads share it.
type Scorer struct {
	// Goals are in order of importance. Those before Firm come before all objectives.
	Goals []objective.Goal
	Firm  int
	// Bounds has values that no plan beats.
	Bounds Score

	// asked counts the goals up to the last objective.
	asked int
	// steady counts the tasks that the plan in force has within Steady.
	steady     int
	heedsRisk  bool
	plant      *pegging.Plant
	orderGoals []objective.Goal
	// scale is the minutes of a typical task, and weight that of a typical order.
	scale, weight float64
	// opening counts the facts and supplies, which every list starts with.
	opening int
	// slid has the start to which a delay has moved each frozen task, or 0.
	slid []int
	// followed marks the lines that others must wait for.
	followed []bool
	// allotted is what each line had in the plan in force of stock, and of work that has begun or is frozen.
	allotted []float64
	// packers lists the forecasts and floors that could use up a batch of each product.
	packers [][]int
}

func newScorer(p *pegging.Plant) *Scorer {
	s := &Scorer{plant: p, weight: objective.TypicalWeight(p.Problem), scale: 60, followed: make([]bool, len(p.Lines))}
	s.Bounds, s.packers = emptyTally().Score, findPackers(p)
	s.Goals = []objective.Goal{spoiled, frozenMoved, objective.PinsMissed, unplannedLines, objective.DeadlinesMissed, discarded}
	s.Firm, s.heedsRisk = len(s.Goals), heedsRisk(p.Problem)
	for _, t := range p.Tasks {
		if t.Keep == model.Kept && t.Previous.Start < p.Steady {
			s.steady++
		}
	}
	for _, o := range p.Objectives {
		g := objective.GoalOf(o)
		if !g.OverOrders() || g == objective.Margin || g == objective.Earliness {
			s.want(stockGoals(p)...)
		}
		if s.want(g); g == objective.Margin && s.heedsRisk {
			s.want(atRisk)
		}
	}
	// Neither a count nor a maximum cares how late the other late orders are; their customers do.
	if slices.Contains(s.Goals, objective.LateOrders) || slices.Contains(s.Goals, objective.MaxLateness) {
		s.want(objective.WeightedTardiness)
	}
	s.want(stockGoals(p)...)
	s.want(objective.Preference, objective.TasksMoved, objective.Surplus, discardedEarly, leftover, objective.TaskCount, objective.SetupTime)
	hasDue := slices.ContainsFunc(p.Lines, func(l model.Line) bool { return l.Order != none && l.Due != model.Forever })
	s.Goals = slices.DeleteFunc(s.Goals, func(g objective.Goal) bool { return g != objective.DeadlinesMissed && g.NeedsDue() && !hasDue })
	s.asked = max(s.Firm, 1+slices.Index(s.Goals, floorLate))
	for _, o := range p.Objectives {
		s.asked = max(s.asked, 1+slices.Index(s.Goals, objective.GoalOf(o)))
	}
	s.orderGoals = slices.DeleteFunc(slices.Clone(s.Goals), func(g objective.Goal) bool { return !g.OverOrders() })
	for _, task := range p.Tasks {
		if task.Keep == model.Fixed {
			s.opening++
		}
	}
	for i := range p.Stock {
		if !p.InStore(i) {
			s.opening++
		}
	}
	s.allotted = make([]float64, len(p.Lines))
	for _, link := range p.Links {
		if link.Line != none && (link.From == none || p.Tasks[link.From].Keep >= model.Frozen) {
			s.allotted[link.Line] += link.Quantity
		}
	}
	for _, line := range p.Lines {
		for _, first := range line.After {
			s.followed[first] = true
		}
	}
	return s
}

func (s *Scorer) want(goals ...objective.Goal) {
	for _, g := range goals {
		if !slices.Contains(s.Goals, g) {
			s.Goals = append(s.Goals, g)
		}
	}
}

// Better reports whether one score beats another.
func (s *Scorer) Better(a, b *Score) bool { return s.compare(a, b, len(s.Goals)) < 0 }

// Outdoes reports whether one score beats another by more than what breaks ties.
func (s *Scorer) Outdoes(a, b *Score) bool { return s.compare(a, b, s.asked) < 0 }

// KeepsMore reports whether one score is better in the scrap, the frozen work or the pins, which bind every method.
func (s *Scorer) KeepsMore(a, b *Score) bool {
	return s.compare(a, b, slices.Index(s.Goals, objective.PinsMissed)+1) < 0
}

// SetBounds takes values of the objectives that no plan beats, for lots that are forced.
func (p *Plan) SetBounds(bounds objective.Score) {
	copy(p.Bounds[:], bounds[:])
	score := p.Score()
	for _, g := range []objective.Goal{objective.TaskCount, objective.Surplus, leftover} {
		p.Bounds[g] = score[g]
	}
}

// MayReshuffle reports that something could be gained which counts for more than keeping the plan in force.
func (p *Plan) MayReshuffle() bool {
	score := p.Score()
	return p.steady == 0 || slices.ContainsFunc(p.Goals[:slices.Index(p.Goals, unsteady)], func(g objective.Goal) bool {
		return !p.Reached(&score, g)
	})
}

// compare goes by the first so many goals.
func (s *Scorer) compare(a, b *Score, goals int) int {
	for _, g := range s.Goals[:goals] {
		if x, y := a[g]+s.toll(g, a), b[g]+s.toll(g, b); x < y-objective.Tolerance {
			return -1
		} else if x > y+objective.Tolerance {
			return 1
		}
	}
	return 0
}

// Reached reports whether a score meets the bound on a goal.
func (s *Scorer) Reached(score *Score, g objective.Goal) bool {
	return score[g] <= s.Bounds[g]+objective.Tolerance
}

// Values lists a score by the problem's objectives.
func (s *Scorer) Values(score *Score) []float64 {
	values := make([]float64, len(s.plant.Objectives))
	for i, o := range s.plant.Objectives {
		if values[i] = objective.Finite(score[objective.GoalOf(o)]); o == model.LateOrders {
			values[i] -= score[slipped]
		}
	}
	return values
}

// shortfall is what the lines that are not complete cost.
type shortfall struct {
	lines, targets, stock float64
}

// add counts a line in or out. A Deadline counts for many lines, and of two that are alike the more urgent counts for a little more.
func (f *shortfall) add(s *Scorer, line int, sign float64) {
	l := &s.plant.Lines[line]
	if l.Kind == model.StockTarget {
		f.targets += sign
		return
	} else if l.Order == none {
		f.stock += sign * s.plant.Stake(line)
		return
	}
	cost := 0.01 + s.plant.Weight(line)/s.weight
	if l.Deadline {
		cost *= 100
	}
	// Sums of such fractions have no rounding errors.
	const fineness = 1 << 24
	cost *= 1 + 0.001*float64(len(s.plant.Lines)-s.plant.Rank[line])/float64(len(s.plant.Lines))
	f.lines += sign * math.Round(cost*fineness) / fineness
}

// tally is the score of the nodes before a position, and what they cost by the guide.
type tally struct {
	Score
	cost float64
	// frontier adds up when each machine has done its work so far.
	frontier int
}

func emptyTally() tally {
	return tally{Score: Score{objective.MaxLateness: math.Inf(-1), objective.MaxWeightedLateness: math.Inf(-1)}}
}

// gone is what it costs to do without a task of the plan in force. To move it costs from 1 up to this.
const gone = 2

// addLotCosts adds what the network costs, whatever its times.
func (p *Plan) addLotCosts(s *Score) {
	c := &p.Costs
	s[spoiled], s[discarded], s[discardedEarly], s[leftover] = c.Spoiled, c.Discarded, c.DiscardedEarly, c.Leftover
	s[objective.Surplus], s[objective.TaskCount] = c.Surplus, float64(c.Tasks)
	s[unplannedLines], s[targetsUnmet] = p.unplanned.lines, p.unplanned.targets+c.Unmet
	s[overstock] = c.Overstock
	s[overfilled], s[stockUnmet] = c.Early, p.unplanned.stock+c.StockUnmet
	s[frozenMoved] += gone * float64(c.FrozenGone)
	s[unsteady] += gone * float64(c.SteadyGone)
	s[objective.TasksMoved] += gone * float64(c.FrozenGone+c.SteadyGone+c.LaterGone)
	for i := range p.Pins {
		if p.evades(&p.Pins[i]) {
			s[objective.PinsMissed] += gone
		}
	}
}

// evades reports that the plan does without the work that a pin means, or makes it for nobody.
func (p *Plan) evades(pin *model.Pin) bool {
	if pin.Task == none {
		return slices.ContainsFunc(p.LinesOf[pin.Order], func(line int) bool { return !p.Node(line).Complete })
	}
	id := p.NodeOf(pin.Task)
	return id == none || p.Node(id).Line == none && p.Tasks[pin.Task].Line != none
}

// count adds a node that has just been booked to a tally.
func (p *Plan) count(id int, before, t *tally) {
	*t = *before
	switch node := p.Node(id); {
	case node.Kind == pegging.Delivery:
		p.countDelivery(id, t)
	case node.Kind == pegging.Task && p.Keep(node) != model.Fixed:
		p.countTask(id, t)
	}
}

func (p *Plan) charge(t *tally, g objective.Goal, amount float64) {
	t.Score[g] += amount
	t.cost += p.guide.prices[g] * amount
}

func (p *Plan) countTask(id int, t *tally) {
	node, at := p.Node(id), p.At(id)
	p.charge(t, objective.SetupTime, float64(p.Setup)-t.Score[objective.SetupTime])
	if queue := p.Queue(at.Machine()); len(queue) > 0 && int(queue[len(queue)-1]) == id {
		if t.frontier += at.End; len(queue) > 1 {
			t.frontier -= p.At(int(queue[len(queue)-2])).End
		}
	}
	if p.guide.busy != nil {
		t.cost += p.guide.busy[at.Machine()] * float64(at.Busy(id))
	}
	if preference := p.Steps[node.Step].Modes[at.Mode].Preference; preference > 0 {
		p.charge(t, objective.Preference, float64(preference))
	}
	if node.Start != none && at.Start != node.Start {
		p.charge(t, objective.PinsMissed, 1+objective.Distance(at.Start-node.Start))
	}
	keep := p.Keep(node)
	if keep == model.New {
		return
	}
	was := &p.Tasks[node.Given].Previous
	resized := math.Abs(node.Quantity-was.Quantity) > model.Noise
	if at.Mode != was.Mode || at.Start != was.Start || resized {
		p.charge(t, objective.TasksMoved, 1+objective.Distance(max(at.Start-was.Start, was.Start-at.Start)))
	}
	if keep == model.Frozen && p.slid != nil {
		p.charge(t, frozenMoved, p.frozenCost(id, was))
	}
	if p.Quiet && was.Start < p.Steady && at.Start != was.Start {
		p.charge(t, retimed, 1)
	}
	if was.Start < p.Steady || keep == model.Frozen {
		p.countTurn(id, resized, t)
	}
}

// frozenCost is for frozen work that leaves its place. What a delay has moved may take any machine, between its old time and its new.
func (p *Plan) frozenCost(id int, was *model.Placement) float64 {
	at, slid := p.At(id), p.slid[p.Node(id).Given]
	switch {
	case slid == model.Forever, slid > 0 && at.Start >= was.Start && at.Start <= slid:
		return 0
	case at.Mode != was.Mode || at.Start != was.Start:
		return 1 + objective.Distance(max(at.Start-max(slid, was.Start), was.Start-at.Start))
	case p.changesBins(id) || !p.Node(id).Firm:
		return 0.5
	}
	return 0
}

// changesBins reports that a frozen task fills other bins than the floor has been told of.
func (p *Plan) changesBins(id int) bool {
	node := p.Node(id)
	told := p.BinsOf[node.Given]
	fills := func(bin int) bool {
		return slices.ContainsFunc(node.Out, func(l int) bool { return p.Passages.Items[l].Bin == bin && p.Link(l).Quantity > 0 })
	}
	for _, l := range node.Out {
		if bin := p.Passages.Items[l].Bin; bin != none && !slices.Contains(told, bin) {
			return true
		}
	}
	return slices.ContainsFunc(told, func(bin int) bool { return !fills(bin) })
}

func (p *Plan) countDelivery(line int, t *tally) {
	order := p.Lines[line].Order
	if order == none {
		p.countStock(line, t)
		return
	}
	if had := p.allotted[line]; had > 0 && model.Exceeds(had, p.Allotted(line)) {
		p.charge(t, objective.TasksMoved, 1)
	}
	if p.heedsRisk {
		p.countRisk(line, t)
	}
	was := model.Outcome{Weight: p.Orders[order].Weight, Release: model.Forever, Lateness: -model.Forever, Margin: p.SafetyMargin}
	for _, other := range p.LinesOf[order] {
		was.Release = min(was.Release, max(0, p.Lines[other].Release))
		if other != line && p.At(other).Booked {
			was.Complete(&p.Lines[other], p.At(other).End)
		}
	}
	is := was
	is.Complete(&p.Lines[line], p.At(line).End)
	if is.Slipped > 0 && was.Slipped <= 0 {
		t.Score[slipped] += is.Weight
	}
	for _, g := range p.orderGoals {
		if !g.IsMaximum() {
			p.charge(t, g, g.Term(&is)-g.Term(&was))
		} else if value := g.Term(&is); value > t.Score[g] {
			t.cost += p.guide.prices[g] * (max(value, p.guide.held[g]) - max(t.Score[g], p.guide.held[g]))
			t.Score[g] = value
		}
	}
	t.cost += p.guide.order(order, &is) - p.guide.order(order, &was)
}
