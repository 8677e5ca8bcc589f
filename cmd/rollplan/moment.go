package main

import (
	"strings"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// moment is a time as it was typed. It cannot be placed until the workbook has given its zone.
type moment struct {
	flag, text string
	// endOfDay makes a bare date mean the midnight that ends it, as a Due does.
	endOfDay bool
}

// in places the time. Only year-first dates are taken, since 03/04 means two different days.
// A plant with no zone keeps wall-clock times labelled UTC.
func (m moment) in(zone *time.Location, now time.Time) (time.Time, error) {
	text := strings.ToLower(strings.Join(strings.Fields(m.text), " "))
	if text == "" {
		return time.Time{}, nil
	}
	if t, err := time.Parse(time.RFC3339, m.text); err == nil {
		return onClock(t, zone).Truncate(time.Minute), nil
	}
	now = onClock(now, zone)
	if text == "now" {
		const quarter = 15 * time.Minute
		return now.Add(quarter - 1).Truncate(quarter), nil
	}
	if _, err := time.Parse("15:04", text); err == nil {
		text = "today " + text
	}
	text = strings.NewReplacer("today", now.Format(time.DateOnly), "tomorrow", now.AddDate(0, 0, 1).Format(time.DateOnly), "t", " ").Replace(text)
	for _, layout := range []string{"2006-1-2 15:04", "2006-1-2 15:04:05", "2006-1-2"} {
		t, err := time.ParseInLocation(layout, text, now.Location())
		if err != nil {
			continue
		}
		if m.endOfDay && !strings.Contains(text, ":") {
			t = t.AddDate(0, 0, 1)
		}
		return t.Truncate(time.Minute), nil
	}
	return time.Time{}, usagef(`--%s cannot be %q: give the year first, as in "%s 06:00", or "tomorrow 06:00".`,
		m.flag, m.text, now.Format(time.DateOnly))
}

func onClock(t time.Time, zone *time.Location) time.Time {
	if zone != nil {
		return t.In(zone)
	}
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
}

// stamp gives a time for JSON: with its offset if the plant has a zone, and otherwise as on the wall clock.
func stamp(t time.Time, plant *planner.Plant) string {
	switch {
	case t.IsZero():
		return ""
	case plant.Settings.TimeZone == nil:
		return t.Format("2006-01-02T15:04:05")
	}
	return t.In(plant.Settings.TimeZone).Format(time.RFC3339)
}
