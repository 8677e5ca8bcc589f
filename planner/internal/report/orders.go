package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// orders describes each order line, and returns their mean lead time.
func (a *analysis) orders() ([]Order, int) {
	begins, started := map[*timeline.Line]int{}, map[*timeline.Line]bool{}
	for _, t := range a.Tasks {
		for _, l := range t.Lines {
			started[l] = started[l] || t.Fact
			if first, seen := begins[l]; !seen || t.Begin < first {
				begins[l] = t.Begin
			}
		}
	}
	why := explainer{a, newObstacles(a), newEmptyPlant(a)}
	orders := make([]Order, len(a.Lines))
	lead, worked := 0, 0
	for i, l := range a.Lines {
		orders[i] = a.order(l)
		orders[i].Stage = stageOf(l, started[l])
		if l.Late() {
			orders[i].Why = why.late(l)
		}
		if begin, ok := begins[l]; ok {
			orders[i].Start = a.Time(begin)
			if l.Complete() {
				lead, worked = lead+l.Ready-begin, worked+1
			}
		}
	}
	return orders, lead / max(1, worked)
}

func (a *analysis) order(l *timeline.Line) Order {
	o := Order{Order: *l.Row, Line: l.Number, Unit: l.Product.Unit, Late: l.Late(), Unplanned: !l.Complete()}
	for _, f := range l.Deliveries {
		if f.FromStock() {
			o.FromStock += f.Quantity
		}
	}
	switch {
	case l.Complete():
		o.Ready = a.Time(l.Ready)
		if l.Due != timeline.Forever {
			o.Lateness = l.Ready - l.Due
		}
	case l.Unplanned != nil:
		o.Why = l.Unplanned.Reason
	default:
		o.Why = "The plan does not deliver all of it."
	}
	return o
}

func stageOf(l *timeline.Line, started bool) Stage {
	switch {
	case l.Complete() && l.Ready <= 0:
		return Ready
	case started:
		return UnderWay
	}
	return NotStarted
}

// explainer says why order lines are late.
type explainer struct {
	*analysis
	obstacles *obstacles
	empty     *emptyPlant
}

// mostCauses is how many waits an explanation names.
const mostCauses = 3

func (e explainer) late(l *timeline.Line) string {
	var said []string
	earliest := e.empty.earliest(l)
	switch {
	case l.Due < 0:
		said = append(said, "It was already overdue at Plan start.")
	case earliest > l.Due:
		said = append(said, fmt.Sprintf(
			"It could not be on time even in an empty plant: there it would not be ready before %s.", e.Say(earliest)))
	}
	last := slices.MaxFunc(l.Deliveries, func(f, g *timeline.Flow) int { return cmp.Compare(f.Made(), g.Made()) })
	switch t := last.Source; {
	case t == nil:
		said = append(said, "It comes from stock.")
	case t.Over():
		said = append(said, fmt.Sprintf("It was finished at %s.", e.Say(t.End)))
	default:
		said = append(said, e.sayChain(l, e.obstacles.follow(last))...)
	}
	return strings.Join(said, " ")
}

func (e explainer) sayChain(l *timeline.Line, c *chain) []string {
	var said []string
	if c.first.Fact {
		said = append(said, fmt.Sprintf("Work that had already begun on %s ends at %s.", c.first.Row.Machine, e.Say(c.first.End)))
	} else if release := c.first.Release(); release > 0 {
		said = append(said, fmt.Sprintf("It may not start before its Release at %s.", e.Say(release)))
	}
	slices.SortStableFunc(c.waits, func(v, w *wait) int { return cmp.Compare(w.minutes, v.minutes) })
	waited := 0
	for i, w := range c.waits {
		// A wait that is small beside the longest is not the reason.
		if i == mostCauses || 10*w.minutes < c.waits[0].minutes {
			break
		}
		said, waited = append(said, w.say(l.Order)), waited+w.minutes
	}
	if c.working > 0 && waited < l.Ready-l.Due {
		said = append(said, fmt.Sprintf("Its own steps take %s.", words.Minutes(c.working)))
	}
	return said
}
