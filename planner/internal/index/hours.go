package index

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

const (
	day  = 24 * 60
	week = 7 * day
)

// Week sums up when a mode can run in a week with no downtime.
type Week struct {
	// Open counts the working minutes. Longest is the most without a break, or solver.Forever.
	Open, Longest int
}

func (p *Plant) week(m *Mode) Week {
	var calendars []int
	for _, machine := range m.Machines() {
		calendars = append(calendars, p.CalendarNames.Find(p.Typed.Machines[machine].Calendar))
	}
	for _, r := range m.Needs {
		calendars = append(calendars, p.CalendarNames.Find(p.Typed.Resources[r].Calendar))
	}
	key := fmt.Sprint(calendars)
	w, known := p.weeks[key]
	if !known {
		w = p.weekOf(calendars)
		p.weeks[key] = w
	}
	return w
}

func (p *Plant) weekOf(calendars []int) Week {
	var closed []solver.Span
	for _, calendar := range calendars {
		closed = append(closed, p.offShift(calendar, Clock{time.Unix(0, 0).UTC()}, solver.Span{To: 3 * week})...)
	}
	if len(closed) == 0 {
		return Week{week, solver.Forever}
	}
	var w Week
	for _, s := range complement(merge(closed), solver.Span{To: 3 * week}) {
		w.Open += max(0, min(s.To, week)-s.From)
		w.Longest = max(w.Longest, s.To-s.From)
	}
	return w
}

// offShift returns the times within a period at which a calendar has no shift.
func (p *Plant) offShift(calendar int, c Clock, period solver.Span) []solver.Span {
	if calendar == None {
		return nil
	}
	var open []solver.Span
	for _, s := range p.Typed.Shifts {
		if p.CalendarNames.Find(s.Calendar) != calendar {
			continue
		}
		end := s.To
		if end <= s.From {
			end += day
		}
		for d := period.From/day - 3; d <= period.To/day+2; d++ {
			if slices.Contains(s.Days, time.Weekday(((int(c.Start.Weekday())+d)%7+7)%7)) {
				open = append(open, solver.Span{From: c.wall(d, s.From), To: c.wall(d, end)})
			}
		}
	}
	return complement(merge(open), period)
}

// Hours are the plant's machines and resources with their closed times.
type Hours struct {
	Machines  []solver.Machine
	Resources []solver.Resource
}

// Hours expands shifts over a period and adds downtime. Machines with the same closed times share one slice.
func (p *Plant) Hours(c Clock, period solver.Span) Hours {
	h := Hours{Machines: slices.Clone(p.Machines)}
	shifts := map[int][]solver.Span{None: nil}
	for calendar := range p.CalendarNames.List {
		shifts[calendar] = p.offShift(calendar, c, period)
	}
	down := make([][]solver.Span, len(p.Machines))
	for _, d := range p.Typed.Downtime {
		span := solver.Span{From: c.Minute(d.From), To: c.Minute(d.To)}
		if span.To <= period.From {
			continue
		}
		for _, m := range p.Expand(d.Machines...) {
			down[m] = append(down[m], span)
			if !d.Pause {
				h.Machines[m].Stops = append(h.Machines[m].Stops, span)
			}
		}
	}
	shared := map[string][]solver.Span{}
	for m, typed := range p.Typed.Machines {
		key := fmt.Sprint(model.Key(typed.Calendar), down[m])
		if _, known := shared[key]; !known {
			shared[key] = shifts[p.CalendarNames.Find(typed.Calendar)]
			if len(down[m]) > 0 {
				shared[key] = merge(slices.Concat(shared[key], down[m]))
			}
		}
		h.Machines[m].Closed, h.Machines[m].Stops = shared[key], merge(h.Machines[m].Stops)
	}
	for _, r := range p.Typed.Resources {
		h.Resources = append(h.Resources, solver.Resource{Count: Or(r.Count, 1), Closed: shifts[p.CalendarNames.Find(r.Calendar)]})
	}
	return h
}

// Working returns the spans of a period in which a mode can run.
func (h Hours) Working(m *Mode, period solver.Span) []solver.Span {
	var closed []solver.Span
	for _, machine := range m.Machines() {
		closed = append(closed, h.Machines[machine].Closed...)
	}
	for _, r := range m.Needs {
		closed = append(closed, h.Resources[r].Closed...)
	}
	return complement(merge(closed), period)
}

// Add returns the time by which a mode has had so many working minutes from a start.
func (h Hours) Add(m *Mode, start, minutes int) int {
	for _, s := range h.Working(m, solver.Span{From: start, To: solver.Forever}) {
		if minutes == 0 {
			break
		}
		worked := min(minutes, s.To-s.From)
		start, minutes = s.From+worked, minutes-worked
	}
	return start
}

// Stop returns the first downtime within a period that a run in a mode may not span, or nil.
func (h Hours) Stop(m *Mode, period solver.Span) *solver.Span {
	var first *solver.Span
	for _, machine := range m.Machines() {
		for i, s := range h.Machines[machine].Stops {
			if s.From < period.To && period.From < s.To && (first == nil || s.From < first.From) {
				first = &h.Machines[machine].Stops[i]
			}
		}
	}
	return first
}

// merge returns the union of spans, in their own memory.
func merge(spans []solver.Span) []solver.Span {
	slices.SortFunc(spans, func(a, b solver.Span) int { return cmp.Compare(a.From, b.From) })
	merged := spans[:0]
	for _, s := range spans {
		if n := len(merged); n > 0 && s.From <= merged[n-1].To {
			merged[n-1].To = max(merged[n-1].To, s.To)
		} else if s.From < s.To {
			merged = append(merged, s)
		}
	}
	return merged
}

// complement returns the parts of a period that sorted spans leave out.
func complement(spans []solver.Span, period solver.Span) []solver.Span {
	var rest []solver.Span
	at := period.From
	for _, s := range spans {
		if to := min(s.From, period.To); at < to {
			rest = append(rest, solver.Span{From: at, To: to})
		}
		at = max(at, s.To)
	}
	if at < period.To {
		rest = append(rest, solver.Span{From: at, To: period.To})
	}
	return rest
}
