package jobs

import (
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// Narrowed returns a maker that keeps to a narrowing too, and tries the lines again that have been given up.
func (w *Work) Narrowed(n Narrowing) *Maker {
	m := w.Clone()
	m.narrowing = Narrowing{modes: map[stepKey][]int{}, lots: map[int]float64{}, routes: map[int]int{}}
	for _, each := range []Narrowing{w.standing(n), n} {
		maps.Copy(m.narrowing.modes, each.modes)
		maps.Copy(m.narrowing.lots, each.lots)
		maps.Copy(m.narrowing.routes, each.routes)
	}
	for line := range m.tried {
		switch tried := &m.tried[line]; {
		case w.unplanned[line] == "":
			// A line that is made from scratch was so for the time limit or for the verifier.
			if n.afresh && !tried.cut.fromScratch {
				*tried = attempts{}
			}
		case tried.untried || tried.hopeless:
		case n.only != nil && !slices.Contains(n.only, line):
			tried.reason, tried.settled = w.unplanned[line], true
		default:
			*tried = attempts{}
		}
	}
	clear(m.scarce)
	return m
}

// standing returns what still holds of the earlier narrowings under a further one.
func (w *Work) standing(n Narrowing) Narrowing {
	if n.afresh {
		return Narrowing{}
	}
	return w.narrowing
}

// wasteOf is the most that a mode can discard in a setup. A narrowing may have left its machine one family.
func (w *Work) wasteOf(m *index.Mode) float64 {
	if m.Waste == m.OwnWaste || len(w.narrowing.modes) == 0 || w.state.Rolled || w.Plant.Machines[m.Machine].Family != m.Family {
		return m.Waste
	}
	for n := range w.Plant.Products {
		for step, s := range w.product(n).Steps {
			kept := w.narrowing.modes[stepKey{n, step}]
			for k := range s.Modes {
				other := &s.Modes[k]
				runs := other.Machine == m.Machine && (kept == nil || slices.Contains(kept, k))
				if runs && w.Plant.BringsSetups(other) {
					return m.Waste
				}
			}
		}
	}
	return m.OwnWaste
}

// Trial returns the choices for a build that only asks whether the orders fit.
func (w *Work) Trial() Choices {
	tasks := w.size
	for line := range w.unplanned {
		tasks += w.tried[line].plainTasks
	}
	return Choices{mostTasks: min(index.MaxTasks, grown(tasks))}
}

// Parts counts the steps and the products that a narrowing restricts.
func (n Narrowing) Parts() int { return len(n.modes) + len(n.lots) + len(n.routes) }

// Without returns the narrowing with a range of its parts lifted. Those before it keep their numbers.
func (n Narrowing) Without(from, to int) Narrowing {
	steps := slices.SortedFunc(maps.Keys(n.modes), func(a, b stepKey) int {
		return slices.Compare([]int{a.product, a.step}, []int{b.product, b.step})
	})
	resized, rerouted := slices.Sorted(maps.Keys(n.lots)), slices.Sorted(maps.Keys(n.routes))
	n.modes, n.lots, n.routes = maps.Clone(n.modes), maps.Clone(n.lots), maps.Clone(n.routes)
	for part := from; part < to; part++ {
		switch product := part - len(steps); {
		case product < 0:
			delete(n.modes, steps[part])
		case product < len(resized):
			delete(n.lots, resized[product])
		default:
			delete(n.routes, rerouted[product-len(resized)])
		}
	}
	return n
}

// Covers reports that the work makes every line that another does.
func (w *Work) Covers(other *Work) bool {
	for line := range w.unplanned {
		if other.unplanned[line] == "" {
			return false
		}
	}
	return true
}

// Unplanned counts the lines that have been given up.
func (w *Work) Unplanned() int { return len(w.unplanned) }

// Lacks reports that the line of a conflict is one that this work has given up.
func (w *Work) Lacks(c Conflict) bool { return w.unplanned[c.task.job.line] != "" }

// MayBeat reports that some line is still being tried which another work has given up.
func (w *Work) MayBeat(other *Work) bool {
	for line := range other.unplanned {
		if w.tried[line].reason == "" && !w.tried[line].hopeless {
			return true
		}
	}
	return false
}

// Abandon gives up the line of a conflict in new lots, with no further try.
func (w *Work) Abandon(c Conflict) {
	tried := &w.tried[c.task.job.line]
	tried.reason, tried.settled = c.Reason, true
}

// KeepReasons gives the lines that have been given up again the reasons that they had before the narrowing.
func (w *Work) KeepReasons(before *Work) {
	for line := range w.unplanned {
		tried := before.tried[line]
		tried.reason, tried.settled = before.unplanned[line], true
		tried.unshared = tried.unshared || before.refused[line] != ""
		w.tried[line], w.unplanned[line] = tried, tried.reason
	}
}

// TimeUp says of the lines that have found no room that not everything has been tried for them.
func (w *Work) TimeUp() {
	for line := range w.unplanned {
		if tried := &w.tried[line]; tried.reason != "" && tried.last != "" && !tried.untried && !tried.hopeless {
			tried.reason, tried.untried = timeUp+tried.reason, true
			w.unplanned[line] = tried.reason
		}
	}
}
