package jobs

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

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
	tasks := make([]*task, len(w.state.Tasks))
	for i := range tasks {
		tasks[i] = w.carriedTask(i, jobOf(w.state.Tasks[i].Line))
	}
	w.size = len(tasks)
	stock := w.addStock()
	inputs, rests := map[*task][]*link{}, map[*task]map[int]solver.Passage{}
	var sourceless []*link
	for i := range w.state.Flows {
		f := &w.state.Flows[i]
		l := w.carriedLink(f, tasks, stock)
		switch {
		case f.Lot > 0 && l.to != nil:
			inputs[l.to], sourceless = append(inputs[l.to], l), append(sourceless, l)
		case f.Lot > 0:
			sourceless = append(sourceless, l)
			w.rest[f.Line] -= f.Quantity
		case l.to != nil:
			inputs[l.to] = append(inputs[l.to], l.to.job.splits[0].link(l))
		case f.Line != none:
			jobOf(f.Line).splits[0].link(l)
			w.rest[f.Line] -= f.Quantity
		case l.from.Keep == solver.Fixed:
			w.offerOutput(l, f)
		case l.CoProduct:
			if rests[l.from] == nil {
				rests[l.from] = map[int]solver.Passage{}
			}
			rests[l.from][f.Product] = solver.Passage{Bin: f.Bin, Quantity: rests[l.from][f.Product].Quantity + f.Quantity}
		case l.from.job.line == none:
			l.from.job.splits[0].link(l)
		}
	}
	for _, t := range slices.Backward(upstreamFirst(tasks, inputs)) {
		w.removeAllowance(t, inputs[t])
	}
	for _, t := range tasks {
		if t.Keep != solver.Fixed {
			w.offerCoProducts(t.job.splits[0], t, rests[t])
		}
	}
	for _, l := range sourceless {
		if l.to == nil {
			w.reopen(l, jobOf(l.line))
		} else {
			w.reopen(l, l.to.job)
		}
	}
	w.ownSupplies()
}

// reopen lets a carried link that has no source wait for a shared lot.
func (w *Work) reopen(l *link, j *job) {
	loosen(l.to)
	w.waiting = append(w.waiting, sharedNeed{
		need:    need{Quantity: l.Quantity, Each: l.Each, Extra: l.extra, For: user{to: l.to, line: l.line, draft: j.splits[0]}},
		product: l.product, material: l.Material, job: j, before: l.sharedBefore, bin: l.Previous.Bin,
	})
}

func (w *Work) carriedTask(i int, j *job) *task {
	was := &w.state.Tasks[i]
	n := w.Plant.ProductOf(&was.Task)
	p := w.product(n)
	t := &task{
		job: j, id: was.ID, product: n, step: p.StepOf(was.Step), was: &was.Task, origin: i, worst: was.Quantity, promised: was.Promised,
		Task: solver.Task{Lot: len(j.splits[0].tasks), Quantity: was.Quantity, Whole: p.Grain == index.Pieces, Keep: was.Keep, Edited: was.Edited},
	}
	j.splits[0].tasks = append(j.splits[0].tasks, t)
	j.splits[0].lots++
	if t.step == none {
		return t
	}
	step := w.stepOf(t)
	own := w.Plant.ModeOf(step, &was.Task)
	for k := range step.Modes {
		m, like := &step.Modes[k], &step.Modes[max(0, own)]
		if k == own || m.Like(like) && w.whyNever(p, m) == "" {
			t.modes = append(t.modes, k)
		}
	}
	if t.modes == nil {
		t.modes = []int{0}
	}
	return t
}

// addStock offers the stock, that in bins first so that they come free, and what can be bought.
func (w *Work) addStock() map[opening.Place]*supply {
	places := map[opening.Place]*supply{}
	offer := func(at opening.Place, quantity float64) {
		places[at] = &supply{Place: at, material: w.product(at.Product).Material, owner: none, left: quantity}
		w.stock.add(places[at])
	}
	for _, inBin := range []bool{true, false} {
		for _, s := range w.state.Stock {
			if inBin == (s.Bin != none) {
				offer(s.Place, s.Quantity)
			}
		}
	}
	for n := range w.Plant.Products {
		if at, possible := opening.Purchase(w.Plant, n); possible {
			offer(at, math.Inf(1))
		}
	}
	return places
}

func (w *Work) carriedLink(f *opening.Flow, tasks []*task, stock map[opening.Place]*supply) *link {
	l := &link{line: f.Line, product: f.Product, sharedBefore: f.Lot, Link: solver.Link{
		Material: f.Material, Quantity: f.Quantity, Previous: solver.Passage{Bin: f.Bin, Quantity: f.Quantity, Route: f.Route},
	}}
	if f.To != none {
		l.to = tasks[f.To]
	}
	switch {
	case f.Lot > 0:
	case f.From == none:
		l.supply = stock[f.Place]
		if l.supply != nil {
			l.supply.left = max(0, l.supply.left-f.Quantity)
		}
	default:
		l.from = tasks[f.From]
		l.CoProduct = l.from.product != f.Product
		if l.from.Keep == solver.Fixed {
			l.Spare = f.Spare
		}
	}
	return l
}

// offerOutput makes a supply of what a Fixed task leaves free.
func (w *Work) offerOutput(l *link, f *opening.Flow) {
	s := &supply{Place: f.Place, material: l.Material, from: l.from, owner: none, rest: l, free: f, left: l.Quantity}
	s.Made = w.Clock.Minute(l.from.was.End)
	if w.Plant.Unfinished(f.Product) {
		s.owner = f.Owner
	}
	if !l.CoProduct {
		s.owner, s.steps = f.Owner, w.state.Tasks[l.from.origin].Steps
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

// eachPastFlow visits the two ends of each flow from a carried task to one that is done.
func (w *Work) eachPastFlow(visit func(from, to *task)) {
	carried := map[string]*task{}
	for _, t := range w.tasks[:len(w.state.Tasks)] {
		carried[model.Key(t.id)] = t
	}
	for _, f := range w.state.History {
		if from, to := carried[model.Key(f.From)], carried[model.Key(f.To)]; from != nil && to != nil {
			visit(from, to)
		}
	}
}

// addLateLeaving links a done task to the done step that it may have waited for on its machine, if
// the Clearance after that is not over. The solver then knows when the lot left.
func (w *Work) addLateLeaving() {
	longest := 0
	for m := range w.Plant.Machines {
		longest = max(longest, w.Plant.Machines[m].Clearance)
	}
	if longest == 0 {
		return
	}
	w.eachPastFlow(func(from, to *task) {
		if to.Previous.Start+longest > 0 && w.Problem.Steps[to.Step].Modes[to.Previous.Mode].Transfer == solver.Blocking {
			w.addLink(&link{from: from, to: to, line: none, product: none, Link: solver.Link{Previous: solver.Passage{Bin: none}}}, none)
		}
	})
}
