package jobs

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// attempts is what has been learned about a line from the builds that failed.
type attempts struct {
	cut    cut
	shrunk int
	// first says what stood in the way on its first route, and reason why it has been given up.
	first, reason string
	// untried reports that the time ran out before everything had been tried.
	untried bool
	// plainTasks counts the tasks of its lots before they shrank. It is 0 until some have found no room.
	plainTasks int
	// last says what stood in the way last.
	last string
	// crowdedOut reports that other work may have been in its way.
	crowdedOut bool
	// settled reports that only a narrowing tries it again, and unshared that its shared lots could not be made.
	settled, unshared bool
	// hopeless reports that no choice of machines or lots can help.
	hopeless bool
	// seen is the stock of its last try.
	seen stockSeen
}

// Conflict is work that found no room.
type Conflict struct {
	opening.Conflict
	task *task
	link *link
	// earliest is when a new task could have started but for what has expired.
	earliest int
}

// longerHorizon multiplies a horizon that may have been too short. Shifts repeat each week, so what
// finds no room in this much longer never will.
const longerHorizon = 4

// Conflicts returns one conflict for each job that the solver could not place. It returns none if
// the horizon may have been too short: the next build has a longer one.
func (w *Work) Conflicts(unplaced []solver.Unplaced) []Conflict {
	// A lot that has perished in its bin keeps others out, so those may not be to blame. Nor is a
	// Kept task, which has a place that works.
	unplaced = onlyIfAny(unplaced, func(u solver.Unplaced) bool { return u.Obstacle == solver.Expired })
	unplaced = onlyIfAny(unplaced, func(u solver.Unplaced) bool { return w.tasks[u.Task].Keep != solver.Kept })
	var conflicts []Conflict
	seen := map[*job]bool{}
	for _, u := range unplaced {
		if u.Obstacle == solver.NoTime && w.Problem.Horizon > 0 && w.stretch == 1 {
			w.stretch = longerHorizon
			return nil
		}
		if tied := w.retriedWith(w.tasks[u.Task]); tied != nil {
			u = solver.Unplaced{Task: tied.number, Obstacle: solver.CannotFollow, Link: none}
		}
		if t := w.tasks[u.Task]; !seen[t.job] {
			seen[t.job] = true
			conflicts = append(conflicts, w.conflictOf(u))
		}
	}
	return conflicts
}

// retriedWith returns a new task that a cast or a co-product ties to the line of a carried one, if the earlier
// plan could not make it and nothing else has upset the carried one. Such work is tried each day, and has to give way.
func (w *Work) retriedWith(carried *task) *task {
	if len(w.state.LeftOut) == 0 || carried.origin == none || w.state.Tasks[carried.origin].Keep != solver.Kept {
		return nil
	}
	retried := func(t *task) bool { return t != nil && t.origin == none && t.Split == 0 && w.state.LeftOut[t.job.line] }
	for _, own := range carried.job.splits[0].tasks {
		if i := slices.IndexFunc(own.out, func(l *link) bool { return l.CoProduct && retried(l.to) }); i >= 0 && own.Keep != solver.Fixed {
			return own.out[i].to
		}
		if own.Cast == 0 {
			continue
		}
		if i := slices.IndexFunc(w.tasks, func(t *task) bool { return t.Cast == own.Cast && retried(t) }); i >= 0 {
			return w.tasks[i]
		}
	}
	return nil
}

func onlyIfAny(unplaced []solver.Unplaced, keep func(solver.Unplaced) bool) []solver.Unplaced {
	if !slices.ContainsFunc(unplaced, keep) {
		return unplaced
	}
	return slices.DeleteFunc(slices.Clone(unplaced), func(u solver.Unplaced) bool { return !keep(u) })
}

func (w *Work) conflictOf(u solver.Unplaced) Conflict {
	t := w.tasks[u.Task]
	c := Conflict{task: t, Conflict: opening.Conflict{Task: t.id, Carried: t.origin != none, Obstacle: u.Obstacle, Machines: w.machinesOf(t)}}
	if u.Link != none {
		c.link = w.links[u.Link]
	}
	if c.link != nil && c.link.from != nil {
		c.From = c.link.from.id
	}
	for _, l := range t.job.splits[t.Split].links {
		if l.to != t || l.from == nil || l.from.Keep != solver.Fixed {
			continue
		}
		// New lots have no claim on the frozen work of other lines.
		if c.Carried || l.from.job.line == t.job.line && (c.link == nil || c.link == l) {
			c.Sources = append(c.Sources, l.from.id)
		}
	}
	c.Reason = w.explain(c, u.Family)
	if u.Obstacle == solver.Expired && t.job.line != none && !c.Carried {
		c.earliest = u.Earliest
	}
	return c
}

// Repair changes the way that the line of a conflict in new lots is cut or, when nothing is left to
// try, gives it up. Its error is a [model.InputError] for a pin that cannot be kept.
func (w *Work) Repair(c Conflict) error {
	j := c.task.job
	if j.line == none {
		w.noTargets = true
		return nil
	}
	tried, d := &w.tried[j.line], j.splits[c.task.Split]
	w.note(tried, c, d)
	perished := c.Obstacle == solver.Expired || c.link != nil && c.link.supply != nil && len(d.shared) > 0
	switch {
	case j.campaign != nil:
		w.tried[w.firstSharing(j.campaign)].cut.alone = true
		return nil
	case c.earliest > tried.cut.notBefore && c.link.supply != nil && c.link.supply.UseBy(w.Plant.Keeps(c.link.product, c.link.supply.steps)) < c.earliest:
		tried.cut.notBefore = c.earliest
		return nil
	case perished && w.exclude(tried, c.link):
		return nil
	case len(d.shared) > 0:
		tried.cut.alone = true
		return nil
	case w.spareStock(tried, c, d) || w.recut(tried, c, d) || w.excludeStock(tried, c, d):
		return nil
	}
	tried.first = cmp.Or(tried.first, c.Reason)
	if w.reroute(tried, j.line, d) {
		return nil
	}
	tried.reason = tried.first
	if i := slices.IndexFunc(d.tasks, func(t *task) bool { return t.pin != nil }); i >= 0 {
		return &model.InputError{Problems: []model.Problem{w.pinProblem(d.tasks[i], "cannot be kept. "+tried.first)}}
	}
	return nil
}

// note records a conflict for the narrowings.
func (w *Work) note(tried *attempts, c Conflict, d *draft) {
	tried.last = c.Reason
	tried.crowdedOut = tried.crowdedOut || c.Obstacle == solver.BinsTaken || c.Obstacle == solver.Forbidden || w.isCast(c.task)
	if tried.shrunk == 0 {
		tried.plainTasks = len(d.tasks)
	}
	largest := map[int]float64{}
	for _, t := range d.tasks {
		largest[t.product] = max(largest[t.product], t.Quantity)
	}
	maps.Copy(largest, w.plainLots)
	w.plainLots = largest
}

// firstSharing returns the most urgent line of a campaign that has not left it yet.
func (w *Work) firstSharing(c *campaign) int {
	return c.lines[max(0, slices.IndexFunc(c.lines, func(line int) bool { return !w.tried[line].cut.alone }))]
}

// GiveUp tries only the simplest lots for the line of a conflict: chains that are made from scratch.
// If those have failed too, it lists the line as unplanned.
func (w *Work) GiveUp(c Conflict) {
	j := c.task.job
	lines := []int{j.line}
	if j.campaign != nil {
		lines = j.campaign.lines
	}
	for _, line := range lines {
		switch {
		case line == none:
			w.noTargets = true
		case w.tried[line].cut.fromScratch:
			w.tried[line].reason, w.tried[line].untried = timeUp+c.Reason, true
		default:
			how := &w.tried[line].cut
			how.pooling, how.oneSource, how.alone, how.fromScratch, how.makeAllowance = chains, true, true, true, true
		}
	}
}

// route returns a cut with the same rows of Recipes, vessels and inputs, and the plain lots.
func (c cut) route() cut {
	return cut{variant: c.variant, vessel: c.vessel, substitute: c.substitute, ownSubstitute: c.ownSubstitute, alone: c.alone, notBefore: c.notBefore, patient: c.patient}
}

// reroute starts a line again with other rows of Recipes, another size of machine, a substitute or a late delivery.
func (w *Work) reroute(tried *attempts, line int, d *draft) bool {
	next := tried.cut.route()
	substitutes := slices.ContainsFunc(w.substitutable, func(s substitution) bool { return s.line == line && s.options > next.substitute+1 })
	switch {
	case next.variant+1 < d.variants:
		next.variant++
	case next.vessel+1 < min(d.vessels, mostVessels):
		next.variant, next.vessel = 0, next.vessel+1
	case !next.ownSubstitute && substitutes:
		next.variant, next.vessel, next.ownSubstitute = 0, 0, true
	case substitutes:
		next.variant, next.vessel, next.substitute = 0, 0, next.substitute+1
	case !next.patient && w.awaitsDelivery():
		next = cut{patient: true, alone: next.alone}
	default:
		return false
	}
	tried.cut, tried.shrunk = next, 0
	return true
}

// awaitsDelivery reports that some product which can be made is yet to be delivered.
func (w *Work) awaitsDelivery() bool {
	return slices.ContainsFunc(w.state.Stock, func(s opening.Stock) bool { return s.Arrives > 0 && len(w.product(s.Product).Steps) > 0 })
}

// Lacking returns the bins for want of which Repair has given up a conflict's line, if it has.
func (w *Work) Lacking(c Conflict) []int {
	line := c.task.job.line
	if line == none || w.tried[line].reason == "" || c.Obstacle != solver.BinsTaken || c.link == nil || c.link.from == nil {
		return nil
	}
	var bins []int
	for _, k := range c.link.from.modes {
		for _, machine := range w.stepOf(c.link.from).Modes[k].Machines() {
			bins = append(bins, w.Plant.Fills[machine]...)
		}
	}
	return bins
}

// Retry starts a conflict's line again from its plain lots.
func (w *Work) Retry(c Conflict) { w.tried[c.task.job.line] = attempts{} }

// spareStock answers a shortage for waste by setting more aside, or by making it.
func (w *Work) spareStock(tried *attempts, c Conflict, d *draft) bool {
	if c.Obstacle != solver.ShortOfInput && !slices.ContainsFunc(d.links, func(x *link) bool { return x.supply != nil && x.Spare < x.extra-noise }) {
		return false
	}
	if c.link != nil && w.scarce[c.link.product] {
		w.scarce[c.link.product] = false
		return true
	}
	was := tried.cut.makeAllowance
	tried.cut.makeAllowance = true
	return !was
}

const (
	// A line's lots shrink by smallStep this often, then by half, and so often in all.
	smallSteps, smallStep, mostSteps = 3, 0.7, 8
	// A line of more than manyTasks has its lots made smaller only once, and one of more than
	// severalTasks only by small steps.
	manyTasks, severalTasks = 200, 40
)

// recut tries simple chains of lots, and then smaller ones.
func (w *Work) recut(tried *attempts, c Conflict, d *draft) bool {
	if tried.cut.pooling != chains || !tried.cut.oneSource {
		tried.cut.pooling, tried.cut.oneSource = chains, true
		return true
	}
	t := c.task
	if c.link != nil && c.link.from != nil {
		t = c.link.from
	}
	if !w.mayShrink(tried, c, d) || t.Whole && t.worst <= 1 || t.Surplus > 0 {
		return false
	}
	tried.shrunk++
	limit := t.worst / 2
	if tried.shrunk <= smallSteps {
		limit = t.worst * smallStep
	}
	tried.cut.limits = maps.Clone(tried.cut.limits)
	if tried.cut.limits == nil {
		tried.cut.limits = map[stepKey]float64{}
	}
	tried.cut.limits[stepKey{t.product, t.step}] = limit
	return true
}

// whateverTheSize are the obstacles that smaller lots meet too.
var whateverTheSize = []solver.Obstacle{solver.NoRoute, solver.NotFed, solver.ShortOfInput, solver.Forbidden}

// mayShrink reports that smaller lots could still get round an obstacle.
func (w *Work) mayShrink(tried *attempts, c Conflict, d *draft) bool {
	steps := mostSteps
	if len(d.tasks) > manyTasks {
		steps = 1
	} else if len(d.tasks) > severalTasks {
		steps = smallSteps
	}
	if c.link != nil && c.link.supply != nil || tried.shrunk >= steps {
		return false
	}
	if c.Obstacle == solver.CannotFollow {
		return tried.shrunk == 0 || tried.shrunk <= smallSteps && !slices.ContainsFunc(d.tasks, w.isCast)
	}
	return !slices.Contains(whateverTheSize, c.Obstacle)
}

// excludeStock starts again without a supply that may be the trouble: the one at fault, or else any
// that lies in a bin or comes from another task.
func (w *Work) excludeStock(tried *attempts, c Conflict, d *draft) bool {
	return w.exclude(tried, c.link) || slices.ContainsFunc(d.links, func(l *link) bool {
		return l.supply != nil && (l.from != nil || l.supply.Bin != none) && w.exclude(tried, l)
	})
}

// exclude keeps a line from a link's supply. What cannot be made is left only for another supply.
func (w *Work) exclude(tried *attempts, l *link) bool {
	if l == nil || l.supply == nil || l.to == nil || slices.Contains(tried.cut.excluded, l.supply.key()) {
		return false
	}
	_, forSale := opening.Purchase(w.Plant, l.product)
	if len(w.product(l.product).Steps) == 0 && !l.Perishes && !forSale && w.stock.free(l.Material)-l.supply.left < l.Quantity {
		return false
	}
	excluded := append(slices.Clip(tried.cut.excluded), l.supply.key())
	tried.cut = tried.cut.route()
	tried.cut.excluded = excluded
	tried.shrunk = 0
	return true
}
