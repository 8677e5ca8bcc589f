package report

import (
	"slices"
	"sort"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Workload is the work of a machine, a stage, a skill or a person, week by week.
type Workload struct {
	Name string
	// Kind is "machine", "stage", "skill" or "person".
	Kind string
	// Weeks follow the report's.
	Weeks []WeekLoad
}

// WeekLoad is in minutes.
type WeekLoad struct {
	// Planned is the setups and runs that the plan has in the week. Needed is those that it would have if each task
	// ended just when its goods are needed, with all that is overdue in the first week.
	Planned, Needed, Open float64
	// Overloaded reports that more is needed by the end of the week than has been open by then.
	Overloaded bool
}

// weeks run from Monday to Monday, and cover the work and the stock. The first begins at Plan start.
func (a *analysis) weeks() (weeks []timeline.Span) {
	days := len(a.days)
	if len(a.stores) > 0 {
		days = max(days, len(a.stores[0].taken))
	}
	for monday := -int(a.Time(0).Weekday()+7-time.Monday) % 7; monday < days; monday += 7 {
		weeks = append(weeks, timeline.Span{From: max(0, a.Wall(monday, 0)), To: a.Wall(monday+7, 0)})
	}
	return weeks
}

// slacks has how much later each task could end before its goods are needed. It is negative for one that is late.
func (a *analysis) slacks() []int {
	needed := map[*timeline.Flow]int{}
	for _, s := range a.stores {
		s.findNeeds(a.Timeline, needed)
	}
	slacks := make([]int, len(a.Tasks))
	for _, t := range slices.Backward(a.Sorted) {
		by := timeline.Forever
		for _, l := range t.Lines {
			by = min(by, l.Due)
		}
		for _, f := range t.Out {
			if at, known := needed[f]; known {
				by = min(by, at)
			} else if f.Sink != nil {
				by = min(by, max(t.End, f.Sink.DrawStart-f.Sink.Recipe.MinWait)+slacks[f.Sink.Index])
			}
		}
		if by < timeline.Forever && !t.Fact {
			slacks[t.Index] = by - t.End
		}
	}
	return slacks
}

// findNeeds says when each lot for stock is needed: at the end of the first day on which the lots before it leave less than Min stock.
func (s *store) findNeeds(tl *timeline.Timeline, needed map[*timeline.Flow]int) {
	level, day := -s.MinStock, -1
	for _, lot := range s.lots {
		for ; (day < 0 || level > -timeline.Slack(level)) && day+1 < len(s.taken); day++ {
			level -= s.taken[day+1] + s.expired[day+1] + s.forecast(day+1)
		}
		if f := lot.flow; f != nil && f.Sink == nil && !f.Delivery && level < -timeline.Slack(level) {
			needed[f] = tl.Wall(day+1, 0)
		}
		level += lot.quantity
	}
}

// loading adds up work by week.
type loading struct {
	weeks  []timeline.Span
	slacks []int
}

// book enters a task's work within a span, for so many units.
func (l *loading) book(load []WeekLoad, t *timeline.Task, within timeline.Span, units float64) {
	for _, s := range slices.Concat(t.Setup.Spans, t.Run.Spans) {
		s = timeline.Span{From: max(0, s.From, within.From), To: min(s.To, within.To)}
		l.spread(s, 0, func(week int, minutes float64) { load[week].Planned += units * minutes })
		l.spread(s, l.slacks[t.Index], func(week int, minutes float64) { load[week].Needed += units * minutes })
	}
}

// spread divides a span, moved by some minutes, among the weeks. The first week has all that is before it.
func (l *loading) spread(s timeline.Span, by int, add func(week int, minutes float64)) {
	from, to := s.From+by, s.To+by
	for week := sort.Search(len(l.weeks), func(i int) bool { return l.weeks[i].To > from }); week < len(l.weeks) && from < to; week++ {
		end := min(to, l.weeks[week].To)
		add(week, float64(end-from))
		from = end
	}
}

func (l *loading) ofMachine(m *timeline.Machine) []WeekLoad {
	load := make([]WeekLoad, len(l.weeks))
	for i, week := range l.weeks {
		load[i].Open = float64(timeline.Within(timeline.Open(week, []*timeline.Machine{m}), week))
	}
	for _, batch := range m.Loads {
		l.book(load, batch.Tasks[0], future, 1)
		if m.Vessel {
			l.hold(load, batch.Tasks[0], timeline.Span{From: batch.Tasks[0].End, To: batch.Leaves})
		}
	}
	return load
}

// hold enters the rest of the time for which a task has its vessel. Filling it is needed, and waiting in it is not.
func (l *loading) hold(load []WeekLoad, t *timeline.Task, waits timeline.Span) {
	enter := func(s timeline.Span, needed bool) {
		s.From = max(0, s.From)
		l.spread(s, 0, func(week int, minutes float64) { load[week].Planned += minutes })
		if needed {
			l.spread(s, l.slacks[t.Index], func(week int, minutes float64) { load[week].Needed += minutes })
		}
	}
	if filler := t.FirstFiller(); filler != nil && filler.Start < t.Begin {
		enter(timeline.Span{From: filler.Start, To: t.Begin}, true)
	}
	enter(waits, false)
}

func (l *loading) ofResource(r *timeline.Resource) []WeekLoad {
	load := make([]WeekLoad, len(l.weeks))
	for i, week := range l.weeks {
		for _, there := range r.OnDuty(week) {
			load[i].Open += there.Units * float64(there.To-there.From)
		}
	}
	for _, h := range r.Holds {
		l.book(load, h.Task, h.Span, h.Count)
	}
	return load
}

// workloads lists the stages, the machines, the skills and the people. A subcontractor has no limit, and is left out.
func (a *analysis) workloads(plant *model.Plant, weeks []timeline.Span) []Workload {
	l := &loading{weeks, a.slacks()}
	var all []Workload
	rows := map[[2]string]int{}
	add := func(kind, name string, load []WeekLoad) {
		key := [2]string{kind, model.Key(name)}
		if _, known := rows[key]; !known {
			rows[key], all = len(all), append(all, Workload{name, kind, make([]WeekLoad, len(weeks))})
		}
		for i, week := range load {
			sum := &all[rows[key]].Weeks[i]
			sum.Planned, sum.Needed, sum.Open = sum.Planned+week.Planned, sum.Needed+week.Needed, sum.Open+week.Open
		}
	}
	for _, m := range a.Machines {
		if !m.Unlimited {
			load := l.ofMachine(m)
			if add("machine", m.Name, load); m.Stage != "" {
				add("stage", m.Stage, load)
			}
		}
	}
	people, skills := a.people(plant), map[*timeline.Resource][]string{}
	for _, row := range plant.Resources {
		for _, skill := range row.Skills {
			if r := a.Resource(row.Name); !slices.Contains(skills[r], skill) {
				skills[r] = append(skills[r], skill)
			}
		}
	}
	for _, r := range a.Resources {
		if people[model.Key(r.Name)] {
			load := l.ofResource(r)
			add("person", r.Name, load)
			for _, skill := range skills[r] {
				add("skill", skill, load)
			}
		}
	}
	for _, w := range all {
		behind := 0.0
		for i := range w.Weeks {
			behind += w.Weeks[i].Needed - w.Weeks[i].Open
			w.Weeks[i].Overloaded = behind > 1
		}
	}
	kinds := []string{"stage", "machine", "skill", "person"}
	slices.SortStableFunc(all, func(v, w Workload) int { return slices.Index(kinds, v.Kind) - slices.Index(kinds, w.Kind) })
	return all
}
