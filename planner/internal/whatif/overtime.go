package whatif

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/say"
)

const (
	day             = 24 * 60
	week            = 7 * day
	overtimeMinutes = 120
)

// overtime opens the busiest stage that works shifts for longer: after its shifts, or on a day off.
// Where the load is even, one stage alone gains nothing, so all who share its calendar are tried too.
func (t trouble) overtime() []*Proposal {
	rows, machines := t.Plan.Plant.Machines, t.report.Machines
	row := func(i int) *model.Machine { return t.timeline.Expand(machines[i].Name)[0].Machine }
	busiest := likeliest(len(machines), func(i int) float64 {
		if row(i).Calendar == "" {
			return 0
		}
		return t.busy(machines[i])
	})
	if len(busiest) == 0 {
		return nil
	}
	bottleneck := row(busiest[0])
	var stage, all []string
	for _, m := range rows {
		if model.Key(m.Calendar) != model.Key(bottleneck.Calendar) {
			continue
		}
		// The machines of a range, such as M1-M3, have one cell for their calendar.
		sameRow := m.Source.Row > 0 && m.Source.Row == bottleneck.Source.Row
		if all = append(all, m.Name); m.Name == bottleneck.Name || sameRow || m.Stage != "" && model.Key(m.Stage) == model.Key(bottleneck.Stage) {
			stage = append(stage, m.Name)
		}
	}
	var remedies []*Proposal
	for _, extra := range t.extraHours(bottleneck.Calendar) {
		if len(stage) < len(all) {
			remedies = append(remedies, t.forSome(extra, stage, t.peopleOn(extra.calendar)))
		}
		remedies = append(remedies, t.forAll(extra, all))
	}
	return remedies
}

// longerHours is more shifts for those who have a calendar.
type longerHours struct {
	// kind and hours word them.
	calendar, kind, hours string
	shifts                []model.Shift
}

func (t trouble) extraHours(calendar string) (all []longerHours) {
	shifts := shiftsOf(t.Plan.Plant, calendar)
	if more := afterShifts(shifts); len(more) > 0 {
		hours := fmt.Sprintf("%d hours at the end of each working day", overtimeMinutes/60)
		all = append(all, longerHours{calendar, "overtime", hours, more})
	}
	if more, weekday := t.dayOff(shifts); len(more) > 0 {
		all = append(all, longerHours{calendar, weekday.String() + "s", "the shifts of the day before", more})
	}
	return all
}

// peopleOn names the resources that have a calendar.
func (t trouble) peopleOn(calendar string) (names []string) {
	for _, r := range t.Plan.Plant.Resources {
		if model.Key(r.Calendar) == model.Key(calendar) && !slices.Contains(names, r.Name) {
			names = append(names, r.Name)
		}
	}
	return names
}

func (e longerHours) describe(machines string, people []string) string {
	text := fmt.Sprintf("Work %s on %s: %s", e.kind, machines, e.hours)
	if len(people) > 0 {
		text += ", with " + say.All(people)
	}
	return text + "."
}

// forAll adds the shifts to the calendar itself.
func (t trouble) forAll(e longerHours, machines []string) *Proposal {
	who := machines[0]
	if len(machines) > 1 {
		who = "all machines with the calendar " + e.calendar
	}
	return &Proposal{
		Action: e.describe(who, t.peopleOn(e.calendar)),
		apply:  func(plant *model.Plant) { addShifts(plant, e.calendar, e.shifts) },
	}
}

// forSome gives some machines and people a calendar of their own. People whom the plan does not need then are spared.
func (t trouble) forSome(e longerHours, machines, people []string) *Proposal {
	return &Proposal{
		Action: e.describe(say.All(machines), people),
		copies: true,
		apply: func(plant *model.Plant) {
			copies := map[string]string{}
			lengthen := func(calendar *string) {
				key := model.Key(*calendar)
				if copies[key] == "" {
					copies[key] = e.copyCalendar(plant, *calendar)
				}
				*calendar = copies[key]
			}
			for i, m := range plant.Machines {
				if slices.Contains(machines, m.Name) {
					lengthen(&plant.Machines[i].Calendar)
				}
			}
			for i, r := range t.Plan.Plant.Resources {
				if slices.Contains(people, r.Name) && model.Key(r.Calendar) == model.Key(e.calendar) {
					lengthen(&plant.Resources[i].Calendar)
				}
			}
		},
		spare: func(enough func(*Proposal) bool) *Proposal {
			needed := people
			for _, name := range people {
				if fewer := except(needed, []string{name}); enough(t.forSome(e, machines, fewer)) {
					needed = fewer
				}
			}
			return t.forSome(e, machines, needed)
		},
	}
}

// copyCalendar adds a calendar with the shifts of another and the longer hours, and returns its name.
func (e longerHours) copyCalendar(plant *model.Plant, calendar string) string {
	name := calendar + " with " + e.kind
	for len(shiftsOf(plant, name)) > 0 {
		name += "+"
	}
	addShifts(plant, name, slices.Concat(shiftsOf(plant, calendar), e.shifts))
	return name
}

func addShifts(plant *model.Plant, calendar string, shifts []model.Shift) {
	for _, s := range shifts {
		s.Calendar, s.Source = calendar, model.Source{}
		plant.Shifts = append(plant.Shifts, s)
	}
}

func shiftsOf(plant *model.Plant, calendar string) []model.Shift {
	return slices.DeleteFunc(slices.Clone(plant.Shifts), func(s model.Shift) bool { return model.Key(s.Calendar) != model.Key(calendar) })
}

// span gives the minutes of the week, from Sunday midnight, in which a shift runs on a day.
func span(s model.Shift, on time.Weekday) (from, to int) {
	from, to = int(on)*day+s.From, int(on)*day+s.To
	if to <= from {
		to += day
	}
	return from, to
}

// afterShifts adds overtime wherever a shift is followed by more than that much closed time.
// Shorter gaps are breaks.
func afterShifts(shifts []model.Shift) []model.Shift {
	open := make([]bool, 2*week)
	var ends []int
	for _, s := range shifts {
		for _, on := range s.Days {
			from, to := span(s, on)
			for m := from; m < to; m++ {
				open[m%week], open[m%week+week] = true, true
			}
			ends = append(ends, to%week)
		}
	}
	slices.Sort(ends)
	var extra []model.Shift
	for _, end := range slices.Compact(ends) {
		if slices.Contains(open[end:end+overtimeMinutes+1], true) {
			continue
		}
		// Days with the same hours share a row.
		i := slices.IndexFunc(extra, func(s model.Shift) bool { return s.From == end%day })
		if i < 0 {
			i, extra = len(extra), append(extra, model.Shift{From: end % day, To: (end + overtimeMinutes) % day})
		}
		extra[i].Days = append(extra[i].Days, time.Weekday(end/day))
	}
	return extra
}

// dayOff repeats a working day's shifts on the day off that follows it, if that comes in time to help.
func (t trouble) dayOff(shifts []model.Shift) ([]model.Shift, time.Weekday) {
	on := func(weekday time.Weekday) []model.Shift {
		return slices.DeleteFunc(slices.Clone(shifts), func(s model.Shift) bool { return !slices.Contains(s.Days, weekday) })
	}
	for n := range min(7, wholeDays(t.until.Sub(t.start()))+1) {
		weekday := t.start().AddDate(0, 0, n).Weekday()
		if extra := on((weekday + 6) % 7); len(on(weekday)) == 0 && len(extra) > 0 {
			for i := range extra {
				extra[i].Days = []time.Weekday{weekday}
			}
			return extra, weekday
		}
	}
	return nil, 0
}
