package staffing

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// stint is a time for which a task has part of a group.
type stint struct {
	solver.Span
	index.Part
	task  *Task
	setup bool
	// turns say which rows of Resources work it.
	turns []turn
}

type turn struct {
	solver.Span
	row int
}

func stintsOf(hours index.Hours, t *Task, duty index.Duty) []*stint {
	period := t.period(duty.Setup)
	if duty.Setup && period.From == period.To {
		return nil
	}
	watches := []watch{{period, 0}}
	if len(duty.Crews) > 1 {
		watches = handOver(hours, t, duty)
	}
	var stints []*stint
	for _, w := range watches {
		for _, part := range duty.Crews[w.crew] {
			stints = append(stints, &stint{Span: w.Span, Part: part, task: t, setup: duty.Setup})
		}
	}
	return stints
}

// watch is a time for which one crew of a relay has a task.
type watch struct {
	solver.Span
	crew int
}

// handOver gives a task's working minutes to the crews of a relay. Each keeps it for as long as it can.
func handOver(hours index.Hours, t *Task, duty index.Duty) []watch {
	period := t.period(duty.Setup)
	working := hours.SettingUp(t.Mode, t.period(true))
	if !duty.Setup {
		working = append(working, hours.Working(t.Mode, solver.Span{From: t.At.Start, To: t.At.End})...)
	}
	var watches []watch
	for _, rest := range working {
		for rest.From < rest.To {
			last := len(watches) - 1
			crew, until := longestOnDuty(hours, duty.Crews, rest)
			if last >= 0 {
				current := duty.Crews[watches[last].crew]
				stays := onDutyUntil(hours, current, rest)
				if stays > rest.From && !absent(hours, current, solver.Span{From: watches[last].To, To: rest.From}) {
					watches[last].To, rest.From = stays, stays
					continue
				}
			}
			watches, rest.From = append(watches, watch{solver.Span{From: rest.From, To: until}, crew}), until
		}
	}
	if len(watches) == 0 {
		return []watch{{period, 0}}
	}
	watches[0].From, watches[len(watches)-1].To = period.From, period.To
	return watches
}

// longestOnDuty returns the crew that can work furthest into a span from its start, and how far.
func longestOnDuty(hours index.Hours, crews []index.Crew, span solver.Span) (best, until int) {
	until = span.From
	for i, crew := range crews {
		if end := onDutyUntil(hours, crew, span); end > until {
			best, until = i, end
		}
	}
	// Reported times may lie where nobody was on duty.
	if until == span.From {
		until = span.To
	}
	return best, until
}

func onDutyUntil(hours index.Hours, crew index.Crew, span solver.Span) int {
	if on := hours.OnDuty(crew, span); len(on) > 0 && on[0].From == span.From {
		return on[0].To
	}
	return span.From
}

// absent reports that some of a crew have an absence in a span, through which they cannot keep a task.
func absent(hours index.Hours, crew index.Crew, span solver.Span) bool {
	return slices.ContainsFunc(crew, func(part index.Part) bool { return len(index.Within(hours.Resources[part.Group].Stops, span)) > 0 })
}
