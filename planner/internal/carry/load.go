package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// load reads an earlier plan, or with none just the typed stock.
func load(maker *jobs.Maker, previous *model.Plan) *Roll {
	r := &Roll{
		maker: maker, plant: maker.Plant, clock: maker.Clock, previous: previous,
		byID: map[string]*task{}, stock: stock{}, wasFree: map[int]float64{}, causes: map[int]string{},
	}
	if previous == nil {
		r.addStock(r.plant.Stock())
		return r
	}
	if began := previous.Plant.Settings.PlanStart; r.clock.Minute(began) > 0 {
		r.errors = append(r.errors, r.plant.Typed.Settings.Source.Problem(model.Error, "Plan start", fmt.Sprintf(
			"Plan start is %s, before the plan that it carries on from, which starts on %s. Give a later start, or plan afresh.", r.when(0), say.Time(began))))
		return r
	}
	r.old = index.New(previous.Plant)
	period := solver.Span{To: 1}
	for i := range previous.Tasks {
		t := r.loadTask(&previous.Tasks[i])
		if t.end > 0 || t.row.Status != model.Done {
			period.From = max(-index.MaxMinutes, min(period.From, t.begin))
		}
		if t.start < 0 || len(r.plant.Typed.Progress) > 0 {
			period.To = min(index.MaxMinutes, max(period.To, t.end, 4*(t.end-t.start)))
		}
	}
	const margin = 120 * 24 * 60
	period.To += margin
	r.hours, r.oldHours = r.plant.Hours(r.clock, period), r.old.Hours(r.clock, period)
	if len(r.errors) > 0 {
		return r
	}
	r.loadFlows()
	r.sortTasks()
	r.loadStock()
	r.findLines()
	r.findCasts()
	return r
}

func (r *Roll) loadTask(row *model.Task) *task {
	t := &task{
		row: *row, before: row, product: r.plant.Product(row.Product), line: none,
		begin: r.clock.Minute(row.Begin()), start: r.clock.Minute(row.Start), end: r.clock.Minute(row.End),
		mode: modeOf(r.plant, row), oldMode: modeOf(r.old, row),
	}
	if key := model.Key(row.ID); r.byID[key] != nil || key == "" || t.product == none || row.Start.IsZero() {
		r.broken(row.Source, "Task", fmt.Sprintf("Task %q needs an id of its own, a Product and a Start.", row.ID))
	}
	r.register(t)
	r.tasks = append(r.tasks, t)
	return t
}

func (r *Roll) broken(source model.Source, column, message string) {
	r.errors = append(r.errors, source.Problem(model.Error, column, "The earlier plan is damaged. "+message+" Restore the row, or plan afresh."))
}

func modeOf(p *index.Plant, row *model.Task) *index.Mode {
	n := p.ProductNames.Find(row.Product)
	if n == none || p.Products[n].StepOf(row.Step) == none {
		return nil
	}
	step := &p.Products[n].Steps[p.Products[n].StepOf(row.Step)]
	if k := step.ModeOn(p.MachineNames.Find(row.Machine)); k != none {
		return &step.Modes[k]
	}
	return nil
}

func (r *Roll) loadFlows() {
	rows := map[string][]int{}
	for i, o := range r.previous.Plant.Orders {
		rows[model.Key(o.Name)] = append(rows[model.Key(o.Name)], i)
	}
	for _, row := range r.previous.Flows {
		f := &flow{
			from: r.task(row.From), to: r.task(row.To), line: none, ordered: none,
			product: r.plant.Product(row.Product), bin: r.plant.BinNames.Find(row.Bin), quantity: row.Quantity,
		}
		if row.From != "" && f.from == nil || row.To != "" && f.to == nil || f.product == none {
			r.broken(row.Source, "From task", fmt.Sprintf("The flow of %q from %q to %q names a task that Schedule does not list, or no product.", row.Product, row.From, row.To))
			continue
		}
		for number, i := range rows[model.Key(row.Order)] {
			if f.to == nil && f.ordered == none && (row.Line == 0 || row.Line == number+1) && model.Key(r.previous.Plant.Orders[i].Product) == model.Key(row.Product) {
				f.ordered = i
			}
		}
		if f.from != nil || !f.free() {
			r.addFlow(f)
		}
	}
	for f := range live(r.flows) {
		if f.free() {
			r.attachSurplus(f)
		}
	}
}

func (r *Roll) addFlow(f *flow) {
	r.flows = append(r.flows, f)
	if f.from != nil {
		f.from.out = append(f.from.out, f)
	}
	if f.to != nil {
		f.to.in = append(f.to.in, f)
	}
}

// attachSurplus hands a spare allowance to the flow that it is cleared out with: the last in the same
// bin, or for an unfinished remnant on the floor the next step's. More than an allowance stays free.
func (r *Roll) attachSurplus(f *flow) {
	var mate *flow
	for other := range live(f.from.out) {
		if other.to != nil && other.place() == f.place() && f.product == f.from.product && (mate == nil || other.to.end > mate.to.end) {
			mate = other
		}
	}
	if mate != nil && (f.bin != none || mate.to.product == f.product) && f.quantity < max(1, mate.quantity/4)+mate.to.mostWaste(mate) {
		mate.spare, f.gone = mate.spare+f.quantity, true
	}
}

// mostWaste is about the most of an input that setups can discard, at a task and at the next.
func (t *task) mostWaste(in *flow) float64 {
	if t.oldMode == nil {
		return 0
	}
	waste := t.oldMode.Waste
	for f := range live(t.out) {
		if f.to != nil && f.to.oldMode != nil {
			waste = max(waste, t.oldMode.Waste+f.to.oldMode.Waste)
		}
	}
	return waste * max(1, in.quantity/max(crumb, t.row.Quantity))
}

// sortTasks puts the tasks in order of start, as far as their flows allow.
func (r *Roll) sortTasks() {
	slices.SortStableFunc(r.tasks, func(a, b *task) int { return cmp.Compare(a.start, b.start) })
	sorted, closed := make([]*task, 0, len(r.tasks)), map[*task]bool{}
	var visit func(*task)
	visit = func(t *task) {
		if finished, seen := closed[t]; seen {
			if !finished {
				r.broken(t.row.Source, "Task", fmt.Sprintf("Task %s draws on its own output.", t.row.ID))
			}
			return
		}
		closed[t] = false
		for _, f := range t.in {
			if f.from != nil {
				visit(f.from)
			}
		}
		closed[t], sorted = true, append(sorted, t)
	}
	for _, t := range r.tasks {
		visit(t)
	}
	r.tasks = sorted
}

// matchLines returns the row of Orders that each row of the earlier plan has become, or none.
// Rows of one order and product are matched by what they say, and then by their order.
func (r *Roll) matchLines() []int {
	earlier := r.previous.Plant.Orders
	lines, taken := slices.Repeat([]int{none}, len(earlier)), make([]bool, len(r.maker.Lines))
	rows := map[[2]string][]int{}
	for i, l := range r.maker.Lines {
		key := [2]string{model.Key(l.Name), model.Key(l.Product)}
		rows[key] = append(rows[key], i)
	}
	for alike := 2; alike >= 0; alike-- {
		for i, o := range earlier {
			for _, line := range rows[[2]string{model.Key(o.Name), model.Key(o.Product)}] {
				now := r.maker.Lines[line]
				if lines[i] == none && !taken[line] && (alike < 1 || now.Due.Equal(o.Due)) && (alike < 2 || now.Quantity == o.Quantity) {
					lines[i], taken[line] = line, true
				}
			}
		}
	}
	return lines
}

// findLines tells each task the line that it works for.
func (r *Roll) findLines() {
	lines := r.matchLines()
	first := map[string]int{}
	for i, l := range slices.Backward(r.maker.Lines) {
		first[model.Key(l.Name)] = i
	}
	for _, f := range r.flows {
		if f.ordered != none {
			f.line = lines[f.ordered]
		}
	}
	for _, t := range slices.Backward(r.tasks) {
		order := model.Key(t.row.Order)
		if line, listed := first[order]; listed {
			t.line = line
		}
		for f := range live(t.out) {
			switch {
			case f.product != t.product:
			case f.ordered != none && model.Key(r.previous.Plant.Orders[f.ordered].Name) == order:
				t.line = f.line
			case f.to != nil && model.Key(f.to.row.Order) == order:
				t.line = f.to.line
			}
		}
	}
}

// findCasts joins the lots that run back to back.
func (r *Roll) findCasts() {
	type step struct {
		order   string
		product int
		number  float64
	}
	type end struct {
		cast    *cast
		machine string
		at      int
	}
	casts, ends, places := map[step]*cast{}, map[end]*task{}, map[*task]int{}
	for _, t := range r.byStart() {
		if t.oldMode == nil || t.oldMode.Row.BackToBack == 0 {
			continue
		}
		key := step{model.Key(t.row.Order), t.product, t.row.Step}
		if casts[key] == nil {
			casts[key] = &cast{}
		}
		t.cast = casts[key]
		t.cast.lots = append(t.cast.lots, t)
		if before := ends[end{t.cast, model.Key(t.row.Machine), t.start}]; before != nil && places[before]+1 < t.oldMode.Row.BackToBack {
			t.after, before.next, places[t] = before, t, places[before]+1
		}
		ends[end{t.cast, model.Key(t.row.Machine), t.end}] = t
	}
}

func (r *Roll) byStart() []*task {
	return slices.SortedStableFunc(slices.Values(r.tasks), func(a, b *task) int { return cmp.Compare(a.start, b.start) })
}
