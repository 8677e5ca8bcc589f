package jobs

import (
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// attempts counts what has been tried for a line.
type attempts struct {
	shrunk int
	// first says what stood in the way on its first route.
	first string
}

// Snag is work that found no room.
type Snag struct {
	// Task is the id of the task, and Carried reports that it is a carried one.
	Task    string
	Carried bool
	// Sources are the carried tasks that feed it and cannot move.
	Sources []string
	// From is the task at the other end of the flow at fault, if there is one.
	From string
	// Machines are those that can run it.
	Machines []int
	Obstacle solver.Obstacle
	// Reason says what stood in the way, in plain words.
	Reason string

	task *task
	link *link
}

// Snags returns one snag for each job that the solver could not place. It returns none if the
// horizon may have been too short: the next build has a longer one.
func (w *Work) Snags(unplaced []solver.Unplaced) []Snag {
	var snags []Snag
	seen := map[*job]bool{}
	// A Kept task has a place that works, so it is to blame only if nothing else is.
	if others := slices.DeleteFunc(slices.Clone(unplaced), func(u solver.Unplaced) bool { return w.tasks[u.Task].Keep == solver.Kept }); len(others) > 0 {
		unplaced = others
	}
	for _, u := range unplaced {
		if u.Obstacle == solver.NoTime && w.Problem.Horizon > 0 && w.stretch == 1 {
			// Shifts repeat each week, so what finds no room in this much longer never will.
			w.stretch = 4
			return nil
		}
		t := w.tasks[u.Task]
		if seen[t.job] {
			continue
		}
		seen[t.job] = true
		s := Snag{Task: t.id, Carried: t.origin != none, Obstacle: u.Obstacle, Machines: w.machinesOf(t), task: t}
		if u.Link != none {
			if s.link = w.links[u.Link]; s.link.from != nil {
				s.From = s.link.from.id
			}
		}
		for _, l := range t.job.splits[t.Split].links {
			// New lots have no claim on the frozen work of other lines.
			if l.to == t && l.from != nil && l.from.Keep == solver.Fixed &&
				(s.Carried || l.from.job.line == t.job.line && (s.link == nil || s.link == l)) {
				s.Sources = append(s.Sources, l.from.id)
			}
		}
		s.Reason = w.explain(s)
		snags = append(snags, s)
	}
	return snags
}

// Mend changes the way that the line of a snag in new lots is cut or, when nothing is left to try,
// gives it up. Its error is a [model.InputError] for a pin that cannot be kept.
func (w *Work) Mend(s Snag) error {
	if s.task.job.line == none {
		w.noTargets = true
		return nil
	}
	l := &w.Lines[s.task.job.line]
	d := s.task.job.splits[s.task.Split]
	if w.spareStock(l, s, d) || w.recut(l, s, d) || w.shunStock(l, s, d) {
		return nil
	}
	if l.tried.first == "" {
		l.tried.first = s.Reason
	}
	if l.cut.variant+1 < d.variants {
		l.cut, l.tried.shrunk = cut{variant: l.cut.variant + 1}, 0
		return nil
	}
	l.reason = l.tried.first
	if i := slices.IndexFunc(d.tasks, func(t *task) bool { return t.pin != nil }); i >= 0 {
		return &model.InputError{Problems: []model.Problem{w.pinProblem(d.tasks[i], "cannot be kept. "+l.tried.first)}}
	}
	return nil
}

// Lacking returns the bins for want of which Mend has given up a snag's line, if it has.
func (w *Work) Lacking(s Snag) []int {
	if s.task.job.line == none || w.Lines[s.task.job.line].reason == "" || s.Obstacle != solver.BinsTaken || s.link == nil || s.link.from == nil {
		return nil
	}
	var bins []int
	for _, k := range s.link.from.modes {
		for _, machine := range w.stepOf(s.link.from).Modes[k].Machines() {
			bins = append(bins, w.Plant.Fills[machine]...)
		}
	}
	return bins
}

// Retry starts a snag's line again from its plain lots.
func (w *Work) Retry(s Snag) {
	l := &w.Lines[s.task.job.line]
	l.cut, l.tried, l.reason = cut{}, attempts{}, ""
}

// spareStock answers a shortage for waste by setting more aside, or by making it.
func (w *Work) spareStock(l *Line, s Snag, d *draft) bool {
	if s.Obstacle != solver.ShortOfInput && !slices.ContainsFunc(d.links, func(x *link) bool { return x.supply != nil && x.Spare < x.extra-noise }) {
		return false
	}
	if s.link != nil && w.lean[s.link.product] {
		w.lean[s.link.product] = false
		return true
	}
	was := l.cut.careful
	l.cut.careful = true
	return !was
}

// recut tries simple chains of lots, and then smaller ones.
func (w *Work) recut(l *Line, s Snag, d *draft) bool {
	const gently, often, manyTasks = 3, 8, 200
	if l.cut.pooling != chains || !l.cut.apart {
		l.cut.pooling, l.cut.apart = chains, true
		return true
	}
	t := s.task
	if s.link != nil && s.link.supply != nil ||
		s.Obstacle == solver.CannotFollow && (l.tried.shrunk > gently || l.tried.shrunk > 0 && slices.ContainsFunc(d.tasks, w.isCast)) {
		return false
	}
	if s.link != nil && s.link.from != nil {
		t = s.link.from
	}
	if s.Obstacle == solver.NoRoute || s.Obstacle == solver.ShortOfInput || l.tried.shrunk == often ||
		len(d.tasks) > manyTasks && l.tried.shrunk > 0 || t.Whole && t.worst <= 1 {
		return false
	}
	limit := t.worst / 2
	if l.tried.shrunk++; l.tried.shrunk <= gently {
		limit = t.worst * 0.7
	}
	l.cut.limits = maps.Clone(l.cut.limits)
	if l.cut.limits == nil {
		l.cut.limits = map[stepKey]float64{}
	}
	l.cut.limits[stepKey{t.product, t.step}] = limit
	return true
}

// shunStock starts again without a supply that may be the trouble: the one at fault, or else any
// that lies in a bin or comes from another task. What cannot be made is shunned only for another.
func (w *Work) shunStock(l *Line, s Snag, d *draft) bool {
	for _, x := range append([]*link{s.link}, d.links...) {
		if x == nil || x.supply == nil || x.to == nil || x != s.link && x.from == nil && x.supply.bin == none {
			continue
		}
		if len(w.product(x.product).Steps) == 0 && w.stock.free(x.Material)-x.supply.left < x.Quantity {
			continue
		}
		if !slices.Contains(l.cut.shunned, x.supply.place()) {
			l.cut, l.tried.shrunk = cut{variant: l.cut.variant, shunned: append(l.cut.shunned, x.supply.place())}, 0
			return true
		}
	}
	return false
}
