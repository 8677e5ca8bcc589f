package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
)

// Work that no plan knows of gets tasks here, so that it is played like any other. It has had its components:
// the stock figures leave those out.

// addUntracked adds the route of each order's product that rows report on, and for which the plan in force has no task.
func (d *day) addUntracked(rows []*model.Progress, byOrder map[string][]*task) {
	linesOf := map[string][]int{}
	for i := 0; i < len(d.demand.Lines) && len(rows) > 0; i++ {
		key := model.Key(d.demand.Lines[i].Name)
		linesOf[key] = append(linesOf[key], i)
	}
	for _, row := range rows {
		key := model.Key(row.Order)
		reportsWork := index.Or(row.Made, 0)+index.Or(row.Scrapped, 0) > 0 || d.statusOf(row) != "" && d.statusOf(row) != model.ReportedNotStarted
		if row.Task != "" || key == "" || !reportsWork {
			continue
		}
		if len(linesOf[key]) == 0 && len(byOrder[key]) == 0 && !d.isClosed(row.Order) {
			d.problem(row.Source, "Progress", model.Warning, "Order", "Order %s is not on Orders, so this row is ignored.", row.Order)
		}
		named := d.productOfRow(row)
		for _, i := range linesOf[key] {
			l := &d.demand.Lines[i]
			product, quantity := d.partOf(l.Makes, named, l.Quantity+l.Shipped)
			tracked := slices.ContainsFunc(byOrder[key], func(t *task) bool { return d.plant.Products[t.Makes].Whole == product })
			if product == none || tracked || len(d.plant.Products[product].Steps) == 0 || d.wasShipped(i) {
				continue
			}
			route := d.addRoute(product, quantity, d.stepsReported(rows, key, product), l)
			last := route[len(route)-1]
			if product == l.Makes && l.Shipped > 0 {
				// What has been shipped of it is among what it has made.
				gone := newParcel(product, l.Shipped, none)
				gone.maker, gone.drawn = last, l.Shipped
				last.out[0].planned -= l.Shipped
				last.out[0].have -= l.Shipped
				d.addParcel(gone)
				slices.Reverse(last.out)
			}
			for _, t := range route {
				t.Line = i
			}
			byOrder[key] = append(byOrder[key], route...)
		}
	}
}

func (d *day) isClosed(order string) bool {
	return slices.ContainsFunc(d.plant.Typed.Closed, func(o model.Order) bool { return model.Key(o.Name) == model.Key(order) })
}

func (d *day) wasShipped(index int) bool {
	return slices.ContainsFunc(d.linesOf[model.Key(d.demand.Lines[index].Name)], func(l *line) bool {
		return l.index == index && slices.ContainsFunc(l.parcels, func(p *parcel) bool { return p.shipped })
	})
}

// partOf finds a named product among a product and all that goes into it, with how much of it a quantity takes.
// With no name it is the product itself.
func (d *day) partOf(product, named int, quantity float64) (part int, needed float64) {
	p := &d.plant.Products[product]
	if named == none || p.Named == named {
		return product, quantity
	}
	for _, n := range append([]int{product}, p.Branches...) {
		for _, in := range d.plant.Products[n].Inputs {
			if d.plant.Unfinished(in.Product) {
				continue
			}
			if part, needed := d.partOf(in.Product, named, in.Each*quantity/yieldOf(p.Steps)+in.PerLot); part != none {
				return part, needed
			}
		}
	}
	return none, 0
}

func yieldOf(steps []index.Step) float64 {
	yield := 1.0
	for _, step := range steps {
		yield *= step.Modes[0].Yield
	}
	return yield
}

// stepsReported returns the positions of a product's steps in the order that they run. Of open-shop steps, those that
// are furthest on come first.
func (d *day) stepsReported(rows []*model.Progress, order string, product int) []int {
	p := &d.plant.Products[product]
	steps, progress := make([]int, len(p.Steps)), make([]float64, len(p.Steps))
	for i := range steps {
		steps[i] = i
	}
	for i := 0; i < len(rows) && p.AnyOrder; i++ {
		row := rows[i]
		if row.Step == nil || model.Key(row.Order) != order || p.StepOf(*row.Step) == none {
			continue
		}
		switch status := d.statusOf(row); {
		case status == model.ReportedDone && row.Made == nil:
			progress[p.StepOf(*row.Step)] = index.MaxQuantity
		case status != model.ReportedNotStarted:
			progress[p.StepOf(*row.Step)] = index.Or(row.Made, 0) + noise
		}
	}
	slices.SortStableFunc(steps, func(a, b int) int { return cmp.Compare(progress[b], progress[a]) })
	return steps
}

// addRoute adds a task for each step of one lot, those beside the others too, and returns them with the last at the end.
func (d *day) addRoute(product int, quantity float64, steps []int, l *index.Line) []*task {
	stem := d.freeStem(l.Prefix())
	var route []*task
	var add func(product int, steps []int, quantity float64) *task
	add = func(product int, steps []int, quantity float64) *task {
		p := &d.plant.Products[product]
		step := steps[len(steps)-1]
		if i := slices.IndexFunc(route, func(t *task) bool { return t.Makes == product && t.Position == step }); i >= 0 {
			return route[i]
		}
		t := d.newTask(product, steps, p.RoundUp(quantity))
		t.Order = l.Name
		drawn := t.Quantity / p.Steps[step].Modes[0].Yield
		if len(steps) > 1 {
			d.join(add(product, steps[:len(steps)-1], drawn), t, product, drawn)
		}
		for _, in := range p.Inputs {
			if !d.plant.Unfinished(in.Product) || !in.DrawnBy(step, len(steps) == 1) {
				continue
			}
			from, position := d.plant.SourceOf(in.Product)
			d.join(add(from, firstSteps(position+1), drawn), t, in.Product, drawn)
		}
		t.ID = fmt.Sprint(stem, len(route)+1)
		route = append(route, t)
		return t
	}
	last := add(product, steps, quantity)
	d.join(last, nil, product, last.Quantity)
	for _, t := range route {
		d.addTask(t)
	}
	return route
}

func firstSteps(count int) []int {
	steps := make([]int, count)
	for i := range steps {
		steps[i] = i
	}
	return steps
}

func (d *day) newTask(product int, steps []int, quantity float64) *task {
	p := &d.plant.Products[product]
	t := &task{Task: Task{Makes: product, Position: steps[len(steps)-1], Line: none}}
	t.Task.Task = model.Task{Product: p.Name, Step: p.Steps[t.Position].Number, Quantity: quantity}
	t.planned.Quantity = quantity
	for i := 0; i < len(steps)-1 && p.AnyOrder; i++ {
		t.Steps = append(t.Steps, p.Steps[steps[i]].Number)
	}
	return t
}

func (d *day) addTask(t *task) { d.tasks, d.byID[model.Key(t.ID)] = append(d.tasks, t), t }

func (d *day) join(maker, taker *task, product int, quantity float64) {
	p := newParcel(product, quantity, none)
	p.maker, p.taker = maker, taker
	d.addParcel(p)
}

// freeStem returns a start for the ids of a lot that no task has.
func (d *day) freeStem(prefix string) string {
	for n := 0; ; n++ {
		if stem := prefix + Letters(n); d.task(stem+"1") == nil && d.task(stem+"2") == nil {
			return stem
		}
	}
}

// Letters counts as spreadsheet columns do: A, B, ... Z, AA.
func Letters(n int) string {
	name := ""
	for n++; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// addInProgress adds the rows of In progress that no plan has taken in.
func (d *day) addInProgress() {
	var known []model.InProgress
	if d.previous != nil {
		known = slices.Clone(d.previous.Plant.InProgress)
	}
	for _, w := range d.plant.Typed.InProgress {
		same := slices.IndexFunc(known, func(old model.InProgress) bool { return sameWork(&old, &w) })
		product, step := d.plant.StepInProgress(&w)
		machine := d.plant.Expand(w.Machine)[0]
		planned := slices.IndexFunc(d.tasks, func(t *task) bool {
			return t.Makes == product && t.Position == step && t.due() == running && t.Mode != nil && t.Mode.Machine == machine && t.report == nil
		})
		var t *task
		switch {
		case same >= 0:
			old := known[same]
			if known = slices.Delete(known, same, same+1); planned < 0 || old.Quantity == w.Quantity && index.Or(old.Made, -1) == index.Or(w.Made, -1) {
				continue
			}
			t = d.tasks[planned]
		case planned >= 0 && d.plant.Machines[machine].BatchSize == 0 && !d.plant.Unlimited(machine):
			t = d.tasks[planned]
		default:
			t = d.newTask(product, firstSteps(step+1), w.Quantity)
			t.ID = d.freeStem(cmp.Or(strings.TrimSpace(w.Batch), "Stock")+"-") + "1"
			for _, output := range d.outputs(t) {
				d.join(t, nil, output, w.Quantity)
			}
			d.addTask(t)
		}
		t.Batch, t.Quantity = cmp.Or(w.Batch, t.Batch), w.Quantity
		t.report = &report{source: w.Source, sheet: "In progress", status: model.ReportedRunning, made: index.Or(w.Made, -1), scrapped: t.Scrapped, start: w.Started}
		d.putOn(t, machine, t.report)
	}
}

// sameWork reports that two rows are for one lot, though its figures may have changed.
func sameWork(a, b *model.InProgress) bool {
	if model.Key(a.Batch) != "" && model.Key(a.Batch) == model.Key(b.Batch) {
		return model.Key(a.Product) == model.Key(b.Product)
	}
	return model.Key(a.Product) == model.Key(b.Product) && model.Key(a.Machine) == model.Key(b.Machine) && a.Started.Equal(b.Started) &&
		index.Or(a.Step, -1) == index.Or(b.Step, -1) && (!a.Started.IsZero() || a.Quantity == b.Quantity)
}
