package index

import (
	"math"
	"time"
	_ "time/tzdata" // Windows has no zone database of its own.

	"github.com/rollplan/rollplan/solver"
)

// Clock converts between times and minutes from Plan start.
type Clock struct {
	Start time.Time
}

// Minute returns the minute of a time. Times centuries away are brought within the solver's range.
func (c Clock) Minute(t time.Time) int {
	const far = solver.Forever / 4
	if t.Unix()%60 != 0 || t.Nanosecond() != 0 {
		t = t.Round(time.Minute)
	}
	return int(max(-far, min(far, (t.Unix()-c.Start.Unix())/60)))
}

// Time returns the time of a minute.
func (c Clock) Time(minute int) time.Time {
	return time.Unix(c.Start.Unix()+60*int64(minute), 0).In(c.Start.Location())
}

// wallClock reads times of day. It remembers the zone's offset, which is slow to look up.
type wallClock struct {
	Clock
	// midnight is that of the first day, read as UTC.
	midnight int64
	// offset holds between from and until.
	offset, from, until int64
}

func (c Clock) wallClock() *wallClock {
	y, m, d := c.Start.Date()
	return &wallClock{Clock: c, midnight: time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix()}
}

func (c *wallClock) offsetAt(unix int64) int64 {
	if unix >= c.from && unix < c.until {
		return c.offset
	}
	t := time.Unix(unix, 0).In(c.Start.Location())
	_, seconds := t.Zone()
	from, until := t.ZoneBounds()
	c.offset, c.from, c.until = int64(seconds), from.Unix(), until.Unix()
	if until.IsZero() {
		c.until = math.MaxInt64
	}
	return c.offset
}

// wall returns the minute at which the wall clock shows so many minutes past the midnight of a
// day counted from the start. A repeated time is its first, and a skipped one is read by the old clock.
func (c *wallClock) wall(days, minutes int) int {
	shown := c.midnight + 60*(int64(days)*day+int64(minutes))
	before, after := c.offsetAt(shown-60*day), c.offsetAt(shown+60*day)
	if before != after && c.offsetAt(shown-before) != before && c.offsetAt(shown-after) == after {
		before = after
	}
	return c.Minute(time.Unix(shown-before, 0))
}
