package jobs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/solver"
)

// shortOf says why a limited input does not cover a line.
func (c *cutter) shortOf(s *stage, needed, missing float64) string {
	p := c.product(s.product)
	text := fmt.Sprintf("Not enough %s: it needs %s, and %s is free after more urgent orders.", p.Name, p.Amount(needed), p.Amount(needed-missing))
	if missing <= noise {
		text = fmt.Sprintf("Not enough %s is left for the setup waste.", p.Name)
	}
	if scarce, tried := c.scarce[s.product]; tried && !scarce {
		text += " Some is kept for setup waste."
	}
	var bins []string
	old := 0.0
	for _, x := range c.stock[s.material] {
		switch {
		case x.left <= noise:
		case x.UseBy(p.Life()) < solver.Forever:
			old += x.left
		case x.Bin != none:
			bins = append(bins, c.Plant.BinName(x.Bin))
		}
	}
	if old > noise {
		text += fmt.Sprintf(" A further %s expires too soon.", p.Amount(old))
	}
	if len(bins) > 0 {
		text += fmt.Sprintf(" More lies in bin %s, which has no route to the machines that need it.", say.OneOf(bins))
	}
	if len(p.Mains) == 0 {
		return text + " It has no recipe, so no more can be made."
	}
	main := c.product(p.Mains[0]).Name
	return text + fmt.Sprintf(" It is made only as the co-product of %s: an order for more %s would give more.", main, main)
}

func (w *Work) describe(t *task) string {
	p := w.product(t.product)
	if len(p.Steps) < 2 || t.step == none {
		return p.Name
	}
	return fmt.Sprintf("step %s of %s", say.Number(w.stepOf(t).Number), p.Name)
}

// machineNames words the machines of a task, or those that its output leaves.
func (w *Work) machineNames(t *task, outlets bool) string {
	var names []string
	for _, k := range t.modes {
		m := &w.stepOf(t).Modes[k]
		machine := m.Machine
		if outlets {
			machine = m.Outlet()
		}
		if name := w.Plant.Typed.Machines[machine].Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return say.OneOf(names)
}

// explain words what stood in a task's way.
func (w *Work) explain(s Conflict, family int) string {
	t, p := s.task, w.product(s.task.product)
	work, machines := w.describe(t), w.machineNames(t, false)
	switch {
	case s.Obstacle == solver.LoadTooLarge:
		return fmt.Sprintf("The smallest lot of %s, %s, is more than the Batch size of %s.", work, p.Amount(t.Quantity), machines)
	case s.Obstacle == solver.RunTooLong:
		return fmt.Sprintf("The smallest lot of %s runs for longer than %s may between two cleanings.", work, machines)
	case s.Obstacle == solver.NotFed:
		return fmt.Sprintf("No line leads on from %s to %s for %s. Check Feeds on Machines.", w.machineNames(s.link.from, !s.link.CoProduct), machines, work)
	case s.link != nil && s.link.Holds:
		return fmt.Sprintf("%s cannot stay with the lot from %s until %s has ended on %s: other work needs it meanwhile.",
			strings.Join(w.stepOf(s.link.from).Modes[s.link.from.modes[0]].Row.Needs, ", "), w.describe(s.link.from), work, machines)
	case s.Obstacle == solver.CannotFollow && w.isCast(t):
		return fmt.Sprintf("The lots for %s cannot reach %s in time to run back to back. Allow fewer lots in a sequence, or more room to wait.", work, machines)
	case s.Obstacle == solver.Forbidden:
		return fmt.Sprintf("On %s, %s may never follow %s, and no other work can run between them. Add an order of another family, or allow the changeover.",
			machines, w.familyName(w.stepOf(t).Modes[t.modes[0]].Family), w.familyName(family))
	case s.Obstacle == solver.Expired:
		return fmt.Sprintf("There is no start for %s on %s before its %s is too old.", work, machines, w.product(s.link.product).Name)
	case s.Obstacle == solver.CannotFollow && s.link != nil && s.link.Perishes:
		return fmt.Sprintf("No start for %s on %s is within the Shelf life of its %s.", work, machines, w.product(s.link.product).Name)
	case s.Obstacle == solver.CannotFollow:
		return fmt.Sprintf("No start for %s on %s follows the work before it as closely as its Max wait or its blocking transfer demands.", work, machines)
	case s.Obstacle == solver.NoTime || s.link == nil || s.link.product == none:
		return fmt.Sprintf("There is no time before %s at which %s, with the resources needed, is open and free for long enough to set up and run %s.",
			w.Clock.Time(cmp.Or(w.Problem.Horizon, index.MaxMinutes)).Format("2 Jan 2006"), machines, work)
	case s.Obstacle == solver.ShortOfInput:
		return fmt.Sprintf("Not enough %s is left for the setup waste of %s on %s.", w.product(s.link.product).Name, work, machines)
	}
	return w.explainBins(s.Obstacle, s.link)
}

func (w *Work) familyName(family int) string {
	if family == none {
		return "a machine that is set up for nothing"
	}
	return w.Plant.FamilyNames.List[family]
}

func (w *Work) explainBins(obstacle solver.Obstacle, l *link) string {
	what, way := w.product(l.product).Name, ""
	if l.CoProduct {
		what = "the co-product " + what
	}
	if l.from != nil && l.from.Keep != solver.Fixed {
		way = " from " + w.machineNames(l.from, !l.CoProduct)
	} else if l.Previous.Bin != none {
		way = " from bin " + w.Plant.BinName(l.Previous.Bin)
	}
	if l.to != nil {
		way += " to " + w.machineNames(l.to, false)
	}
	switch obstacle {
	case solver.NoRoute:
		return fmt.Sprintf("There is no connected route: no bin takes %s%s on the way that the order needs. Check Filled by, Feeds and Products on Bins.", what, way)
	case solver.BinTooSmall:
		return fmt.Sprintf("No bin is large enough to carry %s%s, however small the lots.", what, way)
	}
	return fmt.Sprintf("There is no room for %s%s: every bin that could take it is full, holds something that nothing uses, or is in use by the same lot.", what, way)
}
