package report

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// The defaults of the Settings sheet.
const (
	horizonDays  = 3.0
	frozenHours  = 24.0
	safetyMargin = 60
)

// Analyse works out the report on a plan.
func Analyse(plan *model.Plan) *Report { return analyse(plan, true) }

// Outline is [Analyse] without the chances on time.
func Outline(plan *model.Plan) *Report { return analyse(plan, false) }

func analyse(plan *model.Plan, withChances bool) *Report {
	var settings model.Settings
	if plan != nil && plan.Plant != nil {
		settings = plan.Plant.Settings
	}
	frozen := frozenHours
	if settings.FrozenHours != nil {
		frozen = *settings.FrozenHours
	}
	horizon := minutesOf(24 * cmp.Or(settings.HorizonDays, horizonDays))
	steady := horizon
	if settings.SteadyHours != nil {
		steady = minutesOf(*settings.SteadyHours)
	}
	a := newAnalysis(read(plan), horizon)
	r := &Report{
		Start: a.Time(0), FrozenEnd: a.Time(minutesOf(frozen)), SteadyEnd: a.Time(steady), HorizonEnd: a.Time(horizon), End: a.Time(a.end),
		Days: a.spans(a.days), KPIs: measure(a.Timeline), Tasks: a.tasks(), Machines: a.machines(), Bins: a.bins(),
		OnTimeShare: 1,
	}
	r.Bottleneck = bottleneck(r.Machines)
	if plan != nil && plan.Plant != nil {
		weeks := a.weeks()
		r.Weeks, r.Workloads, r.Stock = a.spans(weeks), a.workloads(plan.Plant, weeks), a.stock()
		r.Resources, r.Forecast = a.resources(plan.Plant), a.forecast()
	}
	r.Orders, r.LeadTime = a.orders()
	if withChances {
		a.addChances(r, plan)
	}
	if k := r.KPIs; k.Orders > 0 {
		r.OnTimeShare = float64(k.Orders-k.LateOrders-k.UnplannedOrders) / float64(k.Orders)
	}
	r.Output, r.Surplus = a.output()
	r.Materials, r.Expiries = a.materials(), a.expiries()
	r.Waste, r.BoughtIn = a.input()
	return r
}

// minutesOf converts the hours of a setting, up to ten years.
func minutesOf(hours float64) int {
	if !(hours > 0) {
		return 0
	}
	return int(math.Round(60 * min(hours, 10*366*24)))
}

type analysis struct {
	*timeline.Timeline
	// end is when the last task ends. days cover it and the horizon.
	end  int
	days []timeline.Span
	// open has each machine's open time from Plan start to the end of days.
	open []timeline.Work
	// stores follow the products that are kept in stock.
	stores []*store
}

func newAnalysis(tl *timeline.Timeline, horizon int) *analysis {
	a := &analysis{Timeline: tl, stores: stores(tl)}
	for _, t := range tl.Tasks {
		a.end = max(a.end, t.End)
	}
	for d := 0; d == 0 || a.days[d-1].To < max(a.end, horizon); d++ {
		a.days = append(a.days, timeline.Span{From: tl.Wall(d, 0), To: tl.Wall(d+1, 0)})
	}
	for _, m := range tl.Machines {
		a.open = append(a.open, timeline.NewWork(timeline.Open(a.period(), []*timeline.Machine{m})))
	}
	return a
}

// period is the time from Plan start to the end of the last day.
func (a *analysis) period() timeline.Span {
	return timeline.Span{From: 0, To: a.days[len(a.days)-1].To}
}

// dayOf returns the index of the day that a minute lies in, or of the nearest.
func (a *analysis) dayOf(minute int) int {
	return sort.Search(len(a.days)-1, func(d int) bool { return a.days[d].To > minute })
}

func (a *analysis) span(s timeline.Span) Span {
	return Span{a.Time(s.From), a.Time(s.To)}
}

func (a *analysis) spans(spans []timeline.Span) []Span {
	var times []Span
	for _, s := range spans {
		times = append(times, a.span(s))
	}
	return times
}

func (a *analysis) tasks() []Task {
	tasks := make([]Task, len(a.Tasks))
	for i, t := range a.Tasks {
		tasks[i] = a.task(t)
	}
	loads := 0
	for _, m := range a.Machines {
		if m.BatchSize <= 0 {
			continue
		}
		for _, load := range m.Loads {
			loads++
			for _, t := range load.Tasks {
				tasks[t.Index].Load, tasks[t.Index].Setup = loads, a.spans(load.Tasks[0].Setup.Spans)
			}
		}
	}
	return tasks
}

func (a *analysis) task(t *timeline.Task) Task {
	task := Task{
		Task: *t.Row, Family: t.Recipe.Family, Operation: t.Recipe.Operation, Unit: t.Product.Unit, Waste: t.Waste,
		Setup: a.spans(t.Setup.Spans), Run: a.spans(t.Run.Spans), Leaves: a.Time(t.Leaves),
		FromBins: binNames(lastLegs(t.In)), ToBins: binNames(t.Out),
		Tools: toolNames(t, false), SetupTools: toolNames(t, true),
		Late: slices.ContainsFunc(t.Lines, (*timeline.Line).Late),
	}
	task.Cleaning = t.Cleans
	for _, m := range t.Line {
		task.Machines = append(task.Machines, m.Name)
	}
	task.addLinks(t)
	if filler := t.FirstFiller(); filler != nil {
		task.FilledFrom = a.Time(filler.Start)
	}
	return task
}

// addLinks names the vessels and the batches of the tasks before and after.
func (task *Task) addLinks(t *timeline.Task) {
	for _, f := range t.In {
		if f.Source == nil {
			continue
		}
		if f.Bin == nil && f.Source.InVessel() && f.Source.Leaves >= t.Start {
			task.FromVessels = appendName(task.FromVessels, f.Source.Machine.Name)
		}
		if f.Source.Row.Batch != t.Row.Batch {
			task.FromBatches = appendName(task.FromBatches, f.Source.Row.Batch)
		}
	}
	for _, f := range t.Out {
		if f.Bin == nil && f.Sink != nil && f.Sink.InVessel() {
			task.ToVessels = appendName(task.ToVessels, f.Sink.Machine.Name)
		}
	}
}

// appendName adds a name unless it is blank or there already.
func appendName(names []string, name string) []string {
	if name == "" || slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

// lastLegs returns flows as they lie in the bins that they are drawn from.
func lastLegs(flows []*timeline.Flow) []*timeline.Flow {
	legs := make([]*timeline.Flow, len(flows))
	for i, f := range flows {
		legs[i] = f.Last()
	}
	return legs
}

func binNames(flows []*timeline.Flow) []string {
	var names []string
	for _, f := range flows {
		if f.Bin != nil && !slices.Contains(names, f.Bin.Name) {
			names = append(names, f.Bin.Name)
		}
	}
	return names
}

// toolNames lists who and what a task has for its Needs, or for its Setup needs.
func toolNames(t *timeline.Task, setup bool) []string {
	var names []string
	for _, h := range t.Holds {
		if h.Setup == setup && !slices.Contains(names, h.Resource.Name) {
			names = append(names, h.Resource.Name)
		}
	}
	return names
}
