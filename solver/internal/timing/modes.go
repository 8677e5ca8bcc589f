package timing

import (
	"fmt"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Hours are the times at which a mode can work.
type Hours struct {
	// Run is open when the mode's machines and resources all are; Setup needs those of the setup too.
	Run, Setup *Calendar
	// Stops may not be spanned.
	Stops []model.Span
}

// OfModes returns the hours of each mode of each step. Modes with the same machines' and
// resources' closed times share their calendars.
func OfModes(p *model.Problem) [][]Hours {
	known := map[string]*Calendar{}
	combine := func(m *model.Mode, resources ...[]int) *Calendar {
		var lists [][]model.Span
		var key []byte
		add := func(closed []model.Span) {
			if len(closed) > 0 {
				lists = append(lists, closed)
				key = fmt.Appendf(key, "%p/%d ", &closed[0], len(closed))
			}
		}
		add(p.Machines[m.Machine].Closed)
		for _, k := range m.InLine {
			add(p.Machines[k].Closed)
		}
		for _, list := range resources {
			for _, r := range list {
				add(p.Resources[r].Closed)
			}
		}
		c, ok := known[string(key)]
		if !ok {
			c = New(lists...)
			known[string(key)] = c
		}
		return c
	}
	hours := make([][]Hours, len(p.Steps))
	for s := range p.Steps {
		for i := range p.Steps[s].Modes {
			m := &p.Steps[s].Modes[i]
			stops := p.Machines[m.Machine].Stops
			for _, k := range m.InLine {
				stops = Merge(stops, p.Machines[k].Stops)
			}
			run, setup := m.HoursOf, m.SetupHoursOf
			if run == nil {
				run = m.Needs
			}
			if setup == nil {
				setup = m.SetupNeeds
			}
			for _, r := range run {
				if len(p.Resources[r].Stops) > 0 {
					stops = Merge(stops, p.Resources[r].Stops)
				}
			}
			hours[s] = append(hours[s], Hours{combine(m, run), combine(m, run, setup), stops})
		}
	}
	return hours
}

// Earliest returns the first run that starts at or after ready, and whose setup begins at or after free.
func (h *Hours) Earliest(free, ready, setup, minutes int, noPause bool) (begin, start, end int) {
	start = max(ready, free+setup)
	if c := h.Setup; c != nil {
		if i := c.next(start - setup); i < len(c.closed) && c.closed[i].From <= start+minutes {
			return h.Fit(max(ready, c.Add(free, setup)), setup, minutes, noPause)
		}
	}
	return start - setup, start, start + minutes
}

// StartToEndBy is the earliest start of a run of so many minutes that ends no sooner than end.
func (h *Hours) StartToEndBy(end, minutes int) int {
	if minutes == 0 || end <= 0 {
		return end
	}
	return h.Run.First(h.Run.Clock(end-1) + 1 - minutes)
}

// Fit returns the earliest run at or after start, with its setup directly before it, that
// spans no stop and, if it may not pause, no closed time.
func (h *Hours) Fit(start, setup, minutes int, noPause bool) (begin, from, end int) {
	for {
		if minutes > 0 {
			start = h.Run.Open(start)
		}
		begin, end = h.Setup.Sub(start, setup), h.Run.Add(start, minutes)
		if noPause && end-start > minutes {
			start = h.Run.Closed(start)[0].To
			continue
		}
		if len(h.Stops) > 0 {
			if stops := After(h.Stops, begin); len(stops) > 0 && stops[0].From < end {
				start = h.Setup.Add(stops[0].To, setup)
				continue
			}
		}
		return begin, start, end
	}
}
