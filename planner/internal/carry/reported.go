package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

// stepOfLine is a step of a product for one row of Orders. The step is none for finished product.
type stepOfLine struct{ line, product, step int }

// addReported records work that Progress reports but no earlier plan has, as done tasks of no
// length. What they have made, less what later steps have drawn, is free for their line.
func (r *Roll) addReported(rows []*model.Progress) {
	made := map[stepOfLine]float64{}
	var lines []int
	for _, row := range rows {
		if status := r.statusOf(row); row.Made == nil && status != model.ReportedDone {
			if status == model.ReportedRunning {
				r.progressProblem(row, model.Warning, "Made", "No earlier plan has this work of order %s, so it is planned in full. Give Made to plan only the rest.", row.Order)
			}
			continue
		}
		for _, at := range r.stepsMeant(row) {
			made[at], lines = index.Or(row.Made, r.grossNeed(at)), append(lines, at.line)
		}
	}
	slices.Sort(lines)
	for _, line := range slices.Compact(lines) {
		drawn, first := map[int]float64{}, len(r.tasks)
		for _, n := range r.plant.TopDown() {
			r.inferForks(line, n, made)
			throughputs := r.addReportedSteps(line, n, made, drawn[n])
			for _, in := range r.plant.Products[n].Inputs {
				drawn[in.Product] += in.Each * throughputs[in.Step]
			}
		}
		for _, t := range r.tasks[first:] {
			for _, fork := range r.plant.Forks(t.product, t.row.Step) {
				if left := t.row.Quantity - drawn[fork.Product]; left > tolerance {
					r.leave(t, fork.Product, none, left)
				}
			}
		}
	}
}

// inferForks reports each step of a product that forks as far on as the steps that follow it, so
// that it leaves its lot for all of them.
func (r *Roll) inferForks(line, whole int, made map[stepOfLine]float64) {
	p := &r.plant.Products[whole]
	if len(p.Forks) == 0 {
		return
	}
	// reached is the most that has had a step or any after it, in its own chain or beyond.
	reached := map[float64]float64{}
	var steps []stepOfLine
	for _, n := range append([]int{whole}, p.Branches...) {
		for step := range r.plant.Products[n].Steps {
			steps = append(steps, stepOfLine{line, n, step})
		}
	}
	number := func(at stepOfLine) float64 { return r.plant.Products[at.product].Steps[at.step].Number }
	slices.SortFunc(steps, func(a, b stepOfLine) int { return cmp.Compare(number(b), number(a)) })
	for _, at := range steps {
		quantity := max(made[at], made[stepOfLine{line, whole, none}])
		for _, next := range r.plant.Products[at.product].Steps[at.step].Next {
			quantity = max(quantity, reached[next])
		}
		reached[number(at)] = quantity
		if len(r.plant.Forks(at.product, number(at))) > 0 {
			made[at] = quantity
		}
	}
}

// stepsMeant returns the step that a row is about, for each line that it is about.
func (r *Roll) stepsMeant(row *model.Progress) []stepOfLine {
	var steps []stepOfLine
	var orders []string
	if r.plant.ProductNames.Find(row.Product) == none && (row.Made != nil || row.Step != nil) {
		r.orderedProduct(row) // refuses an order for several
	}
	listed := false
	for i, l := range r.demand.Lines {
		if orders = append(orders, l.Name); model.Key(l.Name) != model.Key(row.Order) {
			continue
		}
		at := stepOfLine{i, r.plant.ProductFor(row.Product, l.Name), none}
		listed = true
		if at.product == none {
			at.product = l.Makes
		}
		if row.Step != nil {
			at.product = r.plant.Branch(at.product, *row.Step)
		}
		p := &r.plant.Products[at.product]
		if row.Step != nil {
			if at.step = p.StepOf(*row.Step); at.step == none {
				r.progressProblem(row, model.Error, "Step", "%s has no step %s on Recipes. Correct the step.", p.Name, say.Number(*row.Step))
				return nil
			}
		}
		if len(p.Steps) > 0 && r.grossNeed(at) > 0 && (len(steps) == 0 || row.Made == nil) {
			steps = append(steps, at)
		}
	}
	if !listed {
		r.progressProblem(row, model.Warning, "Order", "Order %q is not on Orders, so this row is ignored.%s", row.Order, say.Hint(row.Order, orders))
	} else if len(steps) == 0 {
		r.progressProblem(row, model.Warning, "Product", "Order %s needs no such work, so this row is ignored.", row.Order)
	}
	return steps
}

// grossNeed is how much of a step a line takes, with no stock and no waste.
func (r *Roll) grossNeed(at stepOfLine) float64 {
	needs := map[int]float64{r.demand.Lines[at.line].Makes: r.demand.Lines[at.line].Quantity}
	for _, n := range r.plant.TopDown() {
		p := &r.plant.Products[n]
		need := needs[n]
		for step := len(p.Steps) - 1; step >= 0 && need > 0; step-- {
			if need = max(need, p.RoundUp(need)); n == at.product && (at.step == none || at.step == step) {
				return need
			}
			need /= p.Steps[step].Modes[0].Yield
		}
		for _, in := range p.Inputs {
			needs[in.Product] += in.Each * need
		}
	}
	return 0
}

// addReportedSteps adds the tasks of one product, last first, and returns the throughput of
// each step, and under none that of the first to run.
func (r *Roll) addReportedSteps(line, product int, made map[stepOfLine]float64, drawn float64) map[int]float64 {
	throughputs := map[int]float64{}
	p := &r.plant.Products[product]
	finished := made[stepOfLine{line, product, none}]
	quantities, route := make([]float64, len(p.Steps)), make([]int, len(p.Steps))
	for step := range p.Steps {
		route[step], quantities[step] = step, made[stepOfLine{line, product, step}]
		if p.AnyOrder || step == len(p.Steps)-1 {
			quantities[step] = max(quantities[step], finished)
		}
	}
	if p.AnyOrder {
		slices.SortStableFunc(route, func(a, b int) int { return cmp.Compare(quantities[b], quantities[a]) })
	}
	var next *task
	for _, step := range slices.Backward(route) {
		if quantity := max(quantities[step], drawn); quantities[step] > tolerance {
			t := r.addDone(line, product, step, quantity)
			if next != nil && p.AnyOrder {
				r.addFlow(&flow{from: t, to: next, line: none, ordered: none, product: product, bin: none, quantity: drawn, dates: netting.Undated()})
			}
			if quantity > drawn+tolerance {
				r.leave(t, product, none, quantity-drawn)
			}
			next, drawn = t, quantity
		}
		drawn /= p.Steps[step].Modes[0].Yield
		throughputs[step] = drawn
	}
	throughputs[none] = drawn
	return throughputs
}

// addDone names no machine, since none is known and none is to be set up by it.
func (r *Roll) addDone(line, product, step int, quantity float64) *task {
	l, p := &r.demand.Lines[line], &r.plant.Products[product]
	t := &task{state: done, product: product, line: line, row: model.Task{
		Order: l.Name, Product: p.Name, Step: p.Steps[step].Number, Quantity: quantity,
	}}
	for n := 1; t.row.ID == "" || r.task(t.row.ID) != nil; n++ {
		t.row.ID = fmt.Sprint(l.Prefix(), "made", n)
	}
	r.register(t)
	r.tasks = append(r.tasks, t)
	return t
}
