package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// load reads an earlier plan, or with none just the typed stock.
func load(demand *index.Demand, previous *model.Plan) *Roll {
	r := &Roll{
		demand: demand, plant: demand.Plant, clock: demand.Clock, previous: previous,
		byID: map[string]*task{}, stock: stock{}, wasFree: map[int]float64{}, causes: map[int]string{}, short: map[int]bool{},
		cleared: map[int]int{},
	}
	for _, l := range demand.Lines {
		r.listed.Add(l.Name)
	}
	if previous == nil {
		r.addStock(r.plant.Stock(), 0)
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
	r.loadScrap()
	r.findCasts()
	return r
}

func (r *Roll) loadTask(row *model.Task) *task {
	t := &task{
		row: *row, before: row, product: r.plant.ProductOf(row), line: none,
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
	n := p.Branch(p.ProductFor(row.Product, row.Order), row.Step)
	if n == none || p.Products[n].StepOf(row.Step) == none {
		return nil
	}
	step := &p.Products[n].Steps[p.Products[n].StepOf(row.Step)]
	if k := p.ModeOf(step, row); k != none {
		return &step.Modes[k]
	}
	return nil
}

func (r *Roll) loadFlows() {
	rows := map[string][]int{}
	for i, o := range r.previous.Plant.Orders {
		rows[model.Key(o.Name)] = append(rows[model.Key(o.Name)], i)
	}
	moved := map[[2]string][]model.Move{}
	for _, m := range r.previous.Moves {
		key := [2]string{model.Key(m.Maker), model.Key(m.Taker)}
		moved[key] = append(moved[key], m)
	}
	for _, row := range r.previous.Flows {
		f := &flow{
			from: r.task(row.From), to: r.task(row.To), line: none, ordered: none,
			product: r.plant.Product(row.Product), bin: r.plant.BinNames.Find(row.Bin), quantity: row.Quantity, dates: netting.Undated(), owner: none,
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
		f.route = r.routeOf(f, moved[[2]string{model.Key(row.From), model.Key(row.To)}])
		if f.from != nil || !f.free() {
			r.addFlow(f)
		}
	}
	r.findVersions()
	removed := map[*task]bool{}
	for _, m := range r.previous.Moves {
		removed[r.task(m.Maker)] = removed[r.task(m.Maker)] || m.To == ""
	}
	for f := range live(r.flows) {
		if f.free() && f.product == f.from.product {
			r.findSurplus(f, removed[f.from])
		}
	}
}

// routeOf returns the route of a flow's bin that leads to its sink through the bins of some moves, or 0.
func (r *Roll) routeOf(f *flow, moves []model.Move) int {
	if f.bin == none || f.to == nil {
		return 0
	}
	return 1 + slices.IndexFunc(r.plant.Bins[f.bin].Routes, func(route solver.Route) bool {
		return slices.Contains(route.Feeds, r.plant.MachineNames.Find(f.to.row.Machine)) && !slices.ContainsFunc(route.Bins, func(bin int) bool {
			return !slices.ContainsFunc(moves, func(m model.Move) bool { return r.plant.BinNames.Find(m.To) == bin })
		})
	})
}

// loadScrap puts back what the earlier plan was to throw away, since it may not have been yet.
func (r *Roll) loadScrap() {
	for _, s := range r.previous.Scrap {
		at := opening.Undated(r.plant.Product(s.Product), r.plant.BinNames.Find(s.Bin))
		at.Expires = r.clock.Minute(s.At)
		switch maker := r.task(s.Task); {
		case at.Product == none:
		case maker != nil:
			if r.plant.Products[maker.product].Named == at.Product {
				at.Product = maker.product
			}
			f := r.leave(maker, at.Product, at.Bin, s.Quantity)
			f.thrownAway, f.perishing = at.Expires <= 0 && r.since() < 0, true
		case at.Expires > 0:
			r.stock[at] += s.Quantity
		case r.since() == 0:
			// As stock that expires now it could still be drawn in this minute.
			r.scrap = append(r.scrap, s)
		}
	}
}

// leave adds a free flow: so much of a task's output is for nobody.
func (r *Roll) leave(source *task, product, bin int, quantity float64) *flow {
	f := &flow{from: source, line: none, ordered: none, owner: source.line, product: product, bin: bin, quantity: quantity, dates: netting.Undated()}
	r.addFlow(f)
	return f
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

// findSurplus tells how a free flow was to leave its bin. A spare waste allowance goes with the last
// draw from the same place, and may still be needed for it. More than that is surplus.
func (r *Roll) findSurplus(f *flow, removed bool) {
	var last *flow
	for other := range live(f.from.out) {
		if other.to != nil && other.place() == f.place() && (last == nil || other.to.end > last.to.end) {
			last = other
		}
	}
	switch {
	case last == nil:
	case removed || r.shared(f.from):
		f.surplus = f.bin != none
	case (f.bin != none || last.to.product == f.product) && f.quantity < max(1, last.quantity/4)+last.to.mostWaste(last):
		last.spare, f.gone = last.spare+f.quantity, true
	default:
		f.surplus = f.bin != none && last.to.before.Status != model.Done
	}
}

// shared reports that a task's lot may serve several orders.
func (r *Roll) shared(t *task) bool {
	p := &r.plant.Products[t.product]
	step := p.StepOf(t.row.Step)
	return step != none && p.Shares(step, r.steps(t) == nil)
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
	return waste * max(1, in.quantity/max(tolerance, t.row.Quantity))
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

func (r *Roll) byStart() []*task {
	return slices.SortedStableFunc(slices.Values(r.tasks), func(a, b *task) int { return cmp.Compare(a.start, b.start) })
}
