package gantt

import (
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

const (
	day = 24 * time.Hour
	// pageSlots is how many slots a printed page shows: a day of quarter hours.
	pageSlots = 96
	quarter   = 15 * time.Minute
	// mostSlots keeps a long horizon from making a huge sheet.
	mostSlots = 1400
)

// axis is a stretch of real time in equal slots, so a day with a clock change has fewer or more.
type axis struct {
	from  time.Time
	slot  time.Duration
	slots int
}

// newAxis covers a period with slots that begin at round times on the wall clock.
func newAxis(period planner.Span, slot time.Duration) axis {
	from := period.From.Truncate(time.Minute)
	from = from.Add(-(sinceMidnight(from) % min(slot, day)))
	return axis{from, slot, max(1, int((period.To.Sub(from)+slot-1)/slot))}
}

// busy is the part of the chart's period up to the end of its work.
func (c *Chart) busy() planner.Span {
	if end := c.WorkEnd.Add(time.Minute); c.WorkEnd.After(c.From) && end.Before(c.To) {
		return planner.Span{From: c.From, To: end}
	}
	return c.Span
}

// axis covers the chart's work in whole pages, as far as its period goes.
func (c *Chart) axis(slot time.Duration) axis {
	a, pages := newAxis(c.Span, slot), (newAxis(c.busy(), slot).slots+pageSlots-1)/pageSlots
	a.slots = min(a.slots, pages*pageSlots)
	return a
}

// clocksChange reports whether the wall clock jumps on the axis.
func (a axis) clocksChange() bool {
	_, before := a.from.Zone()
	_, after := a.at(a.slots).Zone()
	return before != after
}

func sinceMidnight(t time.Time) time.Duration {
	return time.Duration(t.Hour())*time.Hour + time.Duration(t.Minute())*time.Minute
}

// pageSlot is the finest slot that shows a period on one page, but at most a quarter of an hour.
func pageSlot(period planner.Span) time.Duration {
	for _, minutes := range []time.Duration{1, 2, 5, 10} {
		if slot := minutes * time.Minute; newAxis(period, slot).slots <= pageSlots {
			return slot
		}
	}
	return quarter
}

// screenSlot is a page's slot, made finer where most bars would be too short to label and coarser
// where the period is long.
func (c *Chart) screenSlot() time.Duration {
	slot := pageSlot(c.busy())
	if c.usualLength() < 2*quarter {
		slot = min(slot, 5*time.Minute)
	}
	for _, minutes := range []time.Duration{1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720} {
		if s := minutes * time.Minute; s >= slot && newAxis(c.busy(), s).slots <= mostSlots {
			return s
		}
	}
	return day * (1 + c.busy().To.Sub(c.From)/day/mostSlots)
}

// usualLength is the median length of work.
func (c *Chart) usualLength() time.Duration {
	var lengths []time.Duration
	for _, r := range c.Rows {
		for _, b := range r.Bars {
			if b.Kind == Work && len(b.Spans) > 0 {
				lengths = append(lengths, b.Spans[len(b.Spans)-1].To.Sub(b.Spans[0].From))
			}
		}
	}
	if lengths == nil {
		return day
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

func (a axis) at(slot int) time.Time { return a.from.Add(time.Duration(slot) * a.slot) }

func (a axis) position(t time.Time) float64 { return float64(t.Sub(a.from)) / float64(a.slot) }

// edge is the boundary between slots that is nearest to t. It may lie off the axis.
func (a axis) edge(t time.Time) int { return int(math.Round(a.position(t))) }

// ticks marks the slots that begin at a round time, far enough apart for a label.
func (a axis) ticks() []bool {
	step := day
	for _, minutes := range []time.Duration{10, 30, 60, 120, 360, 720} {
		if s := minutes * time.Minute; s >= 4*a.slot && s%a.slot == 0 {
			step = s
			break
		}
	}
	ticks := make([]bool, a.slots)
	for i := range ticks {
		ticks[i] = sinceMidnight(a.at(i))%step < a.slot
	}
	return ticks
}

// days cuts the axis into pages, each from a time of day to the same time on the next. A remainder
// of one slot stays with the last.
func (a axis) days() []axis {
	var pages []axis
	for first := 0; first < a.slots; {
		end := a.edge(a.from.AddDate(0, 0, len(pages)+1))
		if end >= a.slots-1 {
			end = a.slots
		}
		end = max(end, first+1)
		pages = append(pages, axis{a.at(first), a.slot, end - first})
		first = end
	}
	return pages
}
