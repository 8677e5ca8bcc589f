package report

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// machines describes each machine. A stage stands where its first machine does.
func (a *analysis) machines() []Machine {
	place, stagePlace := make([]int, len(a.Machines)), map[string]int{}
	for i, m := range a.Machines {
		stage := model.Key(m.Stage)
		if _, seen := stagePlace[stage]; !seen || stage == "" {
			stagePlace[stage] = i
		}
		place[i] = stagePlace[stage]
	}
	sorted := slices.Clone(a.Machines)
	slices.SortStableFunc(sorted, func(m, n *timeline.Machine) int { return cmp.Compare(place[m.Index], place[n.Index]) })
	machines := make([]Machine, len(sorted))
	for i, m := range sorted {
		machines[i] = a.machine(m)
		machines[i].Stage = a.Machines[place[m.Index]].Stage
	}
	return machines
}

func (a *analysis) machine(m *timeline.Machine) Machine {
	doing := a.activityOf(m)
	closed := a.closures(m.Downtime, timeline.Open(a.wholeDays(), []*timeline.Machine{m}))
	machine := Machine{Name: m.Name, Vessel: m.Vessel, Closed: closed, Use: doing.use(timeline.Span{From: 0, To: a.end})}
	for _, day := range a.days {
		machine.ByDay = append(machine.ByDay, doing.use(timeline.Span{From: max(0, day.From), To: day.To}))
	}
	for _, load := range m.Loads {
		for _, t := range load.Tasks {
			machine.Tasks = append(machine.Tasks, t.Index)
		}
		if head := load.Tasks[0]; head.Machine == m && timeline.Within(head.Setup.Spans, future) > 0 {
			machine.Use.Setups++
			machine.ByDay[a.dayOf(head.Begin)].Setups++
		}
	}
	return machine
}

// activity is a machine's time by what it does. The spans of the four never overlap.
type activity struct {
	run, setup, blocked, closed []timeline.Span
	vessel                      bool
}

func (a *analysis) activityOf(m *timeline.Machine) activity {
	var run, setup, taken []timeline.Span
	for _, load := range m.Loads {
		setup = append(setup, load.Tasks[0].Setup.Spans...)
		for _, t := range load.Tasks {
			run = append(run, t.Run.Spans...)
			taken = append(taken, timeline.Span{From: t.End, To: t.Leaves})
			if filler := t.FirstFiller(); filler != nil {
				taken = append(taken, timeline.Span{From: filler.Start, To: t.Start})
			}
		}
	}
	closed := a.closed(m)
	run = timeline.Subtract(timeline.Merge(run), closed)
	setup = timeline.Subtract(timeline.Subtract(timeline.Merge(setup), closed), run)
	blocked := timeline.Subtract(timeline.Merge(taken), timeline.Merge(slices.Concat(closed, run, setup)))
	return activity{run, setup, blocked, closed, m.Vessel}
}

func (a *analysis) closed(m *timeline.Machine) []timeline.Span {
	return timeline.Subtract([]timeline.Span{a.period()}, a.open[m.Index].Spans)
}

func (d activity) use(window timeline.Span) Use {
	u := Use{
		Run: timeline.Within(d.run, window), Setup: timeline.Within(d.setup, window),
		Blocked: timeline.Within(d.blocked, window), Closed: timeline.Within(d.closed, window),
	}
	if d.vessel {
		u.Held = u.Blocked
	}
	u.Idle = window.To - window.From - u.Run - u.Setup - u.Blocked - u.Closed
	return u
}

// wholeDays is the period, from the midnight before it.
func (a *analysis) wholeDays() timeline.Span {
	return timeline.Span{From: a.days[0].From, To: a.period().To}
}

// closures lists the downtime of a machine or a resource, and around it the time outside its shifts.
func (a *analysis) closures(downtime []timeline.Downtime, open []timeline.Span) []Closure {
	days := a.wholeDays()
	var closures []Closure
	var down []timeline.Span
	covered := days.From
	for _, d := range downtime {
		if s := (timeline.Span{From: max(covered, d.From), To: min(days.To, d.To)}); s.From < s.To {
			closures = append(closures, Closure{a.span(s), true, d.Reason})
			down, covered = append(down, s), s.To
		}
	}
	closed := timeline.Subtract([]timeline.Span{days}, open)
	for _, s := range timeline.Subtract(closed, down) {
		closures = append(closures, Closure{Span: a.span(s)})
	}
	slices.SortFunc(closures, func(c, d Closure) int { return c.From.Compare(d.From) })
	return closures
}

func bottleneck(machines []Machine) int {
	busiest, most := -1, 0.0
	for i, m := range machines {
		if busy := m.Use.Busy(); busy > most {
			busiest, most = i, busy
		}
	}
	return busiest
}
