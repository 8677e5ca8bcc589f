package schema

import (
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// settings has one record, and a row of the sheet for each of its columns.
func settings(p *planner.Plant) *Table {
	s, mark := &p.Settings, ""
	return &Table{
		Name: SettingsSheet, Aliases: words("Parameters, Options, Config, Configuration, Plan settings"),
		Help: "When the plan starts and what it aims for. Every setting is optional.",
		Records: Records{
			Len: func() int { return 1 }, Load: func(int) {}, Store: func(int) {}, Clear: func() {},
			Append: func(source planner.Source) { s.Source = source },
		},
		Columns: []Column{
			{Name: "Plant", Field: text(Text, &s.Plant), Aliases: words("Plant name, Name, Site, Factory"),
				Default: "the file's name", Help: "The plant's name, for titles."},
			{Name: "Plan start", Field: date(&s.PlanStart), Aliases: words("Start, Start date, Start time, Planning start, Plan start date, Schedule start"),
				Default: "now, rounded up to a quarter of an hour", Help: "Nothing new starts earlier. Leave it blank to plan from now every day."},
			{Name: "Time zone", Field: zone(&s.TimeZone), Aliases: words("Zone, TZ"),
				Default: "no clock changes", Help: "A name such as Europe/London or America/Chicago. Durations are then real elapsed time across clock changes."},
			{Name: "Horizon", Field: number(Duration, &s.HorizonDays).in(24 * time.Hour), Positive: true, Aliases: words("Planning horizon, Plan horizon"),
				Default: "3", Help: "What the Gantt and the work lists show. Every order is planned, however far out."},
			{Name: "Frozen", Field: optional(Duration, &s.FrozenHours).in(time.Hour), Aliases: words("Freeze, Frozen window, Frozen period, Frozen zone, Time fence"),
				Default: "24", Help: "The part that stays fixed once the plan is issued."},
			{Name: "Objective", Aliases: words("Goal, Aim"), Field: objectives(&s.Objectives,
				option(solver.LateOrders, "number of late orders", "tardy orders"),
				option(solver.MaxLateness, "maximum lateness", "lmax"),
				option(solver.MaxWeightedLateness, "maximum weighted lateness"),
				option(solver.WeightedTardiness, "total weighted tardiness", "tardiness"),
				option(solver.WeightedFlowTime, "flow time"),
				option(solver.Makespan, "cmax"),
				option(solver.SetupTime, "setup", "changeover time")),
				Default: "late orders, max lateness, setup time", Help: "What makes a plan good: a list, most important first."},
			{Name: "Method", Field: name(&s.Method), Aliases: words("Algorithm, Solver"),
				Default: "auto", Help: "How the plan is searched for."},
			{Name: "Time limit", Field: seconds(&s.TimeLimit), Positive: true, Aliases: words("Search time"),
				Default: "10", Help: "How long the search for a better plan runs."},
			{Name: "Date order", Aliases: words("Date format"), Field: choice(&s.DateOrder,
				option(cell.DayMonth, "day-month-year", "day first", "dmy", "dd/mm", "dd/mm/yyyy", "dd/mm/yy", "d/m"),
				option(cell.MonthDay, "month-day-year", "month first", "mdy", "mm/dd", "mm/dd/yyyy", "mm/dd/yy", "m/d"),
				option("", "yyyy-mm-dd", "ymd", "iso")),
				Default: "as the other dates show", Help: "For dates typed as text, such as 03/04/2027."},
			{Name: "Decimal mark", Aliases: words("Decimal separator, Decimal"),
				Field:   choice(&mark, option("point", ".", "dot", "period", "full stop"), option("comma", ",")),
				Default: "as the other numbers show", Help: "For numbers typed as text, such as 1,250."},
		},
	}
}
