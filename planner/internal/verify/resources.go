package verify

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// shareNoise is by how much shares of a person may pass the whole, since a third is typed as 0.333.
const shareNoise = 1e-4

// checkResources names each task that needs a tool or a person when all are in use.
func (c *checker) checkResources() {
	for _, r := range c.Resources {
		before := len(c.faults)
		c.checkCount(r)
		if r.ByShift() && len(c.faults) == before {
			c.checkShifts(r)
		}
	}
}

func (c *checker) checkCount(r *timeline.Resource) {
	var inUse []timeline.Hold
	taken := 0.0
	for _, h := range r.Holds {
		now := max(0, h.From)
		if h.To <= now {
			continue
		}
		fits := func() bool { return taken+h.Count <= float64(r.Count)+shareNoise }
		if !fits() {
			inUse, taken = slices.DeleteFunc(inUse, func(u timeline.Hold) bool { return u.To <= now }), 0
			for _, u := range inUse {
				taken += u.Count
			}
		}
		switch {
		case fits() || h.Task.Fact && (len(inUse) == 0 || inUse[len(inUse)-1].Task.Fact):
			inUse, taken = append(inUse, h), taken+h.Count
		case len(inUse) == 0:
			c.blame(ResourceBusy, h.Task, fmt.Sprintf("needs %g of %s, but its Count is %d", h.Count, r.Name, r.Count))
		default:
			other := inUse[len(inUse)-1]
			c.blame(ResourceBusy, h.Task, fmt.Sprintf("needs %s from %s, but the plant has %d and too few are free: %s has %g until %s",
				r.Name, c.Say(h.From), r.Count, c.describe(other.Task), other.Count, c.Say(other.To)), other.Task)
		}
	}
}

// checkShifts sees that a pool has as many on duty as are at work. A task that pauses needs nobody.
func (c *checker) checkShifts(r *timeline.Resource) {
	var wanted []timeline.Amount
	period := timeline.Span{}
	for _, h := range r.Holds {
		period.To = max(period.To, h.To)
		for _, s := range timeline.Touching(slices.Concat(h.Task.Setup.Spans, h.Task.Run.Spans), h.Span) {
			wanted = append(wanted, timeline.Amount{Span: timeline.Span{From: max(0, s.From, h.From), To: min(s.To, h.To)}, Units: h.Count})
		}
	}
	for _, there := range r.OnDuty(period) {
		wanted = append(wanted, timeline.Amount{Span: there.Span, Units: -there.Units})
	}
	for _, short := range timeline.AtLeast(wanted, shareNoise) {
		for _, h := range slices.Backward(r.Holds) {
			t, minute := h.Task, timeline.Span{From: short.From, To: short.From + 1}
			if !t.Fact && h.From <= short.From && short.From < h.To && timeline.Within(slices.Concat(t.Setup.Spans, t.Run.Spans), minute) > 0 {
				c.blame(ResourceBusy, t, fmt.Sprintf("needs %s at %s, but too few are on that shift", r.Name, c.Say(short.From)))
				break
			}
		}
	}
}
