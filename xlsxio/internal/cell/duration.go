package cell

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	minutesPerDay = 24 * 60
	day           = 24 * time.Hour
)

// TimeUnit returns the length of a unit such as "h" or "minutes".
func TimeUnit(word string) (time.Duration, bool) {
	switch strings.TrimSuffix(word, ".") {
	case "s", "sec", "secs", "second", "seconds":
		return time.Second, true
	case "m", "mn", "min", "mins", "minute", "minutes":
		return time.Minute, true
	case "h", "hr", "hrs", "hour", "hours", "std":
		return time.Hour, true
	case "d", "day", "days":
		return day, true
	case "w", "wk", "wks", "week", "weeks":
		return 7 * day, true
	}
	return 0, false
}

var (
	errNotDuration = errors.New("is not a length of time. Type one such as 90, 1:30 or 1.5 h")

	colons      = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?(?:h|hrs?|hours?))?$`)
	hoursThen   = regexp.MustCompile(`^(\d+) ?h ?([0-5]\d)$`)
	term        = regexp.MustCompile(`^([\d.,]+) ?([a-z]+)[ ,]*(?:and )?`)
	isoDuration = regexp.MustCompile(`^p(\d+d)?(?:t((?:[\d.]+[hms])+))?$`)
)

// Duration reads a length of time, and returns it as a number of units. A bare number is in
// units of bare, and is refused if that is zero.
func (c Cell) Duration(bare, unit time.Duration, mark Mark) (float64, error) {
	if f := c.Format(); c.Kind == Number && f.Temporal() {
		if f.Shows != ShowsElapsed && c.Number >= 1 {
			return 0, errors.New("is in a date or clock format, which hides how long it is. Set the cell's format to General and type it again, such as 90 or 36 h")
		}
		// A serial has float noise: 0.0416666666666667 days is an hour.
		return math.Round(c.Number*float64(day/time.Millisecond)) / float64(unit/time.Millisecond), nil
	}
	if c.Kind == Text {
		if s := plain(c.Text); bare == time.Second && strings.Count(s, ":") == 1 {
			return 0, errors.New("could be hours and minutes, or minutes and seconds. Type a number of seconds")
		} else if seconds, ok := compound(s); ok {
			return seconds / unit.Seconds(), nil
		}
	}
	x, word, err := c.Amount(mark)
	if errors.Is(err, errNotNumber) {
		err = errNotDuration
	}
	if err != nil {
		return 0, err
	}
	if word != "" {
		var known bool
		if bare, known = TimeUnit(word); !known {
			return 0, errNotDuration
		}
	}
	if bare == 0 && x != 0 {
		return 0, errors.New("has no unit, and its header gives none. Type it such as 1:30 or 90 min")
	}
	if bare == unit {
		return x, nil
	}
	return x * bare.Seconds() / unit.Seconds(), nil
}

// compound reads a duration of several parts, in seconds: 1:30, 1h30, 1 h 30 min or PT1H30M.
func compound(s string) (float64, bool) {
	if m := colons.FindStringSubmatch(s); m != nil {
		return ((float(m[1])*24+float(m[2]))*60+float(m[3]))*60 + float(m[4]), len(s) < 30
	}
	if m := hoursThen.FindStringSubmatch(s); m != nil {
		return (float(m[1])*60 + float(m[2])) * 60, len(s) < 30
	}
	fewest := 2
	if m := isoDuration.FindStringSubmatch(s); m != nil {
		s, fewest = m[1]+m[2], 1
	}
	seconds, terms, last := 0.0, 0, time.Duration(math.MaxInt64)
	for ; s != ""; terms++ {
		m := term.FindStringSubmatch(s)
		if m == nil {
			return 0, false
		}
		x, err := strconv.ParseFloat(m[1], 64)
		unit, known := TimeUnit(m[2])
		if err != nil || !known || unit >= last || x > 1e15 {
			return 0, false
		}
		seconds, last, s = seconds+x*unit.Seconds(), unit, s[len(m[0]):]
	}
	return seconds, terms >= fewest
}

// float reads digits that a pattern has matched. An empty group is 0.
func float(digits string) float64 {
	x, _ := strconv.ParseFloat(digits, 64)
	return x
}

var (
	errNotClock = errors.New("is not a time of day. Type one such as 06:00 or 22:30")

	clockText = regexp.MustCompile(`^(\d{1,2})(?:[:.h]([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|h|hrs|uhr)?$`)
	military  = regexp.MustCompile(`^(\d{1,2})([0-5]\d)$`)
)

// Clock reads a time of day as minutes after midnight, from 0 to 1,440.
func (c Cell) Clock() (int, error) {
	s := plain(c.Text)
	if c.Kind == Number {
		switch f, x := c.Format(), c.Number; {
		case x >= 0 && (x < 1 || x == 1 && f.Temporal()):
			return int(math.Round(x * minutesPerDay)), nil
		case x > 1 && x < 2 && f.Temporal(): // a start plus 8 hours, past midnight
			return int(math.Round((x - 1) * minutesPerDay)), nil
		case f.Temporal() || x != math.Trunc(x): // 6.30 may be half past, or 18 minutes past
			return 0, errNotClock
		}
		s = c.String()
	}
	if m := military.FindStringSubmatch(s); m != nil {
		s = m[1] + ":" + m[2]
	}
	if minutes, ok := parseClock(s); ok {
		return minutes, nil
	}
	if seconds, ok := compound(s); ok && strings.HasPrefix(s, "pt") && seconds <= day.Seconds() {
		return int(math.Round(seconds / 60)), nil
	}
	return 0, errNotClock
}

func parseClock(s string) (int, bool) {
	switch s {
	case "noon", "midday":
		return 12 * 60, true
	case "midnight":
		return minutesPerDay, true
	}
	m := clockText.FindStringSubmatch(s)
	if m == nil {
		return 0, false
	}
	hour := int(float(m[1]))
	if m[4] != "" {
		if hour < 1 || hour > 12 {
			return 0, false
		}
		if hour %= 12; m[4] == "p" {
			hour += 12
		}
	}
	minutes := hour*60 + int(math.Round(float(m[2])+float(m[3])/60))
	return minutes, minutes <= minutesPerDay
}
