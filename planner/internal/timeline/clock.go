package timeline

import (
	"math"
	"strconv"
	"time"
)

const (
	day = 24 * 60
	// reach is how far from Plan start a task may be. It bounds the work that a mistyped year causes.
	reach = 100 * 366 * day
)

// Clock converts between times and the minutes of a plan.
type Clock struct {
	start time.Time
}

// Minute returns the minutes from Plan start to a time, within ±[Forever].
func (c Clock) Minute(t time.Time) int {
	seconds := float64(t.Unix()) - float64(c.start.Unix()) + float64(t.Nanosecond()-c.start.Nanosecond())/1e9
	return int(max(-Forever, min(Forever, math.Round(seconds/60))))
}

// Time returns the time of a minute, in the plant's zone.
func (c Clock) Time(minute int) time.Time {
	return time.Unix(c.start.Unix()+60*int64(minute), 0).In(c.start.Location())
}

// Wall returns the minute at which the wall clock shows a time of day, some days after the day
// of Plan start. A time that the clock shows twice is the first; one that it skips is read as if
// the clocks had not yet changed. [time.Date] promises neither.
func (c Clock) Wall(days, minuteOfDay int) int {
	year, month, date := c.start.Date()
	wall := time.Date(year, month, date+days, 0, minuteOfDay, 0, 0, time.UTC)
	offset := func(t time.Time) time.Duration {
		_, seconds := t.In(c.start.Location()).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offset(wall.AddDate(0, 0, -1)), offset(wall.AddDate(0, 0, 1))
	if offset(wall.Add(-before)) != before && offset(wall.Add(-after)) == after {
		return c.Minute(wall.Add(-after))
	}
	return c.Minute(wall.Add(-before))
}

// Say writes a minute for people, with its year only if that is not the plan's.
func (c Clock) Say(minute int) string {
	t := c.Time(minute)
	if t.Year() != c.start.Year() {
		return t.Format("Mon 2 Jan 2006 15:04")
	}
	return t.Format("Mon 2 Jan 15:04")
}

// SayQuantity writes a quantity for people, without float noise and with its unit if it has one.
func SayQuantity(quantity float64, unit string) string {
	text := strconv.FormatFloat(quantity, 'g', 6, 64)
	if math.Abs(quantity) < 1e15 {
		text = strconv.FormatFloat(math.Round(quantity*1e4)/1e4, 'f', -1, 64)
	}
	if unit == "" {
		return text
	}
	return text + " " + unit
}
