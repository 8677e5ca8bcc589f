package index

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/solver"
)

// Week sums up when a mode can run in a week with no downtime.
type Week struct {
	// Open counts the working minutes. Longest is the most without a break, or solver.Forever.
	Open, Longest int
}

func (p *Plant) calendarsOf(m *Mode) []int {
	var calendars []int
	for _, machine := range m.Machines() {
		calendars = append(calendars, p.CalendarNames.Find(p.Typed.Machines[machine].Calendar))
	}
	return calendars
}

// week is that of a run on machines with some calendars. Shifts for one date count towards the longest
// stretch, and towards the working minutes only where there are no others.
func (p *Plant) week(machines []int, duties []Duty) Week {
	run := slices.DeleteFunc(slices.Clone(duties), func(d Duty) bool { return d.Setup })
	w := p.weekWith(machines, run, true)
	if regular := p.weekWith(machines, run, false); regular.Open > 0 {
		w.Open = regular.Open
	}
	return w
}

// meetsWeekly reports that machines and people are ever there at the same time.
func (p *Plant) meetsWeekly(machines []int, duties []Duty) bool {
	return p.weekWith(machines, duties, true).Open > 0
}

// weekWith takes the shifts for a date that is still to come as weekly ones, if dated, and otherwise leaves them out.
func (p *Plant) weekWith(machines []int, duties []Duty, dated bool) Week {
	if len(p.Typed.Shifts) == 0 {
		return Week{week, solver.Forever}
	}
	key := fmt.Append(nil, dated, machines)
	for _, d := range duties {
		for _, crew := range d.Crews {
			for _, part := range crew {
				key = fmt.Append(key, p.Groups[part.Group].Calendar, "&")
			}
			key = append(key, '|')
		}
		key = append(key, ';')
	}
	w, known := p.weeks[string(key)]
	if !known {
		w = p.measureWeek(machines, duties, dated)
		p.weeks[string(key)] = w
	}
	return w
}

func (p *Plant) measureWeek(machines []int, duties []Duty, dated bool) Week {
	period := solver.Span{To: 3 * week}
	shifts := slices.Clone(p.Typed.Shifts)
	for i := range shifts {
		s := &shifts[i]
		if dated && !s.Date.IsZero() && s.Date.AddDate(0, 0, 3).After(p.Typed.Settings.PlanStart) {
			s.Days = []time.Weekday{s.Date.Weekday()}
		}
		s.Date = time.Time{}
	}
	offShift := func(calendar int) []solver.Span {
		return p.offShift(shifts, calendar, Clock{time.Unix(0, 0).UTC()}, period)
	}
	var closed []solver.Span
	for _, calendar := range machines {
		closed = append(closed, offShift(calendar)...)
	}
	for _, d := range duties {
		closed = append(closed, allAway(d.Crews, period, func(group int) []solver.Span { return offShift(p.Groups[group].Calendar) })...)
	}
	if len(closed) == 0 {
		return Week{week, solver.Forever}
	}
	var w Week
	for _, s := range complement(merge(closed), period) {
		w.Open += max(0, min(s.To, week)-s.From)
		w.Longest = max(w.Longest, s.To-s.From)
	}
	return w
}
