package jobs

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Carried is what a plan starts from: the stock, and the tasks that it takes over as they were cut.
// Each task that is not Fixed has all of its inputs, and some use for its output.
type Carried struct {
	Stock []model.Stock
	// Tasks are in order of start.
	Tasks []CarriedTask
	Flows []CarriedFlow
	// History has the flows that are over. They pass into the plan as they are.
	History []model.Flow
	// Dropped are the tasks that were not taken over. New tasks for the same work inherit their
	// ids and stay near their places.
	Dropped []CarriedTask
	// Rolled reports that the stock is that of an earlier plan, not the typed one.
	Rolled bool
}

// CarriedTask is a task of an earlier plan.
type CarriedTask struct {
	model.Task
	Keep solver.Keep
	// Line is the row of Orders that it works for, or None.
	Line int
	// Promised marks frozen work that has lost its place. It starts no sooner than it was to,
	// and as soon after as it can.
	Promised bool
	// After is the task that it follows back to back, or None.
	After int
	// Steps are the positions of the steps that its output has had, in order, or nil if that is finished.
	Steps []int
}

// CarriedFlow is a flow of an earlier plan. From, To, Line and Bin may be None.
type CarriedFlow struct {
	From, To, Line int
	Product, Bin   int
	Quantity       float64
	// Spare is the surplus that was made with it, and is cleared out with it.
	Spare float64
}

// addCarried makes a job of the carried tasks of each line, and offers what is free.
func (w *Work) addCarried() {
	jobs := map[int]*job{}
	jobOf := func(line int) *job {
		if jobs[line] == nil {
			jobs[line] = &job{line: line, carried: true, splits: []*draft{{}}}
			w.jobs = append(w.jobs, jobs[line])
		}
		return jobs[line]
	}
	tasks := make([]*task, len(w.carried.Tasks))
	for i := range tasks {
		tasks[i] = w.carriedTask(i, jobOf(w.carried.Tasks[i].Line))
	}
	w.size = len(tasks)
	stock := w.addStock()
	inputs, restBins := map[*task][]*link{}, map[*task]int{}
	for _, f := range w.carried.Flows {
		l := w.carriedLink(f, tasks, stock)
		switch {
		case l.to != nil:
			inputs[l.to] = append(inputs[l.to], l.to.job.splits[0].link(l))
		case f.Line != none:
			jobOf(f.Line).splits[0].link(l)
			w.rest[f.Line] -= f.Quantity
		case l.from.Keep == solver.Fixed:
			w.offerOutput(l)
		case l.CoProduct:
			restBins[l.from] = f.Bin
		case l.from.job.line == none:
			l.from.job.splits[0].link(l)
		}
	}
	for _, t := range slices.Backward(upstreamFirst(tasks, inputs)) {
		w.removeAllowance(t, inputs[t])
	}
	for _, t := range tasks {
		if bin, known := restBins[t]; t.Keep != solver.Fixed && known {
			w.offerCoProduct(t.job.splits[0], t, bin)
		} else if t.Keep != solver.Fixed {
			w.offerCoProduct(t.job.splits[0], t, none)
		}
	}
	w.ownSupplies()
}

func (w *Work) carriedTask(i int, j *job) *task {
	was := &w.carried.Tasks[i]
	n := w.Plant.Product(was.Product)
	p := w.product(n)
	t := &task{
		job: j, id: was.ID, product: n, step: p.StepOf(was.Step), was: &was.Task, origin: i, worst: was.Quantity, promised: was.Promised,
		Task: solver.Task{Lot: len(j.splits[0].tasks), Quantity: was.Quantity, Whole: p.Grain == index.Pieces, Keep: was.Keep},
	}
	j.splits[0].tasks = append(j.splits[0].tasks, t)
	j.splits[0].lots++
	if t.step == none {
		return t
	}
	step := w.stepOf(t)
	own := step.ModeOn(w.Plant.MachineNames.Find(was.Machine))
	for k := range step.Modes {
		m, like := &step.Modes[k], &step.Modes[max(0, own)]
		if k == own || m.CoProduct == like.CoProduct && m.Row.BackToBack == like.Row.BackToBack && w.whyNever(p, m) == "" {
			t.modes = append(t.modes, k)
		}
	}
	if t.modes == nil {
		t.modes = []int{0}
	}
	return t
}

// addStock offers the stock, that in bins first so that they come free.
func (w *Work) addStock() map[place]*supply {
	places := map[place]*supply{}
	for _, inBin := range []bool{true, false} {
		for _, typed := range w.carried.Stock {
			n, bin := w.Plant.ProductNames.Find(typed.Product), w.Plant.BinNames.Find(typed.Bin)
			if n == none || inBin != (bin != none) {
				continue
			}
			at := place{material: w.product(n).Material, bin: bin}
			if places[at] == nil {
				places[at] = &supply{product: n, material: at.material, bin: bin, owner: none}
				w.stock.add(places[at])
			}
			places[at].left += typed.Quantity
		}
	}
	return places
}

func (w *Work) carriedLink(f CarriedFlow, tasks []*task, stock map[place]*supply) *link {
	l := &link{line: f.Line, product: f.Product, Link: solver.Link{
		Material: w.product(f.Product).Material, Quantity: f.Quantity, Previous: solver.Passage{Bin: f.Bin, Quantity: f.Quantity},
	}}
	if f.To != none {
		l.to = tasks[f.To]
	}
	if f.From == none {
		if l.supply = stock[place{material: l.Material, bin: f.Bin}]; l.supply != nil {
			l.supply.left = max(0, l.supply.left-f.Quantity)
		}
		return l
	}
	l.from = tasks[f.From]
	l.CoProduct = l.from.product != f.Product
	if steps := w.carried.Tasks[f.From].Steps; !l.CoProduct && steps != nil {
		l.Material = w.product(f.Product).Steps[steps[len(steps)-1]].Material
	}
	if l.from.Keep == solver.Fixed {
		l.Spare = f.Spare
	}
	return l
}

// offerOutput makes a supply of what a Fixed task leaves free.
func (w *Work) offerOutput(l *link) {
	s := &supply{product: l.product, material: l.Material, bin: l.Previous.Bin, from: l.from, owner: none, rest: l, left: l.Quantity}
	if !l.CoProduct {
		s.owner, s.steps = l.from.job.line, w.carried.Tasks[l.from.origin].Steps
	}
	l.Previous.Quantity = 0
	l.from.job.splits[0].link(l)
	w.stock.add(s)
}

// ownSupplies lifts the claims of lines that have nothing left to make.
func (w *Work) ownSupplies() {
	for _, supplies := range w.stock {
		for _, s := range supplies {
			if s.owner != none && w.rest[s.owner] <= noise {
				s.owner = none
			}
		}
	}
}

func upstreamFirst(tasks []*task, inputs map[*task][]*link) []*task {
	order, seen := make([]*task, 0, len(tasks)), make([]bool, len(tasks))
	var visit func(*task)
	visit = func(t *task) {
		if t == nil || seen[t.origin] {
			return
		}
		seen[t.origin] = true
		for _, l := range inputs[t] {
			visit(l.from)
		}
		order = append(order, t)
	}
	for _, t := range tasks {
		visit(t)
	}
	return order
}

// removeAllowance takes the waste allowances of the earlier plan out of a task and its inputs,
// once those that it feeds have been done: the solver works them out again.
func (w *Work) removeAllowance(t *task, inputs []*link) {
	quantity, worst := 0.0, 0.0
	for _, l := range t.out {
		if !l.CoProduct {
			quantity, worst = quantity+l.Quantity, worst+l.Quantity+l.extra
			if l.to != nil && l.to.job == t.job {
				t.Lot = l.to.Lot
			}
		}
	}
	if t.Keep == solver.Fixed {
		return
	}
	p := w.product(t.product)
	t.Quantity, t.worst = max(quantity, p.RoundUp(quantity)), p.RoundUp(worst)
	best, poorest, waste := 0.0, 1.0, 0.0
	for _, k := range t.modes {
		m := &w.stepOf(t).Modes[k]
		best, poorest, waste = max(best, m.Yield), min(poorest, m.Yield), max(waste, m.Waste)
	}
	plain := t.Quantity / best
	extra := max(0, t.worst/poorest+waste-plain)
	spread(inputs, t.product, 1, plain, extra)
	for _, in := range p.Inputs {
		spread(inputs, in.Product, in.Each, plain, extra)
	}
}

// spread shares a task's draw of one input among the links that bring it. Links from tasks that
// can make more carry the allowance, if there are any.
func spread(inputs []*link, product int, each, plain, extra float64) {
	stretches := func(l *link) bool { return l.from != nil && l.from.Keep != solver.Fixed && !l.CoProduct }
	var all, flexible []*link
	total, flexes := 0.0, 0.0
	for _, l := range inputs {
		if l.product == product {
			all, total = append(all, l), total+l.Quantity
			if stretches(l) {
				flexible, flexes = append(flexible, l), flexes+l.Quantity
			}
		}
	}
	allowance := total - each*plain
	if flexes <= max(0, allowance)+noise {
		flexible, flexes = all, total
	}
	for _, l := range flexible {
		share := l.Quantity / max(flexes, noise)
		l.Quantity, l.Each, l.extra = l.Quantity-share*allowance, share*each, share*each*extra
		if !stretches(l) {
			l.Spare += max(0, share*allowance)
		}
	}
}
