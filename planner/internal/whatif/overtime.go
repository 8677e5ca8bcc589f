package whatif

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/model"
)

const (
	day             = 24 * 60
	week            = 7 * day
	overtimeMinutes = 120
)

// overtime opens the busiest stages that work shifts for longer: after their shifts, or on a day off.
func (t trouble) overtime() []remedy {
	rows, machines := t.Plan.Plant.Machines, t.report.Machines
	names := index.New(t.Plan.Plant).MachineNames
	row := func(i int) model.Machine { return rows[names.Find(machines[i].Name)] }
	leads := func(i int) bool {
		for j := range machines {
			if j != i && sameCrew(row(i), row(j)) && (t.busy(machines[j]) > t.busy(machines[i]) || t.busy(machines[j]) == t.busy(machines[i]) && j < i) {
				return false
			}
		}
		return true
	}
	var remedies []remedy
	for rank, i := range likeliest(len(machines), func(i int) float64 {
		if row(i).Calendar == "" || !leads(i) {
			return 0
		}
		return t.busy(machines[i])
	}) {
		shifts := t.shiftsOf(row(i).Calendar)
		if extra := afterShifts(shifts); len(extra) > 0 {
			remedies = append(remedies, t.open(row(i), shifts, extra, fmt.Sprintf("%d hours' overtime at the end of each working day", overtimeMinutes/60)))
		}
		if extra, weekday := t.dayOff(shifts); len(extra) > 0 && rank == 0 {
			remedies = append(remedies, t.open(row(i), shifts, extra, fmt.Sprintf("%ss, with the shifts of the day before,", weekday)))
		}
	}
	return remedies
}

// sameCrew reports whether two machines would work overtime together.
func sameCrew(a, b model.Machine) bool {
	return a.Name == b.Name || a.Stage != "" && model.Key(a.Stage) == model.Key(b.Stage) && model.Key(a.Calendar) == model.Key(b.Calendar)
}

func (t trouble) shiftsOf(calendar string) []model.Shift {
	return slices.DeleteFunc(slices.Clone(t.Plan.Plant.Shifts), func(s model.Shift) bool { return model.Key(s.Calendar) != model.Key(calendar) })
}

// open gives a machine's crew a calendar of their own, with extra shifts.
func (t trouble) open(machine model.Machine, shifts, extra []model.Shift, when string) remedy {
	plant, calendar := t.plant(), machine.Calendar+" with overtime"
	for len(t.shiftsOf(calendar)) > 0 {
		calendar += "+"
	}
	for _, s := range slices.Concat(shifts, extra) {
		s.Calendar = calendar
		plant.Shifts = append(plant.Shifts, s)
	}
	var crew []string
	for i, m := range plant.Machines {
		if sameCrew(machine, m) {
			plant.Machines[i].Calendar, crew = calendar, append(crew, m.Name)
		}
	}
	return remedy{fmt.Sprintf("Work %s on %s.", when, list(crew)), plant}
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
		if !slices.Contains(open[end:end+overtimeMinutes+1], true) {
			extra = append(extra, model.Shift{Days: []time.Weekday{time.Weekday(end / day)}, From: end % day, To: (end + overtimeMinutes) % day})
		}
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

func list(names []string) string {
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
