package insertion

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// A sweep builds the plan anew with a rolling horizon. It inserts the next few lines by urgency, anneals the end of the
// list, and so on. A move then costs the same however long the list is, and lots are chosen when their times are known.
// Where late orders are counted, one that costs the others too much is put off, and is inserted when the sweep is over.

// sweep is what all threads know of one.
type sweep struct {
	lines []int
	// work is what each line takes of the machines in the best plan so far, and scarcity what a minute of each counts for.
	work, scarcity []float64
	// window is how many nodes are annealed at a time.
	window int
}

// maySweep reports that the plan is long enough to gain by a sweep, and that nothing holds it in place.
func (s *search) maySweep() bool {
	p := s.best
	goal := p.Goals[s.goal]
	// A sweep keeps nothing of the plan in force, which is too much to pay for a forecast, or within Steady.
	forecast := goal == forecastLate && !slices.ContainsFunc(p.Tasks, func(t model.Task) bool { return t.Keep == model.Kept })
	if p.Mends() || len(p.Products) == 0 || s.heat < 1 || s.onlyPins || !goal.CountsLateness() && goal != objective.SetupTime && !forecast {
		return false
	}
	// A batch serves lines that are weeks apart, so no window holds it.
	if p.HasVessels && p.MakesToStock() {
		return false
	}
	// A sweep for a later goal would hardly match the best that has been found for an earlier one.
	holds := func(g objective.Goal) bool {
		return g == unsteady || (g.OverOrders() || g == atRisk) && !p.Reached(&s.score, g)
	}
	return len(p.list)-p.frozenEnd() > 3*p.windowSize()/2 && !slices.ContainsFunc(p.Goals[p.Firm:s.goal], holds)
}

// windowSize gives each machine some tasks, and has several lines.
func (p *Plan) windowSize() int {
	const perMachine, mostMachines, lines, most = 12, 12, 15, 600
	used := 0
	for m := range p.Machines {
		used += min(1, len(p.Queue(m)))
	}
	return min(most, max(perMachine*min(used, mostMachines), lines*len(p.list)/max(1, len(p.Lines))))
}

func (p *Plan) newSweep() *sweep {
	p.book(noLimit)
	sw := &sweep{lines: p.pinnedFirst(), window: p.windowSize(), work: make([]float64, len(p.Lines)), scarcity: make([]float64, len(p.Machines))}
	open := func(id int) bool { return p.Node(id).Kind == pegging.Task && p.Keep(p.Node(id)) != model.Fixed }
	busiest := 1e-9
	for _, id := range p.list {
		if at := p.At(id); open(id) && !p.Machines[at.Machine()].Unlimited {
			sw.scarcity[at.Machine()] += float64(at.End-at.Begin) * float64(min(1, at.Busy(id)))
			busiest = max(busiest, sw.scarcity[at.Machine()])
		}
	}
	for m, load := range sw.scarcity {
		sw.scarcity[m] = load * load / (busiest * busiest)
	}
	for _, id := range p.list {
		if node, at := p.Node(id), p.At(id); open(id) && node.Line != none {
			sw.work[node.Line] += sw.scarcity[at.Machine()] * float64(at.Busy(id))
		}
	}
	return sw
}

// sweep runs until a share of the budget is gone, and reports whether it has found a better plan.
func (s *search) sweep(until float64) bool {
	before, sw := s.score, s.best.newSweep()
	for _, w := range s.walkers {
		if w.outset == nil {
			w.outset = s.best.Blank()
			w.outset.Begin(OnlyFirm)
		}
	}
	timePrice := 0.0
	if s.best.Goals[s.goal] == objective.LateOrders {
		timePrice = s.findTimePrice(sw, s.Spent()+(until-s.Spent())*0.25)
	}
	s.Each(func(th *runner.Thread) { s.walkers[th.Index].beginSweep(s, sw, timePrice) })
	for next := 0; next < len(sw.lines); {
		from := next
		next = min(len(sw.lines), from+max(1, int(float64(sw.window*len(sw.lines))/float64(len(s.best.list))/windowSteps)))
		s.Each(func(th *runner.Thread) { s.walkers[th.Index].advance(sw, from, next) })
		if next < len(sw.lines) && len(s.walkers[0].list)-s.walkers[0].firstFree() < 2*sw.window/3 && len(s.walkers[0].missing) == 0 {
			continue
		}
		now := s.Spent()
		share := (until - now) * float64(next-from) / float64(len(sw.lines)-from)
		s.Round(now+share, s.Work(), func(th *runner.Thread) {
			s.walkers[th.Index].anneal(sweepHot*s.best.scale, cold*s.best.scale, now, now+share, s.reached)
		})
		if share*s.Work() > 10*(copyWork+rebookWork)*float64(len(s.walkers[0].list)) {
			s.followLeader()
		}
	}
	s.Each(func(th *runner.Thread) { s.walkers[th.Index].endSweep(s, sw) })
	s.collect()
	return s.best.Better(&s.score, &before)
}

// findTimePrice says what a minute of the busiest machine must gain for a line not to be put off. In a plant that is
// overloaded, the long orders give way to the short. It tries ever higher prices on sweeps with no annealing.
func (s *search) findTimePrice(sw *sweep, until float64) float64 {
	typical := 0.0
	for _, work := range sw.work {
		typical += work / float64(len(sw.work))
	}
	best, fewest, all := 0.0, math.Inf(1), s.best.weight*float64(len(s.best.Orders))
	for price := 0.0; s.Spent() < until && typical > 0; price = max(1.5*price, 0.3*putOffPrice*s.best.scale/typical) {
		w := s.walkers[0]
		w.beginSweep(s, sw, price)
		w.advance(sw, 0, len(sw.lines))
		w.endSweep(s, sw)
		w.tick()
		late := w.Score()[objective.LateOrders]
		s.collect()
		// Annealing saves most of a few late orders, whatever their length.
		if late < overloaded*all {
			return 0
		}
		if late < fewest {
			best, fewest = price, late
		} else if late > 1.05*fewest {
			break
		}
	}
	return best
}

func (w *walker) beginSweep(s *search, sw *sweep, timePrice float64) {
	w.CopyFrom(w.outset)
	w.aim(s.goal, &s.score)
	w.bestScore, w.gained, w.sweeping, w.offered, w.splitShare, w.Yielding = s.score, false, true, nil, splitOften, false
	if w.guide.smooth.Goal != objective.LateOrders {
		return
	}
	w.guide.reach = math.Inf(1)
	w.guide.prices[unplannedLines] = putOffPrice * w.scale
	for _, scarcity := range sw.scarcity {
		if timePrice > 0 {
			w.guide.busy = append(w.guide.busy, timePrice*scarcity)
		}
	}
}

// advance offers some more of a sweep's lines, and moves the window on.
func (w *walker) advance(sw *sweep, from, to int) {
	w.Greedy, w.SetupWeight, w.Patience = true, setupWeight, fullPatience
	w.guide.frontier = 0
	for _, line := range sw.lines[from:to] {
		if w.Node(line).Complete || w.mayPutOff(line) && w.isLost(line) {
			continue
		}
		w.book(noLimit)
		limit := noLimit
		if w.mayPutOff(line) {
			limit = w.cost()
		}
		w.insert(line, fewTries, false, limit)
		w.offered = append(w.offered, line)
	}
	w.Patience, w.first = searchPatience, max(w.firstFree(), len(w.list)-sw.window)
	w.guide.frontier = frontierPrice * min(1, float64(len(sw.lines)-to)/float64(max(1, to-from))/windowSteps)
	now := w.timeAt(w.first)
	w.offered = slices.DeleteFunc(w.offered, func(line int) bool {
		return w.place[line] != none && w.place[line] < w.first || w.place[line] == none && w.mayPutOff(line) && w.Lines[line].Due < now
	})
	w.open()
	w.tick()
}

// mayPutOff reports that all that counts of a line is whether it is late.
func (w *walker) mayPutOff(line int) bool {
	l := &w.Lines[line]
	return w.guide.smooth.Goal == objective.LateOrders && l.Order != none && l.Due != model.Forever && !l.Deadline && l.Promised == 0 && !w.followed[line] &&
		!slices.ContainsFunc(w.Pins, func(pin model.Pin) bool {
			return pin.Order == l.Order || pin.Task != none && w.Tasks[pin.Task].Line == line
		})
}

// isLost reports that a line's order is late whatever becomes of the line.
func (w *walker) isLost(line int) bool {
	return slices.ContainsFunc(w.LinesOf[w.Lines[line].Order], func(other int) bool {
		return w.Rank[other] < w.Rank[line] && !w.Node(other).Complete && !slices.Contains(w.offered, other)
	})
}

// endSweep inserts what has been put off, the least work for its weight first, and keeps the plan if it is the best.
func (w *walker) endSweep(s *search, sw *sweep) {
	w.aim(s.goal, &s.score)
	w.sweeping, w.Greedy, w.Patience = false, true, fullPatience
	turn := func(line int) float64 {
		if !w.mayPutOff(line) {
			return 0
		}
		work := 0.0
		for _, other := range w.LinesOf[w.Lines[line].Order] {
			work += sw.work[other]
		}
		return work / (1e-9 + w.Weight(line))
	}
	lines := slices.DeleteFunc(slices.Clone(sw.lines), func(line int) bool { return w.Node(line).Complete })
	slices.SortStableFunc(lines, func(a, b int) int { return cmp.Compare(turn(a), turn(b)) })
	w.insertLines(lines, func() bool { return true })
	w.Patience = searchPatience
	w.noteGain()
}
