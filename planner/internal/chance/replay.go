package chance

import (
	"math"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// moment is when an event comes in one replay, with the machine that has lost most of the time on the way there.
type moment struct {
	at, lost int
	machine  *timeline.Machine
}

// replay is one way in which the plan may go.
type replay struct {
	*network
	moments []moment
	// replanned, unless it is 0, is the time beyond which work is planned again before it runs.
	replanned int
}

func (n *network) newReplay() *replay {
	r := &replay{network: n, moments: make([]moment, len(n.events))}
	r.reset()
	return r
}

// reset gives the events their planned times. Those in a circle, such as two lots that swap machines, go by these.
func (r *replay) reset() {
	for id := range r.moments {
		r.moments[id] = moment{at: r.events[id].planned}
	}
}

// play times all events. Stretch says how many times as long as planned a task's setup or run takes.
func (r *replay) play(stretch func(t *timeline.Task, setup bool) float64) {
	r.reset()
	for _, id := range r.order {
		factor := 1.0
		if r.events[id].minutes > 0 {
			factor = stretch(r.Tasks[id/eventsPerTask], id%eventsPerTask == start)
		}
		r.place(id, factor)
	}
}

func (r *replay) place(id int, factor float64) {
	e, kind := &r.events[id], id%eventsPerTask
	var m moment
	if kind != begin {
		m = r.work(id, factor)
	}
	if m.at < e.earliest {
		m = moment{at: e.earliest}
	}
	for _, t := range e.ties {
		if first := r.moments[t.event]; first.at+t.lag > m.at {
			m, m.at = first, first.at+t.lag
		}
	}
	if kind == start {
		if run := &r.events[id+1]; run.unbroken {
			m.at = run.hours.Unbroken(m.at, run.minutes)
		} else if run.minutes > 0 {
			m.at = run.hours.After(m.at, 1) - 1
		}
	}
	if kind == end && r.replanned > 0 && e.planned > r.replanned && m.at > e.planned {
		m.at = r.recovered(id, m.at)
	}
	r.moments[id] = m
}

// recovered is the end of a distant run that would come at a time. The plans in between make up for old
// delays, so those fade, and the run is about as far behind as one at the end of the horizon.
func (r *replay) recovered(id, at int) int {
	e := &r.events[id]
	elapsed := e.planned - max(r.replanned, r.events[id-end].planned)
	if e.hours == nil {
		return at
	}
	behind := timeline.Within(e.hours.Spans, timeline.Span{From: e.planned, To: at})
	if left := int(math.Round(float64(behind) * math.Exp(-float64(elapsed)/float64(r.replanned)))); left > 0 {
		return min(at, e.hours.After(e.planned, left))
	}
	return e.planned
}

// work returns the end of the setup or the run that leads to an event.
func (r *replay) work(id int, factor float64) moment {
	e, m := &r.events[id], r.moments[id-1]
	if m.at = max(0, m.at); e.minutes == 0 {
		return m
	}
	minutes := max(1, int(math.Round(factor*float64(e.minutes))))
	if e.unbroken {
		// What may not pause is finished in overtime.
		m.at += minutes
	} else {
		m.at = e.hours.After(m.at, minutes)
	}
	if machine, lost := r.Tasks[id/eventsPerTask].Machine, minutes-e.minutes; machine == m.machine {
		m.lost += lost
	} else if lost > m.lost {
		m.machine, m.lost = machine, lost
	}
	return m
}

// ready is when a line has all its goods.
func (r *replay) ready(l *timeline.Line) moment {
	ready := moment{at: -timeline.Forever}
	for _, f := range l.Deliveries {
		made := moment{at: f.Arrives}
		if f.Source != nil {
			made = r.moments[eventOf(f.Source, end)]
		}
		if made.at > ready.at {
			ready = made
		}
	}
	return ready
}

// Rehearse returns what the floor would report at a time, had it followed a plan with setups and runs
// so many times as long as stretch says.
func Rehearse(plan *model.Plan, until time.Time, stretch func(t *model.Task, setup bool) float64) []model.Progress {
	r := newNetwork(timeline.New(plan)).newReplay()
	r.play(func(t *timeline.Task, setup bool) float64 {
		// The end of a running vessel has been reported already.
		if t.InVessel() && t.Fact && t.Reported {
			return 1
		}
		return stretch(t.Row, setup)
	})
	now := r.Minute(until)
	var rows []model.Progress
	for _, t := range r.Tasks {
		from, to := r.moments[eventOf(t, start)].at, r.moments[eventOf(t, end)].at
		row := model.Progress{Task: t.Row.ID, Status: model.ReportedDone, Start: r.Time(from), End: r.Time(to)}
		switch {
		case t.Over() || from >= now && t.Start >= now:
			continue
		case from >= now:
			row = model.Progress{Task: t.Row.ID, Status: model.ReportedNotStarted}
		case to > now && t.InVessel():
			// A tank holds its whole lot from the start, so it is reported by when it will end.
			row.Status = model.ReportedRunning
		case to > now:
			row.Status, row.End, row.Made = model.ReportedRunning, time.Time{}, new(r.madeBy(t, now))
		}
		rows = append(rows, row)
	}
	return rows
}

// madeBy is how many whole units a running task has made by a minute.
func (r *replay) madeBy(t *timeline.Task, now int) float64 {
	id := eventOf(t, end)
	from, to, run := max(0, r.moments[id-1].at), r.moments[id].at, &r.events[id]
	if run.minutes == 0 {
		return 0
	}
	worked := func(from int) float64 {
		return float64(timeline.Within(run.hours.Spans, timeline.Span{From: from, To: to}))
	}
	// A task that was running at Plan start had only a part of its minutes to go.
	left := max(1, worked(now)) / max(1, worked(from)) * float64(run.minutes) / float64(max(run.minutes, t.Minutes))
	return math.Floor(t.Quantity * (1 - left))
}
