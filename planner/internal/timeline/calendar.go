package timeline

import (
	"cmp"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/model"
)

// Downtime is a row of Downtime on one machine.
type Downtime struct {
	Span
	Reason string
	Pause  bool
}

// calendar is a week of shifts, unrolled as far as it is asked about.
type calendar struct {
	clock  Clock
	shifts []model.Shift
	known  Span
	open   []Span
}

func newCalendars(shifts []model.Shift, clock Clock) map[string]*calendar {
	calendars := map[string]*calendar{}
	for _, s := range shifts {
		key := model.Key(s.Calendar)
		if key == "" {
			continue
		}
		if calendars[key] == nil {
			calendars[key] = &calendar{clock: clock}
		}
		calendars[key].shifts = append(calendars[key].shifts, s)
	}
	return calendars
}

// keep returns the part of sorted spans in which the calendar is open. No calendar is always open.
func (c *calendar) keep(spans []Span) []Span {
	if c == nil || len(spans) == 0 {
		return spans
	}
	from, to := spans[0].From, spans[len(spans)-1].To
	if from < c.known.From || to > c.known.To {
		// Doubling keeps all the unrolling linear in the length of the plan.
		c.unroll(Span{min(c.known.From, 2*from), max(c.known.To, 2*to)})
	}
	return intersect(spans, c.open)
}

func (c *calendar) unroll(window Span) {
	var open []Span
	for d := window.From/day - 3; d <= window.To/day+2; d++ {
		weekday := time.Weekday(((int(c.clock.start.Weekday())+d)%7 + 7) % 7)
		for _, s := range c.shifts {
			if !slices.Contains(s.Days, weekday) {
				continue
			}
			lastDay := d
			if s.To <= s.From {
				lastDay++
			}
			open = append(open, Span{c.clock.Wall(d, s.From), c.clock.Wall(lastDay, s.To)})
		}
	}
	c.known, c.open = window, Merge(open)
}

func (p *Plant) addDowntime(rows []model.Downtime, clock Clock) {
	for _, row := range rows {
		span := Span{clock.Minute(row.From), clock.Minute(row.To)}
		for _, m := range p.expand(row.Machines) {
			m.Downtime = append(m.Downtime, Downtime{span, row.Reason, row.Pause})
			m.down = append(m.down, span)
			if !row.Pause {
				m.stops = append(m.stops, span)
			}
		}
	}
	for _, m := range p.Machines {
		slices.SortStableFunc(m.Downtime, func(a, b Downtime) int { return cmp.Compare(a.From, b.From) })
		m.down, m.stops = Merge(m.down), Merge(m.stops)
	}
}

// Stop returns downtime that a task may not span, and that one in the window would.
func (m *Machine) Stop(window Span) (Downtime, bool) {
	if len(Touching(m.stops, window)) > 0 {
		for _, d := range m.Downtime {
			if !d.Pause && d.From < window.To && window.From < d.To {
				return d, true
			}
		}
	}
	return Downtime{}, false
}

// Open returns the part of a window in which all the machines and resources are open.
func Open(window Span, machines []*Machine, resources ...[]*Resource) []Span {
	if window.From >= window.To {
		return nil
	}
	spans := []Span{window}
	for _, m := range machines {
		spans = m.shifts.keep(spans)
		if len(m.down) > 0 {
			spans = Subtract(spans, m.down)
		}
	}
	for _, list := range resources {
		for _, r := range list {
			spans = r.shifts.keep(spans)
		}
	}
	return spans
}
