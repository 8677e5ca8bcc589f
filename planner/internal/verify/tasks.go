package verify

import (
	"cmp"
	"fmt"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// checkTasks judges each task by itself.
func (c *checker) checkTasks() {
	for _, t := range c.Tasks {
		c.checkTaskRow(t)
		if t.Fact {
			continue
		}
		c.checkNames(t)
		if t.Timed {
			c.checkEarliest(t)
			c.checkOpen(t)
		}
	}
}

func (c *checker) checkTaskRow(t *timeline.Task) {
	row := t.Row
	switch {
	case model.Key(row.ID) == "":
		c.blame(BadRow, t, "has no id")
	case t.Twin != nil:
		c.blame(BadRow, t, "has the same id as "+c.describe(t.Twin))
	}
	if !timeline.Usable(row.Quantity) {
		c.blame(BadRow, t, fmt.Sprintf("has a Quantity of %g, which cannot be made", row.Quantity))
	}
	const layout = "2 Jan 2006 15:04"
	switch {
	case t.Timed:
	case row.Start.IsZero() || row.End.IsZero():
		c.blame(BadRow, t, "needs both a Start and an End")
	case row.End.Before(row.Start):
		c.blame(BadRow, t, fmt.Sprintf("ends at %s, before it starts at %s", row.End.Format(layout), row.Start.Format(layout)))
	case row.SetupStart.After(row.Start):
		c.blame(BadRow, t, fmt.Sprintf("has its Setup start at %s, after its Start at %s",
			row.SetupStart.Format(layout), row.Start.Format(layout)))
	default:
		c.blame(BadRow, t, "has a time that is over a hundred years from Plan start")
	}
}

func (c *checker) checkNames(t *timeline.Task) {
	switch {
	case t.Machine == nil:
		c.blame(UnknownName, t, "is on a machine that Machines does not list")
	case t.Step == nil:
		c.blame(UnknownName, t, fmt.Sprintf("is step %g of %s, which Recipes does not list", t.Row.Step, t.Row.Product))
	case !t.Allowed:
		c.blame(WrongMachine, t, fmt.Sprintf("is on a machine that may not run step %g of %s", t.Row.Step, t.Product.Name))
	case t.Unmet != nil:
		c.blame(Unstaffed, t, fmt.Sprintf("needs %s, but its Resources do not name enough who can meet that", t.Unmet.Name))
	}
	if t.Order == nil && model.Key(t.Row.Order) != "" {
		c.blame(UnknownName, t, "is for an order that Orders does not list")
	}
}

func (c *checker) checkEarliest(t *timeline.Task) {
	setupUnderWay := c.Carried && t.Row.Status == model.Frozen && t.Start >= 0
	if t.Begin < 0 && !setupUnderWay {
		c.blame(TooEarly, t, fmt.Sprintf("begins at %s, before Plan start at %s", c.Say(t.Begin), c.Say(0)))
	}
	if release := t.Release(); t.Start < release {
		c.blame(TooEarly, t, "starts before its order's Release at "+c.Say(release))
	}
	if t.Order == nil {
		return
	}
	for _, first := range t.Order.After {
		if t.Start < first.Ready() {
			c.blame(TooEarly, t, fmt.Sprintf("starts before order %s is ready, which its order must follow", first.Name))
		}
	}
}

// checkOpen holds a task against the shifts and the downtime (rule 1).
func (c *checker) checkOpen(t *timeline.Task) {
	from := t.Begin
	if filler := t.FirstFiller(); filler != nil && !filler.Fact {
		from = min(from, filler.Start)
	}
	for _, m := range t.Line {
		if stop, ok := m.Stop(timeline.Span{From: max(0, from), To: t.End}); ok {
			c.blame(Closed, t, fmt.Sprintf("runs into downtime on %s from %s to %s (%s)",
				m.Name, c.Say(stop.From), c.Say(stop.To), cmp.Or(stop.Reason, "no reason given")))
			return
		}
	}
	for _, h := range t.Holds {
		// A lot that only keeps its pallet does not work with it, and a setup pauses for its setter.
		if stop, ok := h.Resource.Stop(timeline.Span{From: max(0, h.From), To: min(h.To, t.End)}); ok && !h.Setup {
			c.blame(Closed, t, fmt.Sprintf("needs %s, which is away from %s to %s (%s)",
				h.Resource.Name, c.Say(stop.From), c.Say(stop.To), cmp.Or(stop.Reason, "no reason given")))
			return
		}
	}
	run := t.Run.Spans
	switch {
	case t.Start == t.End:
	case len(run) == 0 || run[0].From > t.Start:
		c.blame(Closed, t, "starts while its machine or a resource that it needs is closed")
	case run[len(run)-1].To < t.End:
		c.blame(Closed, t, fmt.Sprintf("ends at %s, but its machine or a resource that it needs closes at %s",
			c.Say(t.End), c.Say(run[len(run)-1].To)))
	case t.Recipe.NoPause && len(run) > 1:
		c.blame(Closed, t, fmt.Sprintf("pauses at %s, but its recipe says No pause", c.Say(run[0].To)))
	}
}

func (c *checker) checkFlowRows() {
	for _, f := range c.Flows {
		if f.Lost {
			c.blameFlow(UnknownName, f, "names a task that Schedule does not list")
		}
		if !timeline.Usable(f.Row.Quantity) {
			c.blameFlow(BadRow, f, fmt.Sprintf("has a Quantity of %g, which cannot move", f.Row.Quantity))
		}
		// A bin may have been given up since material passed through it.
		past := c.Carried && isFact(f.Source) && isFact(f.Sink)
		if f.Bin == nil && model.Key(f.Row.Bin) != "" && !past {
			c.blameFlow(UnknownName, f, fmt.Sprintf("is in bin %s, which Bins does not list", f.Row.Bin))
		}
	}
}
