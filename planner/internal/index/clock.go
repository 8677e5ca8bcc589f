package index

import (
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
	return int(max(-far, min(far, (t.Round(time.Minute).Unix()-c.Start.Unix())/60)))
}

// Time returns the time of a minute.
func (c Clock) Time(minute int) time.Time {
	return time.Unix(c.Start.Unix()+60*int64(minute), 0).In(c.Start.Location())
}

// wall returns the minute at which the wall clock shows so many minutes past the midnight of a
// day counted from the start. A repeated time is its first, and a skipped one is read by the old clock.
func (c Clock) wall(days, minutes int) int {
	y, m, d := c.Start.Date()
	shown := time.Date(y, m, d+days, 0, minutes, 0, 0, time.UTC).Unix()
	offset := func(unix int64) int64 {
		_, seconds := time.Unix(unix, 0).In(c.Start.Location()).Zone()
		return int64(seconds)
	}
	before, after := offset(shown-60*day), offset(shown+60*day)
	if offset(shown-before) != before && offset(shown-after) == after {
		before = after
	}
	return c.Minute(time.Unix(shown-before, 0))
}
